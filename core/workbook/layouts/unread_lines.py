"""The rows and columns of a table in use that were not read, and whether they should have been."""

from collections.abc import Sequence

import numpy as np

from core.text import Text
from core.workbook.grid import Array
from core.workbook.layouts.leftovers import not_applied, ruling_notes
from core.workbook.layouts.parts import Amounts, Part, Routes
from core.workbook.layouts.periods import period_of_column
from core.workbook.layouts.table import Column, Table, indexes_of
from core.workbook.layouts.view import Look, is_value
from core.workbook.layouts.vocabulary import MARGIN_ROLES, RULES, Role, meaning, restricts_use
from core.workbook.numbers import shortened
from core.workbook.remarks import Remark

_MOST_NAMED = 12
_MOST_STATUSES = 1000
_NEVER_A_PLACE = (Role.TOTAL, Role.ORDINAL, *MARGIN_ROLES, *RULES)

_SPILT = Text(
    "This row has more fields than the headings. A comma inside a number may have split it.",
    "Baris ini punya lebih banyak kolom daripada judulnya. Mungkin ada angka yang terbelah oleh koma.",
)
_NAMELESS = Text("This column of the table has no name.", "Kolom tabel ini tidak punya nama.")
_UNHEADED = Text(
    "This column has no heading, and was not used.", "Kolom ini tidak berjudul, dan tidak dipakai."
)
_NO_MONTH = Text("The month is missing or unreadable here.", "Bulan di sel ini kosong atau tidak terbaca.")
_NOT_USED = "The figures under “{text}” were not used.", "Angka di bawah “{text}” tidak dipakai."
_NOT_A_PLACE = (
    "“{text}” was taken for a heading and not for a place, so its figures were not used.",
    "“{text}” dianggap judul, bukan nama tempat, jadi angkanya tidak dipakai.",
)


class UnreadLines:
    def __init__(self, table: Table, parts: Sequence[Part]) -> None:
        """`parts` are all that was read of the table."""
        self.notices: list[Remark] = []
        self.faults: list[Remark] = []
        self._table, self._view, self._parts = table, table.view, parts
        self._lists = [part.cells for part in parts if isinstance(part, Amounts)]
        self._read = {index for part in parts for index in np.unique(part.cells.columns).tolist()}
        for column in table.columns:
            if column.index not in self._read and (looks := table.view.looks[table.rows, column.index]).any():
                self._check_column(column, looks)
        if not table.by_period:
            self._check_rows()
        self.notices += ruling_notes(table)

    def _note(self, wording: tuple[str, str], column: Column) -> None:
        self.notices.append(
            Remark(Text(*wording, text=shortened(column.heading)), self._table.place_of(column))
        )

    def _check_column(self, column: Column, looks: Array) -> None:
        holds_months = column.holds_names and (column.is_plainly(Role.PERIOD) or (looks == Look.MONTH).any())
        if period := period_of_column(column):
            if not any(part.period and part.period.agrees_with(period) for part in self._parts):
                self._note(_NOT_USED, column)
        elif holds_months and self._table.by_period:
            self._check_months(column, looks)
        elif column.heading and column.role not in _NEVER_A_PLACE and self._has_amount(column):
            self._note(_NOT_A_PLACE, column)
        elif column.heading or column.holds_names:
            self._check_for_rules(column)
        elif self._table.header is not None and is_value(looks).any():
            self._check_unheaded(column, int(self._table.rows[is_value(looks).argmax()]))

    def _check_months(self, column: Column, looks: Array) -> None:
        """A blank takes the month above it, so only the first row needs one of its own."""
        unreadable = looks == Look.BROKEN
        unreadable[0] |= looks[0] == Look.BLANK
        rows = self._table.rows[unreadable][:_MOST_NAMED].tolist()
        self.faults += [Remark(_NO_MONTH, self._view.sheet.place(row, column.index)) for row in rows]

    def _has_amount(self, column: Column) -> bool:
        """Whether it has a figure of its own in the tableau's margin row."""
        margins = (int(cells.rows[0]) for cells in self._lists if np.ptp(cells.columns))
        return any(self._view.looks[row, column.index] == Look.NUMBER for row in margins)

    def _check_for_rules(self, column: Column) -> None:
        sense, view, rows = column.meaning, self._view, self._table.rows
        heads_names = column.holds_names and (sense.sides or column is self._table.columns[0])
        if sense.role in RULES and not heads_names:
            self.notices.append(Remark(not_applied(column.heading), self._table.place_of(column)))
        elif sense.role is Role.COST and not column.holds_names and "total" not in sense.groups:
            if not any(isinstance(part, Routes) and not part.is_grid for part in self._parts):
                self._note(_NOT_USED, column)
        elif column.holds_names and not sense.heads_names:
            _, firsts = np.unique(view.sheet.values[rows, column.index], return_index=True)
            for row in np.sort(rows[firsts[:_MOST_STATUSES]]).tolist():
                if restricts_use(status := view.text(row, column.index)):
                    self.notices.append(Remark(not_applied(status), view.sheet.place(row, column.index)))

    def _check_unheaded(self, column: Column, row: int) -> None:
        place = self._view.sheet.place(row, column.index)
        grids = (part.cells for part in self._parts if isinstance(part, Routes) and part.is_grid)
        if self._view.sheet.separator == "," and column.index > max(self._read):
            self.faults.append(Remark(_SPILT, place))
        elif any(column.index < cells.columns.max() for cells in grids):
            self.faults.append(Remark(_NAMELESS, place))
        else:
            self.notices.append(Remark(_UNHEADED, place))

    def _check_rows(self) -> None:
        view, labels = self._view, indexes_of(self._table.columns[:3])
        unread = np.setdiff1d(
            self._table.rows, np.concatenate([part.cells.rows.ravel() for part in self._parts])
        )
        amounts = [int(cells.columns[0]) for cells in self._lists if np.ptp(cells.rows)]
        for at, label in np.argwhere(view.looks[unread[:, None], labels] == Look.TERM)[:_MOST_NAMED].tolist():
            row, index = int(unread[at]), int(labels[label])
            text, place = view.text(row, index), view.sheet.place(row, index)
            if meaning(text).role in RULES:
                self.notices.append(Remark(not_applied(text), place))
            elif (
                meaning(text).role not in (None, *_NEVER_A_PLACE)
                and (view.looks[row, amounts] == Look.NUMBER).any()
            ):
                self.notices.append(Remark(Text(*_NOT_A_PLACE, text=shortened(text)), place))
