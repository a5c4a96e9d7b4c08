"""A branch's month at real size, 9 x 124, for pictures and tests: real districts, made-up figures."""

from decimal import Decimal
from functools import cache
from random import Random

from core.geography.gazetteer import Level, entries
from core.geography.sphere import kilometres
from core.plan import Book, Destination, Plan, Position, Warehouse, name_key
from core.tariffs import Tariffs
from core.units import Mass, Units

_NORTH_SUMATRA = "12"
_DESTINATIONS = 124
_WAREHOUSES = {
    "Gudang Belawan": Position(3.77, 98.68),
    "Gudang Medan Amplas": Position(3.54, 98.71),
    "Gudang Binjai": Position(3.61, 98.49),
    "Gudang Tebing Tinggi": Position(3.33, 99.16),
    "Gudang Kabanjahe": Position(3.10, 98.49),
    "Gudang Pematang Siantar": Position(2.96, 99.06),
    "Gudang Kisaran": Position(2.98, 99.62),
    "Gudang Balige": Position(2.33, 99.07),
    "Gudang Rantau Prapat": Position(2.10, 99.83),
}


@cache
def made_up_branch() -> Book:
    chance = Random(2026)
    near = {
        f"Kec. {entry.name}": entry.position
        for entry in entries()
        if entry.level is Level.DISTRICT
        and entry.code.startswith(_NORTH_SUMATRA)
        and min(kilometres(entry.position, place) for place in _WAREHOUSES.values()) < 45
    }
    districts = {name: near[name] for name in sorted(chance.sample(sorted(near), _DESTINATIONS))}
    destinations = tuple(
        Destination(name, Decimal(chance.randrange(8_000, 90_000, 10))) for name in districts
    )
    share = int(sum(destination.demand for destination in destinations)) * 1.06 / len(_WAREHOUSES)
    warehouses = tuple(
        Warehouse(name, Decimal(int(share * chance.uniform(0.85, 1.15)) // 50 * 50)) for name in _WAREHOUSES
    )
    tariffs = [
        [
            Decimal(round((120 + 1.3 * float(kilometres(start, end))) * chance.uniform(0.95, 1.05)))
            for end in districts.values()
        ]
        for start in _WAREHOUSES.values()
    ]
    plan = Plan(
        "Maret 2026", warehouses, destinations, Tariffs.from_rows(tariffs), Units(Mass.KG, Mass.KG, "Rp")
    )
    return Book(
        (plan,), positions={name_key(name): place for name, place in (_WAREHOUSES | districts).items()}
    )
