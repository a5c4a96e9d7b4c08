"""What a planner would ask first of a result: why not the cheapest warehouse, and which places cost most."""

from decimal import Decimal
from heapq import nlargest

import numpy as np

from core.analysis.tables.base import (
    AMOUNT,
    ROUTE,
    TARIFF,
    TOTAL,
    Row,
    Table,
    amount_column,
    estimate_notes,
    money_column,
    money_lines,
    name_column,
    route_names,
    tariff_column,
    tariff_entry,
)
from core.exact import ZERO, difference, percent, product, total
from core.plan import Plan
from core.solution import Solution
from core.text import Text, listing

DETOURS = Text("Not from the cheapest", "Bukan dari yang termurah")


def overview_sentences(solution: Solution) -> list[Text]:
    plan, shipments = solution.plan, solution.shipments
    if not shipments:
        return [Text("Nothing is shipped.", "Tidak ada yang dikirim.")]
    sentences = []
    senders = np.bincount([shipment.column for shipment in shipments], minlength=plan.shape[1])
    sentences.append(
        Text(
            "Routes used: {routes}. Destinations served by one warehouse: {single}; by several: {split}.",
            "{routes} rute dipakai. {single} tujuan dilayani satu gudang, dan {split} tujuan dilayani "
            "beberapa gudang.",
            routes=len(shipments),
            single=int((senders == 1).sum()),
            split=int((senders > 1).sum()),
        )
    )
    lines = list(zip(plan.warehouses, solution.sent, solution.unused, strict=True))
    spent = [
        w.name for w, sent, left in lines if sent and w.stock and _is_spent(plan, difference(left, w.reserve))
    ]
    if spent:
        sentences.append(
            Text(
                "All stock that may leave is sent from {names}.",
                "Stok yang boleh keluar habis di {names}.",
                names=listing(spent, 5),
            )
        )
    if idle := [warehouse.name for warehouse, sent, left in lines if left and not sent]:
        sentences.append(
            Text("Nothing is sent from {names}.", "Tidak ada kiriman dari {names}.", names=listing(idle, 5))
        )
    dearest = nlargest(3, shipments, key=lambda shipment: shipment.cost)
    share = percent(total(shipment.cost for shipment in dearest), solution.total_cost or ZERO, 0)
    if share and len(shipments) > 2 * len(dearest) and all(shipment.cost >= 0 for shipment in shipments):
        sentences.append(
            Text(
                "Three routes make up {share}% of the total: {routes}.",
                "Tiga rute menyumbang {share}% dari total: {routes}.",
                share=share,
                routes=listing([plan.route_name(shipment.cell) for shipment in dearest]),
            )
        )
    return sentences


def detours_table(solution: Solution) -> Table:
    """Shipments whose destination has an open route with a lower tariff, the dearest difference first."""
    plan = solution.plan
    if plan.transit or plan.maximize:
        reason = Text(
            "This does not hold for a network or for profits: one tariff does not tell which way is best.",
            "Ini tidak berlaku untuk jaringan atau keuntungan: satu tarif saja tidak menunjukkan jalan "
            "terbaik.",
        )
        return Table(DETOURS, [reason])
    closed = plan.tariffs.missing.copy()
    for cell, limit in plan.limits.items():
        closed[cell] |= limit.closed
    closed[[not warehouse.held for warehouse in plan.warehouses]] = True
    cheapest = np.where(closed, plan.tariffs.largest + 1, plan.tariffs.counts).argmin(axis=0).tolist()
    found = []
    for shipment in solution.shipments:
        best = cheapest[shipment.column], shipment.column
        if (gap := difference(shipment.tariff, plan.tariffs[best] or ZERO)) > 0:
            found.append((product(gap, shipment.quantity, plan.units.factor), shipment, best))
    if not found:
        note = Text(
            "Every destination is served from its cheapest warehouse.",
            "Setiap tujuan dilayani dari gudang termurahnya.",
        )
        return Table(DETOURS, [note])
    found.sort(key=lambda line: line[0], reverse=True)
    *extras, in_all = money_lines(plan.units, [extra for extra, _, _ in found])
    rows: list[Row] = [
        (
            *route_names(plan, s.cell),
            s.quantity,
            tariff_entry(plan, s.cell),
            route_names(plan, best)[0],
            tariff_entry(plan, best),
            extra,
        )
        for (_, s, best), extra in zip(found, extras, strict=True)
    ]
    note = Text(
        "These shipments ({count}) have a cheaper warehouse, but its stock saves more elsewhere or a rule "
        "holds it back. With stock in the right places they could cost up to {money} less.",
        "{count} pengiriman ini memiliki gudang yang lebih murah, tetapi stoknya lebih menghemat di tempat "
        "lain "
        "atau tertahan aturan. Jika stok berada di gudang yang tepat, biayanya dapat turun hingga {money}.",
        count=len(found),
        money=plan.units.money(in_all),
    )
    columns = (
        *ROUTE,
        amount_column(plan, AMOUNT),
        tariff_column(plan, TARIFF),
        name_column(Text("Cheapest warehouse", "Gudang termurah")),
        tariff_column(plan, Text("Its tariff", "Tarifnya")),
        money_column(plan, Text("Extra cost", "Biaya tambahan")),
    )
    cells = [shipment.cell for _, shipment, _ in found]
    notes = [note, *estimate_notes(plan, [*cells, *(best for _, _, best in found)])]
    return Table(DETOURS, notes, columns, rows, (TOTAL, *[None] * 5, in_all), cells)


def _is_spent(plan: Plan, free: Decimal) -> bool:
    return free <= 0 or free < (plan.lot or ZERO)
