"""Which sections a report has, and in what order."""

from collections.abc import Iterator, Sequence

from core.job import UNWATCHED, Job
from core.report.allocation import TITLE, allocation_report, no_plan
from core.report.appendix import appendix
from core.report.blocks import Block, ChartKind, ChartOf, Section
from core.report.dispatch import dispatch_pages
from core.report.findings import analysis_report
from core.report.matrix import allocation_matrix
from core.report.options import Part, ReportOptions
from core.report.recap import recap_section
from core.report.wording import Wording
from core.solution import Solution, Status
from core.text import Text, join


class NotPrintable(Exception):
    """There is no allocation to print. `reason` is fit to show to the user."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason.say("en"))
        self.reason = reason


def report_sections(
    solutions: Sequence[Solution], options: ReportOptions, job: Job = UNWATCHED
) -> Iterator[Section]:
    """Several months open with their recap. One of them may have no plan, and its page then says so."""
    if not solutions:
        raise NotPrintable(Text("There is no plan to print.", "Tidak ada rencana untuk dicetak."))
    if all(solution.status is Status.INFEASIBLE for solution in solutions):
        raise NotPrintable(join(map(no_plan, solutions), "\n"))
    return _sections(solutions, options, job)


def _sections(solutions: Sequence[Solution], options: ReportOptions, job: Job) -> Iterator[Section]:
    if len(solutions) > 1:
        yield recap_section(solutions, options)
    for solution in solutions:
        words = Wording(solution.plan, options)
        yield Section(words.footer(words.say(TITLE)), allocation_report(solution, words, job))
        if solution.status is Status.INFEASIBLE:
            continue
        # Generators, so a part that is not asked for costs nothing.
        parts = {
            Part.MATRIX: allocation_matrix(solution, words),
            Part.CHARTS: _charts(solution, words),
            Part.ANALYSIS: analysis_report(solution, words, job),
            Part.APPENDIX: appendix(solution, words, job),
        }
        for part in sorted(options.parts, key=list(Part).index):
            if part is Part.DISPATCH:
                yield from dispatch_pages(solution, words)
            else:
                yield Section(words.footer(words.say(part.label)), parts[part])


def _charts(solution: Solution, words: Wording) -> Iterator[Block]:
    yield from words.opening(words.say(Part.CHARTS.label), letterhead=False)
    for kind in (ChartKind.FLOWS, ChartKind.FULFILMENT, ChartKind.MOVES):
        yield ChartOf(kind, [solution])
