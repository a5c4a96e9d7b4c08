"""A plan's rules in words, for the window's list and the report."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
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
    TRANSIT = auto()
    STORAGE = auto()
    INTAKE = auto()
    ESTIMATE = auto()
    SETTLED = auto()


class Rule(NamedTuple):
    kind: Kind
    sentence: Text
    row: int | None = None
    column: int | None = None
    key: str = ""
    """Of a settled point."""


def rule_sentences(plan: Plan, most: int = 40) -> list[Text]:
    return [rule.sentence for rule in rules_of(plan, most)]


def rules_of(plan: Plan, most: int = 40) -> Iterator[Rule]:
    """Of each kind, at most `most` are spelt out, and the rest are counted in one line."""
    yield from _on_the_whole(plan)
    yield from _on_places(plan, most)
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
        case Kind.TRANSIT if row is not None:
            return edits.with_transit(plan, plan.warehouses[row].name, False)
        case Kind.STORAGE if row is not None:
            return edits.with_storage(plan, plan.warehouses[row].name, edits.Storage())
        case Kind.INTAKE if column is not None:
            return edits.with_intake(plan, plan.destinations[column].name, edits.Intake())
        case Kind.LIMIT if row is not None and column is not None:
            return edits.with_limits(plan, {(row, column): NO_LIMIT})
        case Kind.PREFERRED:
            return replace(plan, preferred=tuple(cell for cell in plan.preferred if cell != (row, column)))
        case Kind.SETTLED:
            return edits.unsettled(Book((plan,)), [rule.key]).plans[0]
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

    for row in sorted(plan.transit)[:most]:
        name = plan.warehouses[row].name
        yield Rule(
            Kind.TRANSIT,
            Text("{name} is a transit place.", "{name} adalah tempat transit.", name=name),
            row=row,
        )
    yield from _others(Kind.TRANSIT, len(plan.transit) - most, Text("transit places", "tempat transit"))

    storing = [(r, w) for r, w in enumerate(plan.warehouses) if w.storage_limit is not None or w.storage_cost]
    for row, w in storing[:most]:
        words = Text("stores at most", "kapasitas simpan"), Text("storage costs", "biaya simpan")
        yield Rule(
            Kind.STORAGE, _limit_and_cost(plan, w.name, w.storage_limit, w.storage_cost, words), row=row
        )
    yield from _others(
        Kind.STORAGE, len(storing) - most, Text("storage limits or costs", "kapasitas atau biaya simpan")
    )

    taking = [
        (c, d) for c, d in enumerate(plan.destinations) if d.intake_limit is not None or d.handling_cost
    ]
    for column, d in taking[:most]:
        words = Text("takes in at most", "kapasitas masuk"), Text("handling costs", "biaya bongkar muat")
        yield Rule(
            Kind.INTAKE, _limit_and_cost(plan, d.name, d.intake_limit, d.handling_cost, words), column=column
        )
    yield from _others(
        Kind.INTAKE,
        len(taking) - most,
        Text("intake limits or handling costs", "kapasitas masuk atau biaya bongkar muat"),
    )


def _limit_and_cost(
    plan: Plan, name: str, limit: Decimal | None, cost: Decimal, words: tuple[Text, Text]
) -> Text:
    parts = [] if limit is None else [join([words[0], plan.units.quantity(limit)])]
    parts += [join([words[1], plan.units.tariff(cost)])] if cost else []
    return Text("{name}: {parts}.", "{name}: {parts}.", name=name, parts=join(parts, "; "))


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
    # Where most routes do not exist, as in a network, naming them would bury the rules that matter.
    if (count := int(missing.sum())) > most or (count > _MOST_NAMED and 2 * count > missing.size):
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
