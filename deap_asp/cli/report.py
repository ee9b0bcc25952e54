"""``deap-asp report``."""

import click

from .console import say


@click.command()
@click.argument("folder", metavar="DIR")
@click.option("--output", required=True, metavar="PAGE.html", help="The page to write.")
def report(folder: str, output: str) -> None:
    """Write the page for a trials folder, finished or not."""
    from ..report.pages import page_path, save_report
    from ..trials import load_trials

    page_path(output, [])
    experiment = load_trials(folder)
    save_report(experiment, output)
    if not experiment.finished:
        say(experiment.caveat)
    say(f"Wrote {output}")
