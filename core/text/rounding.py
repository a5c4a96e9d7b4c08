"""Rounding for a reader, such that the lines they add up give the total that is shown."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from core.exact import places_of, rounded, scaled, total, unscaled


def common_places(values: Iterable[Decimal]) -> int:
    """Enough decimals to show every value exactly, with the points in line."""
    return max(map(places_of, values), default=0)


def rounded_to_add_up(values: Sequence[Decimal], places: int, target: Decimal | None = None) -> list[Decimal]:
    """Each value goes down or up, largest remainders up, until the sum is `target`.

    The target is their exact sum rounded either way; by default, to the nearest.
    """
    exact_places = common_places(values)
    if exact_places <= places:
        return list(values)
    if target is None:
        target = rounded(total(values), places)
    parts = [divmod(scaled(value, exact_places), 10 ** (exact_places - places)) for value in values]
    missing = scaled(target, places) - sum(floor for floor, _ in parts)
    raised = set(sorted(range(len(parts)), key=lambda line: -parts[line][1])[:missing])
    return [unscaled(floor + (line in raised), places) for line, (floor, _) in enumerate(parts)]
