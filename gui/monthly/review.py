"""The one screen that shows what new figures would change, before anything does."""

from collections.abc import Sequence
from dataclasses import field, replace
from enum import Enum, auto
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QLayout, QLineEdit, QWidget

from core.exact import ZERO, total
from core.frozen import frozen
from core.job import Job
from core.monthly import Absent, Answers, Change, Line, Mark, Side, Update, merge
from core.monthly.figures import LABELS, of_places
from core.monthly.pasted import without_placeholders
from core.monthly.wording import inherited, notices_on_positions, without_routes
from core.plan import Book, InvalidPlan
from core.text import Text, listing
from core.units import Mass
from core.workbook.reading import Figure, Found
from gui.language import language, number, say, tr
from gui.monthly.review_lines import Choice, ReviewLines, growth
from gui.monthly.rows import fit_to_screen, framed
from gui.widgets import STRETCH, ElidedLabel, Switch, button, caption, card, chooser, column, label, row
from gui.worker import Worker

_PATIENCE_SECONDS = 0.25
_MOST_WARNINGS = 3


class Instead(Enum):
    """What the planner would rather do."""

    OTHER_BASE = auto()
    READ_AGAIN = auto()


@frozen
class Proposal:
    book: Book
    at: int
    found: Found
    source: str
    """What the new figures are called."""
    base_source: str = ""
    is_paste: bool = False
    answers: Answers = field(default_factory=Answers)

    def answered(self, **answers: Any) -> "Proposal":
        return replace(self, answers=replace(self.answers, **answers))

    def update(self, job: Job) -> Update:
        update = merge(
            self.book, self.at, self.found, language(), self.answers, is_partial=self.is_paste, job=job
        )
        return without_placeholders(update) if self.is_paste else update


class Review(QDialog):
    def __init__(
        self, parent: QWidget, proposal: Proposal, update: Update, *, others: Sequence[Instead] = ()
    ) -> None:
        super().__init__(parent)
        self._proposal, self._update = proposal, update
        self._instead: Instead | None = None
        self.worker = Worker(self)
        self.setWindowTitle(tr("New figures", "Angka baru"))
        self.heading, self._origin = ElidedLabel(role="figure"), ElidedLabel(role="muted")
        self._cards, self._warnings = row(spacing=10), column(spacing=6)
        self.lines, self._count = ReviewLines(self._choose), label(role="strong")
        self._verdict, self._inherited = ElidedLabel(role="caption"), label(role="caption", wrap=True)
        self._count.setContentsMargins(6, 6, 0, 6)
        self._table = framed(self._count, self._verdict, self.lines)
        self.go = button("", self.accept, "primary")
        self.go.setDefault(True)
        words = {
            Instead.OTHER_BASE: tr("Another base…", "Rencana dasar lain…"),
            Instead.READ_AGAIN: tr("How this was read", "Cara berkas dibaca"),
        }
        rather = [button(words[other], partial(self._rather, other)) for other in others]
        top = row(column(self.heading, self._origin, spacing=1))
        for control in self._controls():
            top.addWidget(control, alignment=Qt.AlignmentFlag.AlignVCenter)
        top.setStretch(0, 1)
        self.setLayout(
            column(
                top,
                self._cards,
                self._warnings,
                self._table,
                self._inherited,
                row(*rather, STRETCH, button(tr("Cancel", "Batal"), self.reject), self.go),
                spacing=8,
                margins=(18, 12, 18, 12),
            )
        )
        self._show(update)
        self.go.setFocus()
        fit_to_screen(self, 980, min(640, 330 + 32 * sum(len(change.lines) for change in update.changes)))

    def run(self) -> Update | Instead | None:
        is_accepted = self.exec()
        self.worker.cancel()
        self.deleteLater()
        return self._update if is_accepted else self._instead

    def accept(self) -> None:
        if self.go.isEnabled() and not self.worker.busy:
            super().accept()

    def _controls(self) -> list[QWidget]:
        """Only those that these figures leave open."""
        changes, controls = self._update.changes, list[QWidget]()
        given = frozenset[Figure]().union(*(change.given for change in changes))
        has_amounts = any(side.amount in given for side in Side)
        self.name = QLineEdit(self)
        self.name.hide()
        if self._proposal.is_paste and any(
            Figure.TARIFF in each.by_route for each in self._proposal.found.figures
        ):
            kinds = {False: tr("Tariffs", "Tarif"), True: say(LABELS[Figure.ACTUAL])}
            self.kind = Switch(kinds, lambda is_actual: self._answer(grid_is_actual=is_actual))
            self.kind.buttons[self._proposal.answers.grid_is_actual].setChecked(True)
            controls.append(self.kind)
        if has_amounts and (own := changes[0].base.units.amount) and not changes[0].figures.units.amount:
            units = [own, *(unit for unit in Mass if unit is not own and Mass.LITRE not in (unit, own))]
            options = [(tr("in {unit}", "dalam {unit}", unit=unit.symbol), unit) for unit in units]
            controls.append(chooser(options, lambda unit: self._answer(unit=unit), tr("Unit", "Satuan")))
        if has_amounts and len({change.plan.name for change in changes}) == 1:
            ways = {True: tr("New month", "Bulan baru"), False: tr("Update the month", "Perbarui bulan")}
            self.month = Switch(ways, lambda is_new: self._answer(as_new_month=is_new))
            self.month.buttons[changes[0].is_new].setChecked(True)
            self.name.setAccessibleName(tr("The new month's name", "Nama bulan baru"))
            self.name.setFixedWidth(150)
            self.name.textEdited.connect(lambda name: self._answer(month_name=name))
            controls += [self.name, self.month]
        self._has_name = self.name in controls
        return controls

    def _choose(self, line: Line, choice: Choice) -> None:
        answers = self._proposal.answers
        if isinstance(choice, Absent):
            self._answer(absent={**answers.absent, (line.side, line.place): choice})
        else:
            self._answer(partners={**answers.partners, (line.side, line.written): choice})

    def _stand_in(self, figure: Figure, is_allowed: bool) -> None:
        allowed = self._proposal.answers.stand_in
        self._answer(stand_in=allowed | {figure} if is_allowed else allowed - {figure})

    def _answer(self, **answers: Any) -> None:
        self._proposal = self._proposal.answered(**answers)
        self.worker.run(self._proposal.update, self._show, self._failed, patience=_PATIENCE_SECONDS)

    def _rather(self, instead: Instead) -> None:
        self._instead = instead
        self.reject()

    def _failed(self, error: Exception) -> None:
        if not isinstance(error, InvalidPlan):
            raise error
        _refill(self._warnings, [_note(label(say(error.reason), wrap=True), "danger-card")])
        self.go.setEnabled(False)

    def _show(self, update: Update) -> None:
        self._update, changes = update, update.changes
        is_new = any(change.is_new for change in changes)
        months = listing(list(dict.fromkeys(change.plan.name for change in changes)), most=3)
        action = tr("Add as {name}", "Tambahkan sebagai {name}", name=months)
        if not is_new:
            action = (
                tr("Update {name}", "Perbarui {name}", name=months)
                if changes
                else tr("Use these positions", "Pakai posisi ini")
            )
        self.heading.setText(action)
        self.go.setText(caption(action if len(action) < 44 else tr("Go ahead", "Lanjutkan")))
        self.go.setEnabled(not update.lacking)
        self.name.setVisible(is_new and self._has_name)
        if is_new and not self.name.hasFocus():
            self.name.setText(changes[0].plan.name)
        self._show_origin(changes[0] if is_new else None)
        _refill(self._cards, self._totals())
        _refill(self._warnings, self._cautions())
        self._show_lines()

    def _show_origin(self, new: Change | None) -> None:
        proposal, sentences = self._proposal, []
        origin = tr("Source: {source}", "Sumber: {source}", source=proposal.source)
        if new:
            base = new.base.name + f" ({proposal.base_source})" * bool(proposal.base_source)
            origin += tr("  ·  Base: {base}", "  ·  Dasar: {base}", base=base)
            headings = tr("Carried on", "Tetap berlaku"), tr("Left behind", "Tidak dibawa")
            sentences = [
                f"{h}: {say(listing(kinds, 12))}."
                for h, kinds in zip(headings, inherited(new), strict=True)
                if kinds
            ]
            if proposal.book.is_linked:
                sentences.append(
                    tr(
                        "Stock left over is added to the new stock.",
                        "Sisa stok ditambahkan ke persediaan baru.",
                    )
                )
        self._origin.setText(origin)
        self._inherited.setText(
            " ".join(
                [
                    *sentences,
                    tr(
                        "One Undo takes it all back.", "Untuk membatalkan semuanya, tekan Urungkan satu kali."
                    ),
                ]
            )
        )

    def _show_lines(self) -> None:
        changes = self._update.changes
        lines = sorted(((c, line) for c in changes for line in c.lines), key=lambda pair: pair[1].mark)
        marked = [line for _, line in lines if line.mark is not Mark.PLAIN]
        counts = {"marked": len(marked), "all": len(lines)}
        self._count.setText(
            tr("To check: {marked} of {all} figures", "Perlu dilihat: {marked} dari {all} angka", **counts)
            if marked
            else tr("Figures: {all}, none unusual", "{all} angka, tidak ada yang janggal", **counts)
        )
        is_paired = bool(lines) and not any(line.choice for line in marked)
        self._verdict.setText(tr("Every name has found its place.", "Semua nama cocok.") * is_paired)
        self.lines.show_lines(lines, has_several_plans=len(changes) > 1)
        self._table.setVisible(bool(lines))

    def _totals(self) -> list[QWidget]:
        """Of the first plan; the table tells the others apart."""
        cards, update = [], self._update
        for change in update.changes[:1]:
            base, plan = change.base, change.plan
            whose = f" · {plan.title}" * (len(update.changes) > 1)
            sums = {
                side.amount: [total(n or ZERO for n in of_places(p, side.amount)) for p in (base, plan)]
                for side in Side
            }
            if Figure.ACTUAL in change.given:
                sums[Figure.ACTUAL] = [total(each.actual.values()) for each in (base, plan)]
            for figure, (before, after) in sums.items():
                was = tr("was {amount}", "sebelumnya {amount}", amount=base.units.quantity(before))
                note = (
                    "  ·  ".join(filter(None, (was, growth(before, after))))
                    if before != after
                    else tr("as before", "tetap")
                )
                value = say(plan.units.quantity(after))
                if figure in change.lacking:
                    value, note = "–", tr("not given", "belum ada")
                cards.append(_total(say(LABELS[figure]) + whose, value, note))
            priced = int((~plan.tariffs.missing).sum())
            changed = sum(line.figure is Figure.TARIFF for line in change.lines)
            note = tr("{n} changed", "{n} berubah", n=changed) if changed else tr("as before", "tetap")
            cards.append(_total(tr("Routes with a tariff", "Rute bertarif"), number(priced), note))
        if update.placed:
            cards.append(
                _total(
                    tr("Positions", "Posisi"),
                    number(update.placed),
                    tr("places on the map", "tempat di peta"),
                )
            )
        return cards

    def _cautions(self) -> list[QWidget]:
        update, notes = self._update, list[QWidget]()
        for change in (change for change in update.changes if change.is_new):
            for figure in (side.amount for side in Side if side.amount not in change.given and not notes[1:]):
                box = QCheckBox(
                    caption(
                        tr(
                            "{kind} is missing from the new figures. Use that of {base}.",
                            "{kind} tidak ada di angka baru. Pakai angka {base}.",
                            kind=LABELS[figure],
                            base=change.base.title,
                        )
                    )
                )
                box.setChecked(figure not in change.lacking)
                box.toggled.connect(partial(self._stand_in, figure))
                notes.append(_note(box, "danger-card" if figure in change.lacking else "warning-card"))
        texts: list[Text | None] = [*notices_on_positions(update)]
        for change in update.changes:
            texts += [
                *(p.message for p in change.figures.points if p.decision is None),
                without_routes(change),
                *change.doubts,
            ]
        if sentences := list(dict.fromkeys(map(say, filter(None, texts)))):
            text = label(
                "\n".join(sentences[:_MOST_WARNINGS]) + " …" * (len(sentences) > _MOST_WARNINGS), wrap=True
            )
            notes.append(_note(text, "warning-card"))
        return notes


def _total(title: str, value: str, note: str) -> QWidget:
    parts = ElidedLabel(title, "caption"), ElidedLabel(value, "figure"), ElidedLabel(note, "caption")
    return card(column(*parts, spacing=0, margins=(14, 7, 14, 8)))


def _note(content: QWidget, role: str) -> QWidget:
    return card(column(content, margins=(12, 6, 12, 6)), role)


def _refill(layout: QLayout, widgets: Sequence[QWidget]) -> None:
    while item := layout.takeAt(0):
        item.widget().hide()
        item.widget().deleteLater()
    for widget in widgets:
        layout.addWidget(widget)
