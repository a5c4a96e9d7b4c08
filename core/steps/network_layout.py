"""One month of a network as a tableau in which every line adds up to the plan's own figure.

After the destinations come the closing stock and, if an earlier month is planned with this one, the opening
stock as a negative amount. A transit place's own cell is what it delivers less what arrives. The buffers
that the engine works with are never shown.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.exact import ZERO, difference, scaled
from core.solution import Solution
from core.solver.network import Network
from core.solver.starts.iapc import Penalties
from core.solver.starts.monthly import routes_of
from core.solver.trace import Allocation, Role
from core.steps.layout import Layout, added_to, down_to_service, route_bound
from core.tariffs import Cell
from core.text import Text, join


class _Kind(Enum):
    ROUTE = auto()
    INTAKE = auto()
    """Rises as less arrives at a transit place."""
    OWN = auto()
    CLOSING = auto()
    OPENING = auto()
    """Rises as less is carried in."""
    UNMET = auto()
    LACKING = auto()
    """Stands in for goods that a minimum needs, and is only ever overfilled."""
    DELIVERED = auto()
    """The dummies' corner."""


class _Meaning(NamedTuple):
    kind: _Kind
    month: int
    cell: Cell
    """As that month shows it."""


_BUFFERS = _Kind.INTAKE, _Kind.OPENING


class NetworkLayout(Layout):
    def __init__(self, solution: Solution, network: Network) -> None:
        super().__init__(solution.plan, network.tableau)
        self._solution, self._network, self._number = solution, network, solution.month
        self._month, self._block = network.months[self._number], network.blocks[self._number]
        rows, columns = self.plan.shape
        self.shape = rows + 1, columns + 1 + bool(self._month.earlier)
        self.places = network.places

    @cached_property
    def margins(self) -> list[int]:
        """Those of the lines beyond the plan's own are the result's."""
        solution, wanted = self._solution, self._month.margins.wanted
        opening = sum(scaled(self.plan.warehouses[row].carried) for row in self._month.earlier)
        stock = [*self._month.requests.stock, sum(wanted) - scaled(solution.total_shipped)]
        return [*stock, *wanted, scaled(solution.total_unused), -opening][: sum(self.shape)]

    def row_name(self, row: int) -> Text:
        return super().row_name(row) if row < self.plan.shape[0] else Text("Shortfall", "Kekurangan")

    def column_name(self, column: int) -> Text:
        if column < self.plan.shape[1]:
            return super().column_name(column)
        is_closing = column == self.plan.shape[1]
        return Text("Closing stock", "Stok akhir") if is_closing else Text("Opening stock", "Stok awal")

    def everyday_name(self, axis: int, line: int) -> Text:
        return self.column_name(line) if axis else self.row_name(line)

    def route_name(self, cell: Cell) -> Text:
        if cell == self.plan.shape:
            return self.name(self._network.dummy)
        inner = self.behind(cell)
        return self._name(self._meaning(inner[0])) if inner else super().route_name(cell)

    def tariff(self, cell: Cell) -> Decimal | None:
        if not self.behind(cell):
            return None
        if cell[1] == self.plan.shape[1]:
            cost = self.plan.warehouses[cell[0]].storage_cost
            return difference(ZERO, cost) if self.plan.maximize else cost
        return super().tariff(cell)

    def is_ranked(self, cell: Cell) -> bool:
        return self.is_route(cell) and super().is_ranked(cell)

    def penalties(self) -> Penalties:
        own, rows = routes_of(self._network, self._number).penalties(), self.plan.shape[0]
        extra = [0] * (self.shape[1] - self.plan.shape[1])
        sums, counts = ([*line[:rows], 0, *line[rows:], *extra] for line in (own.sums, own.counts))
        return Penalties(np.insert(own.least, rows, 0), sums, counts)

    def behind(self, cell: Cell) -> Sequence[Cell]:
        (row, column), (rows, columns), network, block = cell, self.plan.shape, self._network, self._block
        if row == rows:
            inner = self._demand_columns.get(column, block.columns.start + column)
            return [(network.dummy[0], inner)] if column < columns else []
        if column == columns:
            return [network.closing_cell(self._number, row)]
        if column > columns:
            return [opening] if (opening := network.opening_cell(self._number, row)) else []
        if self.plan.transit.get(row) == column and row in block.own:
            return [block.cell(cell), (block.rows[row], block.own[row])]
        return [block.cell(cell)]

    def shown(self, inner: Cell) -> Cell | None:
        if inner[0] not in self._block.rows and inner[1] not in self._block.columns:
            return None
        meaning = self._meaning(inner)
        return meaning.cell if meaning.month == self._number else None

    def corner(self, inner: Cell) -> Cell | None:
        """The rest of the dummy row lies in the corner: what this month delivers."""
        return self.shown(inner) or (self.plan.shape if inner[0] == self._network.dummy[0] else None)

    def amounts(self, inner: Mapping[Cell, int]) -> dict[Cell, int]:
        wanted, most, rows = self._month.margins.wanted, self._month.most, self.plan.shape[0]
        amounts = {(rows, c): wanted[c] - most[c] for c in self._month.intake if wanted[c] > most[c]}
        for cell, amount in inner.items():
            if shown := self.shown(cell):
                amounts[shown] = amounts.get(shown, 0) + amount
        # A buffer that nothing passes through is basic, but it is no epsilon.
        for cell in (*self.plan.transit.items(), *((row, self.shape[1] - 1) for row in self._month.earlier)):
            if not amounts.get(cell):
                amounts.pop(cell, None)
        return amounts

    def start(self, allocations: Sequence[Allocation]) -> list[tuple[int, Allocation]]:
        steps, rows, (top, left) = [], self.tableau.rows, self._block.cell((0, 0))
        for place, step in enumerate(allocations):
            cell = self.shown(step.cell)
            if cell and (step.role is Role.OVERFILLED or self._meaning(step.cell).kind not in _BUFFERS):
                lines = tuple(n - top if n < rows else n - rows - left + self.shape[0] for n in step.lines)
                steps.append((place, step._replace(cell=cell, lines=lines)))
        return steps

    def amounts_so_far(self, allocations: Sequence[Allocation]) -> dict[Cell, int]:
        amounts, placed = added_to(self.tableau.minimums, allocations), {step.cell for step in allocations}
        for cell in map(self._block.cell, self.plan.transit.items()):
            if cell not in placed:
                del amounts[cell]
        return self.amounts(amounts)

    def remaining(self, amounts: Mapping[Cell, int]) -> list[int]:
        """The shortfall and the closing stock take whatever the plan's own lines have left."""
        remaining, (rows, columns) = super().remaining(amounts), self.plan.shape
        stock, demand = remaining[:rows], remaining[rows + 1 :][:columns]
        return [*stock, sum(demand), *demand, sum(stock), 0][: len(remaining)]

    def name(self, inner: Cell) -> Text:
        return self._name(self._meaning(inner))

    def terms(self, inner: Cell) -> Sequence[int]:
        (kind, month, (_, column)), cost = self._meaning(inner), self.tableau.cost_of(inner)
        if kind is not _Kind.ROUTE:
            return () if kind in (*_BUFFERS, _Kind.OWN, _Kind.DELIVERED) else (cost,)
        handling = scaled(self._network.months[month].plan.destinations[column].handling_cost, self.places)
        return (cost - handling, handling) if handling else (cost,)

    def bound(self, inner: Cell, rising: bool) -> Text | None:
        meaning = self._meaning(inner)
        kind, month, place = meaning.kind, self._network.months[meaning.month], self._place(meaning)
        if kind is _Kind.ROUTE:
            return route_bound(month.plan, meaning.cell, self._name(meaning), rising)
        if kind is _Kind.INTAKE:
            return Text("{name} takes in all that it may", "{name} mencapai kapasitas masuknya", name=place)
        if kind is _Kind.OPENING:
            return Text("{name} opens full", "{name} sudah penuh pada awal bulan", name=place)
        if kind is _Kind.CLOSING and rising:
            return Text("{name} is full", "{name} penuh", name=place)
        if kind is _Kind.CLOSING and month.plan.warehouses[meaning.cell[0]].reserve:
            return Text("{name} is down to its reserve", "{name} sudah pada stok minimumnya", name=place)
        return down_to_service(place) if kind is _Kind.UNMET and rising else None

    def passages(self, signs: Mapping[Cell, int]) -> list[Text]:
        meanings = {self._meaning(inner): sign for inner, sign in signs.items()}
        months = self._network.months
        kept = {(m.month, m.cell[0]): sign for m, sign in meanings.items() if m.kind is _Kind.CLOSING}
        kept = {(month, row): sign for (month, row), sign in kept.items() if row in months[month].later}
        clauses = []
        for meaning, sign in meanings.items():
            kind, month, row = meaning.kind, months[meaning.month], meaning.cell[0]
            is_more = (sign > 0) == (kind is _Kind.CLOSING)
            values = {"more": Text("more", "lebih banyak") if is_more else Text("less", "lebih sedikit")}
            if kind is _Kind.INTAKE:
                clauses.append(
                    Text(
                        "{name} takes in {more}",
                        "{name} menerima {more}",
                        name=self._place(meaning),
                        **values,
                    )
                )
            elif kind is _Kind.UNMET:
                clauses.append(
                    Text(
                        "{name} is served {more}",
                        "{name} dilayani {more}",
                        name=self._place(meaning),
                        **values,
                    )
                )
            elif (
                kind is _Kind.CLOSING
                and row in month.later
                and kept.get(month.earlier.get(row, (-1, -1))) != sign
            ):
                # Stock that is kept through several months is told once.
                until = month.later[row]
                while kept.get(until) == sign:
                    until = months[until[0]].later[until[1]]
                clauses.append(
                    Text(
                        "{name} keeps {more} from {month} for {later}",
                        "{name} menyimpan {more} dari {month} untuk {later}",
                        name=month.plan.warehouses[row].name,
                        month=month.plan.name,
                        later=months[until[0]].plan.name,
                        **values,
                    )
                )
        return clauses

    def leftover(self, cell: Cell, amount: Text) -> Text | None:
        if self.is_route(cell):
            return None
        if cell[0] == self.plan.shape[0]:
            name = self.column_name(cell[1])
            return Text(
                "{name} is {n} short for now.", "Untuk sementara {name} kurang {n}.", name=name, n=amount
            )
        if cell[1] == self.plan.shape[1]:
            name = self.row_name(cell[0])
            return Text(
                "{name} keeps the {n} that it has left.",
                "{name} menyimpan sisanya, {n}.",
                name=name,
                n=amount,
            )
        name = self.row_name(cell[0])
        return Text(
            "{name} hands {n} to its own demand.",
            "{name} menyalurkan {n} untuk permintaannya sendiri.",
            name=name,
            n=amount,
        )

    @cached_property
    def _demand_columns(self) -> dict[int, int]:
        return {self.plan.transit[row]: column for row, column in self._block.own.items()}

    @cached_property
    def _owners(self) -> dict[int, tuple[int, int, bool]]:
        """For each inner column beyond the destinations: its month and row, and whether it is own demand."""
        return {
            column: (month, row, columns is block.own)
            for month, block in enumerate(self._network.blocks)
            for columns in (block.own, block.closing)
            for row, column in columns.items()
        }

    def _meaning(self, inner: Cell) -> _Meaning:
        network, month = self._network, self._network.month_of(inner)
        plan, block = network.months[month].plan, network.blocks[month]
        (rows, columns), row, column = plan.shape, inner[0] - block.rows.start, inner[1] - block.columns.start
        owner = self._owners.get(inner[1])
        if inner == network.dummy:
            return _Meaning(_Kind.DELIVERED, -1, plan.shape)
        if inner[0] == network.dummy[0]:
            if owner is None:
                return _Meaning(
                    _Kind.LACKING if column in plan.transit.values() else _Kind.UNMET, month, (rows, column)
                )
            if owner[2]:
                return _Meaning(_Kind.UNMET, month, (rows, plan.transit[owner[1]]))
            return _Meaning(_Kind.LACKING, month, plan.shape)
        if owner and owner[2]:
            return _Meaning(_Kind.OWN, month, (row, plan.transit[row]))
        if owner and owner[0] < month:
            return _Meaning(_Kind.OPENING, month, (row, columns + 1))
        if owner or inner[1] == network.dummy[1]:
            return _Meaning(_Kind.CLOSING, month, (row, columns))
        return _Meaning(
            _Kind.INTAKE if plan.transit.get(row) == column else _Kind.ROUTE, month, (row, column)
        )

    def _place(self, meaning: _Meaning) -> Text:
        """The one place that the cell is about."""
        plan, (row, column) = self._network.months[meaning.month].plan, meaning.cell
        if row < plan.shape[0]:
            return self._dated(Text.of(plan.warehouses[row].name), meaning)
        is_stock = column == plan.shape[1]
        return self._dated(
            Text("stock", "stok") if is_stock else Text.of(plan.destinations[column].name), meaning
        )

    def _name(self, meaning: _Meaning) -> Text:
        if meaning.kind is _Kind.DELIVERED:
            return Text("Delivered in all", "Total tersalur")
        if meaning.kind is _Kind.ROUTE:
            return self._dated(
                Text.of(self._network.months[meaning.month].plan.route_name(meaning.cell)), meaning
            )
        english, indonesian = {
            _Kind.INTAKE: ("Transit at {name}", "Transit di {name}"),
            _Kind.OWN: ("Own demand of {name}", "Permintaan sendiri {name}"),
            _Kind.CLOSING: ("Closing stock of {name}", "Stok akhir {name}"),
            _Kind.OPENING: ("Opening stock of {name}", "Stok awal {name}"),
        }.get(meaning.kind, ("Shortfall of {name}", "Kekurangan {name}"))
        return Text(english, indonesian, name=self._place(meaning))

    def _dated(self, name: Text, meaning: _Meaning) -> Text:
        if meaning.month == self._number:
            return name
        return join([name, " (", self._network.months[meaning.month].plan.name, ")"], "")
