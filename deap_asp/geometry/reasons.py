"""Why a scheme has its base, its sub-assemblies and its forced steps, in words."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from ..model.assembly import Collision, forced_text
from .planning.items import Item
from .planning.scheme import Scheme


def why_base(scheme: Scheme, name: Callable[[Item], str]) -> str:
    """A sentence on the bases that were tried."""
    base = name(scheme.items[0])
    if len(scheme.bases) < 2:
        why = "the largest item that can be one" if scheme.bases else "as asked"
        return f"The base is {base}, {why}."
    tried = "; ".join(f"{name(item)} ({drawbacks})" for item, drawbacks in scheme.bases)
    return f"The base is {base}, the best of those tried: {tried}."


def reasons_for(
    scheme: Scheme, name: Callable[[Item], str], forced: Mapping[str, Sequence[Collision]]
) -> Iterator[str]:
    """A sentence for each group and forced step, without those within its sub-assemblies."""
    for item in scheme.items:
        if item.reason:
            yield f"{name(item)} is one step of {item.parts.bit_count()} parts: {item.reason}."
        if item.passes:
            yield (
                f"{name(item)} is forced {forced_text(forced[name(item)])}: no other axis or "
                "group frees it, and no shallower push does as much."
            )
