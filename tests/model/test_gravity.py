"""The facts of gravity: checking, storing and renumbering them."""

import json
import pickle

import pytest

from deap_asp import InputError
from deap_asp.model.gravity import Gravity
from tests.naive_gravity import SIDES, random_gravity


def test_json_and_pickles_keep_everything():
    gravity = random_gravity(0)
    gravity.holding()
    data = gravity.to_dict()
    assert Gravity.from_dict(json.loads(json.dumps(data))).to_dict() == data
    assert pickle.loads(pickled := pickle.dumps(gravity)).to_dict() == data
    assert b"model" not in pickled
    assert len(pickled) < 20_000


def test_some_steps_alone_are_held_as_they_are_in_the_whole():
    gravity, steps = random_gravity(3), [7, 2, 5, 0, 8, 3]
    for side in SIDES:
        held = gravity.among(steps).held(range(len(steps)), 0, side)
        assert sorted(steps[step] for step in held) == list(gravity.held(steps, 7, side))


def test_steps_that_touch_nothing_are_held():
    gravity = Gravity([1, 1], [[0, 0, 0], [0, 0, 5]], [1, 1], [], [], [], (), SIDES)
    assert gravity.held([0, 1], 0, "+z") == (1,)
    assert gravity.held([1], 0, "+z") == (1,)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"masses": [0] * 9}, "masses must be above 0"),
        ({"masses": "heavy"}, "masses must be a list"),
        ({"radii": [1]}, "radii must be 9 in size"),
        ({"centres": [[float("nan")] * 3] * 9}, "centres must be finite"),
        ({"pairs": [[0, 9]]}, "pair 0, 9 is not two of its 9 steps"),
        ({"fastenings": [{"needs": [0], "members": [-1]}]}, "members must be numbers from 0 to 8"),
        ({"fastenings": [{"needs": [0]}]}, "has no 'members'"),
        ({"fastenings": [{"needs": [], "members": [1, 2]}]}, "needs at least one step"),
        ({"fastenings": [3]}, "must be an object"),
        ({"sides": {}}, "1 to 32 names"),
        ({"sides": {"top": [0, 0, 0]}}, "one has no length"),
    ],
)
def test_bad_facts_are_named(change, message):
    with pytest.raises(InputError, match=message):
        Gravity.from_dict(random_gravity(0).to_dict() | change)
