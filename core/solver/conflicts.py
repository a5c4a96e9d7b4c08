"""Sentences that a planner can act on when rules conflict or routes strand stock."""

from collections.abc import Iterator, Sequence

from core.exact import unscaled
from core.plan import Plan
from core.solution import Conflict, Solution
from core.solver.margins import Margins, Requests
from core.solver.reach import Reach
from core.text import Text, listing


def plain_conflicts(plan: Plan, requests: Requests) -> Iterator[Conflict]:
    """Those that show in a single route, row or column."""

    def amount(count: int) -> Text:
        return plan.units.quantity(unscaled(count))

    promised = sorted(cell for cell, limit in plan.limits.items() if limit.minimum)
    for cell in promised:
        if plan.tariffs.missing[cell]:
            message = Text(
                "{route} must carry at least {minimum}, but it is closed. "
                "Give it a tariff or drop its minimum.",
                "{route} harus memuat sedikitnya {minimum}, tetapi rutenya ditutup. "
                "Isi tarifnya atau hapus minimumnya.",
                route=plan.route_name(cell),
                minimum=plan.units.quantity(plan.limit(cell).minimum),
            )
            yield Conflict(message, plan.limit(cell).minimum, routes=(cell,))
    for row, stock in enumerate(requests.stock):
        reserve, owed = requests.reserve[row], requests.promised_from[row]
        if reserve + owed > stock:
            duties = [Text("its reserve of {a}", "stok minimum {a}", a=amount(reserve))] * bool(reserve)
            duties += [Text("route minimums of {a}", "minimum rute {a}", a=amount(owed))] * bool(owed)
            message = Text(
                "{name} holds {stock}, too little for {duties}: {missing} missing. "
                "Add stock or lower the rule.",
                "{name} memiliki {stock}, tidak cukup untuk {duties}: kurang {missing}. "
                "Tambah persediaan atau turunkan aturannya.",
                name=plan.warehouses[row].name,
                stock=amount(stock),
                duties=listing(duties),
                missing=amount(reserve + owed - stock),
            )
            routes = tuple(cell for cell in promised if cell[0] == row)
            yield Conflict(message, unscaled(reserve + owed - stock), rows=(row,), routes=routes)
    for column, demand in enumerate(requests.demand):
        owed = requests.promised_to[column]
        if owed > demand:
            message = Text(
                "Route minimums send {owed} to {name}, which needs only {demand}: {over} too much. "
                "Lower a minimum or raise the demand.",
                "Minimum rute mengirim {owed} ke {name}, yang hanya meminta {demand}: lebih {over}. "
                "Turunkan minimum atau naikkan permintaannya.",
                name=plan.destinations[column].name,
                owed=amount(owed),
                demand=amount(demand),
                over=amount(owed - demand),
            )
            routes = tuple(cell for cell in promised if cell[1] == column)
            yield Conflict(message, unscaled(owed - demand), columns=(column,), routes=routes)


def service_conflict(plan: Plan, margins: Margins, reach: Reach) -> Conflict:
    needed = sum(margins.required[column] for column in reach.starved)
    advice = Text(
        "Lower the minimum service or add stock.", "Turunkan layanan minimum atau tambah persediaan."
    )
    if len(reach.suppliers) < len(plan.warehouses):
        advice = Text(
            "Lower the minimum service or open more routes.", "Turunkan layanan minimum atau buka rute lain."
        )
    source = Text("the open routes", "rute yang terbuka")
    if reach.suppliers:
        source = _warehouses(plan, reach.suppliers)
        if reach.bottlenecks:
            source = Text(
                "{names}, with the limited routes,", "{names}, bersama rute yang dibatasi,", names=source
            )
    message = Text(
        "{names} must receive at least {needed}, but {source} can deliver only {possible}: {missing} "
        "missing. "
        "{advice}",
        "{names} harus menerima sedikitnya {needed}, tetapi {source} hanya dapat mengirim {possible}: "
        "kurang {missing}. {advice}",
        names=_destinations(plan, reach.starved),
        needed=plan.units.quantity(unscaled(needed)),
        source=source,
        advice=advice,
        possible=plan.units.quantity(unscaled(needed - reach.missing)),
        missing=plan.units.quantity(unscaled(reach.missing)),
    )
    return Conflict(message, unscaled(reach.missing), reach.suppliers, reach.starved, reach.bottlenecks)


def stranded_sentence(solution: Solution, margins: Margins, shipped: int) -> Text:
    plan = solution.plan
    holding = [row for row, sent in enumerate(solution.sent) if sent < unscaled(margins.available[row])]
    cut_off = [place for place, got in enumerate(solution.received) if got < unscaled(margins.wanted[place])]
    return Text(
        "Closed or capped routes keep {amount} at {warehouses} from reaching {destinations}.",
        "Rute yang ditutup atau dibatasi menghalangi {amount} di {warehouses} untuk mencapai {destinations}.",
        amount=plan.units.quantity(unscaled(min(sum(margins.available), sum(margins.wanted)) - shipped)),
        warehouses=_warehouses(plan, holding),
        destinations=_destinations(plan, cut_off),
    )


def _warehouses(plan: Plan, rows: Sequence[int]) -> Text:
    if len(rows) == len(plan.warehouses) > 2:
        return Text("all the warehouses", "semua gudang")
    return listing([plan.warehouses[row].name for row in rows])


def _destinations(plan: Plan, columns: Sequence[int]) -> Text:
    return listing([plan.destinations[column].name for column in columns], most=8)
