"""What a product is made of: its parts after splitting, and the units that are one step each."""

import shlex
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...model import InputError
from ...model.assembly import Guess, Part
from ...model.errors import did_you_mean, some_of
from .bodies import bodies_of, fused_components
from .forms import form_of
from .units import find_units, groups_of


class Unit(NamedTuple):
    """Parts, by id, that go in as one step and have no plan of their own."""

    name: str
    parts: tuple[str, ...]


class MakeUp(NamedTuple):
    """A product as it is to be planned."""

    parts: list[Part]
    units: tuple[Unit, ...]
    #: What was guessed and not settled by the user, whether it was applied or not.
    guesses: tuple[Guess, ...]
    #: The names to keep that are neither a sub-assembly, a unit nor a component of several bodies.
    unknown_keep: tuple[str, ...]


def make_up(
    parts: Sequence[Part],
    keep: Collection[str] = (),
    split: Collection[str] = (),
    *,
    guess: bool = False,
    has_units: bool = True,
) -> MakeUp:
    """Split fused components into their bodies, and gather the parts of each bought-in unit.

    Parameters
    ----------
    parts
        The parts as they were read.
    keep, split
        Ids or names of what the user wants whole, and in pieces. They overrule any guess.
    guess
        Whether guesses are applied, or only listed.
    has_units
        Whether lengths are in millimetres. Boards and small components are known by their size.
    """
    keeping, splitting = _Names(keep), _Names(split)
    if both := keeping.folded.keys() & splitting.folded.keys():
        raise InputError(f"{keeping.folded[min(both)]!r} is to be both kept and split; choose one")
    taken = _Labels([*(part.id for part in parts), *groups_of(parts)])
    components = [part for part in parts if len(part.mesh.bodies) > 1]
    whole = {part.id for part in components if keeping.has(part.id, part.name, *part.within)}
    chosen = {part.id for part in components if splitting.has(part.id, part.name)}
    # A component's id is more exact than a name that it shares with others.
    chosen -= {label for label in whole if _folded(label) in keeping.folded}
    parts = _with_bodies(parts, chosen, taken)

    bought = _guessed_units(parts, chosen, taken, has_units)
    whole.update(label for unit in bought for label in unit.parts)
    undecided = [number for number, part in enumerate(parts) if part.id not in whole]
    fused = [parts[number] for number in fused_components(parts, undecided, has_units)]
    guesses = [_split_guess(part) for part in fused]
    if guess and fused:
        ids = {part.id for part in fused}
        parts = _with_bodies(parts, ids, taken)
        found = _guessed_units(parts, chosen, taken, has_units)
        bought = {unit: sort for unit, sort in found.items() if unit.name not in ids}

    groups = groups_of(parts)
    units = [Unit(g, tuple(parts[n].id for n in groups[g])) for g in groups if keeping.has(g)]
    for unit, sort in bought.items():
        if keeping.has(unit.name):
            units.append(unit)
        elif not splitting.has(unit.name) and _may_join(unit, units):
            guesses.append(_unit_guess(unit, sort))
            units += [unit] if guess else []
    # A sub-assembly that is no unit is in pieces already.
    splitting.has(*groups)
    if splitting.unused:
        known = [*groups, *(unit.name for unit in bought), *(part.id for part in components)]
        raise InputError(_nothing_to_split(splitting.unused[0], list(dict.fromkeys(known)), parts))
    return MakeUp(list(parts), _outermost(units), tuple(guesses), tuple(keeping.unused))


class _Names:
    """Names as a user gave them. ``motor`` stands for ``Motor``, and for ``motor:2`` too."""

    def __init__(self, names: Iterable[str]) -> None:
        self.folded = {_folded(name): name for name in names}
        self._used: set[str] = set()

    def has(self, *labels: str) -> bool:
        """Whether any of these labels is meant."""
        stems = (label.rpartition(":")[0] for label in labels)
        meant = {_folded(each) for each in (*labels, *stems) if each} & self.folded.keys()
        self._used |= meant
        return bool(meant)

    @property
    def unused(self) -> list[str]:
        return [name for key, name in self.folded.items() if key not in self._used]


class _Labels:
    """Gives out ids that cannot be mistaken for any that is known."""

    def __init__(self, known: Iterable[str]) -> None:
        self.known = {_folded(label) for label in known}

    def new(self, names: Sequence[str], always: bool = False) -> list[str]:
        """The names, numbered where they repeat or are known, or ``always``."""
        uses, last, labels = Counter(map(_folded, names)), Counter[str](), []
        for name in names:
            label = "" if always or uses[_folded(name)] > 1 else name
            while not label or _folded(label) in self.known:
                last[name] += 1
                label = f"{name}:{last[name]}"
            self.known.add(_folded(label))
            labels.append(label)
        return labels


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _with_bodies(parts: Sequence[Part], chosen: Collection[str], taken: _Labels) -> list[Part]:
    """The parts, with each chosen component's bodies in its place."""
    pieces = {part.id: bodies_of(part) for part in parts if part.id in chosen}
    ids = iter(taken.new([body.name for bodies in pieces.values() for body in bodies]))
    named = {key: [replace(b, id=next(ids)) for b in bodies] for key, bodies in pieces.items()}
    return [each for part in parts for each in named.get(part.id, [part])]


def _guessed_units(
    parts: Sequence[Part], chosen: set[str], taken: _Labels, has_units: bool
) -> dict[Unit, str]:
    """Each unit with its sort. None has a body of a component that the user has chosen to split."""
    apart = [number for number, part in enumerate(parts) if chosen.intersection(part.within)]
    labels, units = _Labels(taken.known), {}
    for found in find_units(parts, apart, has_units):
        members = [parts[number] for number in found.parts]
        name = found.label or labels.new([f"{_largest(members).name}-unit"], always=True)[0]
        units[Unit(name, tuple(part.id for part in members))] = found.sort
    return units


def _largest(parts: Sequence[Part]) -> Part:
    return max(parts, key=lambda part: float(f"{form_of(part.mesh).area:.5g}"))


def _may_join(unit: Unit, others: Iterable[Unit]) -> bool:
    """Whether a guessed unit leaves the user's alone: it is apart from each, or wholly round it."""
    own = set(unit.parts)
    return all(own.isdisjoint(other.parts) or own > set(other.parts) for other in others)


def _outermost(units: Iterable[Unit]) -> tuple[Unit, ...]:
    kept, taken = [], set[str]()
    for unit in sorted(units, key=lambda unit: -len(unit.parts)):
        if taken.isdisjoint(unit.parts):
            kept.append(unit)
            taken.update(unit.parts)
    return tuple(kept)


def _unit_guess(unit: Unit, sort: str) -> Guess:
    text = f"{unit.name} looks like a bought-in {sort} of {len(unit.parts):,} parts"
    return Guess("bought-in", (unit.name,), text, f"--split {shlex.quote(unit.name)}")


def _split_guess(part: Part) -> Guess:
    text = f"{part.id} looks like {len(part.mesh.bodies):,} pieces drawn as one component"
    return Guess("split", (part.id,), text, f"--keep {shlex.quote(part.id)}")


def _nothing_to_split(name: str, known: Sequence[str], parts: Iterable[Part]) -> str:
    if any(_Names([name]).has(part.id, part.name) for part in parts):
        return f"{name!r} cannot be split, as it is drawn as a single body"
    hint = did_you_mean(name, known) or f"; it has {some_of(known) or 'none'}"
    return f"there is no unit, sub-assembly or component {name!r} to split{hint}"
