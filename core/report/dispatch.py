"""A page for each warehouse: what it is to send, with room to note what really left."""

from collections.abc import Iterator

from core.report.allocation import rounding_note
from core.report.blocks import Block, Column, Figures, Holds, Kind, Number, Paragraph, Row, Section, Table
from core.report.rounding import PrintedCosts
from core.report.wording import Wording, dotted
from core.solution import Solution
from core.text import common_places


def dispatch_pages(solution: Solution, words: Wording) -> Iterator[Section]:
    costs = PrintedCosts.of(solution)
    for row, warehouse in enumerate(solution.plan.warehouses):
        title = words("Dispatch List", "Daftar Pengiriman")
        yield Section(
            words.footer(dotted([title, warehouse.name])), _page(solution, costs, row, title, words)
        )


def _page(solution: Solution, costs: PrintedCosts, row: int, title: str, words: Wording) -> Iterator[Block]:
    warehouse = solution.plan.warehouses[row]
    yield from words.opening(f"{title}: {warehouse.name}")
    figures = [
        (words("To be shipped", "Harus dikirim"), solution.sent[row]),
        (words("Stock", "Persediaan"), warehouse.stock),
        *([(words("Carried over", "Sisa bulan lalu"), warehouse.carried)] if warehouse.carried else []),
        (words("Stock left", "Sisa stok"), solution.unused[row]),
    ]
    yield Figures([(label, words.quantity(amount)) for label, amount in figures])
    if costs.lines[row]:
        yield _shipments(solution, costs, row, words)
    else:
        yield Paragraph(
            words(
                "This warehouse ships nothing in this plan.",
                "Gudang ini tidak melakukan pengiriman dalam rencana ini.",
            )
        )
    yield words.signatures()


def _shipments(solution: Solution, costs: PrintedCosts, row: int, words: Wording) -> Table:
    lines = costs.lines[row]
    places = common_places(shipment.quantity for shipment, _ in lines)
    tariff_places = common_places(shipment.tariff for shipment, _ in lines)
    rows = [
        Row(
            [
                Number(serial),
                solution.plan.destinations[shipment.column].name,
                Number(shipment.quantity, places),
                Number(shipment.tariff, tariff_places),
                Number(cost, costs.places),
                "",
                "",
            ]
        )
        for serial, (shipment, cost) in enumerate(lines, start=1)
    ]
    sent, subtotal = Number(solution.sent[row], places), Number(costs.subtotals[row], costs.places)
    rows.append(Row(["Total", "", sent, "", subtotal, "", ""], Kind.TOTAL))
    columns = [
        Column("No.", Holds.SERIAL),
        Column(words.destination, Holds.TEXT),
        Column(words.of_amounts("Amount", "Jumlah")),
        Column(words.tariff_heading),
        Column(words.money_heading),
        Column(words.of_amounts("Actual", "Realisasi"), Holds.HANDWRITING),
        Column(words("Date and initials", "Tanggal dan paraf"), Holds.HANDWRITING),
    ]
    title = words("Shipments", "Pengiriman")
    return Table(title, columns, rows, keys=2, note=rounding_note(costs, words), ruled=True)
