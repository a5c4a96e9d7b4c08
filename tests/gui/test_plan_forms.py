from dataclasses import replace
from decimal import Decimal

from PySide6.QtWidgets import QComboBox, QLineEdit

from core import edits
from core.plan import Point, Position
from core.text import Text
from core.units import Mass
from gui.tableau.axis import NAME
from gui.workspace import Tab
from tests.gui.test_analysis_pages import button_on, go_to, rows_of, sections_of, words_on
from tests.published import PUBLISHED, make_plan


def filling(*texts, choices=()):
    def answer(form):
        for field, text in zip(form.findChildren(QLineEdit), texts, strict=False):
            field.setText(text)
        for box, choice in zip(form.findChildren(QComboBox), choices, strict=False):
            box.setCurrentText(choice)
        form.accept()
        assert not form.error.text()

    return answer


def test_a_plain_plan_shows_nothing_of_what_it_does_not_use(planner):
    actions = planner.start_with().window.menus.actions
    assert not any(actions[name].isVisible() for name in ("together", "remove_commodity", "own_tariffs"))
    assert sections_of(go_to(planner, Tab.SHIPMENTS)) == ["Shipments", "By warehouse", "Fulfilment", "Stock"]
    page = go_to(planner, Tab.ANALYSIS)
    assert "More room" not in sections_of(page)
    assert "Routes used: 10." in words_on(page)


def test_a_position_alone_does_not_solve_again(planner):
    solutions = planner.start_with().window.results.solutions
    started = []
    planner.window.results.worker.busy_changed.connect(started.append)
    planner.document.edit_book(
        Text.of("map"), replace(planner.document.book, positions={"mabar": Position(3, 98)})
    )
    assert (started, planner.window.results.solutions) == ([], solutions)


def test_add_month_names_what_it_copies_and_creates(planner):
    planner.start_with(replace(PUBLISHED, name="March 2026", actual={(0, 0): Decimal(1)}))

    def read(form):
        assert form.findChild(QComboBox).currentText() == "March 2026"
        assert form.findChild(QLineEdit).text() == "April 2026"
        form.accept()

    planner.will_answer(read)
    planner.command("add_month")
    assert planner.plan == replace(PUBLISHED, name="April 2026")


def test_a_commodity_is_added_shares_a_tariff_and_is_removed(planner):
    document = planner.start_with(PUBLISHED, replace(PUBLISHED, name="2024")).document
    planner.will_answer(filling("Oil", choices=["liter"]))
    planner.command("add_commodity")
    assert (planner.plan.title, planner.plan.units.amount) == ("2023 · Oil", Mass.LITRE)
    planner.command("next_month")
    assert planner.plan.title == "2024 · Oil"

    def retype(tariff):
        document.edit(
            Text.of(""),
            replace(planner.plan, tariffs=planner.plan.tariffs.changed({(0, 0): Decimal(tariff)})),
        )
        return [plan.tariffs[0, 0] for plan in document.book.plans]

    assert retype(5) == [214, 214, 5, 5]
    planner.command("own_tariffs")
    assert retype(6) == [214, 214, 5, 6]
    planner.command("remove_commodity")
    assert planner.plan.title == "2024 · Rice"


def test_a_settled_point_is_a_rule_that_can_be_opened_again(planner):
    document = planner.start_with(
        replace(PUBLISHED, points=(Point("k", Text.of("Sheet1!B2 is unused.")),))
    ).document
    document.edit_book(Text.of(""), edits.settled(document.book, ["k"]))
    page = go_to(planner, Tab.RULES, 0)
    assert page.list.item(0).text() == "Sheet1!B2 is unused. The planner accepted the plan as it is."
    planner.push(page.remove)
    assert planner.solution.unconfirmed


def test_two_places_of_one_name_are_joined_from_the_table_and_undone(planner):
    plan = make_plan([[2, None], [None, 3]], [12, 0], [4, 6], ["Medan", "Sibolga"], ["Sibolga", "Nias"])
    planner.start_with(plan, replace(plan, name="2")).click(NAME, 0)

    def join(form):
        assert (form.place.currentText(), form.transit.text()) == (
            "Sibolga",
            "Join them as one transit place",
        )
        form.transit.click()
        form.handling_cost.setText("much")
        form.accept()
        assert form.isVisible()
        form.handling_cost.setText("1")
        form.accept()

    planner.will_answer(join)
    planner.command("place")
    assert [solution.total_cost for solution in planner.window.results.solutions] == [48, 48]
    assert rows_of(go_to(planner, Tab.SHIPMENTS, "Kinds of cost").tables[0])[1][-1] == "10"
    assert "do not hold" in words_on(go_to(planner, Tab.ANALYSIS, "Tariff ranges"))
    planner.command("undo")
    assert planner.plan == plan


def test_a_limit_that_differs_by_month_is_not_overwritten_unasked(planner):
    limited = edits.with_storage(replace(PUBLISHED, name="2024"), "Labuhan Deli", edits.Storage(Decimal(7)))
    planner.start_with(PUBLISHED, limited).click(0, NAME)
    planner.will_answer(filling("5"))
    planner.command("place")
    assert [plan.warehouses[0].storage_limit for plan in planner.document.book.plans] == [5, 7]


def test_sacks_are_typed_in_kilograms_and_undone(planner):
    planner.start_with().will_answer(filling("50", "8"))
    planner.command("loads")
    assert (planner.plan.lot, planner.plan.truck) == (Decimal("0.05"), 8)
    assert rows_of(go_to(planner, Tab.SHIPMENTS, "By warehouse").tables[0])[-1][3] == "833,920"
    planner.command("undo")
    assert planner.plan == PUBLISHED


def test_a_small_shipment_is_moved_by_its_button(planner):
    planner.start_with(make_plan([[1, 1], [9, 3]], [104, 200], [100, 90], truck=Decimal(50)))
    page = go_to(planner, Tab.SHIPMENTS, "Small shipments")
    assert rows_of(page.tables[0]) == [["W1", "D2", "4", "W2", "+8", "-1"]]
    planner.push(button_on(page, "Send it from the main warehouse"))
    assert planner.solution.quantities == {(0, 0): 100, (1, 1): 90}


def test_the_recap_offers_to_plan_the_months_together(planner):
    tariffs = [[1, 1], [2, 9]]
    months = make_plan(tariffs, [5, 5], [5, 0], name="Jan"), make_plan(tariffs, [0, 0], [0, 5], name="Feb")
    page = go_to(planner.start_with(*months, carry_over=True), Tab.RECAP, "Planning together")
    assert "planning together saves 35 (70%)" in words_on(page)
    planner.push(button_on(page, "Plan the months together"))
    assert [solution.total_cost for solution in planner.window.results.year] == [10, 5]


def test_a_new_transit_side_is_shown_ready_for_its_tariffs(planner):
    planner.start_with().click(1, NAME)

    def mark(form):
        form.transit.click()
        form.accept()

    planner.will_answer(mark)
    planner.command("place")
    planner.type("9")
    assert (planner.plan.transit, planner.plan.tariffs[0, 7]) == ({1: 7}, 9)
