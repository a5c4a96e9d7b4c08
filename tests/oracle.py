"""Random small plans, and their answers according to SciPy's HiGHS."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
from scipy.optimize import linprog

from core.plan import Limit, Shortage
from core.solver.margins import Requests
from tests.published import make_plan


def random_plan(rng, rules=False, largest=6):
    rows, columns = rng.randint(1, largest), rng.randint(1, largest)
    dearest, most = rng.choice([1, 3, 50]), rng.choice([2, 5, 40])
    cost_step, amount_step = (Decimal(rng.choice(["1", "1", "0.1", "0.125"])) for _ in range(2))
    closed, cheapest = rng.choice([0, 0, 0.2, 0.6]), rng.choice([0, 0, -2])
    tariffs = [
        [
            None if rng.random() < closed else rng.randint(cheapest, dearest) * cost_step
            for _ in range(columns)
        ]
        for _ in range(rows)
    ]
    stock, demand = ([rng.randint(0, most) * amount_step for _ in range(n)] for n in (rows, columns))
    if rng.random() < 0.4:
        gap = sum(stock) - sum(demand)
        (demand if gap > 0 else stock)[-1] += abs(gap)
    plan = make_plan(tariffs, stock, demand, maximize=rng.random() < 0.2)
    return _with_rules(plan, rng, lambda: rng.randint(0, max(1, most // 3)) * amount_step) if rules else plan


def _with_rules(plan, rng, amount):
    limits = {}
    for _ in range(rng.choice([0, 2, 8])):
        cell = rng.randrange(plan.shape[0]), rng.randrange(plan.shape[1])
        low = amount() if rng.random() < 0.25 else Decimal(0)
        limits[cell] = Limit(low, rng.choice([None, low, low + amount(), low + amount()]))
    return replace(
        plan,
        limits=limits,
        warehouses=tuple(replace(w, reserve=amount()) if rng.random() < 0.1 else w for w in plan.warehouses),
        destinations=tuple(
            replace(d, min_service=Decimal(rng.choice([30, 75, 100]))) if rng.random() < 0.15 else d
            for d in plan.destinations
        ),
        min_service=Decimal(rng.choice([0, 0, 0, 25, 60])),
        shortage=rng.choice([Shortage.CHEAPEST, Shortage.CHEAPEST, Shortage.PROPORTIONAL]),
    )


def highs(plan):
    """(status, amount shipped, cost). Only the rounding of proportional shares is taken from Salur."""
    rows, columns = plan.shape
    cells = list(np.ndindex(rows, columns))
    bounds = []
    for cell in cells:
        limit = plan.limit(cell)
        most = 0 if plan.tariffs[cell] is None else limit.maximum
        if most is not None and limit.minimum > most:
            return "infeasible", None, None
        bounds.append((float(limit.minimum), None if most is None else float(most)))
    available = [float(w.stock - w.reserve) for w in plan.warehouses]
    wanted = [float(d.demand) for d in plan.destinations]
    if plan.shortage is Shortage.PROPORTIONAL:
        wanted = [share / 1e6 for share in Requests.of(plan).margins().wanted]
    least = [float(d.demand * max(d.min_service, plan.min_service) / 100) for d in plan.destinations]
    by_row, by_column = np.kron(np.eye(rows), np.ones(columns)), np.kron(np.ones(rows), np.eye(columns))
    matrix, most = np.vstack((by_row, by_column, -by_column)), available + wanted + [-x for x in least]
    sign = -1 if plan.maximize else 1
    costs = np.array([sign * float(plan.tariffs[cell] or 0) for cell in cells])
    reward = (rows + columns) * (np.abs(costs).max() + 1) * 2
    result = linprog(costs - reward, A_ub=matrix, b_ub=most, bounds=bounds)
    if result.status == 2:
        return "infeasible", None, None
    shipped = result.x.sum()
    status = "optimal" if shipped > min(sum(available), sum(wanted)) - 1e-7 else "partial"
    return status, shipped, sign * float(costs @ result.x)
