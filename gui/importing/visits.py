"""Runs "How this was read", and takes what comes of it into the window."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from weakref import ref

from PySide6.QtWidgets import QWidget

from core.plan import Book
from core.text import Text
from core.workbook import Reading, Stamp, stamp_of
from core.workbook.choices import Memory
from core.workbook.sitting import OpenBook
from gui.files import Files, Opened, faults_of
from gui.importing.adjusting import Page
from gui.importing.dialog import ImportDialog
from gui.results import Results

_STEP = Text("how the file is read", "cara berkas dibaca")


class _Answer(NamedTuple):
    book: Book
    reading: Reading | None
    stamps: tuple[Stamp | None, ...]
    old_memory: Memory
    memory: Memory


class _Standing(NamedTuple):
    """How the files were being read while the document was this very book."""

    book: ref[Book]
    opened: Opened | None
    memory: Memory


class Visits:
    def __init__(self, window: QWidget, files: Files, results: Results) -> None:
        self._window, self._files, self._results, self._document = window, files, results, results.document
        self._standings: list[_Standing] = []
        self._document.opened.connect(self._standings.clear)
        self._document.changed.connect(self._follow_undo)

    def before_opening(self, paths: Sequence[Path], *, is_marking: bool) -> Reading | None:
        page = Page.RANGES if is_marking else None
        answer = _run(ImportDialog(paths, self._files.choices, self._window, page=page))
        if not answer or not answer.reading:
            return None
        self._files.choices.keep(answer.memory)
        return replace(answer.reading, book=answer.book)

    def over_the_open_plan(self) -> None:
        """A new reading is one step that can be undone, and the edits made since the last one stay."""
        document, opened = self._document, self._files.opened
        paths = opened.paths if opened else document.origin.paths
        stamps = tuple(map(stamp_of, paths))
        is_saved_over = paths == document.origin.paths and stamps == (document.origin.stamp,)
        book = OpenBook(document.book, document.month)
        if opened and (stamps == opened.stamps or not is_saved_over):
            book = OpenBook(document.book, document.month, opened.reading, opened.stamps)
        dialog = ImportDialog(
            paths, self._files.choices, self._window, book=book, solutions=self._results.solutions
        )
        if not (answer := _run(dialog)):
            return
        if answer.book != document.book:
            self._note(document.book, opened, answer.old_memory)
            document.edit_book(_STEP, answer.book)
        opened = Opened(paths, answer.reading, answer.stamps) if answer.reading else opened
        self._note(document.book, opened, answer.memory)
        self._stand(self._standings[-1])

    def _note(self, book: Book, opened: Opened | None, memory: Memory) -> None:
        kept = (own for own in self._standings if own.book() is not None and own.book() is not book)
        self._standings[:] = [*kept, _Standing(ref(book), opened, memory)]

    def _follow_undo(self) -> None:
        """Undo and redo pass through the very books that stood before and after a new reading."""
        for standing in self._standings:
            if standing.book() is self._document.book and standing.opened is not self._files.opened:
                self._stand(standing)

    def _stand(self, standing: _Standing) -> None:
        self._files.opened = standing.opened
        self._files.choices.keep(standing.memory)
        if standing.opened:
            reading = standing.opened.reading
            self._document.retell(reading.book, reading.notices, faults_of(reading))


def _run(dialog: ImportDialog) -> _Answer | None:
    is_accepted, sitting, outcome = dialog.exec(), dialog.sitting, dialog.outcome
    dialog.deleteLater()
    if not (is_accepted and sitting and outcome.carried):
        return None
    memories = sitting.memories(outcome, remember=dialog.side.remember.isChecked())
    return _Answer(outcome.carried.book, outcome.attempt.reading, sitting.stamps, *memories)
