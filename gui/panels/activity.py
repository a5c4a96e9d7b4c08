"""What floats at the foot of the window: a passing remark, or work in progress with its Cancel."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from core.text import Text, one_line
from gui.language import say, tr
from gui.widgets import button, label, row, with_role
from gui.worker import Worker

_QUIET_MILLISECONDS = 150
_REMARK_MILLISECONDS = 4000
_MILLISECONDS_PER_LETTER = 50
_BAR_STEPS = 1000
_ABOVE_THE_FOOT = 72


class Activity(QFrame):
    def __init__(self, page: QWidget) -> None:
        super().__init__(page)
        self._page = page
        self._watched: dict[Worker, Callable[[], None]] = {}
        self.remark, self._text, self._bar = label(wrap=True), label(), QProgressBar()
        self._bar.setFixedWidth(140)
        self.cancel = button(tr("Cancel", "Batal"), self._cancel, "small")
        self._progress = QWidget()
        self._progress.setLayout(row(self._text, self._bar, self.cancel, spacing=12))
        with_role(self, "floating").setLayout(
            row(self.remark, self._progress, spacing=20, margins=(16, 8, 16, 8))
        )
        # Work that ends at once should not flash a progress bar.
        self._delay = QTimer(self, singleShot=True, interval=_QUIET_MILLISECONDS)
        self._delay.timeout.connect(self._show_work)
        self._expiry = QTimer(self, singleShot=True)
        self._expiry.timeout.connect(lambda: self.say(""))
        page.installEventFilter(self)
        self._progress.hide()
        self.say("")

    def say(self, remark: str) -> None:
        self.remark.setText(one_line(remark))
        self.remark.setVisible(bool(remark))
        if remark:
            self.remark.setFixedWidth(min(640, self.remark.fontMetrics().horizontalAdvance(remark) + 6))
            self._expiry.start(_REMARK_MILLISECONDS + _MILLISECONDS_PER_LETTER * len(remark))
        self._place()

    def watch(self, worker: Worker, cancel: Callable[[], None] | None = None) -> None:
        self._watched[worker] = cancel or worker.cancel
        worker.busy_changed.connect(self._follow)
        worker.progressed.connect(self._show_progress)
        self._follow()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.say("")

    def _follow(self) -> None:
        if not any(worker.busy for worker in self._watched):
            self._delay.stop()
            self._progress.hide()
            self._place()
        elif self._progress.isHidden() and not self._delay.isActive():
            self._show_progress(Text("Working…", "Sedang bekerja…"), None)
            self._delay.start()

    def _show_work(self) -> None:
        self._progress.show()
        self._place()

    def _show_progress(self, activity: Text, fraction: float | None) -> None:
        self._text.setText(one_line(say(activity)))
        # It only grows, so that Cancel keeps still under the pointer.
        least = 180 if self._progress.isHidden() else self._text.minimumWidth()
        self._text.setMinimumWidth(
            max(least, self._text.fontMetrics().horizontalAdvance(self._text.text()) + 4)
        )
        self._bar.setRange(0, 0 if fraction is None else _BAR_STEPS)
        self._bar.setValue(round((fraction or 0) * _BAR_STEPS))
        self._place()

    def _place(self) -> None:
        self.setVisible(not self.remark.isHidden() or not self._progress.isHidden())
        if not self.isHidden():
            self.adjustSize()
            self.move(
                (self._page.width() - self.width()) // 2,
                self._page.height() - self.height() - _ABOVE_THE_FOOT,
            )
            self.raise_()

    def _cancel(self) -> None:
        for worker, cancel in self._watched.items():
            if worker.busy:
                cancel()
