"""What a planner would ask first of a result: why not the cheapest warehouse, and which places cost most."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from core.analysis.labels import step_word
from core.analysis.sensitivity import Sensitivity, why_not_ranged
from core.analysis.stock import is_full, movements
from core.analysis.tables.base import (
    AMOUNT,
    ESTIMATE_MARK,
    ROUTE,
    TOTAL,
    Row,
    Shown,
    Table,
    amount_column,
    estimate_notes,
    money_column,
    money_lines,
    name_column,
    route_names,
    tariff_column,
)
from core.analysis.tables.sensitivity import MOST_ROUTES_RANGED
from core.exact import ZERO, difference, product, total
from core.job import UNWATCHED, Job
from core.plan import Plan
from core.solution import Shipment, Solution
from core.tariffs import Cell
from core.text import Text, listing

DETOURS = Text("Not from the cheapest", "Bukan dari yang termurah")


def overview_sentences(solution: Solution, job: Job = UNWATCHED) -> list[Text]:
    plan, shipments = solution.plan, solution.shipments
    if not shipments:
        return [Text("Nothing is shipped.", "Tidak ada yang dikirim.")]
    senders = Counter(Counter(shipment.column for shipment in shipments).values())
    routes = Text(
        "Routes used: {routes}. Destinations served by one warehouse: {single}; by several: {split}.",
        "{routes} rute dipakai: {single} tujuan dilayani satu gudang, dan {split} oleh beberapa gudang.",
        routes=len(shipments),
        single=senders[1],
        split=senders.total() - senders[1],
    )
    sentences = [routes]
    if detours := _detours(solution):
        sentences.append(
            Text(
                "Shipments that do not come from the cheapest warehouse: {count}, which adds {money}.",
                "{count} pengiriman tidak berasal dari gudang termurah, dan menambah biaya {money}.",
                count=len(detours),
                money=plan.units.money(total(extra for extra, _, _ in detours)),
            )
        )
    if full := [w.name for row, w in enumerate(plan.warehouses) if is_full(solution, row)]:
        sentences.append(
            Text(
                "Full at the end of the month: {names}.",
                "Penuh pada akhir bulan: {names}.",
                names=listing(full, 8),
            )
        )
    if passed := total(moved.passed_on for moved in movements(solution)) if plan.transit else None:
        sentences.append(
            Text(
                "The legs into transit places carry {amount}.",
                "Ruas menuju tempat transit memuat {amount}.",
                amount=plan.units.quantity(passed),
            )
        )
    return [*sentences, *_where_stock_helps(solution, job)]


def has_cheapest(plan: Plan) -> bool:
    """With transit, or for a profit, one tariff does not tell which way is best."""
    return not plan.transit and not plan.maximize


def _where_stock_helps(solution: Solution, job: Job) -> Iterator[Text]:
    plan = solution.plan
    if why_not_ranged(solution) or plan.maximize or plan.tariffs.counts.size > MOST_ROUTES_RANGED:
        return
    sensitivity = Sensitivity(solution, job)
    effects = [
        (-found.shipped, found.cost, row)
        for row in range(plan.shape[0])
        if (found := sensitivity.more_stock(row))
    ]
    if not effects or min(effects)[:2] >= (ZERO, ZERO):
        return
    unmet, cost, row = min(effects)
    values = {"name": Text.of(plan.warehouses[row].name), "unit": step_word(plan)}
    if unmet:
        yield Text(
            "More stock would meet the shortfall most cheaply at {name}: one more {unit} there adds {money}.",
            "Tambahan stok paling murah menutup kekurangan di {name}: satu {unit} lagi di sana menambah "
            "{money}.",
            money=plan.units.money(cost),
            **values,
        )
    else:
        yield Text(
            "More stock would help most at {name}: one more {unit} there saves {money}.",
            "Tambahan stok paling berguna di {name}: satu {unit} lagi di sana menghemat {money}.",
            money=plan.units.money(cost.copy_abs()),
            **values,
        )


def _detours(solution: Solution) -> list[tuple[Decimal, Shipment, Cell]]:
    """Shipments whose destination has an open route with a lower tariff: the extra cost, and that route."""
    plan = solution.plan
    if not has_cheapest(plan):
        return []
    closed = plan.tariffs.missing.copy()
    for cell, limit in plan.limits.items():
        closed[cell] |= limit.closed
    cheapest = np.where(closed, plan.tariffs.largest + 1, plan.tariffs.counts).argmin(axis=0).tolist()
    found = []
    for shipment in solution.shipments:
        best = cheapest[shipment.column], shipment.column
        if (gap := difference(shipment.tariff, plan.tariffs[best] or ZERO)) > 0:
            found.append((product(gap, shipment.quantity, plan.units.factor), shipment, best))
    return sorted(found, key=lambda line: line[0], reverse=True)


def detours_table(solution: Solution) -> Table:
    plan, found = solution.plan, _detours(solution)
    if not has_cheapest(plan):
        reason = Text(
            "This does not hold for a network or for profits: one tariff does not tell which way is best.",
            "Ini tidak berlaku untuk jaringan atau keuntungan: satu tarif saja tidak menunjukkan jalan "
            "terbaik.",
        )
        return Table(DETOURS, [reason])
    if not found:
        note = Text(
            "Every destination is served from its cheapest warehouse.",
            "Setiap tujuan dilayani dari gudang termurahnya.",
        )
        return Table(DETOURS, [note])

    def gap(used: Cell, best: Cell) -> Decimal:
        dearer = difference(plan.tariffs[used] or ZERO, plan.tariffs[best] or ZERO)
        return (
            dearer
            if plan.estimated.isdisjoint((used, best))
            else Shown.of(dearer, dearer, mark=ESTIMATE_MARK)
        )

    *extras, in_all = money_lines(plan.units, [extra for extra, _, _ in found])
    rows: list[Row] = [
        (*route_names(plan, s.cell), s.quantity, route_names(plan, best)[0], gap(s.cell, best), extra)
        for (_, s, best), extra in zip(found, extras, strict=True)
    ]
    note = Text(
        "These shipments ({count}) have a cheaper warehouse, but its stock saves more elsewhere, or a rule "
        "holds it back. With stock in the right places, their transport could cost up to {money} less.",
        "{count} pengiriman ini memiliki gudang yang lebih murah, tetapi stoknya lebih menghemat di tempat "
        "lain atau tertahan aturan. Jika stok ada di gudang yang tepat, biaya angkutnya dapat turun hingga "
        "{money}.",
        count=len(found),
        money=plan.units.money(in_all),
    )
    columns = (
        *ROUTE,
        amount_column(plan, AMOUNT),
        name_column(Text("Cheapest warehouse", "Gudang termurah")),
        tariff_column(plan, Text("Dearer by", "Selisih")),
        money_column(plan, Text("Extra", "Tambahan")),
    )
    cells = [shipment.cell for _, shipment, _ in found]
    notes = [note, *estimate_notes(plan, [*cells, *(best for _, _, best in found)])]
    return Table(DETOURS, notes, columns, rows, (TOTAL, *[None] * 4, in_all), cells)
