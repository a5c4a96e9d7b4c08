"""The list of steps, with the choice of start and the buttons that walk or play through them."""

from math import ceil

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QSignalBlocker,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QHeaderView, QSizePolicy, QTableView, QWidget

from core.solution import Start
from core.steps import Stage, Steps
from gui.icons import icon
from gui.language import say, tr
from gui.results import Results
from gui.tableau.lettering import LEFT, RIGHT, Type
from gui.theme import colours, font
from gui.widgets import STRETCH, chooser, column, grouped, label, row, tool, with_role

_Index = QModelIndex | QPersistentModelIndex
_PLAY_MILLISECONDS = 1400
_LEAST_WIDTH = 250
_ROW_HEIGHT = 22
_Role = Qt.ItemDataRole
_ROLES = {_Role.DisplayRole, _Role.TextAlignmentRole, _Role.FontRole, _Role.ForegroundRole}


class _StepList(QAbstractTableModel):
    steps: Steps | None = None

    def show(self, steps: Steps | None) -> None:
        self.beginResetModel()
        self.steps = steps
        self.endResetModel()

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self.steps) if self.steps and not (parent and parent.isValid()) else 0

    def columnCount(self, parent: _Index | None = None) -> int:
        return 0 if parent and parent.isValid() else 2

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role not in _ROLES or self.steps is None or not index.isValid():
            return None
        if role == _Role.DisplayRole:
            text = self.steps.figure(index.row()) if index.column() else self.steps.title(index.row())
            return say(text) if text else ""
        if role == _Role.TextAlignmentRole:
            return RIGHT if index.column() else LEFT
        if role == _Role.FontRole and self.steps.stage(index.row()) is Stage.RESULT:
            return font(bold=not index.column())
        if role == _Role.ForegroundRole and index.column():
            return colours().muted if index.row() < self.steps.first_move else colours().accent
        return None


class _WholeRows(QWidget):
    """Gives the list a height at which no row shows in part."""

    def __init__(self, steps: QTableView) -> None:
        super().__init__()
        self.list = steps
        steps.setParent(self)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.list.resize(self.width(), self.height() // _ROW_HEIGHT * _ROW_HEIGHT)
        self.list.scrollTo(self.list.currentIndex())


class StepPanel(QFrame):
    chosen = Signal()
    """The user went to another step."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self._model = _StepList(self)
        self._timer = QTimer(self, interval=_PLAY_MILLISECONDS)
        self._timer.timeout.connect(self._play_on)
        method = tr("Starting method", "Solusi awal")
        self.starts = chooser([(say(start.label), start) for start in Start], results.use_start, method)
        self._holder = _WholeRows(self._make_list())
        self.list = self._holder.list
        self.first = tool("first", tr("First step", "Langkah pertama"), lambda: self.go_to(0))
        self.previous = tool("previous", tr("Previous (F7)", "Sebelumnya (F7)"), lambda: self.move_by(-1))
        self.next = tool("next", tr("Next (F8)", "Berikutnya (F8)"), lambda: self.move_by(1))
        self.last = tool("last", tr("The result", "Hasil akhir"), lambda: self.go_to(self._last))
        self.play = tool("play", tr("Play or pause (F5)", "Putar atau jeda (F5)"), self.toggle_play)
        self.controls = grouped(self.first, self.previous, self.play, self.next, self.last)
        """They stand under the tableau, so that they stay when the list is folded away."""
        self._note = label(role="caption", wrap=True)
        with_role(self, "card").setFixedWidth(_LEAST_WIDTH)
        self.setLayout(
            column(
                row(label(tr("Steps", "Langkah"), "heading"), STRETCH, self.starts, margins=(4, 0, 0, 0)),
                self._holder,
                self._note,
                spacing=6,
                margins=(8, 8, 8, 8),
            )
        )

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def place(self) -> int:
        return self.list.currentIndex().row()

    def show_steps(self, steps: Steps | None) -> None:
        """Starts at the result."""
        self.starts.setCurrentIndex(list(Start).index(self._results.start))
        if steps is self._model.steps:
            return
        self._timer.stop()
        self._model.show(steps)
        self._note.setText(say(steps.note) if steps and steps.note else "")
        self._note.setVisible(bool(self._note.text()))
        if steps:
            self._fit_columns(steps)
        with QSignalBlocker(self):
            self.go_to(self._last)
        self._show_buttons()

    def go_to(self, place: int) -> None:
        if 0 <= place <= self._last:
            self.list.setCurrentIndex(self._model.index(place, 0))
            self.list.scrollTo(self.list.currentIndex())

    def move_by(self, steps: int) -> None:
        self._timer.stop()
        self.go_to(self.place + steps)
        self._show_buttons()

    def toggle_play(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
        elif self._model.steps:
            if self.place == self._last:
                self.go_to(0)
            self._timer.start()
        self._show_buttons()

    @property
    def _last(self) -> int:
        return self._model.rowCount() - 1

    def _fit_columns(self, steps: Steps) -> None:
        """The last title of each stage is its longest, and the first moves have the largest figures."""
        ends = {0, steps.first_move - 1, self._last - 1, self._last}
        places = [p for p in {*ends, *range(steps.first_move, steps.first_move + 5)} if 0 <= p <= self._last]
        titles, figures = (
            max(Type.STRONG.width(str(self._model.data(self._model.index(place, part)))) for place in places)
            + 20
            for part in (0, 1)
        )
        self.list.setColumnWidth(0, ceil(titles))
        self.setFixedWidth(max(_LEAST_WIDTH, ceil(titles + figures) + 40))

    def _play_on(self) -> None:
        self.go_to(self.place + 1)

    def _follow(self) -> None:
        if self.place == self._last:
            self._timer.stop()
        self._show_buttons()
        self.chosen.emit()

    def _show_buttons(self) -> None:
        self.play.setIcon(icon("pause" if self.playing else "play"))
        self.play.setEnabled(self._last >= 0)
        for each in (self.first, self.previous):
            each.setEnabled(self.place > 0)
        for each in (self.next, self.last):
            each.setEnabled(self.place < self._last)

    def _make_list(self) -> QTableView:
        view = with_role(QTableView(), "bare")
        view.setModel(self._model)
        view.setAccessibleName(tr("Steps", "Langkah"))
        view.setShowGrid(False)
        view.setWordWrap(False)
        view.setTabKeyNavigation(False)
        view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        view.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.horizontalHeader().hide()
        view.horizontalHeader().setDefaultSectionSize(60)
        view.horizontalHeader().setStretchLastSection(True)
        view.verticalHeader().hide()
        view.verticalHeader().setMinimumSectionSize(16)
        view.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        view.selectionModel().currentRowChanged.connect(self._follow)
        return view
