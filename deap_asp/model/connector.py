"""One joint of a product."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

from ..pickling import public
from .errors import InputError


@public
@dataclass(frozen=True)
class Connector:
    """One joint of a product (section 3.1 of the paper), or any other step.

    Parameters
    ----------
    id
        The name that plans and precedence pairs use. It is kept as text.
    attributes
        The values whose changes cost something, such as ``{"tool": "T1", "direction": "-x"}``.
        They are compared as text, exactly.
    details
        Anything to carry along to the output, such as ``name`` and ``parts``.
    candidates
        Attributes of which the plan picks one value, such as ``{"tool": ["T1", "T2"]}``. In
        ``attributes`` that one then reads ``"T1 or T2"``.
    """

    id: str
    attributes: Mapping[str, str] = field(default_factory=dict, hash=False)
    details: Mapping[str, str] = field(default_factory=dict, hash=False)
    candidates: Mapping[str, Sequence[str]] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if _is_blank(self.id):
            raise InputError("a connector's id is empty")
        object.__setattr__(self, "id", str(self.id))
        details = {name: "" if v is None else str(v) for name, v in self._named("details")}
        given = {name: [value] for name, value in self._named("attributes")}
        given.update(self._named("candidates"))
        values = {name: self._checked(name, listed) for name, listed in given.items()}
        vars(self).update(
            attributes=MappingProxyType({name: " or ".join(v) for name, v in values.items()}),
            details=MappingProxyType(details),
            candidates=MappingProxyType({name: v for name, v in values.items() if len(v) > 1}),
        )

    def values(self, attribute: str) -> Sequence[str]:
        """An attribute's candidates, or its one value."""
        return self.candidates.get(attribute) or (self.attributes[attribute],)

    def _named(self, kind: str) -> list[tuple[str, Any]]:
        values = getattr(self, kind)
        if not isinstance(values, Mapping):
            raise InputError(f"connector {self.id}: {kind} must map names to values: {values!r}")
        return [(str(name), value) for name, value in values.items()]

    def _checked(self, name: str, values: Any) -> tuple[str, ...]:
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(
                f"connector {self.id}: the candidates for {name} must be a list, not {values!r}"
            )
        # A set's order differs between processes, and ties go by order.
        values = sorted(values, key=str) if isinstance(values, set | frozenset) else list(values)
        if not values or any(map(_is_blank, values)):
            raise InputError(f"connector {self.id}: its {name} is empty")
        return tuple(dict.fromkeys(map(str, values)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Connector, self._arguments()

    def __repr__(self) -> str:
        return f"Connector{self._arguments()!r}"

    def _arguments(self) -> tuple[Any, ...]:
        candidates = [dict(self.candidates)] if self.candidates else []
        return self.id, dict(self.attributes), dict(self.details), *candidates


def _is_blank(value: object) -> bool:
    is_nan = isinstance(value, float) and value != value
    return value is None or is_nan or not str(value).strip()
