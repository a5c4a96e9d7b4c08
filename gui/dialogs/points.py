"""Settling the points that keep a plan from being signed."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from core import edits
from core.text import Text
from gui.document import Document
from gui.language import say, tr
from gui.widgets import STRETCH, button, card, column, label, row, scrolling


class PointsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, messages: Sequence[Text]) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle(tr("Needs checking", "Perlu diperiksa"))
        self.ticks = {message: QCheckBox() for message in messages}
        points = column(spacing=12, margins=(12, 10, 12, 10))
        for message, tick in self.ticks.items():
            tick.setAccessibleName(say(message))
            tick.toggled.connect(self._follow_ticks)
            line = row(column(tick, STRETCH, margins=(0, 1, 0, 0)), spacing=4)
            line.addWidget(label(say(message), wrap=True), 1)
            points.addLayout(line)
        points.addStretch(1)
        self.confirm = button(
            tr("Accept the ticked points", "Terima yang dicentang"), self._settle, "primary"
        )
        heading = tr("Check these before the plan is signed", "Periksa ini sebelum rencana ditandatangani")
        meaning = tr(
            "Tick each point that you have checked and that does not change the plan. The report will "
            "list it among the rules. If one does matter, correct the plan or the file instead.",
            "Centang tiap hal yang sudah Anda periksa dan tidak mengubah rencana. Laporan akan "
            "mencantumkannya bersama aturan. Jika ada yang berpengaruh, perbaiki rencana atau berkasnya.",
        )
        self.setLayout(
            column(
                label(heading, "heading"),
                label(meaning, "muted", wrap=True),
                card(column(scrolling(points), margins=(3, 3, 3, 3))),
                row(STRETCH, self.confirm, button(tr("Cancel", "Batal"), self.reject)),
                spacing=10,
                margins=(18, 16, 18, 14),
            )
        )
        self.resize(620, min(420, 190 + 50 * len(messages)))
        self._follow_ticks()

    def _follow_ticks(self) -> None:
        self.confirm.setEnabled(any(tick.isChecked() for tick in self.ticks.values()))

    def _settle(self) -> None:
        """A point may be another month's, on which this one depends."""
        book, ticked = self._document.book, {text for text, tick in self.ticks.items() if tick.isChecked()}
        keys = {point.key for plan in book.plans for point in plan.unconfirmed if point.message in ticked}
        self._document.edit_book(Text("settling", "keputusan"), edits.settled(book, keys))
        self.accept()
