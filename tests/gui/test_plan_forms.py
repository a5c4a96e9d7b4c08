from dataclasses import replace
from decimal import Decimal

from PySide6.QtWidgets import QComboBox, QLineEdit

from core import edits
from core.plan import Point, Position
from core.text import Text
from core.units import Mass
from gui.workspace import Tab
from tests.gui.test_analysis_pages import go_to, sections_of, words_on
from tests.published import PUBLISHED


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
