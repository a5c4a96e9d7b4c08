"""Stepping Stone: move round the loop of a cell with a negative index until there is none.

It always ends. A move of something lowers the cost, so no basis returns after one; and a long run of
moves of nothing is handed to Bland's rule, which cannot cycle.
"""

from collections.abc import Iterable

import numpy as np

from core.job import Job
from core.solver.basis import Basis
from core.solver.network import Network
from core.solver.pricing import arc_of, first_negative, gains, most_negative
from core.solver.short_list import short_listed
from core.solver.tableau import Tableau
from core.solver.trace import Allocation, Move, Role, Trace
from core.tariffs import Cell, Floats, lines_of
from core.text import Text

STALL_PER_LINE = 10
"""Moves of nothing in a row, for each row and column, before Bland's rule takes over."""

_MOVES_PER_REPORT = 32


def basis_after(tableau: Tableau, allocations: Iterable[Allocation], moves: Iterable[Move] = ()) -> Basis:
    roles = {allocation.cell: allocation.role for allocation in allocations}
    for move in moves:
        roles[move.entering] = Role.BASIC
        if move.leaves_full:
            roles[move.leaving] = Role.FULL
        else:
            del roles[move.leaving]
    return Basis(
        tableau,
        basic=[cell for cell, role in roles.items() if role is not Role.FULL],
        full=[cell for cell, role in roles.items() if role is Role.FULL],
        overfilled=[cell for cell, role in roles.items() if role is Role.OVERFILLED],
    )


def improve(
    tableau: Tableau,
    allocations: list[Allocation],
    job: Job,
    preferred: Iterable[Cell] = (),
    network: Network | None = None,
    extras: Floats | None = None,
) -> Trace:
    job.check()
    basis = basis_after(tableau, allocations)
    job.check()
    textbook = tableau.textbook
    longest_stall = STALL_PER_LINE * (tableau.rows + tableau.columns)
    moves: list[Move] = []
    guarded: set[int] = set()
    stall = 0
    for tail, head, index in most_negative(basis) if textbook else short_listed(basis, extras, job):
        move = basis.pivot(tail, head, index, careful=textbook)
        moves.append(move)
        stall = 0 if move.amount else stall + 1
        while stall > longest_stall and (arc := first_negative(basis)):
            job.check()
            guarded.add(len(moves))
            moves.append(basis.pivot(*arc, careful=True))
            stall = 0 if moves[-1].amount else stall
        if len(moves) % _MOVES_PER_REPORT == 0:
            job.report(Text("Stepping Stone: move {n}", "Stepping Stone: iterasi {n}", n=len(moves)))
    moves_to_optimum = len(moves)
    if not basis.excess():
        for cell in preferred:
            moves += _load(basis, cell, job)
    return Trace(basis, allocations, moves, moves_to_optimum, frozenset(guarded), network)


def _load(basis: Basis, cell: Cell, job: Job) -> list[Move]:
    """Raises one cell as far as moves of zero index allow, by Bland's rule on a cost of -1 for it."""
    tableau = basis.tableau
    if not tableau.cap_of(cell):
        return []
    wish, own = np.zeros(tableau.cost.shape, dtype=np.int64), tableau.places(*lines_of([cell])).item()
    wish.flat[own] = -1
    moves: list[Move] = []
    while True:
        job.check()
        free = gains(basis, tableau.cost, basis.potential) == 0
        helpful = free & (gains(basis, wish, basis.potentials_for(wish, 0)) < 0)
        place = own if helpful[own] else int(helpful.argmax())
        if not helpful[place]:
            return moves
        moves.append(basis.pivot(*arc_of(basis, tableau.cell_at(place), 0), careful=True))
