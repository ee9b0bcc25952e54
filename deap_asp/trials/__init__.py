"""Repeated runs: their store, their statistics and the SCOOP pool."""

from .experiment import Experiment, Failure
from .running import TrialError, load_trials, run_trials
from .trial import Trial

__all__ = ["Experiment", "Failure", "Trial", "TrialError", "load_trials", "run_trials"]
