"""Wrote the files in ``format-2``. Run it there, and only with the package of commit 191474a."""

import json
import pickle
import random
from pathlib import Path

from deap import base, tools

import deap_asp as asp
from examples.benchmarks.drawing import box, mesh_of


def keep(name, value):
    Path(f"{name}.pickle").write_bytes(pickle.dumps(value, protocol=4))


def draw(path):
    """A slider and its key are a sub-assembly, and the clip in its groove is a forced step."""
    key, slider = box((-8, -2, -8), (8, 2, -4)), box((-8, -8, -12), (8, 8, 0))
    screw = box((11, -1, -10), (13, 1, 3)) + box((10, -2, 3), (14, 2, 5))
    clip = box((-22, -22, -17), (22, 22, -15)) - box((-19, -19, -18), (19, 19, -14))
    shapes = {
        "block": box((-20, -20, -20), (20, 20, 0)) - slider - screw - clip,
        "slider": slider - key,
        "key": key,
        "cover": box((-15, -15, 0), (15, 15, 3)) - screw,
        "screw": screw,
        "clip": clip,
    }
    lines, first = [], 1
    for name, shape in shapes.items():
        mesh = mesh_of(shape)
        lines += [f"o {name}", *("v {:g} {:g} {:g}".format(*each) for each in mesh.vertices)]
        lines += ["f {} {} {}".format(*each) for each in mesh.triangles + first]
        first += len(mesh.vertices)
    Path(path).write_text("\n".join(lines) + "\n")


draw("latch.obj")
latch = asp.load("latch.obj", weights={"tool": 3})
examples = Path(asp.__file__).parents[1] / "examples" / "caster"
caster = asp.load(
    examples / "parts.csv",
    interference={axis: examples / f"{axis}.csv" for axis in "xz"},
    contacts=examples / "contacts.csv",
).replace(name="caster")
clamp = asp.Problem(
    [
        asp.Connector("left", {"tool": "Hand"}),
        asp.Connector("right", {"tool": "Press"}),
        asp.Connector("pin", candidates={"tool": ["Press", "Driver"]}),
    ],
    either_or=[(["left", "right"], "pin")],
    travel=[[0, 1, 2.5], [4, 0, float("inf")], [1, 3, 0]],
    times=[4, 4, 10],
    name="clamp",
)
problems = {"latch": latch, "caster": caster, "clamp": clamp}
results = {
    **{name: asp.solve(problem, seed=1) for name, problem in problems.items()},
    "others": asp.solve(latch, seed=1, alternatives=1, start_from=latch.assembly.order),
    "apart": asp.solve(latch, seed=1, reverse=True, target=["cover"]),
}
keep("problems", problems)
keep("results", results)
Path("results.json").write_text(json.dumps({k: each.to_dict() for k, each in results.items()}))
keep("moves", results["latch"].moves)
keep("front", asp.pareto(latch, generations=2, seed=1))
keep("names", {name: getattr(asp, name) for name in asp.__all__})

toolbox = base.Toolbox()
asp.register(toolbox, latch, "cost")
random.seed(1)
best = tools.HallOfFame(2)
memory, logbook = asp.eaImmune(toolbox.population(n=8), toolbox, 0.7, 0.3, 3, None, best, False)
keep("checkpoint", (toolbox, memory, best, logbook, random.getstate()))
keep("resumed", [list(each) for each in asp.eaImmune(memory, toolbox, 0.7, 0.3, 5, verbose=0)[0]])

for name, problem in problems.items():
    asp.save(problem, f"{name}.json")
asp.save(latch, "latch.xlsx")
for suffix in ("json", "csv", "xlsx"):
    asp.save_plan(results["latch"], f"plan.{suffix}")
experiment = asp.run_trials(
    [latch, caster], ["immune", "auto"], trials=1, generations=3, out="trials-folder"
)
keep("experiment", experiment)
Path("trials-folder/.lock").unlink(missing_ok=True)
