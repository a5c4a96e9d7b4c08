"""SALUR_NETWORKS=3000 tries that many of each kind."""

import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from core.plan import Book, Shortage
from core.solution import Start, Status
from core.solver import solve_book, stepping_stone, tableau
from tests.oracle import highs_together, random_network

COUNT = int(os.environ.get("SALUR_NETWORKS", "120"))


def agrees(plans, start=Start.IAPC):
    solutions = solve_book(Book(tuple(plans), together=True), start)
    expected = highs_together(plans)
    if expected is None:
        assert {solution.status for solution in solutions} == {Status.INFEASIBLE}, plans
        remedies_work(plans, solutions)
        return {Status.INFEASIBLE}
    assert [float(solution.total_shipped) for solution in solutions] == pytest.approx(expected[0]), plans
    cost = sum(solution.total_cost for solution in solutions)
    assert float(cost) == pytest.approx(expected[1], abs=1e-4), plans
    gain = sum(solution.initial_cost for solution in solutions) - cost
    assert gain <= 0 if plans[0].maximize else gain >= 0
    return {solution.status for solution in solutions}


def remedies_work(plans, solutions):
    for month, solution in enumerate(solutions):
        assert solution.reason.say("id") != solution.reason.say("en")
        for remedy in (remedy for conflict in solution.conflicts for remedy in conflict.remedies):
            assert remedy.label.say("id") != remedy.label.say("en")
            eased = Book((*plans[:month], remedy.plan), together=True)
            assert solve_book(eased)[-1].status is not Status.INFEASIBLE


@pytest.mark.parametrize("lots", [False, True])
def test_networks_from_every_start(lots):
    rng, outcomes = random.Random(20 + lots), Counter()
    for number in range(COUNT):
        outcomes.update(
            agrees(random_network(rng, lots=lots), rng.choice(list(Start)) if number % 2 else Start.IAPC)
        )
    assert min(outcomes[status] for status in Status) > COUNT // 10


@pytest.mark.parametrize(("textbook_cells", "stall"), [(0, 10), (0, 0), (10_000, 0)])
def test_every_way_of_choosing_the_entering_cell(monkeypatch, textbook_cells, stall):
    monkeypatch.setattr(tableau, "TEXTBOOK_ROUTES", textbook_cells)
    monkeypatch.setattr(stepping_stone, "STALL_PER_LINE", stall)
    rng = random.Random(22 + stall)
    for _ in range(COUNT // 4):
        agrees(random_network(rng), rng.choice([Start.IAPC, Start.IAPC, Start.VOGEL]))


def test_carried_months_are_each_the_best_for_what_they_open_with():
    rng = random.Random(23)
    for number in range(COUNT // 3):
        plans = random_network(rng, months=3, lots=number % 2)
        closing = {}
        for solution in solve_book(Book(tuple(plans), carry_over=True)):
            assert all(w.carried == closing.get(w.name, 0) for w in solution.plan.warehouses)
            closing |= {
                w.name: left for w, left in zip(solution.plan.warehouses, solution.unused, strict=True)
            }
            expected = highs_together([solution.plan])
            assert (expected is None) == (solution.status is Status.INFEASIBLE)
            if expected:
                assert float(solution.total_shipped) == pytest.approx(expected[0][0])
                assert float(solution.total_cost) == pytest.approx(expected[1], abs=1e-4)


def test_shared_months_are_the_best_within_their_shares():
    rng, shared = random.Random(24), 0
    for number in range(COUNT):
        plans = [
            replace(plan, shortage=Shortage.PROPORTIONAL)
            for plan in random_network(rng, lots=number % 3 == 0)
        ]
        solutions = solve_book(Book(tuple(plans), together=True))
        assert (solutions[0].status is Status.INFEASIBLE) == (highs_together(plans) is None)
        if (trace := solutions[0].trace) and trace.network:
            shares = [[share / 1e6 for share in month.margins.wanted] for month in trace.network.months]
            delivered, cost = highs_together(plans, shares)
            assert [float(solution.total_shipped) for solution in solutions] == pytest.approx(delivered)
            assert float(sum(solution.total_cost for solution in solutions)) == pytest.approx(cost, abs=1e-4)
            shared += sum(map(sum, shares)) < sum(plan.total_demand for plan in plans)
    assert shared > COUNT // 10
