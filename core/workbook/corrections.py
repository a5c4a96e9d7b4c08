"""Cells that the user typed over in Salur, for the plan only. The file is never touched."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.job import Job
from core.plan import Point
from core.text import Text
from core.workbook.grid import Kind, Sheet
from core.workbook.numbers import read_written, shortened
from core.workbook.remarks import Place, Remark

Corrections = Mapping[tuple[int, int, int], str]
"""By sheet, row and column, all counted from zero. Numbers have a decimal point and no grouping."""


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
        written = read_written(text)
        if written and written.english is not None and not any(written[2:]):
            sheet.kinds[at], sheet.values[at] = Kind.NUMBER, float(written.english)
        else:
            sheet.kinds[at], sheet.values[at] = Kind.TEXT if text.strip() else Kind.BLANK, len(sheet.texts)
            sheet.texts.append(text)
        sheet.formulas[at] = False
    return result


def points_of(sheets: Sequence[Sheet], corrections: Corrections) -> tuple[Point, ...]:
    """So that the report says where the plan departs from the file."""
    points = []
    for (index, row, column), text in corrections.items():
        sheet = sheets[index]
        if at := sheet.position(row, column):
            place = Place(sheet.file, sheet.name, row, column)
            message = Text(
                "The file has “{text}”.", "Di berkas tertulis “{text}”.", text=shortened(sheet.text(*at))
            )
            decision = Text("Corrected to “{text}”", "Diperbaiki menjadi “{text}”", text=shortened(text))
            points.append(
                Point(f"corrected|{sheet.name}|{place.address}", Remark(message, place).full, decision)
            )
    return tuple(points)
