import gc
import sys

import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from core.plan import Book
from core.settings import Settings
from core.text import Text
from gui.document import Origin
from gui.language import set_language
from gui.main_window import MainWindow, wear_theme
from gui.worker import Worker, collect_garbage, stop_all
from tests.published import PUBLISHED


class Planner:
    """Uses the window as a person would: by keys, mouse, and answering its dialogs."""

    def __init__(self, qtbot, monkeypatch):
        self.qtbot = qtbot
        self.asked = []
        self.file_names = []
        self._answers = []
        self._failure = None
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(self.file_names.pop(0)), ""))
        self.window = MainWindow(Settings())
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(1366, 700)
        self.window.show()
        self._activate()
        self._watcher = QTimer(interval=5)
        self._watcher.timeout.connect(self._answer_dialog)
        self._watcher.start()
        self._seen = None

    document = property(lambda self: self.window.document)
    plan = property(lambda self: self.window.document.plan)
    solution = property(lambda self: self.window.results.solution)
    workspace = property(lambda self: self.window.workspace)
    table = property(lambda self: self.window.workspace.table)
    view = property(lambda self: self.window.workspace.table.view)
    remark = property(lambda self: self.window.activity.remark.text())
    cost = property(lambda self: self.window.workspace.summary.cost.value.text())

    def start_with(self, *plans, carry_over=False):
        self.document.open(Book(plans or (PUBLISHED,), carry_over), Origin(Text.of("plan")))
        self.settle()
        return self

    def on_tariffs(self):
        self.command("tariffs")
        return self

    def open(self, *paths):
        self.window.open_files(paths)
        self.settle()

    def settle(self):
        def idle():
            QApplication.processEvents()
            workers = self.window.findChildren(Worker)
            return not any(worker.busy for worker in workers) and not QApplication.activeModalWidget()

        self.qtbot.waitUntil(idle, timeout=60_000)
        if self._failure:
            raise self._failure
        if self.window.isVisible():
            self._activate()

    def will_answer(self, *answers):
        """Each is the text of a message box's button, or a function that deals with the dialog."""
        self._answers += answers

    def click(self, row, column, modifier=Qt.KeyboardModifier.NoModifier):
        point = self.view.rect_of((row, column)).center().toPoint()
        QTest.mouseClick(self.view.viewport(), Qt.MouseButton.LeftButton, modifier, point)
        self.view.setFocus()

    def push(self, button):
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        self.settle()

    def press(self, *keys, wait=True):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(
                QApplication.focusWidget() or self.window, combination.key(), combination.keyboardModifiers()
            )
            if wait:
                self.settle()

    def type(self, text, then="Return"):
        for character in text:
            QTest.keyClicks(QApplication.focusWidget(), character)
        if then:
            self.press(then)

    def command(self, name):
        action = self.window.menus.actions[name]
        assert action.isEnabled(), name
        action.trigger()
        self.settle()

    def leave(self):
        self._watcher.stop()
        stop_all()
        self.window.recovery.discard()
        self.window.hide()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        assert not self._answers, "an expected dialog never came"

    def _activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog is self._seen:
            return
        self._seen = dialog
        self.asked.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
        try:
            assert self._answers, f"unexpected dialog: {self.asked[-1]}"
            answer = self._answers.pop(0)
            if callable(answer):
                answer(dialog)
            else:
                next(button for button in dialog.buttons() if button.text() == answer).click()
        except Exception as failure:
            self._failure = failure
            dialog.reject()


@pytest.fixture(scope="module", autouse=True)
def no_automatic_collections():
    """As in the window; collect_garbage says why."""
    gc.disable()
    yield
    gc.collect()
    gc.enable()


@pytest.fixture(autouse=True)
def collection_between_tests():
    collect_garbage()


@pytest.fixture
def planner(qtbot, monkeypatch):
    """In English, with nothing open."""
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    set_language("en")
    wear_theme(Settings())
    person = Planner(qtbot, monkeypatch)
    yield person
    person.leave()
    set_language("id")
    QApplication.clipboard().clear()
