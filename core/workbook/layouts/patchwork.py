"""Cells from several sheets or files as one column, in which each still knows where it came from."""

from collections.abc import Sequence

import numpy as np

from core.job import Job
from core.workbook.grid import Kind, Sheet, TextPool
from core.workbook.layouts.parts import Cells
from core.workbook.layouts.view import Lexicon, View
from core.workbook.remarks import Place


class _Patchwork(Sheet):
    def __init__(self, pieces: Sequence[Cells]) -> None:
        self.pieces = pieces
        self._starts = np.cumsum([0, *(piece.looks.size for piece in pieces)])
        pool, kinds, values = TextPool(), [], []
        for piece in pieces:
            sheet = piece.view.sheet
            kinds.append(piece.pick(sheet.kinds).flatten())
            values.append(piece.pick(sheet.values).flatten())
            # Each file numbers its texts in its own way.
            worded = np.isin(kinds[-1], (Kind.TEXT, Kind.ERROR))
            ids, index = np.unique(values[-1][worded], return_inverse=True)
            values[-1][worded] = np.array([pool[sheet.texts[int(at)]] for at in ids])[index]
        first, count = pieces[0].view.sheet, int(self._starts[-1])
        super().__init__(
            first.file,
            first.name,
            np.arange(count),
            np.arange(1),
            np.concatenate(kinds)[:, None],
            np.concatenate(values)[:, None],
            np.zeros((count, 1), bool),
            pool.texts,
            first.merges[:0],
        )

    def place(self, row: int, column: int) -> Place:
        piece = int(self._starts.searchsorted(row, "right")) - 1
        return self.pieces[piece].place(row - int(self._starts[piece]))


def patched(pieces: Sequence[Cells], job: Job) -> Cells:
    """One after the other, each in reading order."""
    sheet = _Patchwork(pieces)
    return Cells.line(View(sheet, Lexicon(sheet.texts, job)), sheet.rows, 0)


def first_patch(cells: Cells) -> Cells:
    """Or the cells themselves, if they lie on a real sheet."""
    sheet = cells.view.sheet
    return sheet.pieces[0] if isinstance(sheet, _Patchwork) else cells
