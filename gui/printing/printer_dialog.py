"""Asks which printer, pages and copies. Qt's own dialog would let the paper differ from the preview."""

import re
from collections.abc import Sequence

from PySide6.QtGui import QIntValidator
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QWidget

from gui.language import tr
from gui.printing.printer import PrintRequest
from gui.widgets import STRETCH, button, chooser, column, label, row, with_role

_MOST_COPIES = 99
_RANGE = re.compile(r"\s*([0-9]{1,6})\s*(?:[-–]\s*([0-9]{1,6})\s*)?")


def pages_named(text: str, count: int) -> list[int] | None:
    """ "1-3, 5" as pages counted from zero; all of them for no text; None if it names no such pages."""
    if not text.strip():
        return list(range(count))
    numbers: set[int] = set()
    for part in re.split(r"[,;]", text.strip(" ,;")):
        match = _RANGE.fullmatch(part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= count:
            return None
        numbers.update(range(int(match[1]) - 1, int(match[2] or match[1])))
    return sorted(numbers)


class PrinterDialog(QDialog):
    def __init__(self, printers: Sequence[str], preferred: str, page_count: int, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Print", "Cetak"))
        self.setMinimumWidth(420)
        self._printers, self._page_count = printers, page_count
        self.printer = chooser(((name, name) for name in printers), lambda name: None)
        self.printer.setCurrentIndex(printers.index(preferred) if preferred in printers else 0)
        self.pages = QLineEdit()
        self.pages.setPlaceholderText(tr("All, or such as 1-3, 5", "Semua, atau misalnya 1-3, 5"))
        self.copies = QLineEdit("1")
        self.copies.setValidator(QIntValidator(1, _MOST_COPIES, self))
        self.copies.setMaximumWidth(70)
        self.black_and_white = QCheckBox(tr("Black and white", "Hitam putih"))
        self.summary = label(wrap=True)
        self.print_button = button(tr("Print", "Cetak"), self.accept, "primary")
        self.print_button.setDefault(True)

        form = QFormLayout()
        form.setSpacing(10)
        form.addRow(tr("Printer", "Printer"), self.printer)
        form.addRow(tr("Pages", "Halaman"), self.pages)
        form.addRow(tr("Copies", "Rangkap"), self.copies)
        form.addRow("", self.black_and_white)
        buttons = row(STRETCH, button(tr("Cancel", "Batal"), self.reject), self.print_button)
        self.setLayout(column(form, self.summary, buttons, spacing=14, margins=(20, 20, 20, 16)))
        self.pages.textChanged.connect(self._review)
        self.copies.textChanged.connect(self._review)
        self._review()

    @property
    def request(self) -> PrintRequest | None:
        numbers, copies = pages_named(self.pages.text(), self._page_count), self.copies.text()
        if not numbers or not copies.isdecimal() or not int(copies):
            return None
        printer = self._printers[self.printer.currentIndex()]
        return PrintRequest(printer, numbers, int(copies), not self.black_and_white.isChecked())

    def _review(self) -> None:
        request = self.request
        self.print_button.setEnabled(request is not None)
        if request:
            count = len(request.numbers) * request.copies
            summary = tr("Pages to be printed: {n}.", "Halaman yang akan dicetak: {n}.", n=count)
        else:
            summary = tr(
                "Give pages from 1 to {last}, and at least one copy.",
                "Isi halaman antara 1 dan {last}, sedikitnya satu rangkap.",
                last=self._page_count,
            )
        with_role(self.summary, "muted" if request else "error").setText(summary)
