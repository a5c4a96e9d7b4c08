"""The verdict and the total that the present choices give, or what stands in their way."""

from collections.abc import Sequence
from decimal import Decimal

from PySide6.QtWidgets import QWidget

from core.analysis.labels import total_label
from core.exact import difference, total
from core.solution import Solution, Status
from core.text import Text
from gui.language import say, tr
from gui.widgets import ElidedLabel, label, row, with_role


class ResultBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.verdict, self.name, self.cost = label(), label(role="muted"), label(role="small-figure")
        self.detail = ElidedLabel()
        self._first: tuple[int, Decimal] | None = None
        box = row(self.verdict, self.name, self.cost, self.detail, spacing=8)
        box.setStretch(3, 1)
        self.setLayout(box)

    def show_waiting(self, activity: Text, fraction: float | None = None) -> None:
        self._show("waiting", say(activity) + ("…" if fraction is None else f"… {fraction:.0%}"))

    def show_fault(self, reason: str) -> None:
        self._show("bad", tr("No plan yet", "Belum ada rencana"), detail=reason)

    def show_solutions(self, solutions: Sequence[Solution], *, is_edited: bool = False) -> None:
        """Of several plans: the worst verdict, and the sum. A change is told against the first total."""
        worst = max(
            solutions,
            key=lambda s: (
                s.status is Status.INFEASIBLE,
                bool(s.unconfirmed),
                s.status is not Status.OPTIMAL,
            ),
        )
        role = "good" if worst.status is Status.OPTIMAL and not worst.unconfirmed else "doubtful"
        plan, costs = worst.plan, [own.total_cost for own in solutions if own.total_cost is not None]
        if len(costs) < len(solutions):
            self._show("bad", say(worst.verdict), detail=say(worst.reason) if worst.reason else "")
            return
        if len({(own.plan.units.currency, own.plan.maximize) for own in solutions}) > 1:
            self._show(role, say(worst.verdict))
            return
        name, cost = total_label(plan), total(costs)
        if len(solutions) > 1:
            name = Text("{name}, {n} plans", "{name}, {n} rencana", name=name, n=len(solutions))
        if is_edited:
            name = Text(
                "{name}, with your edits in Salur", "{name}, dengan suntingan Anda di Salur", name=name
            )
        self._first = self._first or (len(solutions), cost)
        change = difference(cost, self._first[1]) if len(solutions) == self._first[0] else None
        detail = say(plan.units.money(change, signed=True)) if change else ""
        self._show(role, say(worst.verdict), say(name), say(plan.units.money(cost)), detail)

    def _show(self, role: str, verdict: str, name: str = "", cost: str = "", detail: str = "") -> None:
        with_role(self.verdict, role).setText(verdict)
        with_role(self.detail, "muted" if cost else "error").setText(detail)
        for each, words in ((self.name, name), (self.cost, cost)):
            each.setText(words)
            each.setVisible(bool(words))
