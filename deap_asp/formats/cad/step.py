"""STEP, read by Open CASCADE in a process of its own.

There it can crash and print as it likes, Ctrl-C ends it at once, and its memory is given back.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import Any

import numpy as np

from ...model import AspError, InputError
from ...model.assembly import Vector
from ...model.errors import some_of
from ...model.extras import require_extra
from ..faults import warn
from . import limits
from .meshes import moved, solid
from .source import Source, blaming
from .step_records import StepRecords
from .step_text import (
    PRODUCT_MARK,
    Copy,
    claimed_precision,
    copies,
    copy_name,
    product_names,
    usage_count,
)
from .stl import binary_mesh
from .tree import Body, Node

_SCRIPT = Path(__file__).with_name("occt_script.py")
# Millimetres within which an edge counts as lying on a face, unless a file allows more. Many claim
# a hundredth of this and miss it on threads, which makes Open CASCADE search twenty times as long.
_PRECISION = 1e-3
_PROGRESS = re.compile(rb"progress: ([\w ]+) (\d\.\d+)")


def read_step(source: Source, file: Path) -> Node:
    """A node for each product."""
    require_extra("cad", "reading STEP", "OCP")
    files = {copy_name(index): copy for index, copy in enumerate(copies(source, file))}
    texts = {name: copy.text for name, copy in files.items() if copy.file}
    with tempfile.TemporaryDirectory(prefix="deap-asp-") as scratch:
        folder = Path(scratch)
        answer = _run_script(folder, texts, [], source)
        if damage := answer["damage"]:
            texts |= _mended(damage, files, source)
            answer = _run_script(folder, texts, list(damage), source)
        _tell_faults(answer, files)
        limits.limit_triangles(answer["triangles"])
        _tell_losses(answer["products"][:-1], files.values(), source)
        return _tree(answer["products"], folder)


def _run_script(
    folder: Path, texts: dict[str, str], mended: list[str], source: Source
) -> dict[str, Any]:
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode())
    job = {
        "files": list(texts),
        "mended": mended,
        "precision": _PRECISION if max(map(claimed_precision, texts.values())) < _PRECISION else 0,
        "mark": PRODUCT_MARK,
        "most_triangles": limits.MAX_TRIANGLES,
    }
    (folder / "job.json").write_text(json.dumps(job))
    log, command = folder / "errors.txt", [sys.executable, str(_SCRIPT), str(folder)]
    with (
        log.open("wb") as errors,
        subprocess.Popen(command, stdin=DEVNULL, stdout=PIPE, stderr=errors) as child,
    ):
        try:
            for line in child.stdout or ():
                if progress := _PROGRESS.search(line):
                    source.report(progress[1].decode(), float(progress[2]))
        except BaseException:
            child.kill()
            child.wait()
            raise
    if not child.returncode:
        return json.loads((folder / "answer.json").read_text())
    lines = log.read_text(errors="replace").strip().splitlines()
    cause = lines[-1][:200] if lines else f"exit status {child.returncode}"
    if cause.startswith(("ImportError", "ModuleNotFoundError")):
        raise AspError(f"Open CASCADE, which reads STEP, could not be loaded: {cause}")
    raise InputError(
        f"Open CASCADE stopped while reading it ({cause}); the file may be damaged, "
        "or too large for the memory"
    )


def _mended(
    damage: dict[str, str | None], files: dict[str, Copy], source: Source
) -> dict[str, str]:
    """The texts of the damaged files, without what is broken. No part may depend on that."""
    texts, places = {}, []
    for name, bad_syntax in damage.items():
        file = files[name].file or source.path
        with blaming(file):
            texts[name], place = StepRecords(files[name].text).mended(
                has_bad_syntax=bool(bad_syntax)
            )
        places += [(file, place)] if place else []
    if places:
        (file, place), *others = places
        more = f"; so too {some_of(each.name for each, _ in others)}" if others else ""
        warn(str(file), f"the file is damaged {place}, though no part seems to need that{more}")
    return texts


def _tell_faults(answer: dict[str, Any], files: dict[str, Copy]) -> None:
    for name in answer["missing"]:
        fault = files[name].fault if name in files else None
        raise fault or InputError(f"it refers to {name!r} in a way that is not followed")
    for name, place in answer["damage"].items():
        with blaming(files[name].file or Path(name)):
            raise InputError(f"the file is damaged {place}; export it again")


def _tell_losses(products: list[dict[str, Any]], files: Collection[Copy], source: Source) -> None:
    if not any(each["bodies"] for each in products):
        return
    lost = sum(map(usage_count, files)) - sum(len(each["children"]) for each in products)
    if lost > 0:
        read = {each["name"] for each in products}
        absent = {name for copy in files for name in product_names(copy)} - read
        names = f" ({some_of(sorted(absent))})" * bool(absent)
        source.warn(f"left out, for lacking a shape or a place: {lost:,} of its components{names}")
    losses = {
        "left out, for having no solid or surface": [
            each for each in products if not each["bodies"] and not each["children"]
        ],
        "surfaces beside the solids are left out of": [
            each for each in products if each["has_spare_surfaces"]
        ],
        "some faces could not be meshed, and leave holes in": [
            each for each in products if each["has_holes"]
        ],
    }
    for loss, affected in losses.items():
        if affected:
            source.warn(f"{loss}: {some_of(each['name'] for each in affected)}")


def _tree(products: list[dict[str, Any]], folder: Path) -> Node:
    """Products come after their children, so the last is the root."""
    nodes: list[Node] = []
    for product in products:
        node = Node(product["name"], _bodies(product, folder), colour=_colour(product))
        node.is_hidden = product["is_hidden"]
        for use in product["children"]:
            child = nodes[use["product"]]
            if colour := _colour(use):
                bodies = [body._replace(colour=colour) for body in child.bodies]
                child = replace(child, bodies=bodies, colour=colour)
            if use["is_hidden"]:
                child = replace(child, is_hidden=True)
            node.add(child, np.array(use["placement"]))
        nodes.append(node)
    return nodes[-1]


def _bodies(product: dict[str, Any], folder: Path) -> list[Body]:
    bodies = []
    for each in product["bodies"]:
        if mesh := solid([binary_mesh((folder / each["file"]).read_bytes())]):
            placed = moved(mesh, np.array(each["placement"]))
            bodies.append(Body(placed, _colour(each), each["name"], each["is_hidden"]))
    return bodies


def _colour(entry: dict[str, Any]) -> Vector | None:
    return tuple(entry["colour"]) if entry["colour"] else None
