"""Time a newcomer's first runs beside release 0.2, and write that table of docs/benchmarks.md.

    git worktree add ../release 191474a
    python examples/benchmarks/first_run.py DATA ../release

All of it takes about six minutes. Run nothing else meanwhile.
"""

import compileall
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import NamedTuple

import click
from run import publish

ROOT = Path(__file__).parents[2]
BRACKET = ROOT / "examples" / "pulley_bracket.step"
COMMAND = ("-m", "deap_asp")
LATER_RUNS = 3


class Row(NamedTuple):
    """Python's arguments for one row. A row that is about ``reading`` has its kernels compiled."""

    title: str
    arguments: tuple
    reading: bool = False
    in_release: bool = True


def rows_of(data: Path) -> dict[str, Row]:
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[1]
    solve, table = (*COMMAND, "solve", "--seed", 1), data / "connectors" / "scholl-297-mixed.csv"
    page = (*solve, BRACKET, "--report", "plan.html")

    def reading(name: str, file: str) -> Row:
        arguments = (*COMMAND, "check", data / "products" / name / file)
        return Row(f"`check` of {name}", arguments, reading=True)

    return {
        "stapler": Row("`solve stapler`", (*solve, "stapler")),
        "readme": Row("The README's Python example", ("-c", example)),
        "bracket": Row("The pulley bracket, with its page", page),
        "workbench": Row("The same with `--workbench`", (*page, "--workbench"), in_release=False),
        "table": Row("297 connectors, one generation", (*solve, table, "--generations", 1)),
        "shock-absorber": reading("shock-absorber", "Assembly.STEP"),
        "sw-stop-valve": reading("sw-stop-valve", "Final Assembly.STEP"),
        "opendog2": reading("opendog2", "openDogv2_20.zip"),
    }


@dataclass
class Installation:
    """A copy of the package as pip leaves it: with bytecode, and without compiled kernels."""

    folder: Path

    @classmethod
    def of(cls, source: Path, folder: Path) -> "Installation":
        skipped = shutil.ignore_patterns("__pycache__")
        shutil.copytree(source / "deap_asp", folder / "deap_asp", ignore=skipped)
        compileall.compile_dir(folder, quiet=1)
        return cls(folder)

    def seconds(self, arguments: tuple, kernels: str, geometry: str) -> float:
        """The time on the clock for one process, with caches of these names."""
        caches = {"NUMBA_CACHE_DIR": kernels, "DEAP_ASP_CACHE": geometry}
        environment = os.environ | {name: str(self.folder / each) for name, each in caches.items()}
        environment["PYTHONPATH"] = str(self.folder)
        line, started = [sys.executable, *map(str, arguments)], time.perf_counter()
        done = subprocess.run(line, cwd=self.folder, env=environment, capture_output=True)
        if done.returncode:
            raise click.ClickException(done.stderr.decode(errors="replace"))
        return time.perf_counter() - started

    def measure(self, name: str, row: Row) -> list[str]:
        """The first run's time, and the later ones'."""
        caches = "kernels-for-reading" if row.reading else f"kernels-{name}", f"geometry-{name}"
        if row.reading:
            self.seconds((*COMMAND, "check", BRACKET), *caches)
        arguments = tuple(map(self._unpacked, row.arguments))
        first, *later = (self.seconds(arguments, *caches) for _ in range(1 + LATER_RUNS))
        return [f"{first:.1f} s", f"{median(later):.1f} s"]

    def _unpacked(self, argument: object) -> object:
        """Release 0.2 reads no archive, so both get the STEP file that is in it."""
        if not (isinstance(argument, Path) and argument.suffix == ".zip"):
            return argument
        shutil.unpack_archive(argument, folder := self.folder / argument.stem)
        return next(path for path in folder.rglob("*") if path.suffix.lower() in (".step", ".stp"))


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("release", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--only",
    type=click.Choice(list(rows_of(Path()))),
    multiple=True,
    help="Print just these rows, and leave the docs alone.",
)
def main(data: Path, release: Path, only: tuple[str, ...]) -> None:
    """DATA holds connectors/ and products/. RELEASE is a checkout of release 0.2."""
    table = [["", "First run", "Later runs", "0.2, first run", "0.2, later runs"]]
    with tempfile.TemporaryDirectory() as scratch:
        ours = Installation.of(ROOT, Path(scratch, "ours"))
        theirs = Installation.of(release, Path(scratch, "release"))
        for name, row in rows_of(data.resolve()).items():
            if name in only or not only:
                now = ours.measure(name, row)
                then = theirs.measure(name, row) if row.in_release else ["", ""]
                table.append([row.title, *now, *then])
                print(*table[-1], sep=" | ", flush=True)
    if not only:
        publish("first_run", table)


if __name__ == "__main__":
    main()
