"""Rebuilds the step that is wanted, off the window's thread when a large plan makes that slow."""

from PySide6.QtCore import QObject, Signal

from core.solution import Solution
from core.steps import Frame, Steps
from gui.results import PATIENCE_SECONDS
from gui.worker import Worker

_STEPS_BUILT_AT_ONCE = 2000


class Frames(QObject):
    arrived = Signal()
    """A frame that `at` could not give at once; it is time to ask again."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.follow(None)

    def follow(self, solution: Solution | None) -> None:
        self.worker.cancel()
        self._solution = solution if solution and solution.trace else None
        self._steps: Steps | None = None
        self._built: dict[int, Frame] = {}

    @property
    def steps(self) -> Steps | None:
        if self._steps is None and self._solution:
            self._steps = Steps(self._solution)
        return self._steps

    def at(self, place: int) -> Frame | None:
        """-1 is the result. None without steps, and while it is being built."""
        steps, waiting = self.steps, True
        if steps is None:
            return None

        place %= len(steps)

        def take(frame: Frame) -> None:
            self._built = {place: frame}
            if not waiting:
                self.arrived.emit()

        # One at a time, since building cannot be stopped: a held key skips the steps in between.
        if place not in self._built and not self.worker.busy:
            patience = PATIENCE_SECONDS if len(steps) <= _STEPS_BUILT_AT_ONCE else 0
            self.worker.run(lambda job: steps[place], take, patience=patience)
        waiting = False
        return self._built.get(place)
