"""Values that a user gives for some steps, such as the tool with which one was made."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..pickling import pickled_within
from .connector import Connector, modes_with, narrowed_connector
from .derived import weights_in_use
from .directions import DIRECTION, opposite
from .errors import InfeasibleError, InputError, did_you_mean, some_of
from .mode import MODE
from .problem import Problem

#: By id and attribute, the value that a step must have, or several of which it must have one.
Values = Mapping[str, Mapping[str, str | Sequence[str]]]
#: Likewise, where each is one value, as a plan has them.
Chosen = Mapping[str, Mapping[str, str]]


@pickled_within(Problem, "GivenSteps")
class GivenSteps(list[str]):
    """A list of ids that also carries the values given for those steps. So does a slice of it.

    ``places`` has the file and row of each step that was read from one, for messages.
    """

    def __init__(
        self,
        ids: Iterable[str] = (),
        chosen: Values | None = None,
        places: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(ids)
        self.chosen: Values = chosen or {}
        self.places = places or {}

    @classmethod
    def joined(cls, lists: Iterable[list[str]]) -> GivenSteps:
        """Several lists of ids, one after another, with whatever values they carry."""
        ids: list[str] = []
        chosen: dict[str, Any] = {}
        places: dict[str, str] = {}
        for each in lists:
            ids += each
            chosen |= values_of(each)
            places |= getattr(each, "places", {})
        return cls(ids, chosen, places)

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return GivenSteps(found, self.chosen, self.places) if isinstance(index, slice) else found


def values_of(steps: object) -> Values:
    """The values that come with a sequence: one read from a file, or a mapping from its ids."""
    if isinstance(steps, GivenSteps):
        return {label: steps.chosen[label] for label in steps if steps.chosen.get(label)}
    if isinstance(steps, Mapping):
        return {label: own for label, own in steps.items() if isinstance(own, Mapping) and own}
    return {}


def settable(problem: Problem) -> Sequence[str]:
    """The names for which a step can be given a value."""
    has_modes = any(each.modes for each in problem.connectors)
    return (*problem.attributes, *[MODE] * has_modes)


def offered(connector: Connector, name: str) -> Sequence[str]:
    """The values that a step can have."""
    if name == MODE and name not in connector.attributes:
        return [mode.name for mode in connector.modes]
    return connector.values(name)


def unmet(problem: Problem, values: Values, places: Mapping[str, str] | None = None) -> list[str]:
    """A sentence for each given value that its step cannot have in any order."""
    faults: list[str] = []
    for label, own in values.items():
        connector = problem.connectors[problem.encoding.numbering.gene(str(label))]
        place = f"{places[label]}: " if places and label in places else ""
        known_faults = len(faults)
        for name, value in own.items():
            if name not in (names := settable(problem)):
                hint = did_you_mean(str(name), names) or f"; it has {some_of(names) or 'none'}"
                raise InputError(f"{problem.name} has no attribute {name} to give {label}{hint}")
            wanted, known = _listed(value), offered(connector, name)
            if set(wanted).isdisjoint(known):
                is_flipped = (
                    problem.backwards and name == DIRECTION and opposite(wanted[0]) in known
                )
                faults.append(
                    f"{place}{label} cannot have the {name} {' or '.join(wanted)}, only "
                    f"{some_of(known) or 'none'}{'; a disassembly names the way out' * is_flipped}"
                )
        allowed = {name: _listed(value) for name, value in own.items()}
        if connector.modes and len(faults) == known_faults and not modes_with(connector, allowed):
            asked = " and ".join(f"the {n} {' or '.join(v)}" for n, v in allowed.items())
            faults.append(f"{place}{label} has no mode with {asked}")
    return faults


def narrowed(problem: Problem, values: Values) -> Problem:
    """The same genes, rules and costs, where each step has only the values given for it."""
    for fault in unmet(problem, values):
        raise InfeasibleError(fault)
    connectors = tuple(_narrowed(each, values.get(each.id, {})) for each in problem.connectors)
    if connectors == problem.connectors:
        return problem
    return problem.replace(connectors=connectors, weights=weights_in_use(problem, connectors))


def _narrowed(connector: Connector, values: Mapping[str, str | Sequence[str]]) -> Connector:
    allowed = {name: _listed(value) for name, value in values.items()}
    return narrowed_connector(connector, allowed) if allowed else connector


def _listed(value: object) -> list[str]:
    return list(map(str, value)) if isinstance(value, list | tuple) and value else [str(value)]


def picks_within(
    problem: Problem, held: Problem, genes: Sequence[int]
) -> dict[str, dict[str, str]]:
    """`Problem.chosen` for a sequence of ``held``, which is ``problem`` `narrowed`."""
    picked = held.chosen(genes)
    if held is problem:
        return picked
    made = genes[: len(held.step_costs(genes))]
    return {
        step.id: {
            name: picked.get(step.id, {}).get(name) or offered(held.connectors[gene], name)[0]
            for name in [
                *filter(step.candidates.__contains__, problem.attributes),
                *[MODE] * bool(step.modes),
            ]
        }
        for gene in made
        if (step := problem.connectors[gene]).candidates or step.modes
    }
