"""One cell's closed loop: its corners, its sum, and what would end a move round it."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from core.exact import unscaled
from core.solver.basis import Basis
from core.solver.trace import Move
from core.steps.layout import Layout
from core.tariffs import Cell
from core.text import Text, join


class Price(NamedTuple):
    """An improvement index, in the tariffs' unit: `big` times M, plus `value`. M is only ever an excess."""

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


@dataclass(frozen=True)
class Loop:
    corners: tuple[Cell, ...]
    """The first is the cell whose loop this is."""
    signs: tuple[int, ...]
    """+1 or -1 for each corner. The first is -1 for a cell at its maximum, which can only come down."""
    index: Price
    amount: Decimal
    leaving: Cell
    formula: Text
    """Such as "+214 -275 +287 -214 = +12"."""
    ending: Text
    """A sentence on what stops the move."""


def trace_loop(layout: Layout, basis: Basis, cell: Cell, move: Move | None = None) -> Loop:
    """`move` is the step actually taken from this cell, if any; it settles a tie for leaving."""
    tableau, amounts = layout.tableau, basis.basic()
    corners = basis.loop(cell)
    first = -1 if cell in basis.full else 1
    signs = [-first if place % 2 else first for place in range(len(corners))]
    costs = [tableau.big_m if c in basis.overfilled else tableau.cost.item(c) for c in corners]

    def room(corner: Cell, sign: int) -> int:
        if corner == cell:
            return tableau.cap_of(cell)
        if sign < 0:
            return amounts[corner]
        return tableau.unlimited if corner in basis.overfilled else tableau.cap_of(corner) - amounts[corner]

    amount, _, leaving = min(
        (room(corner, sign), corner not in basis.overfilled, corner)
        for corner, sign in zip(corners, signs, strict=True)
    )
    leaving = move.leaving if move else leaving
    index = Price.of(layout, sum(sign * cost for sign, cost in zip(signs, costs, strict=True)))
    terms = [_term(layout, sign, cost) for sign, cost in zip(signs, costs, strict=True)]
    ending = _ending(layout, basis, leaving, signs[corners.index(leaving)])
    formula = join([*terms, "=", index.text])
    return Loop(tuple(corners), tuple(signs), index, unscaled(amount), leaving, formula, ending)


def _term(layout: Layout, sign: int, cost: int) -> Text:
    price = Price.of(layout, cost)
    size = Text.of("M") if price.big > 0 else Text.of("-M") if price.big else Text.of(price.value)
    negative = price.big < 0 or price.value < 0
    return join(["+" if sign > 0 else "-", *(("(", size, ")") if negative else (size,))], "")


def _ending(layout: Layout, basis: Basis, leaving: Cell, sign: int) -> Text:
    plan, route = layout.plan, layout.route_name(leaving)
    if leaving in basis.overfilled:
        return Text(
            "That takes the excess off {route}, which is back within its rule.",
            "Kelebihan pada {route} habis dipindahkan, sehingga aturannya terpenuhi.",
            route=route,
        )
    if sign > 0 and not layout.tableau.is_real(leaving):
        return Text(
            "A limit, not an emptied cell, ends the move: {name} is down to its minimum service.",
            "Yang menghentikan perpindahan adalah batas, bukan sel yang kosong: "
            "{name} sudah pada layanan minimumnya.",
            name=layout.column_name(leaving[1]),
        )
    limit = plan.limit(leaving)
    if sign > 0 and limit.maximum is not None:
        bound = Text("its maximum of {a}", "maksimumnya, {a}", a=plan.units.quantity(limit.maximum))
    elif limit.minimum:
        bound = Text("its minimum of {a}", "minimumnya, {a}", a=plan.units.quantity(limit.minimum))
    else:
        return Text("{route} empties.", "{route} menjadi kosong.", route=route)
    return Text(
        "A limit, not an emptied cell, ends the move: {route} reaches {bound}.",
        "Yang menghentikan perpindahan adalah batas, bukan sel yang kosong: {route} mencapai {bound}.",
        route=route,
        bound=bound,
    )
