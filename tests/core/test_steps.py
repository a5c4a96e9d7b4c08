import random
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import numpy as np

from core.plan import Limit
from core.solution import Start
from core.solver import solve
from core.steps import Stage, Steps
from tests.oracle import random_plan
from tests.published import PUBLISHED, make_plan


def test_published_penalties_and_marks():
    frame = Steps(solve(PUBLISHED))[0]
    assert [frame.penalty(line) for line in range(12)] == [213, 213, 213.5, 213, 0] + [170.5] * 7
    assert frame.marks((0, 2)) == (62, 275, 213)
    assert "213.5, is in row Pulo Brayan Darat I" in frame.sentence.say("en")


def test_published_costs_move_by_move():
    steps = Steps(solve(PUBLISHED))
    assert len(steps) == 1 + 11 + 7 + 1
    assert [float(steps.cost_after(moves) / 1000) for moves in range(8)] == [
        12438506.7, 12194620.5, 12040583.5, 12029533.5, 12004533.5, 11977083.5, 11968283.5, 11967332,
    ]  # fmt: skip
    assert steps.figure(steps.first_move).say("id") == "-Rp243.886.200"


def test_an_empty_cell_shows_its_loop_and_sum():
    loop = Steps(solve(PUBLISHED))[-1].loop_of((1, 2))
    assert loop.corners == ((1, 2), (1, 0), (0, 0), (0, 2))
    assert loop.formula.say("en") == "+287 -214 +214 -275 = +12"
    assert (loop.amount, loop.leaving) == (147, (0, 2))


def test_a_limit_that_ends_a_move_is_named():
    plan = make_plan([[9, 1], [1, 9]], [10, 10], [10, 10], limits={(0, 1): Limit(maximum=Decimal(4))})
    moves = [frame for frame in Steps(solve(plan, Start.NORTHWEST)) if frame.loop and frame.loop.amount]
    assert "A limit, not an emptied cell, ends the move: W1 → D2 reaches its maximum of 4" in (
        moves[-1].sentence.say("en")
    )


def test_each_loop_turns_its_tableau_into_the_next():
    rng = random.Random(5)
    for number in range(300):
        plan = random_plan(rng, rules=number % 2)
        plan = replace(plan, preferred=((0, 0),) * (number % 3 == 0))
        solution = solve(plan, rng.choice(list(Start)))
        if solution.trace is None:
            continue
        steps = Steps(solution)
        frames = list(steps)
        for frame, following in pairwise(frames):
            assert frame.sentence.say("id") != frame.sentence.say("en")
            if frame.basis is None:
                continue
            expected = dict(frame.amounts)
            if frame.stage is Stage.MOVE:
                assert frame.loop.index == frame.index(frame.chosen)
                for corner, sign in zip(frame.loop.corners, frame.loop.signs, strict=True):
                    expected[corner] = expected.get(corner, 0) + sign * frame.loop.amount
            assert carried(expected) == carried(following.amounts)
            if frame.cost is not None:
                priced = carried(frame.amounts).items()
                assert frame.cost == sum(amount * steps.layout.tariff(cell) for cell, amount in priced)
        costs = [frame.cost for frame in frames if frame.cost is not None]
        assert (costs[0], costs[-1]) == (solution.initial_cost, solution.total_cost)
        for cell in np.ndindex(steps.layout.shape):
            if loop := frames[-1].loop_of(cell):
                assert loop.index == frames[-1].index(cell)
                assert not loop.index.improves
                assert frames[-1].explain(cell)[1] == loop


def carried(amounts):
    return {cell: amount for cell, amount in amounts.items() if amount}
