import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import numpy as np

from core.plan import Book, Limit
from core.solution import Start
from core.solver import solve, solve_book
from core.steps import Stage, Steps
from tests.oracle import random_network, random_plan
from tests.published import PUBLISHED, make_network, make_plan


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


def test_an_unused_route_is_explained_in_plain_words():
    sentence, loop = Steps(solve(PUBLISHED))[-1].explain((1, 2))
    assert sentence.say("en") == (
        "Each tonne more this way would add Rp12,000 to the total: it replaces a shipment from Labuhan Deli, "
        "and Mabar has less for Sumber Mufakat."
    )
    assert loop.corners[0] == (1, 2)


def test_a_loop_through_a_transit_place_turns_at_its_own_cell():
    plan = make_network({"Medan": 10}, {"Nias": 10}, {"Medan>Nias": 9, "Medan>Port": 2, "Port>Nias": 3})
    frame = next(frame for frame in Steps(solve(plan)) if frame.loop and frame.loop.amount)
    signs = dict(zip(frame.loop.corners, frame.loop.signs, strict=True))
    assert signs == {(0, 0): -1, (0, 1): 1, (1, 1): -1, (1, 0): 1}
    assert "Port takes in more" in frame.sentence.say("en")
    assert Steps(solve(plan))[-1].amounts[1, 1] == -10


def test_a_loop_through_next_months_stock_is_told():
    routes = {"A>X": 1, "B>X": 2}
    months = (
        make_network({"A": 10, "B": 10}, {"X": 10}, routes, name="May"),
        make_network({"A": 0, "B": 0}, {"X": 10}, {**routes, "B>X": 9}, name="June"),
    )
    solutions = solve_book(Book(months, together=True), Start.NORTHWEST)
    frame = next(f for solution in solutions for f in Steps(solution) if f.loop and f.loop.amount)
    assert "A keeps more from May for June" in frame.sentence.say("en")
    assert "B keeps less from May for June" in frame.sentence.say("en")
    assert (len(frame.loop.corners), len(frame.loop.legs), frame.loop.index.value) == (4, 8, -7)
    assert Steps(solutions[1])[-1].amounts[0, 2] == -10


def test_a_networks_moves_replay_on_each_months_tableau():
    rng, checked = random.Random(6), 0
    for number in range(150):
        book = Book(tuple(random_network(rng, lots=number % 4 == 0)), together=True)
        solutions = solve_book(book, rng.choice([Start.IAPC, *Start]))
        if solutions[0].trace is None:
            continue
        assert sum(solution.iterations for solution in solutions) == len(solutions[0].trace.moves)
        for solution in solutions:
            steps = Steps(solution)
            frames, layout = list(steps), steps.layout
            assert (len(steps.allocations), len(steps.moves)) == (
                steps.first_move - steps.first_allocation,
                solution.iterations,
            )
            assert steps.cost_after(solution.iterations) == sum(each.total_cost for each in solutions)
            for frame in frames:
                assert frame.sentence.say("id") != frame.sentence.say("en")
                assert all(cell[0] < layout.shape[0] and cell[1] < layout.shape[1] for cell in frame.amounts)
                for cell in (
                    np.ndindex(layout.shape) if frame.stage in (Stage.PENALTIES, Stage.RESULT) else ()
                ):
                    assert (frame.marks(cell) is None) or layout.is_route(cell)
                    if (answer := frame.explain(cell)) and (loop := answer[1]):
                        assert answer[0].say("id") != answer[0].say("en")
                        assert (loop.corners[0], loop.index) == (cell, frame.index(cell))
                        assert not loop.index.improves
            result = frames[-1].amounts
            assert {
                cell: n for cell, n in carried(result).items() if layout.is_route(cell)
            } == solution.quantities
            for row in range(layout.shape[0]):
                assert sum(n for cell, n in result.items() if cell[0] == row) == layout.supply(row)
            for column in range(layout.shape[1]):
                assert sum(n for cell, n in result.items() if cell[1] == column) == layout.demand(column)
            for move, frame in zip(
                solution.trace.moves_in(solution.month), frames[steps.first_move :], strict=False
            ):
                expected = Counter(frame.amounts)
                for corner, sign in zip(frame.loop.corners, frame.loop.signs, strict=True):
                    expected[corner] += sign * frame.loop.amount
                after = {
                    c: Decimal(n) / 10**6 for c, n in layout.amounts(steps._basis(move + 1).amounts()).items()
                }
                corner = {solution.plan.shape: 0}
                assert carried({**expected, **corner}) == carried({**after, **corner})
                checked += 1
    assert checked > 200
