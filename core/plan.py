"""What the planner asks for: warehouses, destinations, tariffs and rules. An edit makes a new Plan."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping
from dataclasses import field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from core.exact import LARGEST, PLACES, ZERO, places_of, total
from core.frozen import frozen
from core.tariffs import Cell, Tariffs
from core.text import Text
from core.units import Units

MOST_ROUTES = 25_000_000

_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\u200c\u200d\u200e\u200f\ufeff\xad"))


def name_key(name: str) -> str:
    """The same for names that differ only in case, spacing or what cannot be seen."""
    return " ".join(unicodedata.normalize("NFKC", name).translate(_INVISIBLE).casefold().split())


class InvalidPlan(ValueError):
    """A value that no plan can hold. `reason` is fit to show to the user."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason.say("en"))
        self.reason = reason


def _require_amount(value: Decimal) -> None:
    if not value.is_finite() or value > LARGEST:
        raise InvalidPlan(Text("The number is too large.", "Angkanya terlalu besar."))
    if value < 0:
        raise InvalidPlan(Text("An amount cannot be negative.", "Jumlah tidak boleh negatif."))
    if value and places_of(value) > PLACES:
        raise InvalidPlan(Text("Use six decimals at most.", "Gunakan paling banyak enam angka desimal."))


def _require_size(value: Decimal) -> None:
    _require_amount(value)
    if not value:
        raise InvalidPlan(Text("A size must be above zero.", "Ukuran harus lebih dari nol."))


def _require_percentage(value: Decimal) -> None:
    if not value.is_finite() or not 0 <= value <= 100:
        raise InvalidPlan(
            Text("Minimum service is between 0 and 100%.", "Layanan minimum harus antara 0 dan 100%.")
        )
    _require_amount(value)


@frozen
class Warehouse:
    name: str
    stock: Decimal
    reserve: Decimal = ZERO
    carried: Decimal = ZERO
    """Left from earlier months. Set only while solving with carry-over, and never saved."""
    transit: bool = False
    """It can receive, keep and send on: it and the destination of its name are one place."""
    storage_limit: Decimal | None = None
    """The most that it may hold at the end of the month."""
    storage_cost: Decimal = ZERO
    """For what it holds at the end of the month, in the tariffs' unit."""

    def __post_init__(self) -> None:
        for amount in (self.stock, self.reserve, self.carried, self.storage_limit or ZERO, self.storage_cost):
            _require_amount(amount)

    @property
    def held(self) -> Decimal:
        return total((self.stock, self.carried)) if self.carried else self.stock


@frozen
class Destination:
    name: str
    demand: Decimal
    min_service: Decimal = ZERO
    """Percent of its demand. The higher of this and the plan's own figure applies."""
    intake_limit: Decimal | None = None
    """The most that may arrive by route in the month."""
    handling_cost: Decimal = ZERO
    """For what arrives by route, in the tariffs' unit."""

    def __post_init__(self) -> None:
        for amount in (self.demand, self.intake_limit or ZERO, self.handling_cost):
            _require_amount(amount)
        _require_percentage(self.min_service)


@frozen
class Limit:
    """Bounds on one route. Equal bounds lock it; a maximum of zero closes it and keeps its tariff."""

    minimum: Decimal = ZERO
    maximum: Decimal | None = None

    def __post_init__(self) -> None:
        _require_amount(self.minimum)
        if self.maximum is None:
            return
        _require_amount(self.maximum)
        if self.minimum > self.maximum:
            raise InvalidPlan(
                Text(
                    "The minimum ({minimum}) is above the maximum ({maximum}).",
                    "Minimum ({minimum}) lebih besar daripada maksimum ({maximum}).",
                    minimum=self.minimum,
                    maximum=self.maximum,
                )
            )

    @property
    def closed(self) -> bool:
        return self.maximum == 0

    @property
    def locked(self) -> bool:
        return self.minimum > 0 and self.minimum == self.maximum


NO_LIMIT = Limit()


class Shortage(StrEnum):
    CHEAPEST = "cheapest"
    PROPORTIONAL = "proportional"


@frozen
class Point:
    """Something in the file that could change the answer, and that Salur did not use or only guessed."""

    key: str
    """The same for the same point in next month's file."""
    message: Text
    """A whole sentence, with its sheet and cell."""
    decision: Text | None = None
    """How the planner settled it; None while it is unconfirmed."""


@frozen
class Plan:
    name: str
    warehouses: tuple[Warehouse, ...]
    destinations: tuple[Destination, ...]
    tariffs: Tariffs
    units: Units = field(default_factory=Units)
    limits: Mapping[Cell, Limit] = field(default_factory=dict)
    actual: Mapping[Cell, Decimal] = field(default_factory=dict)
    """What the office itself shipped (Realisasi)."""
    maximize: bool = False
    shortage: Shortage = Shortage.CHEAPEST
    min_service: Decimal = ZERO
    preferred: tuple[Cell, ...] = ()
    """Among plans of equal cost, load each of these routes in turn as far as it goes."""
    commodity: str = ""
    lot: Decimal | None = None
    """Every shipment is a whole number of these, such as sacks."""
    truck: Decimal | None = None
    """What one trip carries. It counts trips and never changes the answer."""
    estimates: Mapping[Cell, Decimal] = field(default_factory=dict)
    """Tariffs that were fitted to distance. One that has been typed over since is no longer an estimate."""
    points: tuple[Point, ...] = ()
    actual_from_solver: bool = False
    """`actual` is the last answer of Excel's Solver, not what was shipped."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "shortage", Shortage(self.shortage))
        rows, columns = self.shape
        if not rows or not columns:
            raise InvalidPlan(
                Text(
                    "A plan needs at least one warehouse and one destination.",
                    "Rencana memerlukan sedikitnya satu gudang dan satu tujuan.",
                )
            )
        if self.tariffs.shape != self.shape:
            raise ValueError(f"{self.tariffs.shape} tariffs for {rows} x {columns} routes")
        if self.tariffs.largest > int(LARGEST) * 10**self.tariffs.places:
            raise InvalidPlan(Text("A tariff is too large.", "Ada tarif yang terlalu besar."))
        for row, column in (*self.limits, *self.actual, *self.preferred, *self.estimates):
            if not (0 <= row < rows and 0 <= column < columns):
                raise ValueError(f"no route at {(row, column)}")
        for amount in self.actual.values():
            _require_amount(amount)
        _require_percentage(self.min_service)
        for size in (self.lot, self.truck):
            if size is not None:
                _require_size(size)
        for row, warehouse in enumerate(self.warehouses):
            if warehouse.transit and row not in self.transit:
                raise InvalidPlan(
                    Text(
                        "“{name}” is a transit place, so it must be both a warehouse and a destination.",
                        "“{name}” adalah tempat transit, jadi harus ada sebagai gudang sekaligus tujuan.",
                        name=warehouse.name,
                    )
                )

    @cached_property
    def transit(self) -> dict[int, int]:
        """Each transit place's row, with its column. The route between the two does not exist."""
        rows = {name_key(w.name): row for row, w in enumerate(self.warehouses) if w.transit}
        keys = (name_key(destination.name) for destination in self.destinations) if rows else ()
        return {rows[key]: column for column, key in enumerate(keys) if key in rows}

    @cached_property
    def is_network(self) -> bool:
        """Some place has what the Tempat sheet gives: transit, a limit or a cost of its own."""
        return any(
            w.transit or w.storage_limit is not None or w.storage_cost for w in self.warehouses
        ) or any(d.intake_limit is not None or d.handling_cost for d in self.destinations)

    @cached_property
    def estimated(self) -> frozenset[Cell]:
        return frozenset(cell for cell, tariff in self.estimates.items() if self.tariffs[cell] == tariff)

    @property
    def unconfirmed(self) -> tuple[Point, ...]:
        return tuple(point for point in self.points if point.decision is None)

    @property
    def title(self) -> str:
        """Tells it from every other plan of its book."""
        return " · ".join(filter(None, (self.name, self.commodity)))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.warehouses), len(self.destinations)

    @property
    def total_stock(self) -> Decimal:
        return total(warehouse.held for warehouse in self.warehouses)

    @property
    def total_demand(self) -> Decimal:
        return total(destination.demand for destination in self.destinations)

    @property
    def is_blank(self) -> bool:
        """Nothing has been typed but names."""
        amounts = any(w.stock for w in self.warehouses) or any(d.demand for d in self.destinations)
        return not amounts and bool(self.tariffs.missing.all())

    @property
    def has_amounts(self) -> bool:
        return any(w.held for w in self.warehouses) or any(d.demand for d in self.destinations)

    @cached_property
    def actual_totals(self) -> tuple[tuple[Decimal, ...], tuple[Decimal, ...]]:
        """The office's own shipments added up by warehouse, and by destination."""
        sent, received = ([ZERO] * count for count in self.shape)
        for (row, column), amount in self.actual.items():
            sent[row] = total((sent[row], amount))
            received[column] = total((received[column], amount))
        return tuple(sent), tuple(received)

    def limit(self, cell: Cell) -> Limit:
        return self.limits.get(cell, NO_LIMIT)

    def is_closed(self, cell: Cell) -> bool:
        is_itself = self.transit.get(cell[0]) == cell[1]
        return is_itself or bool(self.tariffs.missing[cell]) or self.limit(cell).closed

    def service_for(self, column: int) -> Decimal:
        return max(self.min_service, self.destinations[column].min_service)

    def route_name(self, cell: Cell) -> str:
        return f"{self.warehouses[cell[0]].name} → {self.destinations[cell[1]].name}"


class Position(NamedTuple):
    """In degrees north and east."""

    latitude: float
    longitude: float


@frozen
class Book:
    """The plans of one workbook: one for each month and commodity, with each commodity's months in order."""

    plans: tuple[Plan, ...]
    carry_over: bool = False
    together: bool = False
    """The months are planned as one problem. Stock is then carried over, whatever `carry_over` says."""
    positions: Mapping[str, Position] = field(default_factory=dict)
    """By the `name_key` of a place. They are for the map, and never change an answer."""

    @property
    def is_linked(self) -> bool:
        """A month opens with what the one before has left."""
        return self.carry_over or self.together

    @property
    def commodities(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(plan.commodity for plan in self.plans))

    def months_of(self, commodity: str) -> list[int]:
        """Where that commodity's plans stand in `plans`."""
        return [index for index, plan in enumerate(self.plans) if plan.commodity == commodity]
