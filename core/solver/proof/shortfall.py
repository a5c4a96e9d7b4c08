"""Proves that rules conflict, and by just the amount said."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from core.exact import ZERO, exactly
from core.plan import Plan
from core.solution import Conflict
from core.solver.proof.rules import NO_END, Rules, require, successors
from core.tariffs import Cell


class Cut(NamedTuple):
    """Places that together must give out more than they can get, or get more than they can give out."""

    starved: bool
    rows: Sequence[frozenset[int]]
    """For each month from the first."""
    columns: Sequence[frozenset[int]]


class _Crossing(NamedTuple):
    outward: bool
    least: Decimal
    most: Decimal


def verify_cut(plans: Sequence[Plan], cut: Cut, missing: Decimal) -> None:
    with exactly():
        stock = sum((plans[m].warehouses[row].held for m, rows in enumerate(cut.rows) for row in rows), ZERO)
        gap = -stock if cut.starved else stock
        for outward, least, most in _crossings(plans[: len(cut.rows)], cut):
            gap += least if outward == cut.starved else -most
    require(gap == missing > 0, "the rules conflict")


def verify_own_rules(plans: Sequence[Plan], conflict: Conflict) -> None:
    """One route or place of the last plan has a least that is above its most."""
    rules = Rules(plans[-1])
    with exactly():
        if conflict.routes:
            least, most = rules.route(conflict.routes[0])
        elif conflict.rows:
            warehouse = rules.plan.warehouses[conflict.rows[0]]
            least = _closing_bounds(plans)[len(plans) - 1, conflict.rows[0]][0]
            most = NO_END if warehouse.storage_limit is None else warehouse.storage_limit
        else:
            column = conflict.columns[0]
            least, most = rules.least[column], rules.down(rules.plan.destinations[column].intake_limit)
        require(least - most == conflict.missing > 0, "the rules conflict")


def verify_circle(plan: Plan, routes: Sequence[Cell]) -> None:
    """The routes lead round transit places with nothing to limit them, and each round pays."""
    rules, cost = Rules(plan), ZERO
    with exactly():
        for cell, (next_row, _) in zip(routes, (*routes[1:], routes[0]), strict=True):
            destination, tariff = plan.destinations[cell[1]], plan.tariffs[cell] or ZERO
            free = rules.route(cell)[1] == NO_END and destination.intake_limit is None
            require(free and plan.transit.get(next_row) == cell[1], "the routes form an open circle")
            cost += destination.handling_cost + (-tariff if plan.maximize else tariff)
    require(cost < 0, "the circle pays")


def _crossings(plans: Sequence[Plan], cut: Cut) -> Iterator[_Crossing]:
    """Everything that leads into the cut or out of it."""
    following = successors(plans)
    for (month, row), (least, most) in _closing_bounds(plans).items():
        later = following.get((month, row))
        inside = row in cut.rows[month]
        if inside != bool(later and later[1] in cut.rows[later[0]]):
            yield _Crossing(inside, least, most)
    for plan, rows, columns in zip(plans, cut.rows, cut.columns, strict=True):
        rules, transit = Rules(plan), {column: row for row, column in plan.transit.items()}
        yield from _routes(rules, rows, columns)
        for column, destination in enumerate(plan.destinations):
            intake, demand = rules.down(destination.intake_limit), rules.demands[column]
            if column not in transit:
                if column in columns:
                    yield _Crossing(True, rules.least[column], min(intake, demand))
                continue
            if transit[column] in rows:
                yield _Crossing(True, rules.least[column], demand)
            if (column in columns) != (transit[column] in rows):
                yield _Crossing(column in columns, ZERO, intake)


def _routes(rules: Rules, rows: frozenset[int], columns: frozenset[int]) -> Iterator[_Crossing]:
    plan = rules.plan
    from_inside, to_inside = (
        np.isin(range(n), list(s)) for n, s in zip(plan.shape, (rows, columns), strict=True)
    )
    free = ~plan.tariffs.missing
    for cell in {*plan.limits, *plan.transit.items()}:
        free[cell] = False
        if (cell[0] in rows) != (cell[1] in columns):
            yield _Crossing(cell[0] in rows, *rules.route(cell))
    if free[from_inside][:, ~to_inside].any():
        yield _Crossing(True, ZERO, NO_END)
    if free[~from_inside][:, to_inside].any():
        yield _Crossing(False, ZERO, NO_END)


def _closing_bounds(plans: Sequence[Plan]) -> dict[tuple[int, int], tuple[Decimal, Decimal]]:
    """Only whole lots move, so what a warehouse has beyond them stays from month to month."""
    following, odd_before, bounds = successors(plans), dict[tuple[int, int], Decimal](), {}
    for month, plan in enumerate(plans):
        rules = Rules(plan)
        for row, warehouse in enumerate(plan.warehouses):
            odd, limit = (
                (warehouse.held + odd_before.get((month, row), ZERO)) % rules.lot,
                warehouse.storage_limit,
            )
            most = NO_END if limit is None else odd + rules.down(limit - odd)
            bounds[month, row] = odd + rules.up(warehouse.reserve), most
            if later := following.get((month, row)):
                odd_before[later] = odd
    return bounds
