"""Relations in the terminal."""

from polypack.draw.grid_text import scene_text
from polypack.draw.positions import NamedRect, boxes_of, cell_scene, ranked
from polypack.draw.terminal import Screen, shown
from polypack.model.relations import Relations
from polypack.model.result import Result


def text(problem: Relations, result: Result | None, screen: Screen) -> str:
    if result is None:
        lines = ["Objects: " + ", ".join(problem.objects), *map(str, problem.relations)]
        return "\n".join(shown(line, screen) for line in lines)
    boxes = ranked(boxes_of(problem.objects, result))
    frame = NamedRect("", 0, 0, max(box.east for box in boxes), max(box.north for box in boxes))
    return scene_text(cell_scene(frame, boxes), screen)
