"""Writes a report onto one worksheet: real numbers, no formulas, and pages that break where they should."""

import struct
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from math import inf
from typing import Any

from openpyxl.chart import BarChart, Reference
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.image import Image
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.worksheet.pagebreak import Break

from core.job import Job
from core.report.blocks import Block, ChartOf, Letterhead, Table
from core.report.flow import Strip, in_sequence, noting_the_rounding, paginate
from core.report.options import Orientation, ReportOptions
from core.report.sheet_rows import (
    CHART_ROWS,
    LOGO_HEIGHT,
    RowMaker,
    Rows,
    SheetRow,
    Span,
    column_widths,
    decimals_of,
)
from core.text import Text
from core.workbook.sheet_writer import HEADING, SheetWriter, number_format

_POINTS_PER_INCH = 72
_POINTS_PER_MILLIMETRE = 72 / 25.4
_POINTS_PER_PIXEL = 0.75
_POINTS_PER_DIGIT = 5.25
_TOP_AND_BOTTOM_INCHES = 0.6, 0.8
_SAFE_SHARE = 0.97
"""Of a page's height: programs and printers differ a little in how they scale a sheet."""

_SMALLEST_ON_ONE_PAGE = 0.66
"""A sheet that fits one page at this scale is not broken."""

_MOST_PAGE_BREAKS = 1_000
"""Excel reports an error beyond 1,023, so a longer sheet is left to break by itself."""

_GRID_NAMES = 24
_WIDEST_UPRIGHT_GRID, _WIDEST_FITTED_GRID = 110, 230
"""In digits."""

_EXACT = Text(
    "The cells hold the exact sums and show them rounded, so the lines may seem not to add up.",
    "Sel memuat nilai persis dan menampilkannya dibulatkan, jadi jumlah barisnya dapat tampak berselisih.",
)
_PNG_START = b"\x89PNG\r\n\x1a\n"


def write_sheet(
    workbook: Any, title: str, parts: Sequence[Iterable[Block]], options: ReportOptions, job: Job
) -> None:
    """Each part starts on a new page."""
    activity = _writing(title)
    contents = []
    for part in parts:
        job.report(activity)
        contents.append(noting_the_rounding(part, _EXACT.say(options.language)))
    widths = column_widths([block for part in contents for block in part], options.language)
    maker = RowMaker(widths, options.language)
    strips: list[list[Strip[Rows]]] = [[] for _ in contents]
    for part, made in zip(contents, strips, strict=True):
        for strip in in_sequence(part, maker.strips):
            job.check()
            made.append(strip)
    sheet = _Sheet(workbook, title, widths, options)
    height = sum(strip.above + strip.content.height for strip in strips[0])
    if len(strips) == 1 and height * _SMALLEST_ON_ONE_PAGE <= sheet.paper_height:
        sheet.keep_to_one_page()
    rest = _last_table_rows(contents[-1][-1], strips[-1], sheet.page_height)
    del strips[-1][len(strips[-1]) - len(rest) :]
    pages = [page for part in strips for page in paginate(part, sheet.page_height)]
    if len(pages) > _MOST_PAGE_BREAKS:
        pages = list(paginate((strip for part in strips for strip in part), inf))
    for number, page in enumerate(pages):
        job.report(activity, number / len(pages))
        if number:
            sheet.break_page()
        sheet.fill(page, job)
    if rest:
        sheet.fill(next(paginate([replace(strip, at_top=None) for strip in rest], inf)), job)
        sheet.repeat_header()


def _last_table_rows(last: Block, strips: Sequence[Strip[Rows]], page_height: float) -> Sequence[Strip[Rows]]:
    """All but the first row of a long table that ends the sheet.

    The program may break that one by itself, and so fill its pages, since it can repeat one header.
    """
    if not isinstance(last, Table):
        return ()
    first = next((n for n, strip in enumerate(strips) if strip.content.rows[0].source is last), len(strips))
    rest = strips[first + 1 :]
    return rest if sum(strip.content.height for strip in rest) > page_height / 2 else ()


def write_grid(workbook: Any, title: str, blocks: Iterable[Block], options: ReportOptions, job: Job) -> None:
    """One table with no break among its rows, whose headings stay in view and head every printed page."""
    job.report(_writing(title))
    contents = list(blocks)
    widths = column_widths(contents, options.language, least=[_GRID_NAMES])
    widths += [_GRID_NAMES] * (3 - len(widths))
    if sum(widths) > _WIDEST_UPRIGHT_GRID:
        options = replace(options, orientation=Orientation.LANDSCAPE)
    sheet = _Sheet(workbook, title, widths, options)
    (page,) = paginate(in_sequence(contents, RowMaker(widths, options.language).strips), inf)
    sheet.fill(page, job)
    sheet.hold_headings(fit_width=sum(widths) <= _WIDEST_FITTED_GRID)


def _writing(title: str) -> Text:
    return Text("Writing “{title}”", "Menulis “{title}”", title=title)


class _Sheet:
    def __init__(self, workbook: Any, title: str, widths: Sequence[int], options: ReportOptions) -> None:
        landscape = options.orientation is Orientation.LANDSCAPE
        self._writer = SheetWriter(workbook, title, widths, landscape=landscape, paper=options.paper.value)
        sheet = self._writer.sheet
        margins = sheet.page_margins
        margins.top, margins.bottom = _TOP_AND_BOTTOM_INCHES
        margins.footer = 0.4
        sheet.print_options.horizontalCentered = True
        sheet.oddFooter.center.text = Text("Page &P of &N", "Halaman &P dari &N").say(options.language)
        across, down = (
            side * _POINTS_PER_MILLIMETRE for side in options.paper.millimetres[:: -1 if landscape else 1]
        )
        width = sum(widths) * _POINTS_PER_DIGIT
        scale = min(1.0, (across - (margins.left + margins.right) * _POINTS_PER_INCH) / width)
        self.paper_height = down - sum(_TOP_AND_BOTTOM_INCHES) * _POINTS_PER_INCH
        self.page_height = self.paper_height / scale * _SAFE_SHARE
        self._text = cache(self._writer.text)
        self._columns = len(widths)
        self._table: Table | None = None
        self._table_rows: list[int] = []

    def keep_to_one_page(self) -> None:
        self._writer.sheet.page_setup.fitToHeight = 1
        self.page_height = inf

    def break_page(self) -> None:
        self._writer.sheet.row_breaks.append(Break(id=self._writer.rows_written))

    def repeat_header(self) -> None:
        """The last table's, on every page that follows it."""
        header = self._table_rows[0] - 1
        self._writer.sheet.print_title_rows = f"{header}:{header}"

    def hold_headings(self, *, fit_width: bool) -> None:
        if self._table_rows:
            self.repeat_header()
            sheet = self._writer.sheet
            sheet.freeze_panes, sheet.print_title_cols = f"B{self._table_rows[0]}", "A:A"
            sheet.sheet_properties.pageSetUpPr.fitToPage = fit_width

    def fill(self, page: Sequence[tuple[float, Rows]], job: Job) -> None:
        used = 0.0
        for top, rows in page:
            job.check()
            if top > used:
                self._append(SheetRow([], top - used))
            for row in rows.rows:
                self._append(row)
            used = top + rows.height

    def _append(self, row: SheetRow) -> None:
        writer = self._writer
        cells: list[str | None] = []
        merges = []
        for span in row.spans:
            cells.append(self._cell(span))
            if span.columns > 1:
                merges.append((len(cells), len(cells) + span.columns - 1))
                # A merged cell takes its borders from every cell that it covers.
                cells += [writer.text("", span.style) if span.style.boxed else None] * (span.columns - 1)
        writer.append(cells, height=row.height)
        for merge in merges:
            writer.merge(*merge)
        if isinstance(row.source, Table):
            if row.source is not self._table:
                self._table, self._table_rows = row.source, []
            self._table_rows.append(writer.rows_written)
        elif isinstance(row.source, ChartOf):
            self._add_chart()
        elif isinstance(row.source, Letterhead) and (logo := _Logo.of(row.source.office.logo)):
            writer.sheet.add_image(logo, f"A{writer.rows_written}")

    def _cell(self, span: Span) -> str:
        entry = span.entry
        if isinstance(entry, str):
            return self._text(entry, span.style)
        shown_as = number_format(decimals_of(entry), entry.prefix, span.decimals)
        if entry.signed:
            shown_as = f"+{shown_as};-{shown_as};{shown_as}"
        return self._writer.number(entry.value if entry.exact is None else entry.exact, span.style, shown_as)

    def _add_chart(self) -> None:
        """Of the first figure in the table above, unless a page break has put a header among its rows."""
        rows, sheet = self._table_rows, self._writer.sheet
        if self._table is None or rows[-1] - rows[0] != len(rows) - 1:
            return
        chart = BarChart()
        chart.add_data(
            Reference(sheet, min_col=2, min_row=rows[0] - 1, max_row=rows[-1]), titles_from_data=True
        )
        chart.set_categories(Reference(sheet, min_col=1, min_row=rows[0], max_row=rows[-1]))
        chart.title = f"{self._table.columns[1].heading} {self._table.title.lower()}"
        chart.title.overlay = chart.roundedCorners = chart.varyColors = False
        chart.legend, chart.gapWidth = None, 60
        chart.x_axis.delete = chart.y_axis.delete = False
        chart.y_axis.number_format = "#,##0"
        chart.series[0].graphicalProperties.solidFill = HEADING.fill
        chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="DDE3E0"))
        top = self._writer.rows_written - 1
        corners = AnchorMarker(row=top), AnchorMarker(col=self._columns, row=top + CHART_ROWS - 1)
        chart.anchor = TwoCellAnchor("twoCell", *corners)
        sheet.add_chart(chart)


class _Logo(Image):  # type: ignore[misc]
    """A PNG placed as it is. openpyxl's own Image needs Pillow only to learn the size."""

    format = "png"

    def __init__(self, png: bytes, width: int, height: int) -> None:
        self._png = png
        scale = min(LOGO_HEIGHT / height, 3 * LOGO_HEIGHT / width) / _POINTS_PER_PIXEL
        self.width, self.height = width * scale, height * scale

    @classmethod
    def of(cls, png: bytes) -> "_Logo | None":
        width, height = (
            struct.unpack(">II", png[16:24]) if png.startswith(_PNG_START) and png[24:] else (0, 0)
        )
        return cls(png, width, height) if width and height else None

    def _data(self) -> bytes:
        return self._png
