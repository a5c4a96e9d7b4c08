"""Changes to a plan. Each returns a new Plan, or raises InvalidPlan with the reason."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import TypeVar

import numpy as np

from core.exact import PLACES, ZERO
from core.plan import MOST_ROUTES, NO_LIMIT, Book, Destination, InvalidPlan, Limit, Plan, Warehouse, name_key
from core.tariffs import Cell, Integers, Tariffs, integer_type
from core.text import Language, Text
from core.units import OFFICE_UNITS

_Value = TypeVar("_Value")
_Place = TypeVar("_Place", Warehouse, Destination)

_WAREHOUSE = Text("Warehouse", "Gudang")
_DESTINATION = Text("Destination", "Tujuan")


def require_distinct(names: Iterable[str]) -> None:
    seen = set()
    for name in names:
        key = name_key(name)
        if not key:
            raise InvalidPlan(Text("A name cannot be empty.", "Nama tidak boleh kosong."))
        if key in seen:
            raise InvalidPlan(Text("“{name}” is used already.", "Nama “{name}” sudah dipakai.", name=name))
        seen.add(key)


def blank_plan(name: str, rows: int, columns: int, language: Language) -> Plan:
    seed = Plan(
        name, (Warehouse("", ZERO),), (Destination("", ZERO),), Tariffs.from_rows([[None]]), OFFICE_UNITS
    )
    return rearranged(seed, [None] * rows, [None] * columns, language)


def rearranged(
    plan: Plan, rows: Sequence[int | None], columns: Sequence[int | None], language: Language
) -> Plan:
    """Keeps the given rows and columns in that order, with their rules. None adds a new one."""
    if len(rows) * len(columns) > MOST_ROUTES:
        raise InvalidPlan(
            Text(
                "A plan holds {most} routes at most.",
                "Rencana memuat paling banyak {most} rute.",
                most=MOST_ROUTES,
            )
        )
    row_at = {old: new for new, old in enumerate(rows)}
    column_at = {old: new for new, old in enumerate(columns)}

    def moved(values: Mapping[Cell, _Value]) -> dict[Cell, _Value]:
        return {
            (row_at[r], column_at[c]): v for (r, c), v in values.items() if r in row_at and c in column_at
        }

    new_warehouses = _fresh_names(_WAREHOUSE.say(language), [w.name for w in plan.warehouses], rows)
    new_destinations = _fresh_names(_DESTINATION.say(language), [d.name for d in plan.destinations], columns)
    return replace(
        plan,
        warehouses=tuple(
            Warehouse(new_warehouses.pop(), ZERO) if r is None else plan.warehouses[r] for r in rows
        ),
        destinations=tuple(
            Destination(new_destinations.pop(), ZERO) if c is None else plan.destinations[c] for c in columns
        ),
        tariffs=plan.tariffs.rearranged(rows, columns),
        limits=moved(plan.limits),
        actual=moved(plan.actual),
        estimates=moved(plan.estimates),
        preferred=tuple(moved(dict.fromkeys(plan.preferred))),
    )


def with_reserve(plan: Plan, rows: Iterable[int], reserve: Decimal) -> Plan:
    chosen = set(rows)
    warehouses = (replace(w, reserve=reserve) if r in chosen else w for r, w in enumerate(plan.warehouses))
    return replace(plan, warehouses=tuple(warehouses))


def with_service(plan: Plan, columns: Iterable[int], level: Decimal) -> Plan:
    chosen = set(columns)
    served = (replace(d, min_service=level) if c in chosen else d for c, d in enumerate(plan.destinations))
    return replace(plan, destinations=tuple(served))


def with_limits(plan: Plan, limits: Mapping[Cell, Limit]) -> Plan:
    for cell, limit in limits.items():
        if limit.minimum and plan.tariffs.missing[cell]:
            raise InvalidPlan(
                Text(
                    "{route} has no tariff, so it cannot have a minimum.",
                    "{route} belum memiliki tarif, jadi tidak dapat diberi minimum.",
                    route=plan.route_name(cell),
                )
            )
    merged = {**plan.limits, **limits}
    return replace(plan, limits={cell: limit for cell, limit in merged.items() if limit != NO_LIMIT})


def with_actual(plan: Plan, amounts: Mapping[Cell, Decimal]) -> Plan:
    return replace(
        plan, actual={cell: amount for cell, amount in {**plan.actual, **amounts}.items() if amount}
    )


def without_tariffs(plan: Plan, rows: Sequence[int], columns: Sequence[int]) -> Plan:
    missing = plan.tariffs.missing.copy()
    missing[np.ix_(rows, columns)] = True
    return replace(plan, tariffs=Tariffs(plan.tariffs.counts, plan.tariffs.places, missing))


def with_tariffs_raised(plan: Plan, rows: Sequence[int], columns: Sequence[int], percent: Decimal) -> Plan:
    """Exact to six decimals, with halves rounded away from zero."""
    if percent < -100:
        raise InvalidPlan(
            Text("A tariff cannot fall by more than 100%.", "Tarif tidak dapat turun lebih dari 100%.")
        )
    tariffs, factor = plan.tariffs, 1 + Fraction(percent) / 100
    grow = 10 ** (PLACES - tariffs.places)
    largest = 2 * (tariffs.largest + 1) * grow * max(factor.numerator, factor.denominator)
    counts: Integers = tariffs.counts.astype(integer_type(largest)) * grow
    part = counts[np.ix_(rows, columns)]
    size = (2 * np.abs(part) * factor.numerator + factor.denominator) // (2 * factor.denominator)
    counts[np.ix_(rows, columns)] = np.where(part < 0, -size, size)
    return replace(plan, tariffs=Tariffs(counts, PLACES, tariffs.missing))


def renamed_throughout(book: Book, before: Plan, after: Plan) -> Book:
    """Makes one month's change of names in every month where the new name is free."""

    def renamed(
        places: tuple[_Place, ...], old: tuple[_Place, ...], new: tuple[_Place, ...]
    ) -> tuple[_Place, ...]:
        taken = {name_key(place.name) for place in places}
        names = {
            name_key(was.name): now.name
            for was, now in zip(old, new, strict=True)
            if was.name != now.name and name_key(now.name) not in taken - {name_key(was.name)}
        }
        return tuple(replace(place, name=names.get(name_key(place.name), place.name)) for place in places)

    plans = (
        replace(
            plan,
            warehouses=renamed(plan.warehouses, before.warehouses, after.warehouses),
            destinations=renamed(plan.destinations, before.destinations, after.destinations),
        )
        for plan in book.plans
    )
    return replace(book, plans=tuple(plans))


def preferring(plan: Plan, cell: Cell) -> Plan:
    return replace(plan, preferred=(*(other for other in plan.preferred if other != cell), cell))


def _fresh_names(stem: str, taken: list[str], lines: Sequence[int | None]) -> list[str]:
    """One for each None in the lines, last first."""
    keys, needed = set(map(name_key, taken)), lines.count(None)
    candidates = (f"{stem} {number}" for number in count(len(lines) - needed + 1))
    unused = (name for name in candidates if name_key(name) not in keys)
    return [next(unused) for _ in range(needed)][::-1]
