"""Looks for a circle of routes that would pay without limit."""

import numpy as np

from core.solver.network import Month, cost_places, dearest_unit, route_costs
from core.tariffs import Cell, integer_type


def paying_circle(month: Month) -> tuple[Cell, ...]:
    """Its routes in order, or none. Bellman-Ford, among the transit places that take in any amount."""
    plan = month.plan
    row_of = {column: row for row, column in plan.transit.items() if column not in month.intake}
    if len(row_of) < 2:
        return ()
    places = cost_places(plan)
    rows, columns, costs = route_costs(plan, places, integer_type(dearest_unit(plan, places)))
    between = np.isin(rows, list(row_of.values())) & np.isin(columns, list(row_of))
    if not (costs[between] < 0).any():
        return ()
    cells = zip(rows[between].tolist(), columns[between].tolist(), strict=True)
    free = {
        c: cost
        for c, cost in zip(cells, costs[between].tolist(), strict=True)
        if c not in month.bounds.maximums
    }
    distance, via = dict.fromkeys(row_of.values(), 0), dict[int, Cell]()
    nearer = -1
    for _ in row_of:
        nearer = -1
        for cell, cost in free.items():
            if distance[cell[0]] + cost < distance[row := row_of[cell[1]]]:
                distance[row], via[row], nearer = distance[cell[0]] + cost, cell, row
        if nearer < 0:
            return ()
    walked: list[Cell] = []
    while via[nearer] not in walked:
        walked.append(via[nearer])
        nearer = via[nearer][0]
    circle = walked[walked.index(via[nearer]) :][::-1]
    first = circle.index(min(circle))
    return (*circle[first:], *circle[:first])
