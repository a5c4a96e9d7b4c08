"""The case of Abellia and Sitepu, and a short way to write other plans."""

from decimal import Decimal

from core.plan import Destination, Plan, Warehouse
from core.tariffs import Tariffs
from core.units import OFFICE_UNITS


def number(value):
    return None if value is None else Decimal(str(value))


def make_plan(tariffs, stock, demand, warehouses=None, destinations=None, name="Plan", **rules):
    warehouses = warehouses or [f"W{row + 1}" for row in range(len(stock))]
    destinations = destinations or [f"D{column + 1}" for column in range(len(demand))]
    return Plan(
        name,
        tuple(map(Warehouse, warehouses, map(number, stock))),
        tuple(map(Destination, destinations, map(number, demand))),
        Tariffs.from_rows([[number(tariff) for tariff in row] for row in tariffs]),
        **rules,
    )


def make_network(stock, demand, routes, places=None, name="Plan", **rules):
    """Routes are written "A>B". A place at both ends of routes is a transit place."""
    ends, places = [route.split(">") for route in routes], places or {}
    rows = list(dict.fromkeys([*stock, *(start for start, _ in ends)]))
    columns = list(dict.fromkeys([*demand, *(end for _, end in ends)]))

    def own(place, *fields):
        return {field: number(value) for field, value in places.get(place, {}).items() if field in fields}

    return Plan(
        name,
        tuple(
            Warehouse(
                n,
                number(stock.get(n, 0)),
                transit=n in columns,
                **own(n, "reserve", "storage_limit", "storage_cost"),
            )
            for n in rows
        ),
        tuple(
            Destination(n, number(demand.get(n, 0)), **own(n, "min_service", "intake_limit", "handling_cost"))
            for n in columns
        ),
        Tariffs.from_rows([[number(routes.get(f"{row}>{column}")) for column in columns] for row in rows]),
        **rules,
    )


PUBLISHED = make_plan(
    [
        [214, 213, 275, 247.4, 285, 422, 412],
        [214, 213, 287, 247.4, 297, 422, 412],
        [214, 213.5, 287, 247.4, 297, 422, 412],
        [214, 213, 275, 247.4, 297, 422, 412],
    ],
    [7500, 19197, 6803, 8196],
    [4500, 7550, 4950, 9050, 5450, 6250, 6000],
    ["Labuhan Deli", "Mabar", "Pulo Brayan Darat I", "Pulo Brayan Darat II"],
    ["Sumber Mufakat", "Naga Pita", "Lumban Pea", "Kisaran Naga", "Bakaran Batu", "Sarudik", "Palopat"],
    name="2023",
    units=OFFICE_UNITS,
)
