"""The costs of a problem with modes: changes of attributes, each mode's own, and holding."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ..kernels.arrays import Array, Floats
from ..kernels.model.menu import Menu
from ..kernels.model.picking import Prices
from ..kernels.model.rule_lists import Lists
from .checks import require_number
from .costs import Costs, require_costs
from .errors import InputError, did_you_mean, some_of
from .gravity import Gravity
from .limits import MAX_COMBINATIONS, MAX_COST, require_within
from .mode_table import ModeTable
from .rules import lists_from, lists_of
from .surcharges import TRAVEL, Surcharges
from .weights import Changeovers, change_table, checked_changeovers

#: With gravity, the attribute that says which side is up, and the weight of changing it.
UP, TURN = "up", "turn"
#: The weights of each piece held, and of each that is beyond a person's hands.
HOLD, HANDS = "hold", "hands"
HAND_COUNT = 2
GRAVITY_WEIGHTS = {TURN: 6.0, HOLD: 5.0, HANDS: 30.0}


class ModeCosts(Costs):
    """The cost model for modes: a step pays its changes, its mode's time and charges, and holding.

    Its options are the rows of ``table``. Those that differ only in free attributes share a class.
    """

    def __init__(
        self,
        table: ModeTable,
        weights: Mapping[str, float],
        changeovers: Changeovers | None,
        surcharges: Surcharges,
        gravity: Gravity | None,
    ) -> None:
        self.table, self.gravity, names = table, gravity, list(table.values)
        self._sides = None if gravity is None else _side_numbers(table, gravity)
        #: For each attribute, the name of its weight.
        self.term_of = {n: TURN if n == UP and gravity is not None else n for n in names}
        self._weights = _checked_weights(self._default_weights(), weights)
        self.weights = {name: self._weights[term] for name, term in self.term_of.items()}
        self.changeovers = checked_changeovers(names, changeovers or {})
        self.values = list(table.values.values())
        has_own = table.times.any() or table.charges or gravity is not None
        is_plain = not (has_own or self.changeovers or surcharges)
        require_costs(names, not is_plain or any(self.weights.values()))
        self.total_weight = sum(self.weights.values()) if is_plain else None

        terms = [
            change_table(values, self.weights[name], self.changeovers.get(name, {}))
            for name, values in table.values.items()
        ] or [np.zeros((1, 1))]
        classes, codes = self._classes(terms)
        options = lists_from(np.column_stack([table.genes, classes]), table.genes[-1] + 1)
        self._own_parts = [(table.times, 1.0)]
        self._own_parts += [(counts, self._weights[n]) for n, counts in table.charges.items()]
        self._holding_parts = []
        if gravity is not None:
            held = np.arange(len(gravity) + 1.0)
            self._holding_parts = [
                (held, self._weights[HOLD]),
                (beyond_hands(held), self._weights[HANDS]),
            ]
        # A step pays for holding twice if it turns the work.
        super().__init__(
            options, codes, terms, surcharges, self._own_parts + 2 * self._holding_parts
        )

    def _default_weights(self) -> dict[str, float]:
        defaults = dict.fromkeys([*self.term_of.values(), *self.table.charges], 1.0)
        if TRAVEL in self.table.charges:
            raise InputError(f"a mode cannot charge {TRAVEL}, which is the matrix's weight")
        if self.gravity is None:
            return defaults
        for name in GRAVITY_WEIGHTS.keys() & self.table.values.keys():
            raise InputError(f"there is gravity and an attribute called {name}; rename it")
        if UP in defaults:
            raise InputError(f"with gravity, a mode charges {TURN} and not {UP}")
        return defaults | GRAVITY_WEIGHTS

    def _classes(self, terms: list[Floats]) -> tuple[Array, Array]:
        """Each option's class, and each class's values: those of its first option."""
        key, names = np.zeros(len(self.table.genes), int), list(self.term_of.values())
        for term, name, codes in zip(terms, names, self.table.codes.T, strict=False):
            if term.any() or (name == TURN and self.gravity is not None):
                key = np.unique(key * len(term) + codes, return_inverse=True)[1]
        firsts = np.unique(key, return_index=True)[1]
        require_within(len(firsts), MAX_COMBINATIONS, "distinct attribute combinations")
        return key, self.table.codes[firsts]

    @property
    def term_weights(self) -> Mapping[str, float]:
        return self._weights

    def own_costs(self, in_units: bool) -> Floats:
        """What each option pays for its mode's time and charges."""
        return self._sum(self._own_parts, in_units)

    def _sum(self, parts: list[tuple[Floats, float]], in_units: bool) -> Floats:
        convert = self._whole if in_units else np.asarray
        return np.sum([convert(counts * weight) for counts, weight in parts], axis=0)

    def _least_own(self, in_units: bool) -> Floats:
        return np.minimum.reduceat(self.own_costs(in_units), self.options.start[:-1].astype(int))

    def extras(self, in_units: bool) -> Floats:
        """What each option pays beyond the cheapest of its gene."""
        return self.own_costs(in_units) - self._least_own(in_units)[self.table.genes]

    def prices(self, direction_term: int, is_target: Array, in_units: bool) -> Prices:
        """What is paid whichever options are picked, a gene's cheapest mode included."""
        travel, own = self._surcharged(in_units)
        no_terms = lists_of([]), np.zeros(0), np.zeros(0, np.int64), -1
        return Prices(*no_terms, travel, own + self._least_own(in_units), is_target)

    def menu(self, in_units: bool) -> Menu:
        """The options as kernels take them, with the costs of a sequence in its printed order."""
        table, classes, extras = self.table, self.options.items, self.extras(in_units)
        pairs = table.genes * len(self.codes) + classes
        _, firsts, slots = np.unique(pairs, return_index=True, return_inverse=True)
        # Ties go to what was listed first, so the slots and their options keep that order.
        options = np.lexsort([extras, firsts[slots]])
        listed = np.argsort(firsts)
        counts, firsts = np.bincount(slots)[listed], firsts[listed]
        has_gravity = self.gravity is not None
        return Menu(
            lists_from(np.column_stack([table.genes[firsts], classes[firsts]]), len(self.classes)),
            Lists(np.append(0, counts.cumsum()).astype(np.uint32), options.astype(np.uint32)),
            table.condition_of[options],
            extras[options],
            np.pad(self.units if in_units else self._summed(self.terms), (0, 1)),
            np.append(self.sides, -1),
            self._sum(self._holding_parts, in_units) if has_gravity else np.zeros(1),
        )

    @cached_property
    def sides(self) -> Array:
        """Each class's side up, as a place among the gravity's sides; 0 without gravity."""
        if self._sides is None:
            return np.zeros(len(self.codes), np.int64)
        return self._sides[self.codes[:, list(self.weights).index(UP)]]


def beyond_hands(held: Array) -> Array:
    """How many of so many pieces one person cannot hold."""
    return np.maximum(0, held - HAND_COUNT)


def _side_numbers(table: ModeTable, gravity: Gravity) -> Array:
    """The place of each value of ``up`` among the gravity's sides."""
    size, sides = table.genes[-1] + 1, list(gravity.sides)
    if len(gravity) != size:
        raise InputError(f"gravity has {len(gravity)} steps, but there are {size} connectors")
    if UP not in table.values:
        raise InputError(f"with gravity, each step needs an attribute {UP}: {some_of(sides)}")
    if unknown := [value for value in table.values[UP] if value not in sides]:
        raise InputError(f"gravity has no side {unknown[0]}, only {some_of(sides)}")
    return np.array([sides.index(value) for value in table.values[UP]], np.int64)


def _checked_weights(defaults: dict[str, float], given: Mapping[str, float]) -> dict[str, float]:
    for name in given:
        if name not in defaults:
            hint = f" (did you mean {TURN}?)" if name == UP and TURN in defaults else ""
            raise InputError(
                f"there is a weight for {name}, which nothing pays"
                f"{hint or did_you_mean(str(name), defaults)}; the terms are {', '.join(defaults)}"
            )
    return {
        name: require_number(f"the weight of {name}", given.get(name, default), most=MAX_COST)
        for name, default in defaults.items()
    }
