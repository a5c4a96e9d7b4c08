"""The form that closes, bounds or locks routes."""

from collections.abc import Callable
from decimal import Decimal

from PySide6.QtWidgets import QComboBox, QWidget

from core.exact import ZERO
from core.plan import InvalidPlan, Limit, Plan
from core.tariffs import Cell
from core.text import Text, one_line
from gui.dialogs.form import Form, number_field, number_in, with_unit
from gui.language import tr

_BOUNDED, _LOCKED, _CLOSED = range(3)


class LineChooser(QComboBox):
    """One warehouse or destination, all of them, or the several that are selected in the table."""

    def __init__(self, names: list[str], selected: list[int]) -> None:
        super().__init__()
        self._groups = [list(range(len(names)))]
        texts = [tr("All", "Semua")]
        if 1 < len(selected) < len(names):
            self._groups.append(selected)
            texts.append(tr("The {count} selected", "{count} yang dipilih", count=len(selected)))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.addItems(texts + [one_line(name) for name in names])
        self.setCurrentIndex(len(texts) + selected[0] if len(selected) == 1 else len(texts) - 1)

    def lines(self) -> list[int]:
        place = self.currentIndex()
        return self._groups[place] if place < len(self._groups) else [place - len(self._groups)]


class RouteRuleForm(Form):
    def __init__(
        self,
        parent: QWidget,
        plan: Plan,
        selected: tuple[list[int], list[int]],
        shipped: Decimal | None,
        apply: Callable[[list[int], list[int], Limit], None],
    ) -> None:
        """`shipped` is what the first selected route carries now: the amount offered for locking."""
        first: Cell = (min(selected[0], default=0), min(selected[1], default=0))
        limit, none = plan.limit(first), tr("none", "tidak ada")
        self.rows = LineChooser([warehouse.name for warehouse in plan.warehouses], selected[0])
        self.columns = LineChooser([destination.name for destination in plan.destinations], selected[1])
        self.kind = QComboBox()
        self.kind.addItems(
            [
                tr("Open, within limits", "Terbuka, dengan batas"),
                tr("Locked", "Dikunci"),
                tr("Closed", "Ditutup"),
            ]
        )
        self.minimum = number_field(limit.minimum or None, none)
        self.maximum = number_field(limit.maximum or None, none)
        self.amount = number_field(limit.minimum if limit.locked else shipped)
        unit = plan.units.amount_label
        super().__init__(
            parent,
            tr("Route rule", "Aturan rute"),
            tr("Leave both limits empty to free the route.", "Kosongkan kedua batas untuk membebaskan rute."),
            [
                (tr("From", "Dari gudang"), self.rows),
                (tr("To", "Ke tujuan"), self.columns),
                (tr("The route is", "Rute"), self.kind),
                (with_unit(tr("Minimum", "Minimum"), unit), self.minimum),
                (with_unit(tr("Maximum", "Maksimum"), unit), self.maximum),
                (with_unit(tr("Locked at", "Dikunci pada"), unit), self.amount),
            ],
            lambda: apply(self.rows.lines(), self.columns.lines(), self._limit()),
        )
        self.kind.currentIndexChanged.connect(self._enable_fields)
        self.kind.setCurrentIndex(_CLOSED if limit.closed else _LOCKED if limit.locked else _BOUNDED)
        self._enable_fields()

    def _enable_fields(self) -> None:
        kind = self.kind.currentIndex()
        for field, wanted in ((self.minimum, _BOUNDED), (self.maximum, _BOUNDED), (self.amount, _LOCKED)):
            field.setEnabled(kind == wanted)

    def _limit(self) -> Limit:
        if self.kind.currentIndex() == _CLOSED:
            return Limit(maximum=ZERO)
        if self.kind.currentIndex() == _BOUNDED:
            return Limit(number_in(self.minimum) or ZERO, number_in(self.maximum))
        if (amount := number_in(self.amount)) is None:
            raise InvalidPlan(Text("Type the amount to lock.", "Ketik jumlah yang dikunci."))
        return Limit(amount, amount)
