"""What the Shipments, Charts and Recap tabs contain."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from core import edits
from core.analysis import loads, tables
from core.analysis.recap import recap_of, why_not_added
from core.analysis.trials import Year
from core.job import Job
from core.plan import Plan
from core.solution import Solution
from core.text import Text, join
from gui.charts import flow_chart, fulfilment_chart, moves_chart, recap_chart, stock_chart
from gui.document import Document
from gui.language import tr
from gui.panels.reports import Block, Buttons, ReportPage, Section, Task
from gui.results import Results


def simple(
    title: Text, *makers: Callable[[Solution], Block], shown: Callable[[], object] = lambda: True
) -> Section:
    return Section(title, lambda solution: lambda job: [make(solution) for make in makers], shown=shown)


def of_year(
    results: Results,
    title: Text,
    make: Callable[[Year, Job], Block],
    shown: Callable[[], object],
    buttons: Callable[[], Buttons] = tuple,
) -> Section:
    def prepare(_: Solution) -> Task:
        year, is_one_of_several = results.year, len(results.document.book.commodities) > 1

        def task(job: Job) -> Sequence[Block]:
            block = why_not_added(year) or make(year, job)
            if is_one_of_several and not isinstance(block, Text):
                block = replace(block, title=join([block.title, year[0].plan.commodity], " · "))
            return [block]

        return task

    return Section(title, prepare, buttons, shown, of_year=True)


def room_section(results: Results, shown: Callable[[], object]) -> Section:
    return of_year(
        results,
        tables.ROOM,
        tables.room_table,
        lambda: shown() and _in_some_month(results.document, _has_limits),
    )


class ShipmentsPage(ReportPage):
    def __init__(self, results: Results) -> None:
        document = results.document
        self._mergers: dict[tuple[int, int], loads.Merger] = {}
        super().__init__(
            results,
            [
                simple(Text("Shipments", "Pengiriman"), tables.shipments_table),
                simple(Text("By warehouse", "Per gudang"), tables.warehouses_table),
                simple(Text("Fulfilment", "Pemenuhan"), tables.fulfilment_table),
                simple(Text("Stock", "Stok gudang"), tables.stock_table),
                simple(
                    Text("Kinds of cost", "Jenis biaya"),
                    tables.costs_table,
                    tables.place_costs_table,
                    shown=lambda: _has_costs(document.plan),
                ),
                Section(
                    lambda: tables.rounding_title(document.plan),
                    self._rounding,
                    shown=lambda: document.plan.lot,
                ),
                Section(tables.SMALL, self._small, self._merge_button, lambda: document.plan.truck),
            ],
        )

    def _rounding(self, solution: Solution) -> Task:
        year = self._results.year
        return lambda job: [
            *tables.rounding_sentences(solution, year, job),
            tables.fulfilment_table(solution),
        ]

    def _small(self, solution: Solution) -> Task:
        year, found = self._results.year, dict[tuple[int, int], loads.Merger]()
        self._mergers = found

        def task(job: Job) -> Sequence[Block]:
            smalls = loads.small_shipments(solution)
            mergers = [loads.merger(solution, small, year, job) for small in smalls[: loads.MOST_PRICED]]
            for small, merged in zip(smalls, mergers, strict=False):
                if isinstance(merged, loads.Merger):
                    found[small.shipment.cell] = merged
            return [tables.small_shipments_table(solution, smalls, mergers)]

        return task

    def _merge_button(self) -> Buttons:
        text = tr("Send it from the main warehouse", "Kirim dari gudang utama")
        return [(text, self._merge)] if self._mergers else []

    def _merge(self) -> None:
        document, route = self._results.document, self.route()
        if route in self._mergers:
            merged = loads.with_merger(document.plan, self._mergers[route])
            document.edit(Text("small shipment", "kiriman kecil"), merged)
        else:
            document.remarked.emit(
                Text(
                    "Choose a row that shows a change in the total.",
                    "Pilih baris yang menunjukkan perubahan total.",
                )
            )


def charts_page(results: Results) -> ReportPage:
    page = ReportPage(
        results,
        [
            simple(Text("Flows", "Aliran"), flow_chart),
            simple(Text("Fulfilment", "Pemenuhan"), fulfilment_chart),
            simple(Text("Cost by move", "Biaya per iterasi"), moves_chart),
        ],
    )
    page.search.hide()
    return page


def recap_page(results: Results) -> ReportPage:
    document = results.document

    def several() -> bool:
        return len(document.months) > 1

    def keeps_stock() -> bool:
        return several() and (
            document.book.is_linked or _in_some_month(document, lambda plan: plan.is_network)
        )

    def table(place: int) -> Callable[[Year, Job], Block]:
        return lambda year, job: tables.recap_tables(recap_of(year, job), year[0].plan)[place]

    def movement(year: Year, job: Job) -> Block:
        return tables.movement_table(recap_of(year, job, with_savings=False), year[0].plan)

    def commodities(_: Solution) -> Task:
        solutions = results.solutions
        return lambda job: [tables.commodities_table(solutions)]

    def plan_together() -> None:
        document.edit_book(edits.Linking.TOGETHER.label, edits.linked(document.book, edits.Linking.TOGETHER))

    def offer() -> Buttons:
        return (
            []
            if document.book.together
            else [(tr("Plan the months together", "Rencanakan bersama"), plan_together)]
        )

    return ReportPage(
        results,
        [
            Section(
                tables.BY_COMMODITY,
                commodities,
                shown=lambda: len(document.book.commodities) > 1,
                of_year=True,
            ),
            of_year(results, tables.BY_MONTH, table(0), several),
            of_year(results, tables.BY_WAREHOUSE, table(1), several),
            of_year(results, tables.BY_DESTINATION, table(2), several),
            of_year(results, Text("Chart", "Grafik"), lambda year, job: recap_chart(year), several),
            of_year(
                results,
                Text("Year view", "Tinjauan setahun"),
                lambda year, job: stock_chart(year),
                keeps_stock,
            ),
            of_year(
                results,
                tables.STOCK_BY_MONTH,
                lambda year, job: tables.stock_by_month_table(year),
                keeps_stock,
            ),
            of_year(results, tables.MOVEMENT, movement, keeps_stock),
            of_year(results, tables.SHORT_BY_MONTH, lambda year, job: tables.shortfalls_table(year), several),
            of_year(
                results,
                tables.TOGETHER,
                tables.together_table,
                keeps_stock,
                offer,
            ),
            room_section(results, several),
        ],
    )


def _in_some_month(document: Document, holds: Callable[[Plan], bool]) -> bool:
    return any(holds(document.book.plans[index]) for index in document.months)


def _has_limits(plan: Plan) -> bool:
    limits = (*(w.storage_limit for w in plan.warehouses), *(d.intake_limit for d in plan.destinations))
    return plan.is_network and any(limit is not None for limit in limits)


def _has_costs(plan: Plan) -> bool:
    return any(w.storage_cost for w in plan.warehouses) or any(d.handling_cost for d in plan.destinations)
