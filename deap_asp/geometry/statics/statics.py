"""What holds a product's parts, measured when first asked for, and told in a plan's steps."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property

import numpy as np

from ...kernels.arrays import Floats
from ...model.assembly import Part, Vector
from ...model.gravity import Fastening, Gravity
from ..measuring.compass import FRAME, ways_along
from ..measuring.survey import Pair, Survey
from ..recognition import groups_of
from ..sets import members, pieces, set_of, union
from ..tolerances import STOP_ROUNDS
from .bonds import bond_ties
from .contacts import Contacts
from .masses import Inertia, hull_of, stands
from .patches import OPEN, Patch, spanning
from .stops import stops_below
from .ties import JOINTS, LOOSE, PRESSED, SCREWED, Tie, bearings_among, fit_ties, screw_ties

# Six decimals of a normal, and as many digits of a point, keep saved problems short.
_DIGITS = 6


class Statics:
    """The masses, contacts and joints of a product. Sets of parts are the bits of an integer.

    Parameters
    ----------
    survey
        The product's geometry, with its fasteners.
    parts
        What was surveyed. Their names tell which are bearings and bushes.
    units
        Sets of parts that are bought in as one rigid part.
    forced
        Pairs of a part that has to be forced in and one that it passes, and then cannot leave.
    overrules
        The user's word on some parts: each one of `JOINTS`.
    """

    def __init__(
        self,
        survey: Survey,
        parts: Sequence[Part],
        units: Iterable[int] = (),
        forced: Iterable[Pair] = (),
        overrules: Mapping[int, str] | None = None,
    ) -> None:
        self._survey, self._forced, self._overrules = survey, list(forced), dict(overrules or {})
        self._unit_of = [1 << part for part in range(len(survey.arrangement))]
        for unit in units:
            for part in members(unit):
                self._unit_of[part] = unit
        self._bearings = bearings_among(parts, self._unit_of)
        drawn = dict.fromkeys(map(set_of, groups_of(parts).values()))
        self._subassemblies = [each for each in drawn if each.bit_count() < len(parts)]
        self._hulls: dict[int, Floats] = {}

    def with_forced(self, forced: Iterable[Pair]) -> "Statics":
        """The same with other forced pairs. What has been measured is kept."""
        other = copy(self)
        other._forced = list(forced)
        for name in "ties", "_stops":
            vars(other).pop(name, None)
        return other

    @property
    def masses(self) -> Floats:
        """Each part's mass, which is its volume."""
        return self._inertia.masses

    @property
    def neighbours(self) -> list[int]:
        """For each part, those on which it can bear, if only across a clearance."""
        return self._contacts.neighbours

    @property
    def products(self) -> list[int]:
        """The sets of parts that merely lie side by side in the file. Most files have one."""
        return list(pieces(union(self._unit_of), self.neighbours))

    @property
    def joints(self) -> list[str]:
        """What keeps each part in place in the finished product."""
        return [self.joint(unit) for unit in self._unit_of]

    def joint(self, parts: int, among: int = -1) -> str:
        """What fastens a step's parts to the others of a plan, or of the whole product."""
        kinds = [
            tie.kind
            for tie in self.ties
            if tie.owners & parts and tie.members & among & ~parts and not tie.needs & ~among
        ]
        return max(kinds, key=JOINTS.index, default=LOOSE)

    @cached_property
    def ties(self) -> list[Tie]:
        """Every screw joint, tight fit and bond."""
        survey, patches = self._survey, self._contacts.patches
        sizes = survey.arrangement.sizes.tolist()
        ties = [
            *screw_ties(survey, patches),
            *fit_ties(survey.hardware, patches, self._bearings, sizes),
        ]
        ties += [Tie.between(PRESSED, a, b) for a, b in self._forced if self.neighbours[a] >> b & 1]
        for part, kind in self._overrules.items():
            ties = self._overruled(ties, self._unit_of[part], kind)
        decided = union(self._unit_of[part] for part in self._overrules)
        rigid = [*self._unit_of, *(tie.members for tie in ties)]
        loose = union(self._unit_of[p] for p, kind in self._overrules.items() if kind == LOOSE)
        bonds = bond_ties(survey, patches, self._inertia, rigid, loose, self._subassemblies)
        return ties + [tie._replace(owners=tie.owners & ~decided) for tie in bonds]

    def gravity(self, steps: Sequence[int], sides: Mapping[str, Vector]) -> Gravity:
        """The facts for a plan with these steps, which may leave out some of the product."""
        return self._gravity(steps, sides, self._stops)

    def _gravity(
        self, steps: Sequence[int], sides: Mapping[str, Vector], stops: list[tuple[Pair, Patch]]
    ) -> Gravity:
        step_of = {part: step for step, parts in enumerate(steps) for part in members(parts)}
        pairs, points, normals = [np.zeros((0, 2))], [np.zeros((0, 3))], [np.zeros((0, 3))]
        for pair, own_points, own_normals in self._contacts_between(step_of, stops):
            pairs.append(np.tile(pair, (len(own_points), 1)))
            points.append(own_points)
            normals.append(own_normals)
        digits = _DIGITS - int(np.log10(self._inertia.radii.max()))
        contacts = (
            np.vstack(pairs),
            np.vstack(points).round(digits),
            np.vstack(normals).round(_DIGITS),
        )
        inertia = self._inertia.merged([list(members(parts)) for parts in steps])
        return Gravity(*inertia, *contacts, tuple(self._fastenings(step_of)), sides)

    def stands_on(self, parts: int, ups: Iterable[Vector | Floats]) -> list[bool]:
        """With each of these directions up, whether a set of parts stands on a bench."""
        arrangement, points = self._survey.arrangement, []
        for part in members(parts):
            shape = int(arrangement.shape_of[part])
            if shape not in self._hulls:
                self._hulls[shape] = hull_of(arrangement.shapes[shape])
            turned = np.einsum("ij,kj->ik", self._hulls[shape], arrangement.rotations[part])
            points.append(turned + arrangement.centres[part])
        outer, centre = np.vstack(points), self._inertia.merged([list(members(parts))]).centres[0]
        return [stands(outer, centre, np.array(up, float)) for up in ups]

    @cached_property
    def _inertia(self) -> Inertia:
        return Inertia.of(self._survey.arrangement)

    @cached_property
    def _contacts(self) -> Contacts:
        return Contacts(self._survey, self._unit_of)

    @cached_property
    def _stops(self) -> list[tuple[Pair, Patch]]:
        """Found round by round, as one captive piece may come to rest on another."""
        links = list(self._unit_of)
        for tie in self.ties:
            for part in members(tie.members):
                links[part] |= tie.members
        rigid = list(pieces(union(links), links))
        by_mass = sorted(rigid, key=lambda piece: self.masses[list(members(piece))].sum())
        frames = {own: next(p for p in by_mass[::-1] if p & own) for own in self.products}
        # Each product's heaviest piece is held fast.
        steps = [union(frames.values()), *(p for p in rigid if p not in frames.values())]
        ways = {str(way): way for way in ways_along(FRAME)}
        sides = {name: tuple(self._survey.compass.vector(way)) for name, way in ways.items()}
        decided, stops = set_of(self._overrules), list[tuple[Pair, Patch]]()
        for _ in range(STOP_ROUNDS):
            gravity, count = self._gravity(steps, sides, stops), len(stops)
            for name, up in ways.items():
                held = (steps[step] for step in gravity.held(range(len(steps)), 0, name))
                if falling := [piece for piece in held if not piece & decided]:
                    stops += stops_below(falling, up.opposite, self._contacts.patches, self._survey)
            if len(stops) == count:
                break
        return stops

    def _overruled(self, ties: list[Tie], unit: int, kind: str) -> list[Tie]:
        """The ties with a part's own made as the user says. Others may still be fixed to it."""
        is_fastener = any(part in self._survey.hardware.kinds for part in members(unit))
        kept = []
        for tie in ties:
            if tie.kind == kind or not tie.owners & unit:
                kept.append(tie)
            elif not tie.needs & unit:
                kept.append(tie._replace(members=tie.members & ~unit, owners=tie.owners & ~unit))
            elif tie.kind == SCREWED and not (is_fastener and kind == LOOSE):
                kept.append(tie._replace(owners=tie.owners & ~unit))
        if kind == LOOSE or any(tie.kind == kind and tie.owners & unit for tie in kept):
            return kept
        patches = self._contacts.patches
        touched = [pair for pair in patches if (set_of(pair) & unit).bit_count() == 1]
        seats = [
            pair for pair in touched if patches[pair].fit != OPEN and kind in (PRESSED, SCREWED)
        ]
        both = [set_of(pair) for pair in seats or touched]
        return kept + [Tie(kind, each, each, each & unit) for each in both]

    def _contacts_between(
        self, step_of: dict[int, int], stops: list[tuple[Pair, Patch]]
    ) -> Iterator[tuple[Pair, Floats, Floats]]:
        found: dict[Pair, list[Patch]] = defaultdict(list)
        for (one, other), patch in [*self._contacts.patches.items(), *stops]:
            first, second = step_of.get(one), step_of.get(other)
            if first is not None and second is not None and first != second and len(patch.points):
                turned = patch if first < second else patch._replace(normals=-patch.normals)
                found[min(first, second), max(first, second)].append(turned)
        for pair, patches in found.items():
            points = np.vstack([patch.points for patch in patches])
            normals = np.vstack([patch.normals for patch in patches])
            kept = spanning(points, normals) if len(patches) > 1 else slice(None)
            yield pair, points[kept], normals[kept]

    def _fastenings(self, step_of: dict[int, int]) -> list[Fastening]:
        def steps_of(parts: int) -> tuple[int, ...]:
            return tuple(sorted({step_of[part] for part in members(parts & present)}))

        present = set_of(step_of)
        made = [tie for tie in self.ties if not tie.needs & ~present]
        fastenings = {Fastening(steps_of(tie.needs), steps_of(tie.members)) for tie in made}
        return sorted(each for each in fastenings if len(each.members) > 1)
