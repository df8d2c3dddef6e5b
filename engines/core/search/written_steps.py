"""The steps of a search by a threaded grammar, as steps by the rules as written."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Item, Rule
from engines.core.logic.open_gaps import still_open, thread_of, unthreaded
from engines.core.logic.terms import Copier, Term
from engines.core.logic.unify import can_unify
from engines.core.logic.writer import Writer
from engines.core.recursion import Recursive, unwind
from engines.core.search.events import Event, Facts, Progress, Scene
from engines.core.search.marks import Mark, Role, Row
from engines.core.search.standing import Built, Sprout

_MOST_PARTS_SHOWN = 12


def written_steps(events: Iterable[Event], grammar: Grammar) -> Iterator[Event]:
    for event in events:
        event.scene = partial(_scene, event.scene, event.facts, event.rule, grammar)
        event.facts = partial(_facts, event.facts, grammar)
        event.rule = event.rule and grammar.as_written(event.rule)
        yield event


def _scene(
    plainly: Callable[[], Scene], facts: Callable[[], Facts], rule: Rule | None, grammar: Grammar
) -> Scene:
    scene, known = plainly(), facts()
    standing, gaps, text = scene.standing, list(scene.gaps), scene.text
    if standing.trees:
        standing = standing._replace(trees=partial(_trees, standing.trees))
    if standing.phrases:
        standing = standing._replace(phrases=partial(_phrases, standing.phrases))
    if rule and rule.head and known.values and (thread := thread_of(rule.head.term)):
        writer = Writer(grammar.program.operators, most_parts=_MOST_PARTS_SHOWN)
        waiting = still_open(Copier(dict(known.values)).copy(thread[1]))
        gaps += [Row("open", [Mark(writer.write(each), Role.GAP) for each in waiting])] * bool(waiting)
    if rule and grammar.threads and rule.number in grammar.threads.slots:
        text += f" It stands for a gap that line {rule.line} can open."
    if known.clash and _only_gaps_clash(*known.clash):
        text += " The open gaps do not fit."
    return scene._replace(text=text, gaps=gaps, standing=standing)


def _only_gaps_clash(one: Term, other: Term) -> bool:
    return thread_of(one) is not None and can_unify(unthreaded(one), unthreaded(other))


def _trees(trees: Callable[[], Sequence[Sprout]]) -> list[Sprout]:
    def plain(sprouts: Sequence[Sprout]) -> Recursive[list[Sprout]]:
        found = []
        for each in sprouts:
            children = yield plain(each.children)
            found.append(each._replace(term=unthreaded(each.term), children=children))
        return found

    return unwind(plain(trees()))


def _phrases(phrases: Callable[[], Iterable[Built]]) -> Iterator[Built]:
    return (each._replace(term=unthreaded(each.term)) for each in phrases())


def _facts(plainly: Callable[[], Facts], grammar: Grammar) -> Facts:
    facts = plainly()
    clash = facts.clash
    return facts._replace(
        symbols=list(map(unthreaded, facts.symbols)),
        clash=None if not clash or _only_gaps_clash(*clash) else (unthreaded(clash[0]), unthreaded(clash[1])),
        expects=[_written_item(grammar.as_written(rule), item) for rule, item in facts.expects],
        progress=lambda: [_progress(each, grammar) for each in facts.progress()],
    )


def _written_item(rule: Rule, item: Item) -> tuple[Rule, Item]:
    return rule, next((each for each in rule.right_items if each.syntax is item.syntax), item)


def _progress(progress: Progress, grammar: Grammar) -> Progress:
    """Where items were added or removed, only the head lines up with the written rule's terms."""
    rule = grammar.rules_by_number.get(progress.rule)
    if not rule or progress.terms is None:
        return progress
    written = grammar.as_written(rule)
    terms = progress.terms[: None if len(rule.terms) == len(written.terms) else 2]
    return progress._replace(rule=written.number, terms=tuple(map(unthreaded, terms)))
