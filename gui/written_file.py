"""After an export: a card in the window's corner that offers the file and its folder, and blocks nothing."""

from pathlib import Path

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QToolButton, QWidget

from gui.icons import icon
from gui.language import tr
from gui.widgets import STRETCH, ElidedLabel, button, column, label, row, tell, with_role

_WIDTH = 380
_FROM_THE_RIGHT, _FROM_THE_BOTTOM = 20, 60
_SHOWN_MILLISECONDS = 8_000


def offer_to_open(parent: QWidget, path: Path) -> None:
    """In the window of `parent`, which must be one that stays open."""
    withdraw_offers(parent)
    WrittenFile(parent.window(), path).show()


def withdraw_offers(parent: QWidget) -> None:
    for offer in parent.window().findChildren(WrittenFile, options=Qt.FindChildOption.FindDirectChildrenOnly):
        offer.dismiss()


class WrittenFile(QFrame):
    def __init__(self, window: QWidget, path: Path) -> None:
        super().__init__(window)
        self.path, self._window = path, window
        self.open_file = button(tr("Open the file", "Buka berkas"), lambda: self._open(path), "primary")
        self.open_folder = button(tr("Open the folder", "Buka folder"), lambda: self._open(path.parent))
        close = QToolButton()
        close.setIcon(icon("close"))
        close.setAutoRaise(True)
        close.setAccessibleName(tr("Close", "Tutup"))
        close.clicked.connect(self.dismiss)
        with_role(self, "card").setLayout(
            column(
                row(label(tr("Saved", "Tersimpan"), "caption"), STRETCH, close),
                ElidedLabel(path.name, "heading", keep_end=True),
                ElidedLabel(str(path.parent), "muted", keep_end=True),
                row(self.open_file, self.open_folder, STRETCH, margins=(0, 8, 0, 0)),
                spacing=2,
                margins=(16, 6, 8, 14),
            )
        )
        shadow = QtWidgets.QGraphicsDropShadowEffect(self, blurRadius=24, color=QColor(0, 0, 0, 90))
        shadow.setOffset(0, 4)
        self.setGraphicsEffect(shadow)
        self.setFixedWidth(_WIDTH)
        self._keep_in_the_corner()
        window.installEventFilter(self)
        self.timer = QTimer(self, singleShot=True, interval=_SHOWN_MILLISECONDS)
        self.timer.timeout.connect(self.dismiss)
        self.timer.start()

    def enterEvent(self, event: QEvent) -> None:
        self.timer.stop()

    def leaveEvent(self, event: QEvent) -> None:
        self.timer.start()

    def dismiss(self) -> None:
        self._window.removeEventFilter(self)
        self.hide()
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._keep_in_the_corner()
        return False

    def _keep_in_the_corner(self) -> None:
        self.adjustSize()
        room = self._window.size() - self.size()
        self.move(room.width() - _FROM_THE_RIGHT, room.height() - _FROM_THE_BOTTOM)

    def _open(self, path: Path) -> None:
        window = self._window
        self.dismiss()
        if not QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(path.absolute()))):
            failed = tr(
                "No program on this computer could open “{path}”.",
                "Tidak ada program di komputer ini yang dapat membuka “{path}”.",
                path=str(path),
            )
            tell(window, failed)
