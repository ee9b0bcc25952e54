import json
import pickle

import deap_asp as asp


def test_a_result_pickles_and_prints(stapler):
    result = pickle.loads(pickle.dumps(asp.solve(stapler, seed=1)))
    assert str(result).startswith("stapler: C6 C2 C4 C3 C5")
    assert '"cost": 7, ' in json.dumps(result.to_dict())
