"""How wide a sheet's columns are shown, judged from a few of its cells."""

import numpy as np
from PySide6.QtGui import QFontMetrics

from core.workbook.layouts.view import Look
from core.workbook.reading import Figure
from gui.importing.looks import SIGN_WIDTH
from gui.importing.sheet_model import SheetModel
from gui.language import say

PADDING = 5
_NARROWEST, _WIDEST = 48, 200
_COLUMNS_FITTED, _FIRST_ROWS, _LAST_ROWS, _MOST_TAGS = 30, 30, 3, 40
_LONGEST = 48


def fitted(sheet: SheetModel, metrics: QFontMetrics, tags: QFontMetrics) -> tuple[dict[int, int], set[int]]:
    """The width of some columns, and the rows whose headings take two lines so that figures stay close."""
    looks, source = sheet.accounts.view.looks, sheet.original
    sampled = np.unique(np.r_[: min(_FIRST_ROWS, len(looks)), max(0, len(looks) - _LAST_ROWS) : len(looks)])
    # Titles stand alone in their rows, and run on over the empty cells.
    rows = sampled[(looks[sampled] != Look.BLANK).sum(axis=1) > 1].tolist()
    widths, tall = {}, set()
    for column in range(min(_COLUMNS_FITTED, looks.shape[1])):
        texts = {row: sheet.shown((row, column), _LONGEST) for row in rows if looks.item(row, column)}
        figures = {row: text for row, text in texts.items() if looks.item(row, column) <= Look.MARK}
        words = {row: text for row, text in texts.items() if row not in figures}
        least = metrics.horizontalAdvance(max(figures.values(), key=len, default="")) + SIGN_WIDTH
        if len(figures) > len(words):
            headings = {row: text for row, text in words.items() if row + 1 in figures}
            least = max(least, _NARROWEST, *(_in_two_lines(text, metrics) for text in headings.values()))
            tall |= {row for row, text in headings.items() if metrics.horizontalAdvance(text) > least}
        else:
            longest = sorted(words.values(), key=len)[-3:]
            least = max([least, *map(metrics.horizontalAdvance, longest)])
        widths[sheet.columns.nearest(source.columns.item(column))] = max(
            _NARROWEST, min(_WIDEST, least + 2 * PADDING + 2)
        )
    for block in sheet.accounts.blocks[:_MOST_TAGS]:
        if isinstance(block.meaning, Figure) and (at := source.position(*block.region[1:3])):
            both = tags.horizontalAdvance(say(block.label)) + metrics.horizontalAdvance(
                sheet.shown(at, _LONGEST)
            )
            column = sheet.columns.nearest(block.region.left)
            widths[column] = max(widths.get(column, 0), min(_WIDEST, both + 3 * PADDING))
    return widths, {sheet.rows.nearest(source.rows.item(row)) for row in tall}


def _in_two_lines(text: str, metrics: QFontMetrics) -> int:
    breaks = [at for at, letter in enumerate(text) if letter == " "] or [len(text)]
    at = min(breaks, key=lambda at: abs(2 * at - len(text)))
    return max(metrics.horizontalAdvance(text[:at]), metrics.horizontalAdvance(text[at + 1 :]))
