"""A page for each warehouse: what it is to send of every commodity, with room to note what really left."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.plan import name_key
from core.report.balances import keeps_stock_account, kind_headings, stock_movement
from core.report.blocks import Block, Column, Facts, Figures, Number, Paragraph, Row, Section, Table, shown
from core.report.facts import MOST_COMMODITIES_HEADLINED, no_plan, with_figures
from core.report.grouping import solved
from core.report.options import Part, ReportOptions
from core.report.rounding import PrintedCosts, added, can_add_money
from core.report.shipments import arrivals_table, dispatch_table
from core.report.wording import Wording, dotted
from core.solution import Solution, Status

_ROOMY_LINES = 22
_LINES_AROUND_A_TABLE = 4


class _Share(NamedTuple):
    """A warehouse's part in one commodity's plan."""

    costs: PrintedCosts
    row: int
    stock: Sequence[tuple[str, Number]]
    """From what it starts with to what it has left."""


def dispatch_pages(month: Sequence[Solution], options: ReportOptions) -> Iterator[Section]:
    words = Wording(month, options)
    warehouses: dict[tuple[str, int], list[_Share]] = {}
    for costs in with_figures(PrintedCosts.of_each(solved(month))):
        own = words.about(costs.solution)
        movement = stock_movement(costs.solution, own)
        for row, warehouse in enumerate(own.plan.warehouses):
            stock = [(heading, own.quantity(amounts[row])) for heading, amounts in movement.items()]
            key = name_key(warehouse.name), 0
            if key in warehouses and warehouses[key][-1].costs is costs:  # A namesake in the same plan.
                key = key[0], row
            warehouses.setdefault(key, []).append(_Share(costs, row, stock))
    title = words("Dispatch List", "Daftar Pengiriman")
    for shares in warehouses.values():
        name = shares[0].costs.solution.plan.warehouses[shares[0].row].name
        page = _page(f"{title}: {name}", shares, words)
        yield Section(words.footer(dotted([title, name])), page, Part.DISPATCH)


def _page(title: str, shares: Sequence[_Share], words: Wording) -> Iterator[Block]:
    yield from words.opening(title)
    for solution in words.solutions:
        if solution.status is Status.INFEASIBLE:
            yield Paragraph(words.say(no_plan(solution)), urgent=True)
    yield from _summary(shares, words)
    has_room = sum(len(costs.lines[row]) + _LINES_AROUND_A_TABLE for costs, row, _ in shares) <= _ROOMY_LINES
    for costs, row, stock in shares:
        solution, own = costs.solution, words.about(costs.solution)
        if keeps_stock_account(solution):
            title = own.titled(own.of_amounts("Stock in and out", "Mutasi stok"))
            line = Row([Number(amount.value) for _, amount in stock])
            yield Table(title, [Column(heading) for heading, _ in stock], [line], keys=0)
        column = solution.plan.transit.get(row)
        if column is not None and (arrivals := [s for s in solution.shipments if s.column == column]):
            yield replace(arrivals_table(solution, arrivals, own), roomy=has_room)
        if costs.lines[row]:
            yield replace(dispatch_table(costs, row, own), roomy=has_room)
        else:
            nothing = words(
                "This warehouse ships nothing in this plan.",
                "Gudang ini tidak melakukan pengiriman dalam rencana ini.",
            )
            yield Paragraph(own.titled(nothing))
    yield from words.signatures()


def _summary(shares: Sequence[_Share], words: Wording) -> Iterator[Block]:
    solutions = [share.costs.solution for share in shares]
    first = words.about(solutions[0])
    figures, facts = [], []
    for share in shares:
        solution, own = share.costs.solution, words.about(share.costs.solution)
        figures.append(
            (own.titled(words("To be shipped", "Harus dikirim")), own.quantity(solution.sent[share.row]))
        )
        if len(shares) == 1 and not keeps_stock_account(solution):
            *starts_with, _, (_, left) = share.stock
            figures += [*starts_with, (words("Stock left", "Sisa stok"), left)]
        elif not keeps_stock_account(solution):
            facts.append((solution.plan.commodity, [_spelt_out(share.stock, words)]))
        if solution.plan.is_network:
            kinds = zip(kind_headings(words), map(own.money, share.costs.warehouses[share.row]), strict=True)
            facts.append((own.titled(own.money_word), [_spelt_out(list(kinds), words)]))
    if len(figures) == len(shares) and can_add_money(solutions):
        whole = added([kind for costs, row, _ in shares for kind in costs.warehouses[row]])
        figures = [
            *(figures if len(figures) <= MOST_COMMODITIES_HEADLINED else ()),
            (first.total_money, first.money(whole)),
        ]
    yield Figures(figures)
    if facts:
        yield Facts(facts)


def _spelt_out(figures: Sequence[tuple[str, Number]], words: Wording) -> str:
    return " · ".join(f"{label} {shown(number, words.options.language)}" for label, number in figures)
