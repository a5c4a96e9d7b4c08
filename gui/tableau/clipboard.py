"""Ranges of the tableau as the tab-separated text that spreadsheets copy and paste."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

from core import edits
from core.job import Job
from core.plan import InvalidPlan, Plan, name_key
from core.text import Language, Text
from core.workbook.numbers import read_written
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.entries import DEMAND, STOCK, Layer, Typist, editable, entry_at


class StyleNeeded(Exception):
    """The pasted numbers read two ways, and nothing else in them settles it."""

    def __init__(self, text: str, readings: dict[Language, Decimal]) -> None:
        self.text, self.readings = text, readings


def as_clipboard_text(
    plan: Plan,
    rows: Sequence[int],
    columns: Sequence[int],
    layer: Layer,
    point: str,
    language: Language,
    job: Job,
) -> str:
    headings = {(NAME, MARGIN): STOCK.say(language), (MARGIN, NAME): DEMAND.say(language)}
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
    headings = (
        [texts[0] for texts in block] if targets[1][0] == NAME else None,
        block[0] if targets[0][0] == NAME else None,
    )
    names = [w.name for w in plan.warehouses], [d.name for d in plan.destinations]
    lines, orders = [], []
    for axis, length in enumerate((len(block), len(block[0]))):
        count, own = plan.shape[axis], headings[axis]
        body = editable(targets[axis], count)[:-1]
        ends_in_margin = length == len(body) + 1 if own is None else _ends_in_margin(own, axis, names[axis])
        needed = length - ends_in_margin
        added = max(0, needed - len(body))
        lines.append([*body, *range(count, count + added)][:needed] + [MARGIN] * ends_in_margin)
        arriving = {
            line: name for line, name in zip(lines[-1], own or (), strict=False) if NAME < line < MARGIN
        }
        orders.append(_following_names(names[axis], count + added, arriving))
    if orders != [[*range(count)] for count in plan.shape]:
        plan = edits.rearranged(plan, orders[0], orders[1], language)
    entries = (
        ((row, column), text)
        for row, texts in zip(lines[0], block, strict=True)
        for column, text in zip(lines[1], texts, strict=True)
    )
    return typist.enter(plan, entries, name_cell=True)


def _ends_in_margin(headings: list[str], axis: int, names: list[str]) -> bool:
    """Whether the last row is the demand (axis 0), or the last column the stock. No other line may be."""
    from core.workbook.layouts.vocabulary import Role, meaning

    known, own = set(names), Role.STOCK if axis else Role.DEMAND
    margins = [
        (place, sense.role)
        for place, heading in enumerate(headings)
        if heading not in known
        and (sense := meaning(heading)).pure
        and sense.role in (Role.STOCK, Role.DEMAND, Role.TOTAL)
        and (place or len(headings) == 1)
    ]
    for place, role in margins:
        if place < len(headings) - 1 or role not in (own, Role.TOTAL):
            raise InvalidPlan(
                Text(
                    "“{heading}” is out of place: warehouses go down the side, with the stock as the last "
                    "column and the demand as the last row.",
                    "Letak “{heading}” tidak sesuai: gudang disusun ke bawah, dengan persediaan di kolom "
                    "terakhir dan permintaan di baris terakhir.",
                    heading=headings[place],
                )
            )
    return bool(margins)


def _following_names(names: list[str], count: int, arriving: dict[int, str]) -> list[int | None]:
    """The old line to put in each place, so that rules and actual shipments stay with their names."""
    line_named = {name_key(name): line for line, name in enumerate(names)}
    moved = {
        place: line_named.pop(key)
        for place, name in arriving.items()
        if (key := name_key(name)) in line_named
    }
    others = iter(line_named.values())
    return [moved[place] if place in moved else next(others, None) for place in range(count)]
