"""The paper's Tables 4 to 6: three algorithms at its settings, ten trials each.

The attributes of its fan and printer are not published. Give two product tables of about 25 and
91 connectors, or generated ones stand in.
"""

import argparse

import deap_asp as asp

# The memory's size, how many of the best are cloned, and the affinity threshold.
SETTINGS = [(21, 3, 0.80), (51, 10, 0.75), (51, 15, 0.85)]


def experiments(small, large, **options):
    for problem, (size, nbest, threshold) in zip(["stapler", small, large], SETTINGS, strict=True):
        yield asp.run_trials(
            problem,
            ["guided-ga", "memetic", "immune"],
            population=size,
            nbest=nbest,
            threshold=threshold,
            cxpb=0.7,
            mutpb=0.3,
            **options,
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("small", nargs="?", default=asp.random_product(25))
    parser.add_argument("large", nargs="?", default=asp.random_product(91))
    parser.add_argument("--trials", type=int, default=10)
    parser.add_argument("--generations", type=int, default=1500)
    parser.add_argument("--workers", type=int)
    for experiment in experiments(**vars(parser.parse_args())):
        for row in experiment.summary:
            print(
                "{problem:18} {algorithm:10} similarity: mean {mean_similarity:.3f}, "
                "best {best_similarity:.3f}, in {mean_seconds:.2f} s".format(**row)
            )
