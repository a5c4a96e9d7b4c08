"""Which places have a position, and changes to that."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from core.pattern import lazy_pattern
from core.plan import Book, Plan, Position, name_key

Positions = Mapping[str, Position]
"""By `name_key`."""

_DEGREES = r"([-+]?\d{1,3}(?:[.,]\d+)?)"
_PAIR = lazy_pattern(rf"{_DEGREES}(?:\s*;\s*|,?\s+|,(?=-?\d+\.)){_DEGREES}")


def place_names(plans: Iterable[Plan]) -> dict[str, str]:
    """By `name_key`, warehouses first. A warehouse and a destination of one name stand on one spot."""
    plans = list(plans)
    warehouses = (warehouse.name for plan in plans for warehouse in plan.warehouses)
    destinations = (destination.name for plan in plans for destination in plan.destinations)
    return {name_key(name): name for name in dict.fromkeys((*warehouses, *destinations))}


def place_keys(plan: Plan) -> tuple[list[str], list[str]]:
    """By row, and by column."""
    return [name_key(w.name) for w in plan.warehouses], [name_key(d.name) for d in plan.destinations]


def has_map(plan: Plan, positions: Positions) -> bool:
    return bool(positions) and any(key in positions for key in place_names([plan]))


def with_positions(book: Book, changes: Mapping[str, Position | None]) -> Book:
    """None takes a position away."""
    merged = {**book.positions, **changes}
    return replace(book, positions={key: spot for key, spot in merged.items() if spot is not None})


def parse_position(typed: str) -> Position | None:
    """Latitude and longitude as a web map copies them (3.59, 98.67), or with decimal commas."""
    match = _PAIR.fullmatch(typed.strip().replace("−", "-"))
    if not match:
        return None
    latitude, longitude = (float(part.replace(",", ".")) for part in match.groups())
    return Position(latitude, longitude) if abs(latitude) <= 90 and abs(longitude) <= 180 else None
