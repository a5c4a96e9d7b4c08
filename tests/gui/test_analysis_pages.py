from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QAbstractItemModelTester, QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QPushButton

from core.plan import Shortage
from gui.tableau.axis import MARGIN
from gui.workspace import Tab
from tests.published import PUBLISHED, make_plan


def go_to(planner, tab, section=None):
    tabs = planner.workspace.tabs
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(tab).center())
    planner.settle()
    page = planner.workspace.page
    if isinstance(section, str):
        section = [page.list.item(row).text() for row in range(page.list.count())].index(section)
    if section is not None:
        spot = page.list.visualItemRect(page.list.item(section)).center()
        QTest.mouseClick(page.list.viewport(), Qt.MouseButton.LeftButton, pos=spot)
        planner.settle()
    return page


def sections_of(page):
    return [page.list.item(row).text() for row in range(page.list.count()) if not page.list.isRowHidden(row)]


def rows_of(view):
    model = view.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def words_on(page):
    return " ".join(label.text() for label in page.findChildren(QLabel) if label.isVisible())


def button_on(page, text):
    return next(button for button in page.findChildren(QPushButton) if button.text() == text)


def test_the_shipment_list_sorts_finds_and_copies(planner):
    page = go_to(planner.start_with(), Tab.SHIPMENTS)
    view = page.tables[0]
    QAbstractItemModelTester(view.model(), QAbstractItemModelTester.FailureReportingMode.Warning, view)
    assert rows_of(view)[-1] == ["Total", "", "41,696", "", "11,967,332,000"]
    view.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    assert rows_of(view)[0][:3] == ["Mabar", "Kisaran Naga", "9,050"]
    planner.press("Ctrl+F")
    planner.type("palopat", then=None)
    view.setFocus()
    planner.press("Ctrl+C")
    assert QApplication.clipboard().text().splitlines()[1:] == [
        "Pulo Brayan Darat II\tPalopat\t3393\t412\t1397916000",
        "Pulo Brayan Darat I\tPalopat\t2607\t412\t1074084000",
    ]


def test_the_fairer_choice_is_offered_with_its_price(planner):
    offer = planner.start_with().workspace.summary.banner.buttons[0]
    assert offer.text() == "Share in proportion: +Rp264,284,000"
    planner.push(offer)
    assert (planner.plan.shortage, planner.cost) == (Shortage.PROPORTIONAL, "Rp12,231,616,000")
    page = go_to(planner, Tab.RULES, 0)
    planner.push(page.remove)
    assert planner.plan == PUBLISHED


def test_pasted_actual_shipments_give_an_honest_saving(planner):
    planner.start_with().command("actual")
    QApplication.clipboard().setText(
        "\t\t\t\t3446\t\t4054\n4500\t\t4950\t7743\t2004\t\t\n\t6803\t\t\t\t\t\n\t\t\t\t\t6250\t1946\n"
    )
    planner.click(0, 0)
    planner.press("Ctrl+V")
    assert planner.plan.tariffs == PUBLISHED.tariffs
    assert "not like for like" in words_on(go_to(planner, Tab.ANALYSIS))
    words = words_on(go_to(planner, Tab.ANALYSIS, "Against the actual"))
    assert "costs Rp471,174,700 (3.79%) less" in words
    assert "different amounts to Naga Pita, Kisaran Naga and Sarudik" in words
    assert "For the very same deliveries" in words


def test_moving_to_an_equal_plan_keeps_the_cost(planner):
    before = planner.start_with().solution.quantities
    page = go_to(planner, Tab.ANALYSIS, "Equal plans")
    route = page.route()
    planner.push(button_on(page, "Move to the plan with this route"))
    assert planner.cost == "Rp11,967,332,000"
    assert route not in before
    assert planner.solution.quantities[route] > 0


def test_what_if_sets_two_results_side_by_side(planner):
    planner.start_with().command("pin")
    planner.on_tariffs()
    planner.click(0, 4)
    planner.type("-")
    page = go_to(planner, Tab.ANALYSIS, "What if")
    assert rows_of(page.tables[0])[0] == [
        "Total cost (Rp)",
        "11,967,332,000",
        "12,032,732,000",
        "+65,400,000",
    ]
    assert ["Labuhan Deli", "Bakaran Batu", "5,450", "0", "-5,450"] in rows_of(page.tables[1])


def test_the_starts_are_compared(planner):
    rows = rows_of(go_to(planner.start_with(), Tab.ANALYSIS, "Starts compared").tables[0])
    assert len(rows) == 6
    assert rows[0] == ["IAPC", "12,438,506,700", "3.94", "7"]


def test_a_month_is_added_and_an_edit_flows_on_by_carry_over(planner):
    planner.start_with(make_plan([[2]], [10], [6], name="Desember 2025"))
    planner.will_answer(lambda form: form.accept())
    planner.command("add_month")
    assert planner.window.menus.months.currentText() == "January 2026"
    planner.command("carry_over")
    assert planner.solution.unused == (8,)
    QTest.keyClick(planner.window.menus.months, Qt.Key.Key_Up)
    planner.click(0, MARGIN)
    planner.type("20")
    planner.press("Ctrl+PgDown")
    assert planner.solution.unused == (18,)
    assert planner.solution.plan.warehouses[0].carried == 14
    assert rows_of(go_to(planner, Tab.RECAP).tables[0])[-1] == ["Total", "24", "12", "0", "18"]


def test_the_recap_does_not_add_costs_to_profits(planner):
    planner.start_with(PUBLISHED, replace(PUBLISHED, name="2024", maximize=True))
    assert "cannot be added up" in words_on(go_to(planner, Tab.RECAP))


def test_every_section_shows_in_both_languages_and_keeps_names_as_text(planner):
    names = ["<b>x</b>", "=1+1", "A & B\x0b", "NA"]
    odd = replace(
        PUBLISHED,
        warehouses=tuple(replace(w, name=n) for w, n in zip(PUBLISHED.warehouses, names, strict=True)),
    )
    planner.start_with(odd, replace(odd, name="2024"))
    seen = {}
    for language in ("id", "en"):
        planner.command(language)
        assert planner.cost == {"id": "Rp11.967.332.000", "en": "Rp11,967,332,000"}[language]
        for tab in (Tab.SHIPMENTS, Tab.ANALYSIS, Tab.CHARTS, Tab.RECAP):
            for section, name in enumerate(sections_of(go_to(planner, tab))):
                page = go_to(planner, tab, name)
                assert not page.grab().isNull()
                seen[language, tab, section] = page.list.currentItem().text() + words_on(page)
        labels = [label for label in planner.window.findChildren(QLabel) if label.text()]
        assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}
        assert all(
            b.text() or b.accessibleName()
            for b in planner.table.steps.findChildren(QAbstractButton)
            if b.isVisible()
        )
    assert all(text != seen["en", *key[1:]] for key, text in seen.items() if key[0] == "id")
    assert rows_of(go_to(planner, Tab.SHIPMENTS, 0).tables[0])[0][0] == "<b>x</b>"


def test_a_rule_still_being_typed_counts_before_any_command(planner):
    page = go_to(planner.start_with(PUBLISHED, replace(PUBLISHED, name="2024")), Tab.RULES)
    page.service.setFocus()
    planner.type("90", then="Ctrl+PgDown")
    assert [plan.min_service for plan in planner.document.book.plans] == [90, 0]


def test_units_change_in_every_month(planner):
    page = go_to(planner.start_with(PUBLISHED, replace(PUBLISHED, name="2024")), Tab.RULES)
    QTest.keyClick(page.tariff_unit, Qt.Key.Key_Home)
    planner.settle()
    assert [solution.total_cost for solution in planner.window.results.solutions] == [11_967_332] * 2


def test_the_window_fits_a_small_screen_with_print_in_sight(planner):
    planner.start_with(replace(PUBLISHED, actual={(0, 0): PUBLISHED.total_stock})).command("id")
    for tab in (Tab.RULES, Tab.ANALYSIS, Tab.TABLE):
        go_to(planner, tab)
    planner.window.resize(910, 490)
    planner.settle()
    assert (planner.window.width(), planner.window.height()) == (910, 490)
    assert planner.window.menus.top.buttons["print"].isVisible()
    page = go_to(planner, Tab.SHIPMENTS)
    assert (page.list.isVisible(), page.folded.isVisible()) == (False, True)
    QTest.keyClick(page.folded, Qt.Key.Key_Down)
    planner.settle()
    assert "Per gudang" in words_on(page)
