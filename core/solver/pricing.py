"""Choosing the entering cell from the whole tableau. An arc is a tail node, a head node and its index."""

from collections.abc import Iterator

from core.solver.basis import Basis
from core.tariffs import Cell, Integers

Arc = tuple[int, int, int]


def gains(basis: Basis, cost: Integers, potential: Integers) -> Integers:
    """Every cell's change in cost for one unit moved the only way that it can go."""
    rows = basis.tableau.rows
    index: Integers = cost - potential[:rows, None] + potential[rows:]
    for cell in basis.full:
        index[cell] = -index[cell]
    for cell in basis.overfilled:
        index[cell] = 0
    return index


def arc_of(basis: Basis, cell: Cell, index: int) -> Arc:
    row, column = cell[0], basis.tableau.rows + cell[1]
    return (column, row, index) if cell in basis.full else (row, column, index)


def most_negative(basis: Basis) -> Iterator[Arc]:
    """The paper's rule; ties go to the first in reading order."""
    while True:
        index = gains(basis, basis.tableau.cost, basis.potential)
        cell = divmod(int(index.argmin()), basis.tableau.columns)
        if index.item(cell) >= 0:
            return
        yield arc_of(basis, cell, index.item(cell))


def first_negative(basis: Basis) -> Arc | None:
    """Bland's rule, which cannot cycle."""
    index = gains(basis, basis.tableau.cost, basis.potential)
    cell = divmod(int((index < 0).argmax()), basis.tableau.columns)
    return arc_of(basis, cell, index.item(cell)) if index.item(cell) < 0 else None
