"""The year's totals by month, warehouse, destination and commodity."""

from collections.abc import Sequence

from core.analysis.labels import cost_word, shipped_label, total_label
from core.analysis.recap import Line, Recap, by_commodity, recap_of, why_money_not_added, why_not_added
from core.analysis.tables.base import (
    CLOSING,
    DESTINATION,
    HANDLING,
    SHORTFALL,
    STORAGE,
    TOTAL,
    TRANSPORT,
    WAREHOUSE,
    Column,
    Part,
    Shown,
    Table,
    amount_column,
    money_column,
    money_lines,
    name_column,
    with_total,
)
from core.analysis.tables.shipments import PASSED_ON, TO_DEMAND
from core.exact import ZERO, difference, total
from core.plan import Plan
from core.solution import Solution
from core.text import Text, join, listing

BY_MONTH = Text("By month", "Per bulan")
BY_WAREHOUSE = Text("By warehouse", "Per gudang")
BY_DESTINATION = Text("By destination", "Per tujuan")
BY_COMMODITY = Text("By commodity", "Per komoditas")


def recap_tables(recap: Recap, plan: Plan) -> tuple[Table, Table, Table]:
    """By month, warehouse and destination. `plan` is the first month's, for its units."""
    year, notes = recap.year, _omissions(recap)

    def table(
        title: Text, first: Text, lines: Sequence[Line], amounts: dict[str, Text], *more: Text
    ) -> Table:
        parts: list[Part] = [(name_column(first), [*(line.name for line in lines), TOTAL])]
        parts += _costs(plan, lines, is_split=bool(year.handling or year.storage))
        for field, heading in amounts.items():
            parts.append((amount_column(plan, heading), [getattr(line, field) for line in (*lines, year)]))
        said = [*notes, *more]
        if (
            any(line.saving is not None for line in lines)
            and total(line.saving or ZERO for line in lines) == year.saving
        ):
            *savings, in_all = money_lines(plan.units, [line.saving or ZERO for line in lines])
            known = (
                None if line.saving is None else saving for line, saving in zip(lines, savings, strict=True)
            )
            heading = (
                Text("Added profit", "Tambahan keuntungan")
                if plan.maximize
                else Text("Saving", "Penghematan")
            )
            parts.append((money_column(plan, heading), [*known, in_all]))
            said += _saving_notes(recap)
        return with_total(title, said, parts)

    sent = (
        {"passed_on": PASSED_ON, "shipped": TO_DEMAND} if year.passed_on else {"shipped": shipped_label(plan)}
    )
    legs = Text(
        "What goes by way of a transit place counts as delivered once, by the last warehouse that it leaves.",
        "Muatan yang melewati tempat transit dihitung terkirim satu kali, oleh gudang terakhir yang "
        "melepasnya.",
    )
    unstored = Text(
        "Storage, {money} in all, belongs to no destination and is not in this table.",
        "Biaya simpan, seluruhnya {money}, bukan milik tujuan mana pun dan tidak masuk tabel ini.",
        money=plan.units.money(year.storage),
    )
    return (
        table(
            BY_MONTH,
            Text("Month", "Bulan"),
            recap.months,
            {"shipped": shipped_label(plan), "unmet": SHORTFALL, "left": join([CLOSING, Text.of("*")], "")},
            Text(
                "* Not a sum: the total row has what each warehouse has left in its last month.",
                "* Bukan penjumlahan: baris jumlah memuat sisa stok tiap gudang pada bulan terakhirnya.",
            ),
        ),
        table(
            BY_WAREHOUSE,
            WAREHOUSE,
            recap.warehouses,
            {**sent, "left": CLOSING},
            *([legs] if year.passed_on else []),
        ),
        table(
            BY_DESTINATION,
            DESTINATION,
            recap.destinations,
            {"shipped": shipped_label(plan), "unmet": SHORTFALL},
            *([unstored] if year.storage else []),
        ),
    )


def commodities_table(solutions: Sequence[Solution]) -> Table:
    """Money is added up; amounts keep each commodity's own unit, and are not."""
    years = by_commodity(solutions)
    if obstacle := why_money_not_added(solutions):
        return Table(BY_COMMODITY, [obstacle])
    plan, rows = solutions[0].plan, []
    for year in years.values():
        recap = None if why_not_added(year) else recap_of(year, with_savings=False)
        figures = (recap.year.shipped, recap.year.unmet, recap.year.left) if recap else (None, None, None)
        rows.append((year[0].plan.units.amount_label if recap else "", *figures))
    costs = [total(solution.total_cost or ZERO for solution in year) for year in years.values()]
    columns = (
        name_column(Text("Unit", "Satuan")),
        Column(shipped_label(plan)),
        Column(SHORTFALL),
        Column(CLOSING),
    )
    parts: list[Part] = [
        (name_column(Text("Commodity", "Komoditas")), [*years, TOTAL]),
        *(
            (column, [*entries, None])
            for column, entries in zip(columns, zip(*rows, strict=True), strict=True)
        ),
        (money_column(plan, cost_word(plan)), money_lines(plan.units, costs)),
    ]
    missing = [solution.plan.title for solution in solutions if solution.total_cost is None]
    return with_total(BY_COMMODITY, [_left_out(missing)] if missing else [], parts)


def _costs(plan: Plan, lines: Sequence[Line], *, is_split: bool) -> list[Part]:
    """The total, and then its kinds. Transport takes up the rounding, so that rows add up as columns do."""
    costs = money_lines(plan.units, [line.cost for line in lines])
    if not is_split:
        return [(money_column(plan, cost_word(plan)), costs)]
    handling = money_lines(plan.units, [line.handling for line in lines])
    storage = money_lines(plan.units, [line.storage for line in lines])
    transport = [
        Shown.of(
            difference(cost, total(others)), difference(cost.near, total(o.near for o in others)), cost.places
        )
        for cost, *others in zip(costs, handling, storage, strict=True)
    ]
    kinds = (total_label(plan), costs), (TRANSPORT, transport), (HANDLING, handling), (STORAGE, storage)
    return [(money_column(plan, heading), sums) for heading, sums in kinds if any(sums) or sums is costs]


def _omissions(recap: Recap) -> list[Text]:
    notes = [_left_out(recap.without_plan)] if recap.without_plan else []
    if recap.skipped:
        names = listing(recap.skipped, most=12)
        notes.insert(
            0,
            Text(
                "Missing, and so not counted: {names}.",
                "Tidak ada, jadi tidak dihitung: {names}.",
                names=names,
            ),
        )
    return notes


def _left_out(names: Sequence[str]) -> Text:
    return Text(
        "Left out, because their rules conflict: {names}.",
        "Tidak dihitung karena aturannya bertentangan: {names}.",
        names=listing(names, most=12),
    )


def _saving_notes(recap: Recap) -> list[Text]:
    notes = [
        Text(
            "The last column compares the actual shipments with the best plan for the very same "
            "deliveries, in the months that have them.",
            "Kolom terakhir membandingkan realisasi dengan rencana terbaik untuk pengiriman yang persis "
            "sama, pada bulan yang memiliki realisasi.",
        )
    ]
    if recap.unmatched:
        notes.append(
            Text(
                "No such plan could be made for {names}.",
                "Rencana seperti itu tidak dapat dibuat untuk {names}.",
                names=listing(recap.unmatched, most=12),
            )
        )
    return notes
