"""A conflict as the engine finds it, and the words for its places."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from core.exact import unscaled
from core.plan import Plan
from core.solution import Conflict
from core.solver.conflict.easing import Rule
from core.tariffs import Cell
from core.text import Text, listing

_NAMED = 3

Easings = Mapping[Rule, Callable[[Plan], Plan]]


class Clash(NamedTuple):
    month: int
    conflict: Conflict
    """Proven, but without remedies."""
    easings: Easings
    """How each rule involved could give way in that month. Another clash may then come to light."""


def amount(plan: Plan, count: int) -> Text:
    return plan.units.quantity(unscaled(count))


def warehouses(plan: Plan, rows: Iterable[int]) -> Text:
    names = [plan.warehouses[row].name for row in sorted(rows)]
    if len(names) == len(plan.warehouses) > 2:
        return Text("all the warehouses", "semua gudang")
    return listing(names, most=_NAMED + 1)


def destinations(plan: Plan, columns: Iterable[int]) -> Text:
    names = [plan.destinations[column].name for column in sorted(columns)]
    if len(names) == len(plan.destinations) > 2:
        return Text("all destinations", "semua tujuan")
    return listing(names) if len(names) <= _NAMED else Text("{n} destinations", "{n} tujuan", n=len(names))


def routes(plan: Plan, cells: Iterable[Cell]) -> Text:
    return listing([plan.route_name(cell) for cell in sorted(cells)], most=2)


def in_lots(plan: Plan) -> Text:
    """Says why the amounts in a message are not those typed."""
    if plan.lot is None:
        return Text.of("")
    return Text(" (in whole lots of {lot})", " (dalam kemasan utuh {lot})", lot=plan.units.quantity(plan.lot))
