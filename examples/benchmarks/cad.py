"""Measure deap-asp on CAD assemblies, and write the tables of docs/benchmarks-cad.md.

    pip install ".[bench]"
    python examples/benchmarks/cad.py DATA

It takes about five minutes on two cores. Run nothing else meanwhile.
"""

import csv
import multiprocessing
import resource
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter, process_time

import click
import replay
from cad_instances import bearing_stations
from cad_rival import stepped
from drawing import random_turn, save_as_stl, transformed
from run import PAGE, publish

import deap_asp as asp
from deap_asp.formats.cad import read_parts
from deap_asp.geometry import Corrections, Survey, problem_of
from deap_asp.kernels.jit import on_compilation
from deap_asp.model.assembly import Part

CAD_PAGE = PAGE.with_name("benchmarks-cad.md")
REPORTED = ("sw-bench-vise", "explodeview-wheelunit")
SEARCH_SECONDS = 2
# The replay samples its depths too, so it may differ from the survey by this factor.
MARGIN = 1.25


@dataclass
class Planned:
    """An assembly's parts and problem, and what the geometry took."""

    parts: list[Part]
    survey: Survey
    problem: asp.Problem
    seconds: float
    core_seconds: float

    @classmethod
    def of(cls, parts: list[Part], name: str = "") -> "Planned":
        wall, core = perf_counter(), process_time()
        problem = problem_of(parts, survey := Survey(parts), Corrections(), name)
        return cls(parts, survey, problem, perf_counter() - wall, process_time() - core)

    @property
    def triangles(self) -> str:
        return f"{sum(len(part.mesh.triangles) for part in self.parts):,}"

    @property
    def counts(self) -> list[int]:
        """Forced steps, sub-assemblies and parts to be held, at any depth."""
        levels = [self.problem]
        for level in levels:
            levels += level.assembly.subassemblies.values()
        forced = sum(len(level.assembly.forced) for level in levels)
        return [forced, len(levels) - 1, sum(map(self._held, levels))]

    def _held(self, level: asp.Problem) -> int:
        """Steps that touch nothing as they go in, though they do in the end."""
        numbers = {part.id: number for number, part in enumerate(self.parts)}
        everything = sum(1 << numbers[label] for label in level.assembly.parts)
        present = held = 0
        for step in level.assembly.order:
            own = touched = 0
            for label in level.assembly.steps[step]:
                own |= 1 << numbers[label]
                touched |= self.survey.touching[numbers[label]]
            held += bool(present and touched & everything & ~own and not touched & present)
            present |= own
        return held

    def solved(self, seconds: float = SEARCH_SECONDS) -> tuple[asp.Result, float]:
        return timed(lambda: asp.solve(self.problem, seed=1, time_limit=seconds))


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--jobs", default=2, help="Replays and variants at a time; neither is timed.")
def main(data: Path, jobs: int) -> None:
    """DATA holds cad/index.csv, whose column "open" has the assemblies' paths."""
    index = csv.DictReader((data / "cad/index.csv").read_text().splitlines())
    paths = {row["open"].split("/")[0]: data / "cad" / row["open"] for row in index}
    warm_up()
    plans, rows = {}, {}
    for name, path in paths.items():
        parts, reading = timed(lambda path=path: read_parts(path))
        planned = Planned.of(parts, name)
        result, searching = planned.solved()
        plans[name] = planned, result
        times = [f"{seconds:.2f}" for seconds in (reading, planned.seconds, searching)]
        rows[name] = [name, len(parts), planned.triangles, *planned.counts, *times, cost(result)]
        click.echo(f"{name}: {' + '.join(times)} s", err=True)
    publish("fcl", against_fcl({name: planned for name, (planned, _) in plans.items()}), CAD_PAGE)
    publish("pages", pages({name: plans[name][1] for name in REPORTED if name in plans}), CAD_PAGE)

    with multiprocessing.get_context("spawn").Pool(jobs) as pool:
        publish("large", pool.apply(large), CAD_PAGE)
        replays = pool.starmap(replayed, [(p.parts, r.moves) for p, r in plans.values()], 1)
        others = pool.map(variants, [planned.parts for planned, _ in plans.values()], 1)
    header = ["Assembly", "Parts", "Triangles", "Forced", "Groups", "Held"]
    header += ["Reading, s", "Geometry, s", "Search, s", "Cost", "Replay"]
    body = [[*row, outcome] for row, outcome in zip(rows.values(), replays, strict=True)]
    counts = [planned.counts for planned, _ in plans.values()]
    total = ["**All**", "", "", *map(sum, zip(*counts, strict=True)), *[""] * 5]
    publish("assemblies", [header, *body, total], CAD_PAGE)
    publish("variants", compared(list(plans), counts, others), CAD_PAGE)


def timed(work: Callable) -> tuple:
    """The outcome and its seconds. Work that had to compile a kernel is done again."""
    compiled, started = [], perf_counter()
    with on_compilation(lambda: compiled.append(True)):
        outcome = work()
    return timed(work) if compiled else (outcome, perf_counter() - started)


def warm_up() -> None:
    """Compiling, and loading what is compiled, are not timed."""
    Planned.of(bearing_stations(40)).solved(0.5)


def cost(result: asp.Result) -> str:
    return f"{result.cost:g}{', proved' * result.optimal}"


def against_fcl(plans: dict[str, Planned]) -> list[list]:
    rows = [["Assembly", "Moves", "deap-asp, s"]]
    rows[0] += ["FCL to a depth, s", "Ratio", "Agrees", "FCL to a touch, s", "Ratio", "Agrees"]
    ours, theirs = 0.0, []
    for name, planned in plans.items():
        both = [stepped(planned.parts, planned.survey, depth) for depth in (True, False)]
        rows.append(_race(name, len(planned.survey.tried), planned.core_seconds, both))
        ours += planned.core_seconds
        theirs.append(both)
    totals = [
        (sum(each.seconds for each in kind), sum(each.agreement for each in kind) / len(kind))
        for kind in zip(*theirs, strict=True)
    ]
    return [*rows, _race("**All**", "", ours, totals)]


def _race(name: str, moves: int | str, ours: float, rivals: list[tuple[float, float]]) -> list:
    cells = [(f"{time:.2f}", f"{time / ours:.1f}", f"{share:.0%}") for time, share in rivals]
    return [name, moves, f"{ours:.2f}", *(cell for each in cells for cell in each)]


def replayed(parts: list[Part], moves: list) -> str:
    found = replay.collisions(parts, moves, MARGIN)
    texts = [f"{m.part} {m.depth:.2g} into {m.other}, {m.allowed:.2g} allowed" for m in found]
    return "; ".join(texts) or "clear"


def variants(parts: list[Part]) -> list[list[int]]:
    with tempfile.TemporaryDirectory() as folder:
        saved = read_parts(save_as_stl(parts, Path(folder)))
    changed = [transformed(parts, random_turn(1))]
    changed += [transformed(parts, scale=scale) for scale in (0.001, 25.4)]
    return [Planned.of(each).counts for each in (*changed, saved)]


def compared(names: list[str], counts: list[list[int]], others: list[list]) -> list[list]:
    """Only the assemblies whose counts change get a row."""
    every = [[own, *more] for own, more in zip(counts, others, strict=True)]
    rows = [[n, *e] for n, e in zip(names, every, strict=True) if e.count(e[0]) < len(e)]
    columns = list(zip(*every, strict=True))
    rows.append(["**All**", *([*map(sum, zip(*each, strict=True))] for each in columns)])
    return [
        ["Assembly", "As drawn", "Turned", "× 0.001", "× 25.4", "As STL"],
        *([name, *(" / ".join(map(str, cell)) for cell in cells)] for name, *cells in rows),
        ["**With no forced step**", *(sum(not cell[0] for cell in each) for each in columns)],
    ]


def large() -> list[list]:
    """In a process of its own, for its peak of memory."""
    warm_up()
    planned = Planned.of(bearing_stations(1000))
    result, searching = planned.solved(10)
    shapes = len({part.mesh for part in planned.parts})
    header = ["Parts", "Shapes", "Triangles", "Forced", "Groups", "Held", "Geometry, s"]
    row = [len(planned.parts), shapes, planned.triangles, *planned.counts, f"{planned.seconds:.1f}"]
    return [
        [*header, "Search, s", "Cost", "Peak memory, MB"],
        [*row, f"{searching:.1f}", cost(result), f"{peak_megabytes():.0f}"],
    ]


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def pages(results: dict[str, asp.Result]) -> list[list]:
    rows = [["Assembly", "Size, MB", "Seconds"]]
    with tempfile.TemporaryDirectory() as folder:
        for name, result in results.items():
            path = Path(folder, f"{name}.html")
            _, seconds = timed(lambda result=result, path=path: asp.save_report(result, path))
            rows.append([name, f"{path.stat().st_size / 1e6:.2f}", f"{seconds:.1f}"])
    return rows


if __name__ == "__main__":
    main()
