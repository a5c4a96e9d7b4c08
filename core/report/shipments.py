"""Shipments as the report, the dispatch pages and the text output list them, with their sacks and trips."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from core.analysis.labels import lots_word
from core.analysis.tables.base import estimate_notes
from core.exact import product, total
from core.report.blocks import Column, Entry, Holds, Kind, Number, Row, Table
from core.report.rounding import PrintedCosts, Sum
from core.report.wording import Wording, with_unit
from core.solution import Shipment, Solution
from core.units import Mass, Units


class Loads:
    """The columns that say how much: the amount, then its sacks and its trips if the plan counts them."""

    def __init__(self, solution: Solution, words: Wording) -> None:
        self.columns = [Column(words.of_amounts("Amount", "Jumlah"))]
        self._counts: list[Callable[[Decimal], Decimal]] = [lambda amount: amount]
        if lot := solution.plan.lot:
            self.columns.append(Column(_lot_heading(lot, words)))
            self._counts.append(lambda amount: Decimal(solution.lots(amount) or 0))
        if solution.plan.truck:
            self.columns.append(Column(words("Trips", "Rit")))
            self._counts.append(lambda amount: Decimal(solution.trips(amount) or 0))

    def of(self, shipments: Sequence[Shipment]) -> list[Entry]:
        return [Number(total(count(s.quantity) for s in shipments)) for count in self._counts]


def _lot_heading(lot: Decimal, words: Wording) -> str:
    units = words.plan.units
    if units.amount in (Mass.TON, Mass.KUINTAL) and lot < 1:  # Nobody asks for a sack of 0.05 t.
        lot, units = product(lot, units.amount.counted_in(Mass.KG)), Units(Mass.KG)
    return with_unit(words.say(lots_word(words.plan)), words.say(units.quantity(lot)))


def shipments_table(costs: PrintedCosts, words: Wording) -> Table:
    solution, plan = costs.solution, costs.solution.plan
    loads = Loads(solution, words)
    rows = []
    serial = 0
    for warehouse, lines, kinds in zip(plan.warehouses, costs.lines, costs.warehouses, strict=True):
        for shipment, cost in lines:
            serial += 1
            rows.append(Row([Number(serial), warehouse.name, *_line(shipment, cost, loads, words)]))
        if lines:
            sent = loads.of([shipment for shipment, _ in lines])
            label = f"Subtotal {warehouse.name}"
            rows.append(Row([label, "", "", *sent, "", kinds.transport.number()], Kind.SUBTOTAL))
    everything = loads.of(solution.shipments)
    if plan.transit:  # Trips still add up, but rice that passes through would be counted twice.
        goods = len(everything) - bool(plan.truck)
        everything[:goods] = [""] * goods
    rows.append(Row(["Total", "", "", *everything, "", costs.kinds.transport.number()], Kind.TOTAL))
    money = words.money_heading
    if plan.is_network and not plan.maximize:
        money = words.of_money("Transport", "Biaya angkut")
    columns = [
        Column("No.", Holds.SERIAL),
        Column(words.warehouse, Holds.GROUP),
        Column(words.destination, Holds.TEXT),
        *loads.columns,
        Column(words.tariff_heading),
        Column(money),
    ]
    title = words.titled(words("Shipments by warehouse", "Pengiriman per gudang"))
    note = f"{legs_note(solution, words)} {_estimates_note(solution.shipments, words)}".strip()
    return Table(title, columns, rows, keys=3, note=note)


def dispatch_table(costs: PrintedCosts, row: int, words: Wording) -> Table:
    """One warehouse's shipments, with room to note what really left."""
    loads, lines = Loads(costs.solution, words), costs.lines[row]
    shipments = [shipment for shipment, _ in lines]
    rows = [
        Row([Number(serial), *_line(shipment, cost, loads, words), "", ""])
        for serial, (shipment, cost) in enumerate(lines, start=1)
    ]
    subtotal = costs.warehouses[row].transport.number()
    rows.append(Row(["Total", "", *loads.of(shipments), "", subtotal, "", ""], Kind.TOTAL))
    columns = [
        Column("No.", Holds.SERIAL),
        Column(words.destination, Holds.TEXT),
        *loads.columns,
        Column(words.tariff_heading),
        Column(words.money_heading),
        *_by_hand(words),
    ]
    title = words.titled(words("Shipments", "Pengiriman"))
    return Table(title, columns, rows, keys=2, note=_estimates_note(shipments, words), ruled=True)


def arrivals_table(solution: Solution, arrivals: Sequence[Shipment], words: Wording) -> Table:
    loads, warehouses = Loads(solution, words), solution.plan.warehouses
    rows = [
        Row([Number(serial), warehouses[shipment.row].name, *loads.of([shipment]), "", ""])
        for serial, shipment in enumerate(arrivals, start=1)
    ]
    rows.append(Row(["Total", "", *loads.of(arrivals), "", ""], Kind.TOTAL))
    sender = Column(words("From", "Dari"), Holds.TEXT)
    columns = [Column("No.", Holds.SERIAL), sender, *loads.columns, *_by_hand(words)]
    return Table(words.titled(words("Arrivals", "Penerimaan")), columns, rows, keys=2, ruled=True)


def legs_note(solution: Solution, words: Wording) -> str:
    if not solution.plan.transit:
        return ""
    return words(
        "Every leg is listed, so the amounts have no total: what passes through would count twice. "
        "Demand met: {amount}.",
        "Setiap ruas dicantumkan, jadi jumlahnya tidak ditotal: yang transit akan terhitung dua kali. "
        "Permintaan yang terpenuhi {amount}.",
        amount=solution.plan.units.quantity(solution.total_shipped),
    )


def _line(shipment: Shipment, cost: Sum, loads: Loads, words: Wording) -> list[Entry]:
    name = words.plan.destinations[shipment.column].name
    return [name, *loads.of([shipment]), words.tariff(shipment.cell, shipment.tariff), cost.number()]


def _by_hand(words: Wording) -> list[Column]:
    headings = words.of_amounts("Actual", "Realisasi"), words("Date and initials", "Tanggal dan paraf")
    return [Column(heading, Holds.HANDWRITING) for heading in headings]


def _estimates_note(shipments: Sequence[Shipment], words: Wording) -> str:
    return " ".join(map(words.say, estimate_notes(words.plan, (shipment.cell for shipment in shipments))))
