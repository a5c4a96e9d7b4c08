import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel

from core.units import Mass
from core.workbook import ChoiceStore
from core.workbook.choices import Field, Region
from core.workbook.reading import Figure
from gui.importing.adjusting import Page
from gui.importing.cards import Tone
from gui.importing.dialog import ImportDialog
from gui.language import set_language
from resources import resource
from tests.core.workbook.books import (
    COSTS,
    DEMAND,
    GAP,
    OFFICE,
    STOCK,
    D,
    W,
    changed,
    flat_table,
    grid,
    is_published,
    listed,
    route_list,
    tableau,
    tables,
    turned,
    write,
)
from tests.gui.importing.driver import LEFT, Driver


@pytest.fixture
def importing(qtbot, tmp_path):
    def start(*paths):
        dialog = ImportDialog(paths, ChoiceStore(tmp_path / "choices"))
        qtbot.addWidget(dialog)
        dialog.showNormal()
        dialog.resize(1500, 1000)
        return Driver(qtbot, dialog)

    set_language("en")
    yield start
    set_language("id")


def with_a_cost_column():
    return tables(Stok=listed(["Gudang", "Persediaan", "Biaya produksi"], W, STOCK, [10, 20, 30, 40]))


def bare(stock=STOCK):
    """Nothing says what any of it is, and the amounts stand apart."""
    return [[*row, None, None, None] for row in COSTS] + GAP * 2 + [stock] + GAP + [[None, *DEMAND]]


def mark_bare(user):
    user.turn_to(Page.RANGES)
    user.drag(Field.TARIFFS, "A1", "G4")
    user.drag(Field.STOCK, "D7", "A7")
    user.drag(Field.DEMAND, "B9", "H9")


@pytest.mark.parametrize("path", [OFFICE / "tableau.xlsx", OFFICE / "tables.xlsx", resource("sample.xlsx")])
def test_an_ordinary_file_has_nothing_to_do(importing, path):
    user = importing(path)
    assert user.told().startswith("Nothing to check") and len(user.cards) == 1
    assert list(user.side.overview.links) == [Figure.TARIFF, Figure.STOCK, Figure.DEMAND]
    assert user.verdict == "Proven optimal" and user.cost.startswith("Rp")
    assert not any(part.isVisible() for part in (user.adjusting, user.side.remember, user.side.start_over))
    assert is_published(*user.go().plans)


def test_each_cell_says_what_it_is_and_each_account_looks_different(importing, tmp_path):
    rows = [[number, *row] for number, row in zip(["No", 1, 2, 3, 4, None], tableau(), strict=True)]
    rows.append([None, "Jumlah", *[None] * 7, sum(STOCK)])
    for row, cost in zip(rows, ["Biaya produksi", 10, 25, 30, 45], strict=False):
        row.append(cost)
    user = importing(write(tmp_path / "a.xlsx", rows))
    picture = (
        user.sheet.viewport()
        .grab()
        .toImage()
        .convertToFormat(user.sheet.grab().toImage().Format.Format_Grayscale8)
    )
    assert user.about("D3") == f"Used · Tariff · {W[1]} → {D[1]}"
    assert user.about("J4") == f"Used · Stock · {W[2]}"
    assert user.about("D6") == f"Used · Demand · {D[1]}"
    assert user.about("B3") == "Used · Warehouse name"
    assert [user.about(at).partition(" · ")[0] for at in ("A3", "J7", "K3")] == [
        "Aside",
        "Worked out",
        "Unconfirmed",
    ]

    def start_of(address):
        cell = user.sheet.visualRect(user.sheet.indexAt(user.centre(address)))
        return tuple(picture.pixel(cell.x() + x, cell.y() + y) for x in range(3, 12) for y in range(5, 20))

    looks = [start_of(at) for at in ("E4", "A4", "J7", "K4")]
    patterns = {tuple(shade != max(look, key=look.count) for shade in look) for look in looks}
    assert len(patterns) == 4


def test_a_year_tells_of_each_month(importing):
    user = importing(OFFICE / "year-sheet-per-month.xlsx")
    user.choose(user.side.overview.findChild(QComboBox), 1)
    assert user.dialog.pane.tabs.currentIndex() == 1
    assert "Februari" in user.about("C6") and "12 plans" in user.dialog.bar.name.text()
    assert len(user.go().plans) == 12


def test_a_point_is_shown_settled_and_changed_and_the_result_follows(importing, tmp_path):
    user = importing(write(tmp_path / "a.xlsx", with_a_cost_column()))
    tabs, first_cost = user.dialog.pane.tabs, user.cost
    assert user.verdict == "Needs checking" and user.dialog.pane.address.text() == "C2"
    assert [tabs.tabIcon(number).isNull() for number in range(3)] == [False, True, True]
    user.press("Add to the tariffs")
    assert user.verdict == "Proven optimal" and user.dialog.bar.detail.text().startswith("+")
    assert user.plan.tariffs[1, 0] == COSTS[1][0] + 20 and tabs.tabIcon(0).isNull()
    user.press("Change")
    assert (user.verdict, user.cost) == ("Needs checking", first_cost)
    user.press("Ignore it")
    assert (user.verdict, user.cost) == ("Proven optimal", first_cost) and user.about("C3").startswith(
        "Aside"
    )
    user.click(user.side.undo)
    assert user.verdict == "Needs checking"


def test_a_point_is_settled_with_the_keys_alone(importing, tmp_path, qtbot):
    user = importing(write(tmp_path / "a.xlsx", with_a_cost_column()))
    user.dialog.activateWindow()
    qtbot.waitUntil(user.dialog.isActiveWindow)
    for key in (Qt.Key.Key_Return, Qt.Key.Key_Tab, Qt.Key.Key_Tab, Qt.Key.Key_Return):
        assert user.verdict == "Needs checking" and user.dialog.isVisible()
        QTest.keyClick(QApplication.focusWidget(), key)
        user.wait()
    assert "Ignore it" in user.told(Tone.SETTLED) and QApplication.focusWidget().text() == "Change"


@pytest.mark.parametrize(
    "name, address, value",
    [
        ("refuse-error-cell", "D9", COSTS[0][4]),
        ("refuse-uncalculated-formula", "D9", COSTS[0][4]),
        ("refuse-words-for-number", "C7", DEMAND[2]),
        ("refuse-negative-stock", "C6", STOCK[1]),
    ],
)
def test_a_bad_cell_is_corrected_for_the_plan_only(importing, name, address, value):
    path = OFFICE / f"{name}.xlsx"
    before, user = path.read_bytes(), importing(path)
    assert user.dialog.pane.address.text() == address and not user.dialog.go.isEnabled()
    user.press("Correct the cell")
    user.type_in_cell("soon")
    assert user.dialog.pane.about.text() == "“soon” is not a number." and not user.dialog.go.isEnabled()
    user.press("Correct the cell")
    user.type_in_cell("1e400")
    assert "too large" in user.told(Tone.FAULT)
    user.press("Correct the cell")
    user.type_in_cell(f"{value:,}")
    assert "corrected from" in user.about(address) and "“–”" not in user.about(address)
    user.press("Put it back")
    assert not user.dialog.go.isEnabled()
    user.click(user.side.undo)
    (plan,) = user.go().plans
    assert is_published(plan) and not plan.unconfirmed and path.read_bytes() == before
    assert address in plan.points[0].message.say("en")


def test_a_correction_is_typed_and_told_in_the_language_of_the_window(importing, tmp_path):
    set_language("id")
    user = importing(write(tmp_path / "a.xlsx", tableau()))
    user.double_click("I2")
    user.type_in_cell("7.600")
    user.double_click("B2")
    user.type_in_cell("1.214,5")
    assert (user.plan.warehouses[0].stock, user.plan.tariffs[0, 0]) == (7600, 1214.5)
    assert "“7.500”. Diperbaiki menjadi “7.600”" in user.told() and "“1.214,5”" in user.told()
    user.double_click("B2")
    user.type_in_cell("214")
    assert len(user.plan.points) == 1


def test_bare_numbers_are_marked_and_a_stray_click_spoils_nothing(importing, tmp_path):
    user = importing(write(tmp_path / "a.xlsx", bare()))
    assert not user.dialog.go.isEnabled()
    user.press("Mark the ranges")
    mark_bare(user)
    marked = user.dialog.decisions
    user.drag(None, "B2", "C3")
    user.double_click("C2")
    QTest.keyClick(user.sheet.indexWidget(user.sheet.currentIndex()), Qt.Key.Key_Escape)
    user.click(user.adjusting.ranges.buttons[Field.TARIFFS])
    user.double_click("C2", slip=QPoint(0, 20))
    assert user.dialog.decisions == marked
    user.drag(Field.DEMAND, "B9", "G9")
    assert "7 cells are needed" in user.dialog.bar.detail.text()
    user.click(user.side.undo)
    assert is_published(*user.go().plans)


def test_marks_follow_their_cells_after_the_file_is_mended(importing, tmp_path):
    user = importing(
        path := write(tmp_path / "a.xlsx", changed(bare(), {(1, 1): "menyusul", (6, 2): "#REF!"}))
    )
    mark_bare(user)
    user.click(user.adjusting.back)
    user.double_click("B2")
    user.type_in_cell("1")
    user.double_click("C7")
    user.type_in_cell(str(STOCK[2]))
    user.leave()
    mended = changed(bare(), {(6, 2): "#REF!"})
    write(path, [["Rencana"], *GAP, *mended[:5], *GAP, *mended[5:]])
    user = importing(path)
    assert "back in place" in user.told(Tone.NOTE)
    assert user.dialog.decisions.choice.regions[Field.STOCK] == Region(0, 9, 0, 9, 3)
    assert list(user.dialog.decisions.choice.corrections) == [(0, 9, 2)]
    assert not user.faults and is_published(user.plan)
    user.click(user.side.start_over)
    user.leave()
    assert not importing(path).dialog.go.isEnabled()


def test_unfinished_marking_goes_on_where_it_was_left(importing, tmp_path):
    user = importing(path := write(tmp_path / "a.xlsx", bare()))
    user.turn_to(Page.RANGES)
    user.drag(Field.TARIFFS, "A1", "G4")
    user.drag(None, "A7", "D7")
    user.leave()
    user = importing(path)
    user.drag(None, "B9", "H9")
    assert is_published(user.plan)


def test_a_file_that_is_mended_meanwhile_is_read_again(importing, tmp_path, qtbot):
    user = importing(path := write(tmp_path / "a.xlsx", changed(bare(), {(1, 1): "#REF!"})))
    mark_bare(user)
    write(path, bare())
    user.dialog.activateWindow()
    qtbot.waitUntil(user.dialog.isActiveWindow)
    QApplication.sendEvent(user.dialog, QEvent(QEvent.Type.ActivationChange))
    user.wait()
    assert is_published(user.plan)
    write(path, bare([1, 2, 3, 4]))
    user.click(user.dialog.go)
    assert user.go().plans[0].total_stock == 10


def test_typed_ranges_take_the_other_of_two_tables_the_other_way_round(importing, tmp_path):
    user = importing(write(tmp_path / "a.xlsx", tables(Tarif=grid([[1] * 7] * 4) + GAP + turned(grid()))))
    user.turn_to(Page.RANGES)
    for field, address in (
        (Field.TARIFFS, "Tarif!B8:E14"),
        (Field.WAREHOUSES, "B7:E7"),
        (Field.DESTINATIONS, "a8:a14"),
        (Field.DESTINATIONS, "nonsense"),
    ):
        user.type(field, address)
    assert is_published(*user.go().plans)


def test_a_route_list_keeps_its_rules_when_its_tariff_column_is_chosen(importing, tmp_path):
    headings = ["Gudang", "Tujuan", "Tarif baru", "Tarif lama", "Maksimum"]
    rows = route_list(headings, lambda w, d, cost: [cost - 1, 9000])
    user = importing(write(tmp_path / "a.xlsx", tables(Tarif=rows)))
    user.turn_to(Page.RANGES)
    user.type(Field.TARIFFS, "Tarif!D2:D29")
    assert user.plan.tariffs[0, 0] == 213 and len(user.plan.limits) == 28
    user.type(Field.MAXIMUM, "")
    assert not user.plan.limits and "“Maksimum”" in user.told(Tone.OPEN)


def test_pairing_a_name(importing, tmp_path):
    stock = listed(["Gudang", "Stok"], [*W[:3], "<b>GBB 2</b>"], STOCK)
    user = importing(write(tmp_path / "a.xlsx", tables(Stok=stock)))
    user.press("Pair the names")
    table = user.adjusting.warehouses.table
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(0, 1)).center())
    box = table.findChild(QComboBox)
    box.view().setCurrentIndex(box.model().index(3, 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    user.wait()
    worded = (label for label in user.dialog.findChildren(QLabel) if label.text())
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in worded)
    (plan,) = user.go().plans
    assert is_published(plan) and plan.warehouses[3].name == "<b>GBB 2</b>"


@pytest.mark.parametrize("partner, warehouses", [("Mabar", 4), ("MBR", 5)])
def test_a_mangled_name_in_a_flat_table_is_paired_or_kept(importing, tmp_path, partner, warehouses):
    user = importing(write(tmp_path / "a.xlsx", changed(flat_table(), {(9, 0): "MBR"})))
    user.press("Pair the names")
    model = user.adjusting.warehouses.model
    model.setData(
        model.index(next(row for row in range(5) if model.index(row, 0).data() == "MBR"), 1), partner
    )
    user.wait()
    (plan,) = user.go().plans
    assert plan.shape == (warehouses, 7) and is_published(plan) == (partner == "Mabar")


def test_pairing_a_sheet_of_tariffs_with_its_warehouse(importing, tmp_path):
    sheets = tables()
    del sheets["Tarif"]
    for name, row in zip([*W[:3], "PB2"], COSTS, strict=True):
        sheets[name] = listed(["Tujuan", "Tarif"], D, row)
    user = importing(write(tmp_path / "a.xlsx", sheets))
    user.turn_to(Page.NAMES)
    user.click(user.adjusting.warehouses.in_order)
    assert is_published(*user.go().plans)


def test_the_number_style_and_units_apply_to_every_month(importing, tmp_path):
    month = tableau([[1] * 7] * 4, amounts=(["7.500"] * 4, ["1.000"] * 7))
    user = importing(write(tmp_path / "a.xlsx", {"Mei": month, "Juni": month}))
    user.press("Numbers and units")
    for name, steps in (("style", 1), ("amount", 1), ("tariff_per", 3), ("scale", 1)):
        user.choose(user.adjusting.numbers.boxes[name], steps)
    plans = user.go().plans
    assert [(plan.total_stock, plan.tariffs[0, 0]) for plan in plans] == [(30_000, 1000)] * 2
    assert (plans[1].units.amount, plans[1].units.tariff_per) == (Mass.TON, Mass.KG)


def test_a_file_that_is_not_a_whole_plan_shows_what_it_has(importing, tmp_path):
    user = importing(write(tmp_path / "a.xlsx", tables()["Kebutuhan"]))
    assert user.about("B3") == f"Used · Demand · {D[1]}"
    assert "No table of tariffs" in user.told(Tone.FAULT) and not user.dialog.go.isEnabled()


def test_a_guess_counts_only_once_it_is_confirmed(importing, tmp_path):
    stock = listed(["Gudang", "Persediaan"], ["Satu", "Dua", "Tiga"], STOCK[:3])
    demand = listed(["Tujuan", "Permintaan"], ["Empat", "Lima"], DEMAND[:2])
    user = importing(write(tmp_path / "a.xlsx", tables(Stok=stock, Kebutuhan=demand, Tarif=grid())))
    user.press("Mark the ranges")
    assert user.dialog.decisions.choice.regions is None and "do not match" in user.dialog.bar.detail.text()
    user.click(user.adjusting.ranges.confirm)
    assert user.dialog.decisions.choice.regions[Field.TARIFFS] == Region(2, 1, 1, 4, 7)


def test_several_files_are_shown_together(importing, tmp_path):
    user = importing(*(write(tmp_path / f"{name}.xlsx", rows) for name, rows in tables().items()))
    user.click(user.side.overview.links[Figure.DEMAND])
    tabs = user.dialog.pane.tabs
    assert tabs.tabText(tabs.currentIndex()) == "Kebutuhan: Sheet1" and D[0] in user.dialog.pane.about.text()


def test_a_far_cell_adds_no_million_rows_and_a_damaged_file_is_explained(importing, tmp_path, qtmodeltester):
    path = write(
        tmp_path / "a.xlsx",
        {"a": tableau(), "empty": []},
        lambda book: book.active.cell(1_000_000, 9000, "x"),
    )
    user = importing(path)
    assert user.sheet.model().rowCount() < 60
    qtmodeltester.check(user.sheet.model())
    user.dialog.pane.tabs.setCurrentIndex(1)
    assert user.about("B2") == "" and not user.dialog.pane.correct.isEnabled()
    (tmp_path / "b.xlsx").write_bytes(b"PK\x03\x04")
    user = importing(tmp_path / "b.xlsx")
    assert "b.xlsx" in user.told(Tone.FAULT) and not user.dialog.go.isEnabled()


def test_a_public_file_with_no_headings_is_put_right_by_marking(importing, shared_cases):
    user = importing(shared_cases / "public" / "unlabelled-13x11-big-m.xlsx")
    user.turn_to(Page.RANGES)
    for field, address in ((Field.TARIFFS, "C3:M15"), (Field.STOCK, "A19:A31"), (Field.DEMAND, "C17:M17")):
        user.type(field, address)
    assert user.cost == "24,096"
