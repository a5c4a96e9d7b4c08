"""One visit to "How this was read": where it starts, the book that each decision gives, and its memory."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from core import edits
from core.frozen import frozen
from core.job import Job
from core.plan import Book, Plan
from core.workbook.choices import Choice, ChoiceStore, Memory
from core.workbook.corrections import point_of
from core.workbook.fill.added import carried_choice
from core.workbook.fill.own import same_plans
from core.workbook.importer import Attempt, Importer
from core.workbook.last_time import LastTime
from core.workbook.reading import Reading
from core.workbook.remarks import Refusal, Remark
from core.workbook.rereading import Carried, carried_over
from core.workbook.safe_save import Stamp, stamp_of
from core.workbook.shape import shape_of


class OpenBook(NamedTuple):
    edited: Book
    in_view: int
    reading: Reading | None = None
    """What it was opened as. None if the files, as they are now, stand for that."""
    stamps: tuple[Stamp | None, ...] = ()
    """Of the files, when that was read."""


@frozen
class Decisions:
    choice: Choice = field(default_factory=Choice)
    settled: Mapping[str, bool] = field(default_factory=dict)
    """Points that have no question in these files, accepted or opened again, by their keys."""


class Outcome(NamedTuple):
    decisions: Decisions
    attempt: Attempt
    carried: Carried | None
    """None while there is no plan."""
    is_changed: bool = True
    """From the open book, if there is one."""
    shapes: tuple[str, ...] = ()
    """The files' own, and the one that they have once corrected."""

    @property
    def is_edited(self) -> bool:
        """The plans are not the files' alone: they have changes made in the window."""
        if not (self.carried and self.attempt.reading):
            return False
        edited, read = (
            ([replace(plan, points=()) for plan in book.plans], book.is_linked, book.together)
            for book in (self.carried.book, self.attempt.reading.book)
        )
        return edited != read


class Sitting:
    def __init__(self, paths: Sequence[Path], store: ChoiceStore, book: OpenBook | None, job: Job) -> None:
        self.book, self.importer, self._faults = book, None, tuple[Remark, ...]()
        self.first, self.stamps = Decisions(), tuple(map(stamp_of, paths))
        self.last_time: LastTime | None = None
        self.would_remember = True
        """Unless the open book was read with choices that were not to be remembered."""
        self._one_at_a_time = Lock()
        self._store, self._before = store, book and book.reading and book.reading.book
        try:
            self.importer = importer = Importer(paths, job) if paths else None
        except Refusal as refusal:
            self._faults = refusal.faults
            return
        if importer is None:
            return
        self._shape, self.last_time = shape_of(importer.views), LastTime(store, paths, importer.views)
        remembered = store.for_shape(self._shape)
        if book is None:
            choice = self.last_time.choice or carried_choice(importer.views) or remembered
        else:
            choice = _still_true(book.reading, importer) if book.reading else remembered
        if choice and all(
            region.sheet in range(len(importer.views)) for region in (choice.regions or {}).values()
        ):
            self.first = Decisions(choice)
            self.would_remember = book is None or choice.lasting in (Choice(), remembered)

    @property
    def is_stale(self) -> bool:
        """The files have changed since the open book was read from them."""
        return bool(self.importer and self.book and self.book.reading and self.book.stamps != self.stamps)

    def outcome(self, decisions: Decisions, job: Job) -> Outcome:
        attempt, carried, shapes = Attempt(faults=self._faults), None, tuple[str, ...]()
        if self.importer:
            # An attempt that was cancelled may still be running, and they share what was found.
            with self._one_at_a_time:
                attempt, shapes = self.importer.attempt(decisions.choice, job), (self._shape,)
            if decisions.choice.corrections:
                shapes += (shape_of([sheet.view for sheet in attempt.sheets]),)
        if attempt.reading and self.book:
            self._before = self._before or attempt.reading.book
            asked = {own.question.key for own in attempt.asked}
            carried = carried_over(self._before, attempt.reading.book, self.book.edited, asked)
        elif attempt.reading:
            carried = Carried(attempt.reading.book)
        elif self.book and not self.importer:
            carried = Carried(self.book.edited)
        if carried and (settled := decisions.settled):
            book = edits.unsettled(carried.book, (key for key in settled if not settled[key]))
            carried = carried._replace(book=edits.settled(book, (key for key in settled if settled[key])))
        is_same = (
            self.book
            and carried
            and carried.book == self.book.edited
            and decisions.choice == self.first.choice
        )
        return Outcome(decisions, attempt, carried, not is_same, shapes)

    def plan_in_view(self, outcome: Outcome) -> Plan | None:
        """As the files have it. None if it was made in the window, or took its figures from another file."""
        if not (self.book and (reading := outcome.attempt.reading)):
            return None
        at = same_plans(self.book.edited.plans, reading.book.plans)[self.book.in_view]
        return None if at is None else reading.book.plans[at]

    def memories(self, outcome: Outcome, *, remember: bool) -> tuple[Memory, Memory]:
        """What the store holds for these shapes now, and what it is to hold."""
        now = {shape: self._store.for_shape(shape) for shape in outcome.shapes}
        return now, dict.fromkeys(outcome.shapes, outcome.decisions.choice if remember else None)


def _still_true(reading: Reading, importer: Importer) -> Choice:
    """Without the corrections of cells that have changed in the file since it was read."""
    sheets, made = [view.sheet for view in importer.views], reading.book.plans[0].points
    corrections = {
        cell: text
        for cell, text in reading.choice.corrections.items()
        if cell[0] < len(sheets) and point_of(sheets, cell, text) in made
    }
    return replace(reading.choice, corrections=corrections)
