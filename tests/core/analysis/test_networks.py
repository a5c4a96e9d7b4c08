"""Analyses of transit, storage and months planned together, on plans small enough to check by hand."""

import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from core import edits
from core.analysis import tables
from core.analysis.choices import fairer_choices
from core.analysis.comparison import headline
from core.analysis.recap import recap_of
from core.analysis.rules import rules_of, without_rule
from core.analysis.savings import baseline_cost, find_savings
from core.analysis.sensitivity import Sensitivity
from core.analysis.stock import is_full, movements
from core.analysis.trials import totals
from core.analysis.year import Bottleneck, bottlenecks, room_step, room_value, together_gain
from core.edits import Intake, Storage
from core.plan import Book
from core.solver import solve, solve_book
from core.steps.replay import Steps
from core.units import OFFICE_UNITS, Mass, Units
from core.workbook import read_files
from tests.oracle import highs_together, random_network
from tests.published import make_plan, number


def stored(plan, name, limit=None, cost=0):
    return edits.with_storage(plan, name, Storage(number(limit), number(cost)))


def port_plan():
    """Medan sends 10 through Sibolga, which keeps 4 for itself and sends 6 on to Nias."""
    plan = make_plan([[2, None], [None, 3]], [12, 0], [4, 6], ["Medan", "Sibolga"], ["Sibolga", "Nias"])
    plan = edits.with_intake(edits.with_transit(plan, "Sibolga", True), "Sibolga", Intake(None, Decimal(1)))
    return stored(stored(plan, "Sibolga", None, 9), "Medan", 2, 5)


def island_year():
    """Only W1 reaches D2, which needs 5 in February; month by month, January uses W1 up."""
    tariffs = [[1, 1], [2, None]]
    return make_plan(tariffs, [5, 5], [5, 0], name="Januari"), make_plan(
        tariffs, [0, 0], [0, 5], name="Februari"
    )


def random_year(seed):
    chance = random.Random(seed)
    tariffs = [[chance.choice([None, chance.randint(1, 9999) / 100]) for _ in range(4)] for _ in range(3)]
    months = []
    for name in ("Januari", "Februari", "Maret"):
        stock, demand = ([chance.randint(0, 9999) / 1000 for _ in range(count)] for count in (3, 4))
        units = replace(OFFICE_UNITS, tariff_per=OFFICE_UNITS.amount)
        plan = make_plan(tariffs, stock, demand, ["A", "B", "T"], ["T", "X", "Y", "Z"], name, units=units)
        plan = stored(stored(edits.with_transit(plan, "T", True), "A", None, 30.5), "T", 40, 0.25)
        months.append(edits.with_intake(plan, "X", Intake(number(6), number(1.5))))
    return solve_book(Book(tuple(months), carry_over=seed % 3 == 1, together=seed % 3 == 2))


def shown(entry):
    return entry.near if isinstance(entry, tables.Shown) else entry or 0


def test_every_leg_is_listed_and_no_tonne_counts_twice():
    solution = solve(port_plan())
    assert movements(solution) == [(0, 12, 0, 10, 0, 2), (0, 0, 10, 0, 10, 0)]
    assert [is_full(solution, row) for row in (0, 1)] == [True, False]
    legs = tables.shipments_table(solution)
    assert [row[:3] for row in legs.rows] == [("Medan", "Sibolga", 10), ("Sibolga", "Nias", 6)]
    assert (legs.footer[2], legs.footer[-1]) == (None, 38)
    assert [row[-1] for row in tables.costs_table(solution).rows] == [38, 10, 10]
    assert tables.fulfilment_table(solution).footer[1:4] == (10, 10, 0)
    year = recap_of([solution]).year
    assert (year.shipped, year.cost, year.transport, year.left) == (10, 58, 38, 2)


@pytest.mark.parametrize("seed", range(12))
def test_the_years_tables_add_up_down_and_across(seed):
    year = random_year(seed)
    recap = recap_of(year)
    assert recap.year.cost == sum(solution.total_cost for solution in year)
    assert recap.year.shipped == sum(solution.total_shipped for solution in year)
    assert sum(line.cost for line in recap.destinations) + recap.year.storage == recap.year.cost
    assert bool(recap.year.lapsed) <= (seed % 3 == 0)
    by_month, by_warehouse, by_destination = tables.recap_tables(recap, year[0].plan)
    assert shown(by_month.footer[1]) == shown(by_warehouse.footer[1])
    for table in (by_month, by_warehouse, by_destination):
        kinds = [
            place for place, column in enumerate(table.columns) if column.heading.say("en").endswith("(Rp)")
        ]
        for place in kinds:
            assert sum(shown(row[place]) for row in table.rows) == shown(table.footer[place])
        for row in table.rows if len(kinds) > 1 else ():
            assert shown(row[1]) == sum(shown(row[place]) for place in kinds[1:])
    for solution in year:
        assert all(sum(moved[:3]) == sum(moved[3:]) for moved in movements(solution))
        assert tables.place_costs_table(solution).footer[-1] == solution.handling_cost + solution.storage_cost


def test_on_random_networks_together_is_never_dearer_and_room_never_hurts():
    rng, gains, rooms = random.Random(5), 0, 0
    for count in range(60):
        months = random_network(rng, months=3, lots=count % 4 == 0)
        year = solve_book(Book(tuple(replace(p, shortage="cheapest") for p in months), together=True))
        if year[0].total_cost is None:
            continue
        sign, found = -1 if year[0].plan.maximize else 1, together_gain(year)
        if (apart := totals(found.in_turn)) is not None:
            assert sign * found.same_deliveries <= sign * apart.cost
            gains += found.same_deliveries != apart.cost
        for place in bottlenecks(year):
            change = room_value(year, place)
            rooms += change != (0, 0)
            assert change.shipped or sign * change.cost <= 0
        recap = recap_of(year)
        assert (recap.year.cost, recap.year.shipped) == totals(year)
        assert all(table.rows or table.notes for table in tables.year_tables(year, recap))
    assert gains
    assert rooms


def test_planning_together_delivers_more_and_is_priced_for_the_same_deliveries():
    for book in (Book(island_year(), carry_over=True), Book(island_year(), together=True)):
        table = tables.together_table(solve_book(book))
        assert [row[1:] for row in table.rows] == [(5, 5, 0), (5, 15, 10), (5, 10, 5), (5, 0, -5)]
        assert "comes to the same total" in table.notes[0].say("en")
        assert "receive 5 more" in table.notes[1].say("en")


def test_planning_together_saves_when_it_keeps_stock_for_a_dear_route():
    months = tuple(replace(p, tariffs=p.tariffs.changed({(1, 1): Decimal(9)})) for p in island_year())
    found = together_gain(solve_book(Book(months, together=True)))
    assert (sum(s.total_cost for s in found.in_turn), found.same_deliveries) == (50, 15)


def test_more_room_is_worth_what_solving_with_it_gives():
    def year(limit):
        tariffs = [[1, 1], [2, 9]]
        months = (
            make_plan(tariffs, [5, 9], [5, 0], name="Jan"),
            make_plan(tariffs, [0, 0], [0, 5], name="Feb"),
        )
        return solve_book(Book(tuple(stored(plan, "W1", limit) for plan in months), together=True))

    assert bottlenecks(year(2)) == [Bottleneck("W1", False, ("Jan",))]
    cost, more = (sum(solution.total_cost for solution in year(limit)) for limit in (2, 3))
    assert room_value(year(2), bottlenecks(year(2))[0]) == (more - cost, 0) == (-7, 0)
    assert tables.room_table(year(9)).rows == ()
    in_kilograms = replace(year(2)[0].plan, units=Units(Mass.KG))
    assert [room_step(replace(in_kilograms, lot=lot)) for lot in (None, Decimal(30))] == [1000, 1020]


def test_an_analysis_that_does_not_hold_says_so():
    plain = make_plan([[1, 2]], [5], [4, 4])
    together = solve_book(Book((plain, replace(plain, name="2")), together=True))[0]
    for solution in (solve(port_plan()), together):
        (table,) = tables.analysis_tables(solution)
        assert (table.rows, "do not hold" in table.notes[0].say("en")) == ((), True)
        with pytest.raises(ValueError, match="do not hold"):
            Sensitivity(solution)
    assert fairer_choices(together) == ()


def test_the_actual_of_a_network_is_priced_with_handling_and_storage():
    plan = replace(port_plan(), actual={(0, 0): Decimal(10), (1, 1): Decimal(6)})
    assert baseline_cost(plan) == solve(plan).total_cost == 58
    assert find_savings(solve(plan)).differing == ()


def test_one_month_of_several_planned_together_is_never_called_a_saving():
    first, second = island_year()
    first = replace(first, tariffs=first.tariffs.changed({(1, 0): Decimal(0)}), actual={(0, 0): Decimal(5)})
    assert headline(solve(first)).is_saving
    assert not headline(solve_book(Book((first, second), together=True))[0]).is_saving


def test_a_networks_rules_are_listed_and_can_be_taken_away():
    plan = port_plan()
    assert [rule.sentence.say("en") for rule in rules_of(plan)] == [
        "Medan: stores at most 2; storage costs 5.",
        "Sibolga: a transit place; storage costs 9; handling costs 1.",
        "Medan → Nias is closed.",
    ]
    for rule in list(rules_of(plan))[:2]:
        plan = without_rule(plan, rule)
    assert not plan.is_network
    alike = stored(stored(plan, "Medan", 7), "Sibolga", 7)
    assert next(rules_of(alike, grouped=True)).sentence.say("en") == "Medan and Sibolga: stores at most 7."


def test_room_in_the_north_sumatra_year_is_worth_what_highs_says():
    book = read_files([Path(__file__).parents[2] / "cases/network/north-sumatra-year.xlsx"]).book
    table = tables.room_table(solve_book(replace(book, together=True)))
    assert all(isinstance(row[3], Decimal) for row in table.rows)
    name, _, _, worth, _ = table.rows[0]
    roomier = [stored(plan, name, 201, edits.terms_of(plan, name).storage.cost) for plan in book.plans]
    by_highs = (highs_together(roomier)[1] - highs_together(book.plans)[1]) * 1000
    assert (name, worth) == ("Nias", round(by_highs))


def test_the_steps_of_months_planned_together_end_on_the_total_of_them_all():
    year = solve_book(Book(tuple(island_year()), together=True))
    whole = sum(solution.total_cost for solution in year)
    for solution in year:
        steps = Steps(solution)
        assert solution.total_cost != whole
        assert steps.figure(len(steps) - 1) == solution.plan.units.money(whole)


def test_the_recap_marks_that_closing_stock_is_not_added_up():
    year = solve_book(Book(tuple(island_year()), together=True))
    by_month, *_ = tables.recap_tables(recap_of(year), year[0].plan)
    assert any(note.say("en").startswith("* Not a sum") for note in by_month.notes)
