"""Which sections a report has, and in what order."""

from collections.abc import Iterator, Sequence

from core.analysis.recap import by_commodity, why_not_added
from core.analysis.tables import analysis_tables, year_analysis_tables
from core.geography.positions import has_map
from core.job import UNWATCHED, Job
from core.report.allocation import allocation_report
from core.report.appendix import appendix
from core.report.blocks import Block, ChartKind, ChartOf, Paragraph, Section
from core.report.dispatch import dispatch_pages
from core.report.facts import estimates_sentence, no_plan
from core.report.findings import analysis_report
from core.report.grouping import by_month, solved
from core.report.matrix import allocation_matrix
from core.report.options import Part, ReportOptions
from core.report.recap import recap_sections
from core.report.wording import Wording
from core.solution import Solution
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
    if not solved(solutions):
        raise NotPrintable(join(map(no_plan, solutions), "\n"))
    return _sections(solutions, options, job)


def _sections(solutions: Sequence[Solution], options: ReportOptions, job: Job) -> Iterator[Section]:
    months = by_month(solutions)
    if len(months) > 1:
        yield from recap_sections(months, options, job)
        if options.recap_only:
            return
        if Part.ANALYSIS in options.parts and not options.some_months:
            yield from _year_analysis(solutions, options, job)
    for month in months:
        yield from allocation_report(month, options, job)
        for part in Part:
            if part in options.parts and solved(month):
                yield from _part(part, month, options, job)


def _year_analysis(solutions: Sequence[Solution], options: ReportOptions, job: Job) -> Iterator[Section]:
    for year in by_commodity(solutions).values():
        if not why_not_added(year) and (found := list(year_analysis_tables(year, job))):
            words = Wording(year, options)
            yield Section(
                words.footer(words.say(Part.ANALYSIS.label)), analysis_report(found, words), Part.ANALYSIS
            )


def _part(part: Part, month: Sequence[Solution], options: ReportOptions, job: Job) -> Iterator[Section]:
    """Dispatch pages cover all of a month's commodities; the other parts come for each that has figures."""
    if part is Part.DISPATCH:
        yield from dispatch_pages(month, options)
        return
    planned = solved(month)
    for solution in [own for own in planned if own.plan.has_amounts] or planned:
        if part is Part.MAP and not has_map(solution.plan, options.positions):
            continue
        words = Wording([solution], options)
        blocks = {  # Generators, so only the one chosen costs anything.
            Part.MATRIX: allocation_matrix(solution, words),
            Part.MAP: _pictures(part, [ChartKind.MAP], words),
            Part.CHARTS: _pictures(part, [ChartKind.FLOWS, ChartKind.FULFILMENT, ChartKind.MOVES], words),
            Part.ANALYSIS: analysis_report(analysis_tables(solution, options.pinned, job), words),
            Part.APPENDIX: appendix(solution, words, job),
        }
        yield Section(words.footer(words.say(part.label)), blocks[part], part)


def _pictures(part: Part, kinds: Sequence[ChartKind], words: Wording) -> Iterator[Block]:
    title = words("Distribution Map", "Peta Penyaluran") if part is Part.MAP else words.say(part.label)
    yield from words.opening(title, letterhead=False)
    if estimates := estimates_sentence(words.solutions):
        yield Paragraph(words.say(estimates))
    for kind in kinds:
        yield ChartOf(kind, words.solutions, words.options.positions)
