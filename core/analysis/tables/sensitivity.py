"""Tariff ranges, one more unit, and plans of equal cost."""

from collections.abc import Iterable

from core.analysis.labels import step_word, total_label
from core.analysis.sensitivity import Sensitivity
from core.analysis.tables.base import (
    AMOUNT,
    PLACE,
    ROUTE,
    SHIPPED,
    TARIFF,
    Column,
    Row,
    Table,
    amount_column,
    estimate_notes,
    money,
    money_column,
    route_names,
    tariff_column,
    tariff_entry,
)
from core.analysis.trials import Change
from core.exact import ZERO, difference
from core.tariffs import Cell
from core.text import Text

MOST_ROUTES_RANGED = 2_500
"""Beyond this many routes, ranges and effects are found only for the cells asked about."""

RANGES = Text("Tariff ranges", "Rentang tarif")
EQUAL_PLANS = Text("Equal plans", "Rencana setara")
_NO_END = Text("no limit", "tanpa batas")


def ranges_table(sensitivity: Sensitivity, cells: Iterable[Cell] | None = None) -> Table:
    """For the given routes, or all that have a tariff."""
    solution, plan = sensitivity.solution, sensitivity.solution.plan
    if cells is None:
        cells = ((row, column) for row in range(plan.shape[0]) for column in range(plan.shape[1]))
    rows, ranged = [], []
    for cell in cells:
        span, tariff = sensitivity.tariff_range(cell), plan.tariffs[cell]
        if span is None or tariff is None:
            continue
        amount, end = solution.quantities.get(cell), span.high if plan.maximize else span.low
        gap = None if amount or end is None else difference(tariff, end).copy_abs()
        ends = (_NO_END if end is None else end for end in span)
        rows.append((*route_names(plan, cell), amount, tariff_entry(plan, cell), *ends, gap))
        ranged.append(cell)
    gap_heading = Text("Must rise by", "Harus naik") if plan.maximize else Text("Must fall by", "Harus turun")
    note = Text(
        "This plan stays the best while any one tariff keeps within its range. The last column is how far "
        "an unused route's tariff must move before that route is worth using.",
        "Rencana ini tetap terbaik selama satu tarif berubah di dalam rentangnya. Kolom terakhir menunjukkan "
        "seberapa jauh tarif rute yang tidak dipakai harus berubah agar layak dipakai.",
    )
    headings = (TARIFF, Text("Lowest", "Terendah"), Text("Highest", "Tertinggi"), gap_heading)
    columns = (*ROUTE, amount_column(plan, AMOUNT), *(tariff_column(plan, heading) for heading in headings))
    return Table(RANGES, (note, *estimate_notes(plan, ranged)), columns, rows, cells=ranged)


def one_more_table(
    sensitivity: Sensitivity, rows: Iterable[int] | None = None, columns: Iterable[int] | None = None
) -> Table:
    """For the given warehouses and destinations, or all."""
    plan = sensitivity.solution.plan

    def line(name: str, what: Text, effect: Change | None) -> Row:
        broken = Text("breaks a minimum", "melanggar minimum")
        return (
            (name, what, money(plan.units, effect.cost), effect.shipped)
            if effect
            else (name, what, broken, None)
        )

    stock, demand = Text("more stock", "persediaan naik"), Text("more demand", "permintaan naik")
    rows = range(plan.shape[0]) if rows is None else rows
    columns = range(plan.shape[1]) if columns is None else columns
    note = Text(
        "How the best plan changes with one more {unit} in one place. When stock is short, more stock adds "
        "to the total, because more is delivered; more demand can lower it, because that stock is then "
        "kept from a dearer destination.",
        "Perubahan rencana terbaik jika ada tambahan satu {unit} di satu tempat. Saat persediaan kurang, "
        "tambahan stok menaikkan total karena lebih banyak yang terkirim; tambahan permintaan dapat "
        "menurunkannya karena stok itu diambil dari tujuan yang lebih mahal.",
        unit=step_word(plan),
    )
    return Table(
        Text("One more {unit}", "Tambahan satu {unit}", unit=step_word(plan)),
        (note,),
        (
            Column(PLACE, numeric=False),
            Column(Text("Change", "Perubahan"), numeric=False),
            money_column(plan, total_label(plan), signed=True),
            amount_column(plan, SHIPPED, signed=True),
        ),
        [line(plan.warehouses[row].name, stock, sensitivity.more_stock(row)) for row in rows]
        + [line(plan.destinations[c].name, demand, sensitivity.more_demand(c)) for c in columns],
    )


def equal_plans_table(sensitivity: Sensitivity, most: int = 500) -> Table:
    solution, plan, cells = sensitivity.solution, sensitivity.solution.plan, sensitivity.equal_routes
    note = Text("No other plan has the same total.", "Tidak ada rencana lain dengan total yang sama.")
    if cells:
        note = Text(
            "Other plans have the same total. Each route below ({count}) can carry more at no extra cost.",
            "Ada rencana lain dengan total yang sama. {count} rute di bawah ini dapat dipakai tanpa menambah "
            "biaya.",
            count=len(cells),
        )
    return Table(
        EQUAL_PLANS,
        (note, *estimate_notes(plan, cells[:most])),
        (*ROUTE, amount_column(plan, AMOUNT), tariff_column(plan, TARIFF)),
        [
            (*route_names(plan, c), solution.quantities.get(c, ZERO), tariff_entry(plan, c))
            for c in cells[:most]
        ],
        cells=cells[:most],
    )
