"""What the planner asks for: warehouses, destinations, tariffs and rules. An edit makes a new Plan."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

from core.exact import LARGEST, PLACES, ZERO, places_of, total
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


def _require_percentage(value: Decimal) -> None:
    if not value.is_finite() or not 0 <= value <= 100:
        raise InvalidPlan(
            Text("Minimum service is between 0 and 100%.", "Layanan minimum harus antara 0 dan 100%.")
        )
    _require_amount(value)


@dataclass(frozen=True)
class Warehouse:
    name: str
    stock: Decimal
    reserve: Decimal = ZERO
    carried: Decimal = ZERO
    """Left from earlier months. Set only while solving with carry-over, and never saved."""

    def __post_init__(self) -> None:
        for amount in (self.stock, self.reserve, self.carried):
            _require_amount(amount)

    @property
    def held(self) -> Decimal:
        return total((self.stock, self.carried)) if self.carried else self.stock


@dataclass(frozen=True)
class Destination:
    name: str
    demand: Decimal
    min_service: Decimal = ZERO
    """Percent of its demand. The higher of this and the plan's own figure applies."""

    def __post_init__(self) -> None:
        _require_amount(self.demand)
        _require_percentage(self.min_service)


@dataclass(frozen=True)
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


@dataclass(frozen=True)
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
        for row, column in (*self.limits, *self.actual, *self.preferred):
            if not (0 <= row < rows and 0 <= column < columns):
                raise ValueError(f"no route at {(row, column)}")
        for amount in self.actual.values():
            _require_amount(amount)
        _require_percentage(self.min_service)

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
        return bool(self.tariffs.missing[cell]) or self.limit(cell).closed

    def service_for(self, column: int) -> Decimal:
        return max(self.min_service, self.destinations[column].min_service)

    def route_name(self, cell: Cell) -> str:
        return f"{self.warehouses[cell[0]].name} → {self.destinations[cell[1]].name}"


@dataclass(frozen=True)
class Book:
    """The plans of one workbook, usually months, in order."""

    plans: tuple[Plan, ...]
    carry_over: bool = False
