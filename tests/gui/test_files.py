import errno
import shutil
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QPushButton

from core.plan import Book
from core.solver import months
from core.text import Text
from core.workbook import read_files, save_book
from gui.errors import ErrorCatcher
from gui.language import set_language
from gui.log import log_path
from gui.tableau.axis import MARGIN
from gui.written_file import WrittenFile
from tests.gui.importing.driver import Driver
from tests.published import PUBLISHED

ROOT = Path(__file__).parents[2]
OFFICE = ROOT / "tests" / "cases" / "office"


@pytest.fixture
def own_file(tmp_path):
    path = tmp_path / "rencana é.xlsx"
    save_book(Book((PUBLISHED,)), path, "id")
    return path


def edit(planner, tariff="100"):
    planner.on_tariffs().click(0, 0)
    planner.type(tariff)


def saved_tariff(path):
    return read_files([path]).book.plans[0].tariffs[0, 0]


def test_the_welcome_page_opens_the_sample(planner):
    planner.push(planner.window.welcome.tiles["sample"])
    assert planner.cost == "Rp11,967,332,000"


def test_the_sample_with_transit_opens_planned_together_and_says_what_it_is(planner):
    planner.push(planner.window.welcome.tiles["network"])
    assert sum(solution.total_cost for solution in planner.window.results.solutions) == 15_534_663_000
    assert "partly made up" in planner.window.windowTitle()


def test_a_dropped_file_opens_and_is_remembered(planner, own_file):
    contents = QMimeData()
    contents.setUrls([QUrl.fromLocalFile(str(own_file))])
    rest = Qt.DropAction.CopyAction, contents, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(planner.window, QDragEnterEvent(QPointF(9, 9).toPoint(), *rest))
    QApplication.sendEvent(planner.window, QDropEvent(QPointF(9, 9), *rest))
    planner.settle()
    assert planner.cost == "Rp11,967,332,000"
    planner.press("Ctrl+W")
    links = planner.window.welcome.findChildren(QPushButton)
    planner.push(next(link for link in links if own_file.name in link.toolTip()))
    assert planner.plan == PUBLISHED


def test_a_refused_file_names_its_cell_and_leaves_the_plan(planner):
    def read(dialog):
        assert "Biaya, cell D9" in Driver(planner.qtbot, dialog).told()
        dialog.reject()

    planner.start_with().will_answer(read)
    planner.open(OFFICE / "refuse-error-cell.xlsx")
    assert planner.plan is PUBLISHED


def test_a_notice_jumps_to_its_cell(planner, tmp_path):
    book = openpyxl.load_workbook(OFFICE / "tableau.xlsx")
    book.active["I7"] = None
    book.save(tmp_path / "blank.xlsx")
    planner.open(tmp_path / "blank.xlsx")
    notices = planner.workspace.notices.view
    assert "I7" in notices.item(0).text()
    planner.qtbot.mouseClick(
        notices.viewport(), Qt.MouseButton.LeftButton, pos=notices.visualItemRect(notices.item(0)).center()
    )
    assert planner.view.current == (2, MARGIN)


def test_saving_takes_what_is_still_being_typed(planner, own_file):
    planner.open(own_file)
    planner.on_tariffs().click(0, 0)
    planner.type("77", then="Ctrl+S")
    assert saved_tariff(own_file) == 77
    assert not planner.window.isWindowModified()
    planner.window.files.check_disk()
    assert planner.workspace.disk_banner.isHidden()


def test_a_workbook_with_other_content_is_never_overwritten(planner, tmp_path):
    path = tmp_path / "office.xlsx"
    book = openpyxl.load_workbook(OFFICE / "tables.xlsx")
    book.create_sheet("Memo")["A1"] = "keep me"
    book.save(path)
    before = path.read_bytes()
    planner.open(path)
    edit(planner)
    planner.file_names += [path, tmp_path / "copy"]
    planner.will_answer("Save As…")
    planner.press("Ctrl+S")
    assert path.read_bytes() == before
    assert saved_tariff(tmp_path / "copy.xlsx") == 100


def test_a_locked_file_stays_whole_and_retry_saves(planner, own_file, monkeypatch):
    def locked(self, target):
        raise PermissionError(errno.EACCES, "held")

    def close_excel(box):
        assert "open in another program" in box.text()
        assert saved_tariff(own_file) == 214
        monkeypatch.setattr(Path, "replace", unlocked)
        box.defaultButton().click()

    planner.open(own_file)
    edit(planner)
    unlocked = Path.replace
    monkeypatch.setattr(Path, "replace", locked)
    planner.will_answer(close_excel)
    planner.press("Ctrl+S")
    assert saved_tariff(own_file) == 100


def test_a_change_on_disk_offers_reload_and_is_not_saved_over_unasked(planner, own_file, qtbot):
    planner.open(own_file)
    edit(planner)
    shutil.copyfile(OFFICE / "rule-closed-route.xlsx", own_file)
    banner = planner.workspace.disk_banner
    qtbot.waitUntil(banner.isVisible)
    planner.will_answer("Cancel")
    planner.press("Ctrl+S")
    assert "changed by another program" in planner.asked[-1]
    planner.will_answer("Discard the changes")
    planner.push(banner.buttons[0])
    assert planner.cost == "Rp12,032,732,000"
    assert banner.isHidden()


def test_closing_asks_and_saves_first(planner, own_file, qtbot):
    planner.open(own_file)
    edit(planner)
    planner.will_answer("Cancel")
    planner.window.close()
    assert planner.window.isVisible()
    planner.will_answer("Save")
    planner.window.close()
    qtbot.waitUntil(planner.window.isHidden, timeout=60_000)
    assert saved_tariff(own_file) == 100


def test_an_export_has_the_pinned_comparison(planner, tmp_path):
    planner.start_with().command("pin")
    planner.on_tariffs().click(0, 4)
    planner.type("-")
    planner.file_names.append(tmp_path / "out.xlsx")
    planner.press("Ctrl+E")
    rows = [
        [value for value in row if value]
        for row in openpyxl.load_workbook(tmp_path / "out.xlsx")["Analysis"].values
    ]
    assert ["Total cost (Rp)", 11967332000, 12032732000, 65400000] in rows


def test_export_and_template_write_workbooks(planner, tmp_path):
    planner.start_with().file_names.extend([tmp_path / "out.xlsx", tmp_path / "blank.xlsx"])
    planner.press("Ctrl+E")
    assert read_files([tmp_path / "out.xlsx"]).book.plans == (PUBLISHED,)
    assert planner.document.origin.path is None
    planner.command("template")
    assert len(openpyxl.load_workbook(tmp_path / "blank.xlsx").sheetnames) >= 3


@pytest.mark.parametrize("wanted", ["open_file", "open_folder"])
def test_an_export_offers_its_file_and_its_folder(planner, tmp_path, monkeypatch, wanted):
    opened, path = [], tmp_path / "hasil #1 é.xlsx"
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not opened.append(Path(url.toLocalFile())))
    planner.start_with().file_names.append(path)
    planner.press("Ctrl+E")
    (offer,) = planner.window.findChildren(WrittenFile)
    assert offer.isVisible() and planner.window.rect().contains(offer.geometry())
    planner.push(getattr(offer, wanted))
    assert opened == [path if wanted == "open_file" else tmp_path]


def test_the_card_of_an_export_stays_while_hovered_and_goes_with_the_plan(planner, tmp_path):
    planner.start_with().file_names.extend([tmp_path / "one.xlsx", tmp_path / "two.xlsx"])
    planner.press("Ctrl+E")
    (offer,) = planner.window.findChildren(WrittenFile)
    offer.enterEvent(None)
    assert not offer.timer.isActive()
    offer.timer.setInterval(1)
    with planner.qtbot.waitSignal(offer.destroyed):
        offer.leaveEvent(None)
    planner.press("Ctrl+E", "Ctrl+W")
    assert not any(offer.isVisible() for offer in planner.window.findChildren(WrittenFile))


def test_recovery_returns_to_the_month_being_edited(planner, salur_home, qtbot):
    planner.start_with(*(replace(PUBLISHED, name=name) for name in ("Mei", "Juni", "Juli")))
    planner.document.show_month(1)
    planner.document.edit(Text.of(""), replace(planner.plan, maximize=True))
    qtbot.waitUntil(lambda: any(salur_home.glob("recovery/*.json")), timeout=60_000)
    for suffix in ("xlsx", "json"):
        shutil.copy(next(salur_home.glob(f"recovery/*.{suffix}")), salur_home / f"recovery/left.{suffix}")
    planner.start_with().will_answer("Restore")
    assert planner.window.recovery.offer()
    planner.settle()
    assert (planner.plan.name, planner.plan.maximize) == ("Juni", True)


@pytest.fixture
def endless_solve(monkeypatch):
    """Call it to make every later solve run until it is cancelled. It returns the event of that."""
    stopped = threading.Event()

    def solve(plan, start, job):
        try:
            while not stopped.wait(0.002):
                job.check()
        finally:
            stopped.set()

    def begin():
        monkeypatch.setattr(months, "solve", solve)
        return stopped

    return begin


def test_a_stale_result_is_never_shown_and_cancel_stops_the_solve(planner, endless_solve, qtbot):
    planner.start_with().on_tariffs().click(0, 0)
    stopped = endless_solve()
    planner.type("1", then=None)
    planner.press("Return", wait=False)
    assert (planner.solution, planner.cost, planner.view.scene.frame) == (None, "–", None)
    assert not any(planner.window.menus.actions[name].isEnabled() for name in ("print", "export"))
    qtbot.waitUntil(planner.window.activity.isVisible)
    planner.push(planner.window.activity.cancel)
    assert stopped.wait(30)
    assert planner.workspace.summary.status.text() == "Not solved"


def test_closing_in_mid_solve_ends_the_work(planner, endless_solve):
    planner.start_with()
    stopped = endless_solve()
    planner.window.results.solve_again()
    assert planner.window.close()
    assert stopped.is_set()


_DOOMED_WINDOW = """
import sys, time
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from PySide6.QtWidgets import QApplication
from core.settings import Settings, home
from core.text import Text
from gui.main_window import MainWindow

application = QApplication([])
window = MainWindow(Settings())
window.open_files([Path(sys.argv[1])])
while not window.document.is_open:
    application.processEvents()
plan = window.document.plan
window.document.edit(Text.of(""), replace(plan, tariffs=plan.tariffs.changed({(0, 0): Decimal(123)})))
while not list(home().glob("recovery/*.json")):
    application.processEvents()
    time.sleep(0.01)
print("copied", flush=True)
time.sleep(120)
"""


def test_edits_survive_a_killed_process(planner, own_file, salur_home):
    command = [sys.executable, "-c", _DOOMED_WINDOW, own_file]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "copied\n"
            assert not planner.window.recovery.offer(), "a running window's copy is not up for recovery"
        finally:
            process.kill()
    planner.will_answer("Restore")
    assert planner.window.recovery.offer()
    planner.settle()
    assert planner.plan.tariffs[0, 0] == 123
    assert planner.window.isWindowModified()
    planner.press("Ctrl+S")
    assert saved_tariff(own_file) == 123
    assert not list((salur_home / "recovery").iterdir())


def test_an_unexpected_error_is_logged_and_keeps_the_plan(planner, qtbot):
    ErrorCatcher(planner.start_with().window)
    planner.will_answer("Close")
    QTimer.singleShot(0, lambda: 1 / 0)
    qtbot.waitUntil(lambda: bool(planner.asked))
    assert "Your plan is still open" in planner.asked[0]
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
    assert planner.plan is PUBLISHED


@pytest.mark.parametrize(("language", "cancel"), [("id", "Batal"), ("en", "Cancel")])
def test_qt_speaks_the_chosen_language(planner, language, cancel):
    set_language(language)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, planner.window)
    assert buttons.buttons()[0].text().replace("&", "") == cancel
