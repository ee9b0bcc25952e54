"""A trial that itself calls SCOOP. This leans on the internals of SCOOP 0.7.2.0.

While a future is awaited, its worker turns to other trials, which draw from the same `random`. So
inside a trial ``futures.map`` is Python's ``map``, as it is when trials run one after another.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

from scoop import futures

_DOUBT = "it hands futures to other SCOOP workers"
# Each of SCOOP's greenlets has a context of its own.
_doubts: ContextVar[set[str] | None] = ContextVar("doubts", default=None)


@contextmanager
def maps_kept_within() -> Iterator[set[str]]:
    """Yields the doubts about repeatability that SCOOP's other functions give rise to."""
    _intercept()
    doubts: set[str] = set()
    token = _doubts.set(doubts)
    try:
        yield doubts
    finally:
        _doubts.reset(token)


@cache
def _intercept() -> None:
    """Users hold references to ``futures.map``, so it is the helpers behind it that change."""
    submit_all, gather, create = futures._mapFuture, futures._mapGenerator, futures._createFuture

    class Unsent:
        """A map whose futures are made only if someone asks for them."""

        def __init__(self, *call: Any) -> None:
            self.call = call

        def __iter__(self) -> Iterator[Any]:
            return iter(submit_all(*self.call))

    def noted_create(*arguments: Any, **options: Any) -> Any:
        if (doubts := _doubts.get()) is not None:
            doubts.add(_DOUBT)
        return create(*arguments, **options)

    futures._mapFuture = lambda *call: (submit_all if _doubts.get() is None else Unsent)(*call)
    futures._mapGenerator = lambda sent: (
        map(*sent.call) if isinstance(sent, Unsent) else gather(sent)
    )
    futures._createFuture = noted_create
