"""The yardstick for start-up time: a bare PySide6 window that quits once it is painted."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QApplication, QMainWindow


class EmptyWindow(QMainWindow):
    def paintEvent(self, event: QPaintEvent) -> None:
        QTimer.singleShot(0, QApplication.quit)


if __name__ == "__main__":
    application = QApplication([])
    window = EmptyWindow()
    window.resize(1280, 700)
    window.show()
    application.exec()
