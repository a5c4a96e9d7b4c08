"""One month's allocation report, for all its commodities: what is signed, and the details behind it."""

from collections.abc import Iterator, Sequence

from core.analysis.labels import NO_FIGURES, shipped_label
from core.analysis.tables.base import CLOSING, LEFT
from core.job import UNWATCHED, Job
from core.report.balances import costs_table, fulfilment_table, keeps_stock_account, stock_table
from core.report.blocks import (
    Block,
    ChartKind,
    ChartOf,
    Column,
    Entry,
    Facts,
    Figures,
    Holds,
    Kind,
    Number,
    Pair,
    Paragraph,
    Row,
    Section,
    Table,
)
from core.report.facts import (
    MOST_COMMODITIES_HEADLINED,
    has_many_rules,
    no_plan,
    plan_facts,
    rule_facts,
    total_in_words,
    with_figures,
)
from core.report.grouping import solved
from core.report.options import ReportOptions
from core.report.rounding import PrintedCosts, added, can_add_money
from core.report.shipments import shipments_table
from core.report.wording import Wording
from core.solution import Solution, Status
from core.text import Text

TITLE = Text("Distribution Allocation Report", "Laporan Alokasi Distribusi")

_MOST_LINES_ABOVE_THE_SIGNATURES = 25
_MOST_BOXES = 4


def allocation_report(
    month: Sequence[Solution], options: ReportOptions, job: Job = UNWATCHED
) -> list[Section]:
    """A long report is a summary to sign, with the shipments attached. A short one is all of a piece."""
    words = Wording(month, options)
    footer = words.footer(words.say(TITLE))
    if not (planned := solved(month)):
        return [Section(footer, _refusal(words))]
    costs = PrintedCosts.of_each(planned)
    is_long = len(month) > 1 or _is_long(month[0])
    signed = Section(footer, _signed(costs, words, job, is_long=is_long))
    return [signed, Section(footer, _details(costs, words))] if is_long else [signed]


def _is_long(solution: Solution) -> bool:
    """A network has two more tables of its warehouses."""
    plan = solution.plan
    lines = len(solution.shipments) + (2 * len(plan.warehouses) if plan.is_network else 0)
    return lines > _MOST_LINES_ABOVE_THE_SIGNATURES or has_many_rules(solution)


def _refusal(words: Wording) -> Iterator[Block]:
    """The reason, and nothing that could be signed."""
    yield from words.opening(words.say(TITLE))
    for solution in words.solutions:
        yield Paragraph(words.say(no_plan(solution)), urgent=True)
        yield Facts(rule_facts(solution, words))


def _signed(costs: Sequence[PrintedCosts], words: Wording, job: Job, *, is_long: bool) -> Iterator[Block]:
    yield from words.opening(words.say(TITLE))
    yield from _summary(costs, words, job, is_long=is_long)
    for solution in words.solutions:
        reasons = [no_plan(solution)] if solution.status is Status.INFEASIBLE else [solution.stranded]
        for reason in filter(None, (*reasons, *solution.cautions)):
            yield Paragraph(words.about(solution).titled(words.say(reason)), urgent=True)
    if len(words.solutions) > 1:
        yield _commodities(costs, words)
    for each in with_figures(costs):
        own = words.about(each.solution)
        stock, fulfilment = stock_table(each, own, with_costs=is_long), fulfilment_table(each.solution, own)
        if not is_long:
            yield shipments_table(each, own)
        if not is_long and fulfilment and not own.plan.is_network:
            yield Pair(fulfilment, stock)
            continue
        yield stock
        if own.plan.is_network:
            yield costs_table(each, own)
        if fulfilment and not (is_long and _is_attached(fulfilment, words)):
            yield fulfilment
        elif stock.roomy:
            yield ChartOf(ChartKind.WAREHOUSES, [each.solution], if_room=True)
    yield from words.signatures()


def _details(costs: Sequence[PrintedCosts], words: Wording) -> Iterator[Block]:
    yield from words.opening(words("Shipments in Detail", "Rincian Pengiriman"), letterhead=False)
    for each in with_figures(costs):
        own = words.about(each.solution)
        if has_many_rules(each.solution):
            yield Facts(rule_facts(each.solution, own))
        if (fulfilment := fulfilment_table(each.solution, own)) and _is_attached(fulfilment, words):
            yield fulfilment
        yield shipments_table(each, own)


def _is_attached(fulfilment: Table, words: Wording) -> bool:
    """Those who go short stand on the signed page while they leave it one page."""
    crowded = len(words.solutions) > 1 or words.plan.is_network
    return crowded or len(fulfilment.rows) + len(words.plan.warehouses) > _MOST_LINES_ABOVE_THE_SIGNATURES


def _summary(costs: Sequence[PrintedCosts], words: Wording, job: Job, *, is_long: bool) -> Iterator[Block]:
    solutions = [each.solution for each in costs]
    first = words.about(solutions[0])
    figures: list[tuple[str, Number]] = []
    shortfalls: list[tuple[str, Number]] = []
    facts: list[tuple[str, Sequence[str]]] = []
    if can_add_money(solutions):
        whole = added([each.total for each in costs])
        figures.append((first.total_money, first.money(whole)))
        facts.append(total_in_words(whole, first))
    if len(words.solutions) == 1:
        (solution,) = solutions
        figures += [
            (words.say(shipped_label(solution.plan)), words.quantity(solution.total_shipped)),
            (words("Shortfall", "Kekurangan"), words.quantity(solution.total_unmet)),
            (
                words.say(CLOSING if keeps_stock_account(solution) else LEFT),
                words.quantity(solution.total_unused),
            ),
        ]
        facts += plan_facts(solution, words, job)
    else:
        filled = [solution for solution in solutions if solution.plan.has_amounts]
        for solution in solutions:
            own, name = words.about(solution), solution.plan.commodity
            if not solution.plan.has_amounts:
                facts.append((name, [words.say(NO_FIGURES)]))
                continue
            if len(filled) <= MOST_COMMODITIES_HEADLINED:
                shipped = words("{name} delivered", "{name} terkirim", name=name)
                if solution.plan.transit:
                    shipped = words("{name}: demand met", "{name}: permintaan terpenuhi", name=name)
                figures.append((shipped, own.quantity(solution.total_shipped)))
            if solution.total_unmet:
                short = words("{name} shortfall", "Kekurangan {name}", name=name)
                shortfalls.append((short, own.quantity(solution.total_unmet)))
            told = plan_facts(solution, own, job, briefly=True)
            facts.append((name, [line for _, lines in told for line in lines]))
    if is_long:
        count = sum(len(solution.shipments) for solution in solutions)
        attached = words("The shipments in detail ({n}).", "Rincian {n} pengiriman.", n=count)
        facts.append((words("Attached", "Lampiran"), [attached]))
    if len(figures) + len(shortfalls) <= _MOST_BOXES:
        figures, shortfalls = figures + shortfalls, []
    if figures:
        yield Figures(figures)
    for first_box in range(0, len(shortfalls), _MOST_BOXES):
        yield Figures(shortfalls[first_box : first_box + _MOST_BOXES])
    yield Facts(facts)


def _commodities(costs: Sequence[PrintedCosts], words: Wording) -> Table:
    """Money is added up, and amounts never are."""
    is_one_money = can_add_money([each.solution for each in costs])
    rows = []
    for each in costs:
        solution, own = each.solution, words.about(each.solution)
        amounts = (
            solution.plan.total_demand,
            solution.total_shipped,
            solution.total_unmet,
            solution.total_unused,
        )
        money = each.total.number() if is_one_money else own.money(each.total)
        rows.append(Row([solution.plan.commodity, own.amount_unit, *map(Number, amounts), money]))
    if is_one_money:
        blanks: list[Entry] = [""] * 5
        rows.append(Row(["Total", *blanks, added([each.total for each in costs]).number()], Kind.TOTAL))
    columns = [
        Column(words("Commodity", "Komoditas"), Holds.TEXT),
        Column(words("Unit", "Satuan"), Holds.TEXT),
        Column(words("Demand", "Permintaan")),
        Column(words.say(shipped_label(words.plan))),
        Column(words("Short", "Kurang")),
        Column(words("Stock left", "Sisa stok")),
        Column(words.about(costs[0].solution).money_heading if is_one_money else "Total"),
    ]
    return Table(words("By commodity", "Per komoditas"), columns, rows)
