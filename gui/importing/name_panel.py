"""Pairs the names in the tariffs with those beside the stock or the demand."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from core.text import one_line
from core.workbook.importer import NamePairs
from gui.icons import icon
from gui.importing.sheet_model import Index
from gui.language import tr
from gui.theme import colours
from gui.widgets import STRETCH, button, column, label, row, tooltip

Pairs = Mapping[str, str | None]


class PairModel(QAbstractTableModel):
    paired = Signal(object)
    """All the user's pairs, after one has changed."""

    def __init__(self, parent: QWidget, partner_heading: str) -> None:
        super().__init__(parent)
        self.names = NamePairs({}, [])
        self._chosen: Pairs = {}
        self._order: list[str] = []
        self._headings = tr("In the tariffs", "Di tabel tarif"), partner_heading

    @property
    def unpaired(self) -> list[str]:
        return [
            name for name, found in self.names.found.items() if found is None and name not in self._chosen
        ]

    def show_pairs(self, names: NamePairs, chosen: Pairs) -> None:
        if names == self.names:
            self._chosen = chosen
            if self._order:
                self.dataChanged.emit(self.index(0, 1), self.index(len(self._order) - 1, 1))
            return
        self.beginResetModel()
        self.names, self._chosen = names, chosen
        self._order = sorted(names.found, key=lambda name: names.found[name] is not None)
        self.endResetModel()

    def pair_in_order(self) -> None:
        taken = {self._partner(name) for name in self._order}
        free = [name for name in self.names.listed if name not in taken]
        self.paired.emit({**self._chosen, **dict(zip(self.unpaired, free, strict=False))})

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self._order)

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else 2

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        wanted = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self._headings[section] if wanted else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsEditable if index.column() == 1 else Qt.ItemFlag.NoItemFlags
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        name = self._order[index.row()]
        shown = self._partner(name) if index.column() else name
        if role == Qt.ItemDataRole.DisplayRole:
            return (
                one_line(shown) if shown else _left_out() if name in self._chosen else tr("Choose…", "Pilih…")
            )
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(shown or "")
        if role == Qt.ItemDataRole.ForegroundRole and not shown:
            return colours().muted if name in self._chosen else colours().danger
        if role == Qt.ItemDataRole.DecorationRole and index.column():
            return icon("drop-down")
        return shown if role == Qt.ItemDataRole.EditRole else None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        self.paired.emit({**self._chosen, self._order[index.row()]: value})
        return True

    def _partner(self, name: str) -> str | None:
        return self._chosen.get(name, self.names.found[name])


def _left_out() -> str:
    return tr("(leave out)", "(tidak dipakai)")


class _PartnerChooser(QStyledItemDelegate):
    def __init__(self, model: PairModel) -> None:
        super().__init__(model)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = QComboBox(parent)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems([*map(one_line, self._model.names.listed), _left_out()])
        box.activated.connect(lambda _: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        partner, listed = index.data(Qt.ItemDataRole.EditRole), self._model.names.listed
        editor.setCurrentIndex(listed.index(partner) if partner in listed else -1)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        if editor.currentIndex() >= 0:
            model.setData(index, [*self._model.names.listed, None][editor.currentIndex()])


class NamePanel(QWidget):
    """For the warehouses, or for the destinations."""

    def __init__(self, title: str, partner_heading: str) -> None:
        super().__init__()
        self.model = PairModel(self, partner_heading)
        self.table = table = QTableView()
        table.setModel(self.model)
        table.setAccessibleName(title)
        table.setItemDelegateForColumn(1, _PartnerChooser(self.model))
        table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        table.setTabKeyNavigation(False)
        table.setWordWrap(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(27)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.horizontalHeader().setSectionsClickable(False)
        table.clicked.connect(self._open_chooser)
        self.in_order = button(tr("Pair in order", "Pasangkan berurutan"), self.model.pair_in_order)
        self.setLayout(column(row(label(title, "heading"), STRETCH, self.in_order), table, spacing=4))

    def show_pairs(self, names: NamePairs | None, chosen: Pairs) -> None:
        self.model.show_pairs(names or NamePairs({}, []), chosen)
        self.in_order.setEnabled(bool(self.model.unpaired))

    def _open_chooser(self, index: QModelIndex) -> None:
        partner = index.siblingAtColumn(1)
        self.table.setCurrentIndex(partner)
        if self.table.indexWidget(partner) is None:
            self.table.edit(partner)
        if isinstance(box := self.table.indexWidget(partner), QComboBox):
            box.showPopup()
