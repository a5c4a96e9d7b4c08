"""A plan's rules as the proofs read them: in decimals, rounded to whole lots. Use them within `exactly`."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from core.exact import ZERO
from core.plan import Plan, name_key
from core.tariffs import Cell

MILLIONTH = Decimal("0.000001")
NO_END = Decimal("Infinity")


class ProofFailed(AssertionError):
    """The engine's answer did not pass the check, so it must not be shown."""


def require(holds: object, claim: str) -> None:
    if not holds:
        raise ProofFailed(f"not proven: {claim}")


class Rules:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.lot = plan.lot or MILLIONTH

    def up(self, amount: Decimal) -> Decimal:
        odd = amount % self.lot
        return amount - odd + self.lot if odd else amount

    def down(self, limit: Decimal | None) -> Decimal:
        return NO_END if limit is None else limit - limit % self.lot

    def route(self, cell: Cell) -> tuple[Decimal, Decimal]:
        """The least and the most that it carries."""
        limit = self.plan.limit(cell)
        return self.up(limit.minimum), ZERO if self.plan.is_closed(cell) else self.down(limit.maximum)

    @cached_property
    def demands(self) -> list[Decimal]:
        demands = [destination.demand for destination in self.plan.destinations]
        return list(map(self.up, demands)) if self.plan.lot else demands

    @cached_property
    def least(self) -> list[Decimal]:
        """For each destination, by its minimum service and the route minimums that end there."""
        plan, transit = self.plan, set(self.plan.transit.values())
        least = [ZERO] * plan.shape[1]
        for (_, column), limit in plan.limits.items():
            if limit.minimum and column not in transit:
                least[column] += self.up(limit.minimum)
        for column, each in enumerate(plan.destinations):
            if each.min_service or plan.min_service:
                least[column] = max(least[column], self.up(each.demand * plan.service_for(column) / 100))
        return least


def successors(plans: Sequence[Plan]) -> dict[tuple[int, int], tuple[int, int]]:
    """For a month and a row, the next month with a warehouse of that name, and its row there."""
    following: dict[tuple[int, int], tuple[int, int]] = {}
    coming: dict[str, tuple[int, int]] = {}
    for month in reversed(range(len(plans) if len(plans) > 1 else 0)):
        for row, warehouse in enumerate(plans[month].warehouses):
            if (key := name_key(warehouse.name)) in coming:
                following[month, row] = coming[key]
            coming[key] = month, row
    return following
