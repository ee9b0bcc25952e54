"""The paper's immune algorithm against auto on a workbench problem, over a pool of SCOOP workers.

    python examples/workbench_trials.py [FILE]

The cost is estimated seconds, with holding and turning over. Both reach the optimum of the small
bracket that is used by default; give a larger assembly to see them differ.
"""

import argparse
from pathlib import Path

import deap_asp as asp

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", default=Path(__file__).with_name("pulley_bracket.step"))
    parser.add_argument("--trials", type=int, default=4)
    parser.add_argument("--seconds", type=float, default=1)
    given = parser.parse_args()

    problem = asp.load(given.file, workbench=True)
    experiment = asp.run_trials(
        problem, ["immune", "auto"], trials=given.trials, time_limit=given.seconds, workers=2
    )
    print(experiment)

    best = min(experiment, key=lambda trial: trial.cost)
    paid = {term: count for term, count in problem.counts(best.sequence).items() if count}
    print(f"The best plan, by {best.algorithm}, pays for {paid}")
