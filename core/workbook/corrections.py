"""Cells that the user typed over in Salur, for the plan only. The file is never touched."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from core.exact import plain
from core.job import Job
from core.plan import Point
from core.text import Language, Text
from core.workbook.grid import Kind, Sheet
from core.workbook.numbers import read_written, shortened
from core.workbook.remarks import Place, Remark

FileCell = tuple[int, int, int]
"""Its sheet, row and column, all counted from zero."""
Corrections = Mapping[FileCell, str]
"""Numbers have a decimal point and no grouping."""

_MOST_DIGITS = 20


def corrected(sheets: Sequence[Sheet], corrections: Corrections, job: Job) -> list[Sheet]:
    result = list(sheets)
    for (index, row, column), text in corrections.items():
        job.check()
        if (at := sheets[index].position(row, column)) is None:
            continue
        sheet = result[index]
        if sheet is sheets[index]:
            arrays = {name: getattr(sheet, name).copy() for name in ("kinds", "values", "formulas", "texts")}
            sheet = result[index] = replace(sheet, **arrays)
        if (number := _number_in(text)) is not None:
            sheet.kinds[at], sheet.values[at] = Kind.NUMBER, float(number)
        else:
            sheet.kinds[at], sheet.values[at] = Kind.TEXT if text.strip() else Kind.BLANK, len(sheet.texts)
            sheet.texts.append(text)
        sheet.formulas[at] = False
    return result


def points_of(sheets: Sequence[Sheet], corrections: Corrections) -> tuple[Point, ...]:
    """So that the report says where the plan departs from the file."""
    return tuple(filter(None, (point_of(sheets, cell, text) for cell, text in corrections.items())))


def point_of(sheets: Sequence[Sheet], cell: FileCell, text: str) -> Point | None:
    """None for a cell in an empty row or column, which cannot be corrected."""
    sheet = sheets[cell[0]]
    if (at := sheet.position(*cell[1:])) is None:
        return None
    if sheet.kinds[at] == Kind.UNCALCULATED:
        was = Text("The file has a formula with no result.", "Di berkas ada rumus tanpa hasil.")
    elif old := sheet.text(*at):
        shown = _shown(old) if sheet.kinds[at] in (Kind.NUMBER, Kind.RUPIAH) else shortened(old)
        was = Text("The file has “{text}”.", "Di berkas tertulis “{text}”.", text=shown)
    else:
        was = Text("The cell is empty in the file.", "Di berkas, sel ini kosong.")
    now = Text("Corrected to “{text}”", "Diperbaiki menjadi “{text}”", text=_shown(text))
    place = Place(sheet.file, sheet.name, *cell[1:])
    key = f"corrected|{sheet.title}|{place.address}"
    return Point(key, Remark(was, place).full, now if text else Text("Left empty", "Dikosongkan"))


def as_correction(typed: str, language: Language) -> str:
    """The window's language settles what 7.500 means, as it does wherever a number is typed."""
    written = read_written(typed)
    is_bare = written and not any(written[3:]) and _is_ordinary(written.value(language))
    return plain(written.value(language)) if written and is_bare else typed.strip()


def _number_in(text: str) -> Decimal | None:
    written = read_written(text)
    number = written.english if written and not any(written[2:]) else None
    return number if number is not None and _is_ordinary(number) else None


def _is_ordinary(number: Decimal) -> bool:
    """Any other stays as it was typed, for the reader to judge."""
    return abs(number.adjusted()) < _MOST_DIGITS


def _shown(text: str) -> Decimal | str:
    return shortened(text) if (number := _number_in(text)) is None else number
