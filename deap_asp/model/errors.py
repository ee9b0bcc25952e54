"""The package's errors. Each is built from its message alone, so that it survives pickling."""

import difflib
from collections.abc import Iterable

from ..pickling import public


@public
class AspError(Exception):
    """The base of every error that deap-asp raises."""


@public
class InputError(AspError, ValueError):
    """A file, an argument or a sequence is not valid. The message names the cause and the place."""


@public
class InfeasibleError(InputError):
    """A sequence holds every connector once, but breaks a rule."""


@public
class CycleError(InputError):
    """The precedence pairs form a cycle; ``members`` lists its ids in order."""

    members: tuple[str, ...] = ()


@public
class NoPlanError(InputError):
    """No sequence keeps all the rules, or none was found.

    ``proved`` says which of the two, and ``members`` lists the ids that lock each other.
    """

    proved: bool = True
    members: tuple[str, ...] = ()


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint to append to a message, such as ``" (did you mean C2?)"``; empty if none is close."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    return f" (did you mean {by_folded[close[0]]}?)" if close else ""


def some_of(items: Iterable[object], most: int = 10) -> str:
    """The first few items, joined for a message."""
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more
