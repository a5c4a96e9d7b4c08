"""Why a file was not opened: all its faults together, each with its sheet and cell."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from core.workbook import Remark
from gui.language import say, tr
from gui.widgets import column, label

_MOST_LISTED = 1000


class FaultsDialog(QDialog):
    def __init__(self, parent: QWidget, paths: Sequence[Path], faults: Sequence[Remark]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Salur")
        names = ", ".join(path.name for path in paths)
        heading = label(
            tr("“{names}” was not opened", "“{names}” tidak dibuka", names=names), "heading", wrap=True
        )
        advice = tr(
            "Nothing has been changed. Correct the following, then open the file again.",
            "Tidak ada yang berubah. Perbaiki hal berikut, lalu buka lagi berkasnya.",
        )
        self.faults = QPlainTextEdit()
        self.faults.setPlainText("\n\n".join(say(fault.full) for fault in faults[:_MOST_LISTED]))
        self.faults.setReadOnly(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        parts = heading, label(advice, "muted", wrap=True), self.faults, buttons
        self.setLayout(column(*parts, spacing=10, margins=(20, 16, 20, 16)))
        self.resize(620, min(480, 200 + 44 * len(faults)))
        buttons.button(QDialogButtonBox.StandardButton.Close).setFocus()

    def run(self) -> None:
        self.exec()
        self.deleteLater()
