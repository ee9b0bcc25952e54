"""Measure deap-asp, and write the tables of docs/benchmarks.md and the README.

    pip install ".[bench]"
    python examples/benchmarks/run.py DATA

All of it takes about 75 minutes with two jobs. Run nothing else meanwhile. The searches are
entered in runs.csv, so that with --solver or --instances the tables keep the others' figures.
"""

import re
import tempfile
from pathlib import Path

import click
import contest
import speed
import standings
from paper import paper
from throughput import throughput

PAGE = Path(__file__).parents[2] / "docs" / "benchmarks.md"
README = PAGE.parents[1] / "README.md"
MEASURES = {measure.__name__: measure for measure in (paper, throughput, *speed.MEASURES)}
PARTS = ["search", *MEASURES]


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", type=click.Choice(PARTS), multiple=True, help="Measure just these parts.")
@click.option("--jobs", default=1, help="Searches at a time; at most one for each idle core.")
@click.option("--keep", type=click.Path(path_type=Path), help="Keep searches here, and resume.")
@click.option(
    "--solver", type=click.Choice(contest.SOLVERS), multiple=True, help="Rerun just these."
)
@click.option("--instances", default="*", help="Rerun on just these files, such as 'tsplib/ft*'.")
def main(
    data: Path,
    only: tuple[str, ...],
    jobs: int,
    keep: Path | None,
    solver: tuple[str, ...],
    instances: str,
) -> None:
    """DATA holds reference.csv, connectors/, tsplib/ and soplib/."""
    for part in only or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            if part == "search":
                chosen = [each for each in contest.entries_of(data) if each.path.match(instances)]
                contest.hold(chosen, solver or contest.SOLVERS, keep or Path(scratch), jobs)
                entries = contest.entries_of(data)
                for table in standings.TABLES:
                    publish(table.__name__, table(entries))
                publish("headline", standings.headline(entries), README)
            else:
                publish(part, MEASURES[part](data.resolve(), Path(scratch)))


def publish(name: str, rows: list[list], page: Path = PAGE) -> None:
    """Replace what stands between ``<!-- name -->`` and ``<!-- end -->``."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    table = "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])
    print(f"\n{table}")
    block = re.compile(f"<!-- {name} -->.*?<!-- end -->", re.DOTALL)
    text = page.read_text(encoding="utf-8")
    page.write_text(
        block.sub(lambda _: f"<!-- {name} -->\n\n{table}\n\n<!-- end -->", text), "utf-8"
    )


if __name__ == "__main__":
    main()
