"""The optional libraries."""

from importlib.util import find_spec

from ...model import AspError

_PACKAGES = {"OCP": "cadquery-ocp-novtk", "mapbox_earcut": "mapbox-earcut"}


def require_extra(*modules: str) -> None:
    """Say in one line how to install what is missing."""
    if missing := [_PACKAGES.get(name, name) for name in modules if find_spec(name) is None]:
        raise AspError(
            f"reading this CAD file needs {' and '.join(missing)}: pip install {' '.join(missing)}"
        )
