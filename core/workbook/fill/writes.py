"""Which of the office's own cells take the allocation, and the figures that were edited in Salur."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import numpy as np

from core.exact import ZERO, product
from core.job import Job
from core.monthly.figures import OF_PLACES, Side, of_places, of_route
from core.plan import Plan
from core.solution import Solution
from core.tariffs import Cell
from core.text import Text, listing
from core.workbook.fill.cells import Value
from core.workbook.fill.differences import aligned, changed_routes, conversion, converted
from core.workbook.fill.own import Lines, Own, Sources, every_route, moved, rescaled, same_places, same_plans
from core.workbook.fill.results import Spot, value_at
from core.workbook.grid import Sheet
from core.workbook.reading import Figure, Located
from core.workbook.remarks import Place
from core.workbook.sheet_writer import fits_double


class Write(NamedTuple):
    spot: Spot
    figure: Figure
    about: str
    before: Value
    after: Decimal | None


@dataclass
class Cells:
    """The sheets of the copy, by the file and sheet that they come from."""

    sheets: Mapping[tuple[Path, str], Sheet]

    def spot(self, place: Place | None) -> Spot | None:
        sheet = place and self.sheets.get((place.file, place.sheet))
        if not place or not sheet or place.row is None or place.column is None:
            return None
        return Spot(sheet.name, place.row, place.column)

    def value(self, place: Place) -> Value:
        return value_at(self.sheets[place.file, place.sheet], (place.row or 0, place.column or 0))

    def is_writable(self, place: Place | None) -> bool:
        if not place or not (spot := self.spot(place)):
            return False
        sheet = self.sheets[place.file, place.sheet]
        return not ((at := sheet.position(spot.row, spot.column)) and sheet.formulas[at])

    def in_use(self, located: Located, shape: tuple[int, int]) -> tuple[list[Cell], bool] | None:
        """Of a plain grid: the routes whose cells are neither blank nor zero, and whether any is blank."""
        down = [self.spot(located.place(row, 0)) for row in range(shape[0])]
        across = [self.spot(located.place(0, column)) for column in range(shape[1])]
        corner = located.place(shape[0] - 1, shape[1] - 1)
        last, edges = self.spot(corner), [list(filter(None, edge)) for edge in (down, across)]
        if not corner or not last or None in (*down, *across) or len({s.sheet for e in edges for s in e}) > 1:
            return None
        is_turned = len({spot.column for spot in edges[0]}) > 1 or len({spot.row for spot in edges[1]}) > 1
        tall, wide = edges[:: -1 if is_turned else 1]
        rows, columns = [spot.row for spot in tall], [spot.column for spot in wide]
        is_straight = len({spot.column for spot in tall}) == len({spot.row for spot in wide}) == 1
        if not is_straight or last[1:] != (rows[-1], columns[-1]):
            return None
        sheet = self.sheets[corner.file, corner.sheet]
        present = np.flatnonzero(np.isin(rows, sheet.rows)), np.flatnonzero(np.isin(columns, sheet.columns))
        at = np.ix_(
            sheet.rows.searchsorted(rows)[present[0]], sheet.columns.searchsorted(columns)[present[1]]
        )
        one, other = np.nonzero((sheet.values[at] != 0) | sheet.formulas[at])
        lines = (present[0][one].tolist(), present[1][other].tolist())[:: -1 if is_turned else 1]
        return list(zip(*lines, strict=True)), np.count_nonzero(sheet.kinds[at]) < shape[0] * shape[1]

    def write(self, place: Place, figure: Figure, about: str, value: Decimal | None) -> Write:
        spot = self.spot(place)
        assert spot
        return Write(spot, figure, about, self.value(place), value)


class Match(NamedTuple):
    """A plan, the plan that it was read as, and the cells of its figures by its own lines."""

    plan: Plan
    read: Plan
    lines: Lines
    sources: Sources
    sources_as_read: Sources


def matches(own: Own, plans: Sequence[Plan]) -> dict[str, Match]:
    """By title. A plan that the workbook does not have is left out."""
    found = {}
    for plan, at in zip(plans, same_plans(plans, own.plans), strict=True):
        if at is not None:
            read, sources = own.plans[at], own.sources[at]
            if units := conversion(read, plan):
                read, sources = converted(read, units[1]), rescaled(sources, *units)
            lines = same_places(plan, read, own.spellings)
            found[plan.title] = Match(plan, read, lines, moved(sources, lines), sources)
    return found


@dataclass
class Allocating:
    """Fills each plan's own cells as far as it can."""

    cells: Cells
    job: Job
    writes: list[Write] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    _claimed: set[Place] = field(default_factory=set)

    def fill(self, solution: Solution, match: Match | None) -> bool:
        """Whether their own cells now hold the whole allocation."""
        sources = match.sources_as_read if match else {}
        located = sources.get(Figure.ALLOCATION)
        if not match or not located or located.is_derived:
            return False
        # By the lines as read, so that a place that has been removed is emptied too.
        read, rows, columns = match.read, *match.lines
        amounts = {(rows[s.row], columns[s.column]): s.quantity for s in solution.shipments}
        actual = None if read.actual_from_solver else sources.get(Figure.ACTUAL)
        places, formulas = {}, []
        shipped = [(row, column) for row, column in amounts if row is not None and column is not None]
        in_use, has_blanks = self.cells.in_use(located, read.shape) or (every_route(read), False)
        for cell in dict.fromkeys(((0, 0), *shipped, *in_use)):
            self.job.check()
            place = located.place(*cell)
            if place in self._claimed:
                return False  # One grid serves several months, and another has it.
            if not place or (actual and actual.place(*cell) == place):
                continue
            if self.cells.is_writable(place):
                places[cell] = place
            elif self.cells.spot(place) and self.cells.value(place) != product(
                amounts.get(cell, ZERO), located.factor
            ):
                formulas.append(place.address)
        self._claimed.update(places.values())
        before = {cell: self.cells.value(place) for cell, place in places.items()}
        nothing = None if has_blanks or None in before.values() else ZERO
        for cell, place in places.items():
            value = product(amounts[cell], located.factor) if cell in amounts else nothing
            if value != before[cell] and (value or (isinstance(before[cell], Decimal) and before[cell])):
                self.writes.append(self.cells.write(place, Figure.ALLOCATION, read.route_name(cell), value))
        homeless = [s for s in solution.shipments if (rows[s.row], columns[s.column]) not in places]
        if places and formulas:
            note = Text(
                "Your allocation has formulas at {cells}. They stay, so its totals may be off.",
                "Rumus di alokasi Anda pada {cells} dibiarkan, jadi jumlahnya bisa meleset.",
                cells=listing(formulas),
            )
            self.notes.append(note)
        elif places and homeless:
            note = Text(
                "Your allocation has no free cell for {routes}, so its totals leave that out.",
                "Alokasi Anda tidak punya sel untuk {routes}, jadi jumlahnya belum mencakup itu.",
                routes=listing([solution.plan.route_name(shipment.cell) for shipment in homeless], most=3),
            )
            self.notes.append(note)
        return bool(places) and not homeless and not formulas


def edited_figures(found: Sequence[Match], cells: Cells, job: Job) -> list[Write]:
    """Not Realisasi, which is a record; nor a cell that another month shares and still needs as it is."""
    wanted: dict[Spot, list[tuple[Match, tuple[int, ...], Write]]] = {}
    for match in found:
        for figure, lines, about, value in _edits(match):
            job.check()
            located = match.sources[figure]
            place = None if located.is_derived else located.place(*lines)
            number = value and product(value, located.factor)
            if place and cells.is_writable(place) and fits_double(number or ZERO):
                write = cells.write(place, figure, about, number)
                wanted.setdefault(write.spot, []).append((match, lines, write))
    writes = []
    for spot, claims in wanted.items():
        _, lines, write = claims[0]
        sharing = sum(cells.spot(_place_in(match, write.figure, lines)) == spot for match in found)
        if len(claims) >= sharing and len({claim[2].after for claim in claims}) == 1:
            writes.append(write)
    return writes


def _place_in(match: Match, figure: Figure, lines: tuple[int, ...]) -> Place | None:
    sizes = [match.plan.shape[OF_PLACES[figure][0]]] if figure in OF_PLACES else match.plan.shape
    is_there = figure in match.sources and all(line < size for line, size in zip(lines, sizes, strict=True))
    return match.sources[figure].place(*lines) if is_there else None


def _edits(match: Match) -> Iterator[tuple[Figure, tuple[int, ...], str, Decimal | None]]:
    plan = match.plan
    names = [side.names(plan) for side in Side]
    before = aligned(match.read, match.lines, names)
    for figure in match.sources:
        if figure in OF_PLACES and figure is not Figure.TRANSIT:
            values = zip(
                names[OF_PLACES[figure][0]], of_places(before, figure), of_places(plan, figure), strict=True
            )
            yield from (
                (figure, (line,), name, new) for line, (name, old, new) in enumerate(values) if old != new
            )
        elif figure in (Figure.TARIFF, Figure.MINIMUM, Figure.MAXIMUM):
            for cell in changed_routes(before, plan, figure):
                yield figure, cell, plan.route_name(cell), of_route(plan, figure, cell)
