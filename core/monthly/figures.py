"""Each kind of figure: what it is called, and where a plan keeps it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import IntEnum
from typing import Any

from core.exact import ZERO
from core.plan import NO_LIMIT, Destination, Limit, Plan, Warehouse
from core.tariffs import Cell
from core.text import Text
from core.workbook.reading import Figure


class Side(IntEnum):
    WAREHOUSE = 0
    DESTINATION = 1

    @property
    def amount(self) -> Figure:
        return Figure.DEMAND if self else Figure.STOCK

    @property
    def label(self) -> Text:
        return Text("Destination", "Tujuan") if self else Text("Warehouse", "Gudang")

    def places(self, plan: Plan) -> Sequence[Warehouse] | Sequence[Destination]:
        return plan.destinations if self else plan.warehouses

    def names(self, plan: Plan) -> list[str]:
        return [place.name for place in self.places(plan)]


OF_PLACES = {
    Figure.STOCK: (Side.WAREHOUSE, "stock"),
    Figure.DEMAND: (Side.DESTINATION, "demand"),
    Figure.RESERVE: (Side.WAREHOUSE, "reserve"),
    Figure.SERVICE: (Side.DESTINATION, "min_service"),
    Figure.STORAGE_LIMIT: (Side.WAREHOUSE, "storage_limit"),
    Figure.STORAGE_COST: (Side.WAREHOUSE, "storage_cost"),
    Figure.INTAKE_LIMIT: (Side.DESTINATION, "intake_limit"),
    Figure.HANDLING_COST: (Side.DESTINATION, "handling_cost"),
    Figure.TRANSIT: (Side.WAREHOUSE, "transit"),
}
OF_ROUTES = (Figure.TARIFF, Figure.MAXIMUM, Figure.MINIMUM, Figure.ACTUAL)
PRICES = frozenset((Figure.TARIFF, Figure.STORAGE_COST, Figure.HANDLING_COST))
UNITLESS = frozenset((Figure.SERVICE, Figure.TRANSIT))

LABELS = {
    Figure.STOCK: Text("Stock", "Persediaan"),
    Figure.DEMAND: Text("Demand", "Permintaan"),
    Figure.RESERVE: Text("Reserve", "Stok minimum"),
    Figure.SERVICE: Text("Minimum service (%)", "Layanan minimum (%)"),
    Figure.STORAGE_LIMIT: Text("Storage limit", "Kapasitas simpan"),
    Figure.STORAGE_COST: Text("Storage cost", "Biaya simpan"),
    Figure.INTAKE_LIMIT: Text("Intake limit", "Kapasitas masuk"),
    Figure.HANDLING_COST: Text("Handling cost", "Biaya bongkar muat"),
    Figure.TRANSIT: Text("Transit", "Transit"),
    Figure.TARIFF: Text("Tariff", "Tarif"),
    Figure.MINIMUM: Text("Route minimum", "Minimum rute"),
    Figure.MAXIMUM: Text("Route maximum", "Maksimum rute"),
    Figure.ACTUAL: Text("Actual shipments", "Realisasi"),
    Figure.ALLOCATION: Text("Allocation", "Alokasi"),
}

_MAY_BE_BLANK = (Figure.STORAGE_LIMIT, Figure.INTAKE_LIMIT)


def of_places(plan: Plan, figure: Figure) -> list[Decimal | None]:
    """One for each line of its side. Transit is 1 or 0."""
    side, name = OF_PLACES[figure]
    values = (getattr(place, name) for place in side.places(plan))
    return [None if value is None else Decimal(value) for value in values]


def of_route(plan: Plan, figure: Figure, cell: Cell) -> Decimal | None:
    if figure is Figure.TARIFF:
        return plan.tariffs[cell]
    if figure is Figure.ACTUAL:
        return plan.actual.get(cell)
    return plan.limit(cell).maximum if figure is Figure.MAXIMUM else plan.limit(cell).minimum or None


def with_place_figures(plan: Plan, figure: Figure, values: Mapping[int, Decimal | None]) -> Plan:
    side, name = OF_PLACES[figure]
    places: list[Any] = list(side.places(plan))
    for line, value in values.items():
        kept = (
            value if figure in _MAY_BE_BLANK else bool(value) if figure is Figure.TRANSIT else value or ZERO
        )
        places[line] = replace(places[line], **{name: kept})
    return replace(plan, destinations=tuple(places)) if side else replace(plan, warehouses=tuple(places))


def with_route_figures(plan: Plan, figure: Figure, values: Mapping[Cell, Decimal | None]) -> Plan:
    """A new minimum or maximum ousts an old one that it contradicts."""
    if figure is Figure.TARIFF:
        return replace(plan, tariffs=plan.tariffs.changed(values)) if values else plan
    if figure is Figure.ACTUAL:
        return replace(plan, actual={cell: n for cell, n in {**plan.actual, **values}.items() if n})
    limits = dict(plan.limits)
    for cell, value in values.items():
        least, most = plan.limit(cell).minimum, plan.limit(cell).maximum
        if figure is Figure.MAXIMUM:
            limits[cell] = Limit(least if value is None or least <= value else ZERO, value)
        else:
            limits[cell] = Limit(value or ZERO, most if most is None or (value or ZERO) <= most else None)
    return replace(plan, limits={cell: limit for cell, limit in limits.items() if limit != NO_LIMIT})
