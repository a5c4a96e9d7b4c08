"""How far a table reaches sideways, and which of its columns hold names."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.months import month_of
from core.workbook.grid import Array
from core.workbook.layouts.table import Column
from core.workbook.layouts.view import Canvas, Look
from core.workbook.layouts.vocabulary import AMOUNT_ROLES, ROUTE_RULES, Role, meaning
from core.workbook.numbers import is_currency_sign, is_dash

_ROWS_SAMPLED = 200
_ROWS_THAT_DECIDE = 6
_WIDEST_GAP = 3
_NUMERIC_ROLES = (*AMOUNT_ROLES, *ROUTE_RULES, Role.COST, Role.DISTANCE)


class ColumnSpan:
    def __init__(self, canvas: Canvas, header: int | None, first: int) -> None:
        """`first` is the table's first row with a number."""
        self._view, self._looks, self._claimed = canvas.view, canvas.looks, canvas.claimed
        self._header, self._first = header, first
        sample = self._looks[first : first + _ROWS_SAMPLED]
        self._depth = (sample != Look.BLANK).argmax(axis=0)
        self._below = sample[self._depth, np.arange(sample.shape[1])]
        """The look of each column's first filled cell."""
        # Words far down belong to some other table; values far down may be a sparse rule column.
        self._below[(self._depth > 1) & (self._below >= Look.WORD)] = Look.BLANK
        self._taken = self._claimed[first if header is None else header : first + 1].any(axis=0)

    def around(self, seed: int) -> list[Column]:
        columns = [self._column(seed)]
        self._extend_right(columns)
        self._extend_left(columns)
        self._tell_names_from_headings(columns)
        _spread_upper_headings(columns)
        return self._without_currency_signs(columns)

    def _without_currency_signs(self, columns: list[Column]) -> list[Column]:
        """Some type "Rp" in a column of its own, under the heading of the numbers beside it."""
        kept = columns[:1]
        for column in columns[1:]:
            sign = self._view.text(self._first, kept[-1].index) if not column.heading else ""
            if is_currency_sign(sign) and len(kept) > 1:
                kept[-1] = replace(
                    kept[-1], index=column.index, heading=f"{kept[-1].heading} {sign}", holds_names=False
                )
            else:
                kept.append(column)
        return kept

    def _extend_right(self, columns: list[Column]) -> None:
        seed = columns[0].index
        names = {self._view.text(self._first, seed - 1)} if seed else set()
        has_values = False
        while True:
            last = columns[-1]
            if last.holds_names:
                names.add(self._view.text(self._first, last.index))
            else:
                has_values |= last.role is not Role.ORDINAL and (last.index != seed or bool(last.heading))
            column = self._next(last.index, +1)
            if column is None or (has_values and self._starts_another(column, last.index, names)):
                return
            columns.append(column)

    def _starts_another(self, column: Column, edge: int, names: set[str]) -> bool:
        gap = self._has_gap(edge, column.index)
        if column.is_plainly(Role.ORDINAL):
            return True
        if column.holds_names:
            repeats_names = (
                self._below[column.index] >= Look.WORD and self._view.text(self._first, column.index) in names
            )
            return not column.heading or repeats_names or (gap and column.role is not Role.REMARK)
        is_rule = column.role in ROUTE_RULES and column.heading_row == self._header
        return gap and not (column.heading and (self._is_filled(column) or is_rule))

    def _extend_left(self, columns: list[Column]) -> None:
        while column := self._next(columns[0].index, -1):
            if not self._is_filled(column) and column.heading_row != self._header:
                return
            if self._has_gap(column.index, columns[0].index):
                is_dated = self._below[column.index] == Look.MONTH
                belongs = column.meaning.heads_names or is_dated or column.role in (Role.ORDINAL, Role.PERIOD)
                if self._heads_numbers(column.index) or (any(c.holds_names for c in columns) and not belongs):
                    return
            columns.insert(0, column)

    def _next(self, edge: int, step: int) -> Column | None:
        """The nearest column that has a heading or something in it."""
        for index in range(edge + step, edge + step * (_WIDEST_GAP + 1), step):
            if not 0 <= index < len(self._taken) or self._taken[index]:
                break
            column = self._column(index)
            if column.heading or self._is_filled(column):
                return column
        return None

    def _is_filled(self, column: Column) -> bool:
        return bool(self._below[column.index]) and (bool(column.heading) or self._depth[column.index] <= 1)

    def _heads_numbers(self, index: int) -> bool:
        cells = self._looks[self._first : self._first + 2, index]
        return bool(cells[0] >= Look.WORD and cells[-1] == Look.NUMBER)

    def _has_gap(self, left: int, right: int) -> bool:
        """Whether empty space, and not just a merged cell, lies between two columns."""
        sheet = self._view.sheet
        if sheet.columns[right] - sheet.columns[left] == 1:
            return False
        top, start, bottom, end = sheet.merges.T
        bridges = (start <= sheet.columns[left]) & (end == sheet.columns[right] - 1)
        return not (bridges & (top <= sheet.rows[self._first]) & (sheet.rows[self._first] <= bottom)).any()

    def _column(self, index: int) -> Column:
        column = Column(index, "") if self._header is None else self._headed(self._header, index)
        if column.meaning.heads_names or column.is_plainly(Role.PERIOD, Role.YEAR, Role.REMARK):
            column.holds_names = True
        elif self._below[index] >= Look.MARK:
            column.holds_names = self._holds_names(column)
        return column

    def _holds_names(self, column: Column) -> bool:
        """It starts with a word, which may be a fault among numbers, or with X or M, which may be a name."""
        cells = self._looks[self._first : self._first + _ROWS_THAT_DECIDE, column.index]
        cells = cells[: 1 + int(np.append(cells[1:] >= Look.TOTAL, True).argmax())]
        numbers, words = int((cells == Look.NUMBER).sum()), int((cells >= Look.WORD).sum())
        has_names_before = bool((self._view.looks[self._first, : column.index] >= Look.MARK).any())
        if has_names_before and numbers and (numbers >= words or column.is_plainly(*_NUMERIC_ROLES)):
            return False
        return bool(words or self._below[column.index] >= Look.WORD)

    def _headed(self, header: int, index: int) -> Column:
        view, upper = self._view, header - 1
        own = view.text(header, index) if self._looks[header, index] else ""
        own = "" if is_dash(own) else own
        if upper < 0 or self._claimed[upper, index] or view.sheet.rows[header] - view.sheet.rows[upper] > 1:
            return Column(index, own, heading_row=header)
        origin = view.sheet.merge_origin(upper, index)
        above = view.text(*origin) if view.looks[origin] >= Look.MARK else ""
        if above and origin[1] == index:
            # A lone cell in the row above is a title, not half of a heading.
            if not own and np.count_nonzero(self._looks[upper]) > 1:
                return Column(index, above, heading_row=upper)
            if own and meaning(own).only_units and not month_of(above):
                return Column(index, f"{above} {own}", heading_row=upper)
        return Column(index, own, above, header)

    def _tell_names_from_headings(self, columns: list[Column]) -> None:
        for before, column, after in zip(columns, columns[1:], [*columns[2:], columns[-1]], strict=False):
            if column.meaning.heads_names and _is_one_more_name(column, (before, after), self._below):
                column.holds_names = before.role is Role.ORDINAL
        # Juli is a district of Bireuen: one bare month among places is a place as well.
        figures = [c for c in columns if c.heading and not c.holds_names and not c.meaning.pure]
        months = [c for c in figures if month_of(c.heading)]
        if len(months) == 1 and len(figures) > 2 and months[0].heading.isalpha():
            months[0].is_place = True
        # Numbers on the left with no heading count the rows, or name them if nothing else does.
        first = columns[0]
        if any(column.holds_names for column in columns[:3]):
            if not first.holds_names and not first.heading:
                columns[0] = Column(first.index, "No.", heading_row=first.heading_row)
        elif len(columns) > 1 and columns[1].heading:
            first.holds_names = (
                not first.heading or first.role is Role.ORDINAL or len(first.meaning.sides) == 2
            )


def _spread_upper_headings(columns: list[Column]) -> None:
    """Persediaan over several months, or a month over Stok and Permintaan, even if it is not merged."""
    for before, column in pairwise(columns):
        if before.above and not column.above and not (before.holds_names or column.holds_names):
            under_a_month = month_of(before.above) and column.meaning.pure and column.role is not Role.TOTAL
            if under_a_month or (month_of(before.heading) and month_of(column.heading)):
                column.above = before.above


def _is_one_more_name(column: Column, neighbours: tuple[Column, Column], below: Array) -> bool:
    """Among other destinations and over numbers, "Pasar Kota" is a destination too."""
    among_names = any(
        not other.holds_names and other.heading and not other.meaning.pure for other in neighbours
    )
    return (
        among_names
        and below[column.index] == Look.NUMBER
        and not column.meaning.groups & {"code", "from", "to"}
    )
