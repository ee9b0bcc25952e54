"""Product files of the first release mean what they meant. The values here are that release's."""

import json
from pathlib import Path

import pytest

import deap_asp as asp

pytestmark = pytest.mark.filterwarnings("ignore")


def loaded(tmp_path, text, name="product.csv"):
    (tmp_path / name).write_text(text, "utf-8")
    problem = asp.load(tmp_path / name)
    assert not problem.has_choices
    return problem


@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("tool", "t6, t7"),
        ("tool", "Wrench (8 or 10)"),
        ("tool", "Torx/hex"),
        ("tool", "Motor"),
        ("direction", "up, left"),
        ("direction", "any"),
    ],
)
def test_one_value_stays_one(tmp_path, column, value):
    problem = loaded(tmp_path, f'id,{column}\nA,"{value}"\nB,other')
    assert problem.connectors[0].attributes == {column: value}


@pytest.mark.parametrize("cell", ["A or", "A; or", "[A, or]", "['A', 'or']", "(A) (or)"])
def test_a_list_of_predecessors_stays_one_of_all(tmp_path, cell):
    problem = loaded(tmp_path, f'id,tool,predecessors\nA,T,\nor,T,\nC,T,"{cell}"')
    assert problem.predecessors("C") == ["A", "or"]


def test_columns_named_like_the_newer_rules_are_only_carried_along(tmp_path):
    problem = loaded(tmp_path, "id,tool,part,travel,time\nA,T1,7,8,9\nB,T2,7,8,9")
    assert problem.connectors[0].details == {"part": "7", "travel": "8", "time": "9"}
    assert problem.cost(["A", "B"]) == 1


def test_json_of_format_1_has_no_candidates(tmp_path):
    values = {"A": {"direction": "+x, -z"}, "B": {"direction": "+x or -z"}}
    connectors = [{"id": label, "attributes": each} for label, each in values.items()]
    text = json.dumps({"format": 1, "connectors": connectors, "precedence": []})
    assert loaded(tmp_path, text, "product.json").cost(["A", "B"]) == 1


def test_a_plain_plan_is_saved_with_the_same_columns_and_fields(tmp_path):
    folder = Path(__file__).with_name("format-1")
    product = asp.load(folder / "product.json")
    plan = asp.Plan(product, asp.load_sequence(folder / "plan.csv", product))
    asp.save_plan(plan, tmp_path / "plan.csv")
    lines = [(each / "plan.csv").read_text("utf-8-sig").splitlines() for each in (folder, tmp_path)]
    assert lines[0] == lines[1]
    assert list(plan.to_dict()) == ["sequence", "cost", "similarity", "changes"]
