"""An option that states the problem adds up, or is refused."""

import json

import pytest
from click.testing import CliRunner

from deap_asp.cli import main

FILES = {
    "p.csv": "id,tool\nA,T1\nB,T2\nC,T1",
    "ab.csv": "A,B",
    "bc.csv": "B,C",
    "bc-matrix.csv": "0,0,0\n0,0,1\n0,0,0",
    "there.csv": "attribute,from,to,cost\ntool,T1,T2,5",
    "back.csv": "attribute,from,to,cost\ntool,T2,T1,7",
    "other.csv": "attribute,from,to,cost\ntool,T1,T2,6",
}
CHAIN = "--precedence ab.csv --precedence bc.csv"


@pytest.fixture
def run(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        write(text, name)
    return lambda line: CliRunner().invoke(main, line.split())


@pytest.mark.parametrize(
    ("options", "sequence", "cost"),
    [
        (CHAIN, "ABC", 2),
        (
            "--precedence ab.csv --precedence bc-matrix.csv --orientation row-before-column",
            "ABC",
            2,
        ),
        (f"{CHAIN} --changeovers there.csv --changeovers back.csv", "ABC", 12),
        ("--precedence ab.csv --reverse --target A --target C", "BAC", 1),
        ("--done C --done B", "CBA", 2),
        (f"{CHAIN} --weight tool=1/4", "ABC", 0.5),
    ],
)
def test_files_and_lists_add_up(run, options, sequence, cost):
    result = json.loads(run(f"solve p.csv --json {options}").stdout)
    assert (result["sequence"][0], sorted(result["sequence"])) == (sequence[0], list("ABC"))
    assert result["cost"] == cost


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (
            "solve p.csv --changeovers there.csv --changeovers other.csv",
            "the other is in there.csv",
        ),
        ("solve p.csv --start-from A,B,C --start-from C,B,A", "give one"),
        ("check p.csv --sequence A,B,C --sequence C,B,A", "give one"),
        ("pareto p.csv --sheet a --sheet b", "give one"),
        ("trials p.csv --out t --travel a --travel b", "give one"),
        ("check p.csv --times a --times b", "give one"),
        ("check p.csv --ones-mean free --ones-mean blocked", "give one"),
        ("check p.csv --orientation row-before-column --orientation column-before-row", "give one"),
        ("check p.csv --weight tool=1 --weight Tool=2", "two weights"),
        ("check p.csv --weight tool=1/0", "is not like"),
        ("check p.csv --interference bc-matrix.csv", "state its direction"),
        ("solve p.csv --interference -x=bc-matrix.csv --output bc-matrix.csv", "is an input"),
    ],
)
def test_a_conflict_is_refused(run, line, cause):
    result = run(line)
    assert (result.exit_code, cause in result.stderr) == (2, True)
