"""A block of cells from the clipboard: whether it carries names, and if so what figures it holds."""

import csv
import io
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from core import edits, workbook
from core.exact import rounded, total
from core.job import Job
from core.monthly.changes import Update
from core.monthly.figures import Side, of_places
from core.names import Likeness, pair_names
from core.plan import InvalidPlan, Plan, name_key
from core.text import Language, Text, join
from core.workbook.numbers import is_closed_word, is_dash, read_written
from core.workbook.reading import Figures, Found
from core.workbook.remarks import Refusal

Block = list[list[str]]


class StyleNeeded(Exception):
    """The pasted numbers read two ways, and nothing else in them settles it."""

    def __init__(self, text: str, readings: dict[Language, Decimal]) -> None:
        self.text, self.readings = text, readings


def read_block(text: str) -> Block:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [row + [""] * (width - len(row)) for row in rows]


def turned(block: Block) -> Block:
    return [list(line) for line in zip(*block, strict=True)]


def style_of(block: Block, job: Job) -> Language | None:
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


def is_word(text: str) -> bool:
    return any(map(str.isalpha, text)) and read_written(text) is None and not is_closed_word(text)


def has_names(block: Block) -> bool:
    """A line of words runs beside a line of numbers. One stray word is a bad number, and one line is bare."""
    if min(len(block), len(block[0])) == 1:
        line = [text for row in block for text in row]
        return len(line) == 2 and is_word(line[0]) and read_written(line[1]) is not None
    for rows in (block, turned(block)):
        sample = [row for row in rows[:40] if any(map(read_written, row[:40]))]
        for column in zip(*(row[:40] for row in sample), strict=True):
            if 2 * sum(map(is_word, column)) > len(column):
                return True
    return False


def bare_amounts(block: Block, plan: Plan, style: Language) -> tuple[list[str], list[Side]]:
    """One line's entries without its heading and total, and the sides that have just that many places."""
    if min(len(block), len(block[0])) > 1:
        return [], []
    line = [text for row in block for text in row]
    line = line[is_word(line[0]) :]
    if len(line) < 2 or any(map(is_word, line)):
        return [], []
    if len(line) not in plan.shape and len(line) - 1 in plan.shape:
        numbers = [_number(text, style) or Decimal(0) for text in line]
        line = line[:-1] if total(numbers[:-1]) == numbers[-1] else line
    return line, [side for side in Side if plan.shape[side] == len(line)]


def headed_by_a_place(block: Block, plan: Plan) -> Block | None:
    """One place's line of the table, with the names put beside it that its figures follow."""
    line = [text for row in block for text in row]
    for side in Side if min(len(block), len(block[0])) == 1 and is_word(line[0]) else ():
        across = Side(1 - side).names(plan)
        (partner,) = pair_names(line[:1], side.names(plan), up_to=Likeness.RESPELT).partners
        if partner >= 0 and len(line) == len(across) + 1 and not any(map(is_word, line[1:])):
            return [["", *across], line]
    return None


def found_in(block: Block, style: Language, side: Side | None, job: Job) -> Found:
    """`side` is the one that the cursor suggests for a list with no heading. Raises InvalidPlan."""
    for rows in (block, turned(block)):
        if (amounts := _plain_list(rows, style)) is not None:
            return Found(
                (
                    Figures(unlabelled=(amounts,))
                    if side is None
                    else Figures(by_place={side.amount: amounts}),
                )
            )
    with tempfile.TemporaryDirectory(prefix="salur-") as folder:
        path = Path(folder, "-.xlsx")
        path.write_bytes(_as_workbook(block, style, job))
        try:
            return workbook.read_figures([path], job=job)
        except Refusal as refusal:
            raise InvalidPlan(join(fault.message for fault in refusal.faults[:3])) from None


def without_placeholders(update: Update) -> Update:
    """The empty lines of a new plan give way to the places that are pasted into it."""
    book, changes = update.book, []
    for change, index in zip(update.changes, update.indexes, strict=False):
        base, plan, kept = change.base, change.plan, []
        for side in Side:
            named = {name for of, name in change.spellings if of is side}
            is_empty = base.tariffs.missing.all() and not any(of_places(base, side.amount))
            is_replaced = is_empty and named and named.isdisjoint(side.names(base))
            kept.append(range(base.shape[side] if is_replaced else 0, plan.shape[side]))
        if tuple(map(len, kept)) != plan.shape and len(update.changes) == 1:
            plan = edits.rearranged(plan, kept[0], kept[1], "en")
            book = edits.revised(book, index, plan)
        changes.append(replace(change, plan=plan))
    return replace(update, book=book, changes=tuple(changes))


def _number(text: str, style: Language) -> Decimal | None:
    written = read_written(text)
    return None if written is None or written.mass or written.percent else written.value(style)


def _plain_list(rows: Sequence[Sequence[str]], style: Language) -> dict[str, Decimal] | None:
    """Just names and one amount each, perhaps numbered. Anything more is for the reader."""
    rows = [row for row in rows if any(text.strip() for text in row)]
    columns = [column for column in zip(*rows, strict=True) if any(text.strip() for text in column)]
    if len(columns) == 3 and all(text.strip().rstrip(".").isdigit() for text in columns[0]):
        del columns[0]
    if len(columns) != 2 or not all(map(is_word, columns[0])):
        return None
    numbers = [Decimal(0) if is_dash(text) else _number(text, style) for text in columns[1]]
    amounts = {name.strip(): rounded(n) for name, n in zip(columns[0], numbers, strict=True) if n is not None}
    has_total = len(numbers) > 2 and 2 * (numbers[-1] or 0) == total(amounts.values())
    is_distinct = len(set(map(name_key, amounts))) == len(rows)
    return (
        amounts
        if is_distinct and not (has_total and name_key(rows[-1][-2]).startswith(("jumlah", "total")))
        else None
    )


def _as_workbook(block: Block, style: Language, job: Job) -> bytes:
    """With true numbers, since the reader cannot know which style the clipboard was in."""
    from core.workbook.fill.package import Package
    from core.workbook.fill.pages import Entry, Page

    page, package = Page(Text("Clipboard", "Papan klip").say(style)), Package()
    for row in block:
        job.check()
        numbers = ((text, _number(text, style)) for text in row)
        page.append(Entry(text or None if n is None else n, shown_as="") for text, n in numbers)
    page.put_into(package, job)
    return package.content(job)
