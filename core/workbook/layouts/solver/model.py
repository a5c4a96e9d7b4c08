"""Excel Solver's saved model, with its formulas worked out as sums of the changing cells."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.plan import name_key
from core.workbook.formula import Call, Name, Node, Reference, walk
from core.workbook.grid import Array
from core.workbook.layouts.formulas import Spot, located, referred_to, resolved
from core.workbook.layouts.view import Look, View

AT_MOST, EQUAL, AT_LEAST, WHOLE, BINARY = range(1, 6)
_MOST_CELLS = 30_000
_MOST_CONSTRAINTS = 500


class Broken(Exception):
    """The model no longer fits its sheet, and says nothing."""


class Unfollowable(Exception):
    """A formula does more with the changing cells than weigh them and add them up."""

    def __init__(self, spot: Spot) -> None:
        self.spot = spot


class Term(NamedTuple):
    value: float
    sources: tuple[Spot, ...] = ()
    """The cells that it was read from."""

    def plus(self, other: Term) -> Term:
        return Term(self.value + other.value, self.sources + other.sources)

    def times(self, other: Term) -> Term:
        return Term(self.value * other.value, self.sources + other.sources)


@dataclass
class Linear:
    constant: Term = Term(0)  # noqa: RUF009
    terms: dict[Spot, Term] = field(default_factory=dict)

    def times(self, other: Linear) -> Linear:
        if self.terms and other.terms:
            raise ArithmeticError
        weighed, factor = (other, self.constant) if other.terms else (self, other.constant)
        constant = weighed.constant.times(factor) if weighed.constant != Term(0) else Term(0)
        return Linear(constant, {spot: term.times(factor) for spot, term in weighed.terms.items()})


def added(parts: Iterator[Linear] | Sequence[Linear]) -> Linear:
    whole = Linear()
    for part in parts:
        whole.constant = whole.constant.plus(part.constant)
        for spot, term in part.terms.items():
            whole.terms[spot] = whole.terms.get(spot, Term(0)).plus(term)
    return whole


_MINUS = Linear(Term(-1))


class Constraint(NamedTuple):
    weights: dict[Spot, float]
    relation: int
    limit: Term
    spot: Spot
    """The cell that adds the changing cells up, or the changing cell itself."""
    siblings: int
    """How many constraints were entered with it as one range."""


class Model:
    """Raises Broken."""

    def __init__(self, view: View, views: Sequence[View], job: Job) -> None:
        self._view, self._views, self._job = view, views, job
        self._known: dict[Spot, Linear] = {}
        self._depends: dict[Spot, bool] = {}
        self.changing = dict.fromkeys(self._spots(self._defined("solver_adj"), view).ravel().tolist())
        self.maximize = self._setting("solver_typ") == 1
        self.unfollowed: list[Spot] = []
        self.is_binary = False
        count = min(self._setting("solver_num"), _MOST_CONSTRAINTS)
        self.constraints = [
            constraint for number in range(count) for constraint in self._constraints(number + 1)
        ]
        self.aim: Spot = self._spots(self._defined("solver_opt"), view).item(0)
        self.objective = self._followed(self.aim)

    @property
    def inputs(self) -> list[Spot]:
        """Every figure that its formulas read."""
        return [spot for spot, value in self._known.items() if not value.terms and spot.position]

    def _defined(self, name: str) -> Node | None:
        return resolved(Name("", name), self._view)

    def _setting(self, name: str) -> int:
        value = self._defined(name)
        return int(value) if isinstance(value, Decimal) else 0

    def _followed(self, spot: Spot) -> Linear:
        try:
            return self._cell(spot)
        except (Unfollowable, RecursionError):
            self.unfollowed.append(spot)
            return Linear()

    def _constraints(self, number: int) -> Iterator[Constraint]:
        relation, right = self._setting(f"solver_rel{number}"), self._defined(f"solver_rhs{number}")
        spots = self._spots(self._defined(f"solver_lhs{number}"), self._view).ravel().tolist()
        self.is_binary |= relation == BINARY
        if relation not in (AT_MOST, EQUAL, AT_LEAST):
            return
        others = self._spots(right, self._view).ravel().tolist() if isinstance(right, Reference) else []
        if len(others) not in (0, 1, len(spots)) or right is None:
            raise Broken
        for at, spot in enumerate(spots):
            other = others[at % len(others)] if others else None
            ours = self._followed(spot)
            theirs = self._followed(other) if other else self._single(right, self._view, spot)
            own = relation
            if other and theirs.terms and not ours.terms:
                ours, theirs, spot, own = theirs, ours, other, AT_MOST + AT_LEAST - relation
            difference = added([ours, theirs.times(_MINUS)])
            weights = {cell: term.value for cell, term in difference.terms.items() if term.value}
            limit = Term(-difference.constant.value, theirs.constant.sources + ours.constant.sources)
            if weights and max(weights.values()) < 0:  # Such as "stock less shipments is at least zero".
                weights, own = {cell: -value for cell, value in weights.items()}, AT_MOST + AT_LEAST - own
                limit = Term(-limit.value, limit.sources)
            is_idle = (
                own == AT_LEAST
                and not limit.sources
                and not limit.value
                and min(weights.values(), default=0) > 0
            )
            if weights and not is_idle:
                yield Constraint(weights, own, limit, spot, len(spots))

    def _spots(self, node: Node | None, view: View) -> Array:
        node = resolved(node, view)
        if isinstance(node, Call) and node.name == ",":
            return np.concatenate([self._spots(part, view).ravel() for part in node.arguments])
        found = located(node, view, self._views) if isinstance(node, Reference) else None
        if found is None:
            raise Broken
        other, (top, left, bottom, right) = found
        if (bottom - top + 1) * (right - left + 1) > _MOST_CELLS:
            raise Broken
        spots = np.empty((bottom - top + 1, right - left + 1), object)
        for row, column in np.ndindex(spots.shape):
            spots[row, column] = Spot(other, top + row, left + column)
        return spots

    def _cell(self, spot: Spot) -> Linear:
        if spot in self.changing:
            return Linear(terms={spot: Term(1)})
        if spot not in self._known:
            self._job.check()
            if self._follows_changing(spot):
                self._known[spot] = self._single(spot.formula, spot.view, spot)
            else:
                self._known[spot] = Linear(Term(spot.figure, (spot,)))
        return self._known[spot]

    def _follows_changing(self, spot: Spot) -> bool:
        if spot not in self._depends:
            self._depends[spot] = False
            formula = spot.formula
            ranges = (resolved(node, spot.view) for node in (walk(formula) if formula is not None else ()))
            direct = (self._spots(node, spot.view) for node in ranges if isinstance(node, Reference))
            self._depends[spot] = any(
                any(own in self.changing for own in spots.ravel().tolist()) for spots in direct
            ) or any(map(self._follows_changing, _formula_cells(formula, spot.view, self._views)))
        return self._depends[spot]

    def _single(self, node: Node | None, view: View, spot: Spot) -> Linear:
        try:
            value: Linear = self._value(node, view).item()
        except (ArithmeticError, ValueError, IndexError) as error:
            raise Unfollowable(spot) from error
        return value

    def _value(self, node: Node | None, view: View) -> Array:
        node = resolved(node, view)
        if isinstance(node, Decimal):
            return np.array([[Linear(Term(float(node)))]])
        if isinstance(node, Reference):
            return np.asarray(np.frompyfunc(self._cell, 1, 1)(self._spots(node, view)))
        if not isinstance(node, Call):
            raise ArithmeticError
        if node.name in ("SUMIF", "SUMIFS"):
            arguments = node.arguments[2:] + node.arguments[:2] if node.name == "SUMIF" else node.arguments
            return np.array([[self._sum_where(arguments, view)]])
        values = [self._value(argument, view) for argument in node.arguments]
        if node.name == "SUM":
            return np.array([[added([each for value in values for each in value.ravel().tolist()])]])
        if node.name in ("SUMPRODUCT", "*"):
            product = reduce(np.frompyfunc(Linear.times, 2, 1), values)
            return np.asarray(product) if node.name == "*" else np.array([[added(product.ravel().tolist())]])
        if node.name == "/" and not (divisor := values[1].item()).terms:
            inverse = Linear(Term(1 / divisor.constant.value, divisor.constant.sources))
            return np.asarray(np.frompyfunc(inverse.times, 1, 1)(values[0]))
        if node.name == "-":
            values[-1] = np.frompyfunc(_MINUS.times, 1, 1)(values[-1])
        elif node.name != "+":
            raise ArithmeticError
        return np.asarray(reduce(np.frompyfunc(lambda one, other: added([one, other]), 2, 1), values))

    def _sum_where(self, arguments: Sequence[Node], view: View) -> Linear:
        amounts = self._spots(arguments[0], view).ravel().tolist()
        for cells, wanted in zip(arguments[1::2], arguments[2::2], strict=True):
            text = str(wanted) if isinstance(wanted, str | Decimal) else self._spots(wanted, view).item().text
            labels = self._spots(cells, view).ravel().tolist()
            amounts = [
                own if own and name_key(label.text) == name_key(text) else None
                for own, label in zip(amounts, labels, strict=False)
            ]
        return added(
            [
                self._cell(spot)
                for spot in amounts
                if spot and (spot in self.changing or spot.look == Look.NUMBER)
            ]
        )


def _formula_cells(formula: Node | None, view: View, views: Sequence[View]) -> Iterator[Spot]:
    for cells in referred_to(formula, view, views):
        sheet = cells.view.sheet
        for row, column in np.argwhere(cells.pick(sheet.formulas)).tolist():
            yield Spot(
                cells.view, int(sheet.rows[cells.rows[row, 0]]), int(sheet.columns[cells.columns[0, column]])
            )
