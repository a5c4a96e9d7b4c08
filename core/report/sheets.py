"""The result sheets of a saved or exported workbook."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, TypeGuard

from core.analysis.tables import MOST_ROUTES_RANGED, analysis_tables
from core.job import UNWATCHED, Job
from core.report.allocation import allocation_report
from core.report.blocks import Block, Table
from core.report.findings import analysis_report
from core.report.grouping import by_month, solved
from core.report.matrix import allocation_matrix
from core.report.options import Part, ReportOptions
from core.report.recap import TITLE, recap_sections
from core.report.wording import Wording
from core.solution import Solution
from core.text import Text

_MOST_ROUTES_RANGED_UNASKED = 500
_MOST_COLUMNS = 10


def add_result_sheets(
    workbook: Any, solutions: Sequence[Solution], options: ReportOptions, job: Job = UNWATCHED
) -> None:
    """Puts first the recap of several months, each month's report and allocation grid, and the analysis.

    `workbook` is a write-only openpyxl Workbook. An infeasible month gets its reason and no allocation.
    """
    from core.report.worksheet import write_grid, write_sheet  # Brings in openpyxl.

    def named(title: Text, *details: str) -> str:
        return " ".join(filter(None, (title.say(options.language), *details)))

    others = len(workbook.sheetnames)
    months = by_month(solutions)
    if len(months) > 1:
        recap = [list(section.blocks) for section in recap_sections(months, options, job)]
        narrow = [[block for block in part if not _is_wide(block)] for part in recap]
        write_sheet(workbook, named(Text("Recap", "Rekap")), narrow, options, job)
        for table in filter(_is_wide, chain(*recap)):
            opening = Wording(solutions, options).opening(named(TITLE), letterhead=False)
            write_grid(workbook, table.title, [*opening, table], options, job)
    for month in months:
        period = month[0].plan.name if len(months) > 1 else ""
        report = [section.blocks for section in allocation_report(month, options, job)]
        write_sheet(workbook, named(Text("Report", "Laporan"), period), report, options, job)
        for solution in solved(month):
            title = named(Text("Allocation", "Alokasi"), solution.plan.commodity * (len(month) > 1), period)
            write_grid(
                workbook, title, allocation_matrix(solution, Wording([solution], options)), options, job
            )
    if analysis := _analysis(solved(solutions), options, job):
        write_sheet(workbook, named(Part.ANALYSIS.label), analysis, options, job)
    workbook._sheets = workbook._sheets[others:] + workbook._sheets[:others]


def _is_wide(block: Block) -> TypeGuard[Table]:
    """A column for each month would shrink the whole sheet in print, so such a table gets its own."""
    return isinstance(block, Table) and len(block.columns) > _MOST_COLUMNS


def _analysis(solutions: Sequence[Solution], options: ReportOptions, job: Job) -> list[Iterable[Block]]:
    """To keep saving quick, tariff ranges come only while all the plans together are small."""
    most = MOST_ROUTES_RANGED if Part.ANALYSIS in options.parts else _MOST_ROUTES_RANGED_UNASKED
    is_small = sum(s.plan.shape[0] * s.plan.shape[1] for s in solutions) <= most
    parts: list[Iterable[Block]] = []
    for solution in solutions:
        found = list(analysis_tables(solution, options.pinned, job, most if is_small else 0))
        if any(table.rows for table in found):
            parts.append(analysis_report(found, Wording([solution], options)))
    return parts
