"""One cell's closed loop: its corners, its sum, and what would end a move round it."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from core.exact import unscaled
from core.frozen import frozen
from core.solver.basis import Basis
from core.solver.trace import Move
from core.steps.layout import Layout
from core.tariffs import Cell
from core.text import Text, join, listing

_MOST_CLAUSES = 3


class Price(NamedTuple):
    """An index in the tariffs' unit: `big` times M, the price of an excess or a shortfall, plus `value`."""

    big: int
    value: Decimal
    improves: bool

    @classmethod
    def of(cls, layout: Layout, count: int) -> "Price":
        big, rest = layout.tableau.split(-count if layout.plan.maximize else count)
        return cls(big, layout.as_tariff(rest), count < 0)

    @property
    def text(self) -> Text:
        number = Text.number(self.value, signed=True)
        if not self.big:
            return number
        times = f"{self.big:+d}" if abs(self.big) > 1 else "+" if self.big > 0 else "-"
        return join([times, "M", number if self.value else ""], "")


class Leg(NamedTuple):
    name: Text
    sign: int


@frozen
class Loop:
    corners: tuple[Cell, ...]
    """Those in this month. The first is the cell whose loop this is."""
    signs: tuple[int, ...]
    """+1 or -1 for each corner. The first is -1 for a cell at its maximum, which can only come down."""
    index: Price
    amount: Decimal
    leaving: Cell
    """The first corner, if its own bound or another month's cell ends the move."""
    formula: Text
    """Such as "+214 -275 +287 -214 = +12"."""
    ending: Text
    """A sentence on what stops the move."""
    blocker: Text
    """The name of the cell that does."""
    legs: tuple[Leg, ...]
    """The whole loop, through every month."""
    passage: Text | None
    """A sentence on its way through transit places and other months' stock."""


def trace_loop(layout: Layout, basis: Basis, inner: Cell, move: Move | None = None) -> Loop:
    """`move` is the step actually taken from this cell, if any; it settles a tie for leaving."""
    tableau, path = layout.tableau, basis.loop(inner)
    first = -1 if inner in basis.full else 1
    signs = {cell: -first if place % 2 else first for place, cell in enumerate(path)}
    costs = {c: (tableau.excess_price,) if c in basis.overfilled else layout.terms(c) for c in path}

    def room(cell: Cell) -> int:
        if cell == inner:
            return tableau.cap_of(inner)
        if signs[cell] < 0:
            return basis.amount(cell)
        return tableau.unlimited if cell in basis.overfilled else tableau.cap_of(cell) - basis.amount(cell)

    amount, _, leaving = min((room(cell), cell not in basis.overfilled, cell) for cell in path)
    leaving = move.leaving if move else leaving
    index = Price.of(layout, sum(signs[cell] * sum(costs[cell]) for cell in path))
    priced = groupby((signs[cell], costs[cell]) for cell in path if costs[cell])
    formula = join([*(_term(layout, *term, len(list(run))) for term, run in priced), "=", index.text])
    corners = _corners(layout, signs)
    return Loop(
        tuple(cell for cell, _ in corners),
        tuple(sign for _, sign in corners),
        index,
        unscaled(amount),
        layout.shown(leaving) or corners[0][0],
        formula,
        _ending(layout, leaving, signs[leaving] > 0, leaving in basis.overfilled),
        layout.name(leaving),
        tuple(Leg(layout.name(cell), signs[cell]) for cell in path),
        _passage(layout.passages(signs)),
    )


def _passage(clauses: list[Text]) -> Text | None:
    if len(clauses) > _MOST_CLAUSES:
        others = len(clauses) - _MOST_CLAUSES + 1
        clauses[_MOST_CLAUSES - 1 :] = [
            Text("{n} other amounts change", "{n} jumlah lain ikut berubah", n=others)
        ]
    return (
        Text("On the way, {these}.", "Dengan begitu, {these}.", these=listing(clauses)) if clauses else None
    )


def _corners(layout: Layout, signs: dict[Cell, int]) -> list[tuple[Cell, int]]:
    """Two inner cells that are shown as one cancel each other."""
    corners: list[tuple[Cell, int]] = []
    for inner, sign in signs.items():
        if cell := layout.corner(inner):
            if len(corners) > 1 and corners[-1] == (cell, -sign):
                corners.pop()
            else:
                corners.append((cell, sign))
    return corners


def _term(layout: Layout, sign: int, costs: Sequence[int], times: int) -> Text:
    """Only stock that is kept for several months comes more than once in a row."""
    first, *others = (Price.of(layout, cost) for cost in costs)
    size = Text.of(first.value)
    if first.big:
        size = Text.of({1: "M", -1: "-M"}.get(first.big, f"{first.big}M"))
    if others or first.big < 0 or first.value < 0:
        size = join(["(", size, *(other.text for other in others), ")"], "")
    return join(["+" if sign > 0 else "-", f"{times}×" if times > 1 else "", size], "")


def _ending(layout: Layout, leaving: Cell, rising: bool, overfilled: bool) -> Text:
    if overfilled:
        return Text(
            "That takes the excess off {route}, which is back within its rule.",
            "Kelebihan pada {route} habis dipindahkan, sehingga aturannya terpenuhi.",
            route=layout.name(leaving),
        )
    if bound := layout.bound(leaving, rising):
        return Text(
            "A limit, not an emptied cell, ends the move: {bound}.",
            "Yang menghentikan perpindahan adalah batas, bukan sel yang kosong: {bound}.",
            bound=bound,
        )
    return Text("{route} empties.", "{route} menjadi kosong.", route=layout.name(leaving))
