"""Every block that could hold one figure for each route. Its margins are trimmed off later."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.workbook.grid import Indexes
from core.workbook.layouts.parts import Amounts, Cells, Names, Routes, Said, names_in
from core.workbook.layouts.periods import period_headed
from core.workbook.layouts.proposing.labels import name_and_unit
from core.workbook.layouts.proposing.panels import Panel
from core.workbook.layouts.stated_units import amount_units, tariff_units
from core.workbook.layouts.table import indexes_of
from core.workbook.layouts.view import Look, View
from core.workbook.layouts.vocabulary import (
    GRID_ROLES,
    MARGIN_ROLES,
    ROUTE_RULES,
    Role,
    Side,
    is_sentence,
    meaning,
)

_WIDEST_FOLD = 3
_LARGEST_FOLDED = 200


def grids_of(panel: Panel) -> Iterator[Routes]:
    if panel.bands:
        return
    best, *others = panel.row_names
    # Row numbers would pair with those of any list.
    names = [best, *(own for own in others if not (own.is_code and own.texts[:2] == ["1", "2"]))]
    whole = _grid(panel, panel.section.rows, indexes_of(panel.values), names, panel.column_names)
    runs = panel.runs()
    for at, run in enumerate(runs):
        grid = whole if len(runs) == 1 else whole.only(run, np.arange(len(panel.values)))
        # The titles are the first one's.
        yield replace(grid, role=None, said=Said.NOTHING) if at else grid


def _grid(panel: Panel, rows: Indexes, columns: Indexes, down: list[Names], across: list[Names]) -> Routes:
    section, heading = panel.section, panel.heading
    lone = [column.heading for column in panel.values if column.heading] if across[0].is_position else []
    above = next((column.above for column in panel.values[:3] if column.above), "")
    nearest = [text for text in (heading, panel.corner, *lone[:1], above) if text]
    role, said, title = section.titled(GRID_ROLES)
    if not section.kind and (own := [text for text in nearest if _says_a_role(text)]):
        role, said, title = meaning(own[0]).role, Said.TITLE if own[0] is above else Said.HEADING, own[0]
    elif in_money := [text for text in nearest if tariff_units([text]).currency]:
        role, said, title = Role.COST, Said.HEADING, in_money[0]
    elif not role and (units := tariff_units(section.table.captions[:1])).currency and units.mass:
        role, said, title = Role.COST, Said.TITLE, section.table.captions[0]
    elif (
        any(meaning(text).role is Role.STOCK for text in nearest[:1] or section.table.captions[:1])
        and not role
    ):
        title = (nearest or section.table.captions)[0]
        role, said = (Role.MAXIMUM, Said.TITLE) if "stock" not in meaning(title).groups else (None, said)
    in_headings = [c.heading for c in panel.values[:1] if c.heading_row != section.table.header]
    in_headings += [priced[1] for c in panel.values[:9] if (priced := name_and_unit(c.heading))][:1]
    texts = section.around(*nearest, *in_headings)
    return Routes(
        section.table,
        role,
        Cells(section.view, rows[:, None], columns[None, :]),
        title,
        amount_units(texts) if role in (*ROUTE_RULES, Role.SHIPMENT) else tariff_units(texts),
        period_headed(heading) or section.period,
        down,
        across,
        _first_side(panel, above),
        commodity=section.commodity_of(*nearest),
        said=said,
    )


def _says_a_role(text: str) -> bool:
    """ "Find the optimal solution." may stand over the tariffs."""
    role = meaning(text).role
    return role in GRID_ROLES and (role is Role.COST or not is_sentence(text))


def _first_side(panel: Panel, above: str) -> Side | None:
    """As the corner has it, or else the word over the columns."""
    sides, upper = meaning(panel.corner).sides, meaning(above)
    if sides:
        return sides[0]
    return upper.side.opposite if upper.side and upper.pure else None


def folded_tableau(panel: Panel) -> Iterator[Routes | Amounts]:
    """Worked by hand, with several rows or columns for each place: a tariff in the corner of each box."""
    section, view = panel.section, panel.section.view
    down, across = panel.row_names[0], panel.column_names[0]
    if across.is_position and section.table.header is not None:
        across = names_in(Cells.line(view, section.table.header, indexes_of(panel.values)))
    if down.is_position or across.is_position or len(down.index) > _LARGEST_FOLDED:
        return
    first_row, first_column = (
        int(view.sheet.rows[section.rows[0]]),
        int(view.sheet.columns[panel.values[0].index]),
    )
    rows, columns = (
        _Bands(down, view.sheet.rows, first_row, 0),
        _Bands(across, view.sheet.columns, first_column, 1),
    )
    if not (rows.size and columns.size) or rows.size == columns.size == 1:
        return
    for own_rows in rows.offsets():
        for own_columns in columns.offsets():
            if (view.looks[own_rows[:, None], own_columns] == Look.NUMBER).any():
                yield _grid(panel, own_rows, own_columns, [rows.places], [columns.places])
    for bands, margins in ((rows, columns), (columns, rows)):
        for heading, start in margins.margins.items():
            boxes = (
                (bands.lines(own), margins.lines(start))[:: 1 if bands is rows else -1]
                for own in bands.starts
            )
            spots = [_first_filled(view, *box) for box in boxes]
            cells, units = Cells.line(view, *np.array(spots).T), amount_units(section.around(heading))
            yield Amounts(
                section.table, meaning(heading).role, cells, heading, units, section.period, [bands.places]
            )


class _Bands:
    """The rows, or the columns, of each box."""

    def __init__(self, names: Names, real: Indexes, first: int, axis: int) -> None:
        self._real = real
        named = np.flatnonzero(names.index >= 0)
        labelled = real[(names.cells.rows, names.cells.columns)[axis][named]]
        senses = [meaning(names.texts[at]) for at in names.index[named].tolist()]
        is_place = np.array([not (sense.pure and sense.role) for sense in senses], bool)
        steps = set(np.diff(labelled[is_place]).tolist())
        places = np.flatnonzero(is_place)
        steps |= {0} if len(places) and not is_place[places[0] : places[-1]].all() else set()
        self.size = steps.pop() if len(steps) == 1 and max(steps) <= _WIDEST_FOLD else 0
        lead = int(labelled[0]) - first if len(labelled) and 0 < labelled[0] - first < self.size else 0
        self.starts = (labelled[is_place] - lead).tolist()
        self.places = names.only(named[is_place])
        self.margins = {
            names.texts[names.index[entry]]: int(line)
            for entry, line, sense in zip(named, labelled, senses, strict=True)
            if sense.pure and sense.role in MARGIN_ROLES
        }

    def lines(self, start: int) -> Indexes:
        return np.arange(*self._real.searchsorted([start, start + self.size]))

    def offsets(self) -> Iterator[Indexes]:
        for offset in range(self.size):
            wanted = np.array(self.starts) + offset
            if np.isin(wanted, self._real).all():
                yield self._real.searchsorted(wanted)


def _first_filled(view: View, rows: Indexes, columns: Indexes) -> tuple[int, int]:
    row, column = divmod(int((view.looks[rows[:, None], columns] > 0).argmax()), len(columns))
    return int(rows[row]), int(columns[column])
