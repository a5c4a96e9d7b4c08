"""The open workbook: its plans, the month in view, where it came from, and undo."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from core import edits
from core.plan import Book, Plan
from core.text import Text, listing
from core.workbook import Remark, Stamp

_UNDO_BYTES = 400_000_000


class Origin(NamedTuple):
    """`paths` is empty for a new plan and for the samples, which are never written to."""

    title: Text
    paths: tuple[Path, ...] = ()
    stamp: Stamp | None = None
    can_overwrite: bool = False

    @property
    def path(self) -> Path | None:
        return self.paths[0] if self.paths else None


class _Change(NamedTuple):
    label: Text
    before: tuple[Book, int]
    after: tuple[Book, int]


class Document(QObject):
    opened = Signal()
    """Another workbook, or none. `changed` follows."""
    changed = Signal()
    """The book, or the month in view."""
    saved = Signal()
    retold = Signal()
    """The file was read in another way: `as_opened`, `notices` and `faults` are that reading's."""
    remarked = Signal(object)
    """A Text on what an edit did out of sight."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.open(None, Origin(Text.of("")))

    def open(
        self,
        book: Book | None,
        origin: Origin,
        notices: tuple[Remark, ...] = (),
        faults: tuple[Remark, ...] = (),
        *,
        unsaved: bool = False,
    ) -> None:
        self.book = self.as_opened = book or Book(())
        self.origin, self.notices, self.faults = origin, notices, faults
        self.month = 0
        """Where the plan in view stands in the book: one month of one commodity."""
        self.own_tariffs: set[str] = set()
        """Commodities whose tariffs are to be edited apart, although they equal another's."""
        self._saved_book = None if unsaved else self.book
        self._done: list[_Change] = []
        self._undone: list[_Change] = []
        self.opened.emit()
        self.changed.emit()

    @property
    def is_open(self) -> bool:
        return bool(self.book.plans)

    @property
    def plan(self) -> Plan:
        return self.book.plans[self.month]

    @property
    def months(self) -> list[int]:
        """Where the plans of the commodity in view stand in the book."""
        return self.book.months_of(self.plan.commodity) if self.is_open else []

    @property
    def modified(self) -> bool:
        return self.book is not self._saved_book

    @property
    def undo_label(self) -> Text | None:
        return self._done[-1].label if self._done else None

    @property
    def redo_label(self) -> Text | None:
        return self._undone[-1].label if self._undone else None

    def show_month(self, month: int) -> None:
        if month != self.month and 0 <= month < len(self.book.plans):
            self._go_to((self.book, month))

    def step_month(self, by: int) -> None:
        """Within the commodity in view."""
        months = self.months
        if 0 <= (place := months.index(self.month) + by) < len(months):
            self.show_month(months[place])

    def show_commodity(self, commodity: str) -> None:
        """In the month in view, if it has that month."""
        self.show_month(_nearest(self.book, self.plan.name, commodity, 0))

    def edit(self, label: Text, plan: Plan) -> None:
        """Puts the plan in place of the one in view; other commodities follow in what they share."""
        book, revised = self.book, edits.revised(self.book, self.month, plan, self.own_tariffs)
        self.edit_book(label, revised)
        pairs = zip(book.plans, revised.plans, strict=True)
        if others := [new.commodity for old, new in pairs if new.commodity != plan.commodity and new != old]:
            self.remarked.emit(
                Text("Changed for {names} too.", "Ikut diubah untuk {names}.", names=listing(others))
            )

    def rename_places(self, plan: Plan, *, every_month: bool) -> None:
        """`plan` is the one in view with other names. They hold for every commodity, and on the map."""
        book = edits.renamed_throughout(self.book, self.plan, plan, every_month=every_month)
        self.edit_book(Text("renaming", "ganti nama"), book)

    def edit_book(self, label: Text, book: Book, month: int | None = None) -> None:
        """The view goes to `month`, or else stays with its month and commodity as far as it can."""
        if book == self.book:
            return
        if month is None:
            month = _nearest(book, self.plan.name, self.plan.commodity, self.month)
        change = _Change(label, (self.book, self.month), (book, month))
        self._done.append(change)
        self._undone.clear()
        # Each change of a tariff keeps a whole table, so a national plan cannot remember them all.
        del self._done[: -max(2, _UNDO_BYTES // self.plan.tariffs.counts.nbytes)]
        self._go_to(change.after)

    def undo(self) -> None:
        if self._done:
            self._undone.append(self._done.pop())
            self._go_to(self._undone[-1].before)

    def redo(self) -> None:
        if self._undone:
            self._done.append(self._undone.pop())
            self._go_to(self._done[-1].after)

    def retell(self, book: Book, notices: tuple[Remark, ...], faults: tuple[Remark, ...]) -> None:
        self.as_opened, self.notices, self.faults = book, notices, faults
        self.retold.emit()

    def mark_saved(self, book: Book, path: Path, stamp: Stamp) -> None:
        """`book` is what was written; edits made meanwhile stay unsaved."""
        self._saved_book = book
        self.origin = Origin(Text.of(path.name), (path,), stamp, can_overwrite=True)
        self.saved.emit()

    def _go_to(self, state: tuple[Book, int]) -> None:
        self.book, self.month = state
        self.changed.emit()


def _nearest(book: Book, name: str, commodity: str, index: int) -> int:
    def distance(other: int) -> tuple[bool, bool, int]:
        plan = book.plans[other]
        return plan.commodity != commodity, plan.name != name, abs(other - index)

    return min(range(len(book.plans)), key=distance)
