"""The review's table: each place with its figure before and after, and a choice where there is one."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from PySide6.QtWidgets import QWidget

from core.exact import difference, percent
from core.monthly import Absent, Change, Line, Mark, Stranger
from core.monthly.figures import LABELS
from gui.language import number, say, tr
from gui.monthly.rows import Heading, Rows, Shown, shown
from gui.theme import colours
from gui.widgets import chooser, row

Choice = str | Stranger | Absent

_MOST_CHOOSERS = 300
_MOST_PARTNERS = 200
_CHOOSER_WIDTH = 236


def growth(before: Decimal | None, after: Decimal | None) -> str:
    share = None if not before or after is None else percent(difference(after, before), before, 1)
    return f"{number(share, signed=True)}%" if share else ""


class ReviewLines(Rows):
    def __init__(self, on_choose: Callable[[Line, Choice], object]) -> None:
        super().__init__()
        self._on_choose = on_choose

    def show_lines(self, lines: Sequence[tuple[Change, Line]], *, has_several_plans: bool) -> None:
        has_choices = any(line.choice for _, line in lines[:_MOST_CHOOSERS])
        has_marks = bool(lines) and lines[0][1].mark is not Mark.PLAIN
        has_spellings = any(line.written not in ("", line.place) for _, line in lines[:2000])
        columns = (
            (has_marks, Heading("")),
            (has_several_plans, Heading(tr("Plan", "Rencana"))),
            (True, Heading(tr("In the plan", "Di rencana"), stretches=True)),
            (has_spellings and not has_choices, Heading(tr("Written as", "Tertulis"), stretches=True)),
            (True, Heading(tr("Figure", "Angka"))),
            (True, Heading(tr("Before", "Sebelum"), True)),
            (True, Heading(tr("After", "Sesudah"), True)),
            (True, Heading(tr("Change", "Selisih"), True)),
            (has_choices, Heading(tr("What to do", "Tindakan"))),
        )
        if has_choices:
            columns = (*columns[:2], (True, Heading(tr("Place", "Tempat"), stretches=True)), *columns[3:])

        def row_at(at: int) -> list[Shown]:
            change, line = lines[at]
            ink = colours().warning if line.mark is Mark.FAR else None
            cells = (
                _mark(line),
                Shown(change.plan.title),
                Shown(line.written or line.place if line.choice else line.place),
                Shown(line.written, colours().muted),
                Shown(say(LABELS[line.figure]), colours().muted),
                Shown(shown(line.before), colours().muted),
                Shown(shown(line.after)),
                Shown(growth(line.before, line.after), ink, bool(ink)),
                Shown(""),
            )
            return [cell for cell, (is_shown, _) in zip(cells, columns, strict=True) if is_shown]

        headings = [heading for is_shown, heading in columns if is_shown]
        scrolled = self.verticalScrollBar().value()
        self.show_rows(headings, len(lines), row_at)
        if has_choices:
            self.setColumnWidth(len(headings) - 1, _CHOOSER_WIDTH)
            for at, (change, line) in enumerate(lines[:_MOST_CHOOSERS]):
                if line.choice:
                    self.setIndexWidget(
                        self.model().index(at, len(headings) - 1), self._chooser(change, line)
                    )
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)

    def _chooser(self, change: Change, line: Line) -> QWidget:
        options = _options(change, line)
        box = chooser(options, partial(self._on_choose, line), line.written or line.place)
        box.setCurrentIndex(next(at for at, (_, choice) in enumerate(options) if choice == line.choice))
        box.setMinimumWidth(_CHOOSER_WIDTH // 2)
        holder = QWidget()
        holder.setLayout(row(box, margins=(6, 2, 6, 2)))
        return holder


def _mark(line: Line) -> Shown:
    words, ink = {
        Mark.DOUBTFUL: (tr("Same place?", "Tempat sama?"), colours().danger),
        Mark.NEW: (tr("New", "Baru"), colours().loop),
        Mark.GONE: (tr("Not listed", "Tidak ada"), colours().loop),
        Mark.FAR: (tr("Far off", "Beda jauh"), colours().warning),
        Mark.PLAIN: ("", None),
    }[line.mark]
    return Shown(words, ink, is_bold=True)


def _options(change: Change, line: Line) -> list[tuple[str, Choice]]:
    if isinstance(line.choice, Absent):
        return [
            (tr("Set to zero", "Jadikan nol"), Absent.ZERO),
            (tr("Keep the earlier figure", "Pakai angka sebelumnya"), Absent.KEEP),
            (tr("Remove the place", "Hapus tempat ini"), Absent.REMOVE),
        ]
    assert line.side is not None
    free = [name for name in line.side.names(change.base) if (line.side, name) not in change.spellings]
    partners = [*[line.choice] * isinstance(line.choice, str), *free[:_MOST_PARTNERS]]
    adding = (
        tr("Add as a destination", "Tambah sebagai tujuan")
        if line.side
        else tr("Add as a warehouse", "Tambah sebagai gudang")
    )
    return [
        (adding, Stranger.ADD),
        (tr("Leave it out", "Lewati"), Stranger.LEAVE_OUT),
        *((f"= {name}", str(name)) for name in partners),
    ]
