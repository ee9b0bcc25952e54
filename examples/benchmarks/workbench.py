"""Measure --workbench on public assemblies, and write the tables of docs/benchmarks-workbench.md.

    pip install ".[bench]"
    python examples/benchmarks/workbench.py DATA

It takes about ten minutes on two cores. Run nothing else meanwhile.
"""

import csv
import multiprocessing
import random
import warnings
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import click
import replay
from cad import MARGIN, peak_megabytes, timed
from cad_instances import bearing_stations
from plain_score import scored
from run import PAGE, README, publish

import deap_asp as asp
from deap_asp.formats.cad import read_drawing
from deap_asp.geometry import Corrections, Group, Survey, problem_of, workbench_problem_of
from deap_asp.geometry.recognition import make_up
from deap_asp.geometry.sets import set_of
from deap_asp.geometry.workbench import Bench
from deap_asp.model.assembly import Part

WORKBENCH_PAGE = PAGE.with_name("benchmarks-workbench.md")
SETS = {"products": "Machines", "cad": "Textbook and test assemblies"}
SECONDS, PLAIN_SECONDS, HANDS = 10, 2, 2
COMPARED = ("forced", "held", "overfull", "seconds")


@dataclass
class Product:
    """An assembly as --workbench sees it."""

    parts: list[Part]
    survey: Survey
    given: Corrections
    problem: asp.Problem

    @classmethod
    def of(cls, drawn: list[Part], has_units: bool = True) -> "Product":
        parts, units, *_ = make_up(drawn, guess=True, has_units=has_units)
        numbers = {part.id: number for number, part in enumerate(parts)}
        survey = Survey(parts, None, [set_of(map(numbers.get, unit.parts)) for unit in units])
        parts = survey.hardware.labelled(parts, has_units)
        given = Corrections(groups=[Group(*unit, kept=True) for unit in units])
        return cls(parts, survey, given, workbench_problem_of(parts, survey, given, "product", {}))

    def plain_counts(self) -> Counter:
        """Those of the plan with the fewest changes, for the same parts and units."""
        problem = problem_of(self.parts, self.survey, self.given, "plain")
        plan = asp.solve(problem, seed=1, time_limit=PLAIN_SECONDS)
        score = scored(plan.moves, Bench(self.parts, self.survey, self.given))
        return counts_of(plan.moves, score.held, score.seconds)


def every_move(moves: list[asp.Move]) -> list[asp.Move]:
    return [each for move in moves for each in move.with_inner()]


def counts_of(moves: list[asp.Move], held: list[int], seconds: float) -> Counter:
    moves = every_move(moves)
    return Counter(
        steps=sum(not move.moves for move in moves),
        groups=sum(bool(move.moves) for move in moves),
        units=sum(len(move.parts) > 1 and not move.moves for move in moves),
        bonded=sum(move.joint == "bonded" and not move.moves for move in moves),
        forced=sum(bool(move.forced) for move in moves),
        cramped=sum(bool(move.cramped_by) for move in moves),
        held=sum(held),
        overfull=sum(count > HANDS for count in held),
        seconds=round(seconds),
    )


@dataclass
class Outcome:
    """One product's plan beside its plain one, and what it took."""

    result: asp.Result
    ours: Counter
    plain: Counter
    geometry: float
    evaluations_a_second: float

    @classmethod
    def of(cls, drawn: list[Part], has_units: bool = True, seconds: float = SECONDS) -> "Outcome":
        product, geometry = timed(lambda: Product.of(drawn, has_units))
        result, _ = timed(lambda: asp.solve(product.problem, seed=1, time_limit=seconds))
        held = [len(move.hold) for move in every_move(result.moves)]
        ours = counts_of(result.moves, held, result.cost)
        return cls(result, ours, product.plain_counts(), geometry, evaluation_rate(product.problem))


def evaluation_rate(problem: asp.Problem, count: int = 100) -> float:
    """On random feasible orders, each scored once."""
    random.seed(1)
    orders = [asp.initRandom(list, problem) for _ in range(count)]
    return count / timed(lambda: list(map(problem.cost, orders)))[1]


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--jobs", default=2, help="Replays at a time; they are not timed.")
def main(data: Path, jobs: int) -> None:
    """DATA holds products/index.csv and cad/index.csv, whose column "open" has the paths."""
    warnings.simplefilter("ignore")
    Outcome.of(bearing_stations(40), seconds=0.5)
    outcomes, about = {folder: {} for folder in SETS}, {}
    for folder, own in outcomes.items():
        for row in csv.DictReader((data / folder / "index.csv").read_text().splitlines()):
            name, path = row["open"].split("/")[0], data / folder / row["open"]
            drawing, reading = timed(lambda path=path: read_drawing(path))
            own[name] = Outcome.of(drawing.parts, drawing.has_units)
            about[name] = len(drawing.parts), row.get("fitter_steps", ""), reading
            click.echo(f"{name}: {dict(own[name].ours)}", err=True)
    every = {name: outcome for own in outcomes.values() for name, outcome in own.items()}
    publish("totals", totals(outcomes), WORKBENCH_PAGE)
    publish("workbench", totals(outcomes), README)
    for folder, own in outcomes.items():
        publish(folder, compared(own, about), WORKBENCH_PAGE)
    with multiprocessing.get_context("spawn").Pool(jobs) as pool:
        publish("large", pool.apply(large), WORKBENCH_PAGE)
        plans = [(each.result.problem.assembly.parts, each.result.moves) for each in every.values()]
        replays = dict(zip(every, pool.starmap(replayed, plans, 1), strict=True))
    publish("effort", effort(every, about), WORKBENCH_PAGE)
    faults = [[name, *found] for name, found in replays.items() if any(found)]
    header = ["Product", "Undeclared meetings", "Askew or head first"]
    publish(
        "replay",
        [header, *faults, [f"The other {len(every) - len(faults)}", "none", "none"]],
        WORKBENCH_PAGE,
    )


def totals(outcomes: dict[str, dict[str, Outcome]]) -> list[list]:
    rows = [
        [
            "Plain → `--workbench`",
            "Forced steps",
            "Pieces held",
            "Steps beyond two hands",
            "Estimated seconds",
        ]
    ]
    for folder, own in outcomes.items():
        plain, ours = (
            sum((getattr(e, kind) for e in own.values()), Counter()) for kind in ("plain", "ours")
        )
        rows.append([f"{SETS[folder]} ({len(own)})", *_changes(plain, ours)])
    return rows


def _changes(plain: Counter, ours: Counter) -> list[str]:
    return [f"{plain[name]:,} → {ours[name]:,}" for name in COMPARED]


def compared(outcomes: dict[str, Outcome], about: dict[str, tuple]) -> list[list]:
    counted = ("units", "groups", "bonded", "cramped")
    header = ["Product", "Parts", "Steps", "Bought in", "Sub-assemblies", "Bonded", "No room"]
    rows = [[*header, "Forced", "Held", "Beyond two hands", "Seconds"]]
    for name, each in outcomes.items():
        parts, expected, _ = about[name]
        steps = f"{each.ours['steps']}" + f" ({expected})" * bool(expected)
        rows.append(
            [name, parts, steps, *(each.ours[n] for n in counted), *_changes(each.plain, each.ours)]
        )
        rows[-1][-1] += ", proved" * each.result.optimal
    ours = sum((each.ours for each in outcomes.values()), Counter())
    return [*rows, ["**All**", "", ours["steps"], *(ours[n] for n in counted), *[""] * 4]]


def effort(outcomes: dict[str, Outcome], about: dict[str, tuple]) -> list[list]:
    """The products that take over five seconds before the search, or have over fifty steps."""
    rows = [["Product", "Reading, s", "Geometry, s", "Search, s", "Gap", "Evaluations a second"]]
    for name, each in outcomes.items():
        reading, result = about[name][2], each.result
        if reading + each.geometry > 5 or len(result.sequence) > 50:
            times = [f"{seconds:.1f}" for seconds in (reading, each.geometry, result.seconds)]
            rows.append(
                [name, *times, f"{result.gap:.0%}", f"{round(each.evaluations_a_second, -2):,.0f}"]
            )
    return rows


def replayed(parts: dict[str, Part], moves: list[asp.Move]) -> tuple[str, str]:
    found = replay.collisions(list(parts.values()), moves, MARGIN)
    deepest = sorted(found, key=lambda meeting: meeting.allowed / meeting.depth)[:1]
    texts = [f"{len(found)}; the worst is {m.part}, {m.depth:.2g} into {m.other}" for m in deepest]
    askew = [each.part for each in replay.askew(list(parts.values()), moves) if not each.excuse]
    return "".join(texts), f"{len(askew)}, such as {askew[0]}" if askew else ""


def large() -> list[list]:
    """In a process of its own, for its peak of memory."""
    Outcome.of(bearing_stations(40), seconds=0.5)
    product, geometry = timed(lambda: Product.of(bearing_stations(1000)))
    result, searching = timed(lambda: asp.solve(product.problem, seed=1, time_limit=SECONDS))
    counts = counts_of(result.moves, [len(m.hold) for m in every_move(result.moves)], result.cost)
    header = [
        "Steps",
        "Forced",
        "Held",
        "Seconds",
        "Gap",
        "Geometry, s",
        "Search, s",
        "Peak memory, MB",
    ]
    row = [*(counts[name] for name in ("steps", "forced", "held", "seconds")), f"{result.gap:.0%}"]
    return [header, [*row, f"{geometry:.1f}", f"{searching:.1f}", f"{peak_megabytes():.0f}"]]


if __name__ == "__main__":
    main()
