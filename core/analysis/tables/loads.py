"""What whole sacks add, and the shipments that are too small for a trip."""

from collections.abc import Sequence
from decimal import Decimal

from core.analysis.labels import lots_word
from core.analysis.loads import (
    Merger,
    SmallShipment,
    rounding_change,
    total_trips,
)
from core.analysis.tables.base import (
    AMOUNT,
    ROUTE,
    SHIPPED,
    Column,
    Row,
    Table,
    amount_column,
    money,
    money_column,
    name_column,
    route_names,
)
from core.analysis.trials import Year
from core.job import UNWATCHED, Job
from core.plan import Plan
from core.solution import Solution
from core.text import Text
from core.units import Mass

SMALL = Text("Small shipments", "Kiriman kecil")

_OVER_ALL_MONTHS = Text(
    "The months are planned together, so the change in the total is over all of them.",
    "Bulan-bulan direncanakan bersama, jadi perubahan total dihitung atas semua bulan.",
)


def rounding_title(plan: Plan) -> Text:
    return (
        Text("Whole packs", "Kemasan utuh")
        if plan.units.amount is Mass.LITRE
        else Text("Whole sacks", "Karung utuh")
    )


def rounding_sentences(solution: Solution, year: Year = (), job: Job = UNWATCHED) -> list[Text]:
    """None for a plan with no lot size."""
    plan, units = solution.plan, solution.plan.units
    if plan.lot is None or solution.total_cost is None:
        return []
    sentences = [
        Text(
            "{word} of {lot} for the destinations: {count}. Rounding demand up to them adds {above}.",
            "{word} {lot} untuk semua tujuan: {count} buah. Pembulatan permintaan ke atas menambah {above}.",
            word=lots_word(plan),
            lot=units.quantity(plan.lot),
            count=solution.lots(solution.total_shipped) or 0,
            above=units.quantity(solution.total_surplus),
        )
    ]
    if change := rounding_change(solution, year, job):
        sentences.append(
            Text(
                "Against the plan without rounding, the total changes by {cost} and the amount delivered by "
                "{amount}.",
                "Dibandingkan rencana tanpa pembulatan, total berubah {cost} dan jumlah terkirim {amount}.",
                cost=units.money(change.cost, signed=True),
                amount=units.quantity(change.shipped, signed=True),
            )
        )
    return [*sentences, _OVER_ALL_MONTHS] if change and solution.together else sentences


def small_shipments_table(
    solution: Solution, smalls: Sequence[SmallShipment], mergers: Sequence[Merger | Text]
) -> Table:
    """`mergers` are for the first of the small shipments; the others are only listed."""
    plan, truck = solution.plan, solution.plan.truck or Decimal(0)
    trips = Text(
        "Trips with trucks of {truck}: {trips}. Tariffs stay by weight, so a part load costs no more.",
        "Dengan truk {truck} diperlukan {trips} rit. Tarif tetap menurut berat, jadi muatan tidak penuh "
        "tidak lebih mahal.",
        truck=plan.units.quantity(truck),
        trips=total_trips(solution),
    )
    if not smalls:
        none = Text(
            "No shipment is under a tenth of a truck.", "Tidak ada kiriman di bawah sepersepuluh truk."
        )
        return Table(SMALL, [trips, none])
    rows: list[Row] = []
    for place, (shipment, main) in enumerate(smalls):
        merged = mergers[place] if place < len(mergers) else Text("not worked out", "tidak dihitung")
        start = (*route_names(plan, shipment.cell), shipment.quantity)
        if main is shipment:
            rows.append((*start, Text("this one", "gudang ini"), None, None))
        elif isinstance(merged, Text):
            rows.append((*start, route_names(plan, main.cell)[0], merged, None))
        else:
            price = money(plan.units, merged.change.cost), Decimal(merged.trips)
            rows.append((*start, route_names(plan, main.cell)[0], *price))
    columns = [
        *ROUTE,
        amount_column(plan, AMOUNT),
        name_column(Text("Main warehouse", "Gudang utama")),
        money_column(plan, Text("Change in total", "Selisih total"), signed=True),
        Column(Text("Change in trips", "Selisih rit"), signed=True),
    ]
    shipped = [merged.change.shipped if isinstance(merged, Merger) else None for merged in mergers]
    if any(shipped):
        columns.append(amount_column(plan, SHIPPED, signed=True))
        rows = [(*row, shipped[place] if place < len(shipped) else None) for place, row in enumerate(rows)]
    note = Text(
        "These are under a tenth of a truck. Where the destination gets more from a main warehouse, the last "
        "columns show what changes if that one sends this too.",
        "Kiriman ini di bawah sepersepuluh truk. Jika tujuannya mendapat lebih banyak dari gudang utama, "
        "kolom terakhir menunjukkan perubahan bila gudang itu yang mengirimnya.",
    )
    notes = [trips, note, *([_OVER_ALL_MONTHS] if solution.together else [])]
    return Table(SMALL, notes, columns, rows, cells=[small.shipment.cell for small in smalls])
