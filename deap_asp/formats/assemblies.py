"""A CAD assembly, with what the user says of it, as a draft."""

import hashlib
import logging
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ..geometry import Corrections, Group, Survey, problem_of, workbench_problem_of
from ..geometry.recognition import MakeUp, make_up
from ..geometry.rehearsals import compiling_meanwhile, geometry_rehearsals
from ..geometry.sets import set_of
from ..kernels.compiling.rehearsing import rehearse
from ..model import InputError, Problem
from ..model.assembly import Assembly
from ..model.errors import some_of
from .cache import fingerprint, remembered
from .cad import read_drawing, source_files
from .corrections import read_corrections, units_of
from .draft import Draft
from .options import Options
from .tables.cells import folded

_LOG = logging.getLogger("deap_asp.geometry")


def read_assembly(path: Path, options: Options) -> Draft:
    """A step for each part or group. Reading and measuring are done once for each file."""
    with compiling_meanwhile(workbench=options.workbench):
        return _read_assembly(path, options)


def _read_assembly(path: Path, options: Options) -> Draft:
    options.refuse(["interference", "ones_mean", "contacts"], f"{path} has its own geometry")
    if options.table is None:
        options.refuse(["sheet", "choice"], f"{path} is given without a table")
    clearance, is_bench = _checked(options.clearance), options.workbench
    key = fingerprint(path, source_files(path, options.encoding), options.encoding)
    drawing = remembered(f"parts-{key}", lambda: read_drawing(path, options.encoding), path)
    meshes = [part.mesh for part in drawing.parts]

    def made_up() -> MakeUp:
        choices = options.keep, options.split
        return make_up(drawing.parts, *choices, guess=is_bench, has_units=drawing.has_units)

    with _naming(path):
        wanted = _digest(key, options.keep, options.split, is_bench)
        product = remembered(f"make-up-{wanted}", made_up, path, meshes)
    given = read_corrections(product, drawing.former_ids, path, options)
    # Without the flag, the parts of what is kept are measured too, so one survey serves any --keep.
    usual = Corrections(groups=units_of(product, path) if is_bench else ())

    def stated(survey: Survey, given: Corrections, weights: Mapping[str, float]) -> Problem:
        parts, name = (
            survey.hardware.labelled(product.parts, drawing.has_units),
            path.resolve().stem,
        )
        if is_bench:
            return workbench_problem_of(parts, survey, given, name, weights)
        return problem_of(parts, survey, given, name)

    def measured() -> tuple[Survey, Problem]:
        rehearse(geometry_rehearsals(workbench=is_bench))
        survey = Survey(product.parts, clearance, _as_sets(usual.groups, product))
        return survey, stated(survey, usual, {})

    # Corrections always start from this survey, so a kept one gives what a fresh one would.
    wanted = _digest(key, [part.id for part in product.parts], usual.groups, is_bench, clearance)
    survey, problem = remembered(
        f"survey-{wanted}", measured, path, [p.mesh for p in product.parts]
    )
    if given != usual or (is_bench and options.weights):
        with _naming(path):
            problem = stated(survey, given, options.weights)

    assembly = problem.assembly or Assembly({})
    _require_steps(given, assembly, options)
    for reason in assembly.all_reasons:
        _LOG.info("%s", reason)
    draft = Draft.of(problem)
    draft.source, draft.name = str(path), problem.name
    guesses = (*product.guesses, *assembly.guesses)
    draft.assembly = replace(assembly, guesses=guesses, former_ids=drawing.former_ids)
    return draft


def _digest(*settings: object) -> str:
    return hashlib.sha256(ascii(settings).encode()).hexdigest()[:32]


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise


def _as_sets(groups: Sequence[Group], product: MakeUp) -> list[int]:
    numbers = {part.id: number for number, part in enumerate(product.parts)}
    return [set_of(numbers[label] for label in group.parts) for group in groups]


def _require_steps(given: Corrections, assembly: Assembly, options: Options) -> None:
    steps = set(map(folded, assembly.labels))
    if unused := [label for label in given.rows if folded(label) not in steps]:
        raise InputError(
            f"{options.table}: the plan has no step for {some_of(unused)}; "
            "make a sub-assembly one with --keep, or in the group column"
        )


def _checked(clearance: object) -> float | None:
    if clearance is None:
        return None
    if isinstance(clearance, bool) or not isinstance(clearance, int | float):
        raise InputError(f"the clearance must be a length in millimetres, not {clearance!r}")
    if not 0 <= clearance < math.inf:
        raise InputError(f"the clearance must be 0 mm or more, and finite, not {clearance}")
    return float(clearance)
