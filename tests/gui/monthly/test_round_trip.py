from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog

from core.solver import solve_book
from core.text import Text
from core.workbook import read_files
from tests.core.workbook.books import DEMAND, STOCK, D, W, listed, tableau, write
from tests.places import PUBLISHED_POSITIONS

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
    choose(monkeypatch, march)
    planner.will_answer("Choose an earlier plan…", go_ahead)
    planner.open(april())
    assert months(planner) == ["Maret 2026", "April 2026"]


def choose(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))


def save_and_reopen(planner, path):
    planner.file_names.append(path)
    planner.command("save_as")
    planner.press("Ctrl+W")
    planner.open(path)


def fill(planner, *answers):
    planner.will_answer(*answers, go_ahead)
    planner.command("fill")
    return planner.window.files.recent[0]


def test_a_saved_plan_still_fills_the_workbooks_that_its_months_came_from(planner, march, april):
    planner.open(march)
    planner.will_answer(go_ahead)
    planner.open(april())
    save_and_reopen(planner, march.with_name("march - Salur.xlsx"))
    save_and_reopen(planner, march.with_name("again.xlsx"))
    for month, name in enumerate(("march", "april")):
        planner.document.show_month(month)
        copy = fill(planner)
        (solution,) = solve_book(read_files([copy]).book)
        assert copy.name == f"{name} - allocation.xlsx"
        assert (solution.plan.name, solution.total_cost) == (planner.plan.name, planner.solution.total_cost)


def test_salurs_own_file_is_not_filled_and_the_one_pointed_out_is_remembered(planner, march, monkeypatch):
    planner.open(march)
    saved = march.with_name("saved.xlsx")
    save_and_reopen(planner, saved)
    planner.open(elsewhere := saved.rename(march.with_name("elsewhere.xlsx")))
    choose(monkeypatch, march)
    assert fill(planner, "Choose a workbook…").name == "march - allocation.xlsx"
    assert "Salur's own file" in planner.asked[0]
    planner.open(elsewhere)
    assert fill(planner).name == "march - allocation.xlsx"

    choose(monkeypatch, march.rename(march.with_name("moved.xlsx")))
    assert fill(planner, "Choose a workbook…").name == "moved - allocation.xlsx"
    assert "cannot be found" in planner.asked[-2]


def test_the_preview_takes_another_workbook_only_if_it_has_the_places(planner, march, monkeypatch):
    rows = [["", "X", "Y", "Stok"], ["A", 1, 2, 50], ["B", 3, 4, 50], ["Permintaan", 30, 70]]
    planner.open(march)
    choose(monkeypatch, write(march.with_name("other.xlsx"), rows))
    planner.will_answer(lambda preview: preview.another.click(), "Cancel")
    planner.command("fill")
    assert "does not hold this plan's" in planner.asked[-1]
    choose(monkeypatch, write(march.with_name("twin.xlsx"), tableau()))
    assert fill(planner, lambda preview: preview.another.click()).name == "twin - allocation.xlsx"


def test_a_second_copy_says_what_it_replaces_and_only_the_latest_is_recent(planner, march):
    warned = []

    def look(preview):
        warned.append(preview.replaces.isVisible())
        go_ahead(preview)

    planner.open(march)
    for turn in range(3):
        planner.will_answer(look)
        planner.command("fill")
        if turn == 1:
            openpyxl.load_workbook(copy := planner.window.files.recent[0]).save(copy)
    assert warned == [False, True, False]
    assert [path.name for path in planner.window.files.recent] == [
        "march - allocation (2).xlsx",
        "march.xlsx",
    ]


def test_positions_take_one_line_of_the_preview(planner, march):
    def look(preview):
        preview.tabs.setCurrentIndex(preview.tabs.count() - 1)
        model = preview.rows.model()
        assert (model.rowCount(), model.index(0, 1).data()) == (1, "11 places")
        go_ahead(preview)

    planner.open(march)
    planner.document.edit_book(Text.of(""), replace(planner.document.book, positions=PUBLISHED_POSITIONS))
    planner.settle()
    planner.will_answer(look)
    planner.command("fill")
    assert read_files(planner.window.files.recent[:1]).book.positions == PUBLISHED_POSITIONS


def test_closing_says_that_saving_makes_a_new_file(planner, march):
    planner.open(march)
    planner.on_tariffs().click(0, 0)
    planner.type("99")
    planner.will_answer("Cancel")
    planner.press("Ctrl+W")
    assert planner.asked == ["Save the changes in a new file? “march.xlsx” itself stays as it is."]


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
