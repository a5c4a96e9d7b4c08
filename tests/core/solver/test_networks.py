import json
import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from core.job import Cancelled, Job
from core.plan import Book, Limit, Point, Shortage
from core.solution import Start, Status
from core.solver import solve, solve_book, tableau
from core.solver.months import solve_in_turn
from core.tariffs import Tariffs
from core.text import Text
from core.workbook import read_files
from tests.oracle import random_network, random_plan
from tests.published import make_network, make_plan
from tools.benchmark.solvers import or_tools, salur_year
from tools.benchmark.years import make_year

CASES = Path(__file__).parents[2] / "cases" / "network"


def together(*plans):
    return solve_book(Book(plans, together=True))


@pytest.mark.parametrize(("name", "expected"), json.loads((CASES / "expected.json").read_text()).items())
def test_published_networks_from_every_start(name, expected):
    book = replace(read_files([CASES / name]).book, together=bool(expected["flags"]))
    for start in Start:
        assert sum(month.total_cost for month in solve_book(book, start)) == expected["cost_in_all"]


def test_three_kinds_of_cost_and_no_tonne_counted_twice():
    places = {"Port": {"handling_cost": 0.5}, "Medan": {"storage_cost": 0.25}}
    plan = make_network({"Medan": 14}, {"Nias": 6, "Port": 4}, {"Medan>Port": 2, "Port>Nias": 3}, places)
    solution = solve(plan)
    assert (solution.transport_cost, solution.handling_cost, solution.storage_cost) == (38, 5, 1)
    assert (solution.received, solution.delivered, solution.unused) == ((6, 10), (6, 4), (4, 0))
    profit = solve(replace(plan, maximize=True))
    assert (profit.transport_cost, profit.handling_cost, profit.total_cost) == (46, -7, 39)


def test_nobody_goes_short_now_to_serve_a_cheaper_place_later():
    may, june = (
        make_network({"A": 10}, {"X": 10}, {"A>X": 900}),
        make_network({"A": 0}, {"Y": 10}, {"A>Y": 1}),
    )
    assert [month.total_shipped for month in together(may, june)] == [10, 0]
    held_back = together(may, replace(june, min_service=Decimal(30)))
    assert [(month.total_shipped, month.status) for month in held_back] == [(7, "optimal"), (3, "optimal")]


def test_what_gets_through_a_bottleneck_is_shared():
    routes = {"A>Port": 1, "Port>X": 1, "Port>Y": 5}
    plan = make_network({"A": 999}, {"X": 100, "Y": 300}, routes, {"Port": {"intake_limit": 100}})
    assert solve(plan).delivered[:2] == (100, 0)
    assert solve(replace(plan, shortage=Shortage.PROPORTIONAL)).delivered[:2] == (25, 75)
    assert solve(plan).reason.say("en") == (
        "300 at A cannot reach Y, because of the intake limit at Port and closed or capped routes."
    )


def test_one_who_is_cut_off_takes_no_share_from_the_rest():
    plan = make_network({"A": 999}, {"X": 100, "Y": 100}, {"A>X": 1}, {"A": {"storage_cost": 1}})
    solution = solve(replace(plan, shortage=Shortage.PROPORTIONAL))
    assert (solution.delivered, solution.status) == ((100, 0), Status.PARTIAL)


def test_shares_that_would_overfill_a_warehouse_are_dropped_with_a_caution():
    routes, places = {"A>X": 1, "B>X": 1, "B>Y": 1}, {"A": {"storage_limit": 0}}
    plan = make_network(
        {"A": 90, "B": 10}, {"X": 100, "Y": 100}, routes, places, shortage=Shortage.PROPORTIONAL
    )
    (solution,) = solve_book(Book((plan,)))
    assert solution.total_shipped == 100
    assert "not shared" in solution.cautions[0].say("en")


def test_each_commodity_has_its_own_stock():
    def month(name, commodity, stock):
        return make_plan([[1]], [stock], [4], name=name, commodity=commodity)

    plans = (
        month("May", "Rice", 10),
        month("May", "Sugar", 5),
        month("June", "Rice", 0),
        month("June", "Sugar", 0),
    )
    for linking in ({"carry_over": True}, {"together": True}):
        solutions = solve_book(Book(plans, **linking))
        assert [(each.plan.title, each.total_shipped) for each in solutions] == [
            ("May · Rice", 4), ("May · Sugar", 4), ("June · Rice", 4), ("June · Sugar", 1),
        ]  # fmt: skip


def test_a_month_doubts_those_that_it_depends_on():
    point, plan = Point("key", Text.of("Sheet!A1")), make_plan([[1]], [5], [4])
    plans = plan, replace(plan, points=(point,)), plan, replace(plan, commodity="Sugar")

    def unconfirmed(**linking):
        return [len(solution.unconfirmed) for solution in solve_book(Book(plans, **linking))]

    assert unconfirmed() == [0, 1, 0, 0]
    assert unconfirmed(carry_over=True) == [0, 1, 1, 0]
    assert unconfirmed(together=True) == [1, 1, 1, 0]


def test_known_months_are_reused_only_while_none_has_changed():
    book = make_year((3, 8), 4).book()
    known = solve_book(book)
    assert tuple(solve_in_turn(book, Start.IAPC, Job(), known)) == known
    edited = replace(book, plans=(*book.plans[:3], replace(book.plans[3], min_service=Decimal(1))))
    assert next(solve_in_turn(edited, Start.IAPC, Job(), known)).trace is not known[0].trace
    assert not next(solve_in_turn(replace(book, together=False), Start.IAPC, Job(), known)).together
    again = solve_book(replace(book, plans=tuple(month.plan for month in known)))
    assert [month.shipments for month in again] == [month.shipments for month in known]


def test_a_preferred_route_is_loaded_in_a_network():
    plan = make_network({"A": 5}, {"X": 5}, {"A>X": 2, "A>T": 1, "T>X": 1, "T>U": 0, "U>T": 0})
    assert solve(plan).quantities == {(0, 0): 5}
    assert solve(replace(plan, preferred=((1, 0), (1, 2)))).quantities == {(0, 1): 5, (1, 0): 5}


def test_lots_round_demand_up_and_stock_down():
    solution = solve(make_plan([[1, 1], [2, 2]], [149, 500], [120, 50], lot=Decimal(50)))
    assert (solution.sent, solution.unused) == ((100, 100), (49, 400))
    assert (solution.unmet, solution.surplus, solution.lots(solution.total_shipped)) == ((0, 0), (30, 0), 4)


def test_odd_amounts_add_up_to_a_lot_over_the_months():
    plans = (make_plan([[1]], [30], [50], lot=Decimal(50)),) * 2
    for linking in ({"carry_over": True}, {"together": True}):
        assert [(m.total_shipped, m.unused) for m in solve_book(Book(plans, **linking))] == [
            (0, (30,)),
            (50, (10,)),
        ]


def test_march_in_sacks(shared_cases):
    march = read_files([shared_cases / "routine" / "march.xlsx"]).book.plans[0]
    assert solve(replace(march, lot=Decimal(50))).total_cost == Decimal("919814974.5")


def test_a_plain_plan_costs_the_same_as_a_network():
    rng = random.Random(31)
    for _ in range(150):
        plan = replace(
            random_plan(rng, rules=True), shortage=Shortage.CHEAPEST, lot=rng.choice([None, Decimal(2)])
        )
        roomy = tuple(replace(warehouse, storage_limit=Decimal(10**6)) for warehouse in plan.warehouses)
        grid, network = solve(plan), solve(replace(plan, warehouses=roomy))
        assert (grid.status, grid.total_cost) == (network.status, network.total_cost)


@pytest.mark.parametrize("textbook_cells", [0, 10_000])
def test_numbers_beyond_64_bits(monkeypatch, textbook_cells):
    monkeypatch.setattr(tableau, "TEXTBOOK_ROUTES", textbook_cells)
    rng, big = random.Random(32), Decimal(10**20)

    def grown(place, *fields):
        return replace(
            place, **{field: getattr(place, field) and getattr(place, field) * big for field in fields}
        )

    for _ in range(25):
        plans = random_network(rng)
        huge = [
            replace(
                plan,
                tariffs=Tariffs(plan.tariffs.counts.astype(object) * 10**20, 0, plan.tariffs.missing),
                warehouses=tuple(
                    grown(w, "stock", "reserve", "storage_limit", "storage_cost") for w in plan.warehouses
                ),
                destinations=tuple(
                    grown(d, "demand", "intake_limit", "handling_cost") for d in plan.destinations
                ),
                limits={cell: grown(limit, "minimum", "maximum") for cell, limit in plan.limits.items()},
            )
            for plan in plans
        ]
        small, large = (sum(month.total_cost or 0 for month in together(*months)) for months in (plans, huge))
        assert large == small * big * big


@pytest.mark.parametrize(("shape", "months"), [((60, 400), 1), ((9, 124), 12), ((30, 200), 4)])
def test_large_sparse_months_agree_with_or_tools(shape, months):
    year = make_year(shape, months, westward=months == 4)
    assert salur_year(year)() == or_tools(year)()


def test_a_year_reports_progress_and_can_be_cancelled():
    job = Job(lambda activity, fraction: job.cancel())
    with pytest.raises(Cancelled):
        solve_book(make_year((9, 124), 12).book(), job=job)


def test_a_circle_that_is_capped_pays_as_far_as_it_may():
    plan = make_network({}, {}, {"A>B": 1, "B>A": -3})
    assert solve(replace(plan, limits={(0, 0): Limit(maximum=Decimal(7))})).total_cost == -14
