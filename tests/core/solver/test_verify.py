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
from core.solver.answer import answers
from core.solver.network import months_of
from core.solver.proof import Cut, Evidence, ProofFailed, verify, verify_circle, verify_cut
from core.solver.run import Run
from tests.published import PUBLISHED, make_network, make_plan

SQUARE = make_plan([[1, 5], [5, 1]], [10, 10], [10, 10])
BEST = {(0, 0): 10, (1, 1): 10}


REWARD = 1000


def check(plan, amounts, u, v, status=Status.OPTIMAL, shares=None, error=0, reward=REWARD):
    """A unit is worth -u at each warehouse and v at each destination."""
    lines = tuple(
        Shipment(*cell, Decimal(n), tariff := plan.tariffs[cell] or Decimal(0), n * tariff)
        for cell, n in amounts.items()
    )
    solution = Solution(plan, Start.IAPC, status, lines, sum(line.cost for line in lines) + error)
    shares = shares or [destination.demand for destination in plan.destinations]
    evidence = Evidence([scaled(Decimal(share)) for share in shares], -np.array(u), np.array(v), reward)
    verify([solution], [evidence], 0, UNWATCHED)


def with_limit(cell, limit):
    return replace(SQUARE, limits={cell: limit})


SHORT = make_plan([[1, 2]], [10], [10, 10])


@pytest.mark.parametrize(
    ("claim", "arguments"),
    [
        ("pay to use more", (SQUARE, {(0, 1): 10, (1, 0): 10}, [0, 0], [5, 5])),
        ("pay to use less", (SQUARE, {(0, 1): 10, (1, 0): 10}, [0, 0], [1, 1])),
        ("sends more than", (SQUARE, {(0, 0): 10, (0, 1): 10}, [0, -4], [1, 5])),
        ("gets too much", (SQUARE, {(0, 0): 10, (1, 0): 10}, [-4, 0], [5, 1])),
        ("costs add up", (SQUARE, BEST, [0, 0], [1, 1], Status.OPTIMAL, None, 1)),
        ("priced right", (make_plan([[None]], [1], [1]), {(0, 0): 1}, [0], [0])),
        ("its minimum", (with_limit((0, 1), Limit(Decimal(1))), BEST, [0, 0], [1, 1])),
        ("its maximum", (with_limit((0, 0), Limit(maximum=Decimal(9))), BEST, [0, 0], [1, 1])),
        ("status is right", (SQUARE, {(0, 0): 10}, [0, 0], [1, 1])),
        ("no more can be delivered", (SQUARE, {(0, 0): 10}, [0, 0], [1, 1], Status.PARTIAL)),
        ("nor more cheaply", (SHORT, {(0, 1): 10}, [2 - REWARD], [REWARD - 1, REWARD])),
        ("stands in the way", (SHORT, {(0, 1): 10}, [1 - REWARD], [REWARD, REWARD + 1])),
        ("delivery comes first", (SQUARE, BEST, [0, 0], [1, 1], Status.OPTIMAL, None, 0, 20)),
        ("whole lots", (replace(SQUARE, lot=Decimal(3)), BEST, [0, 0], [1, 1])),
        ("the right stock is kept", (make_plan([[1], [2]], [10, 10], [10]), {(1, 0): 10}, [1, 2], [0])),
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
    cut = Cut(True, [frozenset(conflict.rows)], [frozenset(conflict.columns)])
    verify_cut([plan], cut, conflict.missing)
    with pytest.raises(ProofFailed):
        verify_cut([replace(plan, min_service=Decimal(95))], cut, conflict.missing)


def test_a_circle_must_pay_and_be_open():
    routes, circle = {"A>B": 1, "B>A": -2}, [(0, 0), (1, 1)]
    verify_circle(make_network({}, {}, routes), circle)
    for places, claim in (({"A": {"handling_cost": 1}}, "pays"), ({"A": {"intake_limit": 5}}, "open circle")):
        with pytest.raises(ProofFailed, match=claim):
            verify_circle(make_network({}, {}, routes, places), circle)


def test_a_networks_answer_is_not_proven_for_other_rules():
    """Each change makes the answer unlawful or no longer the best."""
    routes = {"A>X": 9, "A>T": 1, "T>X": 1}
    places = {"A": {"storage_cost": 1, "storage_limit": 30}, "T": {"intake_limit": 4, "storage_limit": 0}}

    def months(**changes):
        changed = {name: {**figures, **changes.get(name, {})} for name, figures in places.items()}
        return [make_network({"A": stock}, {"X": 10}, routes, changed) for stock in (30, 0)]

    run = Run.on_network(months_of(months(), UNWATCHED), Start.IAPC, UNWATCHED)
    solutions = answers(run, Start.IAPC, UNWATCHED)
    verify(solutions, run.evidence(), 0, UNWATCHED)
    for changes, claim in (
        ({"T": {"intake_limit": 3}}, "takes in more"),
        ({"T": {"intake_limit": 5}}, "transit is used right"),
        ({"A": {"storage_limit": 19}}, "holds more"),
        ({"A": {"storage_cost": 2}}, "storage are priced right"),
    ):
        with pytest.raises(ProofFailed, match=claim):
            verify(
                [replace(solutions[0], plan=months(**changes)[0]), solutions[1]], run.evidence(), 0, UNWATCHED
            )
    with pytest.raises(ProofFailed, match="open as they closed"):
        verify([solutions[0], replace(solutions[1], plan=months()[1])], run.evidence(), 0, UNWATCHED)
    first, second = run.evidence()
    with pytest.raises(ProofFailed, match="delivery comes first"):
        verify(solutions, [first._replace(reward=second.reward), second], 0, UNWATCHED)
