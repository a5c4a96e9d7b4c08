"""The best guess at a plan's ranges, for the import dialog to colour in."""

from collections.abc import Sequence

import numpy as np

from core.workbook.choices import Field, Region
from core.workbook.layouts import shipments
from core.workbook.layouts.parts import Amounts, Cells, Routes
from core.workbook.layouts.ranges import RULE_FIELDS
from core.workbook.layouts.survey import Layout
from core.workbook.layouts.view import View
from core.workbook.layouts.vocabulary import Role, Side


def guess_regions(views: Sequence[View], found: Layout) -> dict[Field, Region]:
    def region(cells: Cells) -> Region:
        rows, columns = cells.view.sheet.rows[cells.rows], cells.view.sheet.columns[cells.columns]
        return Region(
            views.index(cells.view), int(rows.min()), int(columns.min()), int(rows.max()), int(columns.max())
        )

    doubted = [draft for draft, _ in found.doubts if draft]
    draft = next(iter(doubted or found.drafts), None)
    if draft and not (shipments.ships_the_amounts(draft) and _likeliest_tariffs(found) is not draft.tariffs):
        tariffs, turned, lists, rules = draft.tariffs, draft.turned, [draft.stock, draft.demand], draft.rules
    elif likeliest := _likeliest_tariffs(found):
        tariffs, turned, rules = likeliest, likeliest.first_side is Side.DESTINATION, ()
        lists = [part for side in Side for part in _likeliest_list(found, tariffs, side, turned)]
    else:
        return _largest_block(views, found)
    cells = {Field.TARIFFS: tariffs.cells}
    for side, field in zip(Side, (Field.WAREHOUSES, Field.DESTINATIONS), strict=True):
        cells[field] = tariffs.axis(side, turned=turned)[0].cells
    for part in lists:
        is_stock = part is lists[0] if len(lists) == 2 else part.role is Role.STOCK
        cells[Field.STOCK if is_stock else Field.DEMAND] = part.cells
        if part.table is not tariffs.table:
            axis = tariffs.axis(Side.ORIGIN if is_stock else Side.DESTINATION, turned=turned)[0]
            names = max(part.names, key=lambda names: len({*names.texts} & {*axis.texts}))
            cells[Field.STOCK_NAMES if is_stock else Field.DEMAND_NAMES] = names.cells
    in_use = {part.table for part in (tariffs, *lists)}
    cells |= {
        RULE_FIELDS[rule.role]: rule.cells
        for rule in rules
        if rule.role and rule.table in in_use and rule.cells.looks.any()
    }
    return {field: region(found_cells) for field, found_cells in cells.items()}


def _likeliest_tariffs(found: Layout) -> Routes | None:
    routes = [
        part
        for part in found.parts
        if isinstance(part, Routes) and part.first and part.second and part.role not in RULE_FIELDS
    ]

    def rank(part: Routes) -> tuple[bool, bool, int]:
        return (
            not shipments.is_sparse(part),
            part.role is Role.COST,
            int(np.count_nonzero(part.cells.numbers("en"))),
        )

    return max(routes, key=rank, default=None)


def _likeliest_list(found: Layout, tariffs: Routes, side: Side, turned: bool) -> list[Amounts]:
    role, count = (
        Role.STOCK if side is Side.ORIGIN else Role.DEMAND,
        len(tariffs.axis(side, turned=turned)[0].texts),
    )
    grids = {
        part.table
        for part in found.parts
        if isinstance(part, Routes) and part.table is not tariffs.table and len(part.second[0].texts) > 1
    }
    lists = [part for part in found.parts if isinstance(part, Amounts) and part.role is role]
    return sorted(lists, key=lambda part: (len(part.names[0].texts) != count, part.table in grids))[:1]


def _largest_block(views: Sequence[View], found: Layout) -> dict[Field, Region]:
    blocks = [
        (table, [c.index for c in table.columns if not c.holds_names and c.role is None])
        for table in found.tables
    ]
    table, columns = max(blocks, key=lambda block: len(block[0].rows) * len(block[1]), default=(None, []))
    if table is None or not columns:
        return {}
    rows, real = table.view.sheet.rows[table.rows], table.view.sheet.columns[columns]
    return {
        Field.TARIFFS: Region(
            views.index(table.view), int(rows[0]), int(real[0]), int(rows[-1]), int(real[-1])
        )
    }
