"""Salur and its peers behind one interface: prepare the input untimed, and return the call to time."""

import sys
from collections.abc import Callable

import numpy as np

from tools.benchmark.families import Problem, make_problem
from tools.benchmark.measuring import peak_megabytes
from tools.benchmark.years import Year

Call = Callable[[], int]
"""Returns the least cost, as amount times tariff."""


def salur(problem: Problem) -> Call:
    from core.solver import solve

    plan = problem.plan()
    return lambda: int((solve(plan).total_cost or 0) / plan.units.factor)


def salur_year(year: Year) -> Call:
    from core.solver import solve_book

    book = year.book()
    return lambda: int(sum(month.total_cost or 0 for month in solve_book(book)) / book.plans[0].units.factor)


def or_tools(problem: Problem | Year) -> Call:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    tails, heads, caps, costs, supplies = problem.flow()

    def call() -> int:
        flow = SimpleMinCostFlow()
        flow.add_arcs_with_capacity_and_unit_cost(tails, heads, caps, costs)
        flow.set_nodes_supplies(np.arange(len(supplies)), supplies)
        return int(flow.optimal_cost()) if flow.solve() == flow.OPTIMAL else -1

    return call


def pot(problem: Problem) -> Call:
    """It has no closed routes or caps, so it is given only the other families."""
    import ot

    stock, demand, cost = (array.astype(float) for array in (problem.stock, problem.demand, problem.cost))
    return lambda: round(ot.emd(stock, demand, cost, numItermax=10**9, log=True)[1]["cost"])


def highs(problem: Problem | Year) -> Call:
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    tails, heads, caps, costs, supplies = problem.flow()
    places = np.concatenate((tails, heads)), np.tile(np.arange(len(tails)), 2)
    matrix = csr_array((np.repeat([1.0, -1.0], len(tails)), places), shape=(len(supplies), len(tails)))
    bounds = np.column_stack((np.zeros(len(tails)), caps))
    # The last balance follows from the others, and HiGHS would spend its time finding that out.
    return lambda: round(linprog(costs, A_eq=matrix[:-1], b_eq=supplies[:-1], bounds=bounds).fun)


SOLVERS = {"Salur": salur, "OR-Tools": or_tools, "POT": pot, "HiGHS": highs}
PEERS = {"OR-Tools": or_tools, "HiGHS": highs}
"""Those that take months with storage."""


if __name__ == "__main__":
    # One solve in a process of its own, for its peak memory.
    name, family, *shape = sys.argv[1:]
    SOLVERS[name](make_problem(family, (int(shape[0]), int(shape[1]))))()
    print(peak_megabytes())
