"""How long work reports its progress and learns that it is no longer wanted."""

import time
from collections.abc import Callable

from core.text import Text

_SECONDS_BETWEEN_REPORTS = 0.1


class Cancelled(Exception):
    """The work stopped because it was asked to."""


class Job:
    """Long functions take one and call `check` or `report` at least every few hundredths of a second."""

    def __init__(self, on_progress: Callable[[Text, float | None], None] | None = None) -> None:
        self._on_progress = on_progress
        self._cancelled = False
        self._next_report = 0.0

    def cancel(self) -> None:
        """Safe to call from any thread."""
        self._cancelled = True

    def check(self) -> None:
        if self._cancelled:
            raise Cancelled

    def report(self, activity: Text, fraction: float | None = None) -> None:
        """Also checks. Reports are thinned out, because each one costs the window a repaint."""
        self.check()
        if self._on_progress and time.monotonic() >= self._next_report:
            self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            self._on_progress(activity, fraction)


UNWATCHED = Job()
"""The default for callers that neither show progress nor cancel."""
