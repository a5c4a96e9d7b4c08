"""Choosing the entering cell from the whole tableau. An arc is a tail node, a head node and its index."""

from collections.abc import Iterator

from core.solver.basis import Basis
from core.tariffs import Cell, Integers, lines_of

Arc = tuple[int, int, int]


def gains(basis: Basis, cost: Integers, potential: Integers) -> Integers:
    """Every cell's change in cost for one unit moved the only way that it can go, by place."""
    tableau = basis.tableau
    rows, columns = tableau.ends
    index: Integers = (cost - potential[rows] + potential[columns]).ravel()
    if basis.full:
        index[tableau.places(*lines_of(basis.full))] *= -1
    if overfilled := [cell for cell in basis.overfilled if tableau.cap_of(cell)]:
        index[tableau.places(*lines_of(overfilled))] = 0
    return index


def arc_of(basis: Basis, cell: Cell, index: int) -> Arc:
    row, column = cell[0], basis.tableau.rows + cell[1]
    return (column, row, index) if cell in basis.full else (row, column, index)


def most_negative(basis: Basis) -> Iterator[Arc]:
    """The paper's rule; ties go to the first in reading order."""
    while True:
        index = gains(basis, basis.tableau.cost, basis.potential)
        place = int(index.argmin())
        if index.item(place) >= 0:
            return
        yield arc_of(basis, basis.tableau.cell_at(place), index.item(place))


def first_negative(basis: Basis) -> Arc | None:
    """Bland's rule, which cannot cycle."""
    index = gains(basis, basis.tableau.cost, basis.potential)
    place = int((index < 0).argmax())
    return arc_of(basis, basis.tableau.cell_at(place), index.item(place)) if index.item(place) < 0 else None
