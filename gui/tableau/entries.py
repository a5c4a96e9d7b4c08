"""Turns what is typed, pasted or deleted in the tableau into a new Plan, and a range into text to copy."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import Enum, auto

from core import edits
from core.exact import ZERO, plain, rounded
from core.job import UNWATCHED, Job
from core.plan import InvalidPlan, Plan
from core.tariffs import Cell
from core.text import Language, Text, join
from core.workbook.numbers import is_closed_word, is_dash, parse_number, read_written
from gui.tableau.axis import MARGIN, NAME

_STOCK = Text("Stock", "Persediaan")
_DEMAND = Text("Demand", "Permintaan")
_MARGIN_HEADING = re.compile(r"\s*(persediaan|stok|stock|supply|kapasitas|capacity|permintaan|demand)", re.I)


class Layer(Enum):
    """What typing in a route's cell sets."""

    TARIFF = auto()
    ACTUAL = auto()


class StyleNeeded(Exception):
    """The pasted numbers read two ways, and nothing else in them settles it."""

    def __init__(self, text: str, readings: dict[Language, Decimal]) -> None:
        self.text, self.readings = text, readings


def editable(lines: Iterable[int], count: int) -> list[int]:
    """Without the dummy."""
    return [line for line in lines if line < count or line == MARGIN]


def real(lines: Iterable[int], count: int) -> list[int]:
    return [line for line in lines if 0 <= line < count]


def entry_at(plan: Plan, cell: Cell, layer: Layer, point: str) -> str | None:
    """The text to edit or copy, with `point` before any decimals. None where nothing can be typed."""
    row, column = cell
    in_row, in_column = 0 <= row < plan.shape[0], 0 <= column < plan.shape[1]
    value: Decimal | None
    if in_row and in_column:
        value = plan.tariffs[cell] if layer is Layer.TARIFF else plan.actual.get(cell)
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
                elif self._layer is Layer.ACTUAL:
                    actual[row, column] = self._amount(text)
                else:
                    tariffs[row, column] = (
                        self._number(text) if text.strip() and not is_closed_word(text) else None
                    )
            except InvalidPlan as error:
                if not name_cell:
                    raise
                where = [_DEMAND if row == MARGIN else warehouses[row].name]
                where.append(_STOCK if column == MARGIN else destinations[column].name)
                raise InvalidPlan(join([join(where, " / "), error.reason], ": ")) from None
        edits.require_distinct(warehouse.name for warehouse in warehouses)
        edits.require_distinct(destination.name for destination in destinations)
        plan = replace(plan, warehouses=tuple(warehouses), destinations=tuple(destinations))
        if tariffs:
            plan = replace(plan, tariffs=plan.tariffs.changed(tariffs))
        return edits.with_actual(plan, actual) if actual else plan

    def _amount(self, text: str) -> Decimal:
        return self._number(text) if text.strip() and not is_dash(text) else ZERO

    def _number(self, text: str) -> Decimal:
        value = parse_number(text, self._style)
        if value < 0:
            raise InvalidPlan(Text("The number cannot be negative.", "Angka tidak boleh negatif."))
        self.rounded |= rounded(value) != value
        return rounded(value)


def cleared(plan: Plan, rows: Sequence[int], columns: Sequence[int], layer: Layer) -> Plan:
    """Names stay, since a line cannot be without one."""
    own_rows, own_columns = real(rows, plan.shape[0]), real(columns, plan.shape[1])
    margins = [(row, MARGIN) for row in own_rows if MARGIN in columns[-1:]]
    margins += [(MARGIN, column) for column in own_columns if MARGIN in rows[-1:]]
    plan = Typist(layer, "en").enter(plan, ((cell, "") for cell in margins))
    if layer is Layer.TARIFF:
        return edits.without_tariffs(plan, own_rows, own_columns) if own_rows and own_columns else plan
    row_set, column_set = set(own_rows), set(own_columns)
    return edits.with_actual(plan, {(r, c): ZERO for r, c in plan.actual if r in row_set and c in column_set})


def as_clipboard_text(
    plan: Plan,
    rows: Sequence[int],
    columns: Sequence[int],
    layer: Layer,
    point: str,
    language: Language,
    job: Job,
) -> str:
    headings = {(NAME, MARGIN): _STOCK.say(language), (MARGIN, NAME): _DEMAND.say(language)}
    columns = editable(columns, plan.shape[1])

    def line(row: int) -> list[str]:
        job.check()
        return [entry_at(plan, (row, c), layer, point) or headings.get((row, c), "") for c in columns]

    return tab_separated(map(line, editable(rows, plan.shape[0])))


def tab_separated(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    return text.getvalue()


def read_block(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [row + [""] * (width - len(row)) for row in rows]


def style_of(block: list[list[str]], job: Job) -> Language | None:
    """The style that the block's own numbers show, None if it makes no difference, or StyleNeeded."""
    styles: set[Language] = set()
    doubt = None
    for text in {text: None for row in block for text in row if "," in text or "." in text}:
        job.check()
        written = read_written(text)
        if written and written.style:
            styles.add(written.style)
        elif written and written.ambiguous and doubt is None:
            doubt = StyleNeeded(text, {"id": written.value("id"), "en": written.value("en")})
    if doubt and len(styles) != 1:
        raise doubt
    return styles.pop() if len(styles) == 1 else None


def pasted(
    plan: Plan,
    block: list[list[str]],
    targets: tuple[list[int], list[int]],
    typist: Typist,
    language: Language,
) -> Plan:
    """`targets` are the rows and columns from the cursor on. The plan grows where the block is longer."""
    with_names = targets[0][0] == NAME, targets[1][0] == NAME
    last_headings = block[-1][0] if with_names[1] else None, block[0][-1] if with_names[0] else None
    lines, added = [], []
    for axis, length in enumerate((len(block), len(block[0]))):
        count, heading = plan.shape[axis], last_headings[axis]
        body = editable(targets[axis], count)[:-1]
        # Where the block brings its own headings, they say whether its last line is the margin.
        ends_in_margin = length == len(body) + 1 if heading is None else bool(_MARGIN_HEADING.match(heading))
        needed = length - ends_in_margin
        added.append(max(0, needed - len(body)))
        lines.append([*body, *range(count, count + added[-1])][:needed] + [MARGIN] * ends_in_margin)
    if any(added):
        rows, columns = (
            [*range(count), *[None] * more] for count, more in zip(plan.shape, added, strict=True)
        )
        plan = edits.rearranged(plan, rows, columns, language)
    entries = (
        ((row, column), text)
        for row, texts in zip(lines[0], block, strict=True)
        for column, text in zip(lines[1], texts, strict=True)
    )
    return typist.enter(plan, entries, name_cell=True)
