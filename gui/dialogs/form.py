"""A small form that stays open, with the reason, until what was typed makes sense."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from core.exact import plain
from core.plan import InvalidPlan
from core.workbook import parse_number
from gui.language import language, say
from gui.widgets import column, label


def shown(value: Decimal | None) -> str:
    return "" if value is None else plain(value).replace(".", "," if language() == "id" else ".")


def number_field(value: Decimal | None = None, empty_means: str = "") -> QLineEdit:
    field = QLineEdit(shown(value))
    field.setPlaceholderText(empty_means)
    return field


def number_in(field: QLineEdit) -> Decimal | None:
    return parse_number(field.text(), language()) if field.text().strip() else None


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
        self.fields = QFormLayout()
        self.fields.setVerticalSpacing(8)
        for name, widget in fields:
            self.fields.addRow(name, widget)
        self.error = label(role="error", wrap=True)
        self.error.setMinimumHeight(34)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        parts = label(title, "heading"), label(intro, "muted", wrap=True), self.fields, self.error, buttons
        self.setLayout(column(*parts, spacing=10, margins=(20, 16, 20, 16)))
        self.setMinimumWidth(460)
        typed = [widget for _, widget in fields if isinstance(widget, QLineEdit)]
        if typed:
            typed[0].setFocus()
            typed[0].selectAll()

    def run(self) -> None:
        self.exec()
        self.deleteLater()

    def accept(self) -> None:
        try:
            self._apply()
        except InvalidPlan as error:
            self.error.setText(say(error.reason))
        else:
            super().accept()
