"""A product to sequence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn

from numpy.typing import ArrayLike

from ..kernels.arrays import Floats, Genes
from ..pickling import public
from .arguments import arguments_of, encoded, encoded_matrix, restored, state_of
from .assembly import Assembly
from .breaches import broken_pairs
from .connector import Connector
from .encoding import Encoding
from .errors import InputError
from .gravity import Gravity
from .picks import Held, chosen_values, held_pieces, term_counts
from .rules import EitherOr
from .weights import Changeovers

#: A sequence of connectors: their ids as strings, or their genes as integers.
Steps = Iterable[str] | Iterable[int]
#: An m × m matrix in the order of the connectors, or pairs of ids.
Relation = ArrayLike | Iterable[tuple[str, str]]


@public
class Problem:
    """Connectors, the rules that order them, and what it costs to go from one to the next.

    A problem is immutable, validated once and picklable. Its *genes* are 0 to m − 1, in the order
    of ``connectors``. Methods that take a sequence accept genes (integers) or ids (strings).

    Parameters
    ----------
    connectors
        The joints, all with the same attributes.
    precedence
        ``(before, after)`` pairs of ids.
    weights
        The cost of a change of each attribute, and of each charge of a mode; 1 where not given.
    changeovers
        Costs of particular changes, such as ``{"tool": {("T1", "T2"): 12.5}}``. Each holds in the
        stated direction only, for values spelt exactly so; other changes cost the weight.
    name
        What results call the problem.
    either_or
        Pairs such as ``(["B", "C"], "A")``: at least one of B and C comes before A.
    interference
        For each direction, such as ``"+x"``, a 0/1 matrix or pairs: the column's connector is in
        the way of pulling the row's out along it. The opposite direction is the transpose, unless
        it is given too. Every connector has these directions as candidates, or those it names.
    contacts
        A matrix or pairs of what touches. Each step after the first touches an earlier one.
    travel
        A matrix of what the column's step costs right after the row's, besides the changes. ``inf``
        forbids that. Its weight is ``weights["travel"]``.
    times
        Each step's own time, by id or in order, which is added to the cost.
    backwards
        Whether this is a disassembly, so that ``either_or``, ``interference`` and ``contacts`` hold
        for the sequence read from its end. ``solve(reverse=True)`` sets it.
    assembly
        The geometry that the problem was made from. `load` sets it.
    gravity
        What decides which pieces stay in place; ``load(workbench=True)`` sets it. The attribute
        ``up`` then says which side of the work is up, and a change of it weighs ``turn`` (6). After
        each step and each turn, a piece held weighs ``hold`` (5), and one beyond two ``hands`` (30)
        more. The first step of the assembly is held fast.
    """

    name: str
    connectors: tuple[Connector, ...]
    ids: tuple[str, ...]
    encoding: Encoding

    def __init__(
        self,
        connectors: Iterable[Connector],
        precedence: Iterable[tuple[str, str]] = (),
        *,
        weights: Mapping[str, float] | None = None,
        changeovers: Changeovers | None = None,
        name: str = "product",
        either_or: EitherOr = (),
        interference: Mapping[str, Relation] | None = None,
        contacts: Relation | None = None,
        travel: ArrayLike | None = None,
        times: Mapping[str, float] | Iterable[float] | None = None,
        backwards: bool = False,
        assembly: Assembly[Problem] | None = None,
        gravity: Gravity | None = None,
    ) -> None:
        encoding = encoded(
            connectors,
            precedence,
            weights=weights,
            changeovers=changeovers,
            name=name,
            either_or=either_or,
            interference=interference,
            contacts=contacts,
            travel=travel,
            times=times,
            backwards=backwards,
            assembly=assembly,
            gravity=gravity,
        )
        self._adopt(encoding)

    @classmethod
    def from_matrix(
        cls,
        matrix: ArrayLike,
        precedence: Iterable[tuple[str, str]] | ArrayLike = (),
        *,
        ids: Iterable[str] | None = None,
        name: str = "matrix",
    ) -> Problem:
        """Build a sequential ordering problem.

        Parameters
        ----------
        matrix
            ``matrix[i][j]`` is the cost of gene ``j`` right after gene ``i``. The diagonal is
            ignored, and ``inf`` forbids a move.
        precedence
            ``(before, after)`` pairs of genes (integers) or of ids (strings).
        ids
            One id a row; ``"0"``, ``"1"`` and so on if not given.
        name
            What results call the problem.
        """
        return cls._encoded(encoded_matrix(matrix, precedence, ids, name))

    @classmethod
    def _encoded(cls, encoding: Encoding) -> Problem:
        problem = cls.__new__(cls)
        problem._adopt(encoding)
        return problem

    def _adopt(self, encoding: Encoding) -> None:
        given = encoding.numbering
        vars(self).update(
            name=given.name, connectors=given.connectors, ids=given.ids, encoding=encoding
        )

    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that build this problem again; for a matrix, `from_matrix`'s."""
        return arguments_of(self.encoding)

    def replace(self, **changes: Any) -> Problem:
        """A problem like this one, with some of its `arguments` changed.

        A problem for a workbench keeps those of its weights that are not given.
        """
        if self.gravity is not None and changes.keys() == {"weights"}:
            changes["weights"] = {**self.weights, **(changes["weights"] or {})}
        build = Problem.from_matrix if self.encoding.is_matrix else Problem
        return build(**self.arguments() | changes)

    def __getstate__(self) -> dict[str, Any]:
        return state_of(self.encoding)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._adopt(restored(state))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Problem is immutable; build a new one")

    def __deepcopy__(self, memo: dict) -> Problem:
        return self

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        pairs = len(self.encoding.graph.pairs)
        return f"<Problem {self.name!r}: {len(self)} connectors, {pairs} pairs>"

    @property
    def attributes(self) -> tuple[str, ...]:
        """The names of the attributes that count; none for a cost matrix."""
        return tuple(self.encoding.costs.weights)

    @property
    def weights(self) -> dict[str, float]:
        """Each attribute's weight, and those of any charges, holding and travel."""
        return self.encoding.costs.all_weights

    @property
    def changeovers(self) -> dict[str, dict[tuple[str, str], float]]:
        """The listed costs of particular changes, by attribute."""
        return {name: dict(listed) for name, listed in self.encoding.costs.changeovers.items()}

    @property
    def has_similarity(self) -> bool:
        """Whether similarity is defined: only where weighted changes are all that is paid."""
        return self.encoding.costs.total_weight is not None

    @property
    def precedence(self) -> list[tuple[str, str]]:
        """The distinct ``(before, after)`` pairs, as ids."""
        return self.encoding.numbering.labelled(self.encoding.graph.pairs)

    @property
    def either_or(self) -> list[tuple[list[str], str]]:
        """The either-or groups, each with the id that needs one of them."""
        return self.encoding.rules.labelled(self.encoding.numbering, "either_or")

    @property
    def interference(self) -> dict[str, list[tuple[str, str]]]:
        """For each direction given, pairs of an id and one in the way of pulling it out."""
        return self.encoding.rules.labelled(self.encoding.numbering, "interference")

    @property
    def contacts(self) -> list[tuple[str, str]] | None:
        """The pairs of ids that touch, or None if floating is no concern."""
        return self.encoding.rules.labelled(self.encoding.numbering, "contacts")

    @property
    def travel(self) -> Floats | None:
        """A new array of the travel, before its weight; None if there is none."""
        travel = None if self.encoding.is_matrix else self.encoding.costs.surcharges.travel
        return None if travel is None else travel.copy()

    @property
    def times(self) -> dict[str, float] | None:
        """Each step's own time, if times count."""
        times = self.encoding.costs.surcharges.times
        return None if times is None else dict(zip(self.ids, times.tolist(), strict=True))

    @property
    def backwards(self) -> bool:
        """Whether this is a disassembly, whose rules hold for a sequence read from its end."""
        return self.encoding.rules.backwards

    @property
    def assembly(self) -> Assembly[Problem] | None:
        """The geometry, if the problem was made from a CAD file."""
        return self.encoding.assembly

    @property
    def gravity(self) -> Gravity | None:
        """What decides which pieces must be held, if this is a problem for a workbench."""
        return self.encoding.gravity

    @property
    def has_choices(self) -> bool:
        """Whether there is more than connectors, pairs and the costs of changes, or a matrix."""
        return self.encoding.choices is not None

    def successors(self, connector: str | int) -> list[str]:
        """The ids that directly need this connector: the paper's successor list."""
        return self.labels(self.encoding.graph.successors(self.genes([connector])[0]))

    def predecessors(self, connector: str | int) -> list[str]:
        """The ids that this connector directly needs: the paper's predecessor list."""
        return self.labels(self.encoding.graph.predecessors(self.genes([connector])[0]))

    def genes(self, sequence: Steps | Sequence[str | int]) -> list[int]:
        """The genes of some or all connectors."""
        return self.encoding.numbering.some(sequence).tolist()

    def labels(self, sequence: Steps) -> list[str]:
        """The ids of some or all connectors."""
        return [self.ids[gene] for gene in self.genes(sequence)]

    def violations(self, sequence: Steps) -> list[tuple[str, str]]:
        """The ``(before, after)`` pairs that a complete sequence breaks; see also `faults`."""
        numbering = self.encoding.numbering
        genes = numbering.permutation(sequence).tolist()
        return numbering.labelled(broken_pairs(self.encoding.graph, genes))

    def faults(self, sequence: Steps) -> list[str]:
        """A sentence for each rule that a complete sequence breaks, with who is in the way."""
        return self.encoding.faults(self.encoding.numbering.permutation(sequence).tolist())

    def is_feasible(self, sequence: Steps) -> bool:
        """Whether the sequence holds every connector once and breaks no rule."""
        try:
            return not self.faults(sequence)
        except InputError:
            return False

    def cost(self, sequence: Steps) -> float:
        """The cost of a feasible sequence, with the best values for that order."""
        return self.encoding.cost(self.encoding.numbering.array(sequence))

    def chosen(self, sequence: Steps) -> dict[str, dict[str, str]]:
        """The values that a feasible sequence picks, such as ``{"C4": {"direction": "-z"}}``.

        A step with modes has its mode's name under ``"mode"``.
        """
        return chosen_values(self.encoding, self._feasible(sequence))

    def counts(self, sequence: Steps) -> dict[str, float]:
        """How often a feasible sequence pays each of the `weights`, its modes' charges included."""
        return term_counts(self.encoding, self._feasible(sequence))

    def held(self, sequence: Steps) -> list[Held]:
        """For each step of a feasible sequence, the ids held ``after`` it and ``in_turn``.

        Each piece is named by its heaviest step. Without `gravity`, nothing is held.
        """
        return held_pieces(self.encoding, self._feasible(sequence))

    def similarity(self, sequence: Steps) -> float:
        """The paper's objective (formula 2): ``(m − 1) − cost / sum(weights)``."""
        weight = self._similarity_weight()
        return ((len(self.ids) - 1) * weight - self.cost(sequence)) / weight

    def changes(self, sequence: Steps) -> dict[str, int]:
        """How often each attribute changes along a feasible sequence."""
        if not self.attributes:
            raise InputError(f"{self.name} has no attributes to change: its costs are a matrix")
        codes = self.encoding.codes(self._feasible(sequence))
        counts = (codes[1:] != codes[:-1]).sum(axis=0).tolist()
        return dict(zip(self.attributes, counts, strict=True))

    def step_costs(self, sequence: Steps) -> list[float]:
        """What each step of a feasible sequence costs; the first costs only its own time."""
        return self.encoding.step_costs(self._feasible(sequence)).tolist()

    def cost_matrix(self) -> Floats:
        """A new m × m array: the cost of the column's gene right after the row's.

        With candidates it is the least over them. Travel counts, and step times do not.
        """
        return self.encoding.costs.between_genes()

    def similarity_matrix(self) -> Floats:
        """A new m × m array: the weighted share of attributes that two genes agree on (Fig. 4)."""
        weight = self._similarity_weight()
        return (weight - self.cost_matrix()) / weight

    def _similarity_weight(self) -> float:
        if self.encoding.costs.total_weight is None:
            raise InputError(
                f"similarity is not defined for {self.name}, whose costs are a matrix, "
                "changeovers, travel, times or holding; use its cost"
            )
        return self.encoding.costs.total_weight

    def _feasible(self, sequence: Steps) -> Genes:
        genes = self.encoding.numbering.array(sequence)
        self.cost(genes)
        return genes


def require_problem(problem: object) -> None:
    """Refuse anything else. A toolbox puts a positional argument in the individual's place."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"problem must be a Problem, such as deap_asp.load gives, not "
            f"{type(problem).__name__}. In a toolbox, bind it by keyword: problem=problem"
        )
