"""Random small plans, and their answers according to SciPy's HiGHS."""

import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from core.plan import Destination, Limit, Plan, Shortage, Warehouse
from core.solver.margins import Requests
from core.tariffs import Tariffs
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


def random_network(rng, months=None, lots=False):
    """Some months over the same few places, of which any may be transit, limited, costly or absent."""
    months = months or rng.choice([1, 1, 2, 3, 4])
    step, fee = Decimal(rng.choice(["1", "1", "0.5"])), Decimal(rng.choice(["1", "0.25"]))
    most, strict = rng.choice([4, 12, 40]), rng.choice([0, 0.3, 1])
    closed, cheapest = rng.choice([0, 0.3, 0.6]), rng.choice([0, 0, 1, -1])
    maximize, lot = rng.random() < 0.1, Decimal(rng.choice(["2", "1.5", "5"])) if lots else None
    hubs = [f"T{n}" for n in range(rng.choice([0, 1, 2, 3]))]
    stores, shops = [f"W{n}" for n in range(rng.randint(1, 3))], [f"D{n}" for n in range(rng.randint(1, 4))]

    def amount(share=1):
        return rng.randint(0, int(most * share)) * step

    def sometimes(chance, value, otherwise=Decimal(0)):
        return value if rng.random() < chance else otherwise

    def month(number):
        present = [name for name in hubs if rng.random() < 0.95]
        rows = [name for name in stores if rng.random() < 0.9 or name == "W0"] + present
        columns = shops + present
        rng.shuffle(rows)
        rng.shuffle(columns)
        warehouses = tuple(
            Warehouse(
                name,
                sometimes(0.3 if name in hubs else 0.75, amount(2)),
                sometimes(0.15 * strict, amount(0.3)),
                transit=name in hubs,
                storage_limit=sometimes(0.4, amount(2) + sometimes(1 - strict, most * step), None),
                storage_cost=sometimes(0.5, rng.randint(1, 6) * fee),
            )
            for name in rows
        )
        destinations = tuple(
            Destination(
                name,
                sometimes(0.5 if name in hubs else 0.9, amount()),
                sometimes(0.15 * strict, Decimal(rng.choice([30, 75, 100]))),
                sometimes(0.3, amount(1.5), None),
                sometimes(0.3, rng.randint(1, 4) * fee),
            )
            for name in columns
        )
        tariffs = [[sometimes(1 - closed, rng.randint(cheapest, 9), None) for _ in columns] for _ in rows]
        limits = {}
        for _ in range(rng.choice([0, 1, 4])):
            low = sometimes(0.3 * strict, amount(0.3))
            cell = rng.randrange(len(rows)), rng.randrange(len(columns))
            limits[cell] = Limit(low, rng.choice([None, low, low + amount(0.5), low + amount()]))
        return Plan(
            f"M{number + 1}",
            warehouses,
            destinations,
            Tariffs.from_rows(tariffs),
            limits=limits,
            maximize=maximize,
            min_service=sometimes(0.2 * strict, Decimal(rng.choice([25, 60]))),
            lot=lot,
        )

    return [month(number) for number in range(months)]


def highs_together(plans, shares=None):
    """(each month's deliveries, the cost in all), or None. One objective after another, as the words go.

    With lots, every flow is a whole number of them, and stock and limits stay as they were typed.
    """
    lot = plans[0].lot
    unit, sign = float(lot or 1), -1 if plans[0].maximize else 1
    bounds, costs, whole, rules, deliveries, closing = [], [], [], [], [], {}

    def up(amount):
        return math.ceil(Fraction(amount) / Fraction(lot)) * unit if lot else float(amount)

    def variable(least, most, cost, in_lots=True):
        """Its column and what one of it weighs."""
        size = unit if in_lots else 1
        least, most = float(least) / size, np.inf if most is None else float(most) / size
        bounds.append((math.ceil(least - 1e-9), np.floor(most + 1e-9)) if lot and in_lots else (least, most))
        costs.append(float(cost) * size)
        whole.append(bool(lot) and in_lots)
        return len(costs) - 1, size

    def minus(terms):
        return [(column, -size) for column, size in terms]

    for number, plan in enumerate(plans):
        sent, arrived = [[] for _ in plan.warehouses], [[] for _ in plan.destinations]
        for row, column in np.ndindex(plan.shape):
            limit, tariff = plan.limit((row, column)), plan.tariffs[row, column] or 0
            most = 0 if plan.is_closed((row, column)) else limit.maximum
            flow = variable(limit.minimum, most, sign * tariff + plan.destinations[column].handling_cost)
            sent[row].append(flow)
            arrived[column].append(flow)
        deliveries.append([])
        for column, place in enumerate(plan.destinations):
            most = shares[number][column] if shares else up(place.demand)
            deliveries[-1].append(variable(place.demand * plan.service_for(column) / 100, most, 0))
            if place.intake_limit is not None:
                rules.append((arrived[column], 0, place.intake_limit))
            if column not in plan.transit.values():
                rules.append((arrived[column] + minus([deliveries[-1][column]]), 0, 0))
        for row, place in enumerate(plan.warehouses):
            terms = sent[row] + minus([closing[place.name]] if place.name in closing else [])
            closing[place.name] = variable(up(place.reserve), place.storage_limit, place.storage_cost, False)
            if row in plan.transit:
                terms += [deliveries[-1][plan.transit[row]], *minus(arrived[plan.transit[row]])]
            rules.append(([*terms, closing[place.name]], place.held, place.held))
    if any(least > most for least, most in bounds):
        return None

    def dense(terms):
        line = np.zeros(len(costs))
        for column, size in terms:
            line[column] += size
        return line

    def least(objective):
        lines, low, high = zip(*((dense(terms), float(a), float(b)) for terms, a, b in rules), strict=True)
        return milp(
            objective,
            constraints=LinearConstraint(np.array(lines), low, high),
            bounds=Bounds(*zip(*bounds, strict=True)),
            integrality=whole,
            options={"mip_rel_gap": 0},
        )

    delivered = []
    for terms in deliveries:
        result = least(-dense(terms))
        if not result.success:
            return None
        delivered.append(round(-result.fun, 5))
        rules.append((terms, delivered[-1], np.inf))
    result = least(np.array(costs))
    return (delivered, sign * result.fun) if result.success else None
