"""Parts as meshes in; a problem with directions, interference and contacts out."""

from .assemblies import problem_of
from .corrections import Corrections, Group
from .crew import Progress
from .layout import Layout
from .survey import Survey

__all__ = ["Corrections", "Group", "Layout", "Progress", "Survey", "problem_of"]
