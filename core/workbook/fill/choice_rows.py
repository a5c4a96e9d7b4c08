"""What the planner said about how to read the workbook, kept on its list of changes for any computer."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from core.job import UNWATCHED
from core.workbook.choices import UNREADABLE, Choice, from_json, to_json
from core.workbook.corrections import Corrections, corrected
from core.workbook.fill.added import added_sheets
from core.workbook.fill.cells import address
from core.workbook.fill.change_list import rows_of, text_of
from core.workbook.fill.differences import CORRECTED, READ_AS, Difference
from core.workbook.fill.results import value_at
from core.workbook.grid import Sheet
from core.workbook.layouts.view import View, views_of
from core.workbook.remarks import parse_address
from core.workbook.shape import shape_of


def as_rows(choice: Choice, views: Sequence[View], moved: Mapping[int, int]) -> Iterator[Difference]:
    """`views` are the copy's, and `moved` says where each of the original's sheets stands among them."""
    regions = choice.regions and {
        field: region._replace(sheet=moved[region.sheet]) for field, region in choice.regions.items()
    }
    corrections = {
        (moved[index], row, column): text for (index, row, column), text in choice.corrections.items()
    }
    if choice.lasting != Choice():
        stored = json.dumps(to_json(replace(choice, regions=regions)))
        yield Difference("", READ_AS, was=_shape(views, corrections), now=stored)
    for (index, row, column), text in corrections.items():
        sheet = views[index].sheet
        was = text_of(value_at(sheet, (row, column)))
        yield Difference("", CORRECTED, sheet.name, address((row, column)), was, text)


def from_rows(listed: Sheet, views: Sequence[View]) -> Choice:
    """Ranges lapse when the sheets change shape, and a correction when its cell is changed."""
    choice, corrections, rows = Choice(), {}, list(rows_of(listed))
    indexes = {view.sheet.name: index for index, view in enumerate(views)}
    for row in rows:
        if row.kind == CORRECTED and row.names[0] in indexes and (cell := parse_address(row.names[1])):
            index = indexes[row.names[0]]
            if text_of(value_at(views[index].sheet, cell)) == text_of(row.was):
                corrections[index, *cell] = text_of(row.now)
    for row in rows:
        if row.kind == READ_AS and row.was == _shape(views, corrections):
            with suppress(*UNREADABLE):
                choice = from_json(json.loads(text_of(row.now)))
    return replace(choice, corrections=corrections)


def _shape(views: Sequence[View], corrections: Corrections) -> str:
    """As corrected, so that it stays the same when the office mends the cell itself."""
    if corrections:
        views = views_of(corrected([view.sheet for view in views], corrections, UNWATCHED), UNWATCHED)
    added = added_sheets(views)
    return shape_of([view for view in views if view not in added])
