"""One joint of a product."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any

from ..pickling import public
from .checks import is_blank
from .errors import InputError, some_of
from .mode import MODE, Mode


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
    modes
        The ways of making the step, of which the plan picks one: a list of `Mode`. Their values
        replace those given here, and show in ``attributes`` and ``candidates``.
    """

    id: str
    attributes: Mapping[str, str] = field(default_factory=dict, hash=False)
    details: Mapping[str, str] = field(default_factory=dict, hash=False)
    candidates: Mapping[str, Sequence[str]] = field(default_factory=dict, hash=False)
    modes: Sequence[Mode] = field(default=(), hash=False)

    def __post_init__(self) -> None:
        if is_blank(self.id):
            raise InputError("a connector's id is empty")
        object.__setattr__(self, "id", str(self.id))
        details = {name: "" if v is None else str(v) for name, v in self._named("details")}
        given = {name: [value] for name, value in self._named("attributes")}
        given.update(self._named("candidates"))
        modes = self._checked_modes(given)
        for name in modes[0].attributes if modes else ():
            given[name] = list(dict.fromkeys(mode.attributes[name] for mode in modes))
        values = {name: self._checked(name, listed) for name, listed in given.items()}
        vars(self).update(
            attributes=MappingProxyType({name: " or ".join(v) for name, v in values.items()}),
            details=MappingProxyType(details),
            candidates=MappingProxyType({name: v for name, v in values.items() if len(v) > 1}),
            modes=modes,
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
        if not values or any(map(is_blank, values)):
            raise InputError(f"connector {self.id}: its {name} is empty")
        return tuple(dict.fromkeys(map(str, values)))

    def _checked_modes(self, shared: Mapping[str, Any]) -> tuple[Mode, ...]:
        """The modes, all naming the same attributes: a gap is filled from the ``shared`` values."""
        modes = self.modes
        if not isinstance(modes, list | tuple) or not all(isinstance(m, Mode) for m in modes):
            raise InputError(f"connector {self.id}: modes must be a list of Mode, not {modes!r}")
        if not modes:
            return ()
        if repeated := [name for name, n in Counter(m.name for m in modes).items() if n > 1]:
            raise InputError(f"connector {self.id}: two modes are called {some_of(repeated)}")
        names = dict.fromkeys(name for mode in modes for name in mode.attributes)

        def completed(mode: Mode) -> Mode:
            gaps = {name: shared.get(name, ()) for name in names if name not in mode.attributes}
            for name, values in gaps.items():
                if len(values) != 1:
                    raise InputError(f"connector {self.id}: its mode {mode.name} has no {name}")
            filled = {name: self._checked(name, values)[0] for name, values in gaps.items()}
            return replace(mode, attributes={**mode.attributes, **filled}) if gaps else mode

        return tuple(map(completed, modes))

    def __reduce__(self) -> tuple[Any, ...]:
        return Connector, self._arguments()

    def __repr__(self) -> str:
        return f"Connector{self._arguments()!r}"

    def _arguments(self) -> tuple[Any, ...]:
        choices = (dict(self.candidates), self.modes)[: 2 if self.modes else bool(self.candidates)]
        return self.id, dict(self.attributes), dict(self.details), *choices


def modes_with(connector: Connector, allowed: Mapping[str, Collection[str]]) -> list[Mode]:
    """The connector's modes that have the allowed values. ``"mode"`` allows them by name."""

    def is_allowed(mode: Mode) -> bool:
        values = {**mode.attributes, MODE: mode.name}
        return all(values[name] in allowed[name] for name in allowed if name in values)

    return list(filter(is_allowed, connector.modes))


def narrowed_connector(connector: Connector, allowed: Mapping[str, Collection[str]]) -> Connector:
    """The connector with only the allowed candidates and modes, of which there must be some."""
    candidates = {
        name: [value for value in connector.values(name) if value in allowed.get(name, [value])]
        for name in connector.attributes
    }
    return replace(connector, candidates=candidates, modes=modes_with(connector, allowed))
