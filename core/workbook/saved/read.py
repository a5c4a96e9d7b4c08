"""Reads a workbook that Salur saved. Its layout is known, so every name means just what it says."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.job import Job
from core.text import Text
from core.workbook.grid import Indexes, Kind
from core.workbook.layouts import leftovers
from core.workbook.layouts.parts import Amounts, Cells, Draft, Names, Period, Routes, names_in
from core.workbook.layouts.stated_units import amount_units, tariff_units
from core.workbook.layouts.survey import Layout
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, View, is_value
from core.workbook.layouts.vocabulary import ROUTE_RULES, Role, Side, meaning
from core.workbook.remarks import Place, Remark
from core.workbook.saved import wording
from core.workbook.saved.settings import Settings

_ROWS_BEFORE_HEADINGS = 20
Key = Role | Side
_LISTS = {
    wording.STOCK_SHEET: ((Side.ORIGIN, Role.STOCK), (Role.RESERVE,)),
    wording.DEMAND_SHEET: ((Side.DESTINATION, Role.DEMAND), (Role.SERVICE,)),
    wording.COST_SHEET: ((Side.ORIGIN, Side.DESTINATION, Role.COST), ROUTE_RULES),
    wording.RULES_SHEET: ((Side.ORIGIN, Side.DESTINATION), ROUTE_RULES),
}


class Rearranged(Exception):
    """The workbook no longer has the layout that it was saved in."""


class Saved(NamedTuple):
    layout: Layout
    all_read: bool
    """The tables hold nothing besides what the drafts take from them."""
    views: list[View]


class _ListSheet:
    def __init__(self, view: View, sheet: Text, settings: Settings) -> None:
        self.view = view
        required, optional = _LISTS[sheet]
        header, self.columns = self._find_headings(
            required, (*required, *optional, Role.ORDINAL, Role.PERIOD)
        )
        below = np.arange(header + 1, len(view.looks))
        named = [self.columns[side].index for side in Side if side in self.columns]
        figures = [
            column.index
            for key, column in self.columns.items()
            if key in (*required, *optional) and isinstance(key, Role)
        ]
        has_name = (view.sheet.kinds[below[:, None], named] != Kind.BLANK).any(axis=1)
        is_total = ~has_name & (view.looks[below, :3] == Look.TOTAL).any(axis=1)
        self.rows = below[~is_total & (has_name | view.looks[below[:, None], figures].any(axis=1))]
        self.totals = below[is_total]
        everything = [
            Column(
                index,
                view.text(header, index),
                heading_row=header,
                holds_names=not is_value(view.looks[below, index]).any(),
            )
            for index in range(view.looks.shape[1])
        ]
        self.table = Table(view, header, self.rows, everything)
        self.months = self._months(settings)
        read = np.zeros(view.looks.shape, bool)
        read[
            np.r_[header, self.rows, self.totals][:, None], [column.index for column in self.columns.values()]
        ] = True
        if Role.ORDINAL in self.columns:
            ordinals = view.looks[below, self.columns[Role.ORDINAL].index]
            read[below, self.columns[Role.ORDINAL].index] = (ordinals == Look.NUMBER) | is_total
        for role in optional:
            if role in self.columns:
                read[self.totals, self.columns[role].index] = False
        formulas = view.sheet.formulas.copy()
        formulas[self.totals] = False
        self.all_read = not formulas.any() and _only_titles_remain(view, read, settings)

    def _find_headings(self, required: Sequence[Key], known: Sequence[Key]) -> tuple[int, dict[Key, Column]]:
        for row in range(min(_ROWS_BEFORE_HEADINGS, len(self.view.looks))):
            columns: dict[Key, Column] = {}
            repeated = False
            for index in np.flatnonzero(self.view.looks[row] >= Look.WORD).tolist():
                column = Column(index, self.view.text(row, index), heading_row=row)
                key = column.role or column.meaning.side
                if (
                    key
                    and key in known
                    and column.meaning.pure
                    and not column.meaning.groups & {"code", "total"}
                ):
                    repeated |= key in columns and key is not Role.ORDINAL
                    columns.setdefault(key, column)
            if all(key in columns for key in required):
                if repeated:
                    break
                return row, columns
        raise Rearranged

    def _months(self, settings: Settings) -> dict[str, Indexes]:
        if Role.PERIOD not in self.columns:
            return {}
        labels = self.names(Role.PERIOD, self.rows).filled_down()
        if (labels.index < 0).any():
            raise Rearranged
        # Excel turns a month that is typed again into a date.
        spelt = [settings.label_like(text) for text in labels.texts]
        return {
            label: self.rows[np.isin(labels.index, [at for at, other in enumerate(spelt) if other == label])]
            for label in spelt
        }

    def rows_of(self, label: str) -> Indexes:
        return self.months.get(label, self.rows[:0]) if Role.PERIOD in self.columns else self.rows

    def names(self, key: Key, rows: Indexes) -> Names:
        return names_in(Cells.line(self.view, rows, self.columns[key].index), literal=True)

    def amounts(self, label: str, side: Side) -> Iterator[Amounts]:
        """The stock or the demand, and then its rule."""
        rows = self.rows_of(label)
        names = [self.names(side, rows)]
        # Only the total right under an unbroken run of this month's rows is known to be theirs.
        following = self.totals[self.totals > rows[-1]][:1]
        if len(following) and ((self.rows > rows[0]) & (self.rows < following[0])).sum() >= len(rows):
            following = following[:0]
        for role in (Role.STOCK, Role.DEMAND, Role.RESERVE, Role.SERVICE):
            if column := self.columns.get(role):
                cells, totals = (Cells.line(self.view, lines, column.index) for lines in (rows, following))
                yield Amounts(
                    self.table,
                    role,
                    cells,
                    column.heading,
                    amount_units([column.heading]),
                    Period(label),
                    names,
                    totals,
                )

    def routes(self, label: str) -> Iterator[Routes]:
        rows = self.rows_of(label)
        first, second = [self.names(Side.ORIGIN, rows).filled_down()], [self.names(Side.DESTINATION, rows)]
        for role in (Role.COST, *ROUTE_RULES) if len(rows) else ():
            if column := self.columns.get(role):
                units = (tariff_units if role is Role.COST else amount_units)([column.heading])
                cells = Cells.line(self.view, rows, column.index)
                yield Routes(
                    self.table, role, cells, column.heading, units, Period(label), first, second, Side.ORIGIN
                )


def _only_titles_remain(view: View, read: np.typing.NDArray[np.bool_], settings: Settings) -> bool:
    rest = np.argwhere((view.looks != Look.BLANK) & ~read)
    fixed = (*wording.TITLES.values(), *wording.HINTS.values())
    texts = [view.sheet.text(row, column) for row, column in rest[:4].tolist()]
    known = (
        text in settings.plans
        or wording.is_wording(text.partition(" (")[0], wording.COST)
        or any(wording.is_wording(text, word) for word in fixed)
        for text in texts
    )
    return len(rest) <= 3 and all(known) and not view.sheet.extras


def _tableau(view: View, label: str, settings: Settings) -> tuple[Routes, bool]:
    corners = np.argwhere(view.looks[:_ROWS_BEFORE_HEADINGS, :3] == Look.TERM).tolist()
    header, left = next(
        ((r, c) for r, c in corners if len(meaning(view.text(r, c)).sides) == 2 and "\\" in view.text(r, c)),
        (None, 0),
    )
    if header is None or header + 1 == len(view.looks) or left + 1 == view.looks.shape[1]:
        raise Rearranged
    rows, columns = np.arange(header + 1, len(view.looks)), np.arange(left + 1, view.looks.shape[1])
    table = Table(view, header, rows, [Column(left, ""), Column(int(columns[-1]), "")])
    first, second = (
        [names_in(Cells.line(view, *at), literal=True)] for at in ((rows, left), (header, columns))
    )
    heading = view.text(header - 1, left) if header else ""
    cells, side = Cells(view, rows[:, None], columns[None, :]), meaning(view.text(header, left)).sides[0]
    units = tariff_units(
        [heading] if meaning(heading).role is Role.COST and heading not in settings.plans else []
    )
    read = np.zeros(view.looks.shape, bool)
    read[header:, left:] = True
    all_read = _only_titles_remain(view, read, settings) and not view.sheet.formulas.any()
    return Routes(table, Role.COST, cells, heading, units, Period(label), first, second, side), all_read


def read_saved(views: Sequence[View], settings: Settings, job: Job) -> Saved:
    by_name = {view.sheet.name: view for view in views}
    tableaus = {label: plan.tableau for label, plan in settings.plans.items() if plan.tableau}
    sheets = {
        sheet: _ListSheet(view, sheet, settings)
        for view in views
        for sheet in _LISTS
        if wording.is_wording(view.sheet.name, sheet) and view.sheet.name not in tableaus.values()
    }
    needed = {wording.STOCK_SHEET, wording.DEMAND_SHEET, *([] if tableaus else [wording.COST_SHEET])}
    if not needed <= sheets.keys() or not by_name.keys() >= set(tableaus.values()):
        raise Rearranged
    stock, demand = sheets[wording.STOCK_SHEET], sheets[wording.DEMAND_SHEET]
    typed = dict.fromkeys(label for sheet in sheets.values() for label in sheet.months)
    labels = (
        list(dict.fromkeys([*(label for label in settings.plans if label in typed), *typed]))
        or [*settings.plans][:1]
    )
    if not labels:
        raise Rearranged
    layout, all_read = Layout(), all(sheet.all_read for sheet in sheets.values())
    for label in labels:
        job.check()
        routes = [
            part
            for key in (wording.COST_SHEET, wording.RULES_SHEET)
            if key in sheets
            for part in sheets[key].routes(label)
        ]
        if label in tableaus:
            tableau, tableau_read = _tableau(by_name[tableaus[label]], label, settings)
            routes.insert(0, tableau)
            all_read &= tableau_read
        empty = [sheet.view for sheet in (stock, demand) if not len(sheet.rows_of(label))]
        if not routes or routes[0].role is not Role.COST:
            empty.append(sheets.get(wording.COST_SHEET, stock).view)
        layout.unopened += [(wording.name_of(label), _nothing_for(label, view)) for view in empty]
        if not empty:
            (own_stock, *reserve), (own_demand, *service) = (
                stock.amounts(label, Side.ORIGIN),
                demand.amounts(label, Side.DESTINATION),
            )
            turned = routes[0].first_side is Side.DESTINATION
            layout.drafts.append(
                Draft(
                    label,
                    routes[0],
                    own_stock,
                    own_demand,
                    turned,
                    Period(label),
                    [*reserve, *service, *routes[1:]],
                    literal=True,
                )
            )
    for sheet in (sheet for sheet in sheets.values() if not sheet.all_read):
        if parts := [part for draft in layout.drafts for part in draft.parts if part.table is sheet.table]:
            layout.notices += [(None, remark) for remark in leftovers.unused_lines(sheet.table, parts)[0]]
    return Saved(
        layout,
        all_read,
        [*(sheet.view for sheet in sheets.values()), *(by_name[name] for name in tableaus.values())],
    )


def _nothing_for(label: str, view: View) -> Remark:
    message = Text(
        "No rows have been filled in for “{plan}”.",
        "Belum ada baris yang diisi untuk “{plan}”.",
        plan=wording.name_of(label),
    )
    return Remark(message, Place(view.sheet.file, view.sheet.name))
