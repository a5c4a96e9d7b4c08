"""Commodities, and the places and tariffs that they share.

Nothing records the sharing: two commodities of a month share their tariffs while those are equal.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from core.edits.book import changed_plans
from core.edits.places import rearranged, require_distinct, with_added, without_lost_positions
from core.exact import ZERO
from core.plan import Book, Destination, InvalidPlan, Plan, Warehouse, name_key
from core.tariffs import Flags, Tariffs, integer_type
from core.text import Text
from core.units import Mass

_Places = Sequence[Warehouse | Destination]


def with_commodity(book: Book, source: str, name: str, unit: Mass | None) -> Book:
    """For each month of the source, a plan with its places, tariffs and closed routes, and no amounts."""
    require_distinct([*book.commodities, name])

    def emptied(plan: Plan) -> Plan:
        return Plan(
            plan.name,
            tuple(Warehouse(w.name, ZERO, transit=w.transit) for w in plan.warehouses),
            tuple(Destination(d.name, ZERO) for d in plan.destinations),
            plan.tariffs,
            replace(plan.units, amount=unit),
            {cell: limit for cell, limit in plan.limits.items() if limit.closed},
            maximize=plan.maximize,
            shortage=plan.shortage,
            commodity=name.strip(),
            estimates=plan.estimates,
            points=plan.unconfirmed,
        )

    plans = [*book.plans, *(emptied(book.plans[index]) for index in book.months_of(source))]
    months = list(dict.fromkeys(plan.name for plan in book.plans))
    by_month = sorted(plans, key=lambda plan: months.index(plan.name))
    # Sorting must not change the order in which a commodity's stock is carried.
    in_order = all(
        [p.name for p in by_month if p.commodity == each] == [p.name for p in plans if p.commodity == each]
        for each in book.commodities
    )
    return replace(book, plans=tuple(by_month if in_order else plans))


def with_commodity_renamed(book: Book, old: str, new: str) -> Book:
    require_distinct([*(other for other in book.commodities if other != old), new])
    return changed_plans(book, lambda plan: replace(plan, commodity=new.strip()), book.months_of(old))


def without_commodity(book: Book, name: str) -> Book:
    if not (plans := tuple(plan for plan in book.plans if plan.commodity != name)):
        raise InvalidPlan(
            Text("The only commodity cannot be removed.", "Komoditas satu-satunya tidak dapat dihapus.")
        )
    return without_lost_positions(book, replace(book, plans=plans))


def sharing_tariffs(book: Book, index: int) -> list[int]:
    """The other commodities of that month whose tariffs are the same on every route that both have."""
    plan = book.plans[index]
    return [other for other in _same_month(book, index) if _has_same_tariffs(book.plans[other], plan)]


def revised(book: Book, index: int, plan: Plan, apart: Collection[str] = ()) -> Book:
    """The book with that plan replaced, and the month's other commodities kept in step.

    They gain the places that it gains, lose those that it loses unless they have an amount there, and
    take its tariffs if they shared them. The commodities in `apart` keep their tariffs to themselves.
    """
    before, plans = book.plans[index], list(book.plans)
    is_reshaped = _names(before) != _names(plan)
    if is_reshaped or plan.tariffs != before.tariffs:
        sharing = [] if plan.commodity in apart else sharing_tariffs(book, index)
        sharing = [other for other in sharing if plans[other].commodity not in apart]
        if is_reshaped:
            # A place that is new here may have its tariffs there already.
            for other in sharing:
                plan = _with_tariffs_of(plan, plans[other], _new_routes(before, plan) & plan.tariffs.missing)
            for other in _same_month(book, index):
                plans[other] = _with_places_of(plans[other], before, plan)
        for other in sharing:
            plans[other] = _with_tariffs_of(plans[other], plan)
    plans[index] = plan
    changed = replace(book, plans=tuple(plans))
    return without_lost_positions(book, changed) if is_reshaped else changed


def _same_month(book: Book, index: int) -> list[int]:
    name = book.plans[index].name
    return [other for other, plan in enumerate(book.plans) if plan.name == name and other != index]


def _names(plan: Plan) -> tuple[list[str], list[str]]:
    return [w.name for w in plan.warehouses], [d.name for d in plan.destinations]


def _pairs(own: _Places, others: _Places) -> dict[int, int]:
    """Each of one's own lines that the others have too, with its line there."""
    there = {name_key(place.name): line for line, place in enumerate(others)}
    return {line: there[key] for line, place in enumerate(own) if (key := name_key(place.name)) in there}


def _has_same_tariffs(plan: Plan, other: Plan) -> bool:
    if _names(plan) == _names(other):
        return plan.tariffs == other.tariffs
    rows, columns = _pairs(plan.warehouses, other.warehouses), _pairs(plan.destinations, other.destinations)
    if not rows or not columns:
        return False
    theirs = other.tariffs.rearranged(list(rows.values()), list(columns.values()))
    return plan.tariffs.rearranged(list(rows), list(columns)) == theirs


def _new_routes(before: Plan, after: Plan) -> Flags:
    rows, columns = (
        _pairs(after.warehouses, before.warehouses),
        _pairs(after.destinations, before.destinations),
    )
    new = np.ones(after.shape, dtype=bool)
    new[np.ix_(list(rows), list(columns))] = False
    return new


def _with_tariffs_of(plan: Plan, source: Plan, where: Flags | None = None) -> Plan:
    """On the routes that both have, or those of them that are flagged."""
    if where is None and _names(plan) == _names(source):
        return replace(plan, tariffs=source.tariffs, estimates=source.estimates)
    rows, columns = _pairs(plan.warehouses, source.warehouses), _pairs(plan.destinations, source.destinations)
    taken = ~_new_routes(source, plan) if where is None else ~_new_routes(source, plan) & where
    own = plan.tariffs
    theirs = source.tariffs.rearranged(
        [*map(rows.get, range(plan.shape[0]))], [*map(columns.get, range(plan.shape[1]))]
    )
    places = max(own.places, theirs.places)
    kind = integer_type(max(own.largest, theirs.largest) * 10**places)
    old, new = (each.counts.astype(kind) * 10 ** (places - each.places) for each in (own, theirs))
    row_at, column_at = ({there: here for here, there in lines.items()} for lines in (rows, columns))
    estimates = {
        (row_at[r], column_at[c]): tariff
        for (r, c), tariff in source.estimates.items()
        if r in row_at and c in column_at and taken[row_at[r], column_at[c]]
    }
    tariffs = Tariffs(np.where(taken, new, old), places, np.where(taken, theirs.missing, own.missing))
    return replace(plan, tariffs=tariffs, estimates={**plan.estimates, **estimates})


def _with_places_of(plan: Plan, before: Plan, after: Plan) -> Plan:
    old, new = ([set(map(name_key, names)) for names in _names(each)] for each in (before, after))
    gained = ([n for n in names if name_key(n) not in old[axis]] for axis, names in enumerate(_names(after)))
    plan = with_added(plan, *gained)
    in_use = {name_key(w.name) for w in plan.warehouses if w.stock or w.reserve}
    in_use |= {name_key(d.name) for d in plan.destinations if d.demand}
    lost = [old[axis] - new[axis] - in_use for axis in (0, 1)]
    rows, columns = (
        [line for line, name in enumerate(names) if name_key(name) not in lost[axis]]
        for axis, names in enumerate(_names(plan))
    )
    try:
        return plan if (len(rows), len(columns)) == plan.shape else rearranged(plan, rows, columns, "en")
    except InvalidPlan:  # It would be left with no warehouse, or no destination.
        return plan
