"""Proves a Solution from its Plan, sharing none of the engine's tableau, tree or pivots.

A plan is right when it obeys every rule, no more can be shipped, and there are potentials u and v with
cost - u - v not negative on any route that could carry more, nor positive on any that could carry less.
"""

from decimal import Decimal

import numpy as np

from core.exact import PLACES, ZERO, difference, product, scaled, total, unscaled
from core.job import Job
from core.plan import Plan, Shortage
from core.solution import Conflict, Solution, Status
from core.tariffs import Flags, Integers, row_blocks


class ProofFailed(AssertionError):
    """The engine's answer did not pass the check, so it must not be shown."""


def _require(holds: object, claim: str) -> None:
    if not holds:
        raise ProofFailed(f"not proven: {claim}")


def verify(solution: Solution, shares: list[int], u: Integers, v: Integers, job: Job) -> None:
    """`shares` is the most each destination may get, in millionths; u and v are in the tariffs' counts."""
    plan = solution.plan
    can_rise, can_fall = _check_routes(solution)
    available = [_available(plan, row) for row in range(plan.shape[0])]
    wanted = [unscaled(share) for share in shares]
    least = [_service(plan, column) for column in range(plan.shape[1])]
    _check_shares(plan, total(available), wanted)
    sent, received = np.array(solution.sent), np.array(solution.received)
    _require((sent <= available).all(), "no warehouse sends more than it may")
    _require(((least <= received) & (received <= wanted)).all(), "each destination gets what it should")

    sign = -1 if plan.maximize else 1
    for block in row_blocks(*plan.shape):
        job.check()
        index = v + u[block, None]
        np.subtract(
            plan.tariffs.counts[block] * sign if sign < 0 else plan.tariffs.counts[block], index, out=index
        )
        _require(not (can_rise[block] & (index < 0)).any(), "no route would pay to use more")
        _require((index[can_fall[block]] <= 0).all(), "no route would pay to use less")
    spare, short = sent < available, received < wanted
    _require(_none_above(u[sent > 0], u[spare]), "no warehouse should stand in for another")
    _require(_none_above(v[received > least], v[short]), "no destination should stand in for another")

    complete = solution.total_shipped == min(total(available), total(wanted))
    _require(complete == (solution.status is Status.OPTIMAL), "the status is right")
    _require(complete or not _reachable(spare, can_rise, can_fall)[short].any(), "no more can be shipped")


def verify_conflict(plan: Plan, conflict: Conflict) -> None:
    """The named rules ask for more than there can be, by at least the amount said."""
    if conflict.columns:
        gap = _gap_in_columns(plan, set(conflict.columns))
    elif conflict.rows:
        owed = total(limit.minimum for cell, limit in plan.limits.items() if cell[0] == conflict.rows[0])
        gap = difference(owed, _available(plan, conflict.rows[0]))
    else:
        gap = total(plan.limit(cell).minimum for cell in conflict.routes if plan.tariffs[cell] is None)
    _require(gap == conflict.missing > 0, "the rules conflict")


def _gap_in_columns(plan: Plan, columns: set[int]) -> Decimal:
    owed = dict.fromkeys(columns, ZERO)
    sendable = [_available(plan, row) for row in range(plan.shape[0])]
    uncapped = (~plan.tariffs.missing[:, sorted(columns)]).sum(axis=1)
    capacity = [ZERO] * len(sendable)
    for (row, column), limit in plan.limits.items():
        if column not in columns:
            sendable[row] = difference(sendable[row], limit.minimum)
            continue
        owed[column] = total((owed[column], limit.minimum))
        if limit.maximum is not None and not plan.tariffs.missing[row, column]:
            uncapped[row] -= 1
            capacity[row] = total((capacity[row], limit.maximum))
    surplus = difference(total(owed.values()), total(plan.destinations[c].demand for c in columns))
    if surplus > 0:
        return surplus
    possible = total(most if uncapped[row] else min(most, capacity[row]) for row, most in enumerate(sendable))
    return difference(total(max(owed[column], _service(plan, column)) for column in columns), possible)


def _available(plan: Plan, row: int) -> Decimal:
    warehouse = plan.warehouses[row]
    return difference(warehouse.held, warehouse.reserve) if warehouse.reserve else warehouse.held


def _service(plan: Plan, column: int) -> Decimal:
    """Rounded up to six decimals."""
    if not plan.service_for(column):
        return ZERO
    exact = product(plan.destinations[column].demand, plan.service_for(column))
    return unscaled(-(-scaled(exact, 2 * PLACES) // (100 * 10**PLACES)))


def _check_routes(solution: Solution) -> tuple[Flags, Flags]:
    plan, quantities = solution.plan, solution.quantities
    can_rise, can_fall = ~plan.tariffs.missing, np.zeros(plan.shape, dtype=bool)
    _require(len(quantities) == len(solution.shipments), "each route is listed once")
    factor = plan.units.factor
    for row, column, quantity, tariff, cost in solution.shipments:
        _require(quantity > 0 and tariff == plan.tariffs[row, column], "shipments use open routes")
        _require(cost == product(quantity, tariff, factor), "each cost is amount times tariff")
        can_fall[row, column] = True
    _require(solution.total_cost == total(line.cost for line in solution.shipments), "the costs add up")
    for cell, limit in plan.limits.items():
        if cell in quantities or limit.minimum or limit.maximum == 0:
            quantity = quantities.get(cell, ZERO)
            _require(quantity >= limit.minimum, "each route meets its minimum")
            _require(limit.maximum is None or quantity <= limit.maximum, "each route keeps to its maximum")
            can_rise[cell] &= quantity != limit.maximum
            can_fall[cell] = quantity > limit.minimum
    return can_rise, can_fall


def _check_shares(plan: Plan, stock: Decimal, wanted: list[Decimal]) -> None:
    demands = [destination.demand for destination in plan.destinations]
    if plan.shortage is Shortage.CHEAPEST or stock >= total(demands):
        _require(wanted == demands, "demands are as typed")
        return
    _require(total(wanted) == stock, "the shares add up to the stock")
    _require(
        all(share <= demand for share, demand in zip(wanted, demands, strict=True)), "no share is too big"
    )
    owed = [_service(plan, column) for column in range(len(demands))]
    promised = [ZERO] * len(demands)
    for (_, column), limit in plan.limits.items():
        promised[column] += limit.minimum
    # One rate of service fits every share, to within rounding, bar those lifted to their minimum.
    asking = [column for column, demand in enumerate(demands) if demand]
    rates = [(wanted[c] - 1) / demands[c] for c in asking if wanted[c] > max(owed[c], promised[c])]
    _require(not rates or max(rates) <= min((wanted[c] + 1) / demands[c] for c in asking), "shares are fair")


def _none_above(lower: Integers, upper: Integers) -> bool:
    return not len(lower) or not len(upper) or bool(lower.max() <= upper.min())


def _reachable(rows: Flags, can_rise: Flags, can_fall: Flags) -> Flags:
    """The destinations to which these warehouses could get more, by any chain of swaps."""
    while True:
        columns: Flags = np.asarray(can_rise[rows].any(axis=0))
        more = rows | can_fall[:, columns].any(axis=1)
        if (more == rows).all():
            return columns
        rows = more
