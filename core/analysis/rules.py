"""A plan's rules in words, for the window's list and the report."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from core import edits
from core.exact import ZERO
from core.plan import NO_LIMIT, Book, Limit, Plan, Shortage
from core.text import Text, join, listing
from core.units import Mass

_MOST_NAMED = 8


class Kind(Enum):
    MAXIMIZE = auto()
    PROPORTIONAL = auto()
    SERVICE_FOR_ALL = auto()
    SERVICE = auto()
    RESERVE = auto()
    LIMIT = auto()
    NO_TARIFF = auto()
    PREFERRED = auto()
    LOT = auto()
    TRUCK = auto()
    PLACE = auto()
    ESTIMATE = auto()
    SETTLED = auto()


class Rule(NamedTuple):
    kind: Kind
    sentence: Text
    row: int | None = None
    column: int | None = None
    key: str = ""
    """A settled point's, or the name of a place."""


def rules_of(plan: Plan, most: int = 40, *, grouped: bool = False) -> Iterator[Rule]:
    """Of each kind, at most `most` are spelt out, and the rest are counted in one line.

    `grouped` gives places with the same terms one line, for a list that is only read.
    """
    yield from _on_the_whole(plan)
    yield from _on_places(plan, most)
    yield from _on_terms(plan, most, grouped=grouped)
    yield from _on_routes(plan, most)
    if estimated := sorted(plan.estimated):
        sentence = Text(
            "Tariffs that are estimates from distance ({count}): {routes}.",
            "Tarif yang merupakan perkiraan dari jarak ({count}): {routes}.",
            count=len(estimated),
            routes=listing([plan.route_name(cell) for cell in estimated], _MOST_NAMED),
        )
        yield Rule(Kind.ESTIMATE, sentence, *estimated[0])
    for point in plan.points:
        if point.decision is not None:
            yield Rule(Kind.SETTLED, join([point.message, point.decision]), key=point.key)


def has_own_rules(plan: Plan) -> bool:
    """Any that bears on the allocation and is more than a missing tariff."""
    idle = Kind.NO_TARIFF, Kind.TRUCK, Kind.ESTIMATE, Kind.SETTLED
    return any(rule.kind not in idle for rule in rules_of(plan, 0))


def without_rule(plan: Plan, rule: Rule) -> Plan | None:
    """None where there is nothing to take away, as for a route that has no tariff."""
    row, column = rule.row, rule.column
    match rule.kind:
        case Kind.MAXIMIZE:
            return replace(plan, maximize=False)
        case Kind.PROPORTIONAL:
            return replace(plan, shortage=Shortage.CHEAPEST)
        case Kind.SERVICE_FOR_ALL:
            return replace(plan, min_service=ZERO)
        case Kind.LOT:
            return replace(plan, lot=None)
        case Kind.TRUCK:
            return replace(plan, truck=None)
        case Kind.SERVICE if column is not None:
            return edits.with_service(plan, [column], ZERO)
        case Kind.RESERVE if row is not None:
            return edits.with_reserve(plan, [row], ZERO)
        case Kind.PLACE if row is not None and row in plan.transit:
            return edits.with_terms(Book((plan,)), [0], rule.key, edits.Terms()).plans[0]
        case Kind.PLACE if row is not None:
            return edits.with_storage(plan, rule.key, edits.Storage())
        case Kind.PLACE if column is not None:
            return edits.with_intake(plan, rule.key, edits.Intake())
        case Kind.LIMIT if row is not None and column is not None:
            return edits.with_limits(plan, {(row, column): NO_LIMIT})
        case Kind.PREFERRED:
            return replace(plan, preferred=tuple(cell for cell in plan.preferred if cell != (row, column)))
        case Kind.SETTLED:
            opened = edits.unsettled(Book((plan,)), [rule.key]).plans[0]
            return None if opened is plan else opened
    return None


def _on_the_whole(plan: Plan) -> Iterator[Rule]:
    if plan.maximize:
        yield Rule(Kind.MAXIMIZE, Text("The total is maximised.", "Total dimaksimumkan."))
    if plan.lot is not None:
        sentence = Text(
            "Every shipment is a whole number of {lots} of {size}.",
            "Setiap pengiriman dalam {lots} utuh {size}.",
            lots=Text("packs", "kemasan") if plan.units.amount is Mass.LITRE else Text("sacks", "karung"),
            size=plan.units.quantity(plan.lot),
        )
        yield Rule(Kind.LOT, sentence)
    if plan.truck is not None:
        sentence = Text(
            "Trips are counted for trucks of {size}; tariffs stay by weight.",
            "Rit dihitung untuk truk {size}; tarif tetap menurut berat.",
            size=plan.units.quantity(plan.truck),
        )
        yield Rule(Kind.TRUCK, sentence)
    if plan.shortage is Shortage.PROPORTIONAL:
        sentence = Text("A shortage is shared in proportion.", "Kekurangan dibagi secara proporsional.")
        yield Rule(Kind.PROPORTIONAL, sentence)
    if plan.min_service:
        yield Rule(
            Kind.SERVICE_FOR_ALL,
            _service(Text("Every destination", "Setiap tujuan"), Text.of(plan.min_service)),
        )


def _on_places(plan: Plan, most: int) -> Iterator[Rule]:
    served = [(column, d) for column, d in enumerate(plan.destinations) if d.min_service]
    for column, destination in served[:most]:
        sentence = _service(Text.of(destination.name), Text.of(destination.min_service))
        yield Rule(Kind.SERVICE, sentence, column=column)
    yield from _others(Kind.SERVICE, len(served) - most, Text("minimum services", "layanan minimum"))

    reserving = [(row, warehouse) for row, warehouse in enumerate(plan.warehouses) if warehouse.reserve]
    for row, warehouse in reserving[:most]:
        sentence = Text(
            "{name} keeps {amount} in reserve.",
            "{name} menyisakan stok minimum {amount}.",
            name=warehouse.name,
            amount=plan.units.quantity(warehouse.reserve),
        )
        yield Rule(Kind.RESERVE, sentence, row=row)
    yield from _others(Kind.RESERVE, len(reserving) - most, Text("reserves", "stok minimum"))


def _on_terms(plan: Plan, most: int, *, grouped: bool) -> Iterator[Rule]:
    """Transit, limits and costs: a line for each place, or for each group whose terms are the same."""
    found: dict[object, list[Rule]] = {}
    for rule in _terms(plan) if plan.is_network else ():
        found.setdefault(rule.sentence if grouped else (rule.row, rule.column), []).append(rule)
    for first, *others in list(found.values())[:most]:
        names = listing([first.key, *(other.key for other in others)], most)
        yield first._replace(
            sentence=Text("{names}: {terms}.", "{names}: {terms}.", names=names, terms=first.sentence)
        )
    yield from _others(
        Kind.PLACE,
        len(found) - most,
        Text("places with transit, limits or costs", "tempat dengan transit, kapasitas, atau biaya"),
    )


def _terms(plan: Plan) -> Iterator[Rule]:
    """Without the place's name, which is the key."""
    units, joined = plan.units, set(plan.transit.values())
    sides: list[tuple[str, int | None, int | None]] = [
        (w.name, row, plan.transit.get(row)) for row, w in enumerate(plan.warehouses)
    ]
    sides += [(d.name, None, column) for column, d in enumerate(plan.destinations) if column not in joined]
    for name, row, column in sides:
        parts = [Text("a transit place", "tempat transit")] if row in plan.transit else []
        if row is not None:
            here = plan.warehouses[row]
            if here.storage_limit is not None:
                parts.append(
                    join([Text("stores at most", "kapasitas simpan"), units.quantity(here.storage_limit)])
                )
            if here.storage_cost:
                parts.append(join([Text("storage costs", "biaya simpan"), units.tariff(here.storage_cost)]))
        if column is not None:
            there = plan.destinations[column]
            if there.intake_limit is not None:
                parts.append(
                    join([Text("takes in at most", "kapasitas masuk"), units.quantity(there.intake_limit)])
                )
            if there.handling_cost:
                parts.append(
                    join([Text("handling costs", "biaya bongkar muat"), units.tariff(there.handling_cost)])
                )
        if parts:
            yield Rule(Kind.PLACE, join(parts, "; "), row, column if row is None else None, name)


def _on_routes(plan: Plan, most: int) -> Iterator[Rule]:
    limited = sorted(
        cell for cell, limit in plan.limits.items() if limit.minimum or limit.maximum is not None
    )
    for cell in limited[:most]:
        yield Rule(Kind.LIMIT, limit_sentence(plan, plan.route_name(cell), plan.limits[cell]), *cell)
    yield from _others(Kind.LIMIT, len(limited) - most, Text("route limits", "batas rute"))

    missing = plan.tariffs.missing.copy()
    for cell in plan.transit.items():
        missing[cell] = False
    # Naming more than a handful would bury the rules that matter.
    if (count := int(missing.sum())) > min(most, _MOST_NAMED):
        sentence = Text(
            "Routes with no tariff are closed: {count}.", "Rute tanpa tarif ditutup: {count}.", count=count
        )
        yield Rule(Kind.NO_TARIFF, sentence)
    else:
        for row, column in np.argwhere(missing).tolist():
            yield Rule(Kind.NO_TARIFF, _closed(plan.route_name((row, column))), row, column)

    for cell in plan.preferred:
        sentence = Text(
            "Among plans of equal cost, {route} is preferred.",
            "Di antara rencana berbiaya sama, {route} diutamakan.",
            route=plan.route_name(cell),
        )
        yield Rule(Kind.PREFERRED, sentence, *cell)


def limit_sentence(plan: Plan, route: str, limit: Limit) -> Text:
    if limit.closed:
        return _closed(route)
    low = plan.units.quantity(limit.minimum)
    if limit.maximum is None:
        return Text(
            "{route} carries at least {low}.", "{route} memuat sedikitnya {low}.", route=route, low=low
        )
    values = {"route": Text.of(route), "low": low, "high": plan.units.quantity(limit.maximum)}
    if limit.locked:
        return Text("{route} is locked at {low}.", "{route} dikunci pada {low}.", **values)
    if limit.minimum:
        return Text("{route} carries {low} to {high}.", "{route} memuat {low} sampai {high}.", **values)
    return Text("{route} carries at most {high}.", "{route} memuat paling banyak {high}.", **values)


def _closed(route: str) -> Text:
    return Text("{route} is closed.", "{route} ditutup.", route=route)


def _service(who: Text, level: Text) -> Text:
    return Text(
        "{who} receives at least {level}% of its demand.",
        "{who} menerima sedikitnya {level}% dari permintaannya.",
        who=who,
        level=level,
    )


def _others(kind: Kind, count: int, what: Text) -> Iterator[Rule]:
    if count > 0:
        yield Rule(
            kind, Text("Further {what}: {count}.", "Selain itu, {what}: {count}.", what=what, count=count)
        )
