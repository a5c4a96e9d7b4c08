"""What the Shipments, Analysis, Charts and Recap tabs contain."""

from collections.abc import Callable, Sequence
from itertools import islice, product

from core import edits
from core.analysis import tables
from core.analysis.choices import compare_starts
from core.analysis.recap import recap_of, why_not_added
from core.analysis.savings import find_savings, unpriced_warning
from core.analysis.sensitivity import Sensitivity
from core.job import Job
from core.solution import Solution
from core.text import Text
from gui.charts import flow_chart, fulfilment_chart, moves_chart, recap_chart
from gui.language import tr
from gui.panels.reports import Block, ReportPage, Section, Task
from gui.panels.table_page import TablePage
from gui.results import Results

_MOST_ASKED = 100
"""Routes, or lines, of the selection that are analysed on a large plan."""

_Buttons = Sequence[tuple[str, Callable[[], object]]]


def _simple(title: Text, make: Callable[[Solution], Block]) -> Section:
    return Section(title, lambda solution: lambda job: [make(solution)])


def shipments_page(results: Results) -> ReportPage:
    return ReportPage(
        results,
        [
            _simple(Text("Shipments", "Pengiriman"), tables.shipments_table),
            _simple(Text("Fulfilment", "Pemenuhan"), tables.fulfilment_table),
            _simple(Text("Stock left", "Sisa stok"), tables.stock_table),
        ],
    )


def charts_page(results: Results) -> ReportPage:
    page = ReportPage(
        results,
        [
            _simple(Text("Flows", "Aliran beras"), flow_chart),
            _simple(Text("Fulfilment", "Pemenuhan"), fulfilment_chart),
            _simple(Text("Cost by move", "Biaya per iterasi"), moves_chart),
        ],
    )
    page.search.hide()
    return page


def recap_page(results: Results) -> ReportPage:
    def section(title: Text, make: Callable[[Sequence[Solution]], Block]) -> Section:
        def prepare(_: Solution) -> Task:
            solutions = results.solutions
            return lambda job: [why_not_added(solutions) or make(solutions)]

        return Section(title, prepare, needs_shipments=False)

    def table(place: int) -> Callable[[Sequence[Solution]], Block]:
        return lambda solutions: tables.recap_tables(recap_of(solutions), solutions[0].plan)[place]

    return ReportPage(
        results,
        [
            section(Text("By month", "Per bulan"), table(0)),
            section(Text("By warehouse", "Per gudang"), table(1)),
            section(Text("By destination", "Per tujuan"), table(2)),
            section(Text("Chart", "Grafik"), recap_chart),
        ],
    )


class AnalysisPage(ReportPage):
    def __init__(self, results: Results, table: TablePage, type_actual: Callable[[], None]) -> None:
        self._table = table
        actual = [(tr("Type actual shipments", "Isi realisasi"), type_actual)]
        super().__init__(
            results,
            [
                Section(Text("Savings", "Penghematan"), _savings, lambda: actual),
                Section(Text("Tariff ranges", "Rentang tarif"), self._ranges),
                Section(Text("One more unit", "Tambahan satu satuan"), self._one_more),
                Section(Text("Equal plans", "Rencana setara"), _equal_plans, self._equal_buttons),
                Section(
                    Text("What if", "Bagaimana jika"), self._what_if, self._pin_buttons, needs_shipments=False
                ),
                Section(Text("Starts compared", "Banding solusi awal"), _starts),
            ],
        )

    def _ranges(self, solution: Solution) -> Task:
        if not _is_large(solution):
            return lambda job: [tables.ranges_table(Sensitivity(solution, job))]
        cells = list(islice(product(*self._table.selected_lines()), _MOST_ASKED))
        return lambda job: [_selection_note(), tables.ranges_table(Sensitivity(solution, job), cells)]

    def _one_more(self, solution: Solution) -> Task:
        if not _is_large(solution):
            return lambda job: [tables.one_more_table(Sensitivity(solution, job))]
        rows, columns = (lines[:_MOST_ASKED] for lines in self._table.selected_lines())
        return lambda job: [
            _selection_note(),
            tables.one_more_table(Sensitivity(solution, job), rows, columns),
        ]

    def _equal_buttons(self) -> _Buttons:
        return [(tr("Move to the plan with this route", "Beralih ke rencana dengan rute ini"), self._prefer)]

    def _prefer(self) -> None:
        document = self._results.document
        if route := self.route():
            document.edit(Text("equal plan", "rencana setara"), edits.preferring(document.plan, route))

    def _what_if(self, solution: Solution) -> Task:
        pinned = self._results.pinned
        if pinned:
            return lambda job: tables.what_if_tables(pinned, solution)
        hint = Text(
            "Pin this result, then change anything: a tariff, a stock, a rule, or all the selected tariffs "
            "by "
            "a percentage (Plan menu). The two results then stand side by side here.",
            "Sematkan hasil ini, lalu ubah apa saja: tarif, persediaan, aturan, atau semua tarif terpilih "
            "dengan "
            "persentase (menu Rencana). Kedua hasil lalu tampil berdampingan di sini.",
        )
        return lambda job: [hint]

    def _pin_buttons(self) -> _Buttons:
        results = self._results
        buttons = [(tr("Pin this result", "Sematkan hasil ini"), lambda: results.pin(results.solution))]
        return (
            [*buttons, (tr("Unpin", "Lepas sematan"), lambda: results.pin(None))]
            if results.pinned
            else buttons
        )


def _is_large(solution: Solution) -> bool:
    return solution.plan.tariffs.counts.size > tables.MOST_ROUTES_RANGED


def _selection_note() -> Text:
    return Text(
        "This plan is large, so the figures are for the cells selected in the table, {most} at most.",
        "Rencana ini besar, jadi yang dihitung adalah sel yang dipilih di tabel, paling banyak {most}.",
        most=_MOST_ASKED,
    )


def _savings(solution: Solution) -> Task:
    def task(job: Job) -> Sequence[Block]:
        if savings := find_savings(solution, job):
            return tables.savings_tables(solution, savings)
        hint = Text(
            "Savings are measured against what the office really shipped. "
            "Type or paste those amounts, or add "
            "a Realisasi column to the tariff sheet.",
            "Penghematan diukur terhadap pengiriman yang sebenarnya. "
            "Ketik atau tempel jumlahnya, atau tambahkan "
            "kolom Realisasi pada lembar Biaya.",
        )
        return [unpriced_warning(solution.plan) or hint]

    return task


def _equal_plans(solution: Solution) -> Task:
    return lambda job: [tables.equal_plans_table(Sensitivity(solution, job))]


def _starts(solution: Solution) -> Task:
    return lambda job: [tables.starts_table(solution, list(compare_starts(solution, job)))]
