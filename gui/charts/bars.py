"""Named bars, one under another, with their figures beside them."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF

from gui.charts.canvas import Align, Canvas, Picture, stacked
from gui.charts.chart import Room


class Bar(NamedTuple):
    name: str
    length: float
    """From 0 to 1."""
    figures: Sequence[str]
    warning: str = ""
    """What is missing; the rest of the bar's track is then marked."""
    whole: float = 0
    """The length of its track, which is drawn where the bar does not fill it."""


def as_many_as_fit(bars: Sequence[Bar], room: Room) -> Picture:
    rows = bar_rows(bars[: max(1, int(room.most_height / room.look.em))], room)
    if len(rows) == len(bars) and stacked(rows).height <= room.most_height:
        return stacked(rows)
    while len(rows) > 1 and stacked(rows).height > room.most_height - room.look.em * 3:
        rows.pop()
    return stacked([*rows, room.others(len(bars) - len(rows))])


def bar_rows(bars: Sequence[Bar], room: Room) -> list[Picture]:
    look, ruler, em = room.look, room.ruler, room.look.em
    name_width = min(max(ruler.width(bar.name, look.font) for bar in bars), room.width * 0.35)
    columns = list(zip(*((*bar.figures, bar.warning) for bar in bars), strict=True))
    fonts = [look.font] * (len(columns) - 1) + [look.font.strong]
    needs = [
        max(ruler.width(text, font) for text in texts) for texts, font in zip(columns, fonts, strict=True)
    ]
    squeeze = min(1, room.width * 0.42 / max(sum(needs), 1))
    widths = [need * squeeze + em if need else 0 for need in needs]
    start = name_width + em
    track = max(em, room.width - start - sum(widths))

    def draw(bar: Bar, name: Sequence[str], height: float, canvas: Canvas) -> None:
        middle, thickness = height / 2, em * 0.9
        canvas.lines(0, middle - len(name) * look.font.leading / 2, name, look.font, look.ink)
        area = QRectF(start, middle - thickness / 2, track * bar.whole, thickness)
        if bar.whole > bar.length:
            fill, edge = (look.warning_tint, look.warning) if bar.warning else ("", look.soft_ink)
            canvas.box(area.adjusted(0, em / 30, 0, -em / 30), fill, edge, em / 15)
        canvas.fill(area.x(), area.y(), track * bar.length, thickness, look.accent)
        x = start + track
        colours = [look.soft_ink] * len(bar.figures) + [look.warning]
        for text, width, font, colour in zip(
            (*bar.figures, bar.warning), widths, fonts, colours, strict=True
        ):
            x += width
            if text:
                canvas.text(
                    x, middle, text, canvas.ruler.fitted(text, font, width - em * 0.9), colour, Align.RIGHT
                )

    rows = []
    for bar in bars:
        name = room.label(bar.name, name_width)
        height = len(name) * look.font.leading + em * 0.35
        rows.append(Picture(height, partial(draw, bar, name, height)))
    return rows
