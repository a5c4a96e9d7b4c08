"""A file's sheet as a table: its cells' words, what each one is, and typing over one."""

from collections.abc import Container
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from core.text import one_line
from core.workbook.cell_accounts import SheetAccounts
from core.workbook.choices import Region
from core.workbook.corrections import FileCell, as_correction
from core.workbook.grid import Indexes, Kind, Sheet, decimal_of
from core.workbook.importer import Attempt
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.layouts.view import Look
from core.workbook.numbers import is_closed_word, read_written, shortened
from core.workbook.questions import Use
from core.workbook.reading import Figure
from core.workbook.remarks import column_letters
from gui.importing.looks import CellLook, meaning_of
from gui.language import language, number, say, tr
from gui.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
Position = tuple[int, int]
"""Among the sheet's rows and columns in use."""

_MARGIN, _CELLS_KEPT = 2, 10_000
_LEAST_ROWS, _LEAST_COLUMNS = 40, 20
_ROLE = Qt.ItemDataRole


def words_in(sheet: Sheet, at: Position) -> str:
    """Whole, with a number in the window's style."""
    if sheet.kinds[at] in (Kind.NUMBER, Kind.RUPIAH) and 1e-9 < abs(sheet.values[at]) < 1e40:
        return number(decimal_of(sheet.values.item(at)))
    return sheet.text(*at)


def address_of(region: Region) -> str:
    first, last = (f"{column_letters(c)}{r + 1}" for r, c in (region[1:3], region[3:]))
    return first if first == last else f"{first}:{last}"


class Lines:
    """The rows, or the columns, that are shown: a stray far-away cell must not add a million empty ones."""

    def __init__(self, used: Indexes, least: int) -> None:
        shown = np.zeros(max(least, int(used.max(initial=0)) + _MARGIN + 1), bool)
        shown[:least] = True
        for offset in range(-_MARGIN, _MARGIN + 1):
            shown[np.maximum(used + offset, 0)] = True
        self.real = np.flatnonzero(shown)
        self.positions = np.full(len(self.real), -1)
        """Among those in use; -1 for an empty one."""
        self.positions[self.real.searchsorted(used)] = np.arange(len(used))

    def nearest(self, real: int) -> int:
        return min(len(self.real) - 1, int(self.real.searchsorted(real)))


class SheetModel(QAbstractTableModel):
    corrected = Signal(object, object)
    """A FileCell, and what the plan is to take it as; None for what the file has."""
    refused = Signal(str)
    """Why what was typed cannot stand there."""

    def __init__(self, number: int, original: Sheet, accounts: SheetAccounts, parent: QObject) -> None:
        super().__init__(parent)
        self.number, self.original, self.accounts = number, original, accounts
        self.rows, self.columns = Lines(original.rows, _LEAST_ROWS), Lines(original.columns, _LEAST_COLUMNS)
        self._bad: Container[FileCell] = ()
        self._corrections: Container[FileCell] = ()
        self._names_plans = False
        self._left_to_planner: list[Region] = []
        self._painted: dict[Position, tuple[str, CellLook]] = {}

    def show_attempt(
        self, attempt: Attempt, bad: Container[FileCell], corrections: Container[FileCell]
    ) -> None:
        self.accounts, self._bad, self._corrections = attempt.sheets[self.number], bad, corrections
        self._names_plans = bool(attempt.reading and len(attempt.reading.book.plans) > 1)
        self._left_to_planner = [
            region for own in attempt.asked if own.reply is Use.HANDLED for region in own.regions
        ]
        self._painted.clear()

    def painted(self, at: Position) -> tuple[str, CellLook]:
        """Kept, because scrolling asks for the same cells again and again."""
        if at not in self._painted:
            if len(self._painted) > _CELLS_KEPT:
                self._painted.clear()
            self._painted[at] = self.shown(at), self.look(at)
        return self._painted[at]

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.rows.real)

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.columns.real)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if role != _ROLE.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return column_letters(self.columns.real.item(section))
        return str(self.rows.real.item(section) + 1)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.isValid() and self.position(index) else flags

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if not index.isValid() or (at := self.position(index)) is None:
            return None
        if role == _ROLE.DisplayRole:
            return self.shown(at)
        if role == _ROLE.EditRole:
            return one_line(words_in(self.accounts.view.sheet, at))
        if role == _ROLE.AccessibleDescriptionRole:
            return self.about(index)
        if role == _ROLE.ToolTipRole:
            return tooltip("\n".join(filter(None, (self.shown(at, 300), self.about(index)))))
        return None

    def setData(self, index: Index, value: Any, role: int = _ROLE.EditRole) -> bool:
        typed = str(value).strip()
        if (at := self.position(index)) is None or typed == self.data(index, _ROLE.EditRole).strip():
            return False
        is_as_filed = typed == one_line(words_in(self.original, at)).strip() and bool(
            typed or not self.original.kinds[at]
        )
        block = self.accounts.block_at(*at)
        is_figure = block and isinstance(block.meaning, Figure) and block.meaning is not Figure.TRANSIT
        if is_figure and typed and not (is_as_filed or read_written(typed) or is_closed_word(typed)):
            self.refused.emit(tr("“{text}” is not a number.", "“{text}” bukan angka.", text=shortened(typed)))
            return False
        self.corrected.emit(self.cell(index), None if is_as_filed else as_correction(typed, language()))
        return True

    def position(self, index: Index) -> Position | None:
        at = self.rows.positions.item(index.row()), self.columns.positions.item(index.column())
        return at if min(at) >= 0 else None

    def cell(self, index: Index) -> FileCell:
        return self.number, self.rows.real.item(index.row()), self.columns.real.item(index.column())

    def nearest(self, row: int, column: int) -> QModelIndex:
        return self.index(self.rows.nearest(row), self.columns.nearest(column))

    def shown(self, at: Position, most: int = 160) -> str:
        sheet = self.accounts.view.sheet
        if sheet.kinds.item(at) == Kind.UNCALCULATED:
            return tr("(formula)", "(rumus)")
        return shortened(words_in(sheet, at), most)

    def look(self, at: Position) -> CellLook:
        cell = self.number, self.original.rows.item(at[0]), self.original.columns.item(at[1])
        block, account = self.accounts.block_at(*at), Account(self.accounts.accounts.item(at))
        return CellLook(
            account, block.meaning if block else None, cell in self._bad, cell in self._corrections
        )

    def about(self, index: Index) -> str:
        """What the cell is to the plan, in a line."""
        if (at := self.position(index)) is None:
            return ""
        look, block, view = self.look(at), self.accounts.block_at(*at), self.accounts.view
        words = [tr("At fault", "Bermasalah") if look.is_bad else say(look.account.label)]
        if block and look.account in (Account.USED, Account.UNCONFIRMED, Account.NONE):
            plan = block.plans[0] if self._names_plans and len(block.plans) == 1 else ""
            is_empty = view.looks.item(at) == Look.BLANK
            words += [say(block.label), block.whose(*at), plan, tr("empty", "kosong") * is_empty]
        elif not look.is_bad:
            words.append(meaning_of(look.account))
        if self._is_left_to_planner(at):
            words.append(
                tr(
                    "Salur did not apply this rule: set it under Rules.",
                    "Aturan ini tidak diterapkan Salur: atur di tab Aturan.",
                )
            )
        if look.is_corrected:
            words.append(tr("corrected from {was}", "diperbaiki dari {was}", was=self._as_filed(at)))
        elif formula := view.sheet.formula(*at):
            words.append(f"={shortened(formula, 120)}")
        return one_line(" · ".join(filter(None, words)))

    def _is_left_to_planner(self, at: Position) -> bool:
        cell = Region.of_cell(self.number, self.original.rows.item(at[0]), self.original.columns.item(at[1]))
        return any(map(cell.overlaps, self._left_to_planner))

    def _as_filed(self, at: Position) -> str:
        if written := shortened(words_in(self.original, at)):
            return f"“{written}”"
        if self.original.kinds.item(at) == Kind.UNCALCULATED:
            return tr("a formula with no result", "rumus tanpa hasil")
        return tr("an empty cell", "sel kosong")
