"""A sheet of an .xls, .ods or text file as a page of an .xlsx, with every cell in its place."""

from collections.abc import Callable, Mapping
from decimal import Decimal

import numpy as np

from core.job import Job
from core.workbook.fill.cells import Value
from core.workbook.fill.pages import Entry, Page
from core.workbook.fill.results import is_in_array
from core.workbook.grid import Area, Kind, Sheet, decimal_of
from core.workbook.numbers import read_written
from core.workbook.remarks import Place
from core.workbook.sheet_writer import Style

Inputs = Mapping[Place, Decimal | None]
"""The cells of the plan's own figures, with the number in each where that is known."""

_PLAIN = Style()
_FORMATS = {Kind.PERCENT: "0.##%", Kind.RUPIAH: '"Rp"General', Kind.DATE: "yyyy\\-mm\\-dd"}
_NARROWEST, _WIDEST = 11, 34


def transcribed(sheet: Sheet, name: str, inputs: Callable[[], Inputs], job: Job) -> tuple[Page, int]:
    """And how many formulas could not be read. Their results would go stale, so they are left out.

    The plan's own figures stay whatever happens, and those typed as text become numbers.
    """
    page = Page(name, merges=[Area(*area) for area in sheet.merges.tolist()], hidden=sheet.hidden)
    page.names = {key: meaning for key, meaning in sheet.own_names.items() if is_portable(key, meaning)}
    widths: dict[int, int] = {}
    lost, filled = 0, np.count_nonzero(sheet.kinds, axis=1)
    for row, column in np.argwhere((sheet.kinds > 0) | sheet.formulas).tolist():
        job.check()
        cell, kind = (sheet.rows.item(row), sheet.columns.item(column)), sheet.kinds.item(row, column)
        formula = "" if is_in_array(sheet, cell) else sheet.formula(row, column)
        value: Value = sheet.text(row, column) or None
        if Kind.NUMBER <= kind <= Kind.DATE:
            value = decimal_of(sheet.values.item(row, column))
        elif kind == Kind.TEXT and (written := read_written(str(value))) and not written.percent:
            number = inputs().get(sheet.place(row, column))
            value = value if number is None else number
        is_unread = sheet.formulas[row, column] and not formula and kind != Kind.TEXT
        if is_unread and sheet.place(row, column) not in inputs():
            lost += 1
            continue
        value = "" if formula and kind == Kind.BLANK else value
        words = sheet.format_words(row, column).replace('"', "")
        shown_as = f'General" {words}"' if words else _FORMATS.get(kind, "")
        page.rows.setdefault(cell[0], {})[cell[1]] = Entry(value, _PLAIN, formula, shown_as)
        if filled[row] > 1:  # A title runs on over the empty cells beside it.
            widths[cell[1]] = max(widths.get(cell[1], 0), len(str(value)) + 2)
    page.widths = [
        min(_WIDEST, max(_NARROWEST, widths.get(at, 0))) for at in range(max(widths, default=-1) + 1)
    ]
    return page, lost


def is_portable(name: str, meaning: str) -> bool:
    """The spreadsheet program's own names, for print areas and filters, differ from format to format."""
    return bool(meaning) and name[:1].isalpha() and name.replace(".", "_").isidentifier()
