"""The heading of each column, which may take several lines, and the titles over it."""

from itertools import pairwise

import numpy as np

from core.workbook.grid import Array
from core.workbook.layouts.table import Column
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role, meaning
from core.workbook.numbers import is_currency_sign, is_dash

_LINES_OF_A_HEADING = 3


class Headings:
    def __init__(self, view: View, looks: Array, header: int | None) -> None:
        """`looks` lacks the cells of the tables found so far."""
        self._view, self._looks, self._header = view, looks, header
        self.has_header = header is not None
        self._lines: list[int] = []
        """The header and the lines that touch it from above, upwards."""
        for row in range(header, max(-1, header - _LINES_OF_A_HEADING), -1) if header is not None else []:
            if self._lines and view.sheet.rows[row + 1] - view.sheet.rows[row] > 1:
                break
            self._lines.append(row)

    def column(self, index: int, starts: Array) -> Column:
        """`starts` has the look of each column's first cell."""
        column = Column(index, "", heading_row=self._header, holds_names=bool(starts[index] >= Look.WORD))
        lines = [(row, text) for row in self._lines if (text := self._text(row, index))]
        # A lone cell in a line above is a title, not half of a heading.
        if not lines or (lines[0][0] != self._header and not self._is_heading_line(lines[0][0])):
            return column
        (column.heading_row, column.heading), *upper = lines
        if upper and self._only_states_a_unit(column.heading, *upper[0], index):
            column.heading_row, column.heading = upper[0][0], f"{upper[0][1]} {column.heading}"
            del upper[0]
        column.above = upper[0][1] if upper else ""
        return column

    def completed(self, columns: list[Column]) -> list[Column]:
        """Persediaan over several months holds for them all, and Rp may have a column of its own."""
        signs = []
        for before, column in pairwise(columns):
            if before.holds_names and not column.holds_names and self._holds_currency_signs(before):
                signs.append(before)
                if not column.heading:
                    column.heading, column.above = before.heading, before.above
                    column.heading_column = before.index
            elif not (column.above or before.holds_names or column.holds_names or column.role is Role.TOTAL):
                column.above = before.above if column.heading_row == before.heading_row else ""
        return [column for column in columns if column not in signs]

    def _holds_currency_signs(self, column: Column) -> bool:
        top = 0 if self._header is None else self._header + 1
        rows = top + np.flatnonzero(self._looks[top : top + 9, column.index])[:3]
        return len(rows) > 0 and all(
            is_currency_sign(self._view.text(row, column.index)) for row in rows.tolist()
        )

    def _text(self, row: int, index: int) -> str:
        """A cell merged over several columns heads only the first, but stands above them all."""
        origin = (row, index) if row == self._header else self._view.sheet.merge_origin(row, index)
        is_word = self._looks[origin] >= Look.MARK or (row == self._header and self._looks[origin])
        text = self._view.text(*origin) if is_word else ""
        is_own = origin[1] == index or any(self._looks[line, index] for line in self._lines if line > row)
        return "" if is_dash(text) or not is_own else text

    def _is_heading_line(self, row: int) -> bool:
        return np.count_nonzero(self._looks[row]) > 1

    def _only_states_a_unit(self, text: str, row: int, upper: str, index: int) -> bool:
        """Kilo under "Tujuan" is a district, but (kg) under anything is a unit."""
        is_own = bool(self._looks[row, index]) and self._is_heading_line(row)
        is_plain = not text.isalpha() or meaning(upper).role is not None
        return is_own and is_plain and meaning(text).only_units
