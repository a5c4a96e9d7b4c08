"""How wide a sheet's columns are shown, judged from a few of its cells."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QFontMetrics

from core.workbook.grid import Kind, Sheet
from core.workbook.layouts.view import Look
from gui.importing.looks import SIGN_WIDTH
from gui.importing.sheet_model import SheetModel

PADDING, WIDEST = 5, 200
_NARROWEST, _LONGEST = 48, 48
_COLUMNS_FITTED, _FIRST_ROWS, _LAST_ROWS = 30, 30, 3


class Heading(NamedTuple):
    """Words over a column of figures. They take two lines where one would push the figures apart."""

    row: int
    column: int
    width: int


def fitted(sheet: SheetModel, metrics: QFontMetrics) -> tuple[dict[int, int], list[Heading]]:
    """Rows and columns are the model's."""
    looks, source = sheet.accounts.view.looks, sheet.accounts.view.sheet
    sampled = np.unique(np.r_[: min(_FIRST_ROWS, len(looks)), max(0, len(looks) - _LAST_ROWS) : len(looks)])
    # Titles stand alone in their rows, and run on over the empty cells.
    rows = sampled[(looks[sampled] != Look.BLANK).sum(axis=1) > 1].tolist()
    widths, headings = {}, []
    for column in range(min(_COLUMNS_FITTED, looks.shape[1])):
        shown = sheet.columns.nearest(source.columns.item(column))
        filled = [row for row in rows if looks.item(row, column)]
        words = {
            row: sheet.shown((row, column), _LONGEST) for row in filled if looks.item(row, column) > Look.MARK
        }
        # Writing a number out is slow, and its stored form tells well enough which are the longest.
        figures = {row: _stored_length(source, row, column) for row in filled if row not in words}
        longest = (
            sheet.shown((row, column), _LONGEST) for row in sorted(figures, key=figures.__getitem__)[-2:]
        )
        needs = [metrics.horizontalAdvance(text) + SIGN_WIDTH for text in longest]
        if len(figures) > len(words):
            for row in (row for row in words if row + 1 in figures):
                whole = metrics.horizontalAdvance(words[row]) + 2 * PADDING + 2
                headings.append(Heading(sheet.rows.nearest(source.rows.item(row)), shown, whole))
                needs.append(_in_two_lines(words[row], metrics))
        else:
            needs += map(metrics.horizontalAdvance, sorted(words.values(), key=len)[-3:])
        widths[shown] = min(WIDEST, max([_NARROWEST, *needs]) + 2 * PADDING + 2)
    return widths, headings


def _stored_length(sheet: Sheet, row: int, column: int) -> int:
    is_number = sheet.kinds.item(row, column) <= Kind.RUPIAH
    return len(f"{sheet.values.item(row, column):,.15g}" if is_number else sheet.text(row, column))


def _in_two_lines(text: str, metrics: QFontMetrics) -> int:
    breaks = [at for at, letter in enumerate(text) if letter == " "] or [len(text)]
    at = min(breaks, key=lambda at: abs(2 * at - len(text)))
    return max(metrics.horizontalAdvance(text[:at]), metrics.horizontalAdvance(text[at + 1 :]))
