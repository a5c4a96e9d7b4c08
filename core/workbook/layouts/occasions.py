"""The plans that one table of tariffs could serve: one, one for each month, or one for each sheet."""

from typing import NamedTuple

import numpy as np

from core.workbook.layouts.inventory import Inventory
from core.workbook.layouts.parts import Amounts, Period, Routes
from core.workbook.layouts.periods import distinct_periods
from core.workbook.layouts.vocabulary import MARGIN_ROLES, SIDE_OF, Role


class Occasion(NamedTuple):
    period: Period | None
    stock: list[Amounts]
    demand: list[Amounts]


def lists_for(found: Inventory, tariffs: Routes, *, turned: bool) -> list[list[Amounts]]:
    """Those that could be its stock, and those that could be its demand."""
    return [
        [part for part in found.lists if _fits(found, part, role, tariffs, turned)] for role in MARGIN_ROLES
    ]


def _fits(found: Inventory, part: Amounts, role: Role, tariffs: Routes, turned: bool) -> bool:
    axis = tariffs.axis(SIDE_OF[role], turned=turned)
    if part.role not in (role, None):
        return False
    if part.table is tariffs.table and tariffs.is_grid:
        if (
            tariffs.table.by_period
            and part.period != tariffs.period
            and len(distinct_periods(found.tariffs)) > 1
        ):
            return False
        ours, theirs = part.cells, tariffs.cells
        inside = np.isin(ours.columns, theirs.columns).all() and np.isin(ours.rows, theirs.rows).all()
        return not inside and (part.names is tariffs.second) == (axis is tariffs.second)
    if part.table is tariffs.table and part.role is None:
        return False
    if part.table is not tariffs.table and part.table in found.tableaus and tariffs.table in found.tableaus:
        return False
    if (
        part.table is not tariffs.table
        and part.table in found.tableaus
        and len(distinct_periods([part, tariffs])) > 1
    ):
        return False
    return found.pairing(axis, part.names).convincing


def occasions_of(
    found: Inventory, tariffs: Routes, stock: list[Amounts], demand: list[Amounts]
) -> list[Occasion]:
    stock, demand = (_likeliest(found, tariffs, parts) for parts in (stock, demand))
    if len(distinct_periods(stock)) > 1 or len(distinct_periods(demand)) > 1:
        periods = distinct_periods([*stock, *demand])
        months = [
            Occasion(period, _in_period(stock, period), _in_period(demand, period)) for period in periods
        ]
        # A tableau of the whole year may stand beside the months' lists.
        own = [
            [part for part in parts if part.table is tariffs.table and not part.period]
            for parts in (stock, demand)
        ]
        return [Occasion(None, *own), *months] if all(own) else months
    return _scenarios(found, tariffs, stock, demand) or [Occasion(None, stock, demand)]


def _likeliest(found: Inventory, tariffs: Routes, parts: list[Amounts]) -> list[Amounts]:
    """Another tableau's margins, and lists with no role, count only if there is nothing else."""
    parts = [
        part for part in parts if part.table is tariffs.table or part.table not in found.tableaus
    ] or parts
    return [part for part in parts if part.role] or parts


def _in_period(parts: list[Amounts], period: Period) -> list[Amounts]:
    """Lists that name no month serve for every month, unless others do name theirs."""
    if not any(part.period for part in parts):
        return parts
    return [part for part in parts if part.period and part.period.agrees_with(period)]


def _scenarios(
    found: Inventory, tariffs: Routes, stock: list[Amounts], demand: list[Amounts]
) -> list[Occasion]:
    """Sheets that each have stock and demand, and share the tariffs of another."""
    stocked, demanded = (
        [part.table.view for part in parts if part not in found.sums] for parts in (stock, demand)
    )
    list_tables = {part.table for part in (*stock, *demand)}
    priced = {
        routes.table.view for routes in found.tariffs if routes is tariffs or routes.table not in list_tables
    }
    views = [view for view in dict.fromkeys(stocked) if view in demanded and view not in priced]
    if len(views) < 2 or tariffs.table.view in stocked:
        return []
    return [
        Occasion(
            Period(view.sheet.title),
            *([part for part in parts if part.table.view is view] for parts in (stock, demand)),
        )
        for view in views
    ]
