"""What the Analysis tab contains."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice, product

from core import edits
from core.analysis import tables
from core.analysis.choices import compare_starts, why_starts_not_compared
from core.analysis.comparison import headline
from core.analysis.savings import find_savings, unpriced_warning
from core.analysis.sensitivity import Sensitivity, why_not_ranged
from core.job import Job
from core.solution import Solution
from core.text import Text
from gui.charts import warehouse_chart
from gui.language import tr
from gui.panels.reports import Block, Buttons, ReportPage, Section, Task
from gui.panels.sections import room_section, simple
from gui.panels.table_page import TablePage
from gui.results import Results

_MOST_ASKED = 100
"""Routes, or lines, of the selection that are analysed on a large plan."""

_FOR_THE_SELECTION = Text(
    "This plan is large, so the figures are for the cells selected in the table, {most} at most.",
    "Rencana ini besar, jadi yang dihitung adalah sel yang dipilih di tabel, paling banyak {most}.",
    most=_MOST_ASKED,
)


class AnalysisPage(ReportPage):
    def __init__(self, results: Results, table: TablePage, type_actual: Callable[[], None]) -> None:
        self._table, document = table, results.document
        actual = [(tr("Type actual shipments", "Isi realisasi"), type_actual)]
        super().__init__(
            results,
            [
                Section(Text("Overview", "Ringkasan"), self._overview),
                simple(
                    tables.DETOURS,
                    tables.detours_table,
                    shown=lambda: tables.has_cheapest(document.plan),
                ),
                Section(
                    lambda: tables.savings_title(document.plan),
                    _savings,
                    lambda: [] if document.plan.actual_from_solver else actual,
                ),
                Section(
                    Text("What if", "Bagaimana jika"), self._what_if, self._pin_buttons, needs_shipments=False
                ),
                room_section(results, lambda: len(document.months) == 1),
                Section(tables.RANGES, self._ranges),
                Section(Text("One more unit", "Tambahan satu satuan"), self._one_more),
                Section(
                    tables.EQUAL_PLANS,
                    lambda solution: _sensitive(solution, tables.equal_plans_table),
                    self._equal_buttons,
                ),
                Section(tables.STARTS, _starts),
            ],
        )

    def _overview(self, solution: Solution) -> Task:
        pinned = self._results.pinned

        def task(job: Job) -> Sequence[Block]:
            against = [found.sentence] if (found := headline(solution, pinned)) else []
            return [*against, *tables.overview_sentences(solution, job), warehouse_chart(solution)]

        return task

    def _ranges(self, solution: Solution) -> Task:
        if not _is_large(solution):
            return _sensitive(solution, tables.ranges_table)
        cells = list(islice(product(*self._table.selected_lines()), _MOST_ASKED))
        return _sensitive(solution, lambda found: tables.ranges_table(found, cells), _FOR_THE_SELECTION)

    def _one_more(self, solution: Solution) -> Task:
        if not _is_large(solution):
            return _sensitive(solution, tables.one_more_table)
        rows, columns = (lines[:_MOST_ASKED] for lines in self._table.selected_lines())
        return _sensitive(
            solution, lambda found: tables.one_more_table(found, rows, columns), _FOR_THE_SELECTION
        )

    def _equal_buttons(self) -> Buttons:
        text = tr("Move to the plan with this route", "Beralih ke rencana dengan rute ini")
        return [(text, self._prefer)] if self.tables else []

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
            "by a percentage (Plan menu). The two results then stand side by side here.",
            "Sematkan hasil ini, lalu ubah apa saja: tarif, persediaan, aturan, atau semua tarif terpilih "
            "dengan persentase (menu Rencana). Kedua hasil lalu tampil berdampingan di sini.",
        )
        return lambda job: [hint]

    def _pin_buttons(self) -> Buttons:
        results = self._results
        pin = tr("Pin this result", "Sematkan hasil ini"), lambda: results.pin(results.solution)
        return [pin, (tr("Unpin", "Lepas sematan"), lambda: results.pin(None))] if results.pinned else [pin]


def _is_large(solution: Solution) -> bool:
    return solution.plan.tariffs.counts.size > tables.MOST_ROUTES_RANGED


def _sensitive(solution: Solution, make: Callable[[Sensitivity], tables.Table], *notes: Text) -> Task:
    if reason := why_not_ranged(solution):
        return lambda job: [reason]

    def task(job: Job) -> Sequence[Block]:
        table = make(Sensitivity(solution, job))
        return [replace(table, notes=(*notes, *table.notes))]

    return task


def _savings(solution: Solution) -> Task:
    def task(job: Job) -> Sequence[Block]:
        if savings := find_savings(solution, job):
            return tables.savings_tables(solution, savings)
        hint = Text(
            "Savings are measured against what the office really shipped. Type or paste those amounts, or "
            "add a Realisasi column to the tariff sheet.",
            "Penghematan diukur terhadap pengiriman yang sebenarnya. Ketik atau tempel jumlahnya, atau "
            "tambahkan kolom Realisasi pada lembar Biaya.",
        )
        return [unpriced_warning(solution.plan) or hint]

    return task


def _starts(solution: Solution) -> Task:
    return lambda job: [
        why_starts_not_compared(solution)
        or tables.starts_table(solution, list(compare_starts(solution, job)))
    ]
