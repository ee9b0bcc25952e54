"""All that a plan's page needs in order to show the plan on the product."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from ...plans import Plan
from ..moves import nested_plans
from .captions import caption_of
from .kinds import Title, title_of
from .packing import packed
from .pictures import THUMBNAIL_SIZE, Painter, Picture
from .sides import sights_of
from .stage import kind_of
from .storyboard import Storyboard, storyboard_of

_THREADS = 4


@dataclass
class Item:
    """A line of the parts list: a name for each piece of one kind, and their steps' numbers."""

    picture: Picture
    names: list[str] = field(default_factory=list)
    steps: list[str] = field(default_factory=list)

    @property
    def title(self) -> Title:
        """What the pieces are called."""
        return title_of(self.names)


class Instructions:
    """A plan's pictures, captions and parts list, and the ``scene`` for the page's script."""

    def __init__(self, plan: Plan) -> None:
        board = storyboard_of(plan)
        painter = Painter(board.stage)
        sights = {
            shot: found
            for section in board.sections
            for shot, found in sights_of(section, board.reverse).items()
        }
        self.board = board
        self.overview = painter.still(board.product.bodies)
        with ThreadPoolExecutor(_THREADS) as pool:
            drawn = pool.map(lambda shot: [painter.step(shot, x) for x in sights[shot]], sights)
            self.pictures = dict(zip(sights, drawn, strict=True))
        connectors = {
            x.connector.id: x.connector for each in nested_plans(plan) for x in each.steps
        }
        self.captions = {shot: caption_of(shot, connectors) for shot in board.shots}
        self.items = _parts_list(board, painter)
        self.scene = packed(board, sights)


def _parts_list(board: Storyboard, painter: Painter) -> list[Item]:
    items: dict[object, Item] = {}
    for shot in board.shots:
        if not shot.unit:
            bodies = shot.travels[0].bodies
            if (kind := kind_of(bodies)) not in items:
                items[kind] = Item(painter.still(bodies, THUMBNAIL_SIZE))
            items[kind].names += shot.names
            items[kind].steps.append(shot.number)
    return list(items.values())
