"""The tables of a workbook that Salur saved. Their layout is known, so every name means just what it says."""

from collections.abc import Iterator

import numpy as np

from core.text import LANGUAGES, Text
from core.workbook.grid import Indexes, Kind, Mask
from core.workbook.layouts.parts import Amounts, Cells, Names, Period, Routes, names_in
from core.workbook.layouts.places import closes_routes
from core.workbook.layouts.stated_units import StatedUnits, amount_units, tariff_units
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import ROUTE_RULES, Role, Side, meaning
from core.workbook.saved import wording
from core.workbook.saved.settings import Settings
from core.workbook.saved.wording import PlanKey

Heading = Role | Side | Text
LISTS: dict[Text, tuple[tuple[Side, ...], tuple[Role, ...], tuple[Role, ...]]] = {
    wording.STOCK_SHEET: ((Side.ORIGIN,), (Role.STOCK,), (Role.RESERVE,)),
    wording.DEMAND_SHEET: ((Side.DESTINATION,), (Role.DEMAND,), (Role.SERVICE,)),
    wording.COST_SHEET: (tuple(Side), (Role.COST,), ROUTE_RULES),
    wording.RULES_SHEET: (tuple(Side), (), ROUTE_RULES),
}
"""Each sheet's columns of names, of figures, and of optional figures."""
ROWS_BEFORE_HEADINGS = 20
_KEY_COLUMNS: tuple[Heading, ...] = Role.PERIOD, wording.COMMODITY
_TITLE_LINES = 3
_SENTENCES = sorted((s.say(each).casefold() for s in wording.SENTENCES for each in LANGUAGES), reverse=True)


class Rearranged(Exception):
    """The workbook no longer has the layout that it was saved in."""


class ListSheet:
    def __init__(self, view: View, sheet: Text, settings: Settings) -> None:
        self.view = view
        self._sides, self._required, self._optional = LISTS[sheet]
        header, self._columns = self._find_headings()
        below = np.arange(header + 1, len(view.looks))
        has_name = (view.sheet.kinds[below[:, None], self._indexes(*self._sides)] != Kind.BLANK).any(axis=1)
        has_figure = view.looks[below[:, None], self._indexes(*self._required, *self._optional)].any(axis=1)
        is_total = ~has_name & (view.looks[below, :3] == Look.TOTAL).any(axis=1)
        self._rows, self._totals = below[~is_total & (has_name | has_figure)], below[is_total]
        if Role.ORDINAL not in self._columns and (has_figure & ~has_name & ~is_total).any():
            raise Rearranged  # The word "Total" went with the column of row numbers.
        worded = ~(view.looks[below] == Look.NUMBER).any(axis=0)
        columns = [Column(at, view.text(header, at), "", header, bool(own)) for at, own in enumerate(worded)]
        self.table = Table(view, header, self._rows, columns)
        self.plans = self._find_plans(settings)
        formulas = np.delete(view.sheet.formulas, self._totals, axis=0)
        self.read = with_titles(view, self._cells_read(header), settings)
        self.all_read = not formulas.any() and nothing_remains(view, self.read)

    def rows_of(self, key: PlanKey) -> Indexes:
        return next((rows for scope, rows in self.plans.items() if scope.covers(key)), self._rows[:0])

    def amounts(self, key: PlanKey) -> Iterator[Amounts]:
        """The stock or the demand, and then its rule."""
        rows = self.rows_of(key)
        names = [self._names(self._sides[0], rows)]
        # Only the total right under an unbroken run of this month's rows is known to be theirs.
        total = self._totals[self._totals > rows[-1]][:1]
        if len(total) and ((self._rows > rows[0]) & (self._rows < total[0])).sum() >= len(rows):
            total = total[:0]
        for role, column in self._figures():
            cells, totals = (Cells.line(self.view, lines, column.index) for lines in (rows, total))
            units = amount_units([column.heading])
            yield Amounts(self.table, role, cells, column.heading, units, Period(key.month), names, totals)

    def routes(self, key: PlanKey) -> Iterator[Routes]:
        """The tariffs, if the sheet has them, and then the rules."""
        rows = self.rows_of(key)
        ends = [self._names(Side.ORIGIN, rows).filled_down()], [self._names(Side.DESTINATION, rows)]
        for role, column in self._figures() if len(rows) else []:
            cells = Cells.line(self.view, rows, column.index)
            units = (tariff_units if role is Role.COST else amount_units)([column.heading])
            yield Routes(
                self.table, role, cells, column.heading, units, Period(key.month), *ends, Side.ORIGIN
            )
        read = self._indexes(*self._columns)
        for column in self.table.columns if len(rows) else []:
            cells = Cells.line(self.view, rows, column.index)
            if column.index not in read and column.heading and closes_routes(cells, column.heading):
                units = StatedUnits()
                yield Routes(
                    self.table,
                    Role.CLOSED,
                    cells,
                    column.heading,
                    units,
                    Period(key.month),
                    *ends,
                    Side.ORIGIN,
                )

    def _figures(self) -> list[tuple[Role, Column]]:
        return [
            (role, self._columns[role])
            for role in (*self._required, *self._optional)
            if role in self._columns
        ]

    def _indexes(self, *keys: Heading) -> Indexes:
        return np.array([self._columns[key].index for key in keys if key in self._columns], np.intp)

    def _names(self, key: Heading, rows: Indexes) -> Names:
        return names_in(Cells.line(self.view, rows, self._columns[key].index), literal=True)

    def _find_headings(self) -> tuple[int, dict[Heading, Column]]:
        required = {*self._sides, *self._required}
        known = {*required, *self._optional, Role.ORDINAL, Role.PERIOD}
        for row in range(min(ROWS_BEFORE_HEADINGS, len(self.view.looks))):
            terms = np.flatnonzero(self.view.looks[row] == Look.TERM).tolist()
            headed = [Column(index, self.view.text(row, index), heading_row=row) for index in terms]
            keyed = [
                (c.role or c.meaning.side, c) for c in headed if not c.meaning.groups & {"code", "total"}
            ]
            found: list[tuple[Heading, Column]] = [(key, c) for key, c in keyed if key and key in known]
            found += [
                (wording.COMMODITY, Column(index, self.view.text(row, index), heading_row=row))
                for index in np.flatnonzero(self.view.looks[row] >= Look.WORD).tolist()
                if wording.is_wording(self.view.text(row, index), wording.COMMODITY)
            ]
            if dict(found).keys() >= required and len(dict(found)) == len(found):
                return row, dict(found)
        raise Rearranged

    def _find_plans(self, settings: Settings) -> dict[PlanKey, Indexes]:
        """The rows of each month and commodity, as far as the sheet has columns for those."""
        labels, indexes = [], []
        for field, column in zip(PlanKey._fields, _KEY_COLUMNS, strict=True):
            if column not in self._columns:
                labels.append([""])
                indexes.append(np.zeros(len(self._rows), np.intp))
                continue
            typed = self._names(column, self._rows).filled_down()
            if (typed.index < 0).any() or (typed.cells.looks == Look.BROKEN).any():
                raise Rearranged
            # Excel turns a month that is typed again into a date.
            own = [getattr(settings.key_like(PlanKey(**{field: text})), field) for text in typed.texts]
            labels.append(own)
            indexes.append(np.array([own.index(label) for label in own], np.intp)[typed.index])
        months, commodities = labels
        codes = indexes[0] * len(commodities) + indexes[1]
        return {
            PlanKey(months[code // len(commodities)], commodities[code % len(commodities)]): self._rows[
                codes == code
            ]
            for code in codes[np.sort(np.unique(codes, return_index=True)[1])].tolist()
        }

    def _cells_read(self, header: int) -> Mask:
        read = np.zeros(self.view.looks.shape, bool)
        read[header, self._indexes(*self._columns)] = True
        read[self._rows[:, None], self._indexes(*self._columns)] = True
        for index in self._indexes(Role.ORDINAL):
            read[header + 1 :, index] = self.view.looks[header + 1 :, index] == Look.NUMBER
        read[
            self._totals[:, None],
            self._indexes(Role.ORDINAL, Role.PERIOD, wording.COMMODITY, *self._required),
        ] = True
        return read


class TableauSheet:
    def __init__(self, view: View, key: PlanKey, settings: Settings) -> None:
        self.view = view
        header, left = self._find_corner()
        rows, columns = np.arange(header + 1, view.looks.shape[0]), np.arange(left + 1, view.looks.shape[1])
        table = Table(view, header, rows, [Column(left, ""), Column(int(columns[-1]), "")])
        first, second = (
            [names_in(Cells.line(view, *at), literal=True)] for at in ((rows, left), (header, columns))
        )
        above = view.text(header - 1, left) if header else ""
        heading = above if meaning(above).role is Role.COST and not _names_a_plan(above, settings) else ""
        cells, units = Cells(view, rows[:, None], columns[None, :]), tariff_units([heading])
        side = meaning(view.text(header, left)).sides[0]
        self.tariffs = Routes(table, Role.COST, cells, heading, units, Period(key.month), first, second, side)
        read = np.zeros(view.looks.shape, bool)
        read[header:, left:] = True
        self.read = with_titles(view, read, settings)
        self.all_read = not view.sheet.formulas.any() and nothing_remains(view, self.read)

    def _find_corner(self) -> tuple[int, int]:
        inner = self.view.looks[:-1, :-1]
        for row, column in np.argwhere(inner[:ROWS_BEFORE_HEADINGS, :3] == Look.TERM).tolist():
            if "\\" in (corner := self.view.text(row, column)) and len(meaning(corner).sides) == 2:
                return row, column
        raise Rearranged


def with_titles(view: View, read: Mask, settings: Settings) -> Mask:
    """Those cells, and the few lines that Salur writes above a table."""
    read = read.copy()
    for row, column in np.argwhere((view.looks != Look.BLANK) & ~read)[:_TITLE_LINES].tolist():
        text = view.sheet.text(row, column)
        is_cost_heading = wording.is_wording(text.partition(" (")[0], wording.COST)
        read[row, column] = is_cost_heading or _names_a_plan(text, settings) or _is_own_wording(text)
    return read


def nothing_remains(view: View, read: Mask) -> bool:
    return not view.sheet.extras and not view.looks[~read].any()


def _is_own_wording(text: str) -> bool:
    text = text.casefold()
    for sentence in _SENTENCES:
        text = text.replace(sentence, "")
    return not text.strip()


def _names_a_plan(text: str, settings: Settings) -> bool:
    return any(text in (key.title, *key) for key in settings.plans)
