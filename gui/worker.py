"""Runs one job at a time off the window's thread. A new job cancels the old, whose result never arrives."""

import gc
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from core.job import Cancelled, Job
from core.text import Text

_Result = TypeVar("_Result")

_POLL_MILLISECONDS = 8
_TIDY_MILLISECONDS = 100
_SWITCH_SECONDS = 0.0001


@dataclass(eq=False, repr=False)
class _Run:
    """All that the two threads share. The job's thread touches no Qt object, so any may go away."""

    job: Job
    on_done: Callable[[Any], object]
    on_error: Callable[[Exception], object] | None
    progress: tuple[Text, float | None] | None = None
    result: Any = None
    error: Exception | None = None


_threads: dict[threading.Thread, Job] = {}


class Worker(QObject):
    progressed = Signal(object, object)
    """What it is doing, as a Text, and the fraction done or None."""
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._current: tuple[threading.Thread, _Run] | None = None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def run(
        self,
        task: Callable[[Job], _Result],
        on_done: Callable[[_Result], object],
        on_error: Callable[[Exception], object] | None = None,
        *,
        patience: float = 0.0,
    ) -> None:
        """The callbacks run on the window's thread; without `on_error`, an error is raised there.

        A task that ends within `patience` seconds is answered before this returns, which spares a flicker.
        """

        def note(activity: Text, fraction: float | None) -> None:
            run.progress = activity, fraction

        def work() -> None:
            try:
                run.result = task(run.job)
            except Exception as error:
                run.error = error

        was_busy = self.busy
        if self._current:
            self._current[1].job.cancel()
        run = _Run(Job(note), on_done, on_error)
        thread = threading.Thread(target=work, daemon=True)
        self._current = thread, run
        _begin(thread, run.job)
        self._timer.start()
        if not was_busy:
            self.busy_changed.emit(True)
        if patience:
            self.wait(patience)

    def wait(self, seconds: float) -> None:
        """A result that comes within that time is delivered at once. An error waits for the event loop."""
        if self._current:
            thread, run = self._current
            thread.join(seconds)
            if not thread.is_alive() and run.error is None:
                self._poll()

    def cancel(self) -> None:
        if self._current:
            self._current[1].job.cancel()
            self._current = None
            self.busy_changed.emit(False)

    def _poll(self) -> None:
        if not self._current:
            self._timer.stop()
            return
        thread, run = self._current
        if thread.is_alive():
            progress, run.progress = run.progress, None
            if progress:
                self.progressed.emit(*progress)
            return
        self._current = None
        self.busy_changed.emit(False)
        if run.error is None:
            run.on_done(run.result)
        elif not isinstance(run.error, Cancelled):
            if run.on_error is None:
                raise run.error
            run.on_error(run.error)


def stop_all() -> None:
    """Cancels every job and waits for it, so that nothing is half done when the program ends."""
    for job in _threads.values():
        job.cancel()
    for thread in _threads:
        thread.join()
    _threads.clear()


def collect_garbage() -> None:
    """In place of Python's own collections, which can come in the midst of Qt's work.

    One that destroys a widget while Qt disconnects a signal can deadlock. One on a job's thread would
    destroy widgets there, and stall the window on large plans.
    """
    due = [age for age in range(3) if gc.get_count()[age] > gc.get_threshold()[age]]
    if due and not any(thread.is_alive() for thread in _threads):
        gc.collect(max(due))


def _begin(thread: threading.Thread, job: Job) -> None:
    gc.disable()  # See collect_garbage.
    # Python's default of 5 ms for each turn makes painting crawl beside a busy thread.
    sys.setswitchinterval(_SWITCH_SECONDS)
    if not _threads:
        QTimer.singleShot(_TIDY_MILLISECONDS, _tidy_threads)
    _threads[thread] = job
    thread.start()


def _tidy_threads() -> None:
    for thread in [thread for thread in _threads if not thread.is_alive()]:
        del _threads[thread]
    if _threads:
        QTimer.singleShot(_TIDY_MILLISECONDS, _tidy_threads)
    else:
        collect_garbage()
