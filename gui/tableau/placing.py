"""Bare numbers, or bare names, laid onto the tableau from the cursor."""

from collections.abc import Sequence
from typing import NamedTuple

from core import edits
from core.monthly.figures import Side
from core.monthly.pasted import Block, turned
from core.names import Likeness, pair_names
from core.plan import Plan
from core.text import Language
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.entries import Typist, editable


class Cursor(NamedTuple):
    """In the plan's terms, warehouses first, however the table is turned."""

    onwards: tuple[list[int], list[int]]
    selected: tuple[list[int], list[int]]
    is_turned: bool

    def side_along(self, *edges: int) -> Side | None:
        """The side whose names or amounts the cursor stands among."""
        row, column = (lines[0] in edges for lines in self.onwards)
        return None if row == column else Side.DESTINATION if row else Side.WAREHOUSE


def as_planned(block: Block, cursor: Cursor) -> Block:
    """With a row for each warehouse. One line on an edge of the table runs along it, whichever way it lay."""
    side = cursor.side_along(NAME, MARGIN)
    if side is not None and min(len(block), len(block[0])) == 1:
        line = [text for row in block for text in row]
        return [line] if side else turned([line])
    return turned(block) if cursor.is_turned else block


def lines_under(plan: Plan, block: Block, cursor: Cursor) -> list[list[int]]:
    """The lines that the block covers. Those beyond the plan's would be new places."""
    lines = []
    for side, length in zip(Side, (len(block), len(block[0])), strict=True):
        count, body = plan.shape[side], editable(cursor.onwards[side], plan.shape[side])[:-1]
        ends_in_margin = length == len(body) + 1 and cursor.onwards[1 - side][0] not in (NAME, MARGIN)
        ends_in_margin |= not body and length == 1
        covered = [*body, *range(count, count + length)][: length - ends_in_margin]
        lines.append(covered + [MARGIN] * ends_in_margin)
    return lines


def added_by(plan: Plan, lines: Sequence[Sequence[int]]) -> list[int]:
    return [sum(plan.shape[side] <= line < MARGIN for line in lines[side]) for side in Side]


def placed(
    plan: Plan, block: Block, lines: Sequence[Sequence[int]], typist: Typist, language: Language
) -> Plan:
    orders = []
    for side, added in zip(Side, added_by(plan, lines), strict=True):
        names = (block if side else turned(block))[0] if lines[1 - side][0] == NAME else []
        arriving = {
            line: name for line, name in zip(lines[side], names, strict=False) if NAME < line < MARGIN
        }
        orders.append(_following_names(side.names(plan), plan.shape[side] + added, arriving))
    if orders != [[*range(count)] for count in plan.shape]:
        plan = edits.rearranged(plan, orders[0], orders[1], language)
    entries = (
        ((row, column), text)
        for row, texts in zip(lines[0], block, strict=True)
        for column, text in zip(lines[1], texts, strict=True)
    )
    return typist.enter(plan, entries, name_cell=True)


def with_amounts(plan: Plan, side: Side, texts: Sequence[str], typist: Typist) -> Plan:
    cells = (((MARGIN, line) if side else (line, MARGIN), text) for line, text in enumerate(texts))
    return typist.enter(plan, cells, name_cell=True)


def _following_names(names: list[str], count: int, arriving: dict[int, str]) -> list[int | None]:
    """The old line to put in each place, so that tariffs and rules stay with their names."""
    partners = pair_names(list(arriving.values()), names, up_to=Likeness.RESPELT).partners
    moved = {place: line for place, line in zip(arriving, partners, strict=True) if line >= 0}
    others = iter(sorted(set(range(len(names))) - set(moved.values())))
    return [moved[place] if place in moved else next(others, None) for place in range(count)]
