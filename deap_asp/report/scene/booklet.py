"""All that a plan's page needs in order to show the plan on the product."""

from concurrent.futures import ThreadPoolExecutor

from ...plans import Plan
from ..moves import nested_plans
from ..steps.outline import outline_of
from ..steps.sentences import heading_of, instruction_of
from ..steps.supplies import Supply, size_text, supplies_of, tools_of
from .captions import caption_of
from .packing import packed
from .pictures import THUMBNAIL_SIZE, Painter, Picture
from .sides import sights_of
from .storyboard import Storyboard

_THREADS = 4


class Booklet:
    """A plan's pictures, words and parts list, and the ``scene`` for the page's script.

    Each shot has ``instructions`` if the plan is for a workbench, and ``captions`` if not.
    ``supplies`` has the parts list by its headings: each line with a picture and a size.
    """

    def __init__(self, plan: Plan) -> None:
        self.outline = outline = outline_of(plan)
        self.board = board = Storyboard(outline)
        painter = Painter(board.stage)
        sights = {
            shot: found
            for shots in board.sections.values()
            for shot, found in sights_of(shots, board.reverse).items()
        }
        self.overview = painter.still(board.whole.around)
        with ThreadPoolExecutor(_THREADS) as pool:
            drawn = pool.map(lambda shot: [painter.step(shot, x) for x in sights[shot]], sights)
            self.pictures = dict(zip(sights, drawn, strict=True))
        self.scene = packed(board, sights)
        self.tools = tools_of(outline)
        self.supplies: dict[str, list[tuple[Supply, Picture, str]]] = {}
        for supply in supplies_of(outline):
            picture = painter.still(board.stage.pick(supply.parts), THUMBNAIL_SIZE)
            is_measured = outline.at_bench and not (supply.fastener and supply.fastener.size)
            size = size_text([outline.parts[x] for x in supply.parts]) if is_measured else ""
            heading = "Fasteners" if supply.fastener else "Parts"
            self.supplies.setdefault(heading, []).append((supply, picture, size))
        self.headings = {section: heading_of(section, outline) for section in outline.sections}
        if outline.at_bench:
            self.instructions = {x: instruction_of(x.entry, outline) for x in board.shots}
        else:
            steps = {x.connector.id: x.connector for each in nested_plans(plan) for x in each.steps}
            self.captions = {shot: caption_of(shot, steps) for shot in board.shots}
