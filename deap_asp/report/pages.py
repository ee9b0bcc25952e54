"""Self-contained HTML pages."""

import io
import secrets
import warnings
from collections.abc import Callable
from importlib import resources
from pathlib import Path
from typing import Any

from ..formats.files import FilePath, writable_path, write_atomically
from ..model import InputError
from ..model.errors import some_of
from ..model.extras import require_extra
from ..pickling import public
from ..plans import Front, Plan, Result
from ..plans.plan import number_text, step_cost_text
from ..trials import Experiment
from ..trials.summary import best_trial, force_sentences, grouped, leaders
from . import plots, wording
from .addresses import data_address
from .findings import remarks
from .plots.bands import plan_size
from .plots.canvas import Size
from .plots.front import FRONT_SIZE
from .plots.graph import precedence_size
from .plots.matrix import MATRIX_SIZE
from .plots.search import CONVERGENCE_SIZE, costs_size
from .rule_table import rule_rows
from .steps.outline import is_at_bench
from .steps.supplies import time_text


def page_path(path: FilePath, inputs: list[str]) -> Path:
    """Refuse, before any work is done, a page that could not be made or written."""
    require_extra("report", "a page", "jinja2", "matplotlib")
    return writable_path(path, (".html", ".htm"), inputs)


@public
def save_report(subject: Result | Front | Experiment, path: FilePath) -> None:
    """Write one HTML page, which needs no other file and no network.

    A plan's page has the verdict, then the steps, which print as a work instruction, then plots.
    For a CAD assembly it plays the plan in 3D, and has a parts list and a picture of each step.
    A plan for a workbench opens with the time, the tools, the parts and what was guessed.

    Parameters
    ----------
    subject
        What `solve`, `pareto`, `run_trials` or `load_trials` returned.
    path
        It ends in ``.html``.
    """
    path = page_path(path, [])
    if isinstance(subject, Result):
        page = _plan_page(subject)
    elif isinstance(subject, Front):
        picture = _picture(plots.plot_front, subject, FRONT_SIZE)
        page = _rendered("front.html", front=subject, picture=picture)
    elif isinstance(subject, Experiment):
        problems, forced = _problems(subject), force_sentences(subject)
        page = _rendered("trials.html", experiment=subject, problems=problems, forced=forced)
    elif isinstance(subject, Plan):
        raise InputError(
            "a report is of a Result, Front or Experiment; for this plan's, "
            "give it solve(problem, done=plan.sequence)"
        )
    else:
        raise InputError(f"a report is of a Result, Front or Experiment, not {subject!r}")
    write_atomically(path, page.encode(errors="replace"))


def _plan_page(result: Result) -> str:
    problem = result.problem
    pictures = {
        "plan": _picture(plots.plot_plan, result, plan_size(result)),
        "convergence": _picture(plots.plot_convergence, result, CONVERGENCE_SIZE),
    }
    # At a bench, holding and the modes decide, and neither of these plots shows them.
    if not is_at_bench(result):
        pictures["similarity"] = _picture(plots.plot_similarity, result, MATRIX_SIZE)
        if problem.precedence or problem.assembly is None:
            size = precedence_size(result)
            pictures["precedence"] = _picture(plots.plot_precedence, result, size)
    values = {"result": result, "pictures": pictures, "rules": rule_rows(result)}
    if problem.assembly is None:
        return _rendered("plan.html", **values)
    return _rendered("assembly.html", **values, **_scene(result))


def _scene(result: Result) -> dict[str, Any]:
    from .scene.booklet import Booklet

    # The page's policy lets only those scripts run that bear the nonce, and what they import.
    return {"booklet": Booklet(result), "modules": _modules(), "nonce": secrets.token_urlsafe()}


def _modules() -> dict[str, str]:
    """The viewer's JavaScript modules as addresses that hold them, for the page's import map."""
    files = (resources.files(__package__) / "templates" / "viewer").iterdir()
    return {
        f"viewer/{file.name}": data_address("text/javascript", file.read_bytes())
        for file in files
        if file.name.endswith(".js")
    }


def _problems(experiment: Experiment) -> list[dict[str, Any]]:
    if not experiment.trials:
        raise InputError("there is no finished trial to report on")
    sections = []
    for name, by_algorithm in grouped(experiment).items():
        trials = [trial for group in by_algorithm.values() for trial in group]
        labels, mean = leaders(by_algorithm)
        sections.append(
            {
                "best": best_trial(by_algorithm),
                "leaders": labels,
                "mean": mean,
                "comparisons": [row for row in experiment.comparisons if row["problem"] == name],
                "costs": _picture(plots.plot_costs, trials, costs_size(len(by_algorithm))),
                "convergence": _picture(plots.plot_convergence, trials, CONVERGENCE_SIZE),
            }
        )
    return sections


def _picture(plot: Callable[[Any, Any], object], subject: Any, size: Size) -> str:
    """A plot as the address of an image. Its text stays text, for the browser's fonts to draw."""
    import matplotlib
    from matplotlib.figure import Figure

    content = io.BytesIO()
    style = {"svg.fonttype": "none", "svg.hashsalt": "deap-asp", "text.usetex": False}
    with matplotlib.rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure = Figure(size, layout="constrained")
        plot(subject, figure.subplots())
        figure.savefig(content, format="svg", dpi=150, metadata={"Date": None})
    return data_address("image/svg+xml", content.getvalue())


def _rendered(template: str, **values: Any) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters.update(number=number_text, some_of=some_of, step_cost=step_cost_text)
    environment.filters.update(remarks=remarks, time=time_text, unbroken=wording.unbroken)
    return environment.get_template(template).render(say=wording, **values)
