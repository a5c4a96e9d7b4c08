"""A plan's rules in words, for the window's list and the report."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from core.plan import Limit, Plan, Shortage
from core.text import Text


class Kind(Enum):
    MAXIMIZE = auto()
    PROPORTIONAL = auto()
    SERVICE_FOR_ALL = auto()
    SERVICE = auto()
    RESERVE = auto()
    LIMIT = auto()
    NO_TARIFF = auto()
    PREFERRED = auto()


class Rule(NamedTuple):
    kind: Kind
    sentence: Text
    row: int | None = None
    column: int | None = None


def rule_sentences(plan: Plan, most: int = 40) -> list[Text]:
    return [rule.sentence for rule in rules_of(plan, most)]


def rules_of(plan: Plan, most: int = 40) -> Iterator[Rule]:
    """Of each kind, at most `most` are spelt out, and the rest are counted in one line."""
    if plan.maximize:
        yield Rule(Kind.MAXIMIZE, Text("The total is maximised.", "Total dimaksimumkan."))
    if plan.shortage is Shortage.PROPORTIONAL:
        sentence = Text("A shortage is shared in proportion.", "Kekurangan dibagi secara proporsional.")
        yield Rule(Kind.PROPORTIONAL, sentence)
    if plan.min_service:
        yield Rule(
            Kind.SERVICE_FOR_ALL,
            _service(Text("Every destination", "Setiap tujuan"), Text.of(plan.min_service)),
        )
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

    limited = sorted(
        cell for cell, limit in plan.limits.items() if limit.minimum or limit.maximum is not None
    )
    for cell in limited[:most]:
        yield Rule(Kind.LIMIT, limit_sentence(plan, plan.route_name(cell), plan.limits[cell]), *cell)
    yield from _others(Kind.LIMIT, len(limited) - most, Text("route limits", "batas rute"))

    missing = np.flatnonzero(plan.tariffs.missing)
    for place in missing[:most].tolist():
        cell = divmod(place, plan.shape[1])
        yield Rule(Kind.NO_TARIFF, _closed(plan.route_name(cell)), *cell)
    yield from _others(Kind.NO_TARIFF, len(missing) - most, Text("closed routes", "rute yang ditutup"))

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
