"""A small form that stays open, with the reason, until what was typed makes sense."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from PySide6 import QtWidgets
from PySide6.QtWidgets import QComboBox, QDialog, QLineEdit, QWidget

from core.exact import plain
from core.plan import InvalidPlan, Plan
from core.text import one_line
from core.workbook import parse_number
from gui.document import Document
from gui.language import language, say, tr
from gui.widgets import STRETCH, column, label


def shown(value: Decimal | None) -> str:
    return "" if value is None else plain(value).replace(".", "," if language() == "id" else ".")


def number_field(value: Decimal | None = None, empty_means: str = "") -> QLineEdit:
    field = QLineEdit(shown(value))
    field.setPlaceholderText(empty_means)
    return field


def number_in(field: QLineEdit) -> Decimal | None:
    return parse_number(field.text(), language()) if field.text().strip() else None


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


class MonthScope(QComboBox):
    """All the months of the commodity in view, or this one."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, plan = document, document.plan
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        every = " · ".join(filter(None, (tr("All months", "Semua bulan"), plan.commodity)))
        self.addItems([one_line(every), one_line(tr("Only {name}", "Hanya {name}", name=plan.title))])
        is_asked = len(document.book.plans) > 1
        self.fields: list[tuple[str, QWidget]] = (
            [(tr("Applies to", "Berlaku untuk"), self)] if is_asked else []
        )

    def suggest(self, is_alike: Callable[[Plan], bool]) -> None:
        """All of them, unless that would overwrite figures that differ by month."""
        document = self._document
        self.setCurrentIndex(
            0 if all(is_alike(document.book.plans[index]) for index in document.months) else 1
        )

    def chosen(self) -> list[int]:
        return [self._document.month] if self.currentIndex() else self._document.months


class Form(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        intro: str,
        fields: Sequence[tuple[str, QWidget]],
        apply: Callable[[], object],
    ) -> None:
        """`apply` raises InvalidPlan to refuse."""
        super().__init__(parent)
        self._apply = apply
        self.setWindowTitle(title)
        self.fields = QtWidgets.QFormLayout()
        self.fields.setVerticalSpacing(6)
        for name, widget in fields:
            self.fields.addRow(name, widget)
        self.error = label(role="error", wrap=True)
        buttons = QtWidgets.QDialogButtonBox()
        buttons.setStandardButtons(buttons.StandardButton.Ok | buttons.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = column(
            label(title, "heading"),
            label(intro, "muted", wrap=True),
            self.fields,
            STRETCH,
            self.error,
            buttons,
            margins=(20, 14, 20, 14),
        )
        self.setLayout(layout)
        self.setMinimumWidth(500)
        typed = [widget for _, widget in fields if isinstance(widget, QLineEdit)]
        if typed:
            typed[0].setFocus()
            typed[0].selectAll()

    def run(self) -> None:
        self.resize(self.minimumWidth(), self.heightForWidth(self.minimumWidth()))
        self.exec()
        self.deleteLater()

    def accept(self) -> None:
        try:
            self._apply()
        except InvalidPlan as error:
            self.error.setText(say(error.reason))
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        else:
            super().accept()
