"""The best guess at a plan's ranges, for the import dialog to colour in."""

from collections.abc import Sequence

import numpy as np

from core.workbook.choices import Field, Region
from core.workbook.layouts import shipments
from core.workbook.layouts.parts import Amounts, Cells, Names, Routes
from core.workbook.layouts.patchwork import first_patch
from core.workbook.layouts.ranges import RULE_FIELDS
from core.workbook.layouts.survey import Layout
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import MARGIN_ROLES, Role, Side

_FIELDS = {
    Side.ORIGIN: (Field.WAREHOUSES, Field.STOCK, Field.STOCK_NAMES),
    Side.DESTINATION: (Field.DESTINATIONS, Field.DEMAND, Field.DEMAND_NAMES),
}


def guess_regions(views: Sequence[View], found: Layout) -> dict[Field, Region]:
    def region(cells: Cells) -> Region:
        rows, columns = cells.view.sheet.rows[cells.rows], cells.view.sheet.columns[cells.columns]
        return Region(
            views.index(cells.view), int(rows.min()), int(columns.min()), int(rows.max()), int(columns.max())
        )

    # No one range holds a part that was gathered from several tables, so its first piece stands for it.
    return {field: region(first_patch(cells)) for field, cells in _guess_cells(found).items()}


def _guess_cells(found: Layout) -> dict[Field, Cells]:
    draft = next(iter([draft for draft, _ in found.doubts if draft] or found.drafts), None)
    if draft and not shipments.looks_like_shipments(draft):
        cells = _cells_of(draft.tariffs, draft.turned, [draft.stock, draft.demand])
        tables = {part.table for part in (draft.tariffs, draft.stock, draft.demand)}
        rules = (rule for rule in draft.rules if rule.table in tables and rule.cells.looks.any())
        return cells | {RULE_FIELDS[rule.role]: rule.cells for rule in rules if rule.role in RULE_FIELDS}
    tariffs = _likeliest_tariffs(found)
    if tariffs is None:
        return _largest_block(found)
    turned = tariffs.first_side is Side.DESTINATION
    axes = (tariffs.axis(side, turned=turned)[0] for side in Side)
    lists = [
        _likeliest_list(found, tariffs, role, names) for role, names in zip(MARGIN_ROLES, axes, strict=True)
    ]
    cells = _cells_of(tariffs, turned, lists)
    return _with_unheaded_margins(cells, tariffs, turned) if tariffs.is_grid else cells


def _cells_of(tariffs: Routes, turned: bool, lists: Sequence[Amounts | None]) -> dict[Field, Cells]:
    cells = {Field.TARIFFS: tariffs.cells}
    for side, amounts in zip(Side, lists, strict=True):
        routed_field, amounts_field, listed_field = _FIELDS[side]
        routed = tariffs.axis(side, turned=turned)[0]
        cells[routed_field] = routed.cells
        if amounts:
            cells[amounts_field] = amounts.cells
        if amounts and amounts.table is not tariffs.table:
            shared = [len({*names.texts} & {*routed.texts}) for names in amounts.names]
            cells[listed_field] = amounts.names[shared.index(max(shared))].cells
    return cells


def _with_unheaded_margins(cells: dict[Field, Cells], grid: Routes, turned: bool) -> dict[Field, Cells]:
    """A last row with no name, and a last column with no heading."""
    (names, down, _), (_, across, _) = list(_FIELDS.values())[:: -1 if turned else 1]
    view, rows, columns = grid.cells.view, grid.cells.rows[:, 0], grid.cells.columns[0]
    if across not in cells and len(rows) > 1 and grid.first[0].index[-1] < 0:
        cells[across], rows = Cells.line(view, rows[-1], columns), rows[:-1]
        cells[Field.TARIFFS] = Cells(view, rows[:, None], columns[None, :])
        cells[names] = cells[names].only(np.arange(len(rows)))
    last = grid.table.columns[-1]
    if down not in cells and not last.heading and not last.holds_names and view.looks[rows, last.index].all():
        cells[down] = Cells.line(view, rows, last.index)
    return cells


def _likeliest_tariffs(found: Layout) -> Routes | None:
    def rank(part: Routes) -> tuple[bool, bool, int]:
        return (
            not shipments.is_sparse(part),
            part.role is Role.COST,
            np.count_nonzero(part.cells.numbers("en")),
        )

    routes = (part for part in found.parts if isinstance(part, Routes) and part.first and part.second)
    return max(
        (part for part in routes if part.role not in (*RULE_FIELDS, Role.CLOSED)), key=rank, default=None
    )


def _likeliest_list(found: Layout, tariffs: Routes, role: Role, routed: Names) -> Amounts | None:
    """One of the right length, and not the margin of some other grid."""
    others = (part for part in found.parts if isinstance(part, Routes) and part.table is not tariffs.table)
    grids = {part.table for part in others if len(part.second[0].texts) > 1}
    lists = [part for part in found.parts if isinstance(part, Amounts) and part.role is role]
    return min(
        lists,
        key=lambda part: (len(part.names[0].texts) != len(routed.texts), part.table in grids),
        default=None,
    )


def _largest_block(found: Layout) -> dict[Field, Cells]:
    blocks = [
        Cells(table.view, table.rows[:, None], np.array([columns]))
        for table in found.tables
        if (columns := [c.index for c in table.columns if not c.holds_names and c.role is None])
    ]
    return {Field.TARIFFS: max(blocks, key=lambda block: np.count_nonzero(block.looks))} if blocks else {}
