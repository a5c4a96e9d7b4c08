"""Adding, renaming and removing places, and what the Tempat sheet says of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import count
from typing import NamedTuple, TypeVar

from core.exact import ZERO
from core.plan import MOST_ROUTES, Book, Destination, InvalidPlan, Plan, Warehouse, name_key
from core.tariffs import Cell, Tariffs
from core.text import Language, Text
from core.units import OFFICE_UNITS

_Value = TypeVar("_Value")
_Place = TypeVar("_Place", Warehouse, Destination)

_WAREHOUSE = Text("Warehouse", "Gudang")
_DESTINATION = Text("Destination", "Tujuan")


class Storage(NamedTuple):
    limit: Decimal | None = None
    cost: Decimal = ZERO


class Intake(NamedTuple):
    limit: Decimal | None = None
    cost: Decimal = ZERO


class Terms(NamedTuple):
    """A place's row of the Tempat sheet."""

    transit: bool = False
    storage: Storage = Storage()
    intake: Intake = Intake()


def require_distinct(names: Iterable[str]) -> None:
    seen = set()
    for name in names:
        key = name_key(name)
        if not key:
            raise InvalidPlan(Text("A name cannot be empty.", "Nama tidak boleh kosong."))
        if key in seen:
            raise InvalidPlan(Text("“{name}” is used already.", "Nama “{name}” sudah dipakai.", name=name))
        seen.add(key)


def line_of(places: Sequence[Warehouse | Destination], name: str) -> int | None:
    key = name_key(name)
    return next((line for line, place in enumerate(places) if name_key(place.name) == key), None)


def blank_plan(name: str, rows: int, columns: int, language: Language) -> Plan:
    seed = Plan(
        name, (Warehouse("", ZERO),), (Destination("", ZERO),), Tariffs.from_rows([[None]]), OFFICE_UNITS
    )
    return rearranged(seed, [None] * rows, [None] * columns, language)


def rearranged(
    plan: Plan, rows: Sequence[int | None], columns: Sequence[int | None], language: Language
) -> Plan:
    """Keeps the given rows and columns in that order, with their rules. None adds a new one.

    A transit place that loses one of its sides loses both.
    """
    kept_rows, kept_columns = set(rows), set(columns)
    gone = {r: c for r, c in plan.transit.items() if r not in kept_rows or c not in kept_columns}
    rows = [row for row in rows if row not in gone]
    columns = [column for column in columns if column not in gone.values()]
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


def with_added(plan: Plan, warehouses: Sequence[str], destinations: Sequence[str]) -> Plan:
    """At the end, with no amounts or tariffs. A name that the plan has already is passed over."""
    warehouses, destinations = (
        _lacking(plan.warehouses, warehouses),
        _lacking(plan.destinations, destinations),
    )
    if not warehouses and not destinations:
        return plan
    rows, columns = plan.shape
    grown = rearranged(
        plan, [*range(rows), *[None] * len(warehouses)], [*range(columns), *[None] * len(destinations)], "en"
    )
    return replace(
        grown,
        warehouses=(*plan.warehouses, *(Warehouse(name, ZERO) for name in warehouses)),
        destinations=(*plan.destinations, *(Destination(name, ZERO) for name in destinations)),
    )


def with_places(plan: Plan, warehouses: Sequence[Warehouse], destinations: Sequence[Destination]) -> Plan:
    """The same lines with other names or amounts. Renaming one side of a transit place renames both."""
    warehouses, destinations = list(warehouses), list(destinations)
    for row, column in plan.transit.items():
        if warehouses[row].name != plan.warehouses[row].name:
            destinations[column] = replace(destinations[column], name=warehouses[row].name)
        elif destinations[column].name != plan.destinations[column].name:
            warehouses[row] = replace(warehouses[row], name=destinations[column].name)
    require_distinct(warehouse.name for warehouse in warehouses)
    require_distinct(destination.name for destination in destinations)
    return replace(plan, warehouses=tuple(warehouses), destinations=tuple(destinations))


def with_transit(plan: Plan, name: str, transit: bool) -> Plan:
    """Marking adds the side that the place lacks, or joins the two of that name. Unmarking keeps both."""
    if transit:
        plan = with_added(plan, [name], [name])
    row, column = line_of(plan.warehouses, name), line_of(plan.destinations, name)
    if row is None:
        return plan
    # The route from the place to itself ceases to exist, and so do its rule and what it carried.
    itself = (row, column) if transit else None
    return replace(
        plan,
        warehouses=_with_one(plan.warehouses, row, replace(plan.warehouses[row], transit=transit)),
        limits={cell: limit for cell, limit in plan.limits.items() if cell != itself},
        actual={cell: amount for cell, amount in plan.actual.items() if cell != itself},
        preferred=tuple(cell for cell in plan.preferred if cell != itself),
    )


def with_storage(plan: Plan, name: str, storage: Storage) -> Plan:
    """Unchanged if it has no warehouse of that name."""
    if (row := line_of(plan.warehouses, name)) is None:
        return plan
    warehouse = replace(plan.warehouses[row], storage_limit=storage.limit, storage_cost=storage.cost)
    return replace(plan, warehouses=_with_one(plan.warehouses, row, warehouse))


def with_intake(plan: Plan, name: str, intake: Intake) -> Plan:
    """Unchanged if it has no destination of that name."""
    if (column := line_of(plan.destinations, name)) is None:
        return plan
    destination = replace(plan.destinations[column], intake_limit=intake.limit, handling_cost=intake.cost)
    return replace(plan, destinations=_with_one(plan.destinations, column, destination))


def terms_of(plan: Plan, name: str) -> Terms | None:
    """None if the plan has no such place."""
    row, column = line_of(plan.warehouses, name), line_of(plan.destinations, name)
    terms = Terms()
    if row is not None:
        here = plan.warehouses[row]
        terms = Terms(here.transit, Storage(here.storage_limit, here.storage_cost))
    if column is not None:
        there = plan.destinations[column]
        terms = terms._replace(intake=Intake(there.intake_limit, there.handling_cost))
    return None if (row, column) == (None, None) else terms


def with_terms(book: Book, indexes: Sequence[int], name: str, terms: Terms) -> Book:
    """In those plans that have the place.

    Becoming a transit place, or ceasing to be one, holds for their months' other commodities too. Limits
    and costs do not, since each commodity has its own.
    """
    had = {index: terms_of(book.plans[index], name) for index in indexes}
    months = {book.plans[index].name for index, was in had.items() if was and was.transit != terms.transit}
    plans = list(book.plans)
    for index, plan in enumerate(plans):
        if plan.name in months and terms_of(plan, name):
            plans[index] = with_transit(plan, name, terms.transit)
        if index in had:
            plans[index] = with_intake(with_storage(plans[index], name, terms.storage), name, terms.intake)
    return replace(book, plans=tuple(plans))


def renamed_throughout(book: Book, before: Plan, after: Plan, *, every_month: bool = True) -> Book:
    """Makes one plan's change of names in every commodity where the new name is free, and on the map."""

    def changes(old: tuple[_Place, ...], new: tuple[_Place, ...]) -> dict[str, str]:
        return {
            name_key(was.name): now.name for was, now in zip(old, new, strict=True) if was.name != now.name
        }

    def renamed(places: tuple[_Place, ...], names: Mapping[str, str]) -> list[_Place]:
        taken = {name_key(place.name) for place in places}
        free = {key: name for key, name in names.items() if name_key(name) not in taken - {key}}
        return [replace(place, name=free.get(name_key(place.name), place.name)) for place in places]

    def in_step(plan: Plan) -> Plan:
        if not every_month and plan.name != before.name:
            return plan
        try:
            return with_places(plan, renamed(plan.warehouses, rows), renamed(plan.destinations, columns))
        except InvalidPlan:  # The name is free on one side of a transit place only.
            return plan

    rows, columns = (
        changes(before.warehouses, after.warehouses),
        changes(before.destinations, after.destinations),
    )
    if not rows and not columns:
        return book
    moved = {
        name_key(new): book.positions[old] for old, new in (rows | columns).items() if old in book.positions
    }
    changed = replace(book, plans=tuple(map(in_step, book.plans)), positions=moved | dict(book.positions))
    return without_lost_positions(book, changed)


def without_lost_positions(before: Book, after: Book) -> Book:
    """Forgets where a place was once no plan has it."""
    if not after.positions or not (lost := _place_keys(before) - _place_keys(after)):
        return after
    return replace(after, positions={key: at for key, at in after.positions.items() if key not in lost})


def _lacking(places: Sequence[Warehouse | Destination], names: Sequence[str]) -> list[str]:
    known = {name_key(place.name) for place in places}
    return [name for name in names if name_key(name) not in known]


def _place_keys(book: Book) -> set[str]:
    names = {warehouse.name for plan in book.plans for warehouse in plan.warehouses}
    names |= {destination.name for plan in book.plans for destination in plan.destinations}
    return set(map(name_key, names))


def _with_one(places: tuple[_Place, ...], line: int, place: _Place) -> tuple[_Place, ...]:
    return tuple(place if at == line else other for at, other in enumerate(places))


def _fresh_names(stem: str, taken: list[str], lines: Sequence[int | None]) -> list[str]:
    """One for each None in the lines, last first."""
    keys, needed = set(map(name_key, taken)), lines.count(None)
    candidates = (f"{stem} {number}" for number in count(len(lines) - needed + 1))
    unused = (name for name in candidates if name_key(name) not in keys)
    return [next(unused) for _ in range(needed)][::-1]
