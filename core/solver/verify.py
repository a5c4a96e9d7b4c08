"""Proves a Solution from its Plan, sharing none of the engine's tableau, tree or pivots.

A plan is right when it obeys every rule, no more can be shipped, and there are potentials u and v with
cost - u - v not negative on any route that could carry more, nor positive on any that could carry less.
"""

from collections.abc import Iterable
from decimal import ROUND_CEILING, Decimal
from itertools import repeat
from operator import le, lt

import numpy as np

from core.exact import ZERO, exactly
from core.job import Job
from core.plan import Plan, Shortage
from core.solution import Conflict, Solution, Status
from core.tariffs import Flags, Integers, row_blocks

_MILLIONTH = Decimal("0.000001")


class ProofFailed(AssertionError):
    """The engine's answer did not pass the check, so it must not be shown."""


def _require(holds: object, claim: str) -> None:
    if not holds:
        raise ProofFailed(f"not proven: {claim}")


def verify(solution: Solution, shares: list[int], u: Integers, v: Integers, job: Job) -> None:
    """`shares` is the most each destination may get, in millionths; u and v are in the tariffs' counts."""
    plan = solution.plan
    with exactly():
        can_rise, can_fall = _check_routes(solution)
        available, least = _available(plan), _service(plan)
        wanted = [share * _MILLIONTH for share in shares]
        _check_shares(plan, sum(available, ZERO), wanted, least)
        complete = solution.total_shipped == min(sum(available), sum(wanted))
    sent, received = solution.sent, solution.received
    _require(all(map(le, sent, available)), "no warehouse sends more than it may")
    _require(all(map(le, least, received)), "each destination gets its minimum")
    _require(all(map(le, received, wanted)), "no destination gets too much")

    for block in row_blocks(*plan.shape):
        job.check()
        costs = -plan.tariffs.counts[block] if plan.maximize else plan.tariffs.counts[block]
        net, level = costs - v, u[block, None]
        _require(not (can_rise[block] & (net < level)).any(), "no route would pay to use more")
        _require(not (can_fall[block] & (net > level)).any(), "no route would pay to use less")
    spare, short = _below(sent, available), _below(received, wanted)
    _require(_none_above(u[_below(repeat(ZERO), sent)], u[spare]), "no warehouse should stand in for another")
    _require(_none_above(v[_below(least, received)], v[short]), "no destination should stand in for another")

    _require(complete == (solution.status is Status.OPTIMAL), "the status is right")
    _require(complete or not _reachable(spare, can_rise, can_fall)[short].any(), "no more can be shipped")


def verify_conflict(plan: Plan, conflict: Conflict) -> None:
    """The named rules ask for more than there can be, by just the amount said."""
    with exactly():
        if conflict.columns:
            gap = _gap_in_columns(plan, set(conflict.columns))
        elif conflict.rows:
            owed = (limit.minimum for cell, limit in plan.limits.items() if cell[0] == conflict.rows[0])
            gap = sum(owed) - _available(plan)[conflict.rows[0]]
        else:
            gap = sum(
                (plan.limit(cell).minimum for cell in conflict.routes if plan.tariffs[cell] is None), ZERO
            )
    _require(gap == conflict.missing > 0, "the rules conflict")


def _gap_in_columns(plan: Plan, columns: set[int]) -> Decimal:
    owed = dict.fromkeys(columns, ZERO)
    sendable, least = _available(plan), _service(plan)
    uncapped = (~plan.tariffs.missing[:, sorted(columns)]).sum(axis=1)
    capacity = [ZERO] * len(sendable)
    for (row, column), limit in plan.limits.items():
        if column not in columns:
            sendable[row] -= limit.minimum
            continue
        owed[column] += limit.minimum
        if limit.maximum is not None and not plan.tariffs.missing[row, column]:
            uncapped[row] -= 1
            capacity[row] += limit.maximum
    surplus = sum((owed[column] - plan.destinations[column].demand for column in columns), ZERO)
    if surplus > 0:
        return surplus
    possible = sum(most if uncapped[row] else min(most, capacity[row]) for row, most in enumerate(sendable))
    return sum((max(owed[column], least[column]) for column in columns), ZERO) - possible


def _available(plan: Plan) -> list[Decimal]:
    return [warehouse.stock + warehouse.carried - warehouse.reserve for warehouse in plan.warehouses]


def _service(plan: Plan) -> list[Decimal]:
    """Rounded up to six decimals."""
    return [
        (each.demand * max(each.min_service, plan.min_service) / 100).quantize(_MILLIONTH, ROUND_CEILING)
        if each.min_service or plan.min_service
        else ZERO
        for each in plan.destinations
    ]


def _check_routes(solution: Solution) -> tuple[Flags, Flags]:
    plan, quantities, tariffs = solution.plan, solution.quantities, solution.plan.tariffs
    can_rise, can_fall = ~tariffs.missing, np.zeros(plan.shape, dtype=bool)
    _require(len(quantities) == len(solution.shipments), "each route is listed once")
    factor, scale = plan.units.factor, 10**tariffs.places
    for row, column, quantity, tariff, cost in solution.shipments:
        priced = can_rise.item(row, column) and tariff * scale == tariffs.counts.item(row, column)
        _require(
            priced and quantity > 0 and cost == quantity * tariff * factor, "each shipment is priced right"
        )
        can_fall[row, column] = True
    _require(solution.total_cost == sum(line.cost for line in solution.shipments), "the costs add up")
    for cell, limit in plan.limits.items():
        if cell in quantities or limit.minimum or limit.maximum == ZERO:
            quantity = quantities.get(cell, ZERO)
            _require(quantity >= limit.minimum, "each route meets its minimum")
            _require(limit.maximum is None or quantity <= limit.maximum, "each route keeps to its maximum")
            can_rise[cell] &= quantity != limit.maximum
            can_fall[cell] = quantity > limit.minimum
    return can_rise, can_fall


def _check_shares(plan: Plan, stock: Decimal, wanted: list[Decimal], least: list[Decimal]) -> None:
    demands = [destination.demand for destination in plan.destinations]
    if plan.shortage is Shortage.CHEAPEST or stock >= sum(demands):
        _require(wanted == demands, "demands are as typed")
        return
    _require(sum(wanted) == stock and all(map(le, wanted, demands)), "the shares divide the stock")
    promised = [ZERO] * len(demands)
    for (_, column), limit in plan.limits.items():
        promised[column] += limit.minimum
    # One rate of service fits every share, to within rounding, bar those lifted to their minimum.
    asking = [column for column, demand in enumerate(demands) if demand]
    rates = [(wanted[c] - 1) / demands[c] for c in asking if wanted[c] > max(least[c], promised[c])]
    _require(not rates or max(rates) <= min((wanted[c] + 1) / demands[c] for c in asking), "shares are fair")


def _below(first: Iterable[Decimal], second: Iterable[Decimal]) -> Flags:
    return np.fromiter(map(lt, first, second), dtype=bool)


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
