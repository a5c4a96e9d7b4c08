"""The strip of headline figures, and under it what stands in the way of full deliveries."""

from dataclasses import replace
from decimal import Decimal
from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from core.analysis.choices import Fairer, fairer_choices, who_goes_without
from core.analysis.savings import baseline_cost, cost_per_unit
from core.analysis.tables import total_label
from core.exact import difference, percent
from core.plan import Plan, Shortage
from core.solution import Solution, Status
from core.text import Text, join
from gui.language import say, tr
from gui.panels.banner import Banner
from gui.results import PATIENCE_SECONDS, Results
from gui.widgets import STRETCH, ElidedLabel, card, column, label, row, with_role
from gui.worker import Worker

_MOST_CONFLICTS = 2
_WIDTH_FOR_DETAILS = 1200


class Figure(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name, self.value, self.detail = (
            ElidedLabel(role="caption"),
            label(role="figure"),
            ElidedLabel(role="muted"),
        )
        self.setLayout(column(self.name, row(self.value, self.detail, STRETCH), spacing=0))

    def show_figure(self, name: Text, value: Text | None = None, detail: Text | None = None) -> None:
        self.name.setText(say(name))
        self.value.setText(say(value) if value else "–")
        self.detail.setText(say(detail) if detail else "")
        self.show()


class Summary(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self.worker = Worker(self)
        self.cost, self.shipped, self.gap, self.compared = (Figure() for _ in range(4))
        self.gap.detail.setMaximumWidth(220)
        self.status = label()
        self.banner = Banner()
        figures = row(
            self.cost, self.shipped, self.gap, self.compared, STRETCH, spacing=24, margins=(14, 7, 12, 7)
        )
        figures.addLayout(column(STRETCH, self.status, STRETCH, spacing=0))
        self.setLayout(column(card(figures), self.banner, spacing=6))
        results.changed.connect(self._refresh)
        results.pin_changed.connect(self._refresh)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        for figure in (self.cost, self.shipped):
            figure.detail.setVisible(self.width() >= _WIDTH_FOR_DETAILS)

    def _refresh(self) -> None:
        self.worker.cancel()
        if not self._results.document.is_open:
            return
        solution = self._results.solution
        self._show_figures(solution)
        if self._results.document.plan.is_blank:
            with_role(self.status, "waiting").setText(tr("Not filled in", "Belum diisi"))
            self.banner.hide()
            return
        if solution is None:
            waiting = (
                tr("Solving…", "Menghitung…")
                if self._results.worker.busy
                else tr("Not solved", "Belum dihitung")
            )
            with_role(self.status, "waiting").setText(waiting)
            # Kept in place but empty, so that the table does not jump with every edit.
            self.banner.blank()
            return
        role = {Status.OPTIMAL: "good", Status.PARTIAL: "doubtful", Status.INFEASIBLE: "bad"}[solution.status]
        with_role(self.status, role).setText(say(solution.status.label))
        self._show_obstacles(solution)

    def _show_figures(self, solution: Solution | None) -> None:
        plan = self._results.document.plan
        units, shipped = plan.units, Text("Shipped", "Terkirim")
        self.compared.hide()
        if solution is None or solution.total_cost is None:
            self.cost.show_figure(total_label(plan))
            self.shipped.show_figure(shipped)
            self.gap.show_figure(Text("Shortfall", "Kekurangan"))
            return
        rate = cost_per_unit(solution.total_cost, solution.total_shipped)
        per_unit = None if rate is None else join([units.money(rate), units.one], "/")
        self.cost.show_figure(total_label(plan), units.money(solution.total_cost), per_unit)
        routes = Text("routes: {count}", "{count} rute", count=len(solution.shipments))
        self.shipped.show_figure(shipped, units.quantity(solution.total_shipped), routes)
        if solution.total_unmet:
            gap = units.quantity(solution.total_unmet)
            self.gap.show_figure(Text("Shortfall", "Kekurangan"), gap, who_goes_without(solution, 2))
        else:
            met = Text("all demand met", "semua terpenuhi") if solution.total_shipped else None
            self.gap.show_figure(Text("Stock left", "Sisa stok"), units.quantity(solution.total_unused), met)
        pinned, baseline = self._results.pinned, baseline_cost(plan)
        if pinned and pinned.total_cost is not None and _measure(pinned.plan) == _measure(plan):
            name = Text("the pinned result", "hasil tersemat")
            self._compare(name, solution, pinned.total_cost, pinned.received == solution.received)
        elif baseline is not None:
            name = Text("the actual", "realisasi")
            self._compare(name, solution, baseline, plan.actual_totals[1] == solution.received)

    def _compare(self, other: Text, solution: Solution, before: Decimal, same_deliveries: bool) -> None:
        change = difference(solution.total_cost or Decimal(0), before)
        if change > 0:
            name = Text("Above {other}", "Di atas {other}", other=other)
        elif solution.plan.maximize:
            name = Text("Below {other}", "Di bawah {other}", other=other)
        else:
            name = Text("Saved on {other}", "Hemat dari {other}", other=other)
        if not same_deliveries:
            name = Text("{name} (deliveries differ)", "{name} (kiriman berbeda)", name=name)
        share = percent(change.copy_abs(), before.copy_abs())
        detail = None if share is None else join([share, "%"], "")
        self.compared.show_figure(name, solution.plan.units.money(change.copy_abs()), detail)

    def _show_obstacles(self, solution: Solution) -> None:
        if solution.conflicts:
            messages = [conflict.message for conflict in solution.conflicts[:_MOST_CONFLICTS]]
            if (more := len(solution.conflicts) - _MOST_CONFLICTS) > 0:
                messages.append(
                    Text("Further conflicts: {count}.", "Pertentangan lain: {count}.", count=more)
                )
            self.banner.say(join(messages), role="danger-card")
            return
        sentences = [*solution.cautions, *filter(None, [solution.stranded or _shortage(solution)])]
        if not sentences:
            self.banner.hide()
            return
        self.banner.say(join(sentences))
        if solution.total_unmet:
            offer = partial(self._offer, solution, join(sentences))
            self.worker.run(partial(fairer_choices, solution), offer, patience=PATIENCE_SECONDS / 4)

    def _offer(self, solution: Solution, sentence: Text, choices: tuple[Fairer, ...]) -> None:
        units, buttons = solution.plan.units, []
        for choice in choices:
            price = [units.money(choice.extra_cost, signed=True)]
            price += [units.quantity(-choice.less_shipped, signed=True)] if choice.less_shipped else []
            buttons.append((join([choice.label, join(price, ", ")], ": "), partial(self._adopt, choice)))
        self.banner.say(join([sentence, Text("Fairer:", "Lebih adil:")]) if choices else sentence, buttons)

    def _adopt(self, choice: Fairer) -> None:
        document = self._results.document
        plan = replace(document.plan, shortage=choice.shortage, min_service=choice.min_service)
        document.edit(choice.label, plan)


def _measure(plan: Plan) -> object:
    return plan.name, plan.maximize, plan.units.currency


def _shortage(solution: Solution) -> Text | None:
    plan = solution.plan
    if not solution.total_unmet:
        return None
    if plan.shortage is Shortage.PROPORTIONAL:
        return Text(
            "Stock is {amount} short, and the shortage is shared in proportion.",
            "Persediaan kurang {amount}, dan kekurangannya dibagi secara proporsional.",
            amount=plan.units.quantity(solution.total_unmet),
        )
    share, worst = max(
        (percent(unmet, destination.demand, 1) or Decimal(0), -place)
        for place, (destination, unmet) in enumerate(zip(plan.destinations, solution.unmet, strict=True))
        if unmet
    )
    if (count := sum(map(bool, solution.unmet))) > 1:
        return Text(
            "Stock is short for {count} destinations. {name} is worst off, by {share}%.",
            "Persediaan kurang untuk {count} tujuan; terparah {name}, kurang {share}%.",
            count=count,
            name=plan.destinations[-worst].name,
            share=share,
        )
    return Text(
        "Stock is short: {name} goes without {share}% of its demand.",
        "Persediaan kurang: {name} tidak menerima {share}% permintaannya.",
        name=plan.destinations[-worst].name,
        share=share,
    )
