"""One month's allocation report: the summary, the shipments, who is served and what is left."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from core.exact import total
from core.job import UNWATCHED, Job
from core.report.blocks import (
    Block,
    Column,
    Facts,
    Figures,
    Holds,
    Kind,
    Number,
    Pair,
    Paragraph,
    Row,
    Table,
)
from core.report.findings import rule_and_saving_facts
from core.report.rounding import PrintedCosts, served_percent
from core.report.wording import Wording
from core.report.words import in_words
from core.solution import Solution, Status
from core.text import Text, common_places

TITLE = Text("Distribution Allocation Report", "Laporan Alokasi Distribusi")


def allocation_report(solution: Solution, words: Wording, job: Job = UNWATCHED) -> Iterator[Block]:
    """An infeasible plan gets its reason, and nothing that could be signed."""
    yield from words.opening(words.say(TITLE))
    if solution.status is Status.INFEASIBLE:
        yield Paragraph(words.say(no_plan(solution)), urgent=True)
        yield Facts(rule_and_saving_facts(solution, words, job))
        return
    costs = PrintedCosts.of(solution)
    yield Figures(
        [
            (words.total_money, words.money(costs.total, costs.places)),
            (words("Shipped", "Terkirim"), words.quantity(solution.total_shipped)),
            (words("Shortfall", "Kekurangan"), words.quantity(solution.total_unmet)),
            (words("Stock left", "Sisa stok"), words.quantity(solution.total_unused)),
        ]
    )
    spelled = in_words(costs.total, words.options.language, solution.plan.units.currency)
    yield Facts(
        [
            (words("In words", "Terbilang"), [spelled]),
            (words("Result", "Hasil"), [_verdict(solution, words)]),
            *rule_and_saving_facts(solution, words, job),
        ]
    )
    if solution.stranded:
        yield Paragraph(words.say(solution.stranded), urgent=True)
    for caution in solution.cautions:
        yield Paragraph(words.say(caution), urgent=True)
    yield _shipments(solution, costs, words)
    yield Pair(_fulfilment(solution, words), _stock(solution, words))
    yield words.signatures()


def no_plan(solution: Solution) -> Text:
    return Text(
        "There is no allocation for “{name}”, because its rules conflict. {reason}",
        "Tidak ada alokasi untuk “{name}” karena aturannya saling bertentangan. {reason}",
        name=solution.plan.name,
        reason=solution.reason or "",
    )


def rounding_note(costs: PrintedCosts, words: Wording) -> str:
    if costs.is_exact:
        return ""
    return words(
        "Lines are rounded up or down to {places} decimals so that they add up to their totals.",
        "Tiap baris dibulatkan ke atas atau ke bawah menjadi {places} desimal agar jumlahnya sesuai total.",
        places=costs.places,
    )


def _verdict(solution: Solution, words: Wording) -> str:
    best = words("highest profit", "keuntungan tertinggi") if solution.plan.maximize else None
    best = best or words("lowest cost", "biaya terendah")
    if solution.status is Status.PARTIAL:
        verdict = words(
            "Partial plan: it ships the most that the routes allow, at the {best}.",
            "Rencana sebagian: mengirim sebanyak yang dimungkinkan rute, dengan {best}.",
            best=best,
        )
    else:
        verdict = words("Proven optimal, at the {best}.", "Terbukti optimal dengan {best}.", best=best)
    return words(
        "{verdict} Starting plan: {start}; Stepping Stone moves: {moves}.",
        "{verdict} Solusi awal: {start}; iterasi Stepping Stone: {moves}.",
        verdict=verdict,
        start=solution.start.label,
        moves=solution.iterations,
    )


def _shipments(solution: Solution, costs: PrintedCosts, words: Wording) -> Table:
    plan = solution.plan
    places = common_places(shipment.quantity for shipment in solution.shipments)
    tariff_places = common_places(shipment.tariff for shipment in solution.shipments)

    def sum_row(label: str, quantity: Decimal, cost: Decimal, kind: Kind) -> Row:
        return Row([label, "", "", Number(quantity, places), "", Number(cost, costs.places)], kind)

    rows = []
    serial = 0
    for row, lines in enumerate(costs.lines):
        name = plan.warehouses[row].name
        for shipment, cost in lines:
            serial += 1
            figures = (shipment.quantity, places), (shipment.tariff, tariff_places), (cost, costs.places)
            destination = plan.destinations[shipment.column].name
            rows.append(Row([Number(serial), name, destination, *(Number(*figure) for figure in figures)]))
        if lines:
            rows.append(sum_row(f"Subtotal {name}", solution.sent[row], costs.subtotals[row], Kind.SUBTOTAL))
    rows.append(sum_row("Total", solution.total_shipped, costs.total, Kind.TOTAL))
    columns = [
        Column("No.", Holds.SERIAL),
        Column(words.warehouse, Holds.GROUP),
        Column(words.destination, Holds.TEXT),
        Column(words.of_amounts("Amount", "Jumlah")),
        Column(words.tariff_heading),
        Column(words.money_heading),
    ]
    title = words("Shipments by warehouse", "Pengiriman per gudang")
    return Table(title, columns, rows, keys=3, note=rounding_note(costs, words))


def _fulfilment(solution: Solution, words: Wording) -> Table:
    plan = solution.plan
    demands = [destination.demand for destination in plan.destinations]
    figures = {
        words("Demand", "Permintaan"): demands,
        words("Received", "Diterima"): solution.received,
        words("Short", "Kurang"): solution.unmet,
    }
    shares = map(served_percent, (*solution.received, solution.total_shipped), (*demands, plan.total_demand))
    rows = [
        Row([*row.entries, "–" if share is None else Number(share, 1)], row.kind, share not in (None, 100))
        for row, share in zip(_totalled([d.name for d in plan.destinations], figures), shares, strict=True)
    ]
    title = words.of_amounts("Fulfilment by destination", "Pemenuhan per tujuan")
    return Table(title, [Column(words.destination, Holds.TEXT), *map(Column, figures), Column("%")], rows)


def _stock(solution: Solution, words: Wording) -> Table:
    warehouses = solution.plan.warehouses
    figures: dict[str, Sequence[Decimal]] = {words("Stock", "Persediaan"): [w.stock for w in warehouses]}
    if any(warehouse.carried for warehouse in warehouses):
        figures[words("Carried in", "Sisa lalu")] = [w.carried for w in warehouses]
    figures[words("Shipped", "Dikirim")] = solution.sent
    figures[words("Left", "Sisa")] = solution.unused
    if any(warehouse.reserve for warehouse in warehouses):
        figures[words("Reserve", "Stok minimum")] = [w.reserve for w in warehouses]
    return Table(
        words.of_amounts("Stock left by warehouse", "Sisa stok per gudang"),
        [Column(words.warehouse, Holds.TEXT), *map(Column, figures)],
        _totalled([warehouse.name for warehouse in warehouses], figures),
    )


def _totalled(names: Sequence[str], figures: dict[str, Sequence[Decimal]]) -> list[Row]:
    places = max(common_places(column) for column in figures.values())
    rows = [
        Row([name, *(Number(value, places) for value in values)])
        for name, *values in zip(names, *figures.values(), strict=True)
    ]
    return [
        *rows,
        Row(["Total", *(Number(total(column), places) for column in figures.values())], Kind.TOTAL),
    ]
