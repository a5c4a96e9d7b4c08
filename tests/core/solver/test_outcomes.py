import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from core.job import Cancelled, Job
from core.plan import Book, Limit, Shortage
from core.solution import Start, Status
from core.solver import solve, solve_book
from core.solver.stepping_stone import basis_after
from core.units import Mass, Units
from tests.published import PUBLISHED, make_plan
from tools.benchmark.families import FAMILIES, make_problem
from tools.benchmark.solvers import or_tools


def test_a_partial_plan_names_who_is_cut_off():
    closed = {(0, 1): Limit(maximum=Decimal(0))}
    solution = solve(make_plan([[1, 3], [2, None]], [5, 5], [4, 6], limits=closed))
    assert (solution.status, solution.total_cost, solution.unmet) == (Status.PARTIAL, 4, (0, 6))
    assert solution.reason.say("en") == "Closed or capped routes keep 6 at W1 and W2 from reaching D2."


@pytest.mark.parametrize(
    ("tariffs", "reason"),
    [
        ([[1, 1, None], [2, 2, None]], "There is no tariff yet for D3, so 3 cannot be sent."),
        ([[1, 1, 1], [None] * 3], "There is no tariff yet for W2, so 5 cannot be sent."),
        (
            [[1, 1, None], [2, None, None]],
            "because of the lack of any tariff for D3 and closed or capped routes.",
        ),
    ],
)
def test_a_place_with_no_tariff_is_not_blamed_on_closed_routes(tariffs, reason):
    assert solve(make_plan(tariffs, [5, 5], [1, 6, 3])).reason.say("en").endswith(reason)


def test_a_conflict_names_only_those_who_compete():
    plan = make_plan([[1, 1, None], [None, None, 1]], [10, 50], [8, 8, 8], min_service=Decimal(100))
    (conflict,) = solve(plan).conflicts
    assert (conflict.rows, conflict.columns, conflict.missing) == ((0,), (0, 1), 6)
    assert conflict.message.say("en").startswith(
        "Having open routes from W1 alone leaves only 10 for the minimum service of D1 and D2, which needs 16"
    )


def test_a_minimum_above_its_share_is_met_and_the_rest_share_on():
    plan = make_plan([[1, 1, 1]], [100], [100, 100, 50], shortage=Shortage.PROPORTIONAL)
    assert solve(replace(plan, limits={(0, 0): Limit(Decimal(70))})).received == (70, 20, 10)


def test_shares_keep_the_precision_typed():
    plan = make_plan([[1, 1, 1]], [1], [0.5, 0.5, 0.5], shortage=Shortage.PROPORTIONAL)
    assert solve(plan).received == tuple(map(Decimal, ("0.4", "0.3", "0.3")))


def test_decimals_stay_exact_beyond_28_digits():
    plan = make_plan([["123456789012345678.123456"]], ["987654321098765.654321"], ["1e20"])
    assert (
        int(f"{solve(plan).total_cost:f}".replace(".", ""))
        == 123456789012345678123456 * 987654321098765654321
    )


def test_leftovers_carry_over_with_their_reserve_past_a_month_of_absence():
    first = make_plan([[1], [2]], [10, 4], [3], ["Medan", "Deli"], units=Units(Mass.TON))
    first = replace(first, warehouses=(replace(first.warehouses[0], reserve=Decimal(2)), first.warehouses[1]))
    second = make_plan([[1]], [1], [8], [" MEDAN"], units=Units(Mass.TON))
    third = make_plan([[1]], [500], [9000], ["Deli"], units=Units(Mass.KG))
    months = solve_book(Book((first, second, third), carry_over=True))
    assert [month.total_shipped for month in months] == [3, 8, 4500]
    assert [month.total_shipped for month in solve_book(Book((first, second, third)))] == [3, 1, 500]


@pytest.mark.parametrize("family", FAMILIES)
def test_large_plans_agree_with_or_tools_from_every_start(family):
    problem = make_problem(family, (60, 240))
    least = or_tools(problem)() * 1000
    for start in Start:
        solution = solve(problem.plan(), start)
        assert (solution.total_cost, solution.trace.textbook) == (least, False)
    assert solve(problem.plan(), start).shipments == solution.shipments


def test_an_assignment_problem_of_ties_ends():
    rng = random.Random(3)
    plan = make_plan([[rng.randint(0, 1) for _ in range(110)] for _ in range(110)], [1] * 110, [1] * 110)
    assert {solve(plan, start).total_cost for start in Start} == {0}


def test_loop_lengths_in_bulk_match_the_loops():
    trace = solve(make_problem("uniform", (12, 30)).plan()).trace
    basis = basis_after(trace.tableau, trace.allocations)
    for move in trace.moves[:20]:
        basis.pivot(move.entering[0], 12 + move.entering[1], move.rate, careful=True)
    cells = np.array([cell for cell in np.ndindex(12, 30) if cell not in basis.basic()])
    lengths = basis.loop_lengths(cells[:, 0], cells[:, 1] + 12)
    assert lengths.tolist() == [len(basis.loop(cell)) for cell in cells.tolist()]


def test_a_cancelled_job_stops_the_solve():
    job = Job(lambda activity, fraction: job.cancel())
    with pytest.raises(Cancelled):
        solve(make_problem("uniform", (30, 60)).plan(), job=job)
    assert solve(PUBLISHED, job=Job()).status is Status.OPTIMAL
