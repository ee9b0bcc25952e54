"""Calling whatever selection a toolbox holds, decorated or not."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from deap import tools

from ..model import InputError

Selection = Callable[..., list[Any]]


def selected(select: Selection, individuals: list[Any], k: int) -> list[Any]:
    """``select(individuals, k)``, with the crowding distances that ``selTournamentDCD`` expects."""
    is_crowded = _core(select) is tools.selTournamentDCD
    if is_crowded and k + -k % 4 > len(individuals):
        raise InputError(
            f"selTournamentDCD picks in fours, so it cannot pick {k} of {len(individuals)}; "
            "make the population's size a multiple of 4, and nbest no larger"
        )
    if is_crowded:
        tools.selNSGA2(individuals, len(individuals))
    return select(individuals, k)


def _core(select: Selection) -> Selection:
    select = inspect.unwrap(select)
    return _core(select.func) if isinstance(select, partial) else select


def may_take(select: Selection, name: str) -> bool:
    """Whether the signature allows this keyword."""
    parameters = inspect.signature(select).parameters.values()
    return any(each.name == name or each.kind is each.VAR_KEYWORD for each in parameters)


def offering(select: Selection, name: str, value: Any) -> Selection:
    """The selection with a keyword if it takes it. Behind ``**kwargs``, only a call can tell."""
    if not may_take(select, name):
        return select
    keywords = {name: value}

    def offer(individuals: list[Any], k: int) -> list[Any]:
        try:
            return select(individuals, k, **keywords)
        except TypeError as error:
            if not keywords or f"unexpected keyword argument {name!r}" not in str(error):
                raise
        keywords.clear()
        return select(individuals, k)

    offer.__wrapped__ = select  # type: ignore[attr-defined]
    return offer
