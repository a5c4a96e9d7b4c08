import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import pytest

from core.plan import Shortage
from core.solution import Start
from core.solver import short_list, solve, stepping_stone, tableau
from core.tariffs import Tariffs
from tests.oracle import highs, random_plan


def agrees(plan, starts=Start):
    status, shipped, cost = highs(plan)
    for start in starts:
        solution = solve(plan, start)
        assert solution.status == status, (start, plan)
        if status != "infeasible":
            assert float(solution.total_shipped) == pytest.approx(shipped, abs=1e-6), (start, plan)
            assert float(solution.total_cost) == pytest.approx(cost, abs=1e-5), (start, plan)
            gain = solution.initial_cost - solution.total_cost
            assert gain <= 0 if plan.maximize else gain >= 0
    return status


@pytest.mark.parametrize("seed", range(4))
def test_plans_without_rules(seed):
    rng = random.Random(seed)
    outcomes = Counter(agrees(random_plan(rng)) for _ in range(300))
    assert outcomes["optimal"] > 100
    assert outcomes["partial"] > 20


@pytest.mark.parametrize("seed", range(4))
def test_mixes_of_all_rules(seed):
    rng = random.Random(100 + seed)
    outcomes = Counter(agrees(random_plan(rng, rules=True)) for _ in range(300))
    assert min(outcomes[status] for status in ("optimal", "partial", "infeasible")) > 20


@pytest.mark.parametrize("stall", [0, 10])
@pytest.mark.parametrize("textbook_cells", [0, 10_000])
def test_every_way_of_choosing_the_entering_cell(monkeypatch, stall, textbook_cells):
    monkeypatch.setattr(tableau, "TEXTBOOK_ROUTES", textbook_cells)
    monkeypatch.setattr(stepping_stone, "STALL_PER_LINE", stall)
    monkeypatch.setattr(short_list, "_SHORT_LIST", 3)
    rng = random.Random(7)
    plans = [random_plan(rng, rules=number % 2, largest=14) for number in range(120)]
    for plan in plans:
        agrees(plan, [Start.IAPC, Start.NORTHWEST])
    traces = [trace for plan in plans if (trace := solve(plan).trace)]
    assert {trace.textbook for trace in traces} == {textbook_cells > 0}
    assert any(trace.guarded for trace in traces) == (stall == 0)


@pytest.mark.parametrize("textbook_cells", [0, 10_000])
def test_numbers_beyond_64_bits_give_the_same_plan(monkeypatch, textbook_cells):
    monkeypatch.setattr(tableau, "TEXTBOOK_ROUTES", textbook_cells)
    rng = random.Random(11)
    big = Decimal(10**20)
    for _ in range(60):
        plan = replace(random_plan(rng, rules=True), shortage=Shortage.CHEAPEST)
        tariffs = plan.tariffs
        huge = replace(
            plan,
            tariffs=Tariffs(tariffs.counts.astype(object) * 10**20, tariffs.places, tariffs.missing),
            warehouses=tuple(
                replace(w, stock=w.stock * big, reserve=w.reserve * big) for w in plan.warehouses
            ),
            destinations=tuple(replace(d, demand=d.demand * big) for d in plan.destinations),
            limits={
                cell: replace(
                    limit, minimum=limit.minimum * big, maximum=limit.maximum and limit.maximum * big
                )
                for cell, limit in plan.limits.items()
            },
        )
        for start in Start:
            small, large = solve(plan, start), solve(huge, start)
            assert large.status == small.status
            assert large.total_cost == (small.total_cost and small.total_cost * big * big)


def test_iapc_makes_the_same_start_on_large_plans(monkeypatch):
    rng = random.Random(13)
    plans = [random_plan(rng, rules=number % 2, largest=9) for number in range(400)]

    plans = [plan for plan in plans if not plan.tariffs.is_sparse and solve(plan).status == "optimal"]

    def starts():
        return [[step[:3] for step in solve(plan).trace.allocations] for plan in plans]

    by_the_book = starts()
    monkeypatch.setattr(tableau, "TEXTBOOK_ROUTES", 0)
    assert starts() == by_the_book
