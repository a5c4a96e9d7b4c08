"""The map's colours and symbols. Each meaning has a shape too, so that none is lost in greyscale."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath, QPolygonF

from core.frozen import frozen
from gui.charts.canvas import Canvas
from gui.charts.chart import DARK_SERIES, SERIES, Look

DIMMED = 0.22
DIAMOND_TIP, FULL_FRAME = 1.25, 1.35
"""In radii of a plain warehouse."""


@frozen
class Palette:
    sea: str
    shore: str
    land: str
    ink: str
    soft_ink: str
    town: str
    idle: str
    """A place that nothing reaches, and a route that has not changed."""
    short: str
    more: str
    less: str
    warehouses: tuple[str, ...]

    def of_warehouse(self, number: int | None) -> str:
        return self.idle if number is None else self.warehouses[number % len(self.warehouses)]

    def faded(self, colour: str, strength: float) -> str:
        """As if laid thinly on the land, but opaque, so that overlaps do not darken."""
        return _mixed(colour, self.land, strength)


_LIGHT = Palette(
    sea="#d6e6ec", shore="#9db7c1", land="#fbfaf5", ink="#182422", soft_ink="#4b5a57",
    town="#8d918a", idle="#9aa5a2", short="#c62a1f", more="#0d7566", less="#d9770a",
    warehouses=SERIES,
)  # fmt: skip
_DARK = Palette(
    sea="#101a20", shore="#3f565e", land="#252f2e", ink="#eef3f1", soft_ink="#b9c6c3",
    town="#7d8b88", idle="#6f7f7c", short="#ff7d73", more="#4cc9b0", less="#f2a541",
    warehouses=DARK_SERIES,
)  # fmt: skip


def palette_for(look: Look) -> Palette:
    return _DARK if QColor(look.ink).lightness() > 128 else _LIGHT


@cache
def _mixed(colour: str, ground: str, strength: float) -> str:
    channels = zip(bytes.fromhex(colour[1:]), bytes.fromhex(ground[1:]), strict=True)
    return "#" + bytes(round(top * strength + under * (1 - strength)) for top, under in channels).hex()


def polygon_path(corners: list[list[float]] | list[tuple[float, float]]) -> QPainterPath:
    """Open, unless it ends where it starts."""
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))
    return path


def warehouse_shape(x: float, y: float, radius: float, *, transit: bool = False) -> QPainterPath:
    if transit:
        tip = radius * DIAMOND_TIP
        return polygon_path([(x, y - tip), (x + tip, y), (x, y + tip), (x - tip, y), (x, y - tip)])
    path = QPainterPath()
    path.addRoundedRect(QRectF(x - radius, y - radius, 2 * radius, 2 * radius), radius / 4, radius / 4)
    return path


def draw_warehouse(
    canvas: Canvas,
    palette: Palette,
    spot: tuple[float, float],
    radius: float,
    colour: str,
    *,
    transit: bool = False,
    full: bool = False,
) -> None:
    """A square, or a diamond for transit; framed when it is full."""
    x, y = spot
    if full:
        frame = warehouse_shape(x, y, radius * FULL_FRAME, transit=transit)
        canvas.shape(frame, palette.land, palette.ink, radius / 4)
    canvas.shape(warehouse_shape(x, y, radius, transit=transit), colour, palette.land, radius / 4)
    if radius > 3:
        side = radius / (2.4 if transit else 2)
        house = [(0, -1.15), (1.1, -0.2), (1.1, 0.95), (0.35, 0.95), (0.35, 0.15)]
        house += [(-across, down) for across, down in reversed(house)]
        canvas.shape(
            polygon_path([(x + across * side, y + down * side) for across, down in house]), palette.land
        )


def draw_shortfall(canvas: Canvas, palette: Palette, spot: tuple[float, float], radius: float) -> None:
    x, y = spot
    top, base = (x, y - radius * 1.15), y + radius * 0.8
    triangle = polygon_path([top, (x + radius * 1.1, base), (x - radius * 1.1, base), top])
    canvas.shape(triangle, palette.short, palette.land, radius / 6)
    if radius > 3.5:
        canvas.line(x, y - radius * 0.45, x, y + radius * 0.2, palette.land, radius / 4.5)
        canvas.dot(x, y + radius * 0.47, radius / 8, palette.land)
