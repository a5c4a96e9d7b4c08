"""What was last chosen for these very files, so that leaving to mend one in Excel loses no marked range.

The mended file may have another shape, and rows or columns more or fewer. Marks follow their cells.
"""

import hashlib
import json
import time
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path
from zlib import crc32

import numpy as np

from core.workbook.choices import UNREADABLE, Choice, ChoiceStore, Region, from_json, to_json, write_json
from core.workbook.corrections import FileCell
from core.workbook.layouts.view import View

_SECONDS_KEPT = 7 * 24 * 3600
"""Next month's file may have the same name."""
_MOST_LINES = 3000
_CELLS_TO_KNOW_A_LINE = 2

_Lines = list[tuple[int, int]]
"""The rows or the columns in use, each with a checksum of how it begins."""


class LastTime:
    """Making one is slow for a large file; `keep` is not."""

    def __init__(self, store: ChoiceStore, paths: Sequence[Path], views: Sequence[View]) -> None:
        names = json.dumps(sorted(str(path.absolute()) for path in paths))
        self._path = store.folder / "last-time" / f"{hashlib.sha256(names.encode()).hexdigest()[:32]}.json"
        self._views = views
        self._titles = [f"{view.sheet.file.name}|{view.sheet.name}" for view in views]
        self._lines = [(_lines_of(view, 0), _lines_of(view, 1)) for view in views]
        self.choice: Choice | None = None
        with suppress(*UNREADABLE):
            for path in list(self._path.parent.iterdir()):
                if time.time() - path.stat().st_mtime > _SECONDS_KEPT:
                    path.unlink()
            self.choice = self._recall()

    def keep(self, choice: Choice) -> None:
        marked = {region.sheet for region in (choice.regions or {}).values()}
        marked |= {cell[0] for cell in choice.corrections}
        contents = to_json(choice) | {
            "sheets": {number: (self._titles[number], *self._lines[number]) for number in marked},
            "corrected": [(*cell, self._checksum(cell), text) for cell, text in choice.corrections.items()],
        }
        write_json(self._path, contents if choice != Choice() else None)

    def _recall(self) -> Choice:
        stored = json.loads(self._path.read_text(encoding="utf-8"))
        moves = {}
        for number, (title, rows, columns) in stored["sheets"].items():
            sheet = self._titles.index(title) if title in self._titles else int(number)
            moves[int(number)] = (
                sheet,
                _Shift(rows, self._lines[sheet][0]),
                _Shift(columns, self._lines[sheet][1]),
            )

        def moved(region: Region) -> Region:
            sheet, rows, columns = moves[region.sheet]
            top, left = rows.start(region.top), columns.start(region.left)
            return Region(
                sheet, top, left, max(top, rows.end(region.bottom)), max(left, columns.end(region.right))
            )

        corrections = {}
        for sheet, row, column, checksum, text in stored["corrected"]:
            # A cell that has been mended in the file needs its correction no more.
            if self._checksum(cell := moved(Region.of_cell(sheet, row, column))[:3]) == checksum:
                corrections[cell] = str(text)
        choice = from_json(stored)
        regions = choice.regions and {field: moved(region) for field, region in choice.regions.items()}
        return replace(choice, regions=regions, corrections=corrections)

    def _checksum(self, cell: FileCell) -> int | None:
        sheet = self._views[cell[0]].sheet
        at = sheet.position(*cell[1:])
        return at and crc32(ascii((sheet.kinds.item(at), sheet.text(*at))).encode())


def _lines_of(view: View, axis: int) -> _Lines:
    looks, real = (view.looks.T, view.sheet.columns) if axis else (view.looks, view.sheet.rows)
    lines = []
    for line in range(min(len(real), _MOST_LINES)):
        filled = np.flatnonzero(looks[line, :_MOST_LINES])[:_CELLS_TO_KNOW_A_LINE].tolist()
        texts = [view.text(other, line) if axis else view.text(line, other) for other in filled]
        lines.append((real.item(line), crc32(ascii(texts).encode())))
    return lines


class _Shift:
    """Where the lines of a sheet have gone. One that is not recognised moves with its neighbour."""

    def __init__(self, before: _Lines, after: _Lines) -> None:
        matcher = SequenceMatcher(None, [key for _, key in before], [key for _, key in after])
        pairs = [(a + step, b + step) for a, b, size in matcher.get_matching_blocks() for step in range(size)]
        self._known = [before[old][0] for old, _ in pairs]
        self._by = [after[new][0] - before[old][0] for old, new in pairs] or [0]

    def start(self, line: int) -> int:
        return max(0, line + self._by[max(0, bisect_right(self._known, line) - 1)])

    def end(self, line: int) -> int:
        return line + self._by[min(len(self._by) - 1, bisect_left(self._known, line))]
