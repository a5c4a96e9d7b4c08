"""The page number and the zoom, above the preview."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QToolButton, QWidget

from gui.icons import icon
from gui.language import tr
from gui.printing.preview import Preview
from gui.widgets import STRETCH, label, row


class PreviewBar(QWidget):
    def __init__(self, preview: Preview) -> None:
        super().__init__()
        self._preview = preview
        self._number = QLineEdit()
        self._number.setAccessibleName(tr("Page", "Halaman"))
        self._number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._number.setMaxLength(5)
        self._number.setFixedWidth(58)
        self._number.editingFinished.connect(self._jump)
        self._count = label(role="muted")
        self._previous = _tool(tr("Previous page", "Halaman sebelumnya"), lambda: self._turn(-1))
        self._next = _tool(tr("Next page", "Halaman berikutnya"), lambda: self._turn(1))
        self._previous.setIcon(icon("previous"))
        self._next.setIcon(icon("next"))
        self.setLayout(
            row(
                self._previous,
                self._next,
                label(tr("Page", "Halaman"), "muted"),
                self._number,
                self._count,
                STRETCH,
                _tool(tr("Zoom out", "Perkecil"), lambda: preview.zoom(-1), "−"),
                _tool(tr("Zoom in", "Perbesar"), lambda: preview.zoom(1), "+"),
                _tool(tr("Page width", "Lebar"), lambda: preview.fit(whole_page=False)),
                _tool(tr("Whole page", "Utuh"), lambda: preview.fit(whole_page=True)),
                spacing=6,
            )
        )
        preview.moved.connect(self._follow)

    def _follow(self) -> None:
        count, current = len(self._preview.pages or ()), self._preview.current
        self.setEnabled(bool(count))
        self._number.setText(str(current + 1) if count else "")
        self._count.setText(tr("of {n}", "dari {n}", n=count))
        self._previous.setEnabled(current > 0)
        self._next.setEnabled(current + 1 < count)

    def _turn(self, pages: int) -> None:
        self._preview.go_to(self._preview.current + pages)

    def _jump(self) -> None:
        if self._number.isModified() and self._number.text().isdecimal():
            self._preview.go_to(int(self._number.text()) - 1)
        self._follow()


def _tool(name: str, on_click: Callable[[], object], sign: str = "") -> QToolButton:
    tool = QToolButton()
    tool.setText(sign or name)
    tool.setToolTip(name)
    tool.setAccessibleName(name)
    if sign:
        tool.setStyleSheet("QToolButton { font-size: 17px; padding: 1px 6px; }")
    tool.clicked.connect(lambda: on_click())
    return tool
