"""What each cell of a file is to its plans: its account and, if it is used, as which figure and for whom."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from core.monthly.figures import LABELS
from core.text import Text
from core.workbook.building.sources import FIGURES
from core.workbook.choices import Region
from core.workbook.layouts.accounting.ledger import Account, Ledger
from core.workbook.layouts.parts import Amounts, Cells, Draft, Names, Routes
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.proposing.marked import region_of
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import Side
from core.workbook.reading import Figure
from core.workbook.saved.wording import name_of

Meaning = Figure | Side
"""A side stands for the names of its places."""
_Taken = tuple[Meaning, Text, Cells, Sequence[tuple[Names, int]]]

_FROM_SOLVER = Text("Solver's last answer", "Jawaban terakhir Solver")
_NAMES = {
    Side.ORIGIN: Text("Warehouse name", "Nama gudang"),
    Side.DESTINATION: Text("Destination name", "Nama tujuan"),
}


@dataclass(eq=False, repr=False)
class Block:
    """Cells of one sheet from which plans take one kind of thing."""

    meaning: Meaning
    label: Text
    cells: Cells
    region: Region
    names: Sequence[tuple[Names, int]]
    """Whose each entry is, the warehouse first, with the axis of the cells that the names run along."""
    plans: list[str] = field(default_factory=list)
    """Their titles."""

    def whose(self, row: int, column: int) -> str:
        here = (self.cells.rows == row) & (self.cells.columns == column)
        entry = np.unravel_index(here.argmax(), here.shape)
        found = ((names, names.index[entry[axis]]) for names, axis in self.names)
        return " → ".join(names.texts[name] for names, name in found if name >= 0)


class SheetAccounts:
    """Rows and columns are positions among those in use, as in a Sheet."""

    def __init__(self, view: View, blocks: Sequence[Block], ledger: Ledger) -> None:
        self.view, self.blocks, self.accounts = view, blocks, ledger.accounts[view]
        self._owners = np.zeros(view.looks.shape, np.min_scalar_type(len(blocks)))
        for number, block in reversed(list(enumerate(blocks, 1))):
            block.cells.put(self._owners, np.asarray(number, self._owners.dtype))

    def block_at(self, row: int, column: int) -> Block | None:
        owner = self._owners.item(row, column)
        return self.blocks[owner - 1] if owner else None


def sheet_accounts(views: Sequence[View], drafts: Sequence[Draft], ledger: Ledger) -> list[SheetAccounts]:
    titles = (" · ".join(filter(None, map(name_of, (own.name, own.commodity)))) for own in drafts)
    return _with_blocks(views, zip(titles, map(_taken, drafts), strict=True), ledger)


def accounts_without_a_plan(views: Sequence[View], found: Sequence[Amounts | Routes]) -> list[SheetAccounts]:
    """Of a file that has only some parts of a plan. Its other cells are in no account."""
    ledger, taken = Ledger(views), []
    for part in found:
        if figure := FIGURES.get(part.role):
            ledger.enter(part.cells, Account.USED)
            turned = isinstance(part, Routes) and part.first_side is Side.DESTINATION
            taken.append((figure, LABELS[figure], part.cells, _names_along(part, turned=turned)))
    return _with_blocks(views, [("", taken)], ledger)


def _with_blocks(
    views: Sequence[View], plans: Iterable[tuple[str, Iterable[_Taken]]], ledger: Ledger
) -> list[SheetAccounts]:
    blocks: list[list[Block]] = [[] for _ in views]
    known: dict[tuple[Meaning, Region, int], Block] = {}
    for title, taken in plans:
        for meaning, label, cells, names in taken:
            for real in (real for real in on_sheets(cells) if real.looks.any()):
                region = region_of(real, views)
                if (block := known.get(key := (meaning, region, real.looks.size))) is None:
                    whose = names if real.shape == cells.shape else ()
                    block = known[key] = Block(meaning, label, real, region, whose)
                    blocks[region.sheet].append(block)
                block.plans += [title] * (title not in block.plans[-1:])
    return [SheetAccounts(view, own, ledger) for view, own in zip(views, blocks, strict=True)]


def _taken(draft: Draft) -> Iterator[_Taken]:
    """Figures come before names, and so win a cell that is both."""
    figures = Figure.STOCK, Figure.DEMAND, Figure.TARIFF, *(FIGURES.get(rule.role) for rule in draft.rules)
    for figure, part in zip(figures, draft.parts, strict=True):
        if figure:
            turned = draft.turned if part is draft.tariffs else _is_turned(part, draft)
            label = _FROM_SOLVER if figure is Figure.ACTUAL and draft.from_solver else LABELS[figure]
            yield figure, label, part.cells, _names_along(part, turned=turned)
            in_part = Text("{figure}, in part", "Unsur {figure}", figure=label)
            yield from ((figure, in_part, cells, ()) for cells in part.also)
    for side, amounts in zip(Side, (draft.stock, draft.demand), strict=True):
        for names in (*amounts.names, *draft.tariffs.axis(side, turned=draft.turned)):
            if not names.is_position and names.cells is not draft.tariffs.cells:
                yield side, _NAMES[side], names.cells, ()


def _is_turned(rule: Amounts | Routes, draft: Draft) -> bool:
    origins, destinations = ({*draft.tariffs.axis(side, turned=draft.turned)[0].texts} for side in Side)
    first = {*rule.first[0].texts} if isinstance(rule, Routes) else set()
    return len(first & destinations) > len(first & origins)


def _names_along(part: Amounts | Routes, *, turned: bool) -> list[tuple[Names, int]]:
    def plainest(alternatives: Sequence[Names]) -> Names:
        return min(alternatives, key=lambda names: (-len(names.texts), names.is_code))

    if isinstance(part, Amounts):
        return [(plainest(part.names), 0)]
    ends = [(plainest(part.first), 0), (plainest(part.second), int(part.is_grid))]
    return ends[::-1] if turned else ends
