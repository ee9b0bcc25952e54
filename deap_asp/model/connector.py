"""One joint of a product."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

from ..pickling import public
from .errors import InputError


@public
@dataclass(frozen=True)
class Connector:
    """One joint of a product (section 3.1 of the paper).

    Parameters
    ----------
    id
        The name that plans and precedence pairs use. It is kept as text.
    attributes
        The values whose changes cost something, such as ``{"tool": "T1", "direction": "-x"}``.
        They are compared as text, exactly.
    details
        Anything to carry along to the output, such as ``name`` and ``parts``.
    """

    id: str
    attributes: Mapping[str, str] = field(default_factory=dict, hash=False)
    details: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if _is_blank(self.id):
            raise InputError("a connector's id is empty")
        object.__setattr__(self, "id", str(self.id))
        object.__setattr__(self, "details", self._as_text("details", self.details))
        attributes = self._as_text("attributes", self.attributes)
        for name, value in self.attributes.items():
            if _is_blank(value):
                raise InputError(f"connector {self.id}: its {name} is empty")
        object.__setattr__(self, "attributes", attributes)

    def _as_text(self, kind: str, values: Mapping[str, str]) -> Mapping[str, str]:
        if not isinstance(values, Mapping):
            raise InputError(f"connector {self.id}: {kind} must map names to values: {values!r}")
        texts = {str(name): "" if value is None else str(value) for name, value in values.items()}
        return MappingProxyType(texts)

    def __reduce__(self) -> tuple[Any, ...]:
        return Connector, (self.id, dict(self.attributes), dict(self.details))

    def __repr__(self) -> str:
        return f"Connector({self.id!r}, {dict(self.attributes)}, {dict(self.details)})"


def _is_blank(value: object) -> bool:
    is_nan = isinstance(value, float) and value != value
    return value is None or is_nan or not str(value).strip()
