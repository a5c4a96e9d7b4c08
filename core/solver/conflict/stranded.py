"""Says why a partial plan leaves both stock and demand."""

from collections.abc import Sequence
from typing import NamedTuple

from core.exact import scaled
from core.solution import Solution
from core.solver.conflict.clash import amount, warehouses
from core.solver.network import Month
from core.text import Text, listing


class Untariffed(NamedTuple):
    rows: list[int]
    columns: list[int]
    names: Text


def without_tariffs(solution: Solution) -> Untariffed:
    """Those left with stock, or short, that have no tariff at all. A transit place may need none."""
    plan, missing = solution.plan, solution.plan.tariffs.missing
    rows = [r for r, n in enumerate(solution.unused) if n and r not in plan.transit and missing[r].all()]
    passing = set(plan.transit.values())
    columns = [c for c, n in enumerate(solution.unmet) if n and c not in passing and missing[:, c].all()]
    names = [*(plan.destinations[c].name for c in columns), *(plan.warehouses[r].name for r in rows)]
    return Untariffed(rows, columns, listing(names, most=8))


def stranded_sentence(solution: Solution, months: Sequence[Month], stranded: int) -> Text:
    """The months are its own and those planned after it."""
    month = months[0]
    plan, wanted = solution.plan, month.margins.wanted
    holding = [row for row, left in enumerate(solution.unused) if scaled(left) > month.floor[row]]
    short = [column for column, got in enumerate(solution.delivered) if scaled(got) < wanted[column]]
    values = {
        "amount": amount(plan, stranded),
        "warehouses": warehouses(plan, holding),
        "destinations": listing([plan.destinations[column].name for column in short], most=8),
    }
    untariffed, causes = without_tariffs(solution), []
    if set(untariffed.columns).issuperset(short) or (holding and set(untariffed.rows).issuperset(holding)):
        return Text(
            "There is no tariff yet for {names}, so {amount} cannot be sent.",
            "{names} belum memiliki tarif, jadi {amount} tidak dapat dikirim.",
            names=untariffed.names,
            amount=values["amount"],
        )
    if untariffed.rows or untariffed.columns:
        lack = Text(
            "the lack of any tariff for {names}", "belum adanya tarif {names}", names=untariffed.names
        )
        causes.append(lack)
    if full := [column for column, most in month.intake.items() if scaled(solution.received[column]) == most]:
        names = listing([plan.destinations[column].name for column in full], most=3)
        causes.append(Text("the intake limit at {names}", "kapasitas masuk {names}", names=names))
    is_shut_out = {*full, *untariffed.columns}.issuperset(short)
    later_rules = (
        any(m.margins.required) or any(m.requests.reserve) or m.bounds.minimums for m in months[1:]
    )
    if not is_shut_out and any(later_rules):
        causes.append(Text("the minimums of later months", "minimum pada bulan-bulan berikutnya"))
    if not causes:
        return Text(
            "Closed or capped routes keep {amount} at {warehouses} from reaching {destinations}.",
            "Rute yang ditutup atau dibatasi menghalangi {amount} di {warehouses} untuk mencapai "
            "{destinations}.",
            **values,
        )
    if not is_shut_out:
        causes.append(Text("closed or capped routes", "rute yang ditutup atau dibatasi"))
    return Text(
        "{amount} at {warehouses} cannot reach {destinations}, because of {causes}.",
        "{amount} di {warehouses} tidak dapat mencapai {destinations} karena {causes}.",
        causes=listing(causes),
        **values,
    )
