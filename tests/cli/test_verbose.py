import logging

import deap_asp as asp
from deap_asp import formats


def test_verbose_shows_the_log_for_one_command_only(run, monkeypatch):
    def load(_, **__):
        logging.getLogger("deap_asp.geometry").info("the base is the plate")
        return asp.datasets.stapler()

    monkeypatch.setattr(formats, "load", load)
    assert "the base is the plate" in run("check", "stapler", "--verbose").stderr
    assert "the base" not in run("check", "stapler").stderr
    assert not logging.getLogger("deap_asp").handlers


def test_flags_for_cad_are_refused_for_a_table(run):
    outcome = run("solve", "stapler", "--workbench", "--split", "motor")
    assert outcome.exit_code == 2
    assert "is not a CAD assembly: it takes no split or workbench" in outcome.stderr
