"""One paste. Names with figures land by name; bare numbers land at the cursor, or where they plainly fit."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from core.job import Job
from core.monthly import Mark, Side, Update, pasted
from core.monthly.figures import LABELS, OF_PLACES, of_places
from core.plan import InvalidPlan, Plan
from core.text import Language, Text, listing
from gui.document import Document
from gui.language import language, number, say, tr
from gui.monthly.review import Proposal, Review
from gui.results import PATIENCE_SECONDS
from gui.tableau import placing
from gui.tableau.axis import MARGIN, NAME
from gui.tableau.entries import Layer, Typist
from gui.widgets import ask
from gui.worker import Worker

_Result = TypeVar("_Result")
_PASTING = Text("pasting", "penempelan")


class Paste:
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        worker: Worker,
        cursor: placing.Cursor,
        layer: Layer,
        apply: Callable[[Text, Plan, Typist], None],
        refuse: Callable[[Text], None],
        remark: Callable[[str], None],
    ) -> None:
        self._parent, self._document, self._worker = parent, document, worker
        self._cursor, self._layer, self._plan = cursor, layer, document.plan
        self._apply, self._refuse, self._remark = apply, refuse, remark

    def start(self, text: str, style: Language | None) -> None:
        self._text = text

        def task(job: Job) -> tuple[pasted.Block, Language, bool]:
            block = pasted.read_block(text)
            block = pasted.headed_by_a_place(block, self._plan) or block
            return block, style or pasted.style_of(block, job) or language(), pasted.has_names(block)

        self._run(task, lambda read: (self._by_name if read[2] else self._bare)(*read[:2]))

    def _by_name(self, block: pasted.Block, style: Language) -> None:
        # Only where no name could pair does the cursor say what a list is.
        side = self._cursor.side_along(NAME, MARGIN)
        side = None if side is None or any(of_places(self._plan, side.amount)) else side
        book, at = self._document.book, self._document.month

        def task(job: Job) -> tuple[Proposal, Update]:
            found = pasted.found_in(block, style, side, job)
            proposal = Proposal(book, at, found, tr("The clipboard", "Papan klip"), is_paste=True)
            if self._layer is Layer.ACTUAL:
                proposal = proposal.answered(grid_is_actual=True)
            update = proposal.update(job)
            if not update.placed and not any(change.given for change in update.changes):
                raise InvalidPlan(
                    Text(
                        "The names are not this plan's places. Copy the headings too, to say what they are.",
                        "Nama-nama itu tidak ada di rencana ini. Salin juga judul kolomnya.",
                    )
                )
            return proposal, update

        def done(result: tuple[Proposal, Update]) -> None:
            update = result[1] if _is_slight(result[1]) else Review(self._parent, *result).run()
            if isinstance(update, Update):
                self._document.edit_book(_PASTING, update.book, next(iter(update.indexes), None))
                count = sum(len(change.spellings) for change in update.changes) or update.placed
                self._remark(
                    tr("Pasted by name. Places: {n}.", "Ditempel menurut nama. Tempat: {n}.", n=count)
                )

        self._run(task, done)

    def _bare(self, block: pasted.Block, style: Language) -> None:
        plan, cursor = self._plan, self._cursor
        if len(block) == len(block[0]) == 1:
            entries = ((cell, block[0][0]) for cell in product(*cursor.selected))
            self._enter(style, lambda typist: typist.enter(plan, entries))
            return
        amounts, sides = pasted.bare_amounts(block, plan, style)
        block = placing.as_planned(block, cursor)
        lines = placing.lines_under(plan, block, cursor)
        added = placing.added_by(plan, lines)
        here = partial(
            self._enter, style, lambda typist: placing.placed(plan, block, lines, typist, language())
        )
        margin, first = cursor.side_along(MARGIN), (lines[0][0], lines[1][0])
        is_plain = len(amounts) == len(block) * len(block[0]) and NAME not in first
        would_lock = self._layer is Layer.ALLOCATION and margin is None
        fits_here = is_plain and not any(added)
        if margin is not None and margin in sides:
            self._fill(margin, amounts, style)
        elif not any(added) and (not sides or (fits_here and not would_lock)):
            here()
        elif len(sides) == 1 and not fits_here and (would_lock or NAME in first):
            self._fill(sides[0], amounts, style)
        elif sides:
            ways = {say(LABELS[side.amount]): partial(self._fill, side, amounts, style) for side in sides}
            if fits_here:
                ways[tr("Locked allocations", "Alokasi yang dikunci")] = here
            elif is_plain:
                ways[
                    tr(
                        "Paste here, adding {places}",
                        "Tempel di sini, tambah {places}",
                        places=_counted(added),
                    )
                ] = here
            self._choose(tr("What are these {n} figures?", "{n} angka ini berisi apa?", n=len(amounts)), ways)
        else:
            question = tr(
                "What you are pasting is larger than the table, and would add {places}.",
                "Yang ditempel lebih besar daripada tabel, dan akan menambah {places}.",
                places=_counted(added),
            )
            self._choose(question, {tr("Add and paste", "Tambah dan tempel"): here})

    def _fill(self, side: Side, amounts: list[str], style: Language) -> None:
        said = tr(
            "{kind}: {n} figures pasted in the table's order. To pair them by name, copy the names too.",
            "{kind}: {n} angka ditempel menurut urutan tabel. Agar cocok menurut nama, salin juga namanya.",
            kind=LABELS[side.amount],
            n=len(amounts),
        )
        self._enter(style, lambda typist: placing.with_amounts(self._plan, side, amounts, typist), said)

    def _enter(self, style: Language, make: Callable[[Typist], Plan], said: str = "") -> None:
        def task(job: Job) -> tuple[Plan, Typist]:
            typist = Typist(self._layer, style, job)
            return make(typist), typist

        def done(result: tuple[Plan, Typist]) -> None:
            self._apply(_PASTING, *result)
            if said:
                self._remark(said)

        self._run(task, done)

    def _choose(self, question: str, ways: dict[str, partial[None]]) -> None:
        if (answer := ask(self._parent, question, [*ways, tr("Cancel", "Batal")])) < len(ways):
            list(ways.values())[answer]()

    def _run(self, task: Callable[[Job], _Result], then: Callable[[_Result], object]) -> None:
        def done(result: _Result) -> None:
            if self._document.is_open and self._document.plan is self._plan:
                then(result)
            else:
                self._remark(
                    tr("The table changed, so nothing was pasted.", "Tabel berubah; tidak jadi ditempel.")
                )

        self._worker.run(task, done, self._failed, patience=PATIENCE_SECONDS)

    def _failed(self, error: Exception) -> None:
        if isinstance(error, InvalidPlan):
            self._refuse(
                Text("Nothing was pasted. {why}", "Tidak ada yang ditempel. {why}", why=error.reason)
            )
            return
        if not isinstance(error, pasted.StyleNeeded):
            raise error
        large, small = sorted(
            error.readings, key=lambda style: error.readings[style].copy_abs(), reverse=True
        )
        question = tr(
            "The pasted numbers can be read two ways. What does “{text}” mean?",
            "Angka yang ditempel dapat dibaca dengan dua cara. Apa arti “{text}”?",
            text=error.text,
        )
        answers = {
            tr("Thousands: {n}", "Ribuan: {n}", n=number(error.readings[large])): large,
            tr("Decimal: {n}", "Desimal: {n}", n=number(error.readings[small])): small,
        }
        self._choose(
            question, {text: partial(self.start, self._text, style) for text, style in answers.items()}
        )


def _counted(added: list[int]) -> Text:
    kinds = ("warehouse", "gudang"), ("destination", "tujuan")
    return listing(
        [
            Text("{n} new {kind}", "{n} {kind} baru", n=n, kind=Text(english + "s" * (n > 1), indonesian))
            for (english, indonesian), n in zip(kinds, added, strict=True)
            if n
        ]
    )


def _is_slight(update: Update) -> bool:
    """A few places' figures, none of them surprising, need no review."""
    return not update.placed and all(
        change.given <= OF_PLACES.keys()
        and not change.figures.points
        and all(line.mark is Mark.PLAIN and line.side is not None for line in change.lines)
        and all(2 * len(change.lines) < change.plan.shape[line.side or 0] for line in change.lines)
        for change in update.changes
    )
