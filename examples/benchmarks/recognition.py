"""Measure how well fasteners, bought-in units and fused bodies are recognised.

    python examples/benchmarks/recognition.py DATA

It prints the tables of docs/recognition.md. A part's true kind is taken from its name, and a
product's steps from ``products/index.csv``; both are model-labelled.
"""

import csv
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from time import process_time

import click
from cad_instances import bearing_stations
from drawing import random_turn, transformed

from deap_asp.formats.cad import read_parts
from deap_asp.geometry.recognition import MakeUp, make_up, recognise
from deap_asp.geometry.recognition.names import SCREWS, kind_of, words_of
from deap_asp.model.assembly import Part

KINDS = ("screw", "nut", "washer")
_FITTED = "other and in no bought-in unit"
# Words that a name may consist of and say nothing.
_BLANK = {"part", "body", "document", "solid", "component", "compound"}


def assemblies(data: Path) -> Iterator[tuple[str, list[Part], str]]:
    """Each assembly's name, its parts, and the steps that a fitter would count, if listed."""
    for folder in (data / "cad", data / "products"):
        with (folder / "index.csv").open(encoding="utf-8") as index:
            for row in csv.DictReader(index):
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    parts = read_parts(folder / row["open"], None)
                yield row["open"].split("/")[0], parts, row.get("fitter_steps", "")


def unnamed(parts: list[Part]) -> list[Part]:
    """The same parts with the same tree, but no name that says anything."""
    groups = {label: f"Gruppe {n}" for n, label in enumerate(g for p in parts for g in p.within)}
    meshes = {
        mesh: replace(mesh, bodies=tuple(("", count) for _, count in mesh.bodies))
        for mesh in {part.mesh for part in parts}
    }
    return [
        Part(
            f"Teil {n}", f"Teil {n}", meshes[p.mesh], p.placement, tuple(map(groups.get, p.within))
        )
        for n, p in enumerate(parts, 1)
    ]


def named_kind(name: str) -> str | None:
    """One of `KINDS`, or "other"; None if the name says nothing."""
    kind = kind_of(name)
    if kind in (*KINDS, *SCREWS):
        return "screw" if kind in SCREWS else kind
    return "other" if any(w.isalpha() and w not in _BLANK for w in words_of(name)) else None


def steps_of(made: MakeUp) -> int:
    return len(made.parts) - sum(len(unit.parts) - 1 for unit in made.units)


def timed(parts: list[Part]) -> tuple[MakeUp, float]:
    """What a product is made of, and the CPU seconds of all recognition."""
    start = process_time()
    made = make_up(parts, guess=True)
    recognise(made.parts)
    return made, process_time() - start


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    counts, mistaken, unsteady = Counter(), Counter(), []
    print("| Assembly | Parts | Steps | Names hidden | A fitter's | CPU s |\n" + "|---" * 6 + "|")
    for name, parts, wanted in assemblies(data):
        (made, seconds), hidden = timed(parts), unnamed(parts)
        blind, hardware = make_up(hidden, guess=True), recognise(hidden)
        if wanted or made.guesses or blind.guesses:
            limits = [int(each) for each in re.findall(r"\d+", wanted)]
            is_missed = bool(limits) and not limits[0] <= steps_of(made) <= limits[-1]
            row = (
                name,
                len(parts),
                steps_of(made),
                steps_of(blind),
                wanted + " (missed)" * is_missed,
            )
            print("|", " | ".join(map(str, row)), f"| {seconds:.1f} |")
        bought = {label for unit in made.units for label in unit.parts}
        for part, tool in zip(parts, hardware.tools, strict=True):
            counts[named_kind(part.name), tool] += 1
            if named_kind(part.name) == "other" and part.id not in bought:
                counts[_FITTED, tool] += 1
            if (named_kind(part.name), tool) == ("other", "screw"):
                mistaken[f"{name}: {part.name}"] += 1
        turned = transformed(hidden, random_turn(0))
        other = recognise(turned)
        if (other.kinds, other.joints) != (hardware.kinds, hardware.joints) or make_up(
            turned, guess=True
        ).guesses != blind.guesses:
            unsteady.append(name)

    print("\n| With names hidden | Parts | Found | Share |\n" + "|---" * 4 + "|")
    for named, found in [*zip(KINDS, KINDS, strict=True), ("other", "screw"), (_FITTED, "screw")]:
        total = sum(count for (kind, _), count in counts.items() if kind == named)
        hits = counts[named, found]
        print(f"| Named {named}, taken for a {found} | {total} | {hits} | {hits / total:.1%} |")
    print("\nOthers taken for screws:", "; ".join(f"{n} × {c}" for n, c in mistaken.items()))
    print("Not the same when turned:", ", ".join(unsteady) or "none")
    for count in (1000, 3000):
        print(f"{count:,} generated parts: {timed(bearing_stations(count))[1]:.1f} CPU s")


if __name__ == "__main__":
    main()
