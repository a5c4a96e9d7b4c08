"""Saves a book, or the blank template."""

import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from core.exact import ZERO
from core.job import UNWATCHED, Job
from core.plan import Book, Shortage
from core.text import Language, Text
from core.units import OFFICE_UNITS
from core.workbook.formats.xlsx import Package
from core.workbook.formats.xlsx_cells import unescaped
from core.workbook.remarks import Refusal
from core.workbook.safe_save import Stamp, replacing, stamp_of
from core.workbook.saved import wording
from core.workbook.saved.rows import Pen, rows_as_xml, splice
from core.workbook.saved.tables import (
    LONGEST_ROUTE_LIST,
    SAVING,
    Body,
    Line,
    TableWriter,
    labels_of,
    shared_units,
)
from core.workbook.sheet_writer import HEADING, NOTE, TITLE, TOTAL, SheetWriter

_TEMPLATE_WAREHOUSES, _TEMPLATE_DESTINATIONS, _TEMPLATE_ROUTES = 15, 35, 150

Setting = Sequence[Text | str | Any]


def write_book(
    book: Book,
    path: Path,
    language: Language,
    add_results: Callable[[Any], None] | None,
    job: Job,
    note: str = "",
) -> Stamp:
    """`note` goes under the title of each table."""
    plans, months = book.plans, wording.labels_for(plan.name for plan in book.plans)
    routes = sum(plan.shape[0] * plan.shape[1] for plan in plans)
    with replacing(path) as temporary, _new_workbook() as workbook:
        job.report(SAVING, 0)
        tables = TableWriter(workbook, language, shared_units(book), months, note)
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
        tableaus = [""] * len(plans)
        if routes <= LONGEST_ROUTE_LIST:
            bodies.append(tables.routes(plans, job))
        else:
            for at, plan in enumerate(plans):
                bodies.append(tables.tableau(plan, months[at], partial(_report, job, at, len(plans))))
                tableaus[at] = bodies[-1].writer.sheet.title
            bodies.append(tables.routes(plans, job, rules_only=True))
        if add_results:
            add_results(workbook)
        settings = partial(_settings, book, months, tableaus)
        _finish(workbook, bodies, settings, language, temporary, job)
        stamp = stamp_of(temporary)
    stamp = stamp_of(path) or stamp  # Moving a file changes its identity on some file systems.
    assert stamp is not None
    return stamp


def write_blank(path: Path, language: Language) -> None:
    name = Text("New plan", "Rencana baru").say(language)
    with replacing(path) as temporary, _new_workbook() as workbook:
        tables = TableWriter(workbook, language, OFFICE_UNITS, [""])
        bodies = [
            tables.amounts(wording.STOCK_SHEET, [[Line("", None, None)] * _TEMPLATE_WAREHOUSES]),
            tables.amounts(wording.DEMAND_SHEET, [[Line("", None, None)] * _TEMPLATE_DESTINATIONS]),
            tables.blank_routes(_TEMPLATE_ROUTES),
        ]
        plan = (
            wording.PLAN,
            name,
            wording.AIMS[False],
            wording.SHORTAGES[Shortage.CHEAPEST],
            ZERO,
            "",
            "",
            "",
            "",
        )
        rows: list[Setting] = [*_opening_settings(carry_over=False), plan]
        # A script that fills the template in leaves the totals stale; this marks them as not yet calculated.
        workbook.calculation.fullCalcOnLoad = True
        _finish(workbook, bodies, lambda _: iter(rows), language, temporary, UNWATCHED)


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
        workbook, wording.SETTINGS_SHEET.say(language), [22, 24, 22, 22, 24, 17, 13, 13, 20], landscape=True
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
                package.read_sheet(at, entry), package.attached_bytes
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


def _opening_settings(*, carry_over: bool) -> list[Setting]:
    return [
        (wording.VERSION, wording.FORMAT_VERSION),
        (wording.CARRY_OVER, wording.YES_NO[carry_over]),
        (),
        (None, *wording.PLAN_HEADINGS),
    ]


def _settings(
    book: Book, months: list[str], tableaus: list[str], checksums: Mapping[str, str]
) -> Iterator[Setting]:
    yield from _opening_settings(carry_over=book.carry_over)
    headed = shared_units(book)
    for plan, month, tableau in zip(book.plans, months, tableaus, strict=True):
        # Each unit is stated in one place only, so that editing a heading cannot contradict this sheet.
        units = [
            str(getattr(plan.units, name) or "") * (not getattr(headed, name))
            for name in ("amount", "tariff_per", "currency")
        ]
        yield (
            wording.PLAN,
            month,
            wording.AIMS[plan.maximize],
            wording.SHORTAGES[plan.shortage],
            plan.min_service,
            *units,
            tableau,
        )
    if any(plan.preferred for plan in book.plans):
        yield from ((), (None, *wording.PREFERRED_HEADINGS))
    for plan, month in zip(book.plans, months, strict=True):
        warehouses, destinations = labels_of(plan)
        yield from (
            (wording.PREFERRED, month, warehouses[row], destinations[column])
            for row, column in plan.preferred
        )
    if checksums:
        yield from ((), (None, *wording.RESULT_HEADINGS))
        yield from ((wording.RESULT, *pair) for pair in checksums.items())


def _setting_cells(pen: Pen, row: Setting, language: Language) -> list[str]:
    """A row that starts with None holds headings; any other starts with its key."""
    words = [value.say(language) if isinstance(value, Text) else value for value in row]
    if words[:1] == [None]:
        return [pen.text(word or "", HEADING) for word in words]
    rest = [pen.text(word) if isinstance(word, str) else pen.number(word, None) for word in words[1:]]
    return [*(pen.text(key, TOTAL) for key in words[:1]), *rest]
