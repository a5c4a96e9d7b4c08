"""The allocation as a table of warehouses against destinations."""

from collections.abc import Iterator

from core.report.blocks import Block, Column, Entry, Holds, Kind, Number, Paragraph, Row, Table
from core.report.facts import estimates_sentence
from core.report.shipments import legs_note
from core.report.wording import Wording
from core.solution import Solution

MOST_ROUTES = 50_000
"""A larger matrix would be hundreds of pages of empty cells."""

_FITS_ACROSS = 12


def reads_better_turned(rows: int, columns: int) -> bool:
    """A long table is easier to follow down a few pages than across many bands."""
    return columns > max(rows, _FITS_ACROSS)


def allocation_matrix(solution: Solution, words: Wording) -> Iterator[Block]:
    plan = solution.plan
    yield from words.opening(words("Allocation Matrix", "Matriks Alokasi"), letterhead=False)
    if plan.shape[0] * plan.shape[1] > MOST_ROUTES:
        yield Paragraph(
            words(
                "With more than {most} routes the matrix is too large to print. "
                "Every route in use is in the table of shipments.",
                "Dengan lebih dari {most} rute, matriks terlalu besar untuk dicetak. "
                "Semua rute yang dipakai tercantum dalam tabel pengiriman.",
                most=MOST_ROUTES,
            )
        )
    else:
        yield _matrix(solution, words)


def _matrix(solution: Solution, words: Wording) -> Table:
    plan = solution.plan
    closed = {cell for cell, limit in plan.limits.items() if limit.closed}
    closed.update(zip(*(line.tolist() for line in plan.tariffs.missing.nonzero()), strict=True))
    grid: list[list[Entry]] = [[""] * len(plan.destinations) + [Number(sent)] for sent in solution.sent]
    grid.append([*map(Number, solution.received), "" if plan.transit else Number(solution.total_shipped)])
    for row, column in closed:
        grid[row][column] = "×"
    for shipment in solution.shipments:
        grid[shipment.row][shipment.column] = Number(shipment.quantity)
    notes = [
        words("× is a closed route.", "× berarti rute ditutup.") if closed else "",
        legs_note(solution, words),
    ]
    if estimates := estimates_sentence([solution]):
        notes.append(words.say(estimates))

    down, across = [w.name for w in plan.warehouses], [d.name for d in plan.destinations]
    corner = words.warehouse
    if reads_better_turned(*plan.shape):
        grid, down, across = list(map(list, zip(*grid, strict=True))), across, down
        corner = words.destination
    rows = [Row([name, *entries]) for name, entries in zip(down, grid, strict=False)]
    return Table(
        words.of_amounts("Amounts shipped", "Jumlah yang dikirim"),
        [Column(corner, Holds.TEXT), *map(Column, across), Column("Total")],
        [*rows, Row(["Total", *grid[-1]], Kind.TOTAL)],
        note=" ".join(filter(None, notes)),
        ruled=True,
    )
