from dataclasses import replace
from decimal import Decimal

from core import edits
from core.analysis import tables
from core.analysis.choices import fairer_choices
from core.analysis.comparison import headline
from core.analysis.recap import Line, recap_of
from core.analysis.savings import baseline_cost, find_savings, savings_sentences, unpriced_warning
from core.plan import Book
from core.report import ReportOptions, report_sections
from core.solver import solve, solve_book
from core.units import Units
from tests.published import PUBLISHED, make_plan


def with_actual(plan, amounts):
    return replace(plan, actual={cell: Decimal(amount) for cell, amount in amounts.items()})


def test_a_saving_that_comes_from_other_deliveries_is_split_off():
    plan = make_plan([[1, 9], [2, 7]], [5, 5], [10, 10])
    solution = solve(with_actual(plan, {(0, 1): 5, (1, 0): 5}))
    savings = find_savings(solution)
    assert (savings.baseline_cost, savings.like_for_like, savings.differing) == (55, 15, (0, 1))
    assert "the best plan saves 15 (27.27%)" in savings_sentences(solution, savings)[-1].say("en")


def test_shipping_more_is_not_held_against_the_plan():
    solution = solve(with_actual(make_plan([[2]], [10], [10]), {(0, 0): 4}))
    first, _, fair = (sentence.say("en") for sentence in savings_sentences(solution, find_savings(solution)))
    assert "costs 12 (150%) more" in first
    assert "same total" in fair


def test_deliveries_beyond_the_stock_have_no_like_for_like():
    assert find_savings(solve(with_actual(make_plan([[2]], [10], [10]), {(0, 0): 11}))).like_for_like is None


def test_an_actual_shipment_without_a_tariff_is_not_priced_as_free():
    plan = with_actual(make_plan([[2, None]], [10], [5, 5]), {(0, 0): 5, (0, 1): 5})
    assert baseline_cost(plan) is None
    assert "W1 → D2" in unpriced_warning(plan).say("en")


def test_the_fairer_choices_of_the_published_case():
    assert [choice.extra_cost for choice in fairer_choices(solve(PUBLISHED))] == [264_284_000, 122_413_000]
    assert fairer_choices(solve(make_plan([[1]], [5], [5]))) == ()


def test_the_recap_adds_up_exactly_across_changing_names():
    months = [
        with_actual(make_plan([[0.1], [0.3]], [3, 2], [4], ["NA", "B"], name="Jan"), {(0, 0): 2, (1, 0): 2}),
        make_plan([[0.2, 0.7]], [5], [4, 4], ["na "], name="Feb"),
        make_plan([[1]], [1], [2], name="Mar", min_service=Decimal(100)),
    ]
    recap = recap_of([solve(month) for month in months])
    assert recap.without_plan == ("Mar",)
    assert [(line.name, str(line.cost), line.saving) for line in recap.months] == [
        ("Jan", "0.6", Decimal("0.2")),
        ("Feb", "1.5", None),
    ]
    assert [(line.name, line.shipped, line.left) for line in recap.warehouses] == [("NA", 8, 0), ("B", 1, 1)]
    assert [(line.name, line.unmet) for line in recap.destinations] == [("D1", 0), ("D2", 3)]
    assert recap.year == Line("", Decimal("2.1"), 9, 3, 1, Decimal("0.2"), added=10)
    assert recap_of([solve(months[2])]).months == ()


def test_sharing_is_not_called_fairer_when_the_worst_off_gain_nothing():
    assert fairer_choices(solve(make_plan([[None, 1, 1]], [12], [5, 5, 5]))) == ()


def test_a_missing_month_and_a_lost_warehouse_are_printed():
    first = make_plan([[1], [1]], [5, 5], [2], name="Desember 2025")
    last = make_plan([[1]], [5], [2], name="Maret 2026")
    solutions = solve_book(Book((first, last), carry_over=True))
    assert solutions[0].cautions == ()
    printed = [repr(list(section.blocks)) for section in report_sections(solutions, ReportOptions("en"))]
    assert "not counted: January 2026 and February 2026" in printed[0]
    assert "carry-over skips January 2026 and February 2026" in printed[2]
    assert "Stock left at W2 is not carried in" in printed[2]


def test_a_pinned_plan_that_delivers_less_is_not_headlined_as_a_saving():
    plan = make_plan([[2, 3]], [10], [5, 5])
    pinned = solve(plan)
    less = headline(solve(edits.with_reserve(plan, [0], Decimal(4))), pinned)
    assert (less.is_saving, less.value.say("en"), less.detail.say("en")) == (False, "-12", "delivers 4 less")
    assert "sav" not in less.sentence.say("en")
    cheaper = headline(solve(replace(plan, tariffs=plan.tariffs.changed({(0, 1): Decimal(1)}))), pinned)
    assert (cheaper.is_saving, cheaper.value.say("en")) == (True, "10")
    assert headline(solve(replace(plan, commodity="Gula")), pinned) is None


def test_the_recaps_saving_is_for_the_same_deliveries_when_carry_over_delivers_more():
    first = with_actual(make_plan([[1], [3]], [4, 9], [4], name="Jan"), {(1, 0): 4})
    second = with_actual(make_plan([[1], [3]], [0, 2], [9], name="Feb"), {(1, 0): 2})
    recap = recap_of(solve_book(Book((first, second), carry_over=True)))
    assert recap.year.shipped == 13
    assert [line.saving for line in (*recap.months, *recap.destinations)] == [8, 0, 8]


def test_a_month_whose_actual_cannot_be_planned_leaves_no_false_stock_to_the_next():
    first = with_actual(make_plan([[1], [3]], [4, 0], [4], name="Jan"), {(0, 0): 5})
    second = with_actual(make_plan([[1], [3]], [0, 4], [4], name="Feb"), {(1, 0): 4})
    recap = recap_of(solve_book(Book((first, second), carry_over=True)))
    assert ([line.saving for line in recap.months], recap.unmatched) == ([None, 0], ("Jan",))


def test_solvers_last_answer_is_called_that():
    plan = replace(with_actual(make_plan([[1], [3]], [4, 9], [4]), {(1, 0): 4}), actual_from_solver=True)
    solution = solve(plan)
    totals, _ = tables.savings_tables(solution, find_savings(solution))
    assert totals.columns[1].heading.say("en") == "Solver's last answer"
    assert totals.rows[0][1:] == (12, 4, -8)
    assert "ealisasi" not in headline(solution).sentence.say("id")
    typed = edits.with_actual(plan, {(0, 0): Decimal(1)})
    assert (typed.actual, typed.actual_from_solver) == ({(0, 0): 1}, False)


def test_whole_rupiah_add_up_as_they_are_shown():
    solution = solve(make_plan([[0.5, 0.5, 0.5]], [3], [1, 1, 1], units=Units(currency="Rp")))
    table = tables.shipments_table(solution)
    assert [tables.entry_text(row[-1]).say("id") for row in (*table.rows, table.footer)] == [
        "1",
        "1",
        "0",
        "2",
    ]
    assert table.footer[-1] == Decimal("1.5")


def test_the_overview_prices_what_does_not_come_from_the_cheapest():
    solution = solve(make_plan([[1, 1], [9, 3]], [104, 200], [100, 90]))
    assert tables.detours_table(solution).rows == [("W2", "D2", 86, "W1", 2, 172)]
    assert "help most at W1: one more unit there saves 2." in tables.overview_sentences(solution)[-1].say(
        "en"
    )
