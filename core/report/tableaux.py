"""A step of the calculation as a printable tableau. Warehouses are A1, A2… and destinations T1, T2…"""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property, lru_cache, partial

from core.analysis.tables.base import ESTIMATE_MARK
from core.exact import ONE, places_of, total
from core.report.balances import keeps_stock_account
from core.report.blocks import Column, Holds, Line, Pair, Row, Side, Square, Table, Tableau
from core.report.matrix import reads_better_turned
from core.report.wording import Wording
from core.steps import Frame, Loop, Stage
from core.steps.layout import Layout
from core.tariffs import Cell
from core.text import format_number


def cell_code(cell: Cell) -> str:
    return f"A{cell[0] + 1}-T{cell[1] + 1}"


def path_of(loop: Loop, words: Wording) -> str:
    """By name where it has legs that this month's tableau does not show as corners."""
    corners = list(zip(map(cell_code, loop.corners), loop.signs, strict=True))
    if len(loop.legs) != len(corners):
        corners = [(f"{words.say(name)} ", sign) for name, sign in loop.legs]
    return ", ".join(f"{name}({'+' if sign > 0 else '−'})" for name, sign in corners)


class Tableaux:
    def __init__(self, layout: Layout, words: Wording) -> None:
        self._layout, self._words = layout, words
        self._turned = reads_better_turned(*layout.shape)
        self._figure = lru_cache(maxsize=20_000)(partial(format_number, language=words.options.language))

    def keys(self) -> Iterator[Pair]:
        """What the codes stand for."""
        words = self._words

        def key(title: str, side: Side) -> Table:
            columns = [Column(words("Code", "Kode"), Holds.SERIAL), Column(words("Name", "Nama"), Holds.TEXT)]
            rows = [Row([line.code, line.name, *line.margins]) for line in side.lines]
            return Table(title, [*columns, *map(Column, side.margin_headings)], rows, keys=2, note=note(side))

        def note(side: Side) -> str:
            plan = self._layout.plan
            if keeps_stock_account(words.solutions[0]):
                return ""
            if side is self._sides[0] and any(warehouse.reserve for warehouse in plan.warehouses):
                return words("Stock is after the reserve.", "Persediaan sudah dikurangi stok minimum.")
            if side is self._sides[1] and any(
                self._layout.demand(column) != place.demand for column, place in enumerate(plan.destinations)
            ):
                if plan.lot:
                    return words("Amounts are in whole lots.", "Jumlah sudah dibulatkan ke kemasan utuh.")
                return words("Demand is each one's share.", "Permintaan sudah disesuaikan dengan jatahnya.")
            return ""

        yield Pair(key(words.warehouse, self._sides[0]), key(words.destination, self._sides[1]))

    def of(self, frame: Frame) -> Tableau:
        words, loop = self._words, frame.loop
        sides, sentences = self._sides, [words.say(frame.sentence)]
        title, square, widest = words.say(frame.title), self._step_square, self._widest
        if frame.stage is Stage.PENALTIES:
            sides = self._with_penalties(frame, 0), self._with_penalties(frame, 1)
            square, widest = self._penalty_square, Square(widest.top_left, bottom_right=widest.top_left)
            sentences.append(
                words(
                    "In each cell, α is at the top right, β at the bottom right and μ at the bottom left.",
                    "Di tiap sel, α ada di kanan atas, β di kanan bawah, dan μ di kiri bawah.",
                )
            )
        if frame.cost is not None:
            when = words(" before the move", " sebelum perpindahan") if loop else ""
            if words.solutions[0].together:
                when = (
                    words(" of all months", " semua bulan") if loop else words(" of this month", " bulan ini")
                ) + when
            title += f" · {words.total_money}{when}: {words.say(words.plan.units.money(frame.cost))}"
        if loop:
            sentences.append(f"{words('Loop', 'Jalur tertutup')}: {path_of(loop, words)}")
            sentences.append(f"{words('Index', 'Indeks perbaikan')}: {words.say(loop.formula)}")
        down, across = reversed(sides) if self._turned else sides
        return Tableau(
            title,
            sentences,
            down,
            across,
            lambda cell: square(frame, self._as_printed(cell)),
            widest,
            list(zip(map(self._as_printed, loop.corners), loop.signs, strict=True)) if loop else (),
            self._as_printed(loop.leaving) if loop else None,
        )

    def _as_printed(self, cell: Cell) -> Cell:
        """Turning twice changes nothing, so this also turns a printed cell back."""
        return (cell[1], cell[0]) if self._turned else cell

    @cached_property
    def _sides(self) -> tuple[Side, Side]:
        layout, words = self._layout, self._words
        rows = [
            Line(f"A{row + 1}", words.say(layout.row_name(row)), [self._figure(layout.supply(row))])
            for row in range(layout.shape[0])
        ]
        columns = [
            Line(
                f"T{column + 1}", words.say(layout.column_name(column)), [self._figure(layout.demand(column))]
            )
            for column in range(layout.shape[1])
        ]
        return Side(rows, [words("Stock", "Persediaan")]), Side(columns, [words("Demand", "Permintaan")])

    def _with_penalties(self, frame: Frame, axis: int) -> Side:
        side = self._sides[axis]
        lines = []
        for node, line in enumerate(side.lines, start=axis * self._layout.shape[0]):
            penalty = frame.penalty(node)
            lines.append(
                line._replace(margins=[*line.margins, "–" if penalty is None else self._figure(penalty)])
            )
        return Side(lines, [*side.margin_headings, self._words("Penalty", "Penalti")])

    @cached_property
    def _widest(self) -> Square:
        layout, tariffs = self._layout, self._layout.plan.tariffs
        language = self._words.options.language
        tariff = format_number(layout.as_tariff(tariffs.largest), language, tariffs.places)
        supplies = [layout.supply(row) for row in range(layout.shape[0])]
        demands = [layout.demand(column) for column in range(layout.shape[1])]
        places = max(map(places_of, [*supplies, *demands]))
        amount = format_number(total((min(max(supplies), max(demands)), ONE)), language, places)
        return Square(
            ESTIMATE_MARK * bool(layout.plan.estimated) + tariff,
            bottom_left=max(amount, f"(+{tariff})", key=len),
        )

    def _tariff(self, cell: Cell) -> str:
        tariff: Decimal | None = self._layout.tariff(cell)
        is_closed = self._layout.is_route(cell) and self._layout.plan.is_closed(cell)
        if tariff is None or is_closed:
            return "×"
        return ESTIMATE_MARK * (cell in self._layout.plan.estimated) + self._figure(tariff)

    def _penalty_square(self, frame: Frame, cell: Cell) -> Square:
        marks = frame.marks(cell)
        if marks is None:
            return Square(self._tariff(cell))
        alpha, beta, mu = map(self._figure, marks)
        return Square(self._tariff(cell), top_right=alpha, bottom_left=mu, bottom_right=beta)

    def _step_square(self, frame: Frame, cell: Cell) -> Square:
        price, amount = frame.index(cell), frame.amounts.get(cell)
        tariff = "M" if cell in frame.overfilled else self._tariff(cell)
        index = ""
        if price:
            index = self._words.say(price.text) if price.big else self._figure(price.value, signed=True)
            index = f"({index})"
        if amount is None:
            return Square(tariff, bottom_left=index)
        layout = self._layout
        if layout.is_route(cell) and layout.is_fixed(cell) and cell not in frame.overfilled and amount:
            index = self._words("locked", "dikunci")
        return Square(tariff, index, self._figure(amount) if amount else "ε", is_used=True)
