"""Finds the formulas that new values reach, and gives each its new result, or none.

Excel and LibreOffice show a stored result as it is, but work out a formula that has none.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.tariffs import Cell
from core.workbook.fill.cells import Value
from core.workbook.fill.formulas import Range, Sign, Token, Unknown, evaluate
from core.workbook.fill.package import Table
from core.workbook.formats.references import parse_area
from core.workbook.grid import Area, Array, Kind, Sheet, decimal_of

_TOKEN = re.compile(
    r""" "(?P<text>(?:[^"]|"")*)"
    | (?P<function>[^\W\d][\w.]*\()
    | (?:(?P<sheet>'(?:[^']|'')+'|(?:\[\d+\])?[\w.]*(?::[\w.]+)?)!)?
      (?: (?P<cells>\$?[A-Z]{1,3}\$?\d{1,7}(?::\$?[A-Z]{1,3}\$?\d{1,7})?)(?![\w.\[])
        | (?P<lines>\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d{1,7}:\$?\d{1,7})(?![\w.(])
        | (?P<name>(?:[^\W\d]|\\)[\w.\\]*)(?P<part>\[(?:[^][]|\[[^][]*\])*\])? )
    | (?P<number>(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]?\d{1,2})?)
    | (?P<sign><>|<=|>=|\#[A-Z/0]+[!?]?|\S)""",
    re.X,
)
_TABLE_COLUMN = re.compile(r"\[(?P<own_row>\[#this row\], ?)?\[?(?P<column>[^][#']+)\]?\]")
_UNTRACEABLE = frozenset(map(Sign, ("INDIRECT(", "OFFSET(", "_XLFN.ANCHORARRAY(", ":", "[")))
_UNKNOWN, _ANYWHERE = Sign("?"), Sign(":")
_LAST_ROW, _LAST_COLUMN = 1_048_576, "XFD"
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
    formulas = dict(book.formulas(job))
    readers = _Readers(formulas)
    doubtful = {
        spot
        for spot, tokens in formulas.items()
        if spot.sheet not in replaced
        and (
            any(isinstance(token, Range) and token.sheet in replaced for token in tokens)
            or (not _UNTRACEABLE.isdisjoint(tokens) and not is_input(spot))
        )
    }
    feeds: dict[Spot, set[Spot]] = {}
    pending = [*written, *doubtful]
    while pending:
        job.check()
        if (spot := pending.pop()) not in feeds:
            feeds[spot] = {reader for reader in readers.of(spot) if reader.sheet not in replaced}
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


class _Readers:
    """Which formulas read a cell."""

    def __init__(self, formulas: Mapping[Spot, Sequence[Token]]) -> None:
        self._of_cell: dict[Spot, list[Spot]] = defaultdict(list)
        self._of_area: dict[str, dict[Area, list[Spot]]] = defaultdict(lambda: defaultdict(list))
        for spot, tokens in formulas.items():
            for sheet, area in (token for token in tokens if isinstance(token, Range)):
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
    """The sheets' cells as they will be, and their formulas as tokens."""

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

    def formulas(self, job: Job) -> Iterator[tuple[Spot, list[Token]]]:
        for name, sheet in self._sheets.items():
            for row, column in np.argwhere(sheet.formulas).tolist():
                job.check()
                spot, text = (
                    Spot(name, sheet.rows.item(row), sheet.columns.item(column)),
                    sheet.formula(row, column),
                )
                tokens = list(self._tokens(text, spot)) if text else [_ANYWHERE]
                in_array = any(
                    area.top <= spot.row <= area.bottom and area.left <= spot.column <= area.right
                    for area in sheet.arrays
                )
                yield spot, [*tokens, _UNKNOWN] if in_array else tokens

    def uncalculated(self) -> Iterator[Spot]:
        for name, sheet in self._sheets.items():
            for row, column in np.argwhere(sheet.kinds == Kind.UNCALCULATED).tolist():
                yield Spot(name, sheet.rows.item(row), sheet.columns.item(column))

    def read(self, cells: Range) -> Array:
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

    def _tokens(self, formula: str, spot: Spot, depth: int = 0) -> Iterator[Token]:
        for found in _TOKEN.finditer(formula):
            if found["text"] is not None:
                yield found["text"].replace('""', '"')
            elif found["number"]:
                yield Decimal(found["number"])
            elif found["function"] or found["sign"]:
                yield Sign(found[0].upper())
            elif (sheet := self._sheet_named(found["sheet"], spot)) is None:
                # Another workbook does not change; a run of sheets may.
                yield _UNKNOWN if "[" in found["sheet"] else _ANYWHERE
            elif found["name"]:
                yield from self._named(
                    found["name"].lower(), found["part"], spot._replace(sheet=sheet), depth
                )
            elif depth and found[0].count("$") < (2 if found["lines"] or ":" not in found[0] else 4):
                yield _ANYWHERE  # In a name, a relative reference moves with the cell that uses it.
            else:
                area = self._area(found["cells"] or found["lines"])
                yield Range(sheet, area) if area else _UNKNOWN

    def _sheet_named(self, written: str | None, spot: Spot) -> str | None:
        if not written:
            return spot.sheet
        return self._names.get((written[1:-1].replace("''", "'") if written[0] == "'" else written).lower())

    def _area(self, reference: str) -> Area | None:
        first, _, last = reference.replace("$", "").partition(":")
        is_lines = first.isdigit() or first.isalpha()
        if is_lines:
            first, last = (
                (f"A{first}", f"{_LAST_COLUMN}{last}")
                if first.isdigit()
                else (f"{first}1", f"{last}{_LAST_ROW}")
            )
        if (area := parse_area(f"{first}:{last or first}")) is None:
            return None
        (top, bottom), (left, right) = sorted(area[::2]), sorted(area[1::2])
        if is_lines:
            bottom, right = max(top, min(bottom, self._last[0])), max(left, min(right, self._last[1]))
        return Area(top, left, bottom, right)

    def _named(self, name: str, part: str | None, spot: Spot, depth: int) -> Iterator[Token]:
        if table := self._tables.get(name):
            found = _TABLE_COLUMN.fullmatch((part or "").lower())
            if found and found["column"] in table.columns:
                column = table.body.left + table.columns.index(found["column"])
                top, bottom = (spot.row, spot.row) if found["own_row"] else table.body[::2]
                yield Range(table.sheet, Area(top, column, bottom, column))
            else:
                yield from (Range(table.sheet, table.whole), _UNKNOWN)
        elif name in ("true", "false"):
            yield name == "true"
        elif (meaning := self._sheets[spot.sheet].names.get(name)) and depth < _DEEPEST_NAME:
            yield from (Sign("("), *self._tokens(meaning, spot, depth + 1), Sign(")"))
        else:
            yield _ANYWHERE


def _text(sheet: Sheet, kind: int, value: float) -> object:
    """The sheets hold TRUE and FALSE as text, so those are not known to be either."""
    text = sheet.texts[int(value)] if kind == Kind.TEXT else None
    return Unknown if text in (None, "TRUE", "FALSE") else text
