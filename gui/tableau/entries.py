"""Turns what is typed or deleted in the tableau into a new Plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import Enum, auto

from core import edits
from core.exact import ZERO, plain, rounded
from core.job import UNWATCHED, Job
from core.plan import NO_LIMIT, InvalidPlan, Limit, Plan
from core.tariffs import Cell
from core.text import Language, Text, join
from core.workbook.numbers import is_closed_word, is_dash, parse_number
from gui.tableau.axis import MARGIN, NAME

STOCK = Text("Stock", "Persediaan")
DEMAND = Text("Demand", "Permintaan")
_MOST_LOCKED = 100_000


class Layer(Enum):
    """What a route's cell leads with, and so what typing in it sets."""

    ALLOCATION = auto()
    """Typing locks the route to that amount."""
    TARIFF = auto()
    ACTUAL = auto()


def editable(lines: Iterable[int], count: int) -> list[int]:
    """Without the dummy."""
    return [line for line in lines if line < count or line == MARGIN]


def real(lines: Iterable[int], count: int) -> list[int]:
    return [line for line in lines if 0 <= line < count]


def entry_at(plan: Plan, cell: Cell, amounts: Mapping[Cell, Decimal] | None, point: str) -> str | None:
    """The text to edit or copy, with `point` before any decimals. None where nothing can be typed.

    A route gives its figure in `amounts`, or without those its tariff.
    """
    row, column = cell
    in_row, in_column = 0 <= row < plan.shape[0], 0 <= column < plan.shape[1]
    value: Decimal | None
    if in_row and in_column:
        value = plan.tariffs[cell] if amounts is None else amounts.get(cell)
    elif in_row and column in (NAME, MARGIN):
        if column == NAME:
            return plan.warehouses[row].name
        value = plan.warehouses[row].stock
    elif in_column and row in (NAME, MARGIN):
        if row == NAME:
            return plan.destinations[column].name
        value = plan.destinations[column].demand
    else:
        return None
    return "" if value is None else plain(value).replace(".", point)


class Typist:
    """Reads entries in one number style, and notes whether any had to be rounded."""

    def __init__(self, layer: Layer, style: Language, job: Job = UNWATCHED) -> None:
        self._layer, self._style, self._job = layer, style, job
        self.rounded = False
        self.locks: dict[Cell, Limit] = {}

    def enter(self, plan: Plan, entries: Iterable[tuple[Cell, str]], *, name_cell: bool = False) -> Plan:
        """All of them or, if one is bad, none. With `name_cell` the reason says which."""
        warehouses, destinations = list(plan.warehouses), list(plan.destinations)
        tariffs: dict[Cell, Decimal | None] = {}
        actual: dict[Cell, Decimal] = {}
        for (row, column), text in entries:
            self._job.check()
            try:
                if row in (NAME, MARGIN) and column in (NAME, MARGIN):
                    continue
                if column == NAME:
                    warehouses[row] = replace(warehouses[row], name=text.strip())
                elif row == NAME:
                    destinations[column] = replace(destinations[column], name=text.strip())
                elif column == MARGIN:
                    warehouses[row] = replace(warehouses[row], stock=self._amount(text))
                elif row == MARGIN:
                    destinations[column] = replace(destinations[column], demand=self._amount(text))
                elif self._layer is Layer.ALLOCATION:
                    self._lock(plan, (row, column), text)
                elif self._layer is Layer.ACTUAL:
                    actual[row, column] = self._amount(text)
                else:
                    tariffs[row, column] = (
                        self._number(text) if text.strip() and not is_closed_word(text) else None
                    )
            except InvalidPlan as error:
                if not name_cell:
                    raise
                where = [DEMAND if row == MARGIN else warehouses[row].name]
                where.append(STOCK if column == MARGIN else destinations[column].name)
                raise InvalidPlan(join([join(where, " / "), error.reason], ": ")) from None
        plan = edits.with_places(plan, warehouses, destinations)
        if self.locks:
            plan = edits.with_limits(plan, self.locks)
        if tariffs:
            plan = replace(plan, tariffs=plan.tariffs.changed(tariffs))
        return edits.with_actual(plan, actual) if actual else plan

    def _lock(self, plan: Plan, cell: Cell, text: str) -> None:
        """A blank leaves the route to Salur, and zero closes it."""
        if not text.strip():
            if plan.limit(cell).locked:
                self.locks[cell] = NO_LIMIT
            return
        amount = ZERO if is_closed_word(text) else self._amount(text)
        if plan.tariffs[cell] is None or plan.transit.get(cell[0]) == cell[1]:
            if amount:
                raise InvalidPlan(
                    Text(
                        "This route has no tariff, so nothing can be sent on it. Give it one under Tariffs.",
                        "Rute ini tidak memiliki tarif, jadi tidak dapat dipakai. Isi dulu di Tarif.",
                    )
                )
            return
        self.locks[cell] = Limit(amount, amount)
        if len(self.locks) > _MOST_LOCKED:
            raise InvalidPlan(
                Text(
                    "{most} routes at most can be locked at a time.",
                    "Paling banyak {most} rute dapat dikunci sekaligus.",
                    most=_MOST_LOCKED,
                )
            )

    def _amount(self, text: str) -> Decimal:
        return self._number(text) if text.strip() and not is_dash(text) else ZERO

    def _number(self, text: str) -> Decimal:
        value = parse_number(text, self._style)
        if value < 0:
            raise InvalidPlan(Text("The number cannot be negative.", "Angka tidak boleh negatif."))
        self.rounded |= rounded(value) != value
        return rounded(value)


def cleared(plan: Plan, rows: Sequence[int], columns: Sequence[int], layer: Layer) -> Plan:
    """Names stay, since a line cannot be without one. An allocation loses only what typing made of it."""
    own_rows, own_columns = real(rows, plan.shape[0]), real(columns, plan.shape[1])
    margins = [(row, MARGIN) for row in own_rows if MARGIN in columns[-1:]]
    margins += [(MARGIN, column) for column in own_columns if MARGIN in rows[-1:]]
    plan = Typist(layer, "en").enter(plan, ((cell, "") for cell in margins))
    if layer is Layer.TARIFF:
        return edits.without_tariffs(plan, own_rows, own_columns) if own_rows and own_columns else plan
    row_set, column_set = set(own_rows), set(own_columns)
    if layer is Layer.ALLOCATION:
        typed = (cell for cell, limit in plan.limits.items() if limit.locked or limit.closed)
        return edits.with_limits(
            plan, {(r, c): NO_LIMIT for r, c in typed if r in row_set and c in column_set}
        )
    return edits.with_actual(plan, {(r, c): ZERO for r, c in plan.actual if r in row_set and c in column_set})
