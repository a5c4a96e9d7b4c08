"""Typing in a cell, and the clipboard. A bad entry is refused where it was made."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import product

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from core import edits
from core.plan import NO_LIMIT, InvalidPlan, Plan
from core.tariffs import Cell
from core.text import Text
from gui.document import Document
from gui.language import language, say, tr
from gui.tableau import clipboard, entries
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.entries import Layer, Typist
from gui.tableau.lettering import LEFT, RIGHT
from gui.tableau.view import DIRECTIONS, TableauView
from gui.widgets import ask, label, with_role
from gui.worker import Worker


class TableauEditor(QObject):
    remarked = Signal(str)
    locking = Signal(object, object)
    """Just before an edit that locks routes: the plan to come, and those routes."""

    def __init__(self, view: TableauView, document: Document) -> None:
        super().__init__(view)
        self._view, self._document = view, document
        self.worker = Worker(self)
        self.field = with_role(QLineEdit(view.viewport()), "cell")
        self.field.hide()
        self.field.installEventFilter(self)
        self.refusal = label(role="refusal", wrap=True)
        self.refusal.setParent(view.viewport())
        self.refusal.hide()
        self._editing: tuple[Cell, Layer] | None = None
        """Where the entry belongs, wherever the cursor has gone since."""
        self._typed_over = False
        self._untouched: str | None = None
        view.typed.connect(self._begin)
        view.delete_pressed.connect(self.delete)
        view.picked.connect(self.refusal.hide)
        view.escape_pressed.connect(self.refusal.hide)
        view.moved_on_screen.connect(self._place)
        document.changed.connect(self._abandon)

    def finish(self, *, fill: bool = False) -> bool:
        """Takes what is being typed, into the whole selection if `fill`. False if it was refused."""
        if not self._editing:
            return True
        target, layer = self._editing
        plan, text, typist = self._document.plan, self.field.text(), Typist(layer, language())
        if text == self._untouched and not fill:
            # Opening an allocation and leaving it as it was must not lock it.
            self._close()
            return True
        rows, columns = self._selected() if fill else ([line] for line in target)
        try:
            edited = typist.enter(plan, ((cell, text) for cell in product(rows, columns)))
        except InvalidPlan as error:
            self._refuse(error.reason)
            return False
        self._close()
        if NAME in target and not fill:
            self._document.rename_places(edited, every_month=self._renames_everywhere(edited))
        else:
            self._apply(Text("typing", "pengetikan"), edited, typist)
        return True

    def delete(self) -> None:
        before = self._document.plan
        plan = entries.cleared(before, *self._view.selection(), self._layer)
        if self._layer is Layer.ALLOCATION and plan == before:
            self.remarked.emit(
                tr(
                    "Delete only lifts a lock. To close a route, type 0.",
                    "Delete hanya melepas kunci. Untuk menutup rute, ketik 0.",
                )
            )
        self._document.edit(Text("deleting", "penghapusan"), plan)

    def copy(self) -> None:
        view = self._view
        clipboard.copy_range(self.worker, self._document.plan, view.selection(), self._amounts, view.turned)

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        from gui.monthly.paste import Paste
        from gui.tableau.placing import Cursor

        view, (text, style) = self._view, clipboard.contents()
        if text:
            view.open_out()
            first = map(min, view.current, view.anchor)
            rows, columns = (axis.between(line, MARGIN) for axis, line in zip(view.axes, first, strict=True))
            cursor = Cursor((rows, columns), self._selected(), view.turned)
            outcomes = self._apply, self._refuse, self.remarked.emit
            Paste(view, self._document, self.worker, cursor, self._layer, *outcomes).start(text, style)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._key(event)
        if isinstance(event, QFocusEvent) and event.lostFocus():
            passing = event.reason() in (
                Qt.FocusReason.PopupFocusReason,
                Qt.FocusReason.ActiveWindowFocusReason,
            )
            if not passing and not self.finish():
                self._close()
                self.remarked.emit(self.refusal.text())
        return False

    @property
    def _layer(self) -> Layer:
        return self._view.scene.layer if self._view.scene else Layer.TARIFF

    @property
    def _amounts(self) -> Mapping[Cell, Decimal] | None:
        """None while the tariffs lead."""
        return self._view.scene.amounts if self._view.scene and self._layer is not Layer.TARIFF else None

    def _selected(self) -> tuple[list[int], list[int]]:
        (rows, columns), shape = self._view.selection(), self._document.plan.shape
        return entries.editable(rows, shape[0]), entries.editable(columns, shape[1])

    def _renames_everywhere(self, edited: Plan) -> bool:
        """Carry-over and the recap know a place by its name, so a new name in one month would split it."""
        book, before = self._document.book, self._document.plan
        renamed = edits.renamed_throughout(book, before, edited)
        if len({old.name for old, new in zip(book.plans, renamed.plans, strict=True) if old != new}) < 2:
            return True
        question = tr("Change the name in every month?", "Ganti nama ini di semua bulan?")
        answers = [tr("Every month", "Semua bulan"), tr("This month only", "Bulan ini saja")]
        return ask(self._view, question, answers) == 0

    def _begin(self, typed: str | None) -> None:
        cell = self._view.current
        own = entries.entry_at(self._document.plan, cell, self._amounts, clipboard.POINTS[language()])
        if own is None:
            self._refuse(Text("Salur works this cell out by itself.", "Sel ini dihitung sendiri oleh Salur."))
            return
        self._view.reveal(cell)
        self._editing, self._typed_over = (cell, self._layer), typed is not None
        self._untouched = own if typed is None else None
        self.refusal.hide()
        self.field.setAlignment(LEFT if NAME in cell else RIGHT)
        self.field.setText(own if typed is None else typed)
        self.field.setAccessibleName(self._view.describe(cell))
        self._place()
        self.field.show()
        self.field.setFocus()

    def _key(self, event: QKeyEvent) -> bool:
        key, view = event.key(), self._view
        if key == Qt.Key.Key_Escape:
            self._abandon()
        elif key == Qt.Key.Key_F2:
            self._typed_over = False
        elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            if self.finish():
                view.tab(key == Qt.Key.Key_Tab, quietly=True)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            fill = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            if self.finish(fill=fill) and not fill:
                view.step(
                    (-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1, 0), quietly=True
                )
        elif key in DIRECTIONS and (self._typed_over or DIRECTIONS[key][0]):
            if self.finish():
                view.step(DIRECTIONS[key], quietly=True)
        else:
            return False
        return True

    def _apply(self, what: Text, plan: Plan, typist: Typist) -> None:
        self.refusal.hide()
        if locked := [cell for cell, limit in typist.locks.items() if limit != NO_LIMIT]:
            self.locking.emit(plan, locked)
        self._document.edit(what, plan)
        if typist.rounded:
            self.remarked.emit(tr("Rounded to six decimals.", "Dibulatkan menjadi enam angka desimal."))

    def _refuse(self, reason: Text) -> None:
        self.refusal.setText(say(reason))
        self.refusal.setFixedWidth(min(380, self.refusal.fontMetrics().horizontalAdvance(say(reason)) + 32))
        self.refusal.setFixedHeight(self.refusal.heightForWidth(self.refusal.width()))
        self._place()
        self.refusal.show()
        self.refusal.raise_()
        self.field.selectAll()

    def _place(self) -> None:
        cell, room, size = (
            self._view.rect_of(self._editing[0] if self._editing else self._view.current).toRect(),
            self._view.viewport(),
            self.refusal.size(),
        )
        self.field.setGeometry(cell)
        fits_below = cell.bottom() + size.height() + 3 <= room.height()
        top = cell.bottom() + 3 if fits_below else cell.top() - size.height() - 3
        self.refusal.move(max(0, min(cell.left(), room.width() - size.width())), max(0, top))

    def _abandon(self) -> None:
        self._close()
        self.refusal.hide()

    def _close(self) -> None:
        self._editing = None
        if self.field.hasFocus():
            self._view.setFocus()
        self.field.hide()
