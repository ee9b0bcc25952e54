import pickle

import pytest

import deap_asp as asp
from deap_asp.model.given import narrowed
from tests.naive_modes import case

PRESS = asp.Mode("press", {"tool": "press", "direction": "-z"}, 5, blockers=["lid"])
MALLET = asp.Mode("mallet", {"tool": "mallet", "direction": "+x"}, 12, predecessors=["frame"])


def product(*modes, **given):
    plain = {"tool": "hand", "direction": "-z"}
    pin = asp.Connector("pin", modes=modes or [PRESS, MALLET])
    return asp.Problem([asp.Connector("frame", plain), asp.Connector("lid", plain), pin], **given)


def test_a_step_takes_the_cheapest_mode_that_is_open():
    problem = product()
    early, late = (asp.Plan(problem, order.split()) for order in ("frame pin lid", "frame lid pin"))
    assert (early.cost, early.chosen["pin"]["mode"]) == (7, "press")
    assert (late.cost, late.chosen["pin"]) == (14, {**MALLET.attributes, "mode": "mallet"})
    assert late.steps[-1].connector == asp.Connector("pin", modes=[MALLET])


def test_a_fault_says_why_each_mode_is_closed():
    assert product().faults(["lid", "pin", "frame"]) == [
        "pin cannot go in: mode press is blocked by lid; mode mallet needs frame in place"
    ]


def test_a_disassembly_flips_the_modes_and_reads_their_rules_from_the_end():
    result = asp.solve(product(), reverse=True, done=["pin"])
    assert result.chosen["pin"] == {"tool": "mallet", "direction": "-x", "mode": "mallet"}


def test_interference_blocks_a_mode_by_its_direction():
    problem = product(interference={"+z": [("pin", "frame")], "+x": []})
    assert problem.chosen(["frame", "pin", "lid"])["pin"]["mode"] == "mallet"
    assert problem.chosen(["pin", "frame", "lid"])["pin"]["mode"] == "press"


def test_candidates_go_with_every_mode_and_gaps_are_filled_from_the_connector():
    modes = [asp.Mode("quick", {"grip": "P"}, 1, blockers=["A"]), asp.Mode("slow", time=3)]
    step = asp.Connector("B", {"grip": "Q"}, candidates={"tool": ["T1", "T2"]}, modes=modes)
    problem = asp.Problem([asp.Connector("A", {"grip": "Q", "tool": "T2"}), step])
    assert problem.chosen(["A", "B"]) == {"B": {"grip": "Q", "tool": "T2", "mode": "slow"}}
    assert pickle.loads(pickle.dumps(problem)).connectors == problem.replace().connectors


def test_a_given_mode_is_kept_and_the_weights_of_the_others_are_dropped():
    legs = asp.Mode("legs", PRESS.attributes, charges={"leg": 2})
    problem = product(legs, MALLET, weights={"leg": 3})
    assert problem.counts(["frame", "lid", "pin"]) == {"tool": 1, "direction": 0, "leg": 2}
    assert narrowed(problem, {"pin": {"mode": "mallet"}}).cost(["frame", "lid", "pin"]) == 14
    with pytest.raises(asp.InfeasibleError, match="no mode with the tool press and the direction"):
        narrowed(problem, {"pin": {"tool": "press", "direction": "+x"}})


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: asp.Mode(" "), "name is empty"),
        (lambda: asp.Mode("a", time=-1), "mode a: its time"),
        (lambda: asp.Mode("a", blockers="lid"), "blockers must be a list of ids"),
        (lambda: asp.Mode("a", {"tool": ["T1", "T2"]}), "must be one value"),
        (lambda: asp.Mode("a", charges={"leg": float("nan")}), "the charge leg"),
        (lambda: product(PRESS, PRESS), "two modes are called press"),
        (lambda: product(PRESS, asp.Mode("bare")), "its mode bare has no tool"),
        (lambda: product("press"), "modes must be a list of Mode"),
        (
            lambda: product(asp.Mode("a", PRESS.attributes, 0, ["lids"])),
            "pin's mode a: lids is not",
        ),
        (lambda: product(asp.Mode("a", PRESS.attributes, 0, ["pin"])), "names pin itself"),
        (lambda: product(asp.Mode("a", PRESS.attributes, 0, ["lid"], ["lid"])), "and as a blocker"),
        (lambda: product(weights={"toll": 2}), "did you mean tool"),
        (lambda: product(gravity=case(0, 3, True).gravity), "needs an attribute up"),
        (lambda: product(gravity=case(0, 4, True).gravity), "gravity has 4 steps"),
        (lambda: case(0, 3, True).problem().replace(weights={"up": 1}), "did you mean turn"),
    ],
)
def test_a_mistake_is_named(build, message):
    with pytest.raises(asp.InputError, match=message):
        build()
