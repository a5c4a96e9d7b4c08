"""The Rules tab: the settings of the whole plan, and a list of every rule in force."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QListWidget, QWidget

from core import edits
from core.analysis.rules import Kind, Rule, rules_of
from core.exact import ZERO
from core.plan import NO_LIMIT, InvalidPlan, Plan, Shortage
from core.text import Text, one_line
from core.units import Mass
from gui.dialogs.form import number_in, shown
from gui.document import Document
from gui.language import say, tr
from gui.plan_commands import PlanCommands
from gui.widgets import STRETCH, button, card, chooser, column, label, row, scrolling, with_role

_MASSES = (*Mass, None)
_RULE = Text("rule", "aturan")


class RulesPage(QWidget):
    place_chosen = Signal(object, object)

    def __init__(self, document: Document, commands: PlanCommands) -> None:
        super().__init__()
        self._document = document
        self._rules: list[Rule] = []
        self.list = with_role(QListWidget(), "bare")
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemActivated.connect(self._jump)
        self.list.currentRowChanged.connect(self._show_buttons)
        self.remove = button(tr("Remove the rule", "Hapus aturan"), self._remove, "small", "remove")
        self._hint = label(role="muted", wrap=True)
        adding = (
            button(tr("Route rule…", "Aturan rute…"), commands.limit_routes, "small", "add"),
            button(tr("Reserve stock…", "Stok minimum…"), commands.reserve_stock, "small", "add"),
            button(tr("Minimum service…", "Layanan minimum…"), commands.require_service, "small", "add"),
        )
        listing = column(
            label(tr("Rules in force", "Aturan yang berlaku"), "figure"),
            row(*adding, STRETCH),
            self._hint,
            self.list,
            row(STRETCH, self.remove),
            margins=(14, 12, 14, 10),
        )
        settings = scrolling(
            column(
                label(tr("This month", "Bulan ini"), "figure"),
                self._form(commands),
                STRETCH,
                margins=(14, 12, 14, 10),
            )
        )
        side = card(column(settings, margins=(3, 3, 3, 3)))
        side.setFixedWidth(410)
        self.setLayout(row(side, card(listing)))
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _form(self, commands: PlanCommands) -> QFormLayout:
        self.goal = chooser(
            [(tr("Least cost", "Biaya terendah"), False), (tr("Most profit", "Keuntungan tertinggi"), True)],
            self._set_aim,
        )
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
        masses = [(mass or tr("not stated", "tidak disebut"), mass) for mass in _MASSES]
        self.amount_unit = chooser(masses, lambda mass: self._set_units(amount=mass))
        self.tariff_unit = chooser(masses, lambda mass: self._set_units(tariff_per=mass))
        self.rupiah = QCheckBox(tr("Money is in rupiah", "Uang dalam rupiah"))
        self.rupiah.clicked.connect(lambda ticked: self._set_units(currency="Rp" if ticked else ""))
        self.carry_over = QCheckBox(
            tr("Carry stock left to the next month", "Bawa sisa stok ke bulan berikutnya")
        )
        self.carry_over.clicked.connect(commands.toggle_carry_over)
        units_note = tr(
            "Units say what the numbers mean; changing one does not convert them.",
            "Satuan menjelaskan arti angka; mengubahnya tidak mengonversi angka.",
        )
        form = QFormLayout()
        form.setVerticalSpacing(9)
        form.addRow(tr("A shortage is", "Kekurangan"), self.shortage)
        form.addRow(tr("Minimum service (%)", "Layanan minimum (%)"), self.service)
        form.addRow(self.error)
        form.addRow(label(tr("All months", "Semua bulan"), "figure"))
        form.addRow(tr("Aim", "Sasaran"), self.goal)
        form.addRow(tr("Amounts in", "Jumlah dalam"), self.amount_unit)
        form.addRow(tr("Tariffs per", "Tarif per"), self.tariff_unit)
        form.addRow(self.rupiah)
        form.addRow(label(units_note, "caption", wrap=True))
        form.addRow(self.carry_over)
        return form

    def _refresh(self) -> None:
        if not self._document.is_open or not self.isVisible():
            return
        plan = self._document.plan
        self.goal.setCurrentIndex(int(plan.maximize))
        self.shortage.setCurrentIndex(list(Shortage).index(plan.shortage))
        self.service.setText(shown(plan.min_service or None))
        self.error.clear()
        self.amount_unit.setCurrentIndex(_MASSES.index(plan.units.amount))
        self.tariff_unit.setCurrentIndex(_MASSES.index(plan.units.tariff_per))
        self.rupiah.setChecked(plan.units.currency == "Rp")
        self.carry_over.setChecked(self._document.book.carry_over)
        self._rules = list(rules_of(plan, most=200))
        self.list.clear()
        self.list.addItems([one_line(say(rule.sentence)) for rule in self._rules])
        self._hint.setText(
            tr("Double-click a rule to see it in the table.", "Klik ganda aturan untuk melihatnya di tabel.")
            if self._rules
            else tr(
                "No rules yet. Add one here, or right-click cells in the table.",
                "Belum ada aturan. Tambahkan di sini, atau klik kanan sel di tabel.",
            )
        )
        self._show_buttons()

    def _change(self, plan: Plan) -> None:
        self._document.edit(_RULE, plan)

    def finish(self) -> bool:
        """Takes the percentage being typed. False if it was refused."""
        if not self._document.is_open or not self.service.isModified():
            return True
        self.service.setModified(False)
        try:
            self._change(replace(self._document.plan, min_service=number_in(self.service) or ZERO))
        except InvalidPlan as error:
            self.service.setText(shown(self._document.plan.min_service or None))
            self.error.setText(say(error.reason))
            return False
        self.error.clear()
        return True

    def _change_all(self, what: Text, change: Callable[[Plan], Plan]) -> None:
        book = self._document.book
        self._document.edit_book(what, replace(book, plans=tuple(map(change, book.plans))))

    def _set_aim(self, maximize: bool) -> None:
        self._change_all(_RULE, lambda plan: replace(plan, maximize=maximize))

    def _set_units(self, **changes: Any) -> None:
        self._change_all(
            Text("units", "satuan"), lambda plan: replace(plan, units=replace(plan.units, **changes))
        )

    def _without_current(self) -> Plan | None:
        """None where there is nothing to take away, as for a route that has no tariff."""
        if not 0 <= self.list.currentRow() < len(self._rules) or not self._document.is_open:
            return None
        plan, (kind, _, line, place) = self._document.plan, self._rules[self.list.currentRow()]
        if kind is Kind.MAXIMIZE:
            return replace(plan, maximize=False)
        if kind is Kind.PROPORTIONAL:
            return replace(plan, shortage=Shortage.CHEAPEST)
        if kind is Kind.SERVICE_FOR_ALL:
            return replace(plan, min_service=ZERO)
        if kind is Kind.SERVICE and place is not None:
            return edits.with_service(plan, [place], ZERO)
        if kind is Kind.RESERVE and line is not None:
            return edits.with_reserve(plan, [line], ZERO)
        if kind is Kind.LIMIT and line is not None and place is not None:
            return edits.with_limits(plan, {(line, place): NO_LIMIT})
        if kind is Kind.PREFERRED:
            return replace(plan, preferred=tuple(cell for cell in plan.preferred if cell != (line, place)))
        return None

    def _show_buttons(self) -> None:
        self.remove.setEnabled(self._without_current() is not None)

    def _remove(self) -> None:
        if plan := self._without_current():
            self._change(plan)

    def _jump(self) -> None:
        rule = self._rules[self.list.currentRow()]
        if (rule.row, rule.column) != (None, None):
            self.place_chosen.emit(rule.row, rule.column)
