"""Giving places their positions. A suggestion stays a suggestion until the planner takes it."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from core.geography.gazetteer import Entry
from core.geography.namesakes import address
from core.geography.positions import parse_position, place_names, with_positions
from core.geography.suggestions import Suggestion, look_up, suggest
from core.geography.wording import coordinates
from core.plan import Book, Position, name_key
from core.text import Text
from gui.document import Document
from gui.language import say, tr
from gui.map.place_list import Item, PlaceList
from gui.theme import colours
from gui.widgets import button, column, label, row, tooltip
from gui.worker import Worker

_TYPING_MILLISECONDS = 250


class PositionsPanel(QWidget):
    chosen = Signal(object)
    """The key of a place."""
    offers_changed = Signal()

    def __init__(self, document: Document, from_file: Callable[[], object]) -> None:
        super().__init__()
        self._document = document
        self.worker, self._searcher = Worker(self), Worker(self)
        self._book: Book | None = None
        self._names: dict[str, str] = {}
        self._warehouses: set[str] = set()
        self._suggestions: dict[str, Suggestion] = {}
        self._current: str | None = None
        self._options: list[Position] = []

        self.accept_all = button("", self._accept_clear, "primary")
        self.accept_all.setToolTip(
            tr("All but those marked “Check”", "Semua, kecuali yang bertanda “Periksa”")
        )
        self.from_file = button(tr("From file…", "Dari berkas…"), from_file)
        self.from_file.setToolTip(
            tr("A list of names with Latitude and Longitude", "Daftar nama dengan Lintang dan Bujur")
        )
        self.list = PlaceList(tr("Positions", "Posisi"))
        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setPlaceholderText(
            tr("Village, district, or 3.59, 98.67", "Desa, kecamatan, atau 3.59, 98.67")
        )
        self.choices = QComboBox(placeholderText=tr("No such name is listed", "Nama itu tidak terdaftar"))
        self.choices.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.choices.setAccessibleName(tr("Namesakes", "Nama yang mirip"))
        self.use = button(tr("Use", "Pakai"), self._use_choice)
        self.remove = button(tr("Remove", "Hapus"), lambda: self.put(self._current, None))
        self.hint = label(role="caption", wrap=True)
        searching, choosing = row(self.search, self.remove, spacing=6), row(self.choices, self.use, spacing=6)
        choosing.setStretch(0, 1)
        layout = column(row(self.accept_all, self.from_file, spacing=6), spacing=5)
        layout.addWidget(self.list, 1)
        layout.addLayout(column(searching, choosing, self.hint, spacing=4))
        self.setLayout(layout)

        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MILLISECONDS)
        self._typing.timeout.connect(self._search)
        self.search.textEdited.connect(lambda: self._typing.start())
        self.search.returnPressed.connect(self._enter)
        self.choices.activated.connect(self._show_choice)
        self.list.chosen.connect(self.chosen)
        self.list.activated.connect(self._use_choice)
        document.opened.connect(self._forget)

    @property
    def offers(self) -> dict[str, Position]:
        """Where each suggestion lies, and where the current place would go."""
        offers = {key: suggestion.choices[0].position for key, suggestion in self._suggestions.items()}
        return {**offers, self._current: self.picked} if self._current and self.picked else offers

    @property
    def picked(self) -> Position | None:
        return self._options[self.choices.currentIndex()] if self._options else None

    def refresh(self, current: str | None) -> None:
        book = self._document.book
        is_new = book is not self._book or current != self._current
        if book is not self._book:
            self._book, self._names = book, place_names(book.plans)
            self._warehouses = {name_key(w.name) for plan in book.plans for w in plan.warehouses}
            if not book.positions.keys() >= self._names.keys():
                self.worker.run(lambda job: suggest(book.plans, book.positions, job), self._take_suggestions)
            else:
                self.worker.cancel()
        self._current = current
        if is_new:
            self.search.clear()
            self._search()
        self._fill()

    def put(self, key: str | None, position: Position | None) -> None:
        if key in self._names:
            self._edit(Text("position of {name}", "posisi {name}", name=self._names[key]), {key: position})

    def _edit(self, label: Text, changes: Mapping[str, Position | None]) -> None:
        waiting = self._waiting()
        self._document.edit_book(label, with_positions(self._document.book, changes))
        if any(key in changes for key in waiting) and (still := self._waiting()):
            self.chosen.emit(still[0])

    def _waiting(self) -> list[str]:
        """Those that need a look come before those with a clear suggestion."""
        clear = self._clear()
        keys = (key for key in self._names if key not in self._document.book.positions)
        return sorted(keys, key=clear.__contains__)

    def _clear(self) -> dict[str, Position]:
        placed = self._document.book.positions
        return {
            key: suggestion.choices[0].position
            for key, suggestion in self._suggestions.items()
            if suggestion.is_clear and key in self._names and key not in placed
        }

    def _accept_clear(self) -> None:
        self._edit(Text("suggested positions", "usulan posisi"), self._clear())

    def _use_choice(self) -> None:
        if self.picked:
            self.put(self._current, self.picked)

    def _enter(self) -> None:
        """Coordinates are taken at once; a name's namesakes are shown first."""
        typing = self._typing.isActive()
        if typing:
            self._search()
        if parse_position(self.search.text()) or not (typing or self._searcher.busy):
            self._use_choice()

    def _forget(self) -> None:
        self.worker.cancel()
        self._suggestions = {}

    def _take_suggestions(self, suggestions: dict[str, Suggestion]) -> None:
        self._suggestions = suggestions
        if not self.search.text():
            self._search()
        self.offers_changed.emit()

    def _search(self) -> None:
        self._typing.stop()
        self._searcher.cancel()
        typed, key, placed = self.search.text().strip(), self._current or "", self._document.book.positions
        if position := parse_position(typed) if typed else placed.get(key):
            self._offer([(say(coordinates(position)), position)])
        elif typed:
            near = list(placed.values() or self.offers.values())
            self._searcher.run(lambda job: look_up(typed, near, job), self._offer_entries)
        else:
            self._offer_entries(self._suggestions[key].choices if key in self._suggestions else ())

    def _offer_entries(self, entries: tuple[Entry, ...]) -> None:
        self._offer([(address(entry), entry.position) for entry in entries])

    def _offer(self, options: list[tuple[str, Position]]) -> None:
        self._options = [position for _, position in options]
        self.choices.clear()
        self.choices.addItems([words for words, _ in options])
        self.choices.setCurrentIndex(0 if options else -1)
        self.choices.view().setMinimumWidth(self.choices.view().sizeHintForColumn(0) + 30)
        if self.search.text():
            self._show_choice()

    def _show_choice(self) -> None:
        self.chosen.emit(self._current or "")

    def _fill(self) -> None:
        placed, clear = self._document.book.positions, len(self._clear())
        self.accept_all.setText(tr("Accept {n} suggested", "Terima {n} usulan", n=clear))
        self.accept_all.setVisible(bool(clear))
        self.list.fill(
            [*self._waiting(), *(key for key in self._names if key in placed)], self._item, self._current
        )
        for widget in (self.search, self.choices, self.use):
            widget.setVisible(self._current is not None)
        self.hint.setText(
            tr(
                "Or drag its marker, or double-click its spot.",
                "Atau seret penandanya, atau klik ganda di peta.",
            )
            if self._current
            else tr(
                "Pick a place to check or change its position.", "Pilih tempat untuk memeriksa posisinya."
            )
        )
        self.remove.setVisible(self._current in placed)
        self.use.setEnabled(self.picked not in (None, placed.get(self._current or "")))
        self.choices.setToolTip(tooltip(self.choices.currentText()))

    def _item(self, key: str) -> Item:
        position, suggestion = self._document.book.positions.get(key), self._suggestions.get(key)
        item = Item(self._names[key], "", colours().muted.name(), key in self._warehouses, is_hollow=True)
        if position:
            return item._replace(
                note=say(coordinates(position)), colour=colours().accent.name(), is_hollow=False
            )
        if suggestion and suggestion.is_clear:
            return item._replace(note=address(suggestion.choices[0]))
        if suggestion:
            note = tr("Check: {place}", "Periksa: {place}", place=address(suggestion.choices[0]))
            return item._replace(note=note, note_colour=colours().warning)
        if self.worker.busy:
            return item._replace(note=tr("Looking it up…", "Sedang dicari…"))
        return item._replace(note=tr("Name not found", "Nama tidak ditemukan"), note_colour=colours().danger)
