"""Recursion that does not use Python's stack."""

from collections.abc import Generator
from typing import Any, TypeVar

T = TypeVar("T")
Recursive = Generator[Any, Any, T]


def unwind(call: Recursive[T]) -> T:
    """Run a generator that writes each recursive call as `result = yield inner(...)`."""
    stack: list[Recursive[Any]] = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as finished:
            stack.pop()
            result = finished.value
    answer: T = result
    return answer
