"""Makes one kind of rule give way by an amount, and words the change for a button."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import Enum, auto
from typing import TypeVar

from core.exact import PLACES, ZERO, difference, places_of, scaled, total, unscaled
from core.plan import NO_LIMIT, Limit, Plan
from core.solver.margins import Requests, down_to, lot_of, up_to
from core.tariffs import Cell
from core.text import Text, listing

_Key = TypeVar("_Key")
_HUNDREDTHS = 100 * 100


class Rule(Enum):
    SERVICE = auto()
    RESERVE = auto()
    MINIMUM = auto()
    STORAGE = auto()
    INTAKE = auto()
    MAXIMUM = auto()


def lower_service(columns: Sequence[int], missing: int, plan: Plan) -> Plan:
    """To the highest percentage, in hundredths, at which these destinations ask for that much less."""
    requests = Requests.of(plan)

    def required(hundredths: int) -> int:
        ceiling = scaled(unscaled(hundredths, 2))
        capped = requests._replace(service=[min(service, ceiling) for service in requests.service])
        return sum(max(capped.served(column), requests.promised_to[column]) for column in columns)

    if required(0) == required(_HUNDREDTHS):
        return plan
    highest = bisect_right(range(_HUNDREDTHS + 1), required(_HUNDREDTHS) - missing, key=required) - 1
    percent, chosen = unscaled(max(highest, 0), 2), set(columns)
    destinations = tuple(
        replace(each, min_service=percent) if each.min_service > percent and column in chosen else each
        for column, each in enumerate(plan.destinations)
    )
    return replace(plan, destinations=destinations, min_service=min(plan.min_service, percent))


def lower_reserves(rows: Sequence[int], missing: int, plan: Plan) -> Plan:
    warehouses = list(plan.warehouses)
    for row, reserve in _lowered(plan, {row: warehouses[row].reserve for row in rows}, missing):
        warehouses[row] = replace(warehouses[row], reserve=reserve)
    return replace(plan, warehouses=tuple(warehouses))


def lower_minimums(cells: Sequence[Cell], missing: int, plan: Plan) -> Plan:
    """A lock stays a lock, unless nothing is left of it."""
    limits = dict(plan.limits)
    for cell, least in _lowered(plan, {cell: plan.limit(cell).minimum for cell in cells}, missing):
        limits[cell] = (
            Limit(least, least or None) if limits[cell].locked else replace(limits[cell], minimum=least)
        )
    return replace(plan, limits={cell: limit for cell, limit in limits.items() if limit != NO_LIMIT})


def raise_storage(limits: Mapping[int, int], plan: Plan) -> Plan:
    warehouses = list(plan.warehouses)
    for row, limit in limits.items():
        warehouses[row] = replace(warehouses[row], storage_limit=unscaled(limit))
    return replace(plan, warehouses=tuple(warehouses))


def raise_intake(column: int, missing: int, plan: Plan) -> Plan:
    destinations = list(plan.destinations)
    limit = _raised(plan, destinations[column].intake_limit, missing)
    destinations[column] = replace(destinations[column], intake_limit=limit)
    return replace(plan, destinations=tuple(destinations))


def raise_maximum(cell: Cell, missing: int, plan: Plan) -> Plan:
    limit = plan.limit(cell)
    most = _raised(plan, limit.maximum, missing)
    return replace(plan, limits={**plan.limits, cell: Limit(most if limit.locked else limit.minimum, most)})


def _coarse(plan: Plan, missing: int, figures: Iterable[Decimal]) -> int:
    """Rounded up, so that an eased figure is no finer than the plan's others."""
    grain = Requests.of(plan).grain
    return up_to(
        grain if plan.lot else min(grain, 10 ** (PLACES - max(map(places_of, figures), default=0))), missing
    )


def _raised(plan: Plan, limit: Decimal | None, missing: int) -> Decimal:
    return unscaled(down_to(lot_of(plan), scaled(limit or ZERO)) + _coarse(plan, missing, [limit or ZERO]))


def _lowered(plan: Plan, amounts: Mapping[_Key, Decimal], missing: int) -> Iterator[tuple[_Key, Decimal]]:
    """The largest first, so that few change."""
    lot = lot_of(plan)
    missing = _coarse(plan, missing, amounts.values())
    for key in sorted(amounts, key=amounts.__getitem__, reverse=True):
        amount = up_to(lot, scaled(amounts[key]))
        if taken := min(amount, missing):
            missing -= taken
            yield key, unscaled(amount - taken)


def attainable_service(before: Plan, after: Plan) -> Decimal:
    columns = range(before.shape[1])
    return min(after.service_for(c) for c in columns if after.service_for(c) != before.service_for(c))


def label(rule: Rule, before: Plan, after: Plan) -> Text:
    if rule is Rule.SERVICE:
        return Text(
            "Lower the minimum service to {percent}%",
            "Turunkan layanan minimum menjadi {percent}%",
            percent=attainable_service(before, after),
        )
    old, new = _figures(rule, before), _figures(rule, after)
    changed = [name for name in old if new.get(name, ZERO) != old[name]]
    change = difference(total(new.get(name, ZERO) for name in changed), total(old[name] for name in changed))
    what = {
        Rule.RESERVE: Text("Lower the reserve at", "Turunkan stok minimum"),
        Rule.MINIMUM: Text("Lower the minimum on", "Turunkan minimum rute"),
        Rule.STORAGE: Text("Raise the storage limit at", "Naikkan kapasitas simpan"),
        Rule.INTAKE: Text("Raise the intake limit at", "Naikkan kapasitas masuk"),
        Rule.MAXIMUM: Text("Raise the maximum on", "Naikkan maksimum rute"),
    }[rule]
    values = {"what": what, "names": listing(changed, most=3 if len(changed) == 3 else 2)}
    if len(changed) == 1:
        figure = before.units.quantity(new.get(changed[0], ZERO))
        locks = {after.route_name(cell) for cell, limit in after.limits.items() if limit.locked}
        if rule in (Rule.MINIMUM, Rule.MAXIMUM) and changed[0] in locks:
            return Text("Lock {names} at {n}", "Kunci {names} pada {n}", n=figure, **values)
        return Text("{what} {names} to {n}", "{what} {names} menjadi {n}", n=figure, **values)
    figure = before.units.quantity(change.copy_abs())
    return Text("{what} {names} by {n} in all", "{what} {names} sebesar total {n}", n=figure, **values)


def _figures(rule: Rule, plan: Plan) -> dict[str, Decimal]:
    if rule is Rule.RESERVE:
        return {warehouse.name: warehouse.reserve for warehouse in plan.warehouses}
    if rule is Rule.STORAGE:
        return {warehouse.name: warehouse.storage_limit or ZERO for warehouse in plan.warehouses}
    if rule is Rule.INTAKE:
        return {destination.name: destination.intake_limit or ZERO for destination in plan.destinations}
    return {
        plan.route_name(cell): limit.minimum if rule is Rule.MINIMUM else limit.maximum or ZERO
        for cell, limit in plan.limits.items()
    }
