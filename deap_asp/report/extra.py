"""The optional libraries."""

from importlib.util import find_spec

from ..model import AspError


def require_extra(*libraries: str) -> None:
    """Say in one line how to install what is missing."""
    if missing := [library for library in libraries if find_spec(library) is None]:
        raise AspError(
            f"plots and pages need {' and '.join(missing)}: pip install {' '.join(missing)}"
        )
