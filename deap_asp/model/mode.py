"""One of the ways in which a step can be made."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

from ..pickling import public
from .checks import is_blank, require_kind, require_number
from .errors import InputError
from .limits import MAX_COST

#: The key under which `Problem.chosen` names a step's mode.
MODE = "mode"


@public
@dataclass(frozen=True)
class Mode:
    """One way of making a step, such as "the press from above, in 5 s". A plan picks one.

    Parameters
    ----------
    name
        What plans call it. The modes of one step have different names.
    attributes
        The values that the step has in this mode, such as ``{"tool": "press"}``.
    time
        What the step costs in this mode, besides its changes.
    predecessors
        The ids that must be in place before the step can be made in this mode.
    blockers
        The ids that must not be in place yet.
    charges
        How often the mode pays each named term, such as ``{"leg": 2}``. The problem's ``weights``
        price them, at 1 where not given. A name may also be that of an attribute.
    """

    name: str
    attributes: Mapping[str, str] = field(default_factory=dict, hash=False)
    time: float = 0
    predecessors: Sequence[str] = ()
    blockers: Sequence[str] = ()
    charges: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if is_blank(self.name):
            raise InputError("a mode's name is empty")
        place = f"mode {self.name}"
        require_kind(f"{place}: attributes", self.attributes, Mapping, "a mapping of names")
        require_kind(f"{place}: charges", self.charges, Mapping, "a mapping of names")
        for name, value in self.attributes.items():
            if is_blank(value):
                raise InputError(f"{place}: its {name} is empty")
            if isinstance(value, list | tuple | set | frozenset):
                raise InputError(f"{place}: its {name} must be one value, not {value!r}")
        charges = {
            str(name): require_number(f"{place}: the charge {name}", count, most=MAX_COST)
            for name, count in self.charges.items()
        }
        vars(self).update(
            name=str(self.name),
            attributes=MappingProxyType({str(n): str(v) for n, v in self.attributes.items()}),
            time=require_number(f"{place}: its time", self.time, most=MAX_COST),
            predecessors=_ids(f"{place}: predecessors", self.predecessors),
            blockers=_ids(f"{place}: blockers", self.blockers),
            charges=MappingProxyType(charges),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Mode, self._arguments()

    def __repr__(self) -> str:
        return f"Mode{self._arguments()!r}"

    def _arguments(self) -> tuple[Any, ...]:
        conditions = self.predecessors, self.blockers
        return self.name, dict(self.attributes), self.time, *conditions, dict(self.charges)


def _ids(what: str, ids: Any) -> tuple[str, ...]:
    """A tuple of text is kept as it is, so that many modes can share a long one."""
    if type(ids) is tuple and set(map(type, ids)) <= {str}:
        return ids
    if isinstance(ids, str) or not isinstance(ids, Iterable):
        raise InputError(f"{what} must be a list of ids, not {ids!r}")
    return tuple(sorted(map(str, ids)) if isinstance(ids, set | frozenset) else map(str, ids))
