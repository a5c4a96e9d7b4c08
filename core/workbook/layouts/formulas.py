"""Follows a workbook's formulas to the cells that they refer to."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.workbook.formula import Name, Node, Reference, parse, walk
from core.workbook.grid import Area
from core.workbook.layouts.parts import Cells
from core.workbook.layouts.view import View

_DEEPEST_NAME = 5


class Spot(NamedTuple):
    """A cell by its real row and column. It may be blank."""

    view: View
    row: int
    column: int

    @property
    def position(self) -> tuple[int, int] | None:
        return self.view.sheet.position(self.row, self.column)

    @property
    def look(self) -> int:
        return int(self.view.looks[at]) if (at := self.position) else 0

    @property
    def text(self) -> str:
        return self.view.text(*at) if (at := self.position) else ""

    @property
    def figure(self) -> float:
        at = self.position
        return float(Cells.line(self.view, np.array([at[0]]), at[1]).figures[0]) if at else 0.0

    @property
    def formula(self) -> Node | None:
        return parse(self.view.sheet.formula(*at)) if (at := self.position) else None


def resolved(node: Node | None, view: View) -> Node | None:
    """What a defined name stands for. Anything else is itself."""
    for _ in range(_DEEPEST_NAME):
        if not isinstance(node, Name):
            return node
        node = None if node.part else parse(view.sheet.names.get(node.name, ""))
    return None


def located(reference: Reference, view: View, views: Sequence[View]) -> tuple[View, Area] | None:
    """Cut down to what the sheet uses, if it takes in whole rows or columns."""
    wanted = reference.sheet.casefold() or view.sheet.name.casefold()
    own = (other for other in views if other.sheet.file == view.sheet.file)
    found = next((other for other in own if other.sheet.name.casefold() == wanted), None)
    if found is None or not found.looks.size:
        return None
    top, left, bottom, right = reference.area
    slack = 200
    return found, Area(
        top,
        left,
        min(bottom, max(top, int(found.sheet.rows[-1]) + slack)),
        min(right, max(left, int(found.sheet.columns[-1]) + slack)),
    )


def referred_to(formula: Node | None, view: View, views: Sequence[View]) -> Iterator[Cells]:
    for node in walk(formula) if formula is not None else ():
        target = resolved(node, view)
        if isinstance(target, Reference) and (found := located(target, view, views)):
            other, (top, left, bottom, right) = found
            rows = np.arange(*other.sheet.rows.searchsorted([top, bottom + 1]))
            columns = np.arange(*other.sheet.columns.searchsorted([left, right + 1]))
            if len(rows) and len(columns):
                yield Cells(other, rows[:, None], columns[None, :])


def changing_cells(view: View) -> list[Cells]:
    """Those of Solver's model, if the sheet has one."""
    return list(referred_to(resolved(Name("", "solver_adj"), view), view, [view]))


def is_changed_by_solver(cells: Cells) -> bool:
    return any(map(cells.overlaps, changing_cells(cells.view)))
