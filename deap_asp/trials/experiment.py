"""The trials of an experiment, with their statistics."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..formats.documents import FORMAT
from ..formats.tables.delimited import delimited_bytes
from ..model import AspError, InputError
from ..pickling import public
from ..plans.plan import number_text
from .summary import comparison_rows, force_sentences, summary_rows
from .trial import Trial

_TRIAL_COLUMNS = (
    *("problem", "algorithm", "trial", "seed", "cost", "similarity", "lower_bound", "optimal"),
    *("stopped_by", "generations", "evaluations", "seconds"),
)
_COMPARISON_COLUMNS = ("problem", "first", "second", "first_wins", "p_value", "p_holm", "better")


@public
class Failure(NamedTuple):
    """A trial that did not finish. ``error`` is its traceback, or what became of its worker."""

    problem: str
    algorithm: str
    trial: int
    error: str

    def __str__(self) -> str:
        return f"{self.problem}, {self.algorithm}, trial {self.trial} failed:\n{self.error}"


@public
@dataclass(frozen=True)
class Experiment:
    """What `run_trials` and `load_trials` return. Iterate over it for the trials.

    Attributes
    ----------
    trials
        Each finished `Trial`, sorted by problem, algorithm and number.
    seed
        The master seed.
    failures
        A `Failure` for each trial that did not finish in this run.
    missing
        How many of the trials asked for have no result. A folder of the first release does not say
        how many were asked for, so there it is a least number.
    finished
        Whether every trial that was asked for has a result.
    """

    trials: list[Trial] = field(repr=False)
    seed: int
    failures: list[Failure] = field(default_factory=list)
    missing: int = 0
    finished: bool = True

    def __iter__(self) -> Iterator[Trial]:
        return iter(self.trials)

    def __len__(self) -> int:
        return len(self.trials)

    @cached_property
    def summary(self) -> list[dict[str, Any]]:
        """A row for each problem and algorithm.

        ``mean``, ``best``, ``worst`` and ``std`` are of the cost. ``reached_best`` counts the
        trials that reached the least cost that any algorithm found, and ``proved`` the proofs.
        Here and in `comparisons`, costs that differ only by rounding are equal.
        """
        return summary_rows(self)

    @cached_property
    def comparisons(self) -> list[dict[str, Any]]:
        """A Mann-Whitney U test for each pair of algorithms on each problem.

        ``first_wins`` is the chance that a trial of ``first`` costs less than one of ``second``,
        ties counting half. ``p_holm`` is ``p_value`` corrected for all these tests, by Holm's
        method. ``better`` names the winner if ``p_holm`` is below 0.05, and is None if not.
        """
        return comparison_rows(self)

    def to_dict(self) -> dict[str, Any]:
        """The object that ``deap-asp trials --json`` prints."""
        return {
            "format": FORMAT,
            "seed": self.seed,
            "trials": [trial.to_dict() for trial in self],
            "summary": self.summary,
            "comparisons": self.comparisons,
            "failures": [failure._asdict() for failure in self.failures],
            **({} if self.finished else {"finished": False, "missing": self.missing}),
        }

    def to_dataframe(self, table: str = "trials") -> Any:
        """A pandas DataFrame of the ``"trials"``, the ``"summary"`` or the ``"comparisons"``."""
        header, rows = self._table(table)
        try:
            import pandas
        except ImportError:
            raise AspError("a DataFrame needs pandas: pip install pandas") from None
        return pandas.DataFrame(rows, columns=header)

    def _csv(self, table: str) -> bytes:
        header, rows = self._table(table)
        return delimited_bytes([header, *rows])

    def _table(self, table: str) -> tuple[list[str], list[list[Any]]]:
        if table == "trials":
            header, rows = list(_TRIAL_COLUMNS), [trial.to_dict() for trial in self]
        elif table == "summary":
            header, rows = list(self.summary[0] if self.summary else ["problem"]), self.summary
        elif table == "comparisons":
            header, rows = list(_COMPARISON_COLUMNS), self.comparisons
        else:
            raise InputError(f"the table is trials, summary or comparisons, not {table!r}")
        return header, [[row[name] for name in header] for row in rows]

    @property
    def caveat(self) -> str:
        """A sentence on what an unfinished experiment lacks; empty if it is finished."""
        if self.finished:
            return ""
        lack = f"{self.missing:,} of the trials asked for {'has' if self.missing == 1 else 'have'}"
        cause = f"{lack} no result" if self.missing else "its run did not reach the end"
        return f"This experiment is unfinished: {cause}, so the figures may change."

    def __str__(self) -> str:
        lines = [
            f"{row['problem']}, {row['algorithm']}: mean cost {row['mean']:.6g}, best "
            f"{number_text(row['best'])}, worst {number_text(row['worst'])} of {row['trials']}"
            for row in self.summary
        ]
        lines += force_sentences(self)
        return "\n".join(lines if self.finished else [*lines, self.caveat])
