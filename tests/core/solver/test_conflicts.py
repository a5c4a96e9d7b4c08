import random
from dataclasses import replace
from decimal import Decimal

from core.plan import Book, Limit
from core.solution import Status
from core.solver import solve, solve_book
from tests.oracle import random_plan
from tests.published import PUBLISHED, make_network, make_plan


def told(solution):
    (conflict,) = solution.conflicts
    return conflict.message.say("en"), [remedy.label.say("en") for remedy in conflict.remedies]


def test_the_reserve_is_named_with_what_is_attainable():
    reserves = tuple(replace(warehouse, reserve=Decimal(1000)) for warehouse in PUBLISHED.warehouses)
    assert told(solve(replace(PUBLISHED, warehouses=reserves, min_service=Decimal(88)))) == (
        "The reserve at all the warehouses (4,000 t) leaves only 37,696 t for the minimum service of all "
        "destinations, which needs 38,500 t: 804 t missing. 86.16% is attainable.",
        ["Lower the minimum service to 86.16%", "Lower the reserve at Labuhan Deli to 196 t"],
    )


def test_the_service_offered_is_the_highest_that_works():
    rng, offered = random.Random(41), 0
    for _ in range(120):
        plan = replace(random_plan(rng), min_service=Decimal(100))
        for conflict in solve(plan).conflicts:
            (remedy,) = conflict.remedies
            assert solve(remedy.plan).status is not Status.INFEASIBLE
            higher = replace(plan, min_service=remedy.plan.min_service + Decimal("0.01"))
            assert solve(higher).status is Status.INFEASIBLE
            offered += 1
    assert offered > 30


def test_an_eased_figure_is_no_finer_than_the_plan():
    plan = make_network({"A": 10}, {"X": 11}, {"A>X": 1}, {"A": {"reserve": 5}, "X": {"min_service": 55.5}})
    assert told(solve(plan))[1][1] == "Lower the reserve at A to 3"


def test_stock_with_nowhere_to_go_names_place_month_and_amount():
    def month(name, stock):
        return make_network(
            {"Mabar": stock}, {"X": 10}, {"Mabar>X": 1}, {"Mabar": {"storage_limit": 25}}, name
        )

    solutions = solve_book(Book((month("May", 30), month("June", 22), month("July", 90)), together=True))
    assert {solution.status for solution in solutions} == {Status.INFEASIBLE}
    assert told(solutions[1]) == (
        "In June, 7 at Mabar can be neither shipped nor stored: there is room for only 25.",
        ["Raise the storage limit at Mabar to 32"],
    )
    assert told(solutions[0])[0].startswith(
        "The months are planned together, and the rules of June conflict."
    )


def test_a_ports_intake_is_named():
    places = {"Port": {"intake_limit": 4}, "Nias": {"min_service": 100}}
    assert told(solve(make_network({"A": 50}, {"Nias": 10}, {"A>Port": 1, "Port>Nias": 1}, places))) == (
        "The intake limit at Port leaves only 4 for the minimum service of Nias, which needs 10: 6 missing. "
        "40% is attainable.",
        ["Lower the minimum service to 40%", "Raise the intake limit at Port to 10"],
    )


def test_a_circle_that_pays_is_named():
    plan = make_network({}, {}, {"A>B": 1, "B>C": -3, "C>A": 1, "C>D": -9, "D>B": 20})
    assert told(solve(plan))[0].startswith("The circle A → B → C → A pays for every round, without limit.")


def test_a_lock_must_be_whole_lots():
    plan = make_plan([[1]], [500], [500], lot=Decimal(50), limits={(0, 0): Limit(Decimal(120), Decimal(120))})
    assert told(solve(plan)) == (
        "W1 → D1 is locked at 120, which is not a whole number of lots of 50.",
        ["Lock W1 → D1 at 100", "Lock W1 → D1 at 150"],
    )


def test_months_in_different_lots_are_not_planned_together():
    may, june = (
        make_plan([[1]], [5], [5], name="May"),
        make_plan([[1]], [5], [5], name="June", lot=Decimal(5)),
    )
    assert "June differs from May" in told(solve_book(Book((may, june), together=True))[1])[0]


def test_a_remedy_leaves_out_the_stock_carried_in():
    plan = make_plan([[1]], [10], [4])
    second = solve_book(Book((plan, make_plan([[1]], [0], [12], min_service=Decimal(100))), carry_over=True))[
        1
    ]
    (remedy,) = second.conflicts[0].remedies
    assert (remedy.plan.min_service, remedy.plan.warehouses[0].carried) == (50, 0)


def test_unlike_conflicts_get_one_remedy_for_them_all():
    places = {"A": {"reserve": 12}, "B": {"storage_limit": 1}}
    solution = solve(make_network({"A": 10, "B": 9}, {"X": 5}, {"A>X": 1, "B>X": 1}, places))
    assert told(solution)[1] == ["Lower the reserve at A to 10; Raise the storage limit at B to 4"]


def test_a_transit_place_that_cannot_get_enough_for_all_its_duties():
    places = {"Port": {"intake_limit": 4, "reserve": 6, "min_service": 100}}
    assert told(solve(make_network({"A": 50}, {"Port": 3}, {"A>Port": 1, "Port>X": 1}, places))) == (
        "Port can get at most 4, too little for its reserve of 6 and its minimum service of 3: 5 missing. "
        "Add stock or lower the rule.",
        ["Lower the reserve at Port to 1"],
    )


def test_a_remedy_leaves_alone_a_rule_that_has_no_part_in_the_conflict():
    places = {"Port": {"reserve": 5}, "B": {"storage_limit": 1}}
    routes = {"A>Port": 1, "Port>Y": 1, "B>X": 1}
    solution = solve(make_network({"A": 2, "B": 9}, {"X": 5}, routes, places, min_service=Decimal(50)))
    (remedy,) = solution.conflicts[0].remedies
    assert remedy.label.say("en") == "Lower the reserve at Port to 2; Raise the storage limit at B to 4"
