"""The status bar's end: what is being worked on, how far it has got, and Cancel."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from core.text import Text
from gui.language import say, tr
from gui.widgets import button, label, row
from gui.worker import Worker

_QUIET_MILLISECONDS = 150
_BAR_STEPS = 1000


class Activity(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._watched: dict[Worker, Callable[[], None]] = {}
        self._text, self._bar = label(role="muted"), QProgressBar()
        self._bar.setFixedWidth(160)
        self.cancel = button(tr("Cancel", "Batal"), self._cancel, "tiny")
        self.setLayout(row(self._text, self._bar, self.cancel, margins=(0, 0, 8, 0)))
        # Work that ends at once should not flash a progress bar.
        self._delay = QTimer(self, singleShot=True, interval=_QUIET_MILLISECONDS)
        self._delay.timeout.connect(self.show)
        self.hide()

    def watch(self, worker: Worker, cancel: Callable[[], None] | None = None) -> None:
        self._watched[worker] = cancel or worker.cancel
        worker.busy_changed.connect(self._follow)
        worker.progressed.connect(self._show_progress)
        self._follow()

    def _follow(self) -> None:
        if not any(worker.busy for worker in self._watched):
            self._delay.stop()
            self.hide()
        elif self.isHidden() and not self._delay.isActive():
            self._show_progress(Text("Working…", "Sedang bekerja…"), None)
            self._delay.start()

    def _show_progress(self, activity: Text, fraction: float | None) -> None:
        self._text.setText(say(activity))
        self._bar.setRange(0, 0 if fraction is None else _BAR_STEPS)
        self._bar.setValue(round((fraction or 0) * _BAR_STEPS))

    def _cancel(self) -> None:
        for worker, cancel in self._watched.items():
            if worker.busy:
                cancel()
