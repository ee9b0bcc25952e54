"""Parts as meshes in; a problem with directions, interference and contacts out."""

from .assemblies import problem_of, workbench_problem_of
from .corrections import Corrections, Group
from .measuring.batches import report_progress, watched_by
from .measuring.survey import Survey

__all__ = [
    "Corrections",
    "Group",
    "Survey",
    "problem_of",
    "report_progress",
    "watched_by",
    "workbench_problem_of",
]
