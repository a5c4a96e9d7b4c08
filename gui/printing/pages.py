"""A report cut into numbered pages. The preview, the printer and the PDF all paint these same pages."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple, assert_never

from PySide6.QtCore import QMarginsF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter

from core.frozen import frozen
from core.job import UNWATCHED, Job
from core.report import Orientation, Paper, Part, ReportOptions, blocks, report_sections
from core.report.flow import Strip, in_sequence, noting_the_rounding, paginate
from core.solution import Solution
from core.text import Text
from gui.charts import flow_chart, fulfilment_chart, moves_chart, recap_chart, stock_chart, warehouse_chart
from gui.charts.canvas import Align, Picture, Ruler, canvas_on, printable
from gui.charts.chart import Room, paper_look
from gui.printing import letter, style
from gui.printing.style import Space
from gui.printing.tableaux import tableau_strips
from gui.printing.tables import pair_strips, table_strips

_FOOT_RISE = 13 * style.MILLIMETRE
_ROOM_FOR_A_TITLE = 130
_SCALES_TO_SAVE_A_PAGE = (0.96, 0.92, 0.88, 0.84)
"""A report is set a little smaller if that spares a last page with little on it."""

_MOST_PAGES_SHRUNK = 8
_ROUNDED = Text(
    "Sums of money are rounded up or down so that the lines add up to their totals.",
    "Nilai uang dibulatkan ke atas atau ke bawah agar jumlah barisnya sama dengan total.",
)


class Page(NamedTuple):
    section: blocks.Section
    placed: Sequence[tuple[float, Picture]]
    scale: float


@frozen
class Pages:
    """Holds no font or painter, so it may be laid out on one thread and painted on another."""

    options: ReportOptions
    pages: Sequence[Page]

    def __len__(self) -> int:
        return len(self.pages)

    @property
    def size(self) -> tuple[float, float]:
        return style.page_size(self.options)

    @property
    def layout(self) -> QPageLayout:
        if self.options.paper is Paper.A4:
            paper = QPageSize(QPageSize.PageSizeId.A4)
        else:  # Qt's Folio is narrower than F4.
            millimetres = QSizeF(*self.options.paper.millimetres)
            paper = QPageSize(
                millimetres, QPageSize.Unit.Millimeter, "F4", QPageSize.SizeMatchPolicy.ExactMatch
            )
        ways = QPageLayout.Orientation
        way = ways.Landscape if self.options.orientation is Orientation.LANDSCAPE else ways.Portrait
        return QPageLayout(paper, way, QMarginsF())

    @property
    def title(self) -> str:
        """For a PDF's properties and a printer's queue."""
        return printable(self.pages[0].section.footer).replace(" · ", " - ")

    @property
    def first_signatures(self) -> tuple[int, float]:
        """The page on which the first section ends, and how far down it."""
        section = list(takewhile(lambda page: page.section is self.pages[0].section, self.pages))
        top, picture = section[-1].placed[-1]
        return len(section) - 1, style.TOP_MARGIN + (top + picture.height) * section[-1].scale

    def paint(self, number: int, painter: QPainter, ruler: Ruler) -> None:
        """One page, counted from zero. The painter's unit is the point, from the paper's corner."""
        page = self.pages[number]
        width, height = self.size
        left, right, foot = style.LEFT_MARGIN, width - style.RIGHT_MARGIN, height - _FOOT_RISE
        numbering = Text("Page {n} of {all}", "Halaman {n} dari {all}", n=number + 1, all=len(self))
        count = numbering.say(self.options.language)
        with canvas_on(painter, ruler) as canvas:
            for top, picture in page.placed:
                with canvas.moved(left, style.TOP_MARGIN + top * page.scale, page.scale):
                    picture.draw(canvas)
            canvas.line(left, foot - 8, right, foot - 8, style.RULE, 0.4)
            room = right - left - ruler.width(count, style.SMALL) - 20
            footer = ruler.shorten(page.section.footer, style.SMALL, room, most_lines=2)
            canvas.lines(left, foot - style.SMALL.leading / 2, footer, style.SMALL, style.SOFT_INK)
            canvas.text(right, foot, count, style.SMALL, style.SOFT_INK, Align.RIGHT)


def lay_out(solutions: Sequence[Solution], options: ReportOptions, job: Job = UNWATCHED) -> Pages:
    """Raises NotPrintable when there is no allocation."""
    return Pages(options, _pages(report_sections(solutions, options, job), options, job))


def count_pages(part: Part, solutions: Sequence[Solution], options: ReportOptions, job: Job) -> int:
    sections = report_sections(solutions, replace(options, parts=frozenset({part})), job)
    return len(_pages((section for section in sections if section.part is part), options, job))


def _pages(sections: Iterable[blocks.Section], options: ReportOptions, job: Job) -> list[Page]:
    width, height = style.page_size(options)
    space = Space(
        width - style.LEFT_MARGIN - style.RIGHT_MARGIN,
        height - style.TOP_MARGIN - style.BOTTOM_MARGIN,
        options.language,
        Ruler(),
        job,
    )
    pages: list[Page] = []
    for section in sections:
        contents, first = noting_the_rounding(section.blocks, _ROUNDED.say(options.language)), len(pages)
        needed = [block for block in contents if not (isinstance(block, blocks.ChartOf) and block.if_room)]
        if len(needed) < len(contents) and len(list(_pages_of(section, contents, space))) > 1:
            contents = needed
        for page in _pages_of(section, contents, space):
            pages.append(page)
            job.report(Text("Laying out page {n}", "Menyusun halaman {n}", n=len(pages)))
        if section.part in (None, Part.DISPATCH) and _just_overflows(pages[first:], space):
            trials = (list(_pages_of(section, contents, space, scale)) for scale in _SCALES_TO_SAVE_A_PAGE)
            pages[first:] = next(
                (trial for trial in trials if len(trial) < len(pages) - first), pages[first:]
            )
    return pages


def _just_overflows(pages: Sequence[Page], space: Space) -> bool:
    top, picture = pages[-1].placed[-1]
    return len(pages) == 2 or (
        2 < len(pages) <= _MOST_PAGES_SHRUNK and top + picture.height < space.height / 4
    )


def _pages_of(
    section: blocks.Section, contents: Sequence[blocks.Block], space: Space, scale: float = 1
) -> Iterator[Page]:
    room = replace(space, width=space.width / scale, height=space.height / scale)
    for placed in paginate(in_sequence(contents, lambda block: _strips(block, room)), room.height):
        yield Page(section, placed, scale)


def _strips(block: blocks.Block, space: Space) -> Iterable[Strip[Picture]]:
    match block:
        case blocks.Letterhead():
            return letter.letterhead_strips(block, space)
        case blocks.Title():
            return letter.title_strips(block, space)
        case blocks.Paragraph():
            return letter.paragraph_strips(block, space)
        case blocks.Figures():
            return letter.figures_strips(block, space)
        case blocks.Facts():
            return letter.facts_strips(block, space)
        case blocks.Table():
            return table_strips(block, space)
        case blocks.Pair():
            return pair_strips(block, space)
        case blocks.Signatures():
            return letter.signatures_strips(block, space)
        case blocks.ChartOf():
            return [_chart_strip(block, space)]
        case blocks.Tableau():
            return tableau_strips(block, space)
        case _:
            assert_never(block)


def _chart_strip(block: blocks.ChartOf, space: Space) -> Strip[Picture]:
    kinds = blocks.ChartKind
    if block.kind in (kinds.RECAP, kinds.STOCK):
        chart = (recap_chart if block.kind is kinds.RECAP else stock_chart)(block.solutions)
    elif block.kind is kinds.MAP:
        from gui.map.picture import map_chart

        chart = map_chart(block.solutions, block.positions)
    else:
        makers = {
            kinds.FLOWS: flow_chart,
            kinds.FULFILMENT: fulfilment_chart,
            kinds.MOVES: moves_chart,
            kinds.WAREHOUSES: warehouse_chart,
        }
        chart = makers[block.kind](block.solutions[0])
    room = Room(space.width, space.height - _ROOM_FOR_A_TITLE, paper_look(space.language), space.ruler)
    is_titled_by_its_page = block.kind is kinds.MAP
    picture = chart.body(room) if is_titled_by_its_page and chart.body else chart.picture(room)
    return Strip(picture, style.BLOCK_GAP + 4)
