"""The plan that the present choice gives, or what stands in its way."""

from decimal import Decimal

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from core.plan import Plan
from core.text import Text, join, one_line
from core.workbook import Remark
from core.workbook.importer import Attempt
from core.workbook.numbers import shortened
from gui.language import number, say, tr
from gui.theme import colours, font
from gui.widgets import ElidedLabel, column, label, row, with_role

_MOST_LINES, _MOST_REMARKS = 12, 60


class Preview(QWidget):
    remark_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.summary = ElidedLabel("", "muted")
        self.table = QTableWidget()
        self.table.setAccessibleName(tr("Preview", "Pratinjau"))
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.table.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.table.setTabKeyNavigation(False)
        self.table.setStyleSheet("QHeaderView::section { padding: 2px 8px; }")
        self.table.verticalHeader().setDefaultSectionSize(23)
        self.remarks = QListWidget()
        self.remarks.setAccessibleName(tr("Notices and faults", "Catatan dan kesalahan"))
        self.remarks.setWordWrap(True)
        self.remarks.setSpacing(3)
        self.remarks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remarks.itemClicked.connect(self._choose)
        self.remarks.itemActivated.connect(self._choose)
        self._shown: list[Remark] = []
        self._bold = font(bold=True)
        title, body = (
            row(label(tr("Preview", "Pratinjau"), "heading"), self.summary),
            row(self.table, self.remarks),
        )
        title.setStretch(1, 1)
        body.setStretch(0, 2)
        body.setStretch(1, 1)
        self.setLayout(column(title, body, spacing=4))

    def show_waiting(self, activity: str) -> None:
        with_role(self.summary, "muted").setText(activity)
        self.table.setEnabled(False)

    def show_attempt(self, attempt: Attempt) -> None:
        reading = attempt.reading
        self._shown = [*attempt.faults, *(reading.notices if reading else ())][:_MOST_REMARKS]
        self.remarks.clear()
        for at, remark in enumerate(self._shown):
            item = QListWidgetItem(one_line(say(remark.full)))
            item.setForeground(colours().danger if at < len(attempt.faults) else colours().warning)
            self.remarks.addItem(item)
        self.remarks.setVisible(bool(self._shown))
        self.table.setVisible(reading is not None)
        self.table.setEnabled(True)
        if reading is None:
            self.summary.setText(tr("Cannot be opened yet", "Belum dapat dibuka"))
            return
        self.summary.setText(say(_summary(reading.book.plans)))
        self._show_plan(reading.book.plans[0])

    def _choose(self, item: QListWidgetItem) -> None:
        self.remark_chosen.emit(self._shown[self.remarks.row(item)])

    def _show_plan(self, plan: Plan) -> None:
        """Its first rows and columns, with the amounts first so that they are always in view."""
        warehouses, destinations = plan.warehouses[:_MOST_LINES], plan.destinations[:_MOST_LINES]
        self.table.clear()
        self.table.setRowCount(len(warehouses) + 1)
        self.table.setColumnCount(len(destinations) + 1)
        self.table.setVerticalHeaderLabels(
            [tr("Demand", "Permintaan"), *(shortened(w.name, 24) for w in warehouses)]
        )
        self.table.setHorizontalHeaderLabels(
            [tr("Stock", "Persediaan"), *(shortened(d.name, 18) for d in destinations)]
        )
        for across, destination in enumerate(destinations):
            self._put(0, across + 1, destination.demand)
        for down, warehouse in enumerate(warehouses):
            self._put(down + 1, 0, warehouse.stock)
            for across in range(len(destinations)):
                self._put(down + 1, across + 1, plan.tariffs[down, across])
        self.table.resizeColumnsToContents()

    def _put(self, down: int, across: int, value: Decimal | None) -> None:
        item = QTableWidgetItem(tr("closed", "tutup") if value is None else number(value))
        item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if not (down and across):
            item.setFont(self._bold)
        self.table.setItem(down, across, item)


def _summary(plans: tuple[Plan, ...]) -> Text:
    plan, units = plans[0], plans[0].units
    parts = [
        Text(
            "{rows} warehouses × {columns} destinations",
            "{rows} gudang × {columns} tujuan",
            rows=plan.shape[0],
            columns=plan.shape[1],
        ),
        Text("stock {amount}", "persediaan {amount}", amount=units.quantity(plan.total_stock)),
        Text("demand {amount}", "permintaan {amount}", amount=units.quantity(plan.total_demand)),
    ]
    if units.tariff_label:
        parts.append(Text("tariffs in {unit}", "tarif dalam {unit}", unit=units.tariff_label))
    if len(plans) > 1:
        parts.insert(
            0,
            Text(
                "{name}, first of {count} plans",
                "{name}, pertama dari {count} rencana",
                name=plan.name,
                count=len(plans),
            ),
        )
    return join(parts, " · ")
