"""The legend and the scale bar. The legend explains only what the map has on it."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from math import floor, log10

from PySide6.QtCore import QRectF

from core.exact import tidy
from core.text import Text
from gui.charts.canvas import Canvas, Font, Picture
from gui.charts.chart import Look, Room
from gui.map.frame import Frame
from gui.map.layout import Layout, Showing
from gui.map.style import Palette, draw_shortfall, draw_warehouse, palette_for, polygon_path

_Symbol = Callable[[Canvas, float, float], None]

_SYMBOL_EMS = 1.9
_LONGEST_BAR_EMS = 8


def _round_below(value: float) -> Decimal:
    """The largest 1, 2 or 5 times a power of ten that is no more than the value."""
    power = floor(log10(value))
    return tidy(
        Decimal(max((step for step in (2, 5) if step * 10.0**power <= value), default=1)).scaleb(power)
    )


def legend(layout: Layout, room: Room) -> Picture:
    em, font = room.look.em, Font(room.look.em * 0.92)
    placed, x, row = [], 0.0, 0
    for symbol, text in _entries(layout, palette_for(room.look)):
        words = room.say(text)
        width = em * (_SYMBOL_EMS + 0.3) + room.ruler.width(words, font)
        if x and x + width > room.width:
            x, row = 0, row + 1
        placed.append((symbol, words, x, (row + 0.5) * em * 1.7))
        x += width + em * 1.1

    def draw(canvas: Canvas) -> None:
        for symbol, words, left, y in placed:
            symbol(canvas, left + em * _SYMBOL_EMS / 2, y)
            canvas.text(left + em * (_SYMBOL_EMS + 0.3), y, words, font, room.look.soft_ink)

    return Picture((row + 1) * em * 1.7, draw)


def _entries(layout: Layout, palette: Palette) -> Iterator[tuple[_Symbol, Text]]:
    scene, em, grey = layout.scene, layout.em, palette.soft_ink
    sites = [site for site in scene.sites if site.position and not site.is_suggested]

    def warehouse(size: float = 0.52, **kind: bool) -> _Symbol:
        return lambda canvas, x, y: draw_warehouse(canvas, palette, (x, y), em * size, grey, **kind)

    def flow(width: float, colour: str, *, dashed: bool = False) -> _Symbol:
        half = em * _SYMBOL_EMS / 2
        return lambda canvas, x, y: canvas.shape(
            polygon_path([(x - half, y), (x + half, y)]), edge=colour, weight=width, dashed=dashed
        )

    def area(canvas: Canvas, x: float, y: float) -> None:
        box = QRectF(x - em * 0.8, y - em / 2, em * 1.6, em)
        canvas.box(box, palette.faded(palette.of_warehouse(0), 0.33))

    if any(site.is_warehouse and not site.is_transit for site in sites):
        yield warehouse(), Text("Warehouse", "Gudang")
    if any(site.is_transit for site in sites):
        yield warehouse(transit=True), Text("Transit", "Transit")
    if any(site.is_full for site in sites):
        full = Text("Full", "Penuh") if scene.months == 1 else Text("Full at times", "Pernah penuh")
        yield warehouse(0.42, full=True), full
    if any(not site.is_warehouse for site in sites):
        yield lambda canvas, x, y: canvas.dot(x, y, em * 0.3, grey), Text("Destination", "Tujuan")
    if any(site.unmet for site in sites):
        yield lambda canvas, x, y: draw_shortfall(canvas, palette, (x, y), em * 0.55), Text("Short", "Kurang")
    if any(site.is_suggested for site in scene.sites):
        yield (
            lambda canvas, x, y: canvas.dot(x, y, em * 0.33, palette.land, palette.ink, em / 12),
            Text("Suggested, not yet confirmed", "Usulan, belum dikonfirmasi"),
        )
    if layout.showing is Showing.AREAS:
        yield (
            area,
            Text("Around the destinations of one main warehouse", "Sekitar tujuan dari satu gudang utama"),
        )
    if layout.showing is Showing.CHANGES:
        yield flow(em / 5, palette.more), Text("More", "Bertambah")
        yield flow(em / 5, palette.less, dashed=True), Text("Less", "Berkurang")
        yield flow(em / 12, palette.idle), Text("Unchanged", "Tetap")
    if layout.largest:
        large = _round_below(layout.largest)
        for amount in (_round_below(float(large) / 4), large):
            width = float(amount) / layout.largest * layout.widest
            if amount == large or width > em / 14:
                yield flow(max(width, em / 14), grey), scene.units.quantity(amount)


def scale_area(frame: Frame, em: float) -> QRectF:
    return QRectF(0, frame.height - em * 2.4, em * (_LONGEST_BAR_EMS + 1.5), em * 2.4)


def draw_scale(canvas: Canvas, frame: Frame, look: Look) -> None:
    em, ink = look.em, palette_for(look).soft_ink
    length = _round_below(frame.kilometres_per_unit * em * _LONGEST_BAR_EMS)
    left, base = em, frame.height - em * 0.8
    right, top = left + float(length) / frame.kilometres_per_unit, base - em * 0.35
    bar = polygon_path([(left, top), (left, base), (right, base), (right, top)])
    canvas.shape(bar, edge=ink, weight=em / 11)
    words = Text("{length} km", "{length} km", length=length).say(look.language)
    canvas.text(left + em * 0.35, base - em * 0.7, words, Font(em * 0.8), ink)
