"""The workspace on a branch's plan: what is in view, locks, why not, and what is said to be wrong."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMenu

from core.plan import Book, Limit, Point
from core.text import Text
from core.workbook import Remark
from gui.dialogs.guide import GuideDialog
from gui.document import Origin
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.entries import Layer
from gui.tableau.lettering import Type
from gui.widgets import Switch
from gui.workspace import Tab
from tests.gui.importing.test_visits import in_dialog
from tests.published import PUBLISHED, make_network, make_plan, number
from tools.made_up_branch import made_up_branch

BRANCH = made_up_branch().plans[0]


def caption(planner):
    return planner.table.caption.sentence.text()


def in_view(planner):
    return [len(axis.in_view()) for axis in planner.view.axes]


def far_unused_route(planner):
    """One in view whose loop runs off the screen."""
    frame, shown = planner.table.frames.steps[-1], planner.view.axes[1].in_view()
    cells = ((row, column) for column in shown for row in range(9))
    return next(c for c in cells if (loop := frame.loop_of(c)) and max(d for _, d in loop.corners) > 40)


def test_a_branch_opens_on_its_plan_with_the_long_side_down(planner):
    planner.start_with(BRANCH)
    assert (planner.view.turned, planner.table.working, planner.view.zoom) == (True, False, 1)
    warehouses, destinations = in_view(planner)
    assert warehouses == 9
    assert destinations >= 15
    planner.press("Down", "Right")
    assert planner.view.current == (1, 1)
    planner.press("Down", "Ctrl+T", "Down")
    assert (planner.view.turned, planner.view.current) == (False, (2, 2))


def test_march_shows_every_warehouse_and_fifteen_destinations(planner, shared_cases):
    planner.open(shared_cases / "routine/march.xlsx")
    assert (in_view(planner)[0], planner.view.zoom) == (9, 1)
    assert in_view(planner)[1] >= 15


def test_the_sample_opens_on_its_working_and_is_whole_at_150_percent(planner, monkeypatch):
    monkeypatch.setattr(planner.view, "devicePixelRatioF", lambda: 1.5)
    planner.window.resize(910, 449)
    planner.start_with()
    assert planner.window.height() == 449
    assert (planner.table.working, planner.view.turned, in_view(planner)) == (True, False, [5, 7])


def test_zoom_shows_more_or_less_and_clicks_still_land(planner):
    before = in_view(planner.start_with(BRANCH))[1]
    planner.press("Ctrl+-", "Ctrl+-")
    assert in_view(planner)[1] > before
    planner.click(MARGIN, 17)
    assert planner.view.current == (MARGIN, 17)
    planner.press("Ctrl+0")
    assert in_view(planner)[1] == before


def test_typing_over_an_allocation_locks_it_and_tells_the_price(planner):
    planner.start_with().click(0, 4)
    planner.type("3000")
    assert (planner.plan.tariffs, planner.plan.limits) == (
        PUBLISHED.tariffs,
        {(0, 4): Limit(number(3000), number(3000))},
    )
    assert (
        caption(planner)
        == "Labuhan Deli → Bakaran Batu is locked at 3,000 t. That raises the total by Rp29,400,000."
    )
    planner.push(planner.table.caption.offer)
    assert planner.plan == PUBLISHED


def test_a_lock_that_changes_deliveries_says_so(planner):
    planner.start_with().click(0, 5)
    planner.type("6250")
    assert "Who receives how much changes too." in caption(planner)


def test_delete_lifts_a_lock_and_never_a_tariff(planner):
    planner.start_with().click(0, 4)
    planner.type("0")
    assert planner.plan.limit((0, 4)).closed
    planner.click(0, 4)
    planner.press("Del")
    assert planner.plan == PUBLISHED
    planner.press("Del")
    assert (planner.plan, "only lifts a lock" in planner.remark) == (PUBLISHED, True)


def test_opening_an_allocation_and_leaving_it_locks_nothing(planner):
    planner.start_with().click(0, 4)
    planner.press("F2")
    assert planner.table.editor.field.text() == "5450"
    planner.press("Return")
    assert not planner.document.modified


def test_a_route_without_a_tariff_cannot_be_locked(planner):
    planner.start_with(replace(PUBLISHED, tariffs=PUBLISHED.tariffs.changed({(0, 1): None}))).click(0, 1)
    planner.type("5")
    assert "no tariff" in planner.table.editor.refusal.text()
    assert not planner.plan.limits


def test_why_not_narrows_to_the_loop_and_comes_back_to_the_same_place(planner):
    planner.start_with(BRANCH).view.verticalScrollBar().setValue(7)
    shown, cell = list(planner.view.axes[1].in_view()), far_unused_route(planner)
    planner.click(*cell)
    planner.settle()
    assert planner.table.caption.title.text() == "Why not this one?"
    assert list(planner.view.axes[1].in_view()) == sorted({d for _, d in planner.view.scene.loop.corners})
    planner.press("Esc")
    assert (list(planner.view.axes[1].in_view()), planner.view.current) == (shown, cell)


def test_a_second_click_on_the_same_spot_means_the_same_route(planner):
    view = planner.start_with(BRANCH).view
    for cell in [(row, column) for column in (5, 11) for row in range(9)]:
        spot = view.rect_of(cell).center().toPoint()
        for button in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            QTest.mouseClick(view.viewport(), button, pos=spot)
            planner.settle()
            assert view.current == cell
        planner.press("Esc")
        assert view.axes[1].scrolled == 0


def test_the_plan_level_tells_a_loop_without_the_dummy(planner):
    planner.start_with(make_plan([[1], [3]], [5, 5], [4])).press("F4")
    planner.click(1, 0)
    assert (planner.view.scene.name(1, 1), planner.table.caption.formula.text()) == (
        "Stock still free to send",
        "+3 -1 = +2",
    )


def test_a_toolbar_button_is_as_usable_as_its_command(planner):
    planner.start_with().command("id")
    for width in (900, 1366):
        planner.window.resize(width, 700)
        planner.settle()
    assert not planner.window.menus.top.buttons["redo"].isEnabled()


def test_the_step_buttons_keep_still(planner):
    play, places = planner.start_with().table.steps.play, set()
    for _ in range(20):
        places.add(play.mapTo(planner.window, play.rect().center()).toTuple())
        planner.press("F7")
    assert len(places) == 1


def test_keys_and_pasting_count_all_lines_while_a_loop_is_shown_alone(planner):
    row, column = far_unused_route(planner.start_with(BRANCH))
    planner.click(row, column)
    planner.settle()
    QApplication.clipboard().setText("10\n20\n")
    planner.press("Ctrl+V")
    assert set(planner.plan.limits) == {(row, column), (row, column + 1)}
    planner.press("Ctrl+Z")
    planner.click(row, column)
    planner.settle()
    planner.press("Down")
    assert planner.view.current == (row, column + 1)


def test_the_brackets_and_epsilon_are_explained(planner):
    planner.start_with()
    assert "(+12) means that each tonne moved into that cell would change the total by +Rp12,000" in caption(
        planner
    )
    assert "(+0.5) means" in planner.view.describe((2, 1))
    degenerate = make_network({"A": 5, "B": 5}, {"X": 5, "Y": 5}, {"A>X": 1, "A>Y": 2, "B>X": 2, "B>Y": 1})
    assert "ε is a shipment of zero" in caption(planner.start_with(degenerate))


def test_a_shipment_is_told_with_its_sacks_and_trips(planner):
    planner.start_with(replace(PUBLISHED, lot=number("0.05"), truck=number(20))).click(0, 4)
    assert caption(planner) == "5,450 t × Rp285/kg = Rp1,553,250,000. 109,000 sacks, 273 trips."
    planner.click(0, NAME)
    assert caption(planner).startswith("7,500 t")


def test_tabs_keep_still_as_the_banner_is_dismissed_and_recalled(planner):
    workspace = planner.start_with().workspace
    banner, place = workspace.summary.banner, workspace.tabs.mapTo(workspace, workspace.tabs.rect().center())
    planner.push(banner.dismiss)
    planner.click(0, MARGIN)
    planner.type("7400")
    assert banner.isHidden()
    assert workspace.tabs.mapTo(workspace, workspace.tabs.rect().center()) == place
    planner.push(workspace.summary.status)
    assert banner.isVisible()


def test_a_conflict_offers_what_is_attainable(planner):
    banner = planner.start_with(replace(PUBLISHED, min_service=number(99))).workspace.summary.banner
    assert planner.workspace.summary.status.text() == "Rules conflict"
    planner.push(banner.buttons[0])
    assert planner.workspace.summary.status.text() == "Proven optimal"
    assert 95 <= planner.plan.min_service < 96


def test_offers_that_do_not_fit_become_a_menu(planner):
    planner.window.resize(910, 449)
    banner = planner.start_with().workspace.summary.banner
    assert banner.folded.isVisible()
    banner.folded.menu().actions()[0].trigger()
    planner.settle()
    assert planner.cost == "Rp12,231,616,000"


def test_a_plan_needs_checking_until_each_point_is_settled(planner):
    def accept_the_first(user):
        user.press("It is right as read")
        user.go()

    points = tuple(Point(key, Text.of(f"Column {key} was not used.")) for key in "KL")
    summary = planner.start_with(replace(PUBLISHED, points=points)).workspace.summary
    for left in ("Column K was not used. And 1 more to check.", "Column L was not used."):
        assert (summary.status.text(), summary.doubts.sentence.text()) == ("Needs checking", left)
        in_dialog(planner, accept_the_first)
        planner.push(summary.doubts.buttons[0])
    assert (summary.status.text(), summary.doubts.isHidden()) == ("Proven optimal", True)


def test_how_this_was_read_is_one_click_from_the_result(planner):
    assert planner.start_with().workspace.summary.reading.isHidden()
    planner.command("sample")
    in_dialog(planner, lambda user: user.leave())
    planner.push(planner.workspace.summary.reading)
    assert planner.asked[-1].startswith("How this was read")


def test_like_notices_come_as_one_and_unfold(planner):
    alike = [Remark(Text("{n} is blank.", "{n} kosong.", n=n), plan=0, column=n) for n in range(1, 6)]
    planner.document.open(Book((PUBLISHED,)), Origin(Text.of("")), (*alike, Remark(Text("Other.", "Lain."))))
    planner.settle()
    notices = planner.workspace.notices.view
    assert [notices.item(n).text() for n in range(notices.count())] == [
        "1 is blank. And 4 more like it…",
        "Other.",
    ]
    QTest.mouseClick(
        notices.viewport(), Qt.MouseButton.LeftButton, pos=notices.visualItemRect(notices.item(0)).center()
    )
    assert (notices.count(), planner.view.current) == (6, (MARGIN, 1))


def test_a_transit_place_is_on_both_sides_and_the_three_costs_add_up(planner):
    places = {"Port": {"handling_cost": 2}, "Mill": {"storage_cost": 1}}
    planner.start_with(make_network({"Mill": 10}, {"Isle": 6}, {"Mill>Port": 3, "Port>Isle": 4}, places))
    scene, summary = planner.view.scene, planner.workspace.summary
    assert [scene.name(axis, line) for axis in (0, 1) for line in (0, 1) if scene.is_transit(axis, line)] == [
        "Port"
    ] * 2
    assert [value.text() for value in summary.costs.values.values()] == ["42", "12", "4"]
    assert (planner.cost, summary.costs.isVisible()) == ("58", True)
    assert not planner.start_with().workspace.summary.costs.isVisible()


def test_a_transit_places_margin_accounts_for_its_stock(planner):
    planner.command("network")
    scene = planner.view.scene
    assert planner.table.caption.offer.isHidden()
    for row in scene.plan.transit:
        has = {measure.title: measure.value(row) or 0 for measure in scene.margins[0]}
        assert has["Stock"] + has["Received"] - has["Used"] - has["Sent"] == has["Left"]


def test_a_shortfall_is_priced_m_only_in_a_network(planner):
    assert planner.start_with().view.scene.face((4, 0)).tariff == "0"
    planner.start_with(make_network({"Mill": 4}, {"Isle": 6}, {"Mill>Port": 3, "Port>Isle": 4})).press("F4")
    assert planner.view.scene.face((2, 0)).tariff == "M"


def test_linked_months_show_their_total_and_a_full_warehouse_stands_out(planner):
    months = [
        make_network({"Mill": n}, {"Isle": 6}, {"Mill>Isle": 3}, {"Mill": {"storage_limit": 4}}, name)
        for name, n in (("May", 10), ("June", 1))
    ]
    compared = planner.start_with(*months, carry_over=True).workspace.summary.compared
    assert (compared.name.text(), compared.value.text()) == ("2 months, stock carried over", "33")
    left = planner.view.scene.margins[0][-1]
    assert (left.phrase(0), left.stands_out(0)) == ("left 4", True)
    assert planner.start_with(*months).workspace.summary.compared.isHidden()


def test_commodities_have_a_selector_only_when_there_are_several(planner):
    top = planner.start_with().window.menus.top
    assert not top.commodities.isVisible()
    planner.start_with(
        *(replace(PUBLISHED, name=m, commodity=c) for c in ("Rice", "Sugar") for m in ("May", "June"))
    )
    QTest.keyClick(top.months, Qt.Key.Key_Down)
    QTest.keyClick(top.commodities, Qt.Key.Key_Down)
    assert (planner.plan.title, top.months.count(), top.commodities.isVisible()) == ("June · Sugar", 2, True)


def test_an_estimate_is_marked_and_a_blank_tariff_offers_one(planner):
    planner.command("sample")
    plan = planner.plan
    changed = replace(
        plan, tariffs=plan.tariffs.changed({(0, 1): None}), estimates={(0, 0): plan.tariffs[0, 0]}
    )
    planner.document.edit(Text.of(""), changed)
    planner.settle()
    assert planner.view.scene.face((0, 0)).tariff == "≈214"
    planner.click(0, 1)
    planner.will_answer(lambda form: form.accept())
    planner.push(planner.table.caption.offer)
    assert planner.view.scene.face((0, 1)).tariff.startswith("≈")


def test_a_slipped_tariff_is_noticed_and_clears_when_mended(planner, qtbot):
    planner.document.open(made_up_branch(), Origin(Text.of("")))
    planner.settle()
    notices = planner.on_tariffs().workspace.notices
    planner.click(2, 3)
    planner.type(str(BRANCH.tariffs[2, 3] * 10))
    qtbot.waitUntil(notices.isVisible)
    assert BRANCH.destinations[3].name in notices.view.item(0).text()
    planner.press("Ctrl+Z")
    qtbot.waitUntil(notices.isHidden)


def test_the_context_menu_is_short(planner):
    planner.start_with()
    for cell in ((0, 0), (0, NAME), (MARGIN, 0)):
        planner.click(*cell)
        planner.view.menu_requested.emit(planner.view.mapToGlobal(planner.view.rect().center()))
        menu = QApplication.activePopupWidget()
        assert isinstance(menu, QMenu)
        assert 4 <= sum(not action.isSeparator() for action in menu.actions()) <= 6
        menu.close()


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("size", [(1366, 705), (1093, 551), (910, 449)])
def test_nothing_is_cut(planner, monkeypatch, language, size):
    cut = []
    monkeypatch.setattr(Type, "cut", lambda kind, text, room: cut.append(text) or text)
    planner.command(language)
    planner.window.resize(*size)
    warehouses = tuple(replace(w, stock=w.stock // 2, reserve=number(1500)) for w in BRANCH.warehouses)
    for plan in (PUBLISHED, replace(BRANCH, warehouses=warehouses, actual={(0, 0): number(5)})):
        planner.start_with(plan, replace(plan, name="Next")).command("pin")
        planner.document.edit(Text.of(""), replace(plan, min_service=number(12)))
        for command in ("tariffs", "allocation", "turn", "turn", "previous", "tariffs"):
            planner.command(command)
            planner.window.grab()
        for step in (0, 1):
            planner.table.steps.go_to(step)
            planner.settle()
            planner.window.grab()
        workspace, steps = planner.workspace, planner.table.steps.list
        labels = [each for each in workspace.summary.findChildren(QLabel) if each.isVisible()]
        parts = [*labels, workspace.summary.status, workspace.tabs, planner.table.layers, planner.table.level]
        assert [part for part in parts if part.width() < part.sizeHint().width()] == []
        assert workspace.summary.compared.isVisible()
        assert workspace.tabs.tabRect(Tab.RECAP).right() <= workspace.tabs.width()
        assert not steps.isVisible() or all(
            steps.sizeHintForColumn(n) <= steps.columnWidth(n) for n in (0, 1)
        )
    assert (planner.window.width(), planner.window.height()) == size
    assert cut == []


def test_a_change_of_theme_keeps_the_view_and_every_figure(planner):
    planner.start_with(BRANCH).press("Ctrl+T", "Ctrl+-", "Ctrl+2", "F7")
    place = planner.table.steps.place
    planner.command("dark")
    planner.settle()
    table = planner.table
    assert (table.view.turned, table.view.chosen_zoom is None, table.layer) == (False, False, Layer.TARIFF)
    assert (table.steps.place, planner.workspace.summary.shipped.isHidden()) == (place, False)


def test_selection_goes_to_the_map_and_back(planner):
    planner.command("sample")
    planner.click(1, NAME)
    assert planner.table.picked_place() == (1, None)
    planner.workspace.show_tab(Tab.MAP)
    planner.settle()
    planner.workspace.page.place_selected.emit(None, 3)
    assert (planner.view.current, planner.workspace.tabs.currentIndex()) == ((MARGIN, 3), Tab.MAP)


def test_the_welcome_page_changes_language_and_opens_a_sample(planner):
    planner.push(planner.window.welcome.findChild(Switch).buttons["id"])
    planner.settle()
    planner.push(planner.window.welcome.tiles["sample"])
    assert planner.cost == "Rp11.967.332.000"


def test_the_guides_contents_lead_to_its_chapters(planner):
    planner.command("guide")
    guide = planner.workspace.findChild(GuideDialog)
    guide.contents.setCurrentRow(2)
    top = guide.pages.cursorForPosition(guide.pages.viewport().rect().topLeft() + QPoint(40, 24))
    assert top.block().text() == guide.contents.currentItem().text()
    guide.pages.verticalScrollBar().setValue(0)
    assert guide.contents.currentRow() == 0
    guide.close()


@pytest.mark.parametrize(("offer", "is_together"), [(0, False), (1, True)])
def test_stock_that_lapses_is_told_from_the_first_month_and_kept_in_one_click(planner, offer, is_together):
    may, june = (
        replace(make_plan([[1, 2]], [n], [4, 6]), name=name) for name, n in (("May", 20), ("June", 0))
    )
    assert planner.start_with(may, replace(may, name="June")).workspace.summary.lapsing.isHidden()
    banner = planner.start_with(may, june).workspace.summary.lapsing
    assert banner.isVisible() and banner.sentence.text().startswith("June goes short")
    planner.push(banner.buttons[offer])
    assert banner.isHidden() and planner.document.book.together is is_together
    assert not planner.window.results.solutions[1].total_unmet


def test_a_place_with_no_tariff_leads_to_its_line(planner):
    banner = planner.start_with(make_plan([[1, None], [2, None]], [5, 5], [4, 6])).workspace.summary.banner
    assert "no tariff yet for D2" in banner.sentence.text()
    planner.push(banner.buttons[0])
    planner.type("7")
    assert planner.plan.tariffs[0, 1] == 7


def test_with_transit_the_summary_tells_demand_met_from_what_the_routes_carry(planner):
    planner.window.files.open_sample_network()
    planner.settle()
    planner.document.show_month(2)
    figure = planner.workspace.summary.shipped
    first, second = (shipment.quantity for shipment in planner.solution.shipments)
    assert first + second < planner.solution.total_shipped
    assert (figure.name.text(), figure.detail.text()) == ("Demand met", f"{first + second} t on 2 routes")


def test_nothing_is_said_as_none_and_a_plan_without_amounts_is_not_called_optimal(planner):
    planner.start_with(make_plan([[1, 2]], [5], [5, 7]))
    summary = planner.workspace.summary
    assert "D2 gets none of its 7" in summary.banner.sentence.text()
    planner.document.edit(Text.of("edit"), make_plan([[1, 2]], [0], [0, 0]))
    planner.settle()
    assert "No figures yet" in summary.status.text()


def test_a_full_route_is_not_said_to_gain(planner):
    planner.start_with(replace(PUBLISHED, limits={(0, 4): Limit(maximum=number(3000))}))
    assert planner.solution.quantities[0, 4] == 3000
    assert "moved out of that cell" in planner.view.describe((0, 4))
    assert "moved into that cell" in caption(planner)


def test_the_recap_is_not_crowded_by_one_months_shortage(planner):
    planner.start_with(PUBLISHED, replace(PUBLISHED, name="Later"))
    banner = planner.workspace.summary.banner
    for tab, is_shown in ((Tab.TABLE, True), (Tab.RECAP, False), (Tab.SHIPMENTS, True)):
        planner.workspace.show_tab(tab)
        planner.settle()
        assert banner.isVisible() == is_shown
