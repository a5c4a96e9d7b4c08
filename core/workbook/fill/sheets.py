"""The sheets that a copy may gain: the allocation, its details, the figures it lacked, and the changes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import product as pairs_of

from core.exact import ZERO, quotient, total
from core.frozen import frozen
from core.monthly.figures import LABELS, Side, of_places
from core.plan import Plan
from core.solution import Solution
from core.tariffs import Cell
from core.text import Language, Text, join
from core.workbook.fill.added import CHANGES, RESULT
from core.workbook.fill.cells import Value, address
from core.workbook.fill.change_list import HEADINGS
from core.workbook.fill.differences import POINT, READ_AS, Content, Difference
from core.workbook.fill.own import Own, Sources
from core.workbook.fill.pages import Entry, Page
from core.workbook.reading import Figure
from core.workbook.sheet_writer import BODY, HEADING, NOTE, TITLE, TOTAL, Style, number_format, width_for

_WIDEST_GRID = 16_000
_NUMBER_WIDTH = 14
_TOTAL = Text("Total", "Jumlah")
_PLAIN = Style()
_UNUSED = Entry()


@frozen
class Layout:
    """How the office lays out its tariffs."""

    down: Side
    orders: tuple[list[int], list[int]]
    """The lines of each side, in their order."""
    routes: list[Cell] | None = None
    """In their order, if they keep a list and not a grid."""


def layout_of(plan: Plan, sources: Sources) -> Layout:
    """With no tariffs to go by, the long side runs down."""
    orders = list(range(plan.shape[0])), list(range(plan.shape[1]))
    long_side = Side(plan.shape[1] > plan.shape[0])
    if not (tariffs := sources.get(Figure.TARIFF)):
        return Layout(long_side, orders)

    def at(cell: Cell) -> tuple[str, int, int] | None:
        place = tariffs.place(*cell)
        return (place.sheet, place.row or 0, place.column or 0) if place else None

    def spots(cells: Iterable[Cell]) -> dict[Cell, tuple[str, int, int]]:
        return {cell: spot for cell in cells if (spot := at(cell))}

    row, column = next((cell for cell in pairs_of(*orders) if at(cell)), (0, 0))
    lines = spots(pairs_of(orders[0], [column])), spots(pairs_of([row], orders[1]))
    runs_down = [len({spot[1] for spot in line.values()}) > 1 for line in lines]
    if all(runs_down) or max(plan.shape) > _WIDEST_GRID:
        listed = spots(pairs_of(*orders))
        return Layout(long_side, orders, sorted(listed, key=listed.__getitem__))
    for side in Side:
        known = {cell[side]: spot[1:] for cell, spot in lines[side].items()}
        if len(known) == len(orders[side]):
            orders[side].sort(key=known.__getitem__)
    return Layout(Side(runs_down[1]) if any(runs_down) else long_side, orders)


class Sheets:
    def __init__(self, language: Language, name_for: Callable[[str], str]) -> None:
        self._language, self._name_for = language, name_for

    def allocation(self, solution: Solution, layout: Layout, *, is_alone: bool) -> Page:
        plan, kind = solution.plan, LABELS[Figure.ALLOCATION]
        page = self._page(kind if is_alone else join([kind, plan.title]), join([kind, plan.title]), RESULT)
        page.append([self._text(join([solution.verdict, *solution.unconfirmed], ". "), _PLAIN)])
        # In the spare row, so that the grid stands in the same cells every month.
        page.append(
            [self._text(_shortage(solution), replace(TITLE, size=11))] if solution.total_unmet else []
        )
        page.about = Text(
            "The allocation for {name}, laid out like your tariffs",
            "Alokasi {name}, disusun seperti tabel tarif Anda",
            name=plan.title,
        )
        if layout.routes is None:
            self._grid(page, solution, layout)
        else:
            self._list(page, solution, layout.routes)
        page.append()
        page.append([self._text(_cost_label(plan), TOTAL), self._money(plan, solution.total_cost, TOTAL)])
        self._shortfalls(page, solution)
        return page

    def details(self, solutions: Sequence[Solution]) -> Page:
        """Every leg, the three kinds of cost, and each warehouse's stock from opening to closing."""
        title = Text("Shipments and stock", "Pengiriman dan stok")
        page = self._page(Text("Details", "Rincian"), title, RESULT)
        page.about = Text(
            "Every shipment, the costs, and each warehouse's opening and closing stock",
            "Setiap kiriman, biayanya, serta stok awal dan akhir tiap gudang",
        )
        page.widths = [max(width_for(s.names(each.plan)) for each in solutions for s in Side)] * 2 + [17] * 6
        for solution in solutions:
            page.append()
            page.append(
                [self._text(join([solution.plan.title, solution.verdict], ": "), replace(TITLE, size=12))]
            )
            self._legs(page, solution)
            page.append()
            self._costs(page, solution)
            self._shortfalls(page, solution)
            page.append()
            self._stock(page, solution)
        return page

    def lacking(self, own: Own, down: Side) -> Page:
        """An ordinary table, so that the copy is a whole plan without its base. It names no month."""
        plan = own.plans[-1]
        kind = LABELS[Figure.TARIFF if Figure.TARIFF in own.lacks else min(own.lacks)]
        title = _with_unit(Text("Transport tariffs", "Tarif angkut"), plan.units.tariff_label)
        page = self._page(kind, title if Figure.TARIFF in own.lacks else kind, None)
        page.about = Text(
            "What was taken from the earlier plan, so that the copy opens by itself",
            "Angka dari rencana sebelumnya, agar salinan ini dapat dibuka sendiri",
        )
        spelt = [[own.spellings.get((side, name)) for name in side.names(plan)] for side in Side]
        lines = [[at for at, name in enumerate(spelt[s]) if name or s.amount in own.lacks] for s in Side]
        names = [[spelt[side][at] or name for at, name in enumerate(side.names(plan))] for side in Side]
        page.widths = [width_for([*names[0], *names[1]]), *_widths(names[1 - down], lines[1 - down])]
        if Figure.TARIFF in own.lacks:
            page.append()
            self._headings(page, [down.label, *(names[1 - down][at] for at in lines[1 - down])])
            for line in lines[down]:
                cells = ((other, line) if down else (line, other) for other in lines[1 - down])
                tariffs = (plan.tariffs[cell] for cell in cells)
                page.append([Entry(names[down][line]), *(Entry("x" if n is None else n) for n in tariffs)])
        for side in (side for side in Side if side.amount in own.lacks):
            page.append()
            page.append()
            self._headings(page, [side.label, _with_unit(LABELS[side.amount], plan.units.amount_label)])
            for name, amount in zip(names[side], of_places(plan, side.amount), strict=True):
                page.append([Entry(name), Entry(amount)])
        return page

    def changes(self, differences: Sequence[Difference]) -> Page:
        title = Text("Changes made in Salur", "Perubahan di Salur")
        page = self._page(title, title, CHANGES)
        page.about = Text(
            "Rules and edits that have no cell in your workbook",
            "Aturan dan perubahan yang tidak memiliki sel di buku kerja Anda",
        )
        page.append()
        self._headings(page, HEADINGS)
        for difference in differences:
            said = [self._said(content) for content in _with_keys_aside(difference)]
            style = replace(BODY, wrap=difference.kind in (POINT, READ_AS))
            page.append(Entry(value, style) for value in said)
        shown = list(page.rows.values())[page.heading_row :][:500]
        page.widths = [width_for(str(row[at].value or "") for row in shown) for at in range(len(HEADINGS))]
        page.widths = [*page.widths, 0, 0]
        return page

    def emptied(self, name: str) -> Page:
        page = Page(name)
        page.append([self._text(Text("No longer in use.", "Tidak dipakai lagi."), TITLE)])
        page.append([self._text(RESULT, NOTE)])
        return page

    def _grid(self, page: Page, solution: Solution, layout: Layout) -> None:
        plan, down, across = solution.plan, layout.down, Side(1 - layout.down)
        names, sums = [side.names(plan) for side in Side], (solution.sent, solution.received)
        corner = _with_unit(down.label, plan.units.amount_label)
        self._headings(page, [corner, *(names[across][at] for at in layout.orders[across]), _TOTAL])
        top, right, quantities = page.height, len(layout.orders[across]), solution.quantities
        page.widths = [
            width_for(names[down], least=20),
            *_widths(names[across], layout.orders[across]),
            _NUMBER_WIDTH,
        ]

        def summed(value: Decimal, first: Cell, last: Cell) -> Entry:
            return Entry(value, TOTAL, f"SUM({address(first)}:{address(last)})")

        for row, line in enumerate(layout.orders[down], start=top):
            cells = ((other, line) if down else (line, other) for other in layout.orders[across])
            amounts = (Entry(quantities[cell]) if cell in quantities else _UNUSED for cell in cells)
            page.append(
                [Entry(names[down][line]), *amounts, summed(sums[down][line], (row, 1), (row, right))]
            )
        totals = [*(sums[across][at] for at in layout.orders[across]), total(solution.sent)]
        bottom = page.height - 1
        page.append(
            [
                self._text(_TOTAL, TOTAL),
                *(summed(n, (top, at), (bottom, at)) for at, n in enumerate(totals, start=1)),
            ]
        )

    def _list(self, page: Page, solution: Solution, routes: Sequence[Cell]) -> None:
        plan = solution.plan
        amount = _with_unit(LABELS[Figure.ALLOCATION], plan.units.amount_label)
        self._headings(page, [Side.WAREHOUSE.label, Side.DESTINATION.label, amount])
        page.widths = [*(width_for(side.names(plan), least=22) for side in Side), 18]
        for row, column in dict.fromkeys((*routes, *solution.quantities)):
            names = plan.warehouses[row].name, plan.destinations[column].name
            page.append([*map(Entry, names), Entry(solution.quantities.get((row, column)))])

    def _shortfalls(self, page: Page, solution: Solution) -> None:
        if not solution.total_unmet:
            return
        plan = solution.plan
        figures = LABELS[Figure.DEMAND], Text("Delivered", "Terkirim"), Text("Short", "Kurang")
        headings = Side.DESTINATION.label, *(_with_unit(each, plan.units.amount_label) for each in figures)
        page.append()
        page.append(self._text(heading, HEADING) for heading in headings)
        page.widths = [*page.widths, *[_NUMBER_WIDTH] * (len(headings) - len(page.widths))]
        for place, delivered, unmet in zip(
            plan.destinations, solution.delivered, solution.unmet, strict=True
        ):
            if unmet:
                page.append([Entry(place.name), *map(Entry, (place.demand, delivered, unmet))])

    def _legs(self, page: Page, solution: Solution) -> None:
        plan, units = solution.plan, solution.plan.units
        headings = [
            Text("From", "Dari"),
            Text("To", "Ke"),
            _with_unit(Text("Amount", "Jumlah"), units.amount_label),
            _with_unit(LABELS[Figure.TARIFF], units.tariff_label),
            _with_unit(Text("Transport", "Biaya angkut"), units.currency),
            *[Text("Sacks", "Karung")] * bool(plan.lot),
            *[Text("Trips", "Rit")] * bool(plan.truck),
        ]
        page.append(self._text(heading, HEADING) for heading in headings)
        for row, column, quantity, tariff, cost in solution.shipments:
            counts = [plan.lot and quotient(quantity, plan.lot), solution.trips(quantity)]
            values: tuple[Value, ...] = (
                plan.warehouses[row].name,
                plan.destinations[column].name,
                quantity,
                tariff,
            )
            page.append(
                [*map(Entry, values), self._money(plan, cost), *(Entry(Decimal(n)) for n in counts if n)]
            )

    def _costs(self, page: Page, solution: Solution) -> None:
        plan = solution.plan
        parts = (
            (Text("Transport cost", "Biaya angkut"), solution.transport_cost),
            (LABELS[Figure.HANDLING_COST], solution.handling_cost),
            (LABELS[Figure.STORAGE_COST], solution.storage_cost),
        )
        for label, cost in parts if plan.is_network else ():
            page.append([self._text(_with_unit(label, plan.units.currency), BODY), self._money(plan, cost)])
        page.append([self._text(_cost_label(plan), TOTAL), self._money(plan, solution.total_cost, TOTAL)])

    def _stock(self, page: Page, solution: Solution) -> None:
        plan = solution.plan
        headings = (
            Text("Opening stock", "Stok awal"),
            LABELS[Figure.STOCK],
            Text("In by route", "Masuk lewat rute"),
            Text("Out by route", "Keluar lewat rute"),
            Text("To its own demand", "Untuk permintaan sendiri"),
            Text("Closing stock", "Stok akhir"),
        )
        labels = Side.WAREHOUSE.label, *(_with_unit(heading, plan.units.amount_label) for heading in headings)
        page.append(self._text(label, HEADING) for label in labels)
        for row, place in enumerate(plan.warehouses):
            column = plan.transit.get(row)
            arrived, served = (
                ZERO if column is None else n[column] for n in (solution.received, solution.delivered)
            )
            amounts = place.carried, place.stock, arrived, solution.sent[row], served, solution.unused[row]
            page.append([Entry(place.name), *map(Entry, amounts)])

    def _page(self, name: Text, title: Text, note: Text | None) -> Page:
        page = Page(self._name_for(name.say(self._language)))
        page.append([self._text(title, TITLE)])
        if note:
            page.append([self._text(note, NOTE)])
        return page

    def _headings(self, page: Page, headings: Iterable[Text | str]) -> None:
        page.heading_row = page.height if page.heading_row is None else page.heading_row
        page.append(self._text(heading, HEADING) for heading in headings)

    def _said(self, content: Content) -> Value:
        return (
            content.say(self._language) if isinstance(content, Text) else None if content == "" else content
        )

    def _text(self, text: Text | str, style: Style) -> Entry:
        return Entry(self._said(text), style)

    def _money(self, plan: Plan, value: Decimal | None, style: Style = BODY) -> Entry:
        return Entry(value, style, shown_as=number_format(plan.units.money_places([value or ZERO])))


def _widths(names: Sequence[str], lines: Sequence[int]) -> list[int]:
    """Room for an amount, and for the longest word of the heading."""
    return [width_for(names[line].split(), least=_NUMBER_WIDTH) for line in lines]


def _with_unit(label: Text, unit: str) -> Text:
    return join([label, f"({unit})"]) if unit else label


def _cost_label(plan: Plan) -> Text:
    label = Text("Total profit", "Total keuntungan") if plan.maximize else Text("Total cost", "Total biaya")
    return _with_unit(label, plan.units.currency)


def _shortage(solution: Solution) -> Text:
    return Text(
        "Demand is short by {amount} {unit}; see the list below.",
        "Permintaan kurang terpenuhi {amount} {unit}; lihat daftar di bawah.",
        amount=solution.total_unmet,
        unit=solution.plan.units.amount_label,
    )


def _with_keys_aside(difference: Difference) -> Sequence[Content]:
    """What only the program reads goes after the headed columns, where it is hidden."""
    plan, kind, warehouse, destination, was, now = difference
    if kind == POINT:
        return plan, kind, warehouse, "", was, now, destination
    if kind == READ_AS:
        words = Text("As the planner chose in Salur", "Sesuai pilihan perencana di Salur")
        return plan, kind, warehouse, destination, "", words, was, now
    return difference
