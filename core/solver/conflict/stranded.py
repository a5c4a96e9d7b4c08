"""Says why a partial plan leaves both stock and demand."""

from collections.abc import Sequence

from core.exact import scaled
from core.solution import Solution
from core.solver.conflict.clash import amount, warehouses
from core.solver.network import Month
from core.text import Text, listing


def stranded_sentence(solution: Solution, months: Sequence[Month], stranded: int) -> Text:
    """The months are its own and those planned after it."""
    month = months[0]
    plan, wanted = solution.plan, month.margins.wanted
    holding = [row for row, left in enumerate(solution.unused) if scaled(left) > month.floor[row]]
    short = [column for column, got in enumerate(solution.delivered) if scaled(got) < wanted[column]]
    causes = [Text("Closed or capped routes", "Rute yang ditutup atau dibatasi")]
    if full := [c for c, most in month.intake.items() if scaled(solution.received[c]) == most]:
        names = listing([plan.destinations[column].name for column in full], most=3)
        causes.append(Text("the intake limit at {names}", "kapasitas masuk {names}", names=names))
    if any(any(m.margins.required) or any(m.requests.reserve) or m.bounds.minimums for m in months[1:]):
        causes.append(Text("the minimums of later months", "minimum pada bulan-bulan berikutnya"))
    return Text(
        "{causes} keep {amount} at {warehouses} from reaching {destinations}.",
        "{causes} menghalangi {amount} di {warehouses} untuk mencapai {destinations}.",
        causes=listing(causes),
        amount=amount(plan, stranded),
        warehouses=warehouses(plan, holding),
        destinations=listing([plan.destinations[column].name for column in short], most=8),
    )
