"""What passes through each warehouse in a month, and what its places cost besides the routes."""

from decimal import Decimal
from typing import NamedTuple

from core.exact import ZERO, difference, product, total
from core.plan import Plan
from core.solution import Solution


class Movement(NamedTuple):
    """The first three add up to the last three. Each tonne is `delivered` by one warehouse only."""

    opening: Decimal
    added: Decimal
    """The month's own stock (Persediaan)."""
    arrived: Decimal
    passed_on: Decimal
    """Sent to transit places."""
    delivered: Decimal
    """Sent to other destinations, or handed to the place's own demand."""
    closing: Decimal


def movements(solution: Solution) -> list[Movement]:
    plan = solution.plan
    passed, transit = [ZERO] * plan.shape[0], set(plan.transit.values())
    for shipment in solution.shipments if transit else ():
        if shipment.column in transit:
            passed[shipment.row] = total((passed[shipment.row], shipment.quantity))
    lines = []
    for row, warehouse in enumerate(plan.warehouses):
        column = plan.transit.get(row)
        arrived, own = (
            (ZERO, ZERO) if column is None else (solution.received[column], solution.delivered[column])
        )
        delivered = total((difference(solution.sent[row], passed[row]), own))
        lines.append(
            Movement(
                warehouse.carried, warehouse.stock, arrived, passed[row], delivered, solution.unused[row]
            )
        )
    return lines


def is_full(solution: Solution, row: int) -> bool:
    """At the end of the month it has room for nothing more, or for no whole lot."""
    limit = solution.plan.warehouses[row].storage_limit
    return (
        solution.total_cost is not None
        and bool(limit)
        and is_at_limit(solution.plan, solution.unused[row], limit)
    )


def is_at_limit(plan: Plan, amount: Decimal, limit: Decimal | None) -> bool:
    return limit is not None and (amount >= limit or difference(limit, amount) < (plan.lot or ZERO))


def charge(plan: Plan, amount: Decimal, rate: Decimal) -> Decimal:
    """What handling or storage at that rate adds to the total, which is less where that is a profit."""
    cost = product(amount, rate, plan.units.factor) if rate else ZERO
    return difference(ZERO, cost) if plan.maximize else cost
