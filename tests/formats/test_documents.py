"""Problems in JSON, as people write them by hand."""

import json

import pytest

import deap_asp as asp


@pytest.fixture
def document(write):
    def document(first="Key", second="Press", **fields):
        connectors = [
            {"id": "A", "attributes": {"tool": first}},
            {"id": "B", "attributes": {"tool": second}},
        ]
        whole = {"format": 2, "connectors": connectors, "precedence": []} | fields
        return write(json.dumps(whole, ensure_ascii=False), "x.json")

    return document


@pytest.mark.parametrize(
    ("first", "second"), [("Key", "key"), ("Hex key", "Hex  key "), ("Cl\xe9", "Cle\u0301")]
)
def test_values_that_look_alike_are_counted_apart_aloud(document, first, second):
    with pytest.warns(UserWarning, match="look alike, but are counted apart"):
        assert asp.load(document(first, second)).cost(["A", "B"]) == 1


def test_candidates_are_a_list(document):
    assert asp.load(document(["Key", "Press"])).chosen(["A", "B"]) == {"A": {"tool": "Press"}}
    with pytest.warns(UserWarning, match='candidates are a list, in "format": 2'):
        assert not asp.load(document(["Key", "Press"], format=1)).has_choices


def test_the_format_is_a_number(document, refusal):
    assert len(asp.load(document(format=1.0))) == 2
    assert 'has format "1", and this release reads the numbers' in refusal(document(format="1"))


def test_a_code_page_is_stated_or_saved_as_utf8(document, write, refusal):
    path = write(document("Clé").read_text("utf-8").encode("cp1252"), "x.json")
    assert refusal(path).endswith("line 1 is not utf-8 text; save it as UTF-8")
    assert asp.load(path, encoding="cp1252").connectors[0].attributes["tool"] == "Clé"


def test_a_field_twice_is_refused(document, write, refusal):
    text = (
        document().read_text().replace('"precedence"', '"precedence": [["A", "B"]], "precedence"')
    )
    assert 'has "precedence" twice' in refusal(write(text, "x.json"))


CHANGE = {"attribute": "tool", "from": "Key", "to": "Press"}


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"changeovers": [CHANGE | {"cost": 1}, CHANGE | {"cost": 2}]}, "has two costs"),
        ({"either_or": [["AB", "A"]]}, '"either_or" must be a list like'),
        ({"either_or": [[["B", "Q"], "A"]]}, "Q"),
        ({"interference": {"up": {}}}, "'up' is not a direction"),
        ({"interference": {"x": {"A": "B"}}}, '"interference" must be like'),
        ({"contacts": ["AB"]}, '"contacts" must be a list of pairs'),
        ({"travel": [[0, None], [1, 0]]}, "travel matrix[0][1]"),
        ({"travel": [[0]]}, "travel"),
        ({"times": {"A": 1, "B": float("nan")}}, "the time of B"),
        ({"backwards": "no"}, "true or false"),
        ({"matrix": [[0, 1], [1, 0]], "times": [1, 2]}, "no times"),
    ],
)
def test_a_bad_field_is_named(document, refusal, fields, cause):
    message = refusal(document(**fields))
    assert cause in message
    assert "x.json" in message


def test_changeovers_add_to_the_documents_own_and_replace_them_aloud(document):
    path = document(changeovers=[CHANGE | {"cost": 4}])
    assert asp.load(path, changeovers={"tool": {("Press", "Key"): 6}}).cost(["A", "B"]) == 4
    with pytest.warns(UserWarning, match="replaces the product's own cost of tool from Key"):
        assert asp.load(path, changeovers={"tool": {("Key", "Press"): 6}}).cost(["A", "B"]) == 6
