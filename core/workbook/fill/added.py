"""The sheets that Salur adds to a workbook, as the reader meets them again."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from core.text import LANGUAGES, Text
from core.workbook.choices import Choice
from core.workbook.grid import Sheet
from core.workbook.reading import Reading

if TYPE_CHECKING:
    from core.workbook.layouts.view import View

RESULT = Text(
    "Written by Salur as a result. It is not read as input.",
    "Ditulis oleh Salur sebagai hasil. Lembar ini tidak dibaca sebagai masukan.",
)
CHANGES = Text(
    "Salur applies this list when it opens the workbook. Delete a row, or the sheet, to withdraw it.",
    "Salur menerapkan daftar ini saat membuka buku kerja. Hapus baris atau lembarnya untuk membatalkan.",
)
_CORNER = 12


def is_marked(sheet: Sheet, *notes: Text) -> bool:
    """By the note under its title, which survives renaming the sheet and adding a letterhead."""
    wanted = {note.say(language) for note in notes for language in LANGUAGES}
    rows, columns = (range(min(_CORNER, size)) for size in sheet.kinds.shape)
    return any(sheet.text(row, column) in wanted for row in rows for column in columns[:2])


def added_sheets(views: Sequence["View"]) -> list["View"]:
    return [view for view in views if is_marked(view.sheet, RESULT, CHANGES)]


def carried_choice(views: Sequence["View"]) -> Choice | None:
    """The ranges, replies and corrections that the original was read with."""
    for sheet in (view.sheet for view in views if is_marked(view.sheet, CHANGES)):
        from core.workbook.fill.choice_rows import from_rows

        if (choice := from_rows(sheet, views)) != Choice():
            return choice
    return None


def with_changes(reading: Reading, own: Sequence["View"]) -> Reading:
    """Raises Refusal if the list has been edited into something that makes no sense."""
    for sheet in (view.sheet for view in own if is_marked(view.sheet, CHANGES)):
        from core.workbook.fill.change_list import applied

        reading = applied(reading, sheet)
    return reading
