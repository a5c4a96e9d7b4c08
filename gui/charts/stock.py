"""The year view: each warehouse's closing stock against its capacity, and who goes short when."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QRectF

from core.analysis.labels import with_unit
from core.analysis.recap import why_not_added
from core.analysis.tables.shipments import FULL_MARK
from core.analysis.tables.year import (
    NOBODY_SHORT,
    Level,
    Series,
    capacity_of,
    month_headings,
    shortfall_series,
    stock_series,
)
from core.analysis.trials import Year
from core.exact import rounded
from core.text import Text, join, listing
from core.units import Mass, Units
from gui.charts.canvas import Align, Canvas, Font, Picture, gap, stacked, written
from gui.charts.chart import Chart, Room

_TITLE = Text("Closing stock against capacity", "Stok akhir terhadap kapasitas")
_DIGITS = 3
_KILOGRAMS_IN_VIEW = 100_000
"""From here twelve months' figures stand side by side only in tonnes."""


def stock_chart(year: Year) -> Chart:
    if obstacle := why_not_added(year):
        return Chart(_TITLE, obstacle)
    title, caption = (
        _TITLE,
        Text(
            "Each frame is a warehouse's capacity, filled as far as its closing stock. {mark} is full.",
            "Tiap bingkai adalah kapasitas gudang, terisi sebanyak stok akhirnya. {mark} berarti penuh.",
            mark=FULL_MARK,
        ),
    )
    if all(warehouse.storage_limit is None for solution in year for warehouse in solution.plan.warehouses):
        title = Text("Closing stock by month", "Stok akhir per bulan")
        caption = Text(
            "Each warehouse is drawn to its own scale.", "Tiap gudang digambar dengan skalanya sendiri."
        )
    months = list(zip(month_headings(year), year, strict=True))
    if short := [
        name for name, solution in months if solution.total_cost is not None and solution.total_unmet
    ]:
        caption = join(
            [
                caption,
                Text(
                    "Demand goes short in {months}.",
                    "Ada kekurangan pada {months}.",
                    months=listing(short, 12),
                ),
            ]
        )
    if planless := [name for name, solution in months if solution.total_cost is None]:
        caption = join(
            [
                caption,
                Text(
                    "There is no plan for {months}.",
                    "Tidak ada rencana untuk {months}.",
                    months=listing(planless, 12),
                ),
            ]
        )
    units = year[0].plan.units
    if units.amount is Mass.KG and any(
        amount >= _KILOGRAMS_IN_VIEW for s in year for amount in (*s.unused, *s.unmet)
    ):
        units = replace(units, amount=Mass.TON)
    return Chart(with_unit(title, units.amount_label), caption, partial(_body, tuple(year), units))


def _body(year: Year, units: Units, room: Room) -> Picture:
    look, em = room.look, room.look.em
    stocks, shorts = stock_series(year, units), shortfall_series(year, units)
    grid = _Grid(year, [*stocks, *shorts], room)
    stocks.sort(key=lambda series: not any(level and level.is_full for level in series.levels))
    heading = with_unit(Text("Who goes short when", "Siapa yang kekurangan, dan kapan"), units.amount_label)
    second = [gap(em), written([room.say(heading)], look.font.strong, look.ink), gap(em / 3)]
    share = Text("The frame is that month's demand.", "Bingkai adalah permintaan bulan itu.")
    second += [room.remark(share), gap(em / 2), grid.months] if shorts else [room.remark(NOBODY_SHORT)]
    spare = room.most_height - grid.months.height - stacked(second).height - 4 * em
    most = max(2, int(spare / grid.row_height))
    for_shorts = min(len(shorts), max(most // 3, most - len(stocks), 1))
    return stacked(
        [
            grid.months,
            *grid.rows(stocks, most - for_shorts, is_short=False),
            *second,
            *grid.rows(shorts, for_shorts, is_short=True),
        ]
    )


class _Grid:
    def __init__(self, year: Year, lines: Sequence[Series], room: Room) -> None:
        look, em = room.look, room.look.em
        self._room, self._small = room, Font(em * 0.85)
        widest = max(room.ruler.width(line.name, look.font.strong) for line in lines)
        self._left = min(max(widest, em * 9), room.width * 0.27) + em
        self._slot = min((room.width - self._left) / len(year), em * 9)
        self.row_height = em * 3.7
        names = [
            room.label(room.say(name), self._slot - em / 4, look.font.strong) for name in month_headings(year)
        ]

        def draw(canvas: Canvas) -> None:
            for month, name in enumerate(names):
                canvas.lines(self._middle(month), 0, name, look.font.strong, look.soft_ink, Align.CENTRE)

        self.months = Picture(max(map(len, names)) * look.font.leading + em * 0.3, draw)

    def rows(self, lines: Sequence[Series], most: int, *, is_short: bool) -> list[Picture]:
        pictures = [Picture(self.row_height, partial(self._draw, line, is_short)) for line in lines[:most]]
        return [*pictures, self._room.others(len(lines) - most)] if len(lines) > most else pictures

    def _middle(self, month: int) -> float:
        return self._left + (month + 0.5) * self._slot

    def _draw(self, line: Series, is_short: bool, canvas: Canvas) -> None:
        room, look, em = self._room, self._room.look, self._room.look.em
        canvas.line(0, 0, self._left + self._slot * len(line.levels), 0, look.grid, em / 14)
        capacity = None if is_short else capacity_of(line)
        name = canvas.ruler.shorten(
            line.name, look.font.strong, self._left - em, 2 if capacity is None else 1
        )
        canvas.lines(0, em * 0.5, name, look.font.strong, look.ink)
        if capacity is not None:
            said = room.say(join([Text("capacity", "kapasitas"), capacity]))
            canvas.text(
                0, em * 2.4, said, canvas.ruler.fitted(said, self._small, self._left - em), look.soft_ink
            )
        most = max(max(level.amount, level.limit or 0) for level in line.levels if level)
        for month, level in enumerate(line.levels):
            if level:
                self._draw_level(canvas, self._middle(month), level, float(most) or 1, is_short)

    def _draw_level(self, canvas: Canvas, x: float, level: Level, most: float, is_short: bool) -> None:
        look, em = self._room.look, self._room.look.em
        width, tallest, floor = min(self._slot * 0.72, em * 4.5), em * 1.8, em * 2.25
        is_marked = is_short or level.is_full
        height = max(tallest * float(level.amount) / most, em / 10) if level.amount else 0
        canvas.fill(x - width / 2, floor - height, width, height, look.warning if is_marked else look.accent)
        if level.limit is None:
            canvas.line(x - width / 2, floor, x + width / 2, floor, look.soft_ink, em / 18)
        else:
            frame = tallest * float(level.limit) / most
            edge = look.warning if is_marked else look.soft_ink
            canvas.box(QRectF(x - width / 2, floor - frame, width, frame), edge=edge, weight=em / 18)
        text = self._room.say(
            join([FULL_MARK, _rough(level.amount)]) if level.is_full else _rough(level.amount)
        )
        font = canvas.ruler.fitted(
            text, self._small.strong if is_marked else self._small, self._slot - em / 4
        )
        colour = look.warning if is_marked else look.ink if level.amount else look.soft_ink
        canvas.text(x, floor + em * 0.72, text, font, colour, Align.CENTRE)


def _rough(amount: Decimal) -> Text:
    """Whole where that leaves three digits; the table has the exact figure."""
    return Text.number(rounded(amount, max(0, _DIGITS - 1 - amount.adjusted())))
