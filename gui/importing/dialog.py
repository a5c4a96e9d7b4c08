"""How this was read: a file's sheets by account, the points to settle, and the plan that comes of it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from core.job import Job
from core.solution import Solution, Start
from core.solver.months import solve_in_turn
from core.text import Text, one_line
from core.workbook import ChoiceStore, stamp_of
from core.workbook.choices import Choice, Region
from core.workbook.corrections import FileCell
from core.workbook.importer import Attempt
from core.workbook.questions import Use
from core.workbook.sitting import Decisions, OpenBook, Outcome, Sitting
from gui.importing.adjusting import Page
from gui.importing.cards import Tone
from gui.importing.points import items_for
from gui.importing.result_bar import ResultBar
from gui.importing.sheet_pane import SheetPane
from gui.importing.side import Side
from gui.importing.tabbing import in_layout_order
from gui.language import say, tr
from gui.results import PATIENCE_SECONDS
from gui.widgets import button, column, row
from gui.worker import Worker

_SIZE, _SIZE_WITHOUT_SHEETS = (1500, 900), (640, 480)
_SIDE_WIDTHS = 336, 380
_READING, _SOLVING = Text("Reading", "Membaca"), Text("Solving", "Menghitung")


class ImportDialog(QDialog):
    """Once it is accepted, `outcome` has a plan. `book` is the open one, if that came from these files."""

    def __init__(
        self,
        paths: Sequence[Path],
        store: ChoiceStore,
        parent: QWidget | None = None,
        *,
        book: OpenBook | None = None,
        solutions: Sequence[Solution] = (),
        page: Page | None = None,
    ) -> None:
        super().__init__(parent)
        self.sitting: Sitting | None = None
        self.decisions = Decisions()
        self.outcome = Outcome(self.decisions, Attempt(), None)
        self._paths, self._store, self._book = paths, store, book
        self._solutions, self._first_page = solutions, page
        self._history: list[Decisions] = []
        self.worker, self.solver = Worker(self), Worker(self)
        title = tr("How this was read", "Cara berkas dibaca")
        self.setWindowTitle(
            one_line(": ".join(filter(None, (title, ", ".join(path.name for path in paths)))))
        )
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._build(is_open=book is not None)
        self._connect()
        has_files, room = any(map(stamp_of, paths)), self.screen().availableSize()
        width, height = _SIZE if has_files else _SIZE_WITHOUT_SHEETS
        self.resize(min(width, room.width() - 24), min(height, room.height() - 48))
        if has_files and room.width() <= width:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.pane.setVisible(has_files)
        self._load()

    def _build(self, *, is_open: bool) -> None:
        self.pane, self.side, self.bar = SheetPane(), Side(self.undo, self.start_over), ResultBar()
        self.go = button(tr("Apply", "Terapkan") if is_open else tr("Open", "Buka"), self.accept, "primary")
        self.go.setEnabled(False)
        self.go.setVisible(not is_open)
        self.leave = button(tr("Cancel", "Batal"), self.reject)
        body, footer = row(self.pane, self.side, spacing=12), row(self.bar, self.leave, self.go)
        footer.setStretch(0, 1)
        layout = column(body, footer, spacing=10, margins=(12, 8, 12, 10))
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def _connect(self) -> None:
        self.worker.progressed.connect(self.bar.show_waiting)
        self.pane.corrected.connect(self.correct)
        self.pane.view.picked.connect(lambda region: self.side.adjusting.ranges.take(region))
        self.pane.tabs.currentChanged.connect(lambda _: self._show_ranges())
        self.pane.view.moved.connect(self._follow_the_sheet)
        self.side.chosen.connect(self.pane.choose)
        self.side.turned.connect(self._show_ranges)
        self.side.turned.connect(self._show_fault)
        self.side.adjusted.connect(self._choose)
        self.side.ranges_changed.connect(self._show_ranges)
        QShortcut(QKeySequence.StandardKey.Undo, self, self.undo)

    def reply(self, key: str, use: Use | None) -> None:
        self._choose("replies", _with(self.decisions.choice.replies, key, use))

    def correct(self, cell: FileCell, text: str | None) -> None:
        self._choose("corrections", _with(self.decisions.choice.corrections, cell, text))

    def settle(self, key: str, is_settled: bool) -> None:
        self._decide(replace(self.decisions, settled={**self.decisions.settled, key: is_settled}))

    def start_correcting(self, region: Region) -> None:
        self.pane.go_to(region)
        self.pane.view.correct()

    def adjust(self, page: Page) -> None:
        self.side.turn_to(page)

    def bring_back(self, choice: Choice) -> None:
        self._decide(Decisions(choice))

    def start_over(self) -> None:
        self._decide(Decisions())

    def undo(self) -> None:
        if self._history:
            self._try(self._history.pop())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter belongs to the field or the button that has the focus, and never opens a plan by accident."""
        focused = self.focusWidget()
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(focused, QPushButton):
            focused.click()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_side()

    def changeEvent(self, event: QEvent) -> None:
        """Coming back from mending the file in Excel."""
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self._load_if_changed()
        super().changeEvent(event)

    def accept(self) -> None:
        self._load_if_changed()
        if self.outcome.carried and not self.worker.busy:
            super().accept()

    def done(self, result: int) -> None:
        self.worker.cancel()
        self.solver.cancel()
        self._keep_for_next_time()
        super().done(result)

    def _keep_for_next_time(self) -> None:
        if self.sitting and self.sitting.last_time and self.decisions != self.sitting.first:
            self.sitting.last_time.keep(self.decisions.choice)

    def _load_if_changed(self) -> None:
        """A file that is missing may only be in the midst of being saved."""
        stamps = tuple(map(stamp_of, self._paths))
        if self.sitting and stamps != self.sitting.stamps and None not in stamps:
            is_resumed = self.decisions != self.sitting.first
            self._keep_for_next_time()
            self._load(resume=is_resumed)

    def _load(self, *, resume: bool = False) -> None:
        paths, store, book = self._paths, self._store, self._book

        def begin(job: Job) -> tuple[Sitting, Outcome]:
            sitting = Sitting(paths, store, book, job)
            outcome = sitting.outcome(sitting.first, job)
            if resume and book and sitting.last_time and sitting.last_time.choice:
                outcome = sitting.outcome(Decisions(sitting.last_time.choice), job)
            return sitting, outcome

        self.sitting, self._history = None, []
        self._wait()
        for part in (self.pane, self.side):
            part.setEnabled(False)
        self.worker.run(begin, lambda both: self._begin(*both))

    def _wait(self) -> None:
        self.solver.cancel()
        self.go.setEnabled(False)
        self.bar.show_waiting(_READING)

    def _fit_side(self) -> None:
        least, most = _SIDE_WIDTHS
        width = max(least, min(most, self.width() * 2 // 7))
        self.side.setMinimumWidth(least if self.pane.isHidden() else width)
        self.side.setMaximumWidth(self.maximumWidth() if self.pane.isHidden() else width)

    def _begin(self, sitting: Sitting, outcome: Outcome) -> None:
        self.sitting, self.decisions = sitting, outcome.decisions
        for part in (self.pane, self.side):
            part.setEnabled(True)
        self.pane.setVisible(sitting.importer is not None)
        self._fit_side()
        self.side.remember.setChecked(sitting.would_remember)
        self._show(outcome)
        self.side.allow_adjusting(sitting.importer is not None)
        plan, reading = sitting.plan_in_view(outcome), outcome.attempt.reading
        card = next((card for card in self.side.cards.cards.values() if card.is_chosen), None)
        if sitting.importer and reading and plan and plan is not reading.book.plans[0]:
            self.side.overview.turn_to(sitting.importer, outcome.attempt, plan.title)
        if card:
            self.side.choose(card)
            # Enter must not settle a point that has not been looked at.
            (card.buttons[0] if card.item.tone is Tone.FAULT and card.buttons else self.side).setFocus()
        else:
            (self.go if self.go.isEnabled() and self.go.isVisible() else self.leave).setFocus()
        if sitting.importer and self._first_page is not None:
            self.adjust(self._first_page)
        elif outcome.decisions.choice.regions and outcome.attempt.needs_ranges:
            self.adjust(Page.RANGES)

    def _choose(self, name: str, value: Any) -> None:
        self._decide(replace(self.decisions, choice=replace(self.decisions.choice, **{name: value})))

    def _decide(self, decisions: Decisions) -> None:
        if decisions != self.decisions:
            self._history.append(self.decisions)
            self._try(decisions)

    def _try(self, decisions: Decisions) -> None:
        assert self.sitting is not None
        self.decisions = decisions
        self._wait()
        self.worker.run(partial(self.sitting.outcome, decisions), self._show, patience=PATIENCE_SECONDS / 2)

    def _show(self, outcome: Outcome) -> None:
        assert self.sitting is not None
        self.outcome, attempt, choice = outcome, outcome.attempt, outcome.decisions.choice
        if importer := self.sitting.importer:
            self.pane.show_attempt(importer, choice, attempt)
            self.side.show_attempt(importer, choice, attempt)
            self._show_ranges()
        self.side.show_items(items_for(self.sitting, outcome, self, is_untouched=not self._history))
        self.side.undo.setVisible(bool(self._history))
        self.side.start_over.setVisible(choice != Choice())
        self.side.remember.setVisible(choice.lasting != Choice() and outcome.carried is not None)
        self.go.setEnabled(outcome.carried is not None)
        self.go.setVisible(outcome.is_changed or choice.lasting != Choice())
        self.leave.setText(tr("Cancel", "Batal") if outcome.is_changed else tr("Close", "Tutup"))
        in_layout_order(self)
        if outcome.carried is None:
            self._show_fault()
            return
        book, known = outcome.carried.book, self._solutions
        start = known[0].start if known else Start.IAPC
        self.bar.show_waiting(_SOLVING)
        self.solver.run(
            lambda job: tuple(solve_in_turn(book, start, job, known)),
            self._show_solutions,
            patience=PATIENCE_SECONDS / 2,
        )

    def _show_fault(self) -> None:
        """In words too, while the list of faults is out of sight."""
        if self.outcome.carried is None and not self.worker.busy:
            faults = self.outcome.attempt.faults if self.side.page is not None else ()
            self.bar.show_fault(say(faults[0].full) if faults else "")

    def _show_solutions(self, solutions: Sequence[Solution]) -> None:
        self._solutions = solutions
        self.bar.show_solutions(solutions, is_edited=self.outcome.is_edited)

    def _show_ranges(self, region: Region | None = None) -> None:
        if ranges := self.side.ranges:
            ranges.current_sheet = self.pane.tabs.currentIndex()
        self.pane.show_ranges(ranges.frames if ranges else None, is_marking=bool(ranges and ranges.active))
        if region:
            self.pane.go_to(region)

    def _follow_the_sheet(self) -> None:
        view = self.pane.view
        if view.sheet and view.hasFocus() and view.currentIndex().isValid():
            card = self.side.card_about(view.sheet.cell(view.currentIndex()))
            self.pane.follow(card.item.regions if card else ())


def _with(mapping: Any, key: object, value: object) -> dict[Any, Any]:
    """None takes the key out."""
    return {own: kept for own, kept in {**mapping, key: value}.items() if kept is not None}
