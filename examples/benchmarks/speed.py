"""Times and memory. Each measure takes the data folder and a scratch one, and returns a table."""

import json
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median
from typing import NamedTuple

import deap_asp as asp

# Linux counts a process's peak memory in kilobytes, and macOS in bytes.
_TO_MEGABYTES = 2**-20 if sys.platform == "darwin" else 2**-10
# A child starts with its parent's peak, so a small go-between starts the command.
_METER = """import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def command(*arguments) -> Usage:
    """Run deap-asp in a new process."""
    line = [sys.executable, "-c", _METER, sys.executable, "-m", "deap_asp", *map(str, arguments)]
    done = subprocess.run(line, capture_output=True, check=True)
    output, _, figures = done.stdout.decode().rstrip().rpartition("\n")
    seconds, peak = map(float, figures.split())
    return Usage(seconds, peak * _TO_MEGABYTES, output)


def reading(data, scratch):
    files = {}
    for suffix in ("csv", "xlsx"):
        for size in (1000, 10_000):
            path = files[f"{size:,} generated connectors, {suffix}"] = scratch / f"{size}.{suffix}"
            asp.save(asp.random_product(size), path)
    largest = max((data / "soplib").glob("*.sop"), key=lambda path: path.stat().st_size)
    rows = [["File", "Time", "Peak allocation"]]
    for title, path in (files | {f"{largest.stem}, the largest of SOPLIB": largest}).items():
        seconds = min(timeit.repeat(partial(asp.load, path), number=1, repeat=7))
        tracemalloc.start()
        asp.load(path)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        rows.append([title, f"{1000 * seconds:.0f} ms", f"{peak / 2**20:.1f} MB"])
    return rows


def large(data, scratch):
    problem, path = asp.random_product(10_000), scratch / "large.csv"
    asp.save(problem, path)
    greedy = min(problem.cost(asp.initGreedy(list, problem)) for _ in range(10))
    rows = [
        ["Search", "Cost", "Seconds", "Peak memory"],
        ["Best of 10 greedy starts", f"{greedy:g}", "", ""],
    ]
    command("solve", path, "--generations", 1)  # Compiles the kernels.
    for options in (["--time-limit", "10"], ["--algorithm", "exact", "--memory-limit", "64"]):
        usage = command("solve", path, "--seed", 1, "--json", *options)
        result = json.loads(usage.output)
        figures = result["cost"], f"{result['seconds']:.2f}", f"{usage.megabytes:.0f} MB"
        rows.append([f"`{' '.join(options)}`", *figures])
    usage = command("solve", path, "--time-limit", 0)
    return [*rows, ["Python, the libraries and the product", "", "", f"{usage.megabytes:.0f} MB"]]


def threads(data, scratch):
    rows = [["Instance", "Generations", "1 thread", "2 threads", "Speed-up"]]
    products = ("scholl-297-mixed", "otto_1-1000-mixed", "otto_451-1000-mixed")
    files = [f"connectors/{name}.csv" for name in products]
    for file in (*files, "tsplib/kro124p.3.sop", "soplib/R.500.100.15.sop"):
        name, solve = (data / file).stem, partial(asp.solve, asp.load(data / file), seed=1)
        generations = solve(time_limit=4, threads=2).generations
        one, two = (solve(generations=generations, threads=count) for count in (1, 2))
        if (one.sequence, one.lower_bound) != (two.sequence, two.lower_bound):
            raise ValueError(f"{name}: the threads changed the result")
        times = [f"{result.seconds:.2f} s" for result in (one, two)]
        rows.append([name, generations, *times, f"{one.seconds / two.seconds:.2f}"])
    return rows


def pages(data, scratch):
    rows, page = [["Connectors", "Time", "Size"]], scratch / "plan.html"
    for name in ("mukherjee-94-mixed", "otto_1-1000-mixed"):
        result = asp.solve(asp.load(data / "connectors" / f"{name}.csv"), time_limit=1, seed=1)
        started = time.perf_counter()
        asp.save_report(result, page)
        seconds, size = time.perf_counter() - started, page.stat().st_size / 2**20
        rows.append([f"{len(result.problem):,}", f"{seconds:.1f} s", f"{size:.2f} MB"])
    return rows


def trials(data, scratch):
    product = data / "connectors" / "mukherjee-94-mixed.csv"
    problem = asp.load(product)
    pace = median(asp.solve(problem, "immune", time_limit=2, seed=s).generations for s in range(5))
    run = partial(_immune_trials, scratch, product, pace)

    def halves():
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(run, (10, 10)))

    ways = {
        "`--workers 1`": partial(run, 20, "--workers", 1),
        "`--workers 2`": partial(run, 20, "--workers", 2),
        "No pool: two commands at once, of 10 trials each": halves,
    }
    rounds = [[way().seconds for way in ways.values()] for _ in range(3)]
    rows = [["20 trials of about 2 s", "Time", "Speed-up"]]
    for at, title in enumerate(ways):
        gains = [times[0] / times[at] for times in rounds]
        gain = f"{median(gains):.2f} ({min(gains):.2f} to {max(gains):.2f})" if at else ""
        rows.append([title, f"{median(times[at] for times in rounds):.1f} s", gain])
    return rows


def tiny(data, scratch):
    rows = [["Tiny trials on two workers", "Time", "Largest process"]]
    for count in (100, 1000):
        usage = _immune_trials(scratch, "stapler", 1, count, "--workers", 2)
        rows.append([f"{count:,}", f"{usage.seconds:.1f} s", f"{usage.megabytes:.0f} MB"])
    return rows


def _immune_trials(scratch, source, generations, count, *options) -> Usage:
    options += ("--generations", generations, "--out", tempfile.mkdtemp(dir=scratch))
    return command("trials", source, "--algorithm", "immune", "--trials", count, *options)


MEASURES = (reading, large, threads, pages, trials, tiny)
