"""The optional libraries."""

from importlib.util import find_spec

from .errors import AspError

_PACKAGES = {"OCP": "cadquery-ocp-novtk", "mapbox_earcut": "mapbox-earcut"}


def require_extra(extra: str | None, purpose: str, *modules: str) -> None:
    """Say in one line how to install what is missing. ``extra`` is the one that brings it."""
    if missing := [_PACKAGES.get(name, name) for name in modules if find_spec(name) is None]:
        origin = f", from the extra deap-asp[{extra}]" if extra else ""
        raise AspError(
            f"{purpose} needs {' and '.join(missing)}{origin}: pip install {' '.join(missing)}"
        )
