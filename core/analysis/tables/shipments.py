"""One month's result: every leg, who receives what, what each warehouse does, and where the money goes."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from core.analysis.labels import cost_word, lots_word
from core.analysis.stock import charge, is_full, movements
from core.analysis.tables.base import (
    AMOUNT,
    CLOSING,
    HANDLING,
    LEFT,
    PLACE,
    ROUTE,
    SHIPPED,
    SHORTFALL,
    STORAGE,
    TARIFF,
    TOTAL,
    TRANSPORT,
    Column,
    Entry,
    Part,
    Shown,
    Table,
    amount_column,
    estimate_notes,
    money_column,
    money_lines,
    name_column,
    summed,
    tariff_column,
    tariff_entry,
    with_total,
)
from core.exact import ZERO, difference, percent, product, quotient, total
from core.solution import Solution
from core.text import Text

FULL_MARK = "▲"
FULL_NOTE = Text(
    "{mark} marks a warehouse that is full.", "{mark} menandai gudang yang penuh.", mark=FULL_MARK
)

_TRIPS = Text("Trips", "Rit")
_NEARLY_ALL, _NEARLY_NONE = Decimal("99.9"), Decimal("0.1")


def share_of(part: Decimal, whole: Decimal) -> Decimal | None:
    """In percent to one decimal, but never 100 for less than the whole, nor 0 for a little."""
    if not whole or part >= whole or not part:
        return percent(min(part, whole), whole)
    return min(max(percent(part, whole, 1) or ZERO, _NEARLY_NONE), _NEARLY_ALL)


def shipments_table(solution: Solution) -> Table:
    plan, shipments = solution.plan, solution.shipments
    cells = [shipment.cell for shipment in shipments]
    loads: list[Part] = [(amount_column(plan, AMOUNT), summed(s.quantity for s in shipments))]
    if plan.lot:
        loads.append((Column(lots_word(plan)), summed(solution.lots(s.quantity) or 0 for s in shipments)))
    notes = estimate_notes(plan, cells)
    if plan.transit:
        loads = [(column, [*entries[:-1], None]) for column, entries in loads]
        notes.append(
            Text(
                "Every leg is listed, so what passes through a transit place appears more than once. "
                "{amount} reaches demand.",
                "Setiap ruas dicantumkan, jadi muatan yang melewati tempat transit muncul lebih dari sekali. "
                "Yang sampai ke permintaan {amount}.",
                amount=plan.units.quantity(solution.total_shipped),
            )
        )
    if plan.truck:
        loads.append((Column(_TRIPS), summed(solution.trips(s.quantity) or 0 for s in shipments)))
    cost = TRANSPORT if has_place_costs(solution) else cost_word(plan)
    parts: list[Part] = [
        (ROUTE[0], [*(plan.warehouses[row].name for row, _ in cells), TOTAL]),
        (ROUTE[1], [*(plan.destinations[column].name for _, column in cells), None]),
        *loads,
        (tariff_column(plan, TARIFF), [*(tariff_entry(plan, cell) for cell in cells), None]),
        (money_column(plan, cost), money_lines(plan.units, [shipment.cost for shipment in shipments])),
    ]
    return with_total(Text("Shipments", "Pengiriman"), notes, parts, cells)


def has_place_costs(solution: Solution) -> bool:
    return bool(solution.handling_cost or solution.storage_cost)


def warehouses_table(solution: Solution) -> Table:
    """What each one sends, and at what cost."""
    plan = solution.plan
    routes, trips, costs = Counter[int](), Counter[int](), [ZERO] * plan.shape[0]
    for shipment in solution.shipments:
        routes[shipment.row] += 1
        trips[shipment.row] += solution.trips(shipment.quantity) or 0
        costs[shipment.row] = total((costs[shipment.row], shipment.cost))
    rows, sent = range(plan.shape[0]), summed(solution.sent)
    loads: list[Part] = [(amount_column(plan, Text("Sent", "Dikirim")), sent)]
    if plan.lot:
        loads.append(
            (Column(lots_word(plan)), summed(solution.lots(amount) or 0 for amount in solution.sent))
        )
    averages = [
        Shown.of(rate, rate, 2)
        if amount and (rate := quotient(cost, product(amount, plan.units.factor), 2)) is not None
        else None
        for cost, amount in zip(summed(costs), sent, strict=True)
    ]
    if plan.transit:
        loads = [(column, [*entries[:-1], None]) for column, entries in loads]
    if plan.truck:
        loads.append((Column(_TRIPS), summed(trips[row] for row in rows)))
    cost = TRANSPORT if has_place_costs(solution) else cost_word(plan)
    parts: list[Part] = [
        (ROUTE[0], [*(warehouse.name for warehouse in plan.warehouses), TOTAL]),
        (Column(Text("Routes", "Rute")), summed(routes[row] for row in rows)),
        *loads,
        (tariff_column(plan, Text("Average tariff", "Tarif rata-rata")), averages),
        (money_column(plan, cost), money_lines(plan.units, costs)),
    ]
    return with_total(Text("By warehouse", "Per gudang"), (), parts)


def fulfilment_table(solution: Solution) -> Table:
    plan = solution.plan
    demand, unmet = summed(d.demand for d in plan.destinations), summed(solution.unmet)
    parts: list[Part] = [
        (ROUTE[1], [*(destination.name for destination in plan.destinations), TOTAL]),
        (amount_column(plan, Text("Demand", "Permintaan")), demand),
        (amount_column(plan, Text("Received", "Diterima")), summed(solution.delivered)),
    ]
    if plan.lot:
        parts.append((amount_column(plan, Text("Rounded up by", "Pembulatan")), summed(solution.surplus)))
    met = [share_of(difference(wanted, short), wanted) for wanted, short in zip(demand, unmet, strict=True)]
    parts += [(amount_column(plan, SHORTFALL), unmet), (Column(Text("Met (%)", "Terpenuhi (%)")), met)]
    return with_total(Text("Fulfilment", "Pemenuhan"), (), parts)


def closing_entry(solution: Solution, row: int) -> Decimal:
    left = solution.unused[row]
    return Shown.of(left, left, mark=FULL_MARK) if is_full(solution, row) else left


def stock_table(solution: Solution) -> Table:
    """Opening, in, out and closing stock, without the columns that the plan has no use for."""
    plan = solution.plan
    opening, added, arrived, passed_on, delivered, closing = map(
        summed, zip(*movements(solution), strict=True)
    )
    rows, is_kept = range(plan.shape[0]), plan.is_network or solution.linked
    closing[:-1] = [closing_entry(solution, row) for row in rows]
    limits = [warehouse.storage_limit for warehouse in plan.warehouses]
    amounts: list[tuple[Text, Sequence[Entry], object]] = [
        (OPENING, opening, solution.linked),
        (STOCK, added, True),
        (ARRIVED, arrived, plan.transit),
        (PASSED_ON, passed_on, plan.transit),
        (TO_DEMAND if plan.transit else SHIPPED, delivered, True),
        (CLOSING if is_kept else LEFT, closing, True),
        (CAPACITY, [*limits, None], any(limit is not None for limit in limits)),
    ]
    parts: list[Part] = [(ROUTE[0], [*(warehouse.name for warehouse in plan.warehouses), TOTAL])]
    parts += [(amount_column(plan, heading), entries) for heading, entries, is_used in amounts if is_used]
    notes = [FULL_NOTE] if any(is_full(solution, row) for row in rows) else []
    return with_total(Text("Stock", "Stok gudang"), notes, parts)


OPENING = Text("Opening stock", "Stok awal")
STOCK = Text("Stock", "Persediaan")
ARRIVED = Text("In by route", "Masuk lewat rute")
PASSED_ON = Text("Out to transit", "Keluar ke transit")
TO_DEMAND = Text("Out to demand", "Keluar ke permintaan")
CAPACITY = Text("Capacity", "Kapasitas")


def costs_table(solution: Solution) -> Table:
    """The three kinds of cost."""
    plan = solution.plan
    kinds = [solution.transport_cost or ZERO, solution.handling_cost, solution.storage_cost]
    bases = (
        Text("every leg, by its tariff", "setiap ruas, menurut tarifnya"),
        Text("what arrives by route", "muatan yang tiba lewat rute"),
        Text("the closing stock", "stok akhir"),
    )
    parts: list[Part] = [
        (name_column(Text("Kind", "Jenis")), [TRANSPORT, HANDLING, STORAGE, TOTAL]),
        (name_column(Text("Charged on", "Dikenakan atas")), [*bases, None]),
        (money_column(plan, cost_word(plan)), money_lines(plan.units, kinds)),
    ]
    return with_total(Text("Kinds of cost", "Jenis biaya"), (), parts)


def place_costs_table(solution: Solution) -> Table:
    plan = solution.plan
    charged = [
        (d.name, HANDLING, amount, d.handling_cost)
        for d, amount in zip(plan.destinations, solution.received, strict=True)
    ] + [
        (w.name, STORAGE, amount, w.storage_cost)
        for w, amount in zip(plan.warehouses, solution.unused, strict=True)
    ]
    charged = [line for line in charged if line[2] and line[3]]
    costs = [charge(plan, amount, rate) for _, _, amount, rate in charged]
    parts: list[Part] = [
        (name_column(PLACE), [*(line[0] for line in charged), TOTAL]),
        (name_column(Text("Kind", "Jenis")), [*(line[1] for line in charged), None]),
        (amount_column(plan, Text("Amount", "Jumlah")), [*(line[2] for line in charged), None]),
        (tariff_column(plan, TARIFF), [*(line[3] for line in charged), None]),
        (money_column(plan, cost_word(plan)), money_lines(plan.units, costs)),
    ]
    return with_total(Text("Handling and storage by place", "Bongkar muat dan simpan per tempat"), (), parts)
