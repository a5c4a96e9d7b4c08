"""The Rules tab: the settings of the whole plan, and a list of every rule in force."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from core import edits
from core.analysis.rules import Kind, Rule, rules_of, without_rule
from core.exact import ZERO
from core.plan import InvalidPlan, Plan, Shortage
from core.text import Text, one_line
from core.units import Mass
from gui.dialogs.form import number_in, shown
from gui.document import Document
from gui.language import say, tr
from gui.plan_commands import PlanCommands
from gui.widgets import STRETCH, button, card, chooser, column, label, row, scrolling, with_role

_MASSES = (*Mass, None)
_PADDING = QSize(40, 14)
_RULE = Text("rule", "aturan")

_Offer = tuple[str, str, Callable[[], object]]
"""A kind of rule: its name, what it is for, and the command that adds one."""


class _Sentences(QStyledItemDelegate):
    """Qt wraps as if the style sheet's padding were not there, and so cuts the end off some rules."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        room = QRect(0, 0, self._view.viewport().width() - _PADDING.width(), 0)
        text = self._view.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(room.width(), text.height() + _PADDING.height())


class RulesPage(QWidget):
    place_chosen = Signal(object, object)

    def __init__(self, document: Document, commands: PlanCommands) -> None:
        super().__init__()
        self._document = document
        self._rules: list[Rule] = []
        side = card(
            column(
                scrolling(column(self._form(commands), STRETCH, margins=(14, 10, 14, 10))),
                margins=(3, 3, 3, 3),
            )
        )
        side.setFixedWidth(416)
        self.setLayout(row(side, self._listing(_offers(commands))))
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def finish(self) -> bool:
        """Takes the percentage being typed. False if it was refused."""
        if not self._document.is_open or not self.service.isModified():
            return True
        self.service.setModified(False)
        try:
            self._change(replace(self._document.plan, min_service=number_in(self.service) or ZERO))
        except InvalidPlan as error:
            self.service.setText(shown(self._document.plan.min_service or None))
            self._show_error(say(error.reason))
            return False
        self._show_error("")
        return True

    def _listing(self, offers: list[_Offer]) -> QWidget:
        self.list = with_role(QListWidget(), "bare")
        self.list.setWordWrap(True)
        self.list.setItemDelegate(_Sentences(self.list))
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setAccessibleName(tr("Rules in force", "Aturan yang berlaku"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemActivated.connect(self._jump)
        self.list.currentRowChanged.connect(self._show_buttons)
        delete = QShortcut(QKeySequence(Qt.Key.Key_Delete), self.list, self._remove)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        self.remove = button(tr("Remove", "Hapus"), self._remove, "small", "remove")
        menu = QMenu(self)
        for name, _, command in offers:
            menu.addAction(name).triggered.connect(lambda _=False, run=command: run())
        self.add = button(
            tr("Add a rule", "Tambah aturan"),
            lambda: menu.popup(self.add.mapToGlobal(self.add.rect().bottomLeft())),
            "small",
            "add",
        )
        choices = QFormLayout(verticalSpacing=10, horizontalSpacing=12)
        for name, purpose, command in offers:
            choices.addRow(first := button(name, command, "small", "add"), label(purpose, "muted", wrap=True))
            first.setFixedWidth(230)
            first.setStyleSheet("text-align: left")
        choices.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self._choices = scrolling(column(choices, STRETCH, margins=(0, 6, 0, 0)))
        self._hint = label(role="muted", wrap=True)
        heading = row(
            label(tr("Rules in force", "Aturan yang berlaku"), "figure"), STRETCH, self.add, self.remove
        )
        return card(column(heading, self._hint, self.list, self._choices, margins=(14, 12, 14, 10)))

    def _form(self, commands: PlanCommands) -> QFormLayout:
        self.shortage = chooser(
            [
                (tr("Borne by the dearest to reach", "Ditanggung tujuan termahal"), Shortage.CHEAPEST),
                (tr("Shared in proportion", "Dibagi secara proporsional"), Shortage.PROPORTIONAL),
            ],
            lambda shortage: self._change(replace(self._document.plan, shortage=shortage)),
        )
        self.service = QLineEdit()
        self.service.setPlaceholderText(tr("none", "tidak ada"))
        self.service.editingFinished.connect(self.finish)
        self.error = label(role="error", wrap=True)
        self.linking = chooser([(say(each.label), each) for each in edits.Linking], commands.book.link_months)
        self._linking_note = label(role="muted", wrap=True)
        self.goal = chooser(
            [(tr("Least cost", "Biaya terendah"), False), (tr("Most profit", "Keuntungan tertinggi"), True)],
            lambda maximize: self._change_all(_RULE, lambda plan: replace(plan, maximize=maximize)),
        )
        masses = [(mass or tr("not stated", "tidak disebut"), mass) for mass in _MASSES]
        self.amount_unit = chooser(masses, lambda mass: self._set_units(self._document.months, amount=mass))
        self.tariff_unit = chooser(
            masses, lambda mass: self._set_units(self._document.months, tariff_per=mass)
        )
        self.rupiah = QCheckBox(tr("Money is in rupiah", "Uang dalam rupiah"))
        self.rupiah.clicked.connect(lambda ticked: self._set_units(None, currency="Rp" if ticked else ""))
        self._month, self._units = label(role="heading", wrap=True), label(role="heading", wrap=True)
        self._all = label(tr("All months", "Semua bulan"), "heading")
        units_note = tr(
            "Units say what the numbers mean; changing one does not convert them.",
            "Satuan menjelaskan arti angka; mengubahnya tidak mengonversi angka.",
        )
        for heading in (self._all, self._units):
            heading.setContentsMargins(0, 10, 0, 0)
        form = self._settings = QFormLayout(verticalSpacing=8)
        form.addRow(self._month)
        form.addRow(tr("A shortage is", "Kekurangan"), self.shortage)
        form.addRow(tr("Minimum service (%)", "Layanan minimum (%)"), self.service)
        form.addRow(self.error)
        form.addRow(self._all)
        form.addRow(tr("Aim", "Sasaran"), self.goal)
        form.addRow(tr("Between months", "Antarbulan"), self.linking)
        form.addRow(self._linking_note)
        form.addRow(self._units)
        form.addRow(tr("Amounts in", "Jumlah dalam"), self.amount_unit)
        form.addRow(tr("Tariffs per", "Tarif per"), self.tariff_unit)
        form.addRow(self.rupiah)
        form.addRow(label(units_note, "muted", wrap=True))
        return form

    def _refresh(self) -> None:
        if not self._document.is_open or not self.isVisible():
            return
        self._show_settings()
        self._rules = list(rules_of(self._document.plan, most=200))
        self.list.clear()
        self.list.addItems([one_line(say(rule.sentence)) for rule in self._rules])
        self._hint.setText(
            tr("Double-click a rule to see it in the table.", "Klik ganda aturan untuk melihatnya di tabel.")
            if self._rules
            else tr(
                "None besides stock and demand. Add one here, or right-click in the table.",
                "Tidak ada selain persediaan dan permintaan. Tambahkan di sini, atau klik kanan di tabel.",
            )
        )
        for widget in (self.list, self.add, self.remove):
            widget.setVisible(bool(self._rules))
        self._choices.setVisible(not self._rules)
        self._show_buttons()

    def _show_settings(self) -> None:
        plan, book = self._document.plan, self._document.book
        self._month.setText(one_line(plan.title) or tr("This month", "Bulan ini"))
        self.goal.setCurrentIndex(int(plan.maximize))
        self.shortage.setCurrentIndex(list(Shortage).index(plan.shortage))
        self.service.setText(shown(plan.min_service or None))
        self._show_error("")
        linking = edits.Linking.of(book)
        self.linking.setCurrentIndex(list(edits.Linking).index(linking))
        self._linking_note.setText(say(linking.meaning))
        for widget in (self.linking, self._linking_note):
            self._settings.setRowVisible(widget, len(self._document.months) > 1 or book.is_linked)
        own = tr("Units of {name}", "Satuan {name}", name=one_line(plan.commodity))
        self._units.setText(own if len(book.commodities) > 1 else tr("Units", "Satuan"))
        self.amount_unit.setCurrentIndex(_MASSES.index(plan.units.amount))
        self.tariff_unit.setCurrentIndex(_MASSES.index(plan.units.tariff_per))
        self.rupiah.setChecked(plan.units.currency == "Rp")

    def _show_error(self, reason: str) -> None:
        self.error.setText(reason)
        self._settings.setRowVisible(self.error, bool(reason))

    def _change(self, plan: Plan) -> None:
        self._document.edit(_RULE, plan)

    def _change_all(
        self, what: Text, change: Callable[[Plan], Plan], indexes: Iterable[int] | None = None
    ) -> None:
        self._document.edit_book(what, edits.changed_plans(self._document.book, change, indexes))

    def _set_units(self, indexes: Iterable[int] | None, **changes: Any) -> None:
        self._change_all(
            Text("units", "satuan"), lambda plan: replace(plan, units=replace(plan.units, **changes)), indexes
        )

    def _current(self) -> Rule | None:
        is_chosen = 0 <= self.list.currentRow() < len(self._rules) and self._document.is_open
        return self._rules[self.list.currentRow()] if is_chosen else None

    def _show_buttons(self) -> None:
        rule = self._current()
        self.remove.setEnabled(rule is not None and without_rule(self._document.plan, rule) is not None)

    def _remove(self) -> None:
        if not (rule := self._current()):
            return
        document = self._document
        if rule.kind is Kind.SETTLED:
            document.edit_book(_RULE, edits.unsettled(document.book, [rule.key]))
        elif rule.kind is Kind.MAXIMIZE:
            self._change_all(_RULE, lambda plan: replace(plan, maximize=False))
        elif plan := without_rule(self._document.plan, rule):
            self._change(plan)

    def _jump(self) -> None:
        if (rule := self._current()) and (rule.row, rule.column) != (None, None):
            self.place_chosen.emit(rule.row, rule.column)


def _offers(commands: PlanCommands) -> list[_Offer]:
    return [
        (
            tr("Route rule…", "Aturan rute…"),
            tr(
                "Close a route, lock it, or give it a minimum or a maximum.",
                "Tutup atau kunci rute, atau beri minimum dan maksimum.",
            ),
            commands.limit_routes,
        ),
        (
            tr("Reserve stock…", "Stok minimum…"),
            tr("Keep some stock in a warehouse.", "Sisakan stok di gudang."),
            commands.reserve_stock,
        ),
        (
            tr("Minimum service…", "Layanan minimum…"),
            tr(
                "Give a destination at least a share of its demand.",
                "Jamin tujuan menerima sebagian permintaannya.",
            ),
            commands.require_service,
        ),
        (
            tr("Sacks and trucks…", "Karung dan truk…"),
            tr("Ship whole sacks, and count the trips.", "Kirim karung utuh, dan hitung ritnya."),
            commands.book.set_loads,
        ),
        (
            tr("Transit, limits and costs…", "Transit, kapasitas, dan biaya…"),
            tr(
                "Send by way of a place, or limit and price its storage.",
                "Kirim lewat suatu tempat, atau atur kapasitas dan biayanya.",
            ),
            commands.edit_place,
        ),
    ]
