"""The tables that account for a month: each warehouse's stock and costs, and each destination's demand."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from core.analysis.tables.base import HANDLING, STORAGE, TRANSPORT
from core.analysis.tables.shipments import share_of
from core.exact import ZERO, difference, total
from core.report.blocks import Column, Entry, Holds, Kind, Number, Row, Table
from core.report.rounding import PrintedCosts, added
from core.report.wording import Wording, with_unit
from core.solution import Solution

Amounts = Mapping[str, Sequence[Decimal]]
"""Columns by their headings."""

_MOST_DESTINATIONS_ALL_LISTED = 25
_MOST_ROOMY_ROWS = 10


def keeps_stock_account(solution: Solution) -> bool:
    """Stock is then told as opening, in, out and closing."""
    return solution.plan.is_network or solution.together


def stock_movement(solution: Solution, words: Wording) -> Amounts:
    """For each warehouse, what comes in and then what goes out; the last is what is left."""
    plan = solution.plan
    opening, supply = [w.carried for w in plan.warehouses], [w.stock for w in plan.warehouses]
    if not keeps_stock_account(solution):
        return {
            words("Stock", "Persediaan"): supply,
            **({words("Carried in", "Sisa lalu"): opening} if any(opening) else {}),
            words("Shipped", "Dikirim"): solution.sent,
            words("Left", "Sisa"): solution.unused,
        }

    def in_transit(heading: str, by_column: Sequence[Decimal]) -> Amounts:
        amounts = [
            by_column[plan.transit[row]] if row in plan.transit else ZERO for row in range(len(supply))
        ]
        return {heading: amounts} if any(amounts) else {}

    return {
        words("Opening stock", "Stok awal"): opening,
        words("In: supply", "Masuk: pasokan"): supply,
        **in_transit(words("In: arrivals", "Masuk: kiriman"), solution.received),
        words("Out: shipped", "Keluar: dikirim"): solution.sent,
        **in_transit(words("Out: own demand", "Keluar: setempat"), solution.delivered),
        words("Closing stock", "Stok akhir"): solution.unused,
    }


def stock_table(costs: PrintedCosts, words: Wording, *, with_costs: bool) -> Table:
    """`with_costs` makes it the summary of the shipments too, where those are on later pages."""
    solution, warehouses = costs.solution, costs.solution.plan.warehouses
    columns = {heading: _totalled(amounts) for heading, amounts in stock_movement(solution, words).items()}
    if any(warehouse.reserve for warehouse in warehouses):
        columns[words("Reserve", "Stok minimum")] = _totalled([w.reserve for w in warehouses])
    if any(warehouse.storage_limit is not None for warehouse in warehouses):
        limits = (w.storage_limit for w in warehouses)
        columns[words("Storage limit", "Kapasitas simpan")] = [
            *("–" if n is None else Number(n) for n in limits),
            "",
        ]
    title = words.of_amounts("Stock left by warehouse", "Sisa stok per gudang")
    if keeps_stock_account(solution):
        title = words.of_amounts("Stock by warehouse", "Mutasi stok per gudang")
    if with_costs and not solution.plan.is_network:
        title = words("Summary by warehouse", "Ringkasan per gudang")
        columns = {with_unit(heading, words.amount_unit): column for heading, column in columns.items()}
        served = [Number(len(lines)) for lines in costs.lines]
        columns[words("Routes", "Rute")] = [*served, Number(len(solution.shipments))]
        if solution.plan.truck:
            trips = [sum(solution.trips(s.quantity) or 0 for s, _ in lines) for lines in costs.lines]
            columns[words("Trips", "Rit")] = _totalled(list(map(Decimal, trips)))
        columns[words.money_heading] = [
            *(k.transport.number() for k in costs.warehouses),
            costs.total.number(),
        ]
    table = _table(words.titled(title), words.warehouse, [w.name for w in warehouses], columns)
    is_alone = with_costs and not words.commodity and not solution.plan.is_network
    return replace(table, roomy=is_alone and len(warehouses) <= _MOST_ROOMY_ROWS)


def kind_headings(words: Wording) -> tuple[str, str, str]:
    return words.say(TRANSPORT), words.say(HANDLING), words.say(STORAGE)


def costs_table(costs: PrintedCosts, words: Wording) -> Table:
    names = [warehouse.name for warehouse in costs.solution.plan.warehouses]
    sums = [(*kinds, added(kinds)) for kinds in (*costs.warehouses, costs.kinds)]
    columns = {
        heading: [line[place].number() for line in sums]
        for place, heading in enumerate((*kind_headings(words), "Total"))
    }
    title = words("{cost} by kind", "{cost} menurut jenisnya", cost=words.money_word)
    table = _table(words.titled(with_unit(title, words.plan.units.currency)), words.warehouse, names, columns)
    note = words(
        "Handling on arrival is counted with the warehouse that sends.",
        "Bongkar muat di tempat tiba dihitung pada gudang pengirim.",
    )
    return replace(table, note=note if costs.solution.handling_cost else "")


def fulfilment_table(solution: Solution, words: Wording) -> Table | None:
    """A long one names only those who go short, and there is none if nobody does."""
    places, extra = solution.plan.destinations, solution.surplus
    names = [place.name for place in places]
    listed = [column for column, gap in enumerate(solution.unmet) if gap]
    if len(places) <= _MOST_DESTINATIONS_ALL_LISTED or len(listed) == len(places) - 1:
        listed = list(range(len(places)))
    if not listed:
        return None
    others = sorted(set(range(len(places))) - set(listed))
    names = [names[column] for column in listed]
    if others:
        names.append(words("{n} others, served in full", "{n} tujuan lain, terpenuhi", n=len(others)))

    def lines(amounts: Sequence[Decimal]) -> list[Decimal]:
        return [*(amounts[c] for c in listed), *([total(amounts[c] for c in others)] if others else [])]

    demand, unmet = lines([place.demand for place in places]), lines(solution.unmet)
    shares = [
        share_of(difference(wanted, gap), wanted)
        for wanted, gap in zip((*demand, total(demand)), (*unmet, total(unmet)), strict=True)
    ]
    columns: dict[str, Sequence[Entry]] = {
        words("Demand", "Permintaan"): _totalled(demand),
        words("Received", "Diterima"): _totalled(lines(solution.delivered)),
        **({words("Rounded up", "Pembulatan"): _totalled(lines(extra))} if any(extra) else {}),
        words("Short", "Kurang"): _totalled(unmet),
        "%": ["–" if share is None else Number(share, 1) for share in shares],
    }
    title = words.titled(words.of_amounts("Fulfilment by destination", "Pemenuhan per tujuan"))
    # Bold picks out the short among the served, and would pick out nothing among the short alone.
    return _table(title, words.destination, names, columns, () if others or all(unmet) else unmet)


def _totalled(amounts: Sequence[Decimal]) -> list[Entry]:
    return [*map(Number, amounts), Number(total(amounts))]


def _table(
    title: str,
    corner: str,
    names: Sequence[str],
    columns: Mapping[str, Sequence[Entry]],
    emphasis: Sequence[Decimal] = (),
) -> Table:
    """Each column ends with its total."""
    *lines, last = zip((*names, "Total"), *columns.values(), strict=True)
    rows = [Row(line, stands_out=bool(emphasis and emphasis[n])) for n, line in enumerate(lines)]
    return Table(title, [Column(corner, Holds.TEXT), *map(Column, columns)], [*rows, Row(last, Kind.TOTAL)])
