"""The checker must refuse each way of being wrong."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from core.exact import scaled
from core.job import UNWATCHED
from core.plan import Limit, Shortage
from core.solution import Shipment, Solution, Start, Status
from core.solver import engine, solve, stepping_stone
from core.solver.verify import ProofFailed, verify, verify_conflict
from tests.published import PUBLISHED, make_plan

SQUARE = make_plan([[1, 5], [5, 1]], [10, 10], [10, 10])
BEST = {(0, 0): 10, (1, 1): 10}


def check(plan, amounts, u, v, status=Status.OPTIMAL, shares=None, error=0):
    lines = tuple(
        Shipment(*cell, Decimal(n), tariff := plan.tariffs[cell] or Decimal(0), n * tariff)
        for cell, n in amounts.items()
    )
    solution = Solution(plan, Start.IAPC, status, lines, sum(line.cost for line in lines) + error)
    shares = shares or [destination.demand for destination in plan.destinations]
    verify(solution, [scaled(Decimal(share)) for share in shares], np.array(u), np.array(v), UNWATCHED)


def with_limit(cell, limit):
    return replace(SQUARE, limits={cell: limit})


SHORT = make_plan([[1, 2]], [10], [10, 10])


@pytest.mark.parametrize(
    ("claim", "arguments"),
    [
        ("pay to use more", (SQUARE, {(0, 1): 10, (1, 0): 10}, [0, 0], [5, 5])),
        ("pay to use less", (SQUARE, {(0, 1): 10, (1, 0): 10}, [0, 0], [1, 1])),
        ("sends more than", (SQUARE, {(0, 0): 10, (0, 1): 10}, [0, -4], [1, 5])),
        ("gets too much", (SQUARE, {(0, 0): 10, (1, 0): 10}, [0, 4], [1, -3])),
        ("costs add up", (SQUARE, BEST, [0, 0], [1, 1], Status.OPTIMAL, None, 1)),
        ("priced right", (make_plan([[None]], [1], [1]), {(0, 0): 1}, [0], [0])),
        ("its minimum", (with_limit((0, 1), Limit(Decimal(1))), BEST, [0, 0], [1, 1])),
        ("its maximum", (with_limit((0, 0), Limit(maximum=Decimal(9))), BEST, [0, 0], [1, 1])),
        ("status is right", (SQUARE, {(0, 0): 10}, [0, 0], [1, 1])),
        ("no more can be shipped", (SQUARE, {(0, 0): 10}, [0, 0], [1, 1], Status.PARTIAL)),
        ("no destination should stand in", (SHORT, {(0, 1): 10}, [0], [1, 2])),
        ("no warehouse should stand in", (make_plan([[1], [2]], [10, 10], [10]), {(1, 0): 10}, [1, 2], [0])),
        ("gets its minimum", (replace(SHORT, min_service=Decimal(10)), {(0, 0): 10}, [0], [1, 2])),
        ("as typed", (SHORT, {(0, 0): 5, (0, 1): 5}, [0], [1, 2], Status.OPTIMAL, [5, 5])),
        (
            "shares are fair",
            (
                replace(SHORT, shortage=Shortage.PROPORTIONAL),
                {(0, 0): 8, (0, 1): 2},
                [0],
                [1, 2],
                Status.OPTIMAL,
                [8, 2],
            ),
        ),
    ],
)
def test_a_wrong_answer_is_not_proven(claim, arguments):
    check(SQUARE, BEST, [0, 0], [1, 1])
    with pytest.raises(ProofFailed, match=claim):
        check(*arguments)


def test_an_engine_that_stops_early_gives_no_solution(monkeypatch):
    monkeypatch.setattr(stepping_stone, "most_negative", lambda basis: iter(()))
    with pytest.raises(ProofFailed):
        engine.solve(PUBLISHED)


def test_a_conflict_holds_only_for_its_own_rules():
    plan = replace(PUBLISHED, min_service=Decimal(96))
    (conflict,) = solve(plan).conflicts
    assert conflict.missing == 304
    assert "304 t missing" in conflict.message.say("en")
    with pytest.raises(ProofFailed):
        verify_conflict(replace(plan, min_service=Decimal(95)), conflict)
