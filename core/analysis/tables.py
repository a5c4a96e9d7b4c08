"""The analysis as plain tables, worded once for the window, the workbook and the page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.analysis.choices import StartResult
from core.analysis.recap import Line, Recap
from core.analysis.savings import Savings, cost_per_unit, savings_sentences
from core.analysis.sensitivity import Effect, Sensitivity
from core.exact import ZERO, difference, percent
from core.plan import Plan
from core.solution import Solution
from core.tariffs import Cell
from core.text import Text, listing

Entry = Text | str | Decimal | None
"""A str is the user's own text; None is an empty cell."""

Row = tuple[Entry, ...]

MOST_ROUTES_RANGED = 2_500
"""Beyond this many routes, ranges and effects are found only for the cells asked about."""

WAREHOUSE = Text("Warehouse", "Gudang")
DESTINATION = Text("Destination", "Tujuan")
TOTAL = Text("Total", "Jumlah")
_NO_END = Text("no limit", "tanpa batas")


@dataclass(frozen=True)
class Column:
    heading: Text
    numeric: bool = True
    signed: bool = False


@dataclass(frozen=True)
class Table:
    title: Text
    notes: Sequence[Text]
    columns: Sequence[Column]
    rows: Sequence[Row]
    footer: Row | None = None
    cells: Sequence[Cell] = ()
    """The route that each row is about, if the rows are routes."""


def with_unit(heading: Text, unit: str) -> Text:
    return Text("{heading} ({unit})", "{heading} ({unit})", heading=heading, unit=unit) if unit else heading


def total_label(plan: Plan) -> Text:
    return Text("Total profit", "Total keuntungan") if plan.maximize else Text("Total cost", "Total biaya")


def _amounts(plan: Plan, heading: Text, *, signed: bool = False) -> Column:
    return Column(with_unit(heading, plan.units.amount_label), signed=signed)


def _money(plan: Plan, heading: Text, *, signed: bool = False) -> Column:
    return Column(with_unit(heading, plan.units.currency), signed=signed)


def _cost_word(plan: Plan) -> Text:
    return Text("Profit", "Keuntungan") if plan.maximize else Text("Cost", "Biaya")


def _tariffs(plan: Plan, heading: Text) -> Column:
    return Column(with_unit(heading, plan.units.tariff_label))


def _names(plan: Plan, cell: Cell) -> tuple[str, str]:
    return plan.warehouses[cell[0]].name, plan.destinations[cell[1]].name


_ROUTE = (Column(WAREHOUSE, numeric=False), Column(DESTINATION, numeric=False))
_TARIFF = Text("Tariff", "Tarif")
_AMOUNT = Text("Amount", "Alokasi")
_SHIPPED = Text("Shipped", "Terkirim")
_SHORTFALL = Text("Shortfall", "Kekurangan")
_LEFT = Text("Stock left", "Sisa stok")
_DIFFERENCE = Text("Difference", "Selisih")


def shipments_table(solution: Solution) -> Table:
    plan = solution.plan
    return Table(
        Text("Shipments", "Pengiriman"),
        (),
        (*_ROUTE, _amounts(plan, _AMOUNT), _tariffs(plan, _TARIFF), _money(plan, _cost_word(plan))),
        [(*_names(plan, s.cell), s.quantity, s.tariff, s.cost) for s in solution.shipments],
        (TOTAL, None, solution.total_shipped, None, solution.total_cost),
        [shipment.cell for shipment in solution.shipments],
    )


def fulfilment_table(solution: Solution) -> Table:
    plan = solution.plan

    def row(name: Entry, demand: Decimal, received: Decimal) -> Row:
        return name, demand, received, difference(demand, received), percent(received, demand, 1)

    return Table(
        Text("Fulfilment", "Pemenuhan"),
        (),
        (
            _ROUTE[1],
            _amounts(plan, Text("Demand", "Permintaan")),
            _amounts(plan, Text("Received", "Diterima")),
            _amounts(plan, _SHORTFALL),
            Column(Text("Met (%)", "Terpenuhi (%)")),
        ),
        [row(d.name, d.demand, got) for d, got in zip(plan.destinations, solution.received, strict=True)],
        row(TOTAL, plan.total_demand, solution.total_shipped),
    )


def stock_table(solution: Solution) -> Table:
    plan = solution.plan
    headings = (Text("Stock", "Persediaan"), _SHIPPED, _LEFT)
    lines = zip(plan.warehouses, solution.sent, solution.unused, strict=True)
    return Table(
        _LEFT,
        (),
        (_ROUTE[0], *(_amounts(plan, heading) for heading in headings)),
        [(warehouse.name, warehouse.held, sent, left) for warehouse, sent, left in lines],
        (TOTAL, plan.total_stock, solution.total_shipped, solution.total_unused),
    )


def _side_by_side(
    plan: Plan, before: tuple[Decimal | None, Decimal], after: tuple[Decimal | None, Decimal]
) -> list[Row]:
    """Each side is a cost and the amount shipped."""
    per_unit = Text("{cost} per {unit}", "{cost} per {unit}", cost=_cost_word(plan), unit=plan.units.one)
    rates = (None if cost is None else cost_per_unit(cost, shipped) for cost, shipped in (before, after))
    return [
        _compared(_money(plan, total_label(plan)).heading, before[0], after[0]),
        _compared(_amounts(plan, _SHIPPED).heading, before[1], after[1]),
        _compared(_money(plan, per_unit).heading, *rates),
    ]


def _compared(label: Entry, before: Decimal | None, after: Decimal | None) -> Row:
    return label, before, after, None if before is None or after is None else difference(after, before)


def savings_tables(solution: Solution, savings: Savings) -> tuple[Table, Table]:
    """The totals, then the routes that change."""
    plan = solution.plan
    sides = Text("Actual", "Realisasi"), Text("This plan", "Rencana ini")
    totals = Table(
        Text("Savings", "Penghematan"),
        savings_sentences(solution, savings),
        (Column(Text.of(""), numeric=False), *map(Column, sides), Column(_DIFFERENCE, signed=True)),
        _side_by_side(
            plan,
            (savings.baseline_cost, savings.baseline_shipped),
            (solution.total_cost, solution.total_shipped),
        ),
    )
    rows = [(*_names(plan, cell), old, new, difference(new, old)) for cell, old, new in savings.changes]
    return totals, _route_changes(plan, sides, rows, [change.cell for change in savings.changes])


def _route_changes(plan: Plan, sides: tuple[Text, Text], rows: Sequence[Row], cells: Sequence[Cell]) -> Table:
    return Table(
        Text("Routes that change", "Rute yang berubah"),
        () if rows else (Text("Every route carries the same.", "Muatan setiap rute sama."),),
        (*_ROUTE, *(_amounts(plan, side) for side in sides), _amounts(plan, _DIFFERENCE, signed=True)),
        rows,
        cells=cells,
    )


def what_if_tables(pinned: Solution, current: Solution) -> tuple[Table, Table]:
    """Routes are matched by name, since rows and columns may have come and gone."""
    plan = current.plan
    sides = Text("Pinned", "Disematkan"), Text("Now", "Sekarang")
    figures = _side_by_side(plan, *((s.total_cost, s.total_shipped) for s in (pinned, current)))
    figures.append(_compared(_amounts(plan, _SHORTFALL).heading, pinned.total_unmet, current.total_unmet))
    figures.append(_compared(_amounts(plan, _LEFT).heading, pinned.total_unused, current.total_unused))
    figures.append((Text("Outcome", "Hasil"), pinned.status.label, current.status.label, None))
    notes = []
    if pinned.plan.name != plan.name:
        notes.append(
            Text(
                "The pinned result is that of {name}.",
                "Hasil tersemat berasal dari {name}.",
                name=pinned.plan.name,
            )
        )
    if (pinned.plan.units, pinned.plan.maximize) != (plan.units, plan.maximize):
        notes.append(
            Text(
                "The units or the aim have changed, so these headings do not fit the pinned figures.",
                "Satuan atau sasaran telah berubah, jadi judul ini tidak berlaku bagi angka tersemat.",
            )
        )
    totals = Table(
        Text("What if", "Bagaimana jika"),
        notes,
        (Column(Text.of(""), numeric=False), *map(Column, sides), Column(_DIFFERENCE, signed=True)),
        figures,
    )
    old, new = ({_names(s.plan, c): amount for c, amount in s.quantities.items()} for s in (pinned, current))
    rows = [
        (*route, *_compared(None, old.get(route, ZERO), new.get(route, ZERO))[1:])
        for route in {**new, **old}
        if old.get(route) != new.get(route)
    ]
    return totals, _route_changes(plan, sides, rows, ())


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
        rows.append((*_names(plan, cell), amount, tariff, *ends, gap))
        ranged.append(cell)
    gap_heading = Text("Must rise by", "Harus naik") if plan.maximize else Text("Must fall by", "Harus turun")
    note = Text(
        "This plan stays the best while any one tariff keeps within its range. The last column is how far "
        "an unused route's tariff must move before that route is worth using.",
        "Rencana ini tetap terbaik selama satu tarif berubah di dalam rentangnya. Kolom terakhir menunjukkan "
        "seberapa jauh tarif rute yang tidak dipakai harus berubah agar layak dipakai.",
    )
    headings = (_TARIFF, Text("Lowest", "Terendah"), Text("Highest", "Tertinggi"), gap_heading)
    columns = (*_ROUTE, _amounts(plan, _AMOUNT), *(_tariffs(plan, heading) for heading in headings))
    return Table(Text("Tariff ranges", "Rentang tarif"), (note,), columns, rows, cells=ranged)


def one_more_table(
    sensitivity: Sensitivity, rows: Iterable[int] | None = None, columns: Iterable[int] | None = None
) -> Table:
    """For the given warehouses and destinations, or all."""
    plan = sensitivity.solution.plan

    def line(name: str, what: Text, effect: Effect | None) -> Row:
        broken = Text("breaks a minimum", "melanggar minimum")
        return (name, what, *effect) if effect else (name, what, broken, None)

    stock, demand = Text("more stock", "persediaan naik"), Text("more demand", "permintaan naik")
    rows = range(plan.shape[0]) if rows is None else rows
    columns = range(plan.shape[1]) if columns is None else columns
    note = Text(
        "What the best plan would come to with one more {unit} in one place. When stock is short, more stock "
        "adds to the total, because more is shipped, and lowers the shortfall; more demand can "
        "lower the total, because that rice is then kept from a dearer destination.",
        "Perubahan rencana terbaik jika ada tambahan satu {unit} di satu tempat. Saat persediaan kurang, "
        "tambahan stok menaikkan total karena lebih banyak yang dikirim, dan menurunkan kekurangan; "
        "tambahan permintaan dapat menurunkan total karena berasnya diambil dari tujuan yang lebih mahal.",
        unit=plan.units.one,
    )
    return Table(
        Text("One more {unit}", "Tambahan satu {unit}", unit=plan.units.one),
        (note,),
        (
            Column(Text("Place", "Tempat"), numeric=False),
            Column(Text("Change", "Perubahan"), numeric=False),
            _money(plan, total_label(plan), signed=True),
            _amounts(plan, _SHORTFALL, signed=True),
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
        Text("Equal plans", "Rencana setara"),
        (note,),
        (*_ROUTE, _amounts(plan, _AMOUNT), _tariffs(plan, _TARIFF)),
        [(*_names(plan, c), solution.quantities.get(c, ZERO), plan.tariffs[c]) for c in cells[:most]],
        cells=cells[:most],
    )


def starts_table(solution: Solution, results: Sequence[StartResult]) -> Table:
    plan, best = solution.plan, solution.total_cost or ZERO

    def row(result: StartResult) -> Row:
        cost = result.initial_cost
        gap = None if cost is None else percent(difference(cost, best).copy_abs(), best.copy_abs())
        return result.start.label, cost, gap, Decimal(result.moves)

    note = Text(
        "Every start reaches the same optimum, {total}.",
        "Semua solusi awal mencapai hasil optimal yang sama, {total}.",
        total=plan.units.money(best),
    )
    return Table(
        Text("Starts compared", "Perbandingan solusi awal"),
        (note,),
        (
            Column(Text("Start", "Solusi awal"), numeric=False),
            _money(plan, Text("Starting total", "Total awal")),
            Column(Text("From the optimum (%)", "Selisih dari optimal (%)")),
            Column(Text("Moves needed", "Jumlah iterasi")),
        ),
        [row(result) for result in results],
    )


def recap_tables(recap: Recap, plan: Plan) -> tuple[Table, Table, Table]:
    """By month, warehouse and destination. `plan` is the first month's, for its units."""
    notes = []
    if recap.skipped:
        names = listing(recap.skipped, most=12)
        notes.append(
            Text(
                "Missing, and so not counted: {names}.",
                "Tidak ada, jadi tidak dihitung: {names}.",
                names=names,
            )
        )
    if recap.without_plan:
        notes.append(
            Text(
                "Left out, because their rules conflict: {names}.",
                "Tidak dihitung karena aturannya bertentangan: {names}.",
                names=listing(recap.without_plan, most=12),
            )
        )
    columns = {
        "cost": _money(plan, _cost_word(plan)),
        "shipped": _amounts(plan, _SHIPPED),
        "unmet": _amounts(plan, _SHORTFALL),
        "left": _amounts(plan, Text("Closing stock", "Stok akhir")),
    }
    if recap.year.saving is not None:
        columns["saving"] = _money(plan, Text("Saving", "Penghematan"))
        notes.append(
            Text(
                "Savings count only the months with actual shipments, whether or not those delivered the "
                "same.",
                "Penghematan hanya dihitung untuk bulan yang memiliki realisasi, "
                "meskipun jumlah yang dikirim mungkin berbeda.",
            )
        )

    def table(title: Text, first: Text, lines: Sequence[Line], without: str = "") -> Table:
        shown = [name for name in columns if name != without]
        return Table(
            title,
            notes,
            (Column(first, numeric=False), *(columns[name] for name in shown)),
            [(line.name, *(getattr(line, name) for name in shown)) for line in lines],
            (TOTAL, *(getattr(recap.year, name) for name in shown)),
        )

    return (
        table(Text("By month", "Per bulan"), Text("Month", "Bulan"), recap.months),
        table(Text("By warehouse", "Per gudang"), WAREHOUSE, recap.warehouses, without="unmet"),
        table(Text("By destination", "Per tujuan"), DESTINATION, recap.destinations, without="left"),
    )
