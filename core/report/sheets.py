"""The result sheets of a saved or exported workbook."""

from collections.abc import Iterable, Sequence
from typing import Any

from core.analysis.tables import MOST_ROUTES_RANGED
from core.job import UNWATCHED, Job
from core.report.allocation import allocation_report
from core.report.blocks import Block
from core.report.findings import analysis_report
from core.report.options import Part, ReportOptions
from core.report.recap import recap_section
from core.report.wording import Wording
from core.solution import Solution, Status
from core.text import Text


def add_result_sheets(
    workbook: Any, solutions: Sequence[Solution], options: ReportOptions, job: Job = UNWATCHED
) -> None:
    """Appends the recap of several months, each month's report and one sheet of analysis.

    `workbook` is a write-only openpyxl Workbook. An infeasible month gets its reason and no allocation.
    To keep saving quick, the months share one allowance of tariff ranges, unless the options ask for
    the analysis.
    """
    from core.report.worksheet import write_sheet  # Brings in openpyxl.

    def write(title: Text, parts: Sequence[Iterable[Block]]) -> None:
        write_sheet(workbook, title.say(options.language), parts, options, job)

    if len(solutions) > 1:
        write(Text("Recap", "Rekap"), [recap_section(solutions, options).blocks])
    for solution in solutions:
        month = solution.plan.name if len(solutions) > 1 else ""
        report = allocation_report(solution, Wording(solution.plan, options), job)
        write(Text("Report {month}", "Laporan {month}", month=month), [report])
    if solved := [solution for solution in solutions if solution.status is not Status.INFEASIBLE]:
        most_routes = MOST_ROUTES_RANGED // (1 if Part.ANALYSIS in options.parts else len(solved))
        parts = [analysis_report(each, Wording(each.plan, options), job, most_routes) for each in solved]
        write(Part.ANALYSIS.label, parts)
