import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from core.analysis.sensitivity import Sensitivity
from core.plan import Limit
from core.solution import Start
from core.solver import solve
from tests.oracle import random_plan
from tests.published import PUBLISHED

NUDGE, FAR = Decimal("0.001"), Decimal(10_000)


def solved_plans(seed, count, largest=4):
    rng = random.Random(seed)
    while count:
        plan = random_plan(rng, rules=count % 3, largest=largest)
        lot = None if count % 4 else Decimal(rng.choice(["2", "0.75"]))
        solution = solve(replace(plan, lot=lot), rng.choice(list(Start)))
        if solution.total_cost is not None:
            count -= 1
            yield solution


def stays_optimal(solution, cell, tariff):
    plan = replace(solution.plan, tariffs=solution.plan.tariffs.changed({cell: tariff}))
    kept = sum(quantity * plan.tariffs[route] for route, quantity in solution.quantities.items())
    return kept == solve(plan).total_cost


def test_tariff_ranges_end_where_solving_again_says():
    for solution in solved_plans(1, 120):
        sensitivity = Sensitivity(solution)
        for cell in np.ndindex(solution.plan.shape):
            span = sensitivity.tariff_range(cell)
            assert (span is None) == (solution.plan.tariffs[cell] is None)
            for end, outward in zip(span or (), (-1, 1), strict=False):
                assert stays_optimal(solution, cell, outward * FAR if end is None else end)
                assert end is None or not stays_optimal(solution, cell, end + outward * NUDGE)


def test_one_more_tonne_equals_solving_again():
    broken = 0
    for solution in solved_plans(2, 300, largest=5):
        plan, sensitivity = solution.plan, Sensitivity(solution)
        for kind, amount, effect in (
            ("warehouses", "stock", sensitivity.more_stock),
            ("destinations", "demand", sensitivity.more_demand),
        ):
            for place, party in enumerate(getattr(plan, kind)):
                parties = list(getattr(plan, kind))
                parties[place] = replace(party, **{amount: getattr(party, amount) + (plan.lot or 1)})
                again = solve(replace(plan, **{kind: tuple(parties)}))
                if again.total_cost is None:
                    broken += 1
                    assert effect(place) is None
                else:
                    changes = (
                        again.total_cost - solution.total_cost,
                        again.total_shipped - solution.total_shipped,
                    )
                    assert effect(place) == changes
    assert broken


def test_equal_plans_are_found_exactly_when_there_are_some():
    seen = set()
    for solution in solved_plans(3, 200):
        plan, routes = solution.plan, Sensitivity(solution).equal_routes
        can_grow = set()
        for cell in np.ndindex(plan.shape):
            more, limit = (
                solution.quantities.get(cell, 0) + (plan.lot or Decimal("0.000001")),
                plan.limit(cell),
            )
            if plan.shortage == "cheapest" and (limit.maximum is None or more <= limit.maximum):
                forced = solve(replace(plan, limits={**plan.limits, cell: Limit(more, limit.maximum)}))
                if (forced.total_cost, forced.total_shipped) == (solution.total_cost, solution.total_shipped):
                    can_grow.add(cell)
        if plan.shortage == "cheapest":
            assert set(routes) <= can_grow
            assert bool(routes) == bool(can_grow)
        for cell in routes:
            other = solve(replace(plan, preferred=(cell,)), solution.start)
            assert other.total_cost == solution.total_cost
            assert other.quantities[cell] > solution.quantities.get(cell, 0)
        seen.add(bool(routes))
    assert seen == {True, False}


@pytest.mark.parametrize(("cell", "span"), [((1, 2), (275, None)), ((0, 4), (None, 297))])
def test_published_ranges(cell, span):
    assert Sensitivity(solve(PUBLISHED)).tariff_range(cell) == span


def test_more_stock_in_a_shortage_raises_cost_and_lowers_the_shortfall():
    assert Sensitivity(solve(PUBLISHED)).more_stock(1) == (422_000, 1)
