"""The report that adds up several months."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.analysis.recap import recap_of, why_not_added
from core.analysis.tables import recap_tables
from core.exact import rounded
from core.report.allocation import no_plan
from core.report.blocks import Block, ChartKind, ChartOf, Facts, Figures, Paragraph, Section
from core.report.findings import as_blocks
from core.report.options import ReportOptions
from core.report.wording import Wording
from core.report.words import in_words
from core.solution import Solution, Status
from core.text import Text, listing

TITLE = Text("Distribution Recap", "Rekapitulasi Distribusi")


def recap_section(solutions: Sequence[Solution], options: ReportOptions) -> Section:
    words = Wording(solutions[0].plan, options)
    period = f"{solutions[0].plan.name} – {solutions[-1].plan.name}"
    return Section(words.footer(words.say(TITLE), period), _blocks(solutions, period, words))


def _blocks(solutions: Sequence[Solution], period: str, words: Wording) -> Iterator[Block]:
    yield from words.opening(words.say(TITLE), period)
    if obstacle := why_not_added(solutions):
        yield Paragraph(words.say(obstacle), urgent=True)
        return
    recap = recap_of(solutions)
    year, currency = recap.year, recap.units.currency
    places = recap.units.money_places([year.cost])
    yield Figures(
        [
            (words.total_money, words.money(year.cost, places)),
            (words("Shipped", "Terkirim"), words.quantity(year.shipped)),
            (words("Shortfall", "Kekurangan"), words.quantity(year.unmet)),
            (words("Closing stock", "Stok akhir"), words.quantity(year.left)),
        ]
    )
    facts = [
        (
            words("In words", "Terbilang"),
            [in_words(rounded(year.cost, places), words.options.language, currency)],
        )
    ]
    if partial := [solution.plan.name for solution in solutions if solution.status is Status.PARTIAL]:
        facts.append((words("Partial plans", "Rencana sebagian"), [words.say(listing(partial, most=24))]))
    yield Facts(facts)
    for solution in solutions:
        if solution.status is Status.INFEASIBLE:
            yield Paragraph(words.say(no_plan(solution)), urgent=True)

    months, warehouses, destinations = recap_tables(recap, words.plan)
    closing = words(
        "Closing stock does not add up across months: its total is of each warehouse's last month.",
        "Stok akhir tidak dijumlahkan antarbulan: totalnya diambil dari bulan terakhir tiap gudang.",
    )
    yield from as_blocks(months, words, closing)
    yield ChartOf(ChartKind.RECAP, solutions)
    yield from as_blocks(replace(warehouses, notes=()), words, closing)
    yield from as_blocks(replace(destinations, notes=()), words)
    yield words.signatures()
