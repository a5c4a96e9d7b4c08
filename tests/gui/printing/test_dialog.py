import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog, QLineEdit

from core.report import Paper, Part
from core.settings import Settings
from core.solver import solve
from gui.printing import dialog as module
from gui.printing.dialog import PrintDialog
from gui.printing.office_form import logo_from
from gui.printing.pages import Pages
from gui.printing.parts_list import Item
from gui.printing.preview_bar import PreviewBar
from gui.printing.printer import PrintRequest
from gui.printing.printer_dialog import PrinterDialog, pages_named
from gui.worker import stop_all
from gui.written_file import WrittenFile
from tests.core.report.plans import branch, year
from tests.published import PUBLISHED

pytestmark = pytest.mark.qt_log_ignore("This plugin does not support")

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def settle(qtbot):
    yield lambda dialog: qtbot.waitUntil(lambda: not dialog.busy, timeout=60_000)
    stop_all()


@pytest.fixture
def opened(qtbot, settle):
    def open_dialog(solutions=None, current=0):
        dialog = PrintDialog(solutions or [solve(PUBLISHED)], current, Settings(), None)
        qtbot.addWidget(dialog)
        dialog.show()
        settle(dialog)
        return dialog

    return open_dialog


@pytest.fixture
def told(monkeypatch):
    messages = []
    monkeypatch.setattr(module, "tell", lambda parent, text: messages.append(text))
    return messages


def tick(qtbot, dialog, part):
    box = dialog.page_form.parts.boxes[part]
    qtbot.mouseClick(box, LEFT, pos=QPoint(7, box.height() // 2))


def test_the_preview_follows_the_options_and_they_are_remembered(qtbot, opened, settle):
    dialog = opened()
    assert len(dialog.preview.pages) == 1
    tick(qtbot, dialog, Part.DISPATCH)
    qtbot.keyClick(dialog.page_form.paper, Qt.Key.Key_Down)
    qtbot.keyClicks(dialog.page_form.number, "12/A")
    qtbot.keyClicks(dialog.letterhead_form.name, "Kantor")
    qtbot.keyClicks(dialog.signers_form.edits[2][1], "Manajer")
    settle(dialog)
    assert len(dialog.preview.pages) == 5
    assert dialog.preview.pages.options == dialog.options
    qtbot.keyClick(dialog, Qt.Key.Key_Escape)

    again = opened().options
    assert (again.paper, again.parts, again.number) == (Paper.F4, {Part.DISPATCH}, "")
    assert (again.office.name, again.office.signers[2].title) == ("Kantor", "Manajer")


def test_a_month_without_a_plan_cannot_be_printed_but_its_year_can(qtbot, opened, settle):
    dialog = opened(year(infeasible_month=4), current=4)
    assert "Mei 2023" in dialog.preview.message
    assert not dialog.print_button.isEnabled()
    assert not dialog.pdf_button.isEnabled()
    qtbot.keyClick(dialog.page_form.scope, Qt.Key.Key_Down)
    settle(dialog)
    assert len(dialog.preview.pages) > 12
    assert dialog.print_button.isEnabled()


def test_only_the_pages_in_view_are_drawn(qtbot, opened, settle, monkeypatch):
    dialog = opened()
    tick(qtbot, dialog, Part.APPENDIX)
    settle(dialog)
    drawn = []
    monkeypatch.setattr(Pages, "paint", lambda pages, number, painter, ruler: drawn.append(number))
    number = dialog.findChild(PreviewBar).findChild(QLineEdit)
    number.selectAll()
    qtbot.keyClicks(number, "4")
    qtbot.keyClick(number, Qt.Key.Key_Return)
    dialog.preview.grab()
    assert dialog.preview.current == 3
    assert 3 in drawn
    assert set(drawn) <= {3, 4}
    qtbot.keyClick(dialog.preview, Qt.Key.Key_End)
    assert number.text() == str(len(dialog.preview.pages))


def test_a_pdf_holds_what_was_typed_a_moment_before(qtbot, opened, settle, monkeypatch, tmp_path):
    path = tmp_path / "out.pdf"
    monkeypatch.setattr(QFileDialog, "exec", lambda chooser: 1)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda chooser: [str(path)])
    dialog = opened()
    qtbot.keyClicks(dialog.page_form.number, "77X")
    qtbot.mouseClick(dialog.pdf_button, LEFT)
    settle(dialog)
    assert "77X".encode("utf-16-be") in path.read_bytes()
    assert str(path) in dialog.status.text()
    assert dialog.findChild(WrittenFile).path == path


def test_each_part_says_how_many_pages_it_adds(qtbot, opened, settle):
    dialog = opened([solve(branch(6, 40))])
    parts = dialog.page_form.parts

    def counts():
        settle(dialog)
        qtbot.waitUntil(lambda: not dialog.counter.worker.busy, timeout=60_000)
        return {item: int(parts.counts[item].text()) for item in parts.items}

    before = counts()
    assert Item(Part.MAP) not in before
    tick(qtbot, dialog, Part.APPENDIX)
    whole = counts()[Item(Part.APPENDIX, every_tableau=True)]
    assert len(dialog.preview.pages) == before[Item(None)] + before[Item(Part.APPENDIX)]
    parts.every_tableau.click()
    settle(dialog)
    assert len(dialog.preview.pages) == before[Item(None)] + whole > 2 * before[Item(Part.APPENDIX)]


def test_a_range_of_months_and_the_recap_alone(opened, settle):
    dialog = opened(year())
    form = dialog.page_form
    form.first.setCurrentIndex(3)
    form.last.setCurrentIndex(1)
    for scope, reports in ((2, 3), (3, 0)):
        form.scope.setCurrentIndex(scope)
        settle(dialog)
        footers = [page.section.footer for page in dialog.preview.pages.pages]
        assert footers[0].endswith("Februari 2023 – April 2023")
        assert len(set(footers)) == 1 + reports


def test_a_long_job_or_an_unedited_copy_is_asked_about_first(qtbot, opened, settle, monkeypatch):
    asked = []
    monkeypatch.setattr(module, "ask", lambda parent, text, answers: asked.append(text) or 1)
    monkeypatch.setattr(QFileDialog, "exec", lambda chooser: pytest.fail("It went on after Cancel"))
    monkeypatch.setattr(module, "_MOST_PAGES_UNASKED", 3)
    dialog = opened([solve(replace(PUBLISHED, name=name)) for name in ("Maret 2026", "April 2026")], 1)
    assert dialog.warning.isVisible()
    tick(qtbot, dialog, Part.DISPATCH)
    qtbot.mouseClick(dialog.pdf_button, LEFT)
    settle(dialog)
    assert all(words in asked[0] for words in ("April 2026", "Maret 2026", " 5 "))


def test_a_failed_save_is_explained(opened, settle, told, tmp_path):
    dialog = opened()
    dialog.save_pdf(dialog.preview.pages, tmp_path / "gone" / "out.pdf")
    settle(dialog)
    assert "gone" in told[0]
    assert dialog.pdf_button.isEnabled()


@pytest.mark.parametrize("by_closing", [False, True])
def test_a_save_can_be_cancelled(qtbot, opened, monkeypatch, tmp_path, by_closing):
    dialog, go_on = opened(), threading.Event()
    monkeypatch.setattr(Pages, "paint", lambda *_: threading.current_thread().daemon and go_on.wait(30))
    dialog.save_pdf(dialog.preview.pages, tmp_path / "out.pdf")
    assert not dialog.print_button.isEnabled()
    if by_closing:
        dialog.close()
    else:
        qtbot.mouseClick(dialog.cancel_button, LEFT)
    assert not dialog.busy
    go_on.set()
    stop_all()
    assert list(tmp_path.iterdir()) == []


def test_printing_asks_for_the_printer_and_sends_the_pages(qtbot, opened, settle, monkeypatch, told):
    printers, sent = [], []

    def answer(question):
        qtbot.keyClick(question.printer, Qt.Key.Key_Down)
        qtbot.keyClicks(question.pages, "2-9")
        assert not question.print_button.isEnabled()
        qtbot.keyClick(question.pages, Qt.Key.Key_Backspace)
        qtbot.keyClicks(question.pages, "3")
        return question.print_button.isEnabled()

    monkeypatch.setattr(module.QPrinterInfo, "availablePrinterNames", lambda: printers)
    monkeypatch.setattr(module.QPrinterInfo, "defaultPrinterName", lambda: "")
    monkeypatch.setattr(PrinterDialog, "exec", answer)
    monkeypatch.setattr(module, "print_pages", lambda pages, request, job: sent.append(request))
    dialog = opened()
    tick(qtbot, dialog, Part.DISPATCH)
    qtbot.mouseClick(dialog.print_button, LEFT)
    settle(dialog)
    assert "PDF" in told[0]
    printers += ["Lobby", "Office"]
    qtbot.mouseClick(dialog.print_button, LEFT)
    settle(dialog)
    assert sent == [PrintRequest("Office", [1, 2])]


@pytest.mark.parametrize(
    ("text", "pages"),
    [
        ("", [0, 1, 2, 3]),
        ("4, 1 - 2;2,", [0, 1, 3]),
        ("0", None),
        ("5", None),
        ("3-2", None),
        ("x", None),
        (",", None),
    ],
)
def test_page_ranges(text, pages):
    assert pages_named(text, 4) == pages


def test_a_logo_is_shrunk_and_put_on_white(qapp, tmp_path):
    picture = QImage(2000, 1000, QImage.Format.Format_ARGB32)
    picture.fill(Qt.GlobalColor.transparent)
    picture.save(str(tmp_path / "logo.png"))
    logo = QImage.fromData(logo_from(tmp_path / "logo.png"))
    assert (logo.width(), logo.height(), logo.pixelColor(0, 0).name()) == (480, 240, "#ffffff")
    (tmp_path / "words.png").write_text("not a picture")
    assert logo_from(tmp_path / "words.png") == b""


def test_the_preview_shows_the_part_that_is_being_edited(qtbot, opened):
    dialog = opened()
    dialog.resize(1200, 600)
    tabs, bar = dialog._tabs.tabBar(), dialog.preview.verticalScrollBar()
    qtbot.mouseClick(tabs, LEFT, pos=tabs.tabRect(2).center())
    at_signatures = bar.value()
    qtbot.mouseClick(tabs, LEFT, pos=tabs.tabRect(1).center())
    assert bar.value() < at_signatures
