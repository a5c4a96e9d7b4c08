"""One month's result: every leg, who receives what, what each warehouse does, and where the money goes."""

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
from core.solution import Shipment, Solution
from core.text import Text, rounded_to_add_up

FULL_MARK = "▲"
FULL_NOTE = Text(
    "{mark} marks a warehouse that is full.", "{mark} menandai gudang yang penuh.", mark=FULL_MARK
)

OPENING = Text("Opening stock", "Stok awal")
STOCK = Text("Stock", "Persediaan")
ARRIVED = Text("In by route", "Masuk lewat rute")
PASSED_ON = Text("Out to transit", "Keluar ke transit")
TO_DEMAND = Text("Out to demand", "Keluar untuk permintaan")
CAPACITY = Text("Storage limit", "Kapasitas simpan")

_NEARLY_ALL, _NEARLY_NONE = Decimal("99.9"), Decimal("0.1")


def share_of(part: Decimal, whole: Decimal) -> Decimal | None:
    """In percent to one decimal, but never 100 for less than the whole, nor 0 for a little."""
    if not whole or part >= whole or not part:
        return percent(min(part, whole), whole)
    return min(max(percent(part, whole, 1) or ZERO, _NEARLY_NONE), _NEARLY_ALL)


def shipments_table(solution: Solution) -> Table:
    plan, cells = solution.plan, [shipment.cell for shipment in solution.shipments]
    notes = estimate_notes(plan, cells)
    if plan.transit:
        notes.append(
            Text(
                "Every leg is listed, so what passes through a transit place appears more than once. "
                "Demand met: {amount}.",
                "Setiap ruas dicantumkan, jadi muatan yang melewati tempat transit muncul lebih dari sekali. "
                "Permintaan yang terpenuhi {amount}.",
                amount=plan.units.quantity(solution.total_shipped),
            )
        )
    # Each warehouse's lines add up to its own figure in the table by warehouse.
    groups = _by_warehouse(solution)
    *subtotals, in_all = _transport_by_warehouse(solution, groups)
    costs: list[Entry] = []
    for group, subtotal in zip(groups, subtotals, strict=True):
        exact = [shipment.cost for shipment in group]
        near = rounded_to_add_up(exact, subtotal.places or 0, subtotal.near)
        costs += (Shown.of(cost, shown, subtotal.places) for cost, shown in zip(exact, near, strict=True))
    parts: list[Part] = [
        (ROUTE[0], [*(plan.warehouses[row].name for row, _ in cells), TOTAL]),
        (ROUTE[1], [*(plan.destinations[column].name for _, column in cells), None]),
        *_loads(solution, AMOUNT, [[shipment] for shipment in solution.shipments]),
        (tariff_column(plan, TARIFF), [*(tariff_entry(plan, cell) for cell in cells), None]),
        (_transport_column(solution), [*costs, in_all]),
    ]
    return with_total(Text("Shipments", "Pengiriman"), notes, parts, cells)


def warehouses_table(solution: Solution) -> Table:
    """What each one sends, and at what cost."""
    plan, groups = solution.plan, _by_warehouse(solution)
    costs = _transport_by_warehouse(solution, groups)

    def average(cost: Decimal, amount: Decimal) -> Decimal | None:
        return quotient(cost, product(amount, plan.units.factor), 2) if amount else None

    parts: list[Part] = [
        (ROUTE[0], [*(warehouse.name for warehouse in plan.warehouses), TOTAL]),
        (Column(Text("Routes", "Rute")), summed(map(len, groups))),
        *_loads(solution, Text("Sent", "Dikirim"), groups),
        (
            tariff_column(plan, Text("Average tariff", "Tarif rata-rata")),
            [*map(average, costs, summed(solution.sent))],
        ),
        (_transport_column(solution), costs),
    ]
    return with_total(Text("By warehouse", "Per gudang"), (), parts)


def _by_warehouse(solution: Solution) -> list[list[Shipment]]:
    groups: list[list[Shipment]] = [[] for _ in solution.plan.warehouses]
    for shipment in solution.shipments:
        groups[shipment.row].append(shipment)
    return groups


def _transport_by_warehouse(solution: Solution, groups: list[list[Shipment]]) -> list[Shown]:
    return money_lines(solution.plan.units, [total(shipment.cost for shipment in group) for group in groups])


def _transport_column(solution: Solution) -> Column:
    is_all = not solution.handling_cost and not solution.storage_cost
    return money_column(solution.plan, cost_word(solution.plan) if is_all else TRANSPORT)


def _loads(solution: Solution, heading: Text, groups: list[list[Shipment]]) -> list[Part]:
    """Amounts, sacks and trips. With transit the first two have no total, which would count legs twice."""
    plan, amounts = solution.plan, [total(shipment.quantity for shipment in group) for group in groups]
    parts: list[Part] = [(amount_column(plan, heading), summed(amounts))]
    if plan.lot:
        parts.append((Column(lots_word(plan)), summed(solution.lots(amount) or 0 for amount in amounts)))
    if plan.transit:
        parts = [(column, [*entries[:-1], None]) for column, entries in parts]
    if plan.truck:
        trips = (sum(solution.trips(shipment.quantity) or 0 for shipment in group) for group in groups)
        parts.append((Column(Text("Trips", "Rit")), summed(trips)))
    return parts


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


def _closing_entry(solution: Solution, row: int) -> Decimal:
    left = solution.unused[row]
    return Shown.of(left, left, mark=FULL_MARK) if is_full(solution, row) else left


def stock_table(solution: Solution) -> Table:
    """Opening, in, out and closing stock, without the columns that the plan has no use for."""
    plan = solution.plan
    opening, added, arrived, passed_on, delivered, closing = map(
        summed, zip(*movements(solution), strict=True)
    )
    rows, is_kept = range(plan.shape[0]), plan.is_network or solution.linked
    closing[:-1] = [_closing_entry(solution, row) for row in rows]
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
