"""The report that adds up several months: money across commodities, and amounts within each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.analysis import tables
from core.analysis.labels import shipped_label
from core.analysis.recap import Recap, by_commodity, recap_of, why_not_added
from core.job import Job
from core.report.blocks import Block, ChartKind, ChartOf, Facts, Figures, Number, Paragraph, Section
from core.report.facts import MOST_COMMODITIES_HEADLINED, Fact, estimates_sentence, no_plan, total_in_words
from core.report.findings import as_block
from core.report.options import ReportOptions
from core.report.rounding import Sum, can_add_money
from core.report.wording import Wording
from core.solution import Solution, Status
from core.text import Text, listing

TITLE = Text("Distribution Recap", "Rekapitulasi Distribusi")

_MOST_PLACES_ABOVE_THE_SIGNATURES = 25


class _Year(NamedTuple):
    """One commodity's months."""

    recap: Recap
    words: Wording
    chief: Sequence[Block]
    further: Sequence[Block]


def recap_sections(months: Sequence[Sequence[Solution]], options: ReportOptions, job: Job) -> list[Section]:
    """A long recap is signed under its months, and has the places attached."""
    words = Wording([solution for month in months for solution in month], options)
    years, obstacles = [], []
    for solutions in by_commodity(words.solutions).values():
        own = words.about(*solutions)
        if obstacle := why_not_added(solutions):
            obstacles.append(Paragraph(own.titled(words.say(obstacle)), urgent=True))
        else:
            years.append(_year(recap_of(solutions, job), own))
    footer, opening = words.footer(words.say(TITLE)), list(words.opening(words.say(TITLE)))
    if not years:
        return [Section(footer, [*opening, *obstacles])]
    chief = [
        *opening,
        *_summary(years, words),
        *obstacles,
        *(block for year in years for block in year.chief),
    ]
    further = [block for year in years for block in year.further]
    places = len(years[0].recap.warehouses) + len(years[0].recap.destinations)
    if len(years) == 1 and places <= _MOST_PLACES_ABOVE_THE_SIGNATURES:
        return [Section(footer, [*chief, *further, *words.signatures()])]
    heading = words.opening(words("Recap in Detail", "Rincian Rekapitulasi"), letterhead=False)
    return [Section(footer, [*chief, *words.signatures()]), Section(footer, [*heading, *further])]


def _year(recap: Recap, words: Wording) -> _Year:
    months, *places = tables.recap_tables(recap, words.plan)
    closing = words(
        "Closing stock does not add up across months: its total is of each warehouse's last month.",
        "Stok akhir tidak dijumlahkan antarbulan: totalnya diambil dari bulan terakhir tiap gudang.",
    )
    places = [replace(table, notes=[n for n in table.notes if n not in months.notes]) for table in places]
    further = [as_block(table, words) for table in (*places, *tables.year_tables(words.solutions, recap))]
    if any(solution.plan.is_network for solution in words.solutions):
        further.append(ChartOf(ChartKind.STOCK, words.solutions))
    chart = [] if words.commodity else [ChartOf(ChartKind.RECAP, words.solutions)]
    return _Year(recap, words, [as_block(months, words, closing), *chart], further)


def _summary(years: Sequence[_Year], words: Wording) -> Iterator[Block]:
    facts, first = list(_facts(words)), years[0].words
    if can_add_money([year.words.solutions[0] for year in years]):
        whole = Sum.of([year.recap.year.cost for year in years], first.plan.units)
        yield Figures([(first.total_money, first.money(whole)), *_amounts(years, words)])
        facts.insert(0, total_in_words(whole, first))
    yield Facts(facts)
    for solution in words.solutions:
        if solution.status is Status.INFEASIBLE:
            yield Paragraph(words.say(no_plan(solution)), urgent=True)
    if len(years) > 1:
        yield as_block(tables.commodities_table([s for year in years for s in year.words.solutions]), words)


def _amounts(years: Sequence[_Year], words: Wording) -> list[tuple[str, Number]]:
    shipped = [
        (y.words.titled(words.say(shipped_label(y.words.plan))), y.words.quantity(y.recap.year.shipped))
        for y in years
    ]
    if len(years) > 1:
        return shipped if len(years) <= MOST_COMMODITIES_HEADLINED else []
    year, own = years[0].recap.year, years[0].words
    return [
        *shipped,
        (words("Shortfall", "Kekurangan"), own.quantity(year.unmet)),
        (words("Closing stock", "Stok akhir"), own.quantity(year.left)),
    ]


def _facts(words: Wording) -> Iterator[Fact]:
    if partial := [s.plan.title for s in words.solutions if s.status is Status.PARTIAL]:
        yield words("Partial plans", "Rencana sebagian"), [words.say(listing(partial, most=24))]
    if any(solution.together for solution in words.solutions):
        together = words(
            "The months were planned together, so a month may cost more in order that all cost less.",
            "Semua bulan direncanakan bersama, jadi satu bulan dapat lebih mahal "
            "agar keseluruhannya lebih murah.",
        )
        yield words("Months", "Bulan"), [together]
    if estimates := estimates_sentence(words.solutions):
        yield words("Estimates", "Perkiraan"), [words.say(estimates)]
