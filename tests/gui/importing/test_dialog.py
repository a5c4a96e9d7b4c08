import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLabel

from core.solver import solve
from core.units import Mass
from core.workbook import ChoiceStore, Refusal, read_files
from core.workbook.choices import Field, Region
from core.workbook.remarks import parse_address
from gui.importing import ImportDialog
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
    said,
    tableau,
    tables,
    turned,
    write,
)

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def choices(tmp_path):
    return ChoiceStore(tmp_path / "choices")


@pytest.fixture
def importing(qtbot, choices):
    def start(*paths):
        try:
            read_files(paths)
        except Refusal as error:
            refusal = error
        else:
            refusal = None
        dialog = ImportDialog(paths, refusal, choices, None)
        qtbot.addWidget(dialog)
        dialog.resize(1500, 1200)
        dialog.show()
        return Driver(qtbot, dialog)

    return start


class Driver:
    """Works the dialog with the mouse and the keys."""

    def __init__(self, qtbot, dialog):
        self.qtbot, self.dialog = qtbot, dialog
        self.wait()

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.dialog.worker.busy)

    def click(self, widget):
        self.qtbot.mouseClick(widget, LEFT)
        self.wait()

    def drag(self, field, first, last):
        sheet = self.dialog.sheet
        if field:
            self.click(self.dialog.ranges.buttons[field])
        start, end = (sheet.cell_rect(*parse_address(address)).center() for address in (first, last))
        self.qtbot.mousePress(sheet.viewport(), LEFT, pos=start)
        self.qtbot.mouseMove(sheet.viewport(), end)
        self.qtbot.mouseRelease(sheet.viewport(), LEFT, pos=end)
        self.wait()

    def type(self, field, address):
        edit = self.dialog.ranges.addresses[field]
        edit.setFocus()
        edit.selectAll()
        self.qtbot.keyClicks(edit, address)
        self.qtbot.keyClick(edit, Qt.Key.Key_Return)
        self.wait()

    def choose(self, box, steps):
        for _ in range(steps):
            self.qtbot.keyClick(box, Qt.Key.Key_Down)
            self.wait()

    def open(self):
        assert self.dialog.open_button.isEnabled(), said(self.dialog.attempt.faults)
        self.click(self.dialog.open_button)
        assert self.dialog.result() == ImportDialog.DialogCode.Accepted
        return self.dialog.reading


def test_a_clear_year_opens_whole_and_nothing_is_remembered(importing, tmp_path):
    user = importing(OFFICE / "year-sheet-per-month.xlsx")
    assert user.dialog.choice.regions[Field.TARIFFS] == Region(0, 4, 1, 7, 7)
    assert user.dialog.preview.table.item(1, 1).text() == "214"
    assert len(user.open().book.plans) == 12
    assert not (tmp_path / "choices").exists()


def test_the_ranges_are_coloured_in(importing):
    sheet = importing(OFFICE / "tableau.xlsx").dialog.sheet
    picture = sheet.viewport().grab().toImage()
    corners = (
        sheet.cell_rect(*parse_address(at)).adjusted(3, 3, 0, 0).topLeft()
        for at in ("C6", "A6", "C4", "I6", "C9", "C11")
    )
    assert len({picture.pixel(corner) for corner in corners}) == 6


def test_dragging_opens_bare_numbers_and_next_month_needs_no_asking(importing, tmp_path, choices):
    def bare(stock):
        return [[*row, None, amount] for row, amount in zip(COSTS, stock, strict=True)] + GAP + [DEMAND]

    user = importing(write(tmp_path / "a.xlsx", bare(STOCK)))
    assert not user.dialog.open_button.isEnabled()
    user.drag(Field.TARIFFS, "A1", "G4")
    user.drag(Field.STOCK, "I4", "I1")
    user.drag(Field.DEMAND, "A6", "F6")
    assert "7 cells are needed" in said(user.dialog.attempt.faults)
    user.drag(Field.DEMAND, "A6", "G6")
    assert is_published(*user.open().book.plans)

    reading = read_files([write(tmp_path / "b.xlsx", bare([1, 2, 3, 4]))], choices=choices)
    assert reading.book.plans[0].total_stock == 10 and "same shape" in said(reading.notices)
    with pytest.raises(Refusal):
        read_files([write(tmp_path / "c.xlsx", bare(STOCK)[1:])], choices=choices)


def test_margins_with_no_headings_are_guessed(importing, tmp_path):
    user = importing(write(tmp_path / "a.xlsx", tableau(stock=None, demand=None)))
    assert is_published(*user.open().book.plans)


def test_the_other_of_two_tariff_tables_the_other_way_round(importing, tmp_path, choices):
    path = write(tmp_path / "a.xlsx", tables(Tarif=grid([[1] * 7] * 4) + GAP + turned(grid())))
    user = importing(path)
    for field, address in (
        (Field.TARIFFS, "Tarif!B8:E14"),
        (Field.WAREHOUSES, "B7:E7"),
        (Field.DESTINATIONS, "a8:a14"),
    ):
        user.type(field, address)
    assert user.dialog.isVisible()
    user.dialog.remember.setChecked(False)
    assert is_published(*user.open().book.plans)
    with pytest.raises(Refusal):
        read_files([path], choices=choices)


def test_a_route_list_keeps_its_rules_when_its_tariff_column_is_chosen(importing, tmp_path):
    rows = route_list(
        ["Gudang", "Tujuan", "Tarif baru", "Tarif lama", "Maksimum"], lambda w, d, cost: [cost - 1, 9000]
    )
    user = importing(write(tmp_path / "a.xlsx", tables(Tarif=rows)))
    user.type(Field.TARIFFS, "Tarif!D2:D29")
    (plan,) = user.dialog.attempt.reading.book.plans
    assert plan.tariffs[0, 0] == 213 and len(plan.limits) == 28
    user.dialog.ranges.addresses[Field.MAXIMUM].selectAll()
    user.qtbot.keyClick(user.dialog.ranges.addresses[Field.MAXIMUM], Qt.Key.Key_Delete)
    user.wait()
    assert "“Maksimum” looks like a rule" in said(user.open().notices)


def test_pairing_a_name(importing, tmp_path):
    user = importing(
        write(tmp_path / "a.xlsx", tables(Stok=listed(["Gudang", "Stok"], [*W[:3], "<b>GBB 2</b>"], STOCK)))
    )
    table = user.dialog.warehouses.table
    assert table.isVisible() and not user.dialog.open_button.isEnabled()
    user.qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(0, 1)).center())
    box = table.findChild(QComboBox)
    box.view().setCurrentIndex(box.model().index(3, 0))
    user.qtbot.keyClick(box.view(), Qt.Key.Key_Return)
    user.wait()
    (plan,) = user.open().book.plans
    assert is_published(plan) and plan.warehouses[3].name == "<b>GBB 2</b>"
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in user.dialog.findChildren(QLabel))


@pytest.mark.parametrize("partner, warehouses", [("Mabar", 4), ("MBR", 5)])
def test_a_mangled_name_in_a_flat_table_is_paired_or_kept(importing, tmp_path, partner, warehouses):
    user = importing(write(tmp_path / "a.xlsx", changed(flat_table(), {(9, 0): "MBR"})))
    panel = user.dialog.warehouses
    assert panel.table.isVisible() and not user.dialog.open_button.isEnabled()
    row = next(row for row in range(5) if panel.model.index(row, 0).data() == "MBR")
    panel.model.setData(panel.model.index(row, 1), partner)
    user.wait()
    (plan,) = user.open().book.plans
    assert plan.shape == (warehouses, 7) and is_published(plan) == (partner == "Mabar")


def test_pairing_a_sheet_of_tariffs_with_its_warehouse(importing, tmp_path):
    sheets = tables()
    del sheets["Tarif"]
    for name, row in zip([*W[:3], "PB2"], COSTS, strict=True):
        sheets[name] = listed(["Tujuan", "Tarif"], D, row)
    user = importing(write(tmp_path / "a.xlsx", sheets))
    user.click(user.dialog.warehouses.in_order)
    assert is_published(*user.open().book.plans)


def test_the_number_style_and_units_apply_to_every_month(importing, tmp_path):
    month = tableau([[1] * 7] * 4, amounts=(["7.500"] * 4, ["1.000"] * 7))
    user = importing(write(tmp_path / "a.xlsx", {"Mei": month, "Juni": month}))
    boxes = user.dialog.numbers.boxes
    assert boxes["style"].isVisible()
    for name, steps in (("style", 1), ("amount", 1), ("tariff_per", 3), ("scale", 1)):
        user.choose(boxes[name], steps)
    plans = user.open().book.plans
    assert [(plan.total_stock, plan.tariffs[0, 0]) for plan in plans] == [(30_000, 1000)] * 2
    assert (plans[1].units.amount, plans[1].units.tariff_per) == (Mass.TON, Mass.KG)


def test_a_fault_leads_to_its_cell(importing, tmp_path):
    user = importing(write(tmp_path / "a.xlsx", tables(Stok=changed(tables()["Stok"], {(3, 1): "#REF!"}))))
    remarks = user.dialog.preview.remarks
    user.qtbot.mouseClick(remarks.viewport(), LEFT, pos=remarks.visualItemRect(remarks.item(0)).center())
    assert user.dialog.sheet_tabs.currentIndex() == 0 and user.dialog.sheet.currentIndex().data() == "#REF!"


def test_a_far_cell_adds_no_million_rows_and_a_damaged_file_is_explained(importing, tmp_path, qtmodeltester):
    user = importing(
        write(tmp_path / "a.xlsx", tableau(), lambda book: book.active.cell(1_000_000, 9000, "x"))
    )
    assert user.dialog.sheet.model().rowCount() < 40
    qtmodeltester.check(user.dialog.sheet.model())
    (tmp_path / "b.xlsx").write_bytes(b"PK\x03\x04")
    dialog = importing(tmp_path / "b.xlsx").dialog
    assert "b.xlsx" in dialog.preview.remarks.item(0).text() and not dialog.open_button.isEnabled()


def test_a_spoilt_memory_is_ignored(importing, tmp_path, choices):
    user = importing(path := write(tmp_path / "a.xlsx", tableau()))
    user.choose(user.dialog.numbers.boxes["scale"], 1)
    user.open()
    (stored,) = (tmp_path / "choices").iterdir()
    for content in (
        "{",
        "[]",
        stored.read_text().replace('"regions": null', '"regions": {"tariffs": [9, 0, 0, 0, 0]}'),
    ):
        stored.write_text(content)
        assert is_published(*read_files([path], choices=choices).book.plans)


def test_the_public_files_that_may_be_asked_about(importing, shared_cases):
    def cost(user):
        return solve(user.open().book.plans[0]).total_cost

    assert cost(importing(shared_cases / "public" / "id-solver-kapasitas.xlsx")) == 10_470_000

    user = importing(shared_cases / "public" / "id-table-per-sheet.xlsx")
    user.click(user.dialog.warehouses.in_order)
    user.click(user.dialog.destinations.in_order)
    assert cost(user) == 3_240_000

    user = importing(shared_cases / "public" / "unlabelled-13x11-big-m.xlsx")
    user.drag(None, "A19", "A31")

    assert cost(user) == 24_096
