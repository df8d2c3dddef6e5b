"""Choosing the engine, the start symbol and the settings, by hand or from a lesson."""

from functools import partial

from engines.core.search.settings import resolve_settings
from engines.core.source import error_at
from engines.registry import engine_name
from engines.run import start_symbols
from gapide.commands.front import Front
from gapide.workbench.arguments import whole_number
from gapide.workbench.lessons import HINT

NO_LESSON = "this is not a lesson; :load lesson1 opens the first"


def engine(front: Front, argument: str) -> None:
    front.session.options = front.session.options._replace(engine=engine_name(argument))
    front.show_options("engine")


def second_engine(front: Front, argument: str) -> None:
    front.session.second_engine = engine_name(argument) if argument else None
    front.show_options("beside")


async def start_symbol(front: Front, argument: str) -> None:
    """`-` goes back to the grammar's own."""
    start = None if argument == "-" else argument
    start_symbols(await front.grammar(), start)
    front.session.options = front.session.options._replace(start=start)
    front.show_options("start")


async def covering_start(front: Front, argument: str) -> None:
    from gapide.tools.why.start import better_start

    grammar, session = await front.grammar(), front.session
    sentence = None if session.attempt.is_query else session.sentence
    start = await front.run(partial(better_start, grammar, sentence, session.options, front.new_runner()))
    if start is None:
        raise error_at(None, "there is no better start symbol; :start chooses any")
    await start_symbol(front, start)


async def setting(front: Front, argument: str) -> None:
    """Besides the engines' settings there are timeout and max_parses."""
    grammar, options = await front.grammar(may_be_empty=True), front.session.options
    pair = argument if "=" in argument else "=".join(argument.split(None, 1))
    key, _, value = map(str.strip, pair.partition("="))
    if key.replace("-", "_") in ("timeout", "max_parses"):
        options = options._replace(**{key.replace("-", "_"): whole_number(value)})  # type: ignore[arg-type]
    else:
        options = options._replace(settings={**(options.settings or {}), key: value})
    resolve_settings(grammar, options.settings or {})
    if not options.timeout:
        raise error_at(None, "timeout must be above 0")
    front.session.options = options
    front.show_options("set")


def trial(front: Front, argument: str) -> None:
    """Takes up the lesson's trial of this number, or gives its hint."""
    session = front.session
    if session.lesson is None:
        raise error_at(None, NO_LESSON)
    if argument.strip() == HINT and not session.lesson.hint:
        front.say("This lesson has no hint.", is_answer=True)
        return
    if argument.strip() == HINT:
        session.shows_hint = True
        front.show_options(HINT)
        return

    if not 1 <= (number := whole_number(argument)) <= len(session.lesson.trials):
        raise error_at(None, f"the lesson has no trial {number}")
    session.sentence, name, settings = session.lesson.trials[number - 1]
    session.options = session.options._replace(engine=engine_name(name), settings=settings)
    front.show_options("lesson")
