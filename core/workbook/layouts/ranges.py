"""A draft from ranges that the user pointed at."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.months import year_in
from core.text import Text
from core.workbook.choices import Field, Region
from core.workbook.grid import Indexes
from core.workbook.layouts.leftovers import not_applied
from core.workbook.layouts.parts import Amounts, Cells, Draft, Names, Routes, names_in
from core.workbook.layouts.route_lists import filled_in
from core.workbook.layouts.stated_units import StatedUnits
from core.workbook.layouts.survey import Layout
from core.workbook.layouts.table import Column, Table
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import Role, Side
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
    def __init__(self, views: Sequence[View], regions: Mapping[Field, Region], found: Layout) -> None:
        missing = [field for field in (Field.TARIFFS, Field.STOCK, Field.DEMAND) if field not in regions]
        if missing:
            wording = "Drag over the cells for: {field}.", "Seret di atas sel-sel untuk: {field}."
            raise Refusal(
                [Remark(Text(*wording, field=FIELD_NAMES[field])) for field in missing], can_ask=True
            )
        self._ranges = {field: _Range(field, region, views) for field, region in regions.items()}
        self._found = found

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
        known = self._known(stock.cells)
        name = known and (
            (known.period and known.period.name)
            or next(filter(None, map(year_in, known.table.captions)), None)
        )
        return Draft(
            str(name or stock.cells.view.sheet.file.stem), tariffs, stock, demand, turned, rules=rules
        )

    def _known(self, cells: Cells) -> Amounts | Routes | None:
        """The part that the search found there, whose headings give the units."""
        row, column = cells.position(0)
        pieces = (piece for part in self._found.parts for piece in part.pieces or [part])
        parts = (part for part in pieces if part.cells.view is cells.view)
        fitting = [part for part in parts if row in part.cells.rows and column in part.cells.columns]
        return max(fitting, key=lambda part: len(part.cells.shape) == len(cells.shape), default=None)

    def _part(self, role: Role, cells: Cells) -> tuple[Table, Role, Cells, str, StatedUnits, None]:
        known = self._known(cells)
        is_tariff = isinstance(known, Routes) and known.role not in RULE_FIELDS
        units = known.units if known and is_tariff == (role is Role.COST) else StatedUnits()
        table = Table(cells.view, None, np.unique(cells.rows), [Column(int(cells.columns.min()), "")])
        return table, role, cells, known.heading if known else "", units, None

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
            first, second = filled_in(
                *(names_in(names.beside(cells, down=True)) for names in (origins, destinations))
            )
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
            else _numbered(letters[0], Cells.line(view, rows, columns[0]))
        )
        second = (
            names_in(across.beside(cells, down=False))
            if across
            else _numbered(letters[1], Cells.line(view, rows[0], columns))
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


def _numbered(letter: str, cells: Cells) -> Names:
    return Names(
        [f"{letter}{number + 1}" for number in range(len(cells.rows))], np.arange(len(cells.rows)), cells
    )


def layout_from(views: Sequence[View], regions: Mapping[Field, Region], found: Layout) -> Layout:
    """`found` is what the search made of the sheets. Raises a Refusal that says which range does not fit."""
    draft = _Drafter(views, regions, found).draft()
    chosen, sheets = {rule.role for rule in draft.rules}, {part.cells.view for part in draft.parts}
    rules = [
        part for part in found.parts if part.role in (*RULE_FIELDS, Role.CLOSED) and part.role not in chosen
    ]
    passed_over = {
        part.role: Remark(not_applied(part.heading), part.place)
        for part in rules
        if part.cells.looks.any() and (part.cells.view in sheets or not part.period)
    }
    return Layout([draft], [(draft, remark) for remark in passed_over.values()])
