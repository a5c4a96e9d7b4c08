from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from gui.tableau.axis import MARGIN, NAME
from tests.published import PUBLISHED

SHIFT = Qt.KeyboardModifier.ShiftModifier


def test_typing_over_solves_again_and_undo_takes_it_back(planner):
    planner.start_with().on_tariffs().click(0, 4)
    planner.type("x")
    assert (planner.cost, planner.view.current) == ("Rp12,032,732,000", (1, 4))
    assert planner.window.isWindowModified()
    planner.press("Ctrl+Z")
    assert planner.cost == "Rp11,967,332,000"
    assert not planner.window.isWindowModified()
    planner.press("Ctrl+Y")
    assert planner.plan.tariffs[0, 4] is None


def test_f2_tab_arrows_and_escape_work_as_in_excel(planner):
    planner.start_with().on_tariffs().click(0, 3)
    planner.press("F2")
    planner.type("321", then="Tab")
    assert (planner.plan.tariffs[0, 3], planner.view.current) == (Decimal("247.4321"), (0, 4))
    planner.type("7", then="Left")
    assert (planner.plan.tariffs[0, 4], planner.view.current) == (7, (0, 3))
    planner.type("9", then="Esc")
    assert planner.plan.tariffs[0, 3] == Decimal("247.4321")
    planner.press("Ctrl+Right", "Tab")
    planner.type("8,000", then="Tab")
    assert (planner.plan.warehouses[0].stock, planner.view.current) == (8000, (1, 0))


@pytest.mark.parametrize(
    ("cell", "text", "reason"),
    [
        ((0, 0), "abc", "is not a number"),
        ((1, MARGIN), "-5", "cannot be negative"),
        ((MARGIN, 2), "1e99", "too large"),
        ((0, NAME), "mabar", "is used already"),
        ((4, 0), "5", "by itself"),
    ],
)
def test_a_bad_entry_is_refused_in_place(planner, cell, text, reason):
    planner.start_with().on_tariffs().click(*cell)
    planner.type(text, then="Return" if cell != (4, 0) else None)
    assert planner.table.editor.refusal.isVisible()
    assert reason in planner.table.editor.refusal.text()
    assert (planner.plan, planner.view.current) == (PUBLISHED, cell)


def test_an_entry_lands_where_it_was_begun(planner):
    planner.start_with().on_tariffs().click(0, 1)
    planner.type("7", then=None)
    planner.view.select((4, 0))
    planner.command("allocation")
    assert (planner.plan.tariffs, planner.plan.limits) == (
        PUBLISHED.tariffs.changed({(0, 1): Decimal(7)}),
        {},
    )


def test_delete_clears_a_range_in_one_step(planner):
    planner.start_with().on_tariffs().click(0, 6)
    planner.click(1, MARGIN, SHIFT)
    planner.press("Del")
    assert [planner.plan.tariffs[row, 6] for row in range(3)] == [None, None, 412]
    assert [warehouse.stock for warehouse in planner.plan.warehouses] == [0, 0, 6803, 8196]
    planner.press("Ctrl+Z")
    assert planner.plan == PUBLISHED


def test_dragging_selects_and_control_enter_fills(planner):
    view = planner.start_with().on_tariffs().view
    first, last = (view.rect_of(cell).center().toPoint() for cell in ((0, 0), (1, 1)))
    QTest.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=first)
    QTest.mouseMove(view.viewport(), last)
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=last)
    planner.type("5", then="Ctrl+Return")
    assert [planner.plan.tariffs[cell] for cell in ((0, 0), (1, 1), (2, 1))] == [5, 5, Decimal("213.5")]


def test_pasted_numbers_settle_their_own_style(planner):
    planner.start_with().on_tariffs().click(0, 0)
    QApplication.clipboard().setText("1.250\t247,4\r\n-\t3\r\n")
    planner.press("Ctrl+V")
    pasted = [planner.plan.tariffs[cell] for cell in ((0, 0), (0, 1), (1, 0), (1, 1))]
    assert pasted == [1250, Decimal("247.4"), None, 3]


def test_pasted_numbers_that_read_two_ways_are_asked_about(planner):
    planner.start_with().on_tariffs().click(0, MARGIN)
    QApplication.clipboard().setText("7.600\n19.000\n")
    planner.will_answer("Thousands: 7,600")
    planner.press("Ctrl+V")
    assert [warehouse.stock for warehouse in planner.plan.warehouses[:2]] == [7600, 19000]


def test_one_bad_cell_stops_the_whole_paste(planner):
    planner.start_with().on_tariffs().click(0, 0)
    QApplication.clipboard().setText("1\t2\n3\tsoon\n")
    planner.press("Ctrl+V")
    assert planner.plan == PUBLISHED
    assert "Mabar / Naga Pita" in planner.table.editor.refusal.text()


def test_lines_are_added_renamed_and_removed_with_their_rules(planner):
    planner.start_with().on_tariffs().click(1, 4)
    planner.command("close_route")
    planner.click(0, 0)
    planner.command("add_0")
    planner.type("<b>Baru</b>")
    assert [w.name for w in planner.plan.warehouses[:3]] == ["Labuhan Deli", "<b>Baru</b>", "Mabar"]
    planner.click(0, 0)
    planner.command("remove_1")
    assert list(planner.plan.limits) == [(2, 3)]
    planner.press(*["Ctrl+Z"] * 4)
    assert planner.plan == PUBLISHED


def test_a_minimum_above_the_maximum_is_refused_in_the_form(planner):
    def fill(form):
        QTest.keyClicks(form.minimum, "4000")
        QTest.keyClicks(form.maximum, "3000")
        QTest.keyClick(form.maximum, Qt.Key.Key_Return)
        assert form.isVisible()
        assert "above the maximum" in form.error.text()
        form.minimum.clear()
        QTest.keyClick(form.maximum, Qt.Key.Key_Return)

    planner.start_with().on_tariffs().click(0, 4)
    planner.will_answer(fill)
    planner.press("Ctrl+R")
    assert planner.cost == "Rp11,996,732,000"
    assert planner.view.scene.face((0, 4)).rule == "≤3,000"


@pytest.mark.parametrize(
    ("command", "typed", "cost"),
    [
        ("reserve", "500", "Rp11,123,332,000"),
        ("service", "90", "Rp12,089,745,000"),
        ("raise", "10", "Rp13,164,065,200"),
    ],
)
def test_forms_apply_to_all_that_is_selected(planner, command, typed, cost):
    def fill(form):
        field = form.findChildren(QLineEdit)[-1]
        QTest.keyClicks(field, typed)
        QTest.keyClick(field, Qt.Key.Key_Return)

    planner.start_with().on_tariffs().press("Ctrl+A")
    planner.will_answer(fill)
    planner.command(command)
    assert planner.cost == cost


def test_a_locked_shipment_survives_a_dearer_tariff(planner):
    planner.start_with().on_tariffs().click(0, 4)
    planner.command("lock")
    planner.type("999")
    assert planner.solution.quantities[0, 4] == 5450


def test_a_new_plan_is_typed_straight_through_past_the_dummy(planner):
    planner.will_answer(lambda form: form.accept())
    planner.press("Ctrl+N")
    assert planner.workspace.summary.status.text() == "Not filled in"
    assert not planner.window.menus.actions["print"].isEnabled()
    for entry in map(str, (1, 2, 3, 4, 10, 4, 3, 2, 1, 20, 5, 5, 5, 5, 30, 6, 7, 8, 9)):
        planner.type(entry, then="Tab")
    assert (planner.plan.total_stock, planner.plan.total_demand, planner.cost) == (60, 30, "Rp48,000")


def test_a_new_name_can_reach_every_month(planner):
    planner.start_with(PUBLISHED, replace(PUBLISHED, name="2024")).click(0, NAME)
    planner.will_answer("Every month")
    planner.type("Deli")
    assert [plan.warehouses[0].name for plan in planner.document.book.plans] == ["Deli", "Deli"]


def test_a_change_of_theme_keeps_what_typing_sets_and_where(planner):
    planner.start_with().on_tariffs().command("actual")
    planner.click(2, 3)
    planner.command("dark")
    planner.type("500")
    assert (planner.plan.actual, planner.plan.tariffs) == ({(2, 3): 500}, PUBLISHED.tariffs)
