"""How far a table reaches down. Empty rows do not end it; the next heading does."""

import numpy as np

from core.job import Job
from core.workbook.grid import Indexes
from core.workbook.layouts.table import Column, indexes_of
from core.workbook.layouts.view import Canvas, Look, is_value
from core.workbook.layouts.vocabulary import MARGIN_ROLES, Role, meaning

_FIRST_STEP = 32
_CELLS_PER_STEP = 1 << 18


class RowSpan:
    def __init__(self, canvas: Canvas, header: int | None, first: int, columns: list[Column]) -> None:
        """`first` is the table's first row with a number."""
        self._view, self._looks, self._claimed = canvas.view, canvas.looks, canvas.claimed
        self._header, self._first, self._columns = header, first, columns
        self._named = indexes_of([column for column in columns if column.holds_names])
        self._valued = indexes_of([column for column in columns if not column.holds_names])
        self._by_period = any(column.role is Role.PERIOD for column in columns)
        self._past_margin = False

    def down_from(self, top: int, job: Job) -> tuple[Indexes, int]:
        """The table's rows, and the last that has a value. Names with no value may follow that one."""
        filled, last, height = [np.zeros(0, np.intp)], -1, _FIRST_STEP
        while top < len(self._looks):
            job.check()
            block = self._looks[top : top + height]
            names, values = block[:, self._named], block[:, self._valued]
            has_value, has_name = is_value(values).any(axis=1), names.any(axis=1)
            has_word, has_term = (values >= Look.WORD).any(axis=1), (names == Look.TERM).any(axis=1)
            blocked = self._claimed[top : top + height, self._columns[0].index]
            # Long tables are scanned in bulk; only a row that is out of the ordinary gets a close look.
            every_row = height == _FIRST_STEP or self._past_margin or has_term.any()
            doubtful = np.flatnonzero(every_row | has_word | blocked | (has_value & ~has_name)) + top
            end = (
                next((row for row in doubtful.tolist() if self._ends_before(row, job)), top + len(block))
                - top
            )
            filled.append(top + np.flatnonzero((has_value | has_name | has_word)[:end]))
            valued = top + np.flatnonzero((has_value | (has_word & has_name))[:end])
            last = int(valued.max(initial=last))
            if end < len(block):
                break
            top, height = (
                top + height,
                min(height * 4, max(_FIRST_STEP + 1, _CELLS_PER_STEP // len(self._columns))),
            )
        return self._without_trailing_titles(np.concatenate(filled), last), last

    def _without_trailing_titles(self, rows: Indexes, last: int) -> Indexes:
        count = int(rows.searchsorted(last, "right"))
        touching = np.diff(self._view.sheet.rows[rows[max(0, count - 1) :]]) == 1
        return rows[: count + int(np.append(touching, False).argmin())]

    def _ends_before(self, row: int, job: Job) -> bool:
        job.check()
        if row <= self._first:
            return False
        if self._claimed[row, self._columns[0].index]:
            return True
        names, values = self._looks[row, self._named], self._looks[row, self._valued]
        if not is_value(values).any():
            # A column of "Supply" and "Demand" has terms on every row.
            is_new_term = (names == Look.TERM) & (self._looks[self._first, self._named] != Look.TERM)
            is_heading = is_new_term.any() or (values == Look.TERM).any()
            return bool(is_heading or ((values >= Look.WORD).any() and self._heads_another(row)))
        if self._past_margin:  # Only more margins can follow a tableau's margin.
            # A lone figure with no label is Solver's objective.
            return bool(names.any() or is_value(values).sum() == 1) and not (names >= Look.TOTAL).any()
        self._past_margin = not self._by_period and bool((names == Look.TERM).any()) and self._is_margin(row)
        return self._repeats_header(row)

    def _is_margin(self, row: int) -> bool:
        senses = [meaning(text) for index in self._named.tolist() if (text := self._view.text(row, index))]
        return all(sense.pure for sense in senses) and any(sense.role in MARGIN_ROLES for sense in senses)

    def _heads_another(self, row: int) -> bool:
        """The row has words where its numbers belong. If it heads nothing, they are faults to report."""
        looks, sheet, valued = self._view.looks, self._view.sheet, self._valued
        values = self._looks[row, valued]
        if self._past_margin or not self._looks[row, self._named].any() or (values == Look.MONTH).sum() > 1:
            return True
        beside = np.arange(valued[values >= Look.WORD][0], min(looks.shape[1], valued[-1] + 3))
        beside = beside[self._looks[row, beside] >= Look.WORD]
        distinct = len({self._view.text(row, index) for index in beside.tolist()})
        apart = sheet.rows[row] - sheet.rows[row - 1] > 1 or not is_value(looks[row - 1, valued]).any()
        if apart and not is_value(self._looks[row + 1 : row + 3][:, valued]).any():
            # Nothing follows: these are signatures or footnotes.
            after_total = (looks[row - 1, self._named] == Look.TOTAL).any()
            return bool(distinct > 1 or after_total or not looks[row - 2 : row][:, valued].any())
        over_numbers = row + 1 < len(looks) and is_value(self._looks[row + 1, beside]).sum() > 1
        stands_out = apart or self._header is None or distinct > 2 or self._repeats_header(row)
        return bool(distinct > 1 and over_numbers and stands_out)

    def _repeats_header(self, row: int) -> bool:
        view, header = self._view, self._header
        if header is None:
            return False
        headed = self._valued[view.looks[header, self._valued] != Look.BLANK][:3].tolist()
        if len(headed) < 2 or any(view.text(row, index) != view.text(header, index) for index in headed):
            return False
        # Under numbered destinations, a row of tariffs could be 1 2 3 as well.
        corner = headed[0] - 1
        return bool(view.looks[row, headed[0]] >= Look.WORD) or view.text(row, corner) == view.text(
            header, corner
        )
