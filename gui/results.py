"""Keeps the document solved. What it hands out always belongs to the book as it is now."""

from operator import is_

from PySide6.QtCore import QObject, Signal

from core.job import Job
from core.plan import Book
from core.solution import Solution, Start
from core.solver.months import solve_in_turn
from gui.document import Document
from gui.worker import Worker

PATIENCE_SECONDS = 0.04
_ROUTES_SOLVED_AT_ONCE = 20_000


class Results(QObject):
    changed = Signal()
    """The plan in view, or what is known of it."""
    pin_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.start = Start.IAPC
        self.pinned: Solution | None = None
        self.worker = Worker(self)
        self._asked: tuple[Book, Start] | None = None
        self._known: tuple[Solution, ...] = ()
        self._answered = False
        document.opened.connect(self._forget)
        document.changed.connect(self._follow)

    @property
    def solutions(self) -> tuple[Solution, ...]:
        """One for each plan of the book; none while they are out of date."""
        return self._known if self._answered and self._is_asked() else ()

    @property
    def year(self) -> tuple[Solution, ...]:
        """Those of the commodity in view, month by month."""
        solutions = self.solutions
        return tuple(solutions[index] for index in self.document.months) if solutions else ()

    @property
    def solution(self) -> Solution | None:
        """For the month in view. A blank plan has none worth showing."""
        return (
            self.solutions[self.document.month]
            if self.solutions and not self.document.plan.is_blank
            else None
        )

    def use_start(self, start: Start) -> None:
        self.start = start
        self._follow()

    def pin(self, solution: Solution | None) -> None:
        self.pinned = solution
        self.pin_changed.emit()

    def solve_again(self) -> None:
        self._asked, self._known = None, ()
        self._follow()

    def cancel(self) -> None:
        self.worker.cancel()
        self.changed.emit()

    def _is_asked(self) -> bool:
        """Positions never change an answer."""
        if self._asked is None or self._asked[1] is not self.start:
            return False
        asked, book = self._asked[0], self.document.book
        return (
            (asked.carry_over, asked.together) == (book.carry_over, book.together)
            and len(asked.plans) == len(book.plans)
            and all(map(is_, asked.plans, book.plans))
        )

    def _forget(self) -> None:
        self.worker.cancel()
        self._asked, self._known, self.pinned = None, (), None

    def _follow(self) -> None:
        if self.document.is_open and not self._is_asked():
            book, start, known = self.document.book, self.start, self._known
            self._asked, self._answered = (book, start), False

            def task(job: Job) -> tuple[Solution, ...]:
                return tuple(solve_in_turn(book, start, job, known))

            is_small = self.document.plan.tariffs.counts.size <= _ROUTES_SOLVED_AT_ONCE
            self.worker.run(task, self._accept, self._fail, patience=PATIENCE_SECONDS if is_small else 0)
            if self._answered:
                return
        self.changed.emit()

    def _accept(self, solutions: tuple[Solution, ...]) -> None:
        self._known, self._answered = solutions, True
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.changed.emit()
        raise error
