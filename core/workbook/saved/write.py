"""Saves a book, or the blank template."""

import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from core.job import UNWATCHED, Job
from core.plan import Book
from core.text import Language, Text
from core.workbook.formats.xlsx import Package
from core.workbook.formats.xlsx_cells import unescaped
from core.workbook.remarks import Refusal
from core.workbook.safe_save import Stamp, replacing, stamp_of
from core.workbook.saved import wording
from core.workbook.saved.places_rows import blank_places, places_of_book
from core.workbook.saved.rows import Pen, rows_as_xml, splice
from core.workbook.saved.settings_rows import Setting, blank_settings, settings_of, version_for
from core.workbook.saved.tables import (
    SAVING,
    Body,
    Line,
    Listing,
    TableWriter,
    labels_of,
    listing_for,
)
from core.workbook.sheet_writer import HEADING, NOTE, TITLE, TOTAL, SheetWriter

_TEMPLATE_WAREHOUSES, _TEMPLATE_DESTINATIONS, _TEMPLATE_ROUTES = 15, 35, 150


def write_book(
    book: Book,
    path: Path,
    language: Language,
    add_results: Callable[[Any], None] | None,
    job: Job,
    note: str = "",
) -> Stamp:
    """`note` goes under the title of each table."""
    plans = book.plans
    with replacing(path) as temporary, _new_workbook() as workbook:
        job.report(SAVING, 0)
        tables = TableWriter(workbook, language, book, note)
        stock = [
            [
                Line(label, w.stock, w.reserve)
                for label, w in zip(labels_of(plan)[0], plan.warehouses, strict=True)
            ]
            for plan in plans
        ]
        demand = [
            [
                Line(label, d.demand, d.min_service)
                for label, d in zip(labels_of(plan)[1], plan.destinations, strict=True)
            ]
            for plan in plans
        ]
        bodies = [tables.amounts(wording.STOCK_SHEET, stock), tables.amounts(wording.DEMAND_SHEET, demand)]
        tableaus, listing = [""] * len(plans), listing_for(book, version_for(book))
        for at, plan in enumerate(plans if listing is Listing.RULES else ()):
            bodies.append(tables.tableau(plan, tables.keys[at], partial(_report, job, at, len(plans))))
            tableaus[at] = bodies[-1].writer.sheet.title
        bodies.append(tables.routes(plans, listing, job))
        if places := places_of_book(tables, book):
            bodies.append(places)
        if add_results:
            add_results(workbook)
        settings = partial(settings_of, book, tableaus, is_sparse=listing is Listing.OPEN)
        _finish(workbook, bodies, settings, language, temporary, job)
        stamp = stamp_of(temporary)
    stamp = stamp_of(path) or stamp  # Moving a file changes its identity on some file systems.
    assert stamp is not None
    return stamp


def write_blank(path: Path, language: Language) -> None:
    name = Text("New plan", "Rencana baru")
    with replacing(path) as temporary, _new_workbook() as workbook:
        tables = TableWriter(workbook, language, Book(()))
        bodies = [
            tables.amounts(wording.STOCK_SHEET, [[Line("", None, None)] * _TEMPLATE_WAREHOUSES]),
            tables.amounts(wording.DEMAND_SHEET, [[Line("", None, None)] * _TEMPLATE_DESTINATIONS]),
            tables.blank_routes(_TEMPLATE_ROUTES),
            blank_places(tables, _TEMPLATE_DESTINATIONS),
        ]
        # A script that fills the template in leaves the totals stale; this marks them as not yet calculated.
        workbook.calculation.fullCalcOnLoad = True
        _finish(workbook, bodies, lambda _: blank_settings(name), language, temporary, UNWATCHED)


def _report(job: Job, done: int, count: int, fraction: float) -> None:
    job.report(SAVING, (done + fraction) / count)


@contextmanager
def _new_workbook() -> Iterator[Any]:
    workbook = Workbook(write_only=True)
    workbook.properties.creator = "Salur"
    workbook.calculation.fullCalcOnLoad = False
    try:
        yield workbook
    except BaseException:
        # Each sheet streams to a temporary file, which only a successful save would remove.
        for sheet in workbook.worksheets:
            with suppress(Exception):
                sheet.close()
            with suppress(Exception):
                sheet._writer.cleanup()
        raise


def _finish(
    workbook: Any,
    bodies: list[Body],
    settings: Callable[[Mapping[str, str]], Iterator[Setting]],
    language: Language,
    path: Path,
    job: Job,
) -> None:
    ours = {body.writer.sheet.title for body in bodies}
    results = [at for at, title in enumerate(workbook.sheetnames) if title not in ours]
    writer = SheetWriter(
        workbook,
        wording.SETTINGS_SHEET.say(language),
        [26, 24, 24, 24, 24, 24, 24, 13, 20, 16, 17, 15, 23],
        landscape=True,
    )
    writer.append([writer.text(wording.TITLES[wording.SETTINGS_SHEET].say(language), TITLE)], height=24)
    writer.append([writer.text(wording.HINTS[wording.SETTINGS_SHEET].say(language), NOTE)])
    pen = Pen(writer)
    with tempfile.TemporaryFile() as stage:
        with ZipFile(stage, "w", allowZip64=True) as archive:
            ExcelWriter(workbook, archive).write_data()
        with ZipFile(stage) as staged:
            rows = (
                _setting_cells(pen, row, language) for row in settings(_checksums(path, staged, results, job))
            )
            parts = {
                body.writer.sheet.path.lstrip("/"): body.rows
                for body in [*bodies, Body(writer, rows_as_xml(rows, 4))]
            }
            splice(staged, path, parts, job)


def _checksums(path: Path, staged: ZipFile, results: list[int], job: Job) -> dict[str, str]:
    if not results:
        return {}
    package = Package(path, staged, _Quiet(job))
    checksums = {}
    entries = package.sheets
    for at, entry in ((at, entries[at]) for at in results):
        try:
            checksums[unescaped(entry["name"])] = wording.checksum(
                package.read_sheet(at, entry), package.attachments.weight
            )
        except Refusal:  # Too large to read back: it will simply count as edited.
            checksums[unescaped(entry["name"])] = ""
    return checksums


class _Quiet(Job):
    """Passes on cancelling, but not the reader's progress, which would be confusing while saving."""

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job

    def check(self) -> None:
        self._job.check()


def _setting_cells(pen: Pen, row: Setting, language: Language) -> list[str]:
    words = [value.say(language) if isinstance(value, Text) else value for value in row]
    if words[:1] == [None]:
        return [pen.text(str(word or ""), HEADING) for word in words]
    rest = [pen.text(word) if isinstance(word, str) else pen.number(word, None) for word in words[1:]]
    return [*(pen.text(str(key), TOTAL) for key in words[:1]), *rest]
