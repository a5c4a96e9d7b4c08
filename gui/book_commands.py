"""The commands that change a book's months and commodities, sacks and trucks. Each is one step of undo."""

from dataclasses import replace
from decimal import Decimal

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from core import edits
from core.exact import ONE, product
from core.text import Text, listing, one_line
from core.units import Mass
from gui.dialogs.form import Form, MonthScope, number_field, number_in, with_unit
from gui.document import Document
from gui.language import language, tr

_RENAMING = Text("renaming", "ganti nama")


class BookCommands:
    def __init__(self, document: Document, parent: QWidget) -> None:
        self._document, self._parent = document, parent

    def link_months(self, linking: edits.Linking) -> None:
        self._document.edit_book(linking.label, edits.linked(self._document.book, linking))

    def add_month(self) -> None:
        document, book = self._document, self._document.book
        names = [book.plans[index].name for index in document.months]
        source, name = QComboBox(), QLineEdit(edits.new_month_name(book, language()))
        source.addItems([one_line(each) for each in names])
        source.setCurrentIndex(len(names) - 1)

        def apply() -> None:
            grown = edits.with_month(book, names[source.currentIndex()], name.text())
            document.edit_book(
                Text("new month", "bulan baru"), grown, grown.months_of(document.plan.commodity)[-1]
            )

        Form(
            self._parent,
            tr("Add a month", "Tambah bulan"),
            tr(
                "The new month starts with the other's stock, demand, tariffs and standing rules, for you to "
                "change. Locks, route minimums and actual shipments are not copied.",
                "Bulan baru dimulai dengan persediaan, permintaan, tarif, dan aturan tetap bulan asalnya, "
                "untuk Anda ubah. Kunci, minimum rute, dan realisasi tidak disalin.",
            ),
            [(tr("Copy of", "Salinan dari"), source), (tr("New month", "Bulan baru"), name)],
            apply,
        ).run()

    def rename_month(self) -> None:
        document, name = self._document, QLineEdit(self._document.plan.name)

        def apply() -> None:
            renamed = edits.with_month_renamed(document.book, document.plan.name, name.text())
            document.edit_book(_RENAMING, renamed, document.month)

        Form(
            self._parent,
            tr("Rename this month", "Ganti nama bulan"),
            tr("The name is printed as the report's period.", "Nama ini dicetak sebagai periode laporan."),
            [(tr("Name", "Nama"), name)],
            apply,
        ).run()

    def remove_month(self) -> None:
        document = self._document
        what = Text("removal of {name}", "penghapusan {name}", name=document.plan.name)
        document.edit_book(what, edits.without_month(document.book, document.plan.name))

    def set_loads(self) -> None:
        """A sack is typed in kilograms and a truck in tonnes, whatever weight the plan counts in."""
        document, plan = self._document, self._document.plan
        lot = _Size(plan.lot, plan.units.amount, Mass.KG)
        truck = _Size(plan.truck, plan.units.amount, Mass.TON)
        scope = MonthScope(document)
        scope.suggest(lambda other: (other.lot, other.truck) == (plan.lot, plan.truck))

        def apply() -> None:
            sized = edits.changed_plans(
                document.book,
                lambda each: replace(
                    each, lot=lot.value(each.units.amount), truck=truck.value(each.units.amount)
                ),
                scope.chosen(),
            )
            document.edit_book(Text("sacks and trucks", "karung dan truk"), sized)

        one = (
            tr("One pack", "Isi kemasan") if plan.units.amount is Mass.LITRE else tr("One sack", "Isi karung")
        )
        Form(
            self._parent,
            tr("Sacks and trucks", "Karung dan truk"),
            tr(
                "With a sack size, every shipment is whole sacks: demand rounds up, and stock down. "
                "A truck size only counts trips; tariffs stay by weight.",
                "Dengan isi karung, setiap pengiriman berupa karung utuh: permintaan dibulatkan ke atas dan "
                "persediaan ke bawah. Muatan truk hanya untuk menghitung rit; tarif tetap menurut berat.",
            ),
            [lot.labelled(one), truck.labelled(tr("One truck", "Muatan truk")), *scope.fields],
            apply,
        ).run()

    def add_commodity(self) -> None:
        document, plan = self._document, self._document.plan
        present, name, unit = QLineEdit(tr("Rice", "Beras")), QLineEdit(), QComboBox()
        units: list[Mass | None] = [*Mass] if plan.units.amount else [None]
        unit.addItems([each or tr("not stated", "tidak disebut") for each in units])
        unit.setCurrentIndex(units.index(plan.units.amount))
        name.setPlaceholderText(tr("such as Sugar", "misalnya Gula"))

        def apply() -> None:
            source = plan.commodity or present.text().strip()
            book = edits.with_commodity_renamed(document.book, plan.commodity, source)
            book = edits.with_commodity(book, source, name.text(), units[unit.currentIndex()])
            added = (
                index for index in book.months_of(name.text().strip()) if book.plans[index].name == plan.name
            )
            document.edit_book(Text("new commodity", "komoditas baru"), book, next(added))

        fields = [(tr("New commodity", "Komoditas baru"), name), (tr("Amounts in", "Jumlah dalam"), unit)]
        Form(
            self._parent,
            tr("Add a commodity", "Tambah komoditas"),
            tr(
                "It shares the places and tariffs, and has its own stock, demand and rules for you to fill "
                "in. Where tariffs are by weight, a litre is priced as a kilogram.",
                "Tempat dan tarifnya dipakai bersama; persediaan, permintaan, dan aturannya Anda isi "
                "sendiri. Jika tarif menurut berat, satu liter dihitung sebagai satu kilogram.",
            ),
            fields
            if plan.commodity
            else [*fields, (tr("The present plan is for", "Rencana sekarang untuk"), present)],
            apply,
        ).run()

    def rename_commodity(self) -> None:
        document, name = self._document, QLineEdit(self._document.plan.commodity)

        def apply() -> None:
            renamed = edits.with_commodity_renamed(document.book, document.plan.commodity, name.text())
            document.edit_book(_RENAMING, renamed, document.month)

        Form(
            self._parent,
            tr("Rename this commodity", "Ganti nama komoditas"),
            tr("The name changes in every month.", "Nama ini berubah di semua bulan."),
            [(tr("Name", "Nama"), name)],
            apply,
        ).run()

    def remove_commodity(self) -> None:
        document = self._document
        what = Text("removal of {name}", "penghapusan {name}", name=document.plan.commodity)
        document.edit_book(what, edits.without_commodity(document.book, document.plan.commodity))

    def toggle_own_tariffs(self) -> None:
        document, commodity = self._document, self._document.plan.commodity
        document.own_tariffs ^= {commodity}
        others = [
            document.book.plans[index].commodity
            for index in edits.sharing_tariffs(document.book, document.month)
        ]
        if commodity in document.own_tariffs or not others:
            remark = Text(
                "A tariff typed now is for {name} alone.",
                "Tarif yang diketik kini hanya untuk {name}.",
                name=commodity,
            )
        else:
            remark = Text(
                "A tariff typed now is for {names} too.",
                "Tarif yang diketik kini juga untuk {names}.",
                names=listing(others),
            )
        document.remarked.emit(remark)


class _Size:
    """A field for an amount, typed in the weight that people name it in."""

    def __init__(self, size: Decimal | None, own: Mass | None, usual: Mass) -> None:
        self._unit = own if own in (None, Mass.LITRE) else usual
        typed = size and product(size, _factor(own, self._unit))
        self._field = number_field(typed, tr("none", "tidak ada"))

    def labelled(self, name: str) -> tuple[str, QWidget]:
        return with_unit(name, self._unit.symbol if self._unit else ""), self._field

    def value(self, unit: Mass | None) -> Decimal | None:
        typed = number_in(self._field)
        return product(typed, _factor(self._unit, unit)) if typed else None


def _factor(unit: Mass | None, other: Mass | None) -> Decimal:
    return unit.counted_in(other) if unit and other else ONE
