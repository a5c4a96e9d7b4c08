"""Cells that no one range holds: gathered from several tables, or worked out. Each knows its source."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.job import UNWATCHED
from core.workbook.grid import Array, Kind, Sheet, TextPool
from core.workbook.layouts.parts import Cells, Part
from core.workbook.layouts.view import Lexicon, Look, View
from core.workbook.remarks import Place


class _Patchwork(Sheet):
    def __init__(
        self, pieces: Sequence[Cells], shape: tuple[int, int], numbers: Array | None, look: int = Look.NUMBER
    ) -> None:
        self.pieces, self.is_computed = pieces, numbers is not None
        self.starts = np.cumsum([0, *(piece.looks.size for piece in pieces)])
        pool, kinds, values = TextPool(), [], []
        for piece in pieces:
            sheet = piece.view.sheet
            kinds.append(piece.pick(sheet.kinds).flatten())
            values.append(piece.pick(sheet.values).flatten())
            # Each file numbers its texts in its own way.
            worded = np.isin(kinds[-1], (Kind.TEXT, Kind.ERROR))
            ids, index = np.unique(values[-1][worded], return_inverse=True)
            values[-1][worded] = np.array([pool[sheet.texts[int(at)]] for at in ids])[index]
        kind, value = np.concatenate(kinds), np.concatenate(values)
        if numbers is not None:
            numeric = np.concatenate([piece.looks.ravel() for piece in pieces]) == look
            kind[numeric & (kind == Kind.TEXT)], value[numeric] = Kind.NUMBER, numbers.ravel()[numeric]
        first = pieces[0].view.sheet
        super().__init__(
            first.file, first.name, np.arange(shape[0]), np.arange(shape[1]), kind.reshape(shape),
            value.reshape(shape), np.zeros(shape, bool), pool.texts, first.merges[:0],
        )  # fmt: skip

    def place(self, row: int, column: int) -> Place:
        entry = row * len(self.columns) + column
        piece = int(self.starts.searchsorted(entry, "right")) - 1
        return self.pieces[piece].place(entry - int(self.starts[piece]))


def _cells_of(sheet: _Patchwork, *, is_grid: bool) -> Cells:
    view = View(sheet, Lexicon(sheet.texts, UNWATCHED))
    return (
        Cells(view, sheet.rows[:, None], sheet.columns[None, :])
        if is_grid
        else Cells.line(view, sheet.rows, 0)
    )


def patched(pieces: Sequence[Cells]) -> Cells:
    """One after the other, each in reading order."""
    return _cells_of(_Patchwork(pieces, (sum(piece.looks.size for piece in pieces), 1), None), is_grid=False)


def computed(cells: Cells, numbers: Array, look: int = Look.NUMBER) -> Cells:
    """With these numbers in place of the cells of that look. Blanks, marks and faults stay as they are."""
    rows, columns = (*cells.shape, 1)[:2]
    return _cells_of(_Patchwork([cells], (rows, columns), numbers, look), is_grid=len(cells.shape) == 2)


def is_computed(cells: Cells) -> bool:
    sheet = cells.view.sheet
    return isinstance(sheet, _Patchwork) and (sheet.is_computed or any(map(is_computed, sheet.pieces)))


def on_sheets(cells: Cells) -> Iterator[Cells]:
    """The cells of real sheets that these stand for."""
    sheet = cells.view.sheet
    if not isinstance(sheet, _Patchwork):
        yield cells
        return
    entries = np.sort((cells.rows * len(sheet.columns) + cells.columns).ravel())
    for piece, start, own in zip(
        sheet.pieces, sheet.starts, np.split(entries, entries.searchsorted(sheet.starts[1:-1])), strict=False
    ):
        if len(own) == piece.looks.size:
            yield from on_sheets(piece)
        elif len(own):
            lines = (
                np.broadcast_to(line, piece.shape).flat[own - start] for line in (piece.rows, piece.columns)
            )
            yield from on_sheets(Cells(piece.view, *lines))


def cells_behind(part: Part) -> list[Cells]:
    return [real for cells in (part.cells, *part.also) for real in on_sheets(cells)]


def share_cells(one: Part, other: Part) -> bool:
    return any(ours.overlaps(theirs) for ours in on_sheets(one.cells) for theirs in on_sheets(other.cells))
