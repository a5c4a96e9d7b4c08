"""Finds the formulas that new values reach, and gives each its new result, or none.

Excel and LibreOffice show a stored result as it is, but work out a formula that has none.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.pattern import lazy_pattern
from core.tariffs import Cell
from core.workbook.fill.cells import Value
from core.workbook.fill.evaluation import Unknown, evaluate
from core.workbook.fill.package import Table
from core.workbook.formula import LAST_COLUMN, LAST_ROW, Call, Name, Node, Reference, parse, walk
from core.workbook.grid import Area, Array, Kind, Sheet, decimal_of

_TABLE_COLUMN = lazy_pattern(r"\[(?P<own_row>\[#this row\], ?)?\[?(?P<column>[^][#']+)\]?\]")
_UNTRACEABLE = frozenset(("INDIRECT", "OFFSET", "ANCHORARRAY", ":"))
_ANYWHERE, _NOT_WORKED_OUT = Call(":"), "?"
_MOST_CELLS_READ = 4_000_000
_DEEPEST_NAME = 4


class Spot(NamedTuple):
    sheet: str
    row: int
    column: int


def new_results(
    sheets: Sequence[Sheet],
    tables: Mapping[str, Table],
    written: Mapping[Spot, Value],
    replaced: Collection[str],
    is_input: Callable[[Spot], bool],
    job: Job,
) -> dict[Spot, Value]:
    """None for a result that must go. `replaced` sheets change altogether.

    A formula whose sources cannot be traced loses its result, unless the plan itself is read from it.
    """
    book = _Book(sheets, tables, written)
    formulas = {spot: formula for spot, formula in book.formulas(job) if spot.sheet not in replaced}
    readers = _Readers(formulas)

    def is_doubtful(spot: Spot) -> bool:
        nodes = list(walk(formulas[spot]))
        if any(isinstance(node, Reference) and node.sheet in replaced for node in nodes):
            return True
        return any(isinstance(node, Call) and node.name in _UNTRACEABLE for node in nodes) and not is_input(
            spot
        )

    doubtful = set(filter(is_doubtful, formulas))
    feeds: dict[Spot, set[Spot]] = {}
    pending = [*written, *doubtful]
    while pending:
        job.check()
        if (spot := pending.pop()) not in feeds:
            feeds[spot] = set(readers.of(spot))
            pending += feeds[spot]

    results: dict[Spot, Value] = dict.fromkeys(feeds.keys() - written.keys())
    waiting = Counter(reader for fed in feeds.values() for reader in fed)
    ready = [spot for spot in feeds if not waiting[spot]]
    while ready:  # What is never ready is in a circle, or fed by one.
        job.check()
        if (spot := ready.pop()) in results:
            try:
                if spot in doubtful:
                    raise Unknown
                results[spot] = evaluate(formulas[spot], book.read)
            except Unknown:
                continue  # All that it feeds stays unknown too.
            book.set(spot, results[spot])
        waiting.subtract(feeds[spot])
        ready += [reader for reader in feeds[spot] if not waiting[reader]]
    touched = {spot.sheet for spot in (*written, *results)}
    # The reader doubts a sheet's results while all are zero, and would trust the rest once one is not.
    return dict.fromkeys(spot for spot in book.uncalculated() if spot.sheet in touched) | results


def value_at(sheet: Sheet, cell: Cell) -> Value:
    """The cell's content. An error, or a result that was never stored, is its text."""
    at = sheet.position(*cell)
    if at is None or sheet.kinds.item(at) == Kind.BLANK:
        return None
    return decimal_of(sheet.values.item(at)) if sheet.kinds.item(at) <= Kind.DATE else sheet.text(*at)


def is_in_array(sheet: Sheet, cell: Cell) -> bool:
    return any(a.top <= cell[0] <= a.bottom and a.left <= cell[1] <= a.right for a in sheet.arrays)


class _Readers:
    """Which formulas read a cell."""

    def __init__(self, formulas: Mapping[Spot, Node]) -> None:
        self._of_cell: dict[Spot, list[Spot]] = defaultdict(list)
        self._of_area: dict[str, dict[Area, list[Spot]]] = defaultdict(lambda: defaultdict(list))
        for spot, formula in formulas.items():
            for sheet, area in (
                (node.sheet, node.area) for node in walk(formula) if isinstance(node, Reference)
            ):
                if area[:2] == area[2:]:
                    self._of_cell[Spot(sheet, area.top, area.left)].append(spot)
                else:
                    self._of_area[sheet][area].append(spot)
        self._areas = {sheet: (np.array([*by]).T, [*by.values()]) for sheet, by in self._of_area.items()}

    def of(self, spot: Spot) -> Iterator[Spot]:
        yield from self._of_cell.get(spot, ())
        if spot.sheet in self._areas:
            (top, left, bottom, right), readers = self._areas[spot.sheet]
            inside = (top <= spot.row) & (spot.row <= bottom) & (left <= spot.column) & (spot.column <= right)
            for index in np.flatnonzero(inside).tolist():
                yield from readers[index]


class _Book:
    """The sheets' cells as they will be, and their formulas with every reference spelt out."""

    def __init__(
        self, sheets: Sequence[Sheet], tables: Mapping[str, Table], written: Mapping[Spot, Value]
    ) -> None:
        self._sheets, self._tables = {sheet.name: sheet for sheet in sheets}, tables
        self._names = {name.lower(): name for name in self._sheets}
        self._new: dict[str, dict[int, dict[int, Value]]] = defaultdict(lambda: defaultdict(dict))
        for spot, value in written.items():
            self.set(spot, value)
        lasts = [(sheet.rows[-1], sheet.columns[-1]) for sheet in sheets if sheet.kinds.size]
        self._last = np.max([*lasts, *(spot[1:] for spot in written), (0, 0)], axis=0).tolist()

    def set(self, spot: Spot, value: Value) -> None:
        self._new[spot.sheet][spot.row][spot.column] = value

    def formulas(self, job: Job) -> Iterator[tuple[Spot, Node]]:
        for name, sheet in self._sheets.items():
            for row, column in np.argwhere(sheet.formulas).tolist():
                job.check()
                spot = Spot(name, sheet.rows.item(row), sheet.columns.item(column))
                try:
                    formula = self._resolved(parse(sheet.formula(row, column)), spot)
                except RecursionError:
                    formula = _ANYWHERE
                yield spot, Call(_NOT_WORKED_OUT, (formula,)) if is_in_array(sheet, spot[1:]) else formula

    def uncalculated(self) -> Iterator[Spot]:
        for name, sheet in self._sheets.items():
            for row, column in np.argwhere(sheet.kinds == Kind.UNCALCULATED).tolist():
                yield Spot(name, sheet.rows.item(row), sheet.columns.item(column))

    def read(self, cells: Reference) -> Array:
        sheet, (top, left, bottom, right) = self._sheets[cells.sheet], cells.area
        if (bottom - top + 1) * (right - left + 1) > _MOST_CELLS_READ:
            raise Unknown
        values = np.full((bottom - top + 1, right - left + 1), None, object)
        down = slice(*sheet.rows.searchsorted((top, bottom + 1)))
        across = slice(*sheet.columns.searchsorted((left, right + 1)))
        rows, columns = np.nonzero(sheet.kinds[down, across])
        kinds, stored = (each[down, across][rows, columns].tolist() for each in (sheet.kinds, sheet.values))
        values[sheet.rows[down][rows] - top, sheet.columns[across][columns] - left] = [
            decimal_of(value) if kind <= Kind.DATE else _text(sheet, kind, value)
            for kind, value in zip(kinds, stored, strict=True)
        ]
        new = self._new[cells.sheet]
        for row in new.keys() & range(top, bottom + 1) if bottom > top else new.keys() & {top}:
            for column, value in new[row].items():
                if left <= column <= right:
                    values[row - top, column - left] = value
        if any(value is Unknown for value in values.ravel().tolist()):
            raise Unknown
        return values

    def _resolved(self, node: Node | None, spot: Spot, depth: int = 0) -> Node:
        if isinstance(node, Call):
            return Call(node.name, tuple(self._resolved(each, spot, depth) for each in node.arguments))
        if not isinstance(node, Reference | Name):
            return _ANYWHERE if node is None else node
        if (sheet := self._names.get(node.sheet.lower()) if node.sheet else spot.sheet) is None:
            # Another workbook does not change; a run of sheets may.
            return Call(_NOT_WORKED_OUT) if "[" in node.sheet else _ANYWHERE
        if isinstance(node, Name):
            return self._named(node, spot._replace(sheet=sheet), depth)
        if depth and not node.is_absolute:
            return _ANYWHERE  # In a name, a relative reference moves with the cell that uses it.
        top, left, bottom, right = node.area
        bottom = max(top, self._last[0]) if bottom == LAST_ROW else bottom
        right = max(left, self._last[1]) if right == LAST_COLUMN else right
        return Reference(sheet, Area(top, left, bottom, right), True)

    def _named(self, node: Name, spot: Spot, depth: int) -> Node:
        if (table := self._tables.get(node.name)) is None:
            meaning = self._sheets[spot.sheet].names.get(node.name, "") if depth < _DEEPEST_NAME else ""
            return self._resolved(parse(meaning), spot, depth + 1)
        found = _TABLE_COLUMN.fullmatch(node.part.lower())
        if not found or found["column"] not in table.columns:
            return Call(_NOT_WORKED_OUT, (Reference(table.sheet, table.whole, True),))
        column = table.body.left + table.columns.index(found["column"])
        top, bottom = (spot.row, spot.row) if found["own_row"] else table.body[::2]
        return Reference(table.sheet, Area(top, column, bottom, column), True)


def _text(sheet: Sheet, kind: int, value: float) -> object:
    """The sheets hold TRUE and FALSE as text, so those are not known to be either."""
    text = sheet.texts[int(value)] if kind == Kind.TEXT else None
    return Unknown if text in (None, "TRUE", "FALSE") else text
