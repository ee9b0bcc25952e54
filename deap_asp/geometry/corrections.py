"""What the user may say of an assembly, beyond its geometry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..model import Connector


class Group(NamedTuple):
    """Parts that go in as one step. Unless it is ``kept`` whole, it has a plan of its own."""

    name: str
    parts: Sequence[str]
    kept: bool = False
    reason: str = "it was asked for"


@dataclass(frozen=True)
class Corrections:
    """The base, groups and order that the user asks for, by the parts' ids.

    ``rows`` give parts and sub-assemblies their tools, allowed directions and other columns.
    """

    base: str | None = None
    groups: Sequence[Group] = ()
    rows: Mapping[str, Connector] = field(default_factory=dict)
    precedence: Sequence[tuple[str, str]] = ()
    either_or: Sequence[tuple[Sequence[str], str]] = ()
    #: What keeps some parts in place, for a workbench.
    joints: Mapping[str, str] = field(default_factory=dict)
