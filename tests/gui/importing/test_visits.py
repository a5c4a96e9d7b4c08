"""From the window to "How this was read" and back."""

from dataclasses import replace
from decimal import Decimal

import pytest

from core import edits
from core.plan import Book, Limit, Point
from core.settings import home
from core.text import Text
from core.workbook import read_files, save_book
from core.workbook.choices import Field
from gui.importing.adjusting import Page
from gui.importing.cards import Tone
from gui.workspace import Tab
from tests.core.workbook.books import (
    COSTS,
    OFFICE,
    STOCK,
    W,
    changed,
    is_published,
    listed,
    tableau,
    tables,
    write,
)
from tests.gui.importing.driver import Driver
from tests.published import PUBLISHED

EDIT = Text.of("edit")
LOCK = {(0, 0): Limit(Decimal(100), Decimal(100))}
DOUBT = Point("doubt", Text.of("A doubt."))


def with_a_cost_column(stock=STOCK):
    return tables(Stok=listed(["Gudang", "Persediaan", "Biaya produksi"], W, stock, [10, 20, 30, 40]))


@pytest.fixture
def doubtful(planner, tmp_path):
    planner.open(path := write(tmp_path / "a.xlsx", with_a_cost_column()))
    return path


def in_dialog(planner, act):
    planner.will_answer(lambda dialog: act(Driver(planner.qtbot, dialog)))


def visit(planner, *presses, check=lambda user: True, apply=True):
    def act(user):
        for words in presses:
            user.press(words)
        assert check(user), user.told()
        user.go() if apply else user.leave()

    in_dialog(planner, act)
    planner.command("reading")


def test_the_sample_is_one_click_away_and_closing_changes_nothing(planner):
    planner.command("sample")
    visit(
        planner, check=lambda user: user.cost == planner.cost and not user.dialog.go.isVisible(), apply=False
    )
    assert not planner.document.modified and not (home() / "imports").exists()


@pytest.mark.parametrize("reply, added", [("Ignore it", 0), ("Add to the tariffs", 20)])
def test_settling_is_one_step_on_the_edited_plan(planner, doubtful, reply, added):
    tariffs = planner.plan.tariffs.changed({(3, 6): Decimal(1)})
    planner.document.edit(EDIT, replace(planner.plan, limits=LOCK, tariffs=tariffs))
    edited = planner.plan
    visit(planner, reply, check=lambda user: ("keep the value" in user.told(Tone.NOTE)) == bool(added))
    assert planner.plan.limits == LOCK and planner.plan.tariffs[3, 6] == 1
    assert planner.plan.tariffs[1, 0] == COSTS[1][0] + added and not planner.solution.unconfirmed
    visit(
        planner,
        check=lambda user: reply in user.told(Tone.SETTLED) and user.cost == planner.cost,
        apply=False,
    )

    planner.command("undo")
    assert (
        planner.plan is edited
        and read_files([doubtful], choices=planner.window.files.choices).book.plans[0].unconfirmed
    )
    visit(planner, check=lambda user: user.verdict == "Needs checking", apply=False)
    planner.command("redo")
    assert planner.window.files.opened.reading.choice.replies and not planner.plan.unconfirmed


def test_edits_that_cannot_be_carried_over_are_named_first(planner, doubtful):
    planner.document.edit(EDIT, edits.rearranged(planner.plan, [0, 1, 2], range(7), "en"))
    visit(planner, "Ignore it", check=lambda user: not user.told(Tone.FAULT, Tone.NOTE))
    assert planner.plan.shape == (3, 7) and not planner.plan.unconfirmed
    visit(
        planner, "Change", "Add to the tariffs", check=lambda user: "replaces them" in user.told(Tone.FAULT)
    )
    assert planner.plan.shape == (4, 7)
    planner.command("undo")
    assert planner.plan.shape == (3, 7)


@pytest.mark.parametrize("remember", [True, False])
def test_next_month_is_read_the_same_way_if_that_is_wanted(planner, doubtful, tmp_path, remember):
    visit(planner, "Add to the tariffs", check=lambda user: user.side.remember.setChecked(remember) or True)
    path = write(tmp_path / "b.xlsx", with_a_cost_column([9000] * 4))
    (plan,) = read_files([path], choices=planner.window.files.choices).book.plans
    assert plan.tariffs[0, 0] == COSTS[0][0] + 10 * remember and bool(plan.unconfirmed) != remember
    visit(planner, check=lambda user: user.side.remember.isChecked() == remember, apply=False)


def test_a_spoilt_memory_is_ignored(planner, tmp_path):
    def mark(user):
        user.type(Field.STOCK, "I2:I6")
        user.type(Field.STOCK, "I2:I5")
        user.go()

    planner.open(path := write(tmp_path / "a.xlsx", tableau()))
    in_dialog(planner, lambda user: (user.turn_to(Page.RANGES), mark(user)))
    planner.command("reading")
    files = list((home() / "imports").rglob("*.json"))
    assert len(files) == 2
    for spoil in (lambda text: text.replace('"tariffs": [0', '"tariffs": [9'), lambda _: "{", lambda _: "[]"):
        for file in files:
            file.write_text(spoil(file.read_text()))
        planner.open(path)
        visit(planner, check=lambda user: is_published(user.plan), apply=False)


def test_a_file_refused_for_a_cell_leads_to_it_and_the_correction_is_there_next_time(planner):
    def correct(user):
        user.press("Correct the cell")
        user.type_in_cell(str(COSTS[0][4]))
        user.go()

    in_dialog(planner, correct)
    planner.open(OFFICE / "refuse-error-cell.xlsx")
    assert is_published(planner.plan) and not planner.document.origin.can_overwrite
    visit(planner, check=lambda user: "#DIV/0!" in user.told(Tone.SETTLED), apply=False)
    in_dialog(planner, Driver.go)
    planner.open(OFFICE / "refuse-error-cell.xlsx")


def test_a_month_that_is_corrected_joins_the_edited_ones(planner, tmp_path):
    months = {"Mei": tableau(), "Juni": changed(tableau(), {(1, 1): "#REF!"}), "Juli": tableau()}
    planner.open(write(tmp_path / "a.xlsx", months))
    planner.document.edit(EDIT, replace(planner.plan, limits=LOCK))
    assert planner.document.faults
    in_dialog(planner, lambda user: (user.press("Correct the cell"), user.type_in_cell("5"), user.go()))
    planner.command("reading")
    plans = planner.document.book.plans
    assert [plan.name for plan in plans] == list(months) and plans[0].limits == LOCK
    assert plans[1].tariffs[0, 0] == 5 and not planner.document.faults


def test_a_correction_gives_way_to_the_mended_file(planner, tmp_path):
    in_dialog(planner, lambda user: (user.press("Correct the cell"), user.type_in_cell("5"), user.go()))
    planner.open(path := write(tmp_path / "a.xlsx", changed(tableau(), {(1, 1): "#REF!"})))
    planner.window.files.blockSignals(True)
    write(path, tableau())
    visit(planner, check=lambda user: "has changed" in user.told(Tone.NOTE))
    assert is_published(planner.plan) and not planner.plan.points


@pytest.mark.parametrize("source", ["saved", "gone", "none"])
def test_points_without_their_cells_are_accepted(planner, tmp_path, source):
    used = Point("used", Text.of("Another."), Text.of("Use as the tariffs"))
    plan = replace(PUBLISHED, points=(DOUBT, used))
    if source == "none":
        planner.start_with(plan)
    else:
        save_book(Book((plan,)), path := tmp_path / "a.xlsx", "en")
        planner.open(path)
        if source == "gone":
            path.unlink()
    planner.document.edit(EDIT, replace(planner.plan, limits=LOCK))
    visit(planner, "It is right as read", check=lambda user: user.sheet.isVisible() == (source == "saved"))
    assert not planner.solution.unconfirmed and planner.plan.limits == LOCK and planner.plan.points[1] == used
    visit(planner, "Change", check=lambda user: sum(len(card.buttons) for card in user.cards) == 1)
    assert planner.plan.unconfirmed == (DOUBT,)


def test_it_opens_on_the_month_in_view_or_says_that_the_file_lacks_it(planner):
    planner.open(OFFICE / "year-sheet-per-month.xlsx")
    document = planner.document
    document.show_month(4)
    visit(planner, check=lambda user: user.dialog.pane.tabs.currentIndex() == 4, apply=False)
    plans = (*document.book.plans, edits.carried_on(document.plan, "Later"))
    document.edit_book(EDIT, replace(document.book, plans=plans), 12)
    visit(planner, check=lambda user: "“Later” is not in this file" in user.told(Tone.NOTE), apply=False)


def test_a_rule_left_to_the_planner_is_not_called_used_and_is_recalled_until_one_is_set(planner, tmp_path):
    rows = [*tableau(), [], [], ["Maksimal 500 ton dari Mabar"]]
    planner.open(write(tmp_path / "a.xlsx", {"Rencana": rows}))
    banner = planner.workspace.summary.promised
    assert banner.isHidden()
    planner.push(planner.workspace.summary.doubts.buttons[1])
    assert planner.workspace.tabs.currentIndex() == Tab.RULES and planner.solution.unconfirmed
    planner.workspace.show_tab(Tab.TABLE)

    def is_told_truly(user):
        about = user.about(f"A{len(rows)}")
        return "did not apply" in about and "Used" not in about and "edits" not in user.dialog.bar.name.text()

    visit(planner, "I have set it under Rules", check=is_told_truly)
    assert banner.isVisible() and "Maksimal 500 ton" in banner.sentence.text()
    planner.push(banner.buttons[0])
    assert planner.workspace.tabs.currentIndex() == Tab.RULES
    planner.document.edit(EDIT, replace(planner.plan, limits=LOCK))
    planner.settle()
    assert banner.isHidden()
    visit(planner, check=lambda user: "with your edits" in user.dialog.bar.name.text(), apply=False)
