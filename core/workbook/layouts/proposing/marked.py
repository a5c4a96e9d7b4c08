"""A draft from ranges that the user pointed at."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.months import year_in
from core.text import Text
from core.workbook.choices import Field, Region
from core.workbook.grid import Indexes
from core.workbook.layouts.parts import Amounts, Cells, Draft, Names, Period, Routes, names_in
from core.workbook.layouts.patchwork import on_sheets
from core.workbook.layouts.places import headings_among, without_headings
from core.workbook.layouts.shipments import is_sparse
from core.workbook.layouts.stated_units import StatedUnits, amount_units, tariff_units
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import AMOUNT_ROLES, Role, Side
from core.workbook.remarks import Place, Refusal, Remark

FIELD_NAMES = {
    Field.TARIFFS: Text("Tariffs", "Tarif"),
    Field.WAREHOUSES: Text("Warehouse names", "Nama gudang"),
    Field.DESTINATIONS: Text("Destination names", "Nama tujuan"),
    Field.STOCK: Text("Stock", "Persediaan"),
    Field.DEMAND: Text("Demand", "Permintaan"),
    Field.STOCK_NAMES: Text("Names by the stock", "Nama di persediaan"),
    Field.DEMAND_NAMES: Text("Names by the demand", "Nama di permintaan"),
    Field.RESERVE: Text("Reserve stock", "Stok minimum"),
    Field.SERVICE: Text("Minimum service", "Layanan minimum"),
    Field.MINIMUM: Text("Route minimum", "Minimum rute"),
    Field.MAXIMUM: Text("Route maximum", "Maksimum rute"),
    Field.ACTUAL: Text("Actual shipments", "Realisasi"),
}
RULE_FIELDS = {
    Role.RESERVE: Field.RESERVE,
    Role.SERVICE: Field.SERVICE,
    Role.MINIMUM: Field.MINIMUM,
    Role.MAXIMUM: Field.MAXIMUM,
    Role.ACTUAL: Field.ACTUAL,
}
_OF_PLACES = (*AMOUNT_ROLES, Role.INTAKE_LIMIT)


class _Range:
    def __init__(self, field: Field, region: Region, views: Sequence[View]) -> None:
        self.field, self.region, self.view = field, region, views[region.sheet]
        sheet = self.view.sheet
        self.rows = np.arange(*sheet.rows.searchsorted([region.top, region.bottom + 1]))
        self.columns = np.arange(*sheet.columns.searchsorted([region.left, region.right + 1]))
        self.is_down, self.is_across = region.left == region.right, region.top == region.bottom
        if not len(self.rows) or not len(self.columns):
            raise self.refusal(Text("the range is empty.", "rentangnya kosong."))

    def refusal(self, reason: Text) -> Refusal:
        message = Text("{field}: {reason}", "{field}: {reason}", field=FIELD_NAMES[self.field], reason=reason)
        sheet = self.view.sheet
        return Refusal(
            [Remark(message, Place(sheet.file, sheet.name, self.region.top, self.region.left))], can_ask=True
        )

    def line(self) -> Cells:
        if not (self.is_down or self.is_across):
            raise self.refusal(
                Text("choose one row or one column.", "pilih satu baris atau satu kolom saja.")
            )
        return Cells.line(self.view, self.rows, self.columns)

    def beside(self, other: Cells, *, down: bool) -> Cells:
        """Its cell for each row, or each column, of the other: level with it if it can be, else in order."""
        line = self.line()
        theirs = (other.rows if down else other.columns).ravel()
        if self.view is other.view and (self.is_down if down else self.is_across):
            ours = self.rows if down else self.columns
            if np.isin(theirs, ours).all() and not line.looks[~np.isin(ours, theirs)][-1:].any():
                return (
                    Cells.line(self.view, theirs, self.columns[0])
                    if down
                    else Cells.line(self.view, self.rows[0], theirs)
                )
        return self.in_order(len(theirs))

    def in_order(self, count: int) -> Cells:
        line = self.line()
        if len(line.rows) != count:
            line = Cells(
                self.view, line.rows[line.looks != Look.BLANK], line.columns[line.looks != Look.BLANK]
            )
        if len(line.rows) != count:
            raise self.refusal(
                Text(
                    "{wanted} cells are needed, but {found} are filled.",
                    "diperlukan {wanted} sel, tetapi yang terisi {found}.",
                    wanted=count,
                    found=len(line.rows),
                )
            )
        return line


class _Drafter:
    def __init__(
        self, views: Sequence[View], regions: Mapping[Field, Region], parts: Sequence[Amounts | Routes]
    ) -> None:
        missing = [field for field in (Field.TARIFFS, Field.STOCK, Field.DEMAND) if field not in regions]
        if missing:
            wording = "Drag over the cells for: {field}.", "Seret di atas sel-sel untuk: {field}."
            raise Refusal(
                [Remark(Text(*wording, field=FIELD_NAMES[field])) for field in missing], can_ask=True
            )
        self._ranges = {field: _Range(field, region, views) for field, region in regions.items()}
        self._parts = parts

    def draft(self) -> Draft:
        tariffs, turned = self._tariffs()
        stock = self._amounts(
            Role.STOCK, Field.STOCK, Field.STOCK_NAMES, tariffs, tariffs.axis(Side.ORIGIN, turned=turned)
        )
        demand = self._amounts(
            Role.DEMAND,
            Field.DEMAND,
            Field.DEMAND_NAMES,
            tariffs,
            tariffs.axis(Side.DESTINATION, turned=turned),
        )
        owners: dict[Role, Amounts | Routes] = {Role.RESERVE: stock, Role.SERVICE: demand}
        rules = [
            self._rule(role, self._ranges[field], owners.get(role, tariffs))
            for role, field in RULE_FIELDS.items()
            if field in self._ranges
        ]
        name = (
            stock.period.name
            if stock.period
            else next(filter(None, map(year_in, stock.table.captions)), None)
        )
        return Draft(
            str(name or stock.cells.view.sheet.file.stem), tariffs, stock, demand, turned, rules=rules
        )

    def _part(self, role: Role, cells: Cells) -> tuple[Table, Role, Cells, str, StatedUnits, Period | None]:
        return described(role, cells, self._parts)

    def _tariffs(self) -> tuple[Routes, bool]:
        block = self._ranges[Field.TARIFFS]
        view, looks = block.view, block.view.looks[block.rows[:, None], block.columns]
        origins, destinations = self._ranges.get(Field.WAREHOUSES), self._ranges.get(Field.DESTINATIONS)
        if (
            origins
            and destinations
            and block.is_down
            and len(block.rows) > 1
            and not (origins.is_across or destinations.is_across)
        ):
            cells = Cells.line(view, self._without_totals(view, block.rows), block.columns[0])
            ends = [names_in(names.beside(cells, down=True)) for names in (origins, destinations)]
            outer = max(ends, key=lambda names: int((names.index < 0).sum()))
            first, second = (names.filled_down() if names is outer else names for names in ends)
            return Routes(*self._part(Role.COST, cells), [first], [second], Side.ORIGIN), False
        turned = self._is_turned(block)
        down, across = (destinations, origins) if turned else (origins, destinations)
        rows = block.rows[looks.any(axis=1) | self._named(down, block.rows, view, down=True)]
        columns = block.columns[looks.any(axis=0) | self._named(across, block.columns, view, down=False)]
        if not len(rows) or not len(columns):
            raise block.refusal(Text("the range is empty.", "rentangnya kosong."))
        cells = Cells(view, rows[:, None], columns[None, :])
        letters = "TG" if turned else "GT"
        first = (
            names_in(down.beside(cells, down=True))
            if down
            else Names.counted(Cells.line(view, rows, columns[0]), letters[0])
        )
        second = (
            names_in(across.beside(cells, down=False))
            if across
            else Names.counted(Cells.line(view, rows[0], columns), letters[1])
        )
        return Routes(*self._part(Role.COST, cells), [first], [second]), turned

    def _is_turned(self, block: _Range) -> bool:
        for field, turned_if_down in ((Field.WAREHOUSES, False), (Field.DESTINATIONS, True)):
            if (names := self._ranges.get(field)) and names.is_down != names.is_across:
                return names.is_down == turned_if_down
        stock = self._ranges[Field.STOCK]
        if len(block.rows) != len(block.columns):
            return len(stock.line().rows) == len(block.columns)
        return stock.is_across and not stock.is_down and self._ranges[Field.DEMAND].is_down

    @staticmethod
    def _named(names: _Range | None, lines: Indexes, view: View, *, down: bool) -> Indexes | bool:
        """Which rows or columns have a name level with them, though they have no tariff."""
        if names is None or names.view is not view or not (names.is_down if down else names.is_across):
            return False
        return np.asarray(
            np.isin(lines, (names.rows if down else names.columns)[names.line().looks != Look.BLANK])
        )

    @staticmethod
    def _without_totals(view: View, rows: Indexes) -> Indexes:
        looks = view.looks[rows]
        kept: Indexes = rows[~((looks == Look.TOTAL).any(axis=1) & ~(looks == Look.WORD).any(axis=1))]
        return kept if len(kept) else rows

    def _amounts(
        self, role: Role, field: Field, names_field: Field, tariffs: Routes, axis: list[Names]
    ) -> Amounts:
        figures, names = self._ranges[field], self._ranges.get(names_field)
        if names:
            cells = figures.line()
            if figures.is_down:
                cells = Cells.line(
                    figures.view, self._without_totals(figures.view, figures.rows), figures.columns[0]
                )
            level = (
                names.view is figures.view
                and names.region.top == figures.region.top
                and figures.is_down
                and names.is_down
            )
            named = (
                Cells.line(names.view, cells.rows, names.columns[0])
                if level
                else names.beside(cells, down=figures.is_down)
            )
            return Amounts(*self._part(role, cells), [names_in(named)])
        if tariffs.is_grid:
            return Amounts(*self._part(role, figures.beside(tariffs.cells, down=axis is tariffs.first)), axis)
        if figures.view is tariffs.cells.view and np.isin(tariffs.cells.rows, figures.rows).all():
            return Amounts(*self._part(role, figures.beside(tariffs.cells, down=True)), axis, repeats=True)
        cells = figures.in_order(len(axis[0].texts))
        return Amounts(*self._part(role, cells), [Names(axis[0].texts, np.arange(len(cells.rows)), cells)])

    def _rule(self, role: Role, figures: _Range, owner: Amounts | Routes) -> Amounts | Routes:
        if isinstance(owner, Amounts):
            down = len(set(owner.cells.columns.tolist())) == 1 and figures.is_down
            return Amounts(
                *self._part(role, figures.beside(owner.cells, down=down)), owner.names, repeats=owner.repeats
            )
        if not owner.is_grid:
            return Routes(
                *self._part(role, figures.beside(owner.cells, down=True)), owner.first, owner.second
            )
        if (len(figures.rows), len(figures.columns)) != owner.cells.shape:
            raise figures.refusal(
                Text("the range must be as large as the tariffs.", "rentangnya harus sebesar rentang tarif.")
            )
        cells = Cells(figures.view, figures.rows[:, None], figures.columns[None, :])
        return Routes(*self._part(role, cells), owner.first, owner.second)


def described(
    role: Role, cells: Cells, parts: Sequence[Amounts | Routes]
) -> tuple[Table, Role, Cells, str, StatedUnits, Period | None]:
    """Cells that were pointed at, with the heading, the units and the month that the search found there."""
    real = next(on_sheets(cells))
    there = (part for part in parts if isinstance(part, Amounts) == (role in _OF_PLACES) and not part.pieces)
    known = max(
        (part for part in there if any(real.overlaps(own) for own in on_sheets(part.cells))),
        key=lambda part: (part.role is role, not part.also, part.said),
        default=None,
    )
    if known is None:
        return (
            Table(real.view, None, np.unique(real.rows), [Column(int(real.columns.min()), "")]),
            role,
            cells,
            "",
            StatedUnits(),
            None,
        )
    texts = [known.heading, *known.table.captions, *known.table.notes]
    is_same = known.role is role or (role is Role.COST and known.role in (None, Role.DISTANCE))
    units = known.units if is_same else (tariff_units if role is Role.COST else amount_units)(texts)
    return known.table, role, cells, known.heading, units, known.period


def marked_draft(
    views: Sequence[View], regions: Mapping[Field, Region], parts: Sequence[Amounts | Routes]
) -> Draft:
    """`parts` are what the search proposed. Raises a Refusal that says which range does not fit."""
    return _Drafter(views, regions, parts).draft()


def regions_of(draft: Draft, views: Sequence[View]) -> dict[Field, Region]:
    """The ranges that would give this draft, as far as ranges can. A part in pieces is shown by its first."""
    cells = {
        Field.TARIFFS: draft.tariffs.cells,
        Field.STOCK: draft.stock.cells,
        Field.DEMAND: draft.demand.cells,
    }
    fields = (Field.WAREHOUSES, Field.STOCK_NAMES), (Field.DESTINATIONS, Field.DEMAND_NAMES)
    for side, part, (routed, listed) in zip(Side, (draft.stock, draft.demand), fields, strict=True):
        axis = draft.tariffs.axis(side, turned=draft.turned)[0]
        if not axis.is_position and axis.cells is not draft.tariffs.cells:
            cells[routed] = axis.cells
        own = max(part.names, key=lambda names: len({*names.texts} & {*axis.texts}))
        if (
            part.table is not draft.tariffs.table
            and not own.is_position
            and not own.cells.overlaps(axis.cells)
        ):
            cells[listed] = own.cells
    for rule in draft.rules:
        if rule.role in RULE_FIELDS and any(rule.table is part.table for part in draft.parts[:3]):
            cells[RULE_FIELDS[rule.role]] = rule.cells
    return {field: region_of(next(on_sheets(own)), views) for field, own in cells.items() if own.looks.size}


def region_of(cells: Cells, views: Sequence[View]) -> Region:
    rows, columns = cells.view.sheet.rows[cells.rows], cells.view.sheet.columns[cells.columns]
    return Region(
        views.index(cells.view), int(rows.min()), int(columns.min()), int(rows.max()), int(columns.max())
    )


def likeliest_regions(parts: Sequence[Amounts | Routes], views: Sequence[View]) -> dict[Field, Region]:
    """For the user to start from, where no plan was found."""
    grids = (own for part in parts if isinstance(part, Routes) and (own := without_headings(part)))
    priced = (
        part for part in grids if part.role in (Role.COST, Role.DISTANCE, None) and part.cells.looks.size > 1
    )
    tariffs = max(
        priced,
        key=lambda p: (not is_sparse(p), p.role is Role.COST, np.count_nonzero(p.cells.figures)),
        default=None,
    )
    cells: dict[Field, Cells | None] = {}
    if tariffs:
        turned = tariffs.first_side is Side.DESTINATION
        down, across = (tariffs.axis(side, turned=turned)[0] for side in Side)
        cells[Field.TARIFFS] = tariffs.cells
        cells |= {
            field: None if own.is_position else own.cells
            for field, own in ((Field.WAREHOUSES, down), (Field.DESTINATIONS, across))
        }
    for role, figures, names in (
        (Role.STOCK, Field.STOCK, Field.STOCK_NAMES),
        (Role.DEMAND, Field.DEMAND, Field.DEMAND_NAMES),
    ):
        lists = (
            part
            for part in parts
            if isinstance(part, Amounts) and part.role is role and part.cells.figures.any()
        )
        if part := max(lists, key=lambda part: (part.said, part.cells.looks.size), default=None):
            part = part.only((part.cells.looks > 0) & ~headings_among(part.names[0]))
            is_margin = part.names[0].is_position or (tariffs and part.table is tariffs.table)
            cells |= {figures: part.cells, names: None if is_margin else part.names[0].cells}
    return {
        field: region_of(next(on_sheets(own)), views)
        for field, own in cells.items()
        if own and own.looks.size
    }
