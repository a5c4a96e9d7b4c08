"""Where each cell of a scene lies, turned and zoomed."""

from typing import TypeVar

from PySide6.QtCore import QPointF, QRectF, QSize

from core.tariffs import Cell
from gui.tableau.axis import Axis
from gui.tableau.painting import TALL
from gui.tableau.scene import Scene
from gui.tableau.sizes import Sizes

_Either = TypeVar("_Either")

_WIDEST_CELL = 240
_SMALLEST_FOR_A_LOOP = 0.6


class Geometry:
    """Its rectangles are unzoomed: the painter is scaled."""

    def __init__(self) -> None:
        self.axes = Axis(), Axis()
        """Of the warehouses, and of the destinations."""
        self.turned = False
        """The destinations run down the screen."""
        self.zoom = 1.0

    def swapped(self, pair: tuple[_Either, _Either]) -> tuple[_Either, _Either]:
        """From (warehouse, destination) to (down, across), and back."""
        return (pair[1], pair[0]) if self.turned else pair

    def rect_of(self, cell: Cell) -> QRectF:
        (top, height), (left, width) = self.swapped((self.axes[0].span(cell[0]), self.axes[1].span(cell[1])))
        return QRectF(left, top, width, height)

    def cell_at(self, point: QPointF) -> Cell:
        row, column = self.swapped((int(point.y() / self.zoom), int(point.x() / self.zoom)))
        return self.axes[0].line_at(row), self.axes[1].line_at(column)

    def fit(self, scene: Scene, sizes: Sizes, room: QSize, bar: int) -> None:
        """`bar` is the thickness of a scroll bar, which takes room from the other direction."""
        down, across = self.swapped(self.axes)
        narrowed = self.swapped(scene.narrowed)[0]
        least, tallest = sizes.row, TALL + 26 if scene.working else TALL + 2
        bars = narrowed, False
        for _ in range(3):
            # The bar's room is kept while a loop is shown alone, so that the columns stay where they were.
            width = int((room.width() - bar * bars[0]) / self.zoom)
            height = int((room.height() - bar * bars[1]) / self.zoom)
            spare = width - sizes.names - len(across.lines) * sizes.cell - sum(sizes.beside)
            air = _air(spare, len(across.lines) + len(sizes.beside), 24)
            across.fit(
                width, sizes.names + air, [part + air for part in sizes.beside], sizes.cell, _WIDEST_CELL
            )
            head = sizes.heading(across.step)
            spare = height - head - sum(sizes.below)
            if any(scene.narrowed) and len(down.lines) * TALL <= spare:
                least, tallest = TALL, max(tallest, TALL + 14)
            air = (
                0
                if narrowed
                else _air(spare - len(down.lines) * least, len(down.lines) + len(sizes.below), 12)
            )
            down.fit(height, head + air, [part + air for part in sizes.below], least, tallest)
            bars = narrowed or down.overflow > 0, across.overflow > 0

    def zoom_to_fit(self, scene: Scene, sizes: Sizes, room: QSize, bar: int, smallest: float) -> float:
        """Out as far as `smallest` if that shows the whole table, or at least its width; else nearly so."""
        shown = len(scene.lines[0]), len(scene.lines[1])
        # Finding a name leaves the zoom as it is, but a line that a loop brings in must have room.
        width, height = self.zoom_needed(
            (max(scene.shape[0], shown[0]), max(scene.shape[1], shown[1])), sizes, room
        )
        if height < smallest:
            width *= 1 - bar / max(room.width(), 2 * bar)
        zoom = min(1.0, width if width >= smallest else smallest + 0.1)
        zoom = min(zoom, height) if min(width, height) >= smallest else zoom
        if any(scene.narrowed):
            width, height = self.zoom_needed(shown, sizes, room - QSize(bar, 0))
            whole = min(zoom, height, width)
            zoom = whole if whole >= _SMALLEST_FOR_A_LOOP else zoom
        return zoom

    def zoom_needed(self, shape: tuple[int, int], sizes: Sizes, room: QSize) -> tuple[float, float]:
        """At which that many lines just fill the width, and the height."""
        down, across = self.swapped(shape)
        width = sizes.names + across * sizes.cell + sum(sizes.beside)
        height = sizes.heading(sizes.cell) + down * sizes.row + sum(sizes.below)
        return room.width() / (width + 1), room.height() / (height + 1)


def _air(spare: int, lines: int, most: int) -> int:
    """The names' and each margin's share of the room that a small table leaves over."""
    return max(0, min(most, spare // (lines + 1)))
