"""Choosing how trees are labelled."""

from engines.core.source import error_at
from engines.core.wording import listing
from gapide.commands.front import Front
from gapide.render.labels import FEATURES, LABELS


def choose_labels(front: Front, argument: str) -> None:
    """With no argument, the next kind."""
    if argument and argument not in LABELS:
        raise error_at(None, f"labels are {listing(LABELS, 'or')}")
    following = LABELS[(LABELS.index(front.session.labels or FEATURES) + 1) % len(LABELS)]
    front.session.labels = argument or following
    front.show_options("labels")
