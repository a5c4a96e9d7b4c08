from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QTreeWidget

from core.geography.sphere import kilometres
from core.plan import Book
from core.text import Text
from gui.document import Origin
from gui.map.layout import Focus, Showing
from gui.workspace import Tab
from tests.places import PUBLISHED_POSITIONS as POSITIONS
from tests.published import PUBLISHED

LEFT = Qt.MouseButton.LeftButton


class MapUser:
    def __init__(self, planner):
        self.planner = planner

    page = property(lambda self: self.planner.workspace.page)
    view = property(lambda self: self.page.view)
    layout = property(lambda self: self.view.drawn.layout)
    positions = property(lambda self: self.planner.document.book.positions)

    def open(self, *plans, positions=POSITIONS):
        self.planner.document.open(Book(plans or (PUBLISHED,), positions=positions), Origin(Text.of("plan")))
        self.planner.settle()
        self.planner.workspace.show_tab(Tab.MAP)
        return self.settle()

    def settle(self):
        self.planner.settle()
        self.planner.qtbot.waitUntil(lambda: self.view.is_current)
        return self

    def spot(self, key):
        return QPointF(*self.layout.spots[self.page.scene.numbers[key]]).toPoint()

    def click(self, widget, spot=None):
        QTest.mouseClick(widget, LEFT, pos=spot or widget.rect().center())
        self.settle()

    def drag(self, start, end):
        QTest.mousePress(self.view, LEFT, pos=start)
        QTest.mouseMove(self.view, end)
        QTest.mouseRelease(self.view, LEFT, pos=end)
        self.settle()

    def show(self, mode):
        self.page.modes.setCurrentIndex(mode)
        self.page.modes.activated.emit(mode)
        self.settle()


@pytest.fixture
def user(planner):
    return MapUser(planner)


def test_the_sample_opens_with_its_map(user):
    user.planner.window.files.open_sample()
    user.planner.settle()
    user.planner.workspace.show_tab(Tab.MAP)
    assert len(user.settle().layout.legs_in_view) == 10
    assert not user.page.placing.isChecked()
    assert user.layout.focus is None


def test_selection_goes_to_the_tableau_and_back(user):
    user.open()
    x, y = user.layout.along_legs()[12, 0]
    user.click(user.view, QPoint(round(x), round(y)))
    assert user.page.details.route.text().startswith("Mabar → Kisaran Naga\n9,050 t · 131 km")
    assert user.planner.table.selected_lines() == ([1], [3])

    user.planner.workspace.go_to(2, 5)
    user.planner.workspace.show_tab(Tab.MAP)
    assert user.settle().layout.focus == Focus(2, 4 + 5)
    QTest.keyClick(user.view, Qt.Key.Key_Escape)
    assert user.settle().layout.focus is None


def test_dragging_pans_and_moves_no_place(user):
    start = user.open().spot("palopat")
    user.drag(start, start + QPoint(60, -40))
    assert (user.spot("palopat") - start - QPoint(60, -40)).manhattanLength() <= 1
    assert not user.planner.document.modified


def test_keys_zoom_pan_and_return(user):
    first = user.open().view.frame
    for key in (Qt.Key.Key_Plus, Qt.Key.Key_Right):
        QTest.keyClick(user.view, key)
    assert user.view.frame.scale > first.scale and user.view.frame.x > first.x
    QTest.keyClick(user.view, Qt.Key.Key_0)
    assert user.settle().layout.frame == first


def test_suggestions_wait_to_be_taken_and_each_step_undoes(user):
    panel = user.open(positions={}).page.positions
    assert panel.isVisible()
    assert (user.positions, user.layout.legs, len(user.page.scene.placed)) == ({}, [], 11)

    user.click(panel.accept_all)
    assert set(POSITIONS) - set(user.positions) == {"lumban pea", "palopat"}
    user.click(panel.use)
    assert user.positions["lumban pea"] == POSITIONS["lumban pea"]
    other = next(n for n in range(panel.choices.count()) if "Pijor Koling" in panel.choices.itemText(n))
    panel.choices.setCurrentIndex(other)
    panel.choices.activated.emit(other)
    user.click(panel.use)
    assert user.positions["palopat"] == POSITIONS["palopat"]
    assert not panel.isVisible() and len(user.layout.legs) == 10

    for left in (10, 9, 0):
        user.planner.document.undo()
        assert len(user.positions) == left
    assert "Labuhan Deli" in user.settle().page.details.missing.text()


def test_a_position_is_dragged_typed_pointed_at_and_removed(user):
    user.open().click(user.page.placing)
    panel, frame, target = user.page.positions, user.view.frame, user.spot("palopat") + QPoint(50, -30)
    user.drag(user.spot("palopat"), target)
    assert user.positions["palopat"] == frame.position(QPointF(target))

    QTest.keyClicks(panel.search, "1,5; 99,25")
    QTest.keyClick(panel.search, Qt.Key.Key_Return)
    assert user.settle().positions["palopat"] == (1.5, 99.25)

    QTest.keyClicks(panel.search, "Sipirok")
    QTest.keyClick(panel.search, Qt.Key.Key_Return)
    assert user.settle().positions["palopat"] == (1.5, 99.25)
    user.click(panel.use)
    assert kilometres(user.positions["palopat"], (1.52, 99.3)) < 15

    user.click(panel.remove)
    assert "palopat" not in user.positions
    QTest.mouseDClick(user.view, LEFT, pos=QPoint(40, 40))
    assert user.settle().positions["palopat"] == frame.position(QPointF(40, 40))


def test_comparisons_are_offered_only_when_they_can_be_made(user):
    user.open()
    assert user.page.modes.count() == 2
    user.show(1)
    assert user.layout.showing is Showing.AREAS

    user.planner.window.results.pin(user.planner.solution)
    user.planner.document.edit(
        Text.of(""), replace(PUBLISHED, tariffs=PUBLISHED.tariffs.changed({(1, 3): None}))
    )
    user.settle().show(2)
    assert (1, 4 + 3, -9050) in [(leg.origin, leg.target, leg.change) for leg in user.layout.legs]
    assert Focus(1, 4 + 3) in user.page.details.list.keys
    user.planner.window.results.pin(None)
    assert user.settle().layout.showing is Showing.FLOWS


def test_months_are_added_up_on_request_and_saved_as_a_picture(user, tmp_path):
    user.open(PUBLISHED, replace(PUBLISHED, name="2024"))
    assert user.layout.largest == 9050
    user.page.all_months.click()
    assert user.settle().layout.largest == 18100
    user.planner.file_names.append(tmp_path / "year.xlsx")
    user.planner.command("save_map")
    assert (tmp_path / "year.xlsx.png").read_bytes().startswith(b"\x89PNG")


def test_estimates_are_used_only_as_ticked(user):
    plan = replace(PUBLISHED, tariffs=PUBLISHED.tariffs.changed({(0, column): None for column in range(7)}))
    user.open(plan).click(user.view, user.spot("labuhan deli"))
    user.planner.will_answer(lambda dialog: dialog.reject())
    user.click(user.page.details.estimate)
    assert user.planner.plan is plan

    def all_but_the_first(dialog):
        dialog.findChild(QTreeWidget).topLevelItem(0).setCheckState(0, Qt.CheckState.Unchecked)
        dialog.accept()

    user.planner.will_answer(all_but_the_first)
    user.click(user.page.details.estimate)
    assert user.planner.plan.estimated == {(0, column) for column in range(1, 7)}
    assert user.planner.plan.tariffs[0, 0] is None
    assert Decimal(200) < user.planner.plan.tariffs[0, 1] < 260


def test_a_route_that_may_be_closed_on_purpose_is_offered_unticked(user):
    user.open(replace(PUBLISHED, tariffs=PUBLISHED.tariffs.changed({(2, 2): None})))

    def refused(dialog):
        dialog.accept()
        assert dialog.error.text() == "Tick at least one route."
        dialog.reject()

    user.planner.will_answer(refused)
    user.planner.command("estimate")
    assert not user.planner.document.modified


def test_positions_come_from_a_file_in_any_spelling(user, tmp_path, monkeypatch):
    path = tmp_path / "koordinat.csv"
    lines = (f"GBB {key.upper()},{north},{east}\n" for key, (north, east) in POSITIONS.items())
    path.write_text("Tempat,Lintang,Bujur\n" + "".join(lines))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))
    user.open(positions={})
    user.planner.will_answer(lambda review: review.accept())
    user.click(user.page.positions.from_file)
    assert user.positions == POSITIONS
    assert len(user.layout.legs) == 10 and not user.page.placing.isChecked()
