"""The form that marks a transit place, and sets a place's limits and costs."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from core import edits
from core.exact import ZERO
from core.plan import name_key
from core.text import Text, one_line
from gui.dialogs.form import Form, MonthScope, number_field, number_in, shown, with_unit
from gui.document import Document
from gui.language import tr
from gui.widgets import label


class PlaceForm(Form):
    def __init__(self, parent: QWidget, document: Document, name: str) -> None:
        self._document, plan = document, document.plan
        names = [*(w.name for w in plan.warehouses), *(d.name for d in plan.destinations)]
        self._names = list({name_key(each): each for each in names}.values())
        self.place = QComboBox()
        self.place.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.place.addItems([one_line(each) for each in self._names])
        self.place.setCurrentIndex([*map(name_key, self._names)].index(name_key(name)))
        self.transit = QCheckBox()
        self._meaning = label(role="muted", wrap=True)
        self._meaning.setMinimumHeight(2 * self._meaning.fontMetrics().lineSpacing() + 4)
        no_limit, none = tr("no limit", "tanpa batas"), tr("none", "tidak ada")
        self.storage_limit, self.intake_limit = (number_field(None, no_limit) for _ in range(2))
        self.storage_cost, self.handling_cost = (number_field(None, none) for _ in range(2))
        self.scope = MonthScope(document)
        amount, rate = plan.units.amount_label, plan.units.tariff_label
        super().__init__(
            parent,
            tr("Transit, limits and costs", "Transit, kapasitas, dan biaya"),
            tr(
                "The storage limit and cost apply to the stock left at the end of the month. The intake "
                "limit and handling cost apply to what arrives during the month.",
                "Kapasitas dan biaya simpan berlaku untuk sisa stok di akhir bulan. Kapasitas masuk dan "
                "biaya bongkar muat berlaku untuk kiriman yang tiba selama bulan itu.",
            ),
            [
                (tr("Place", "Tempat"), self.place),
                ("", self.transit),
                ("", self._meaning),
                (with_unit(tr("Storage limit", "Kapasitas simpan"), amount), self.storage_limit),
                (with_unit(tr("Storage cost", "Biaya simpan"), rate), self.storage_cost),
                (with_unit(tr("Intake limit", "Kapasitas masuk"), amount), self.intake_limit),
                (with_unit(tr("Handling cost", "Biaya bongkar muat"), rate), self.handling_cost),
                *self.scope.fields,
            ],
            self._apply_to_book,
        )
        self.setMinimumWidth(680)
        self.place.currentIndexChanged.connect(self._show_place)
        self.transit.toggled.connect(self._enable_sides)
        self._show_place()
        self.transit.setFocus()

    @property
    def _name(self) -> str:
        return self._names[self.place.currentIndex()]

    def _sides(self) -> tuple[bool, bool]:
        """Whether the place is a warehouse, and whether it is a destination."""
        plan, name = self._document.plan, self._name
        return edits.line_of(plan.warehouses, name) is not None, edits.line_of(
            plan.destinations, name
        ) is not None

    def _show_place(self) -> None:
        document = self._document
        terms = edits.terms_of(document.plan, self._name) or edits.Terms()
        self.storage_limit.setText(shown(terms.storage.limit))
        self.storage_cost.setText(shown(terms.storage.cost or None))
        self.intake_limit.setText(shown(terms.intake.limit))
        self.handling_cost.setText(shown(terms.intake.cost or None))
        self.scope.suggest(lambda plan: edits.terms_of(plan, self._name) in (terms, None))
        self.transit.setChecked(terms.transit)
        self.transit.setText(tr("A transit place", "Tempat transit"))
        meaning = tr(
            "It can receive, keep and send on.", "Dapat menerima, menyimpan, dan meneruskan kiriman."
        )
        if all(self._sides()) and not terms.transit:
            self.transit.setText(
                tr("Join them as one transit place", "Gabungkan menjadi satu tempat transit")
            )
            meaning = tr(
                "A warehouse and a destination have this name. Joined, what arrives there can be sent on.",
                "Ada gudang dan tujuan dengan nama ini. Jika digabung, muatan yang tiba dapat diteruskan.",
            )
        elif not terms.transit:
            meaning += " " + tr(
                "It then stands on both sides of the table, where you type its new routes' tariffs.",
                "Tempat ini lalu muncul di kedua sisi tabel; ketik tarif rute barunya di sana.",
            )
        self._meaning.setText(meaning)
        self._enable_sides()

    def _enable_sides(self) -> None:
        stores, receives = (side or self.transit.isChecked() for side in self._sides())
        for field in (self.storage_limit, self.storage_cost):
            field.setEnabled(stores)
        for field in (self.intake_limit, self.handling_cost):
            field.setEnabled(receives)

    def _apply_to_book(self) -> None:
        storage, intake = (
            (number_in(limit), number_in(cost) or ZERO) if limit.isEnabled() else (None, ZERO)
            for limit, cost in (
                (self.storage_limit, self.storage_cost),
                (self.intake_limit, self.handling_cost),
            )
        )
        terms = edits.Terms(self.transit.isChecked(), edits.Storage(*storage), edits.Intake(*intake))
        book = edits.with_terms(self._document.book, self.scope.chosen(), self._name, terms)
        self._document.edit_book(Text("place", "tempat"), book)
