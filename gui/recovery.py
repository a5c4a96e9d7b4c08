"""Keeps a copy of unsaved work, and offers it after a crash.

Each running window locks a name in the recovery folder. Under that name lie a workbook and a note of where
it came from. A note whose lock nobody holds was left by a window that did not close.
"""

import contextlib
import json
import os
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from core import workbook
from core.settings import home
from core.text import Text, format_date
from core.workbook import Stamp
from gui.document import Document, Origin
from gui.language import language, say, tr
from gui.log import log
from gui.widgets import ask
from gui.worker import Worker

if TYPE_CHECKING:
    from core.workbook import Reading

FORMAT_VERSION = 1

_PAUSE_MILLISECONDS = 1500
_ROUTES_PER_MILLISECOND = 50
"""A large plan takes long to write, so it is copied less often."""


class Recovery(QObject):
    def __init__(self, window: QWidget, document: Document, opener: Worker) -> None:
        super().__init__(window)
        self._window, self._document, self._opener = window, document, opener
        self._folder = home() / "recovery"
        self._held: tuple[Path, QLockFile] | None = None
        self.worker = Worker(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._copy)
        document.opened.connect(self.discard)
        document.changed.connect(self._follow)
        document.saved.connect(self._follow)

    def offer(self) -> bool:
        """Whether a copy is being restored."""
        notes = sorted(self._folder.glob("*.json"), key=lambda path: workbook.stamp_of(path) or (0, 0, 0))
        for path in notes:
            lock, copy = _locked(path), path.with_suffix(".xlsx")
            if lock is None:
                continue
            (origin, month), stamp = _read_note(path), workbook.stamp_of(copy)
            answer = self._ask(origin, stamp) if stamp else 1
            if answer == 0:
                self._restore(copy, origin, month, lock)
                return True
            if answer == 1:
                _remove(path)
            lock.unlock()
        return False

    def discard(self) -> None:
        self._timer.stop()
        self.worker.cancel()
        if self._held:
            _remove(self._held[0])
            self._held[1].unlock()
            self._held = None

    def _ask(self, origin: Origin, stamp: Stamp) -> int:
        self._window.show()
        moment = datetime.fromtimestamp(stamp.modified / 1e9)
        question = tr(
            "Salur did not close properly. Unsaved changes to “{name}” were kept on {day} at {time}.",
            "Salur tidak ditutup dengan benar. Perubahan pada “{name}” yang belum disimpan diamankan pada "
            "{day} pukul {time}.",
            name=origin.title,
            day=format_date(moment.date(), language()),
            time=moment.strftime("%H.%M" if language() == "id" else "%H:%M"),
        )
        return ask(
            self._window, question, [tr("Restore", "Pulihkan"), tr("Discard", "Buang"), tr("Later", "Nanti")]
        )

    def _restore(self, copy: Path, origin: Origin, month: int, lock: QLockFile) -> None:
        def show(reading: "Reading") -> None:
            self._document.open(reading.book, origin, unsaved=True)
            self._held = copy, lock
            self._document.show_month(month)

        self._opener.run(lambda job: workbook.read_files([copy], job=job), show)

    def _follow(self) -> None:
        if not self._document.modified:
            self.discard()
        elif not self._timer.isActive():
            routes = sum(plan.tariffs.counts.size for plan in self._document.book.plans)
            self._timer.start(_PAUSE_MILLISECONDS + routes // _ROUTES_PER_MILLISECOND)

    def _copy(self) -> None:
        if self.worker.busy:
            self._follow()
            return
        if self._held is None:
            path = self._folder / f"{os.urandom(6).hex()}.xlsx"
            with contextlib.suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
            lock = _locked(path)
            if lock is None:
                log(f"No recovery copy can be kept in {self._folder}")
                return
            self._held = path, lock
        path, book, month = self._held[0], self._document.book, self._document.month
        self.worker.run(
            lambda job: workbook.save_book(book, path, language(), job=job),
            lambda _: self._write_note(path, month),
            lambda error: log("The recovery copy failed", error),
        )

    def _write_note(self, copy: Path, month: int) -> None:
        origin = self._document.origin
        note = {
            "format": FORMAT_VERSION,
            "title": say(origin.title),
            "paths": [str(path) for path in origin.paths],
            "stamp": origin.stamp,
            "can_overwrite": origin.can_overwrite,
            "month": month,
        }
        with contextlib.suppress(OSError):
            copy.with_suffix(".json").write_text(json.dumps(note), encoding="utf-8")


def _locked(path: Path) -> QLockFile | None:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


def _read_note(path: Path) -> tuple[Origin, int]:
    """The link to the original file, and the month that was in view. A damaged note costs only those."""
    try:
        note: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        stamp = Stamp(*note["stamp"]) if note["stamp"] else None
        title, paths = Text.of(str(note["title"])), tuple(map(Path, note["paths"]))
        return Origin(title, paths, stamp, note["can_overwrite"] is True), int(note.get("month", 0))
    except (OSError, ValueError, KeyError, TypeError):
        return Origin(Text("Restored plan", "Rencana yang dipulihkan")), 0


def _remove(path: Path) -> None:
    for suffix in (".json", ".xlsx"):
        with contextlib.suppress(OSError):
            path.with_suffix(suffix).unlink()
