from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog

from core.solver import solve_book
from core.workbook import read_files
from tests.core.workbook.books import DEMAND, STOCK, D, W, listed, tableau, write

MORE = [amount + 100 for amount in STOCK]


@pytest.fixture
def march(tmp_path):
    return write(tmp_path / "march.xlsx", [["Rencana Maret 2026"], [], *tableau()])


@pytest.fixture
def april(tmp_path):
    def made(names=D, has_stock=True):
        sheets = {"Kebutuhan": [["Kebutuhan April 2026"], *listed(["Tujuan", "Kebutuhan"], names, DEMAND)]}
        stock = {"Stok": listed(["Gudang", "Stok"], [name.upper() for name in W], MORE)}
        return write(tmp_path / "april.xlsx", sheets | (stock if has_stock else {}))

    return made


def go_ahead(dialog):
    dialog.go.click()


def months(planner):
    return [plan.name for plan in planner.document.book.plans]


def test_april_opens_on_the_most_recent_plan_and_goes_back_into_its_own_workbook(planner, march, april):
    planner.open(march)
    planner.press("Ctrl+W")
    planner.will_answer(go_ahead, go_ahead)
    planner.open(april())
    assert (months(planner), planner.plan.total_stock) == (["Maret 2026", "April 2026"], sum(MORE))
    planner.command("fill")
    (solution,) = solve_book(read_files([march.with_name("april - allocation.xlsx")]).book)
    assert (solution.plan.name, solution.total_cost) == ("April 2026", planner.solution.total_cost)

    planner.document.show_month(0)
    planner.will_answer(go_ahead)
    planner.command("fill")
    assert read_files([march.with_name("march - allocation.xlsx")]).book == read_files([march]).book
    planner.press("Ctrl+Z")
    assert months(planner) == ["Maret 2026"]


def test_edits_to_the_open_plan_are_kept_with_no_question(planner, march, april):
    planner.open(march)
    planner.on_tariffs().click(0, 0)
    planner.type("99")
    planner.will_answer(go_ahead)
    planner.open(april())
    assert [plan.tariffs[0, 0] for plan in planner.document.book.plans] == [99, 99]


def test_a_newcomer_is_asked_for_the_base(planner, march, april, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(march)], ""))
    planner.will_answer("Choose that plan…", go_ahead)
    planner.open(april())
    assert months(planner) == ["Maret 2026", "April 2026"]


def test_the_review_holds_back_until_missing_stock_is_allowed_and_pairs_a_stranger(planner, march, april):
    def answer(review):
        assert not review.go.isEnabled()
        review.findChild(QCheckBox).click()
        box = review.lines.findChildren(QComboBox)[-2]
        box.activated.emit(box.findText("= Palopat"))
        planner.qtbot.waitUntil(lambda: not review.worker.busy)
        review.go.click()

    planner.open(march)
    planner.will_answer(answer)
    planner.open(april([*D[:-1], "Padangsidimpuan"], has_stock=False))
    assert replace(planner.plan, name="Maret 2026") == planner.document.book.plans[0]


def test_a_workbook_whose_figures_changed_on_disk_is_not_filled(planner, march):
    planner.open(march)
    book = openpyxl.load_workbook(march)
    book.active["B4"] = 1
    book.save(march)
    planner.will_answer("Close")
    planner.command("fill")
    assert "has changed" in planner.asked[-1]


def test_a_plan_from_no_file_has_no_workbook_to_fill(planner):
    assert not planner.start_with().window.menus.actions["fill"].isEnabled()


def test_a_new_tariff_list_goes_onto_the_open_month_and_into_its_cells(planner, march, monkeypatch):
    tariffs = write(march.with_name("tarif.xlsx"), [["Gudang", "Tujuan", "Tarif"], ["MABAR", "SARUDIK", 300]])
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(tariffs)], ""))
    planner.open(march)
    planner.will_answer(go_ahead, go_ahead)
    planner.command("add_figures")
    planner.command("fill")
    assert openpyxl.load_workbook(planner.window.files.recent[0]).active["G5"].value == 300
