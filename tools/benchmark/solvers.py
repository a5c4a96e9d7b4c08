"""Salur and its peers behind one interface: prepare the input untimed, and return the call to time."""

import sys
from collections.abc import Callable

import numpy as np

from tools.benchmark.families import Problem, make_problem
from tools.benchmark.measuring import peak_megabytes

Call = Callable[[], int]
"""Returns the least cost, as amount times tariff."""


def salur(problem: Problem) -> Call:
    from core.solver import solve

    plan = problem.plan()
    return lambda: int((solve(plan).total_cost or 0) / plan.units.factor)


def or_tools(problem: Problem) -> Call:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    rows, columns = (~problem.closed).nonzero()
    caps, costs = _caps(problem)[rows, columns], problem.cost[rows, columns]
    supplies = np.concatenate((problem.stock, -problem.demand))

    def call() -> int:
        flow = SimpleMinCostFlow()
        flow.add_arcs_with_capacity_and_unit_cost(rows, columns + len(problem.stock), caps, costs)
        flow.set_nodes_supplies(np.arange(len(supplies)), supplies)
        return int(flow.optimal_cost()) if flow.solve() == flow.OPTIMAL else -1

    return call


def pot(problem: Problem) -> Call:
    """It has no closed routes or caps, so it is given only the other families."""
    import ot

    stock, demand, cost = (array.astype(float) for array in (problem.stock, problem.demand, problem.cost))
    return lambda: round(ot.emd(stock, demand, cost, numItermax=10**9, log=True)[1]["cost"])


def highs(problem: Problem) -> Call:
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    rows, columns = (~problem.closed).nonzero()
    places = np.concatenate((rows, columns + len(problem.stock))), np.tile(np.arange(len(rows)), 2)
    matrix = csr_array((np.ones(2 * len(rows)), places))
    margins, costs = np.concatenate((problem.stock, problem.demand)), problem.cost[rows, columns]
    bounds = np.column_stack((np.zeros(len(rows)), np.full(len(rows), np.inf)))
    for cell, cap in problem.caps.items():
        bounds[(rows == cell[0]) & (columns == cell[1]), 1] = cap
    return lambda: round(linprog(costs, A_eq=matrix, b_eq=margins, bounds=bounds).fun)


def _caps(problem: Problem) -> np.typing.NDArray[np.int64]:
    caps: np.typing.NDArray[np.int64] = np.minimum.outer(problem.stock, problem.demand)
    for cell, cap in problem.caps.items():
        caps[cell] = cap
    return caps


SOLVERS = {"Salur": salur, "OR-Tools": or_tools, "POT": pot, "HiGHS": highs}


if __name__ == "__main__":
    # One solve in a process of its own, for its peak memory.
    name, family, *shape = sys.argv[1:]
    SOLVERS[name](make_problem(family, (int(shape[0]), int(shape[1]))))()
    print(peak_megabytes())
