"""Works "How this was read" with the mouse and the keys."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.workbook.choices import Region
from core.workbook.remarks import parse_address
from gui.importing.cards import Tone
from tests.core.workbook.books import said

LEFT = Qt.MouseButton.LeftButton


class Driver:
    def __init__(self, qtbot, dialog):
        self.qtbot, self.dialog = qtbot, dialog
        self.sheet, self.side = dialog.pane.view, dialog.side
        self.wait()

    adjusting = property(lambda self: self.side.adjusting)
    cards = property(lambda self: list(self.side.cards.cards.values()))
    faults = property(lambda self: said(self.dialog.outcome.attempt.faults))
    plan = property(lambda self: self.dialog.outcome.carried.book.plans[0])
    verdict = property(lambda self: self.dialog.bar.verdict.text())
    cost = property(lambda self: self.dialog.bar.cost.text())

    def wait(self):
        def idle():
            QApplication.processEvents()
            return not self.dialog.worker.busy and not self.dialog.solver.busy

        self.qtbot.waitUntil(idle, timeout=60_000)

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT)
        self.wait()

    def press(self, words, card=None):
        """A card's button, or an entry of its menu."""
        for button in (button for own in ([card] if card else self.cards) for button in own.buttons):
            if button.text() == words:
                return self.click(button)
            for action in button.menu().actions() if button.menu() else ():
                if action.text() == words:
                    action.trigger()
                    return self.wait()
        raise AssertionError(f"no {words!r} among {[card.item.shown for card in self.cards]}")

    def told(self, *tones):
        items = (card.item for card in self.cards if card.item.tone in (tones or Tone))
        return "\n".join(f"{item.heading}: {item.message} {item.decision}" for item in items)

    def turn_to(self, page):
        if self.side.page is None:
            self.click(self.side.adjust)
        self.click(self.adjusting.switch.buttons[page])

    def centre(self, address):
        cell = parse_address(address)
        return self.sheet.rect_of(Region(0, *cell, *cell)).center()

    def about(self, address):
        QTest.mouseClick(self.sheet.viewport(), LEFT, pos=self.centre(address))
        return self.dialog.pane.about.text()

    def double_click(self, address, slip=QPoint()):  # noqa: B008
        viewport, at = self.sheet.viewport(), self.centre(address)
        QTest.mouseClick(viewport, LEFT, pos=at)
        QTest.mouseDClick(viewport, LEFT, pos=at)
        QTest.mouseMove(viewport, at + slip)
        QTest.mouseRelease(viewport, LEFT, pos=at + slip)
        self.wait()

    def type_in_cell(self, text):
        editor = self.sheet.indexWidget(self.sheet.currentIndex())
        QTest.keyClicks(editor, text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        for _ in range(3):
            self.wait()

    def drag(self, field, first, last):
        if field:
            self.click(self.adjusting.ranges.buttons[field])
        QTest.mousePress(self.sheet.viewport(), LEFT, pos=self.centre(first))
        QTest.mouseMove(self.sheet.viewport(), self.centre(last))
        QTest.mouseRelease(self.sheet.viewport(), LEFT, pos=self.centre(last))
        self.wait()

    def type(self, field, address):
        edit = self.adjusting.ranges.addresses[field]
        edit.setFocus()
        edit.selectAll()
        QTest.keyClicks(edit, address) if address else QTest.keyClick(edit, Qt.Key.Key_Delete)
        QTest.keyClick(edit, Qt.Key.Key_Return)
        self.wait()

    def choose(self, box, steps):
        for _ in range(steps):
            QTest.keyClick(box, Qt.Key.Key_Down)
            self.wait()

    def go(self):
        assert self.dialog.go.isEnabled(), self.faults
        self.click(self.dialog.go)
        assert self.dialog.result() == self.dialog.DialogCode.Accepted
        return self.dialog.outcome.carried.book

    def leave(self):
        self.click(self.dialog.leave)
