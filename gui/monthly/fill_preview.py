"""Shows which cells of the office's workbook will change, and writes the copy."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QDialog, QFileDialog, QTabBar, QWidget

from core.monthly.figures import LABELS
from core.text import Text
from core.workbook import SaveError, stamp_of
from core.workbook.fill.cells import address
from core.workbook.fill.change_list import HEADINGS
from core.workbook.fill.copying import Filling
from core.workbook.fill.differences import POSITION, Difference
from core.workbook.fill.package import is_untouched_copy
from core.workbook.reading import Figure
from gui.language import say, tr
from gui.monthly.rows import Heading, Rows, Shown, fit_to_screen, framed, shown
from gui.theme import colours
from gui.widgets import ElidedLabel, button, card, column, label, row


class FillPreview(QDialog):
    def __init__(self, parent: QWidget, filling: Filling, folder: Path) -> None:
        super().__init__(parent)
        self._filling, self.path = filling, _free_path(filling, folder)
        # Their own figures first, since those are the changes that they may not expect.
        self._writes = sorted(filling.writes, key=lambda write: write.figure is Figure.ALLOCATION)
        self._listed, self.wants_another = _folded(filling.listed), False
        self.setWindowTitle(tr("Write the allocation into my workbook", "Tulis alokasi ke buku kerja saya"))
        name = filling.originals[0].name
        heading = ElidedLabel(tr("Fill a copy of {name}", "Isi salinan {name}", name=name), "figure")
        promise = tr(
            "The original is not touched, and no formula or actual shipment is written over.",
            "Berkas asli tidak diubah. Rumus dan realisasi tidak ditimpa.",
        )
        self.tabs, self.rows = QTabBar(), Rows()
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self._pages: list[Callable[[], None]] = []
        for title, size, page in (
            (tr("Cells that change", "Sel yang berubah"), len(self._writes), self._show_cells),
            (tr("Added sheets", "Lembar tambahan"), len(filling.added), self._show_sheets),
            (tr("Changes with no cell", "Perubahan tanpa sel"), len(self._listed), self._show_listed),
        ):
            if size or not (self._pages or filling.added):
                self.tabs.addTab(f"{title} ({shown(Decimal(size))})")
                self._pages.append(page)
        self.tabs.currentChanged.connect(lambda at: self._pages[at]())
        self._pages[0]()
        formulas = tr("Formulas brought up to date: {n}", "Rumus yang diperbarui: {n}", n=filling.formulas)
        notes = label("\n".join(map(say, filling.notes)), wrap=True)
        self._target, self.error = (
            ElidedLabel(str(self.path), "strong", keep_end=True),
            label(role="error", wrap=True),
        )
        self.replaces = label(role="strong", wrap=True)
        self.another = button(tr("Another workbook…", "Buku kerja lain…"), self._ask_for_another)
        top = row(column(heading, ElidedLabel(promise, "muted"), spacing=1), self.another)
        top.setStretch(0, 1)
        self.go = button(tr("Write the copy", "Tulis salinan"), self.accept, "primary")
        self.go.setDefault(True)
        foot = row(
            label(tr("Save as", "Simpan sebagai"), "muted"),
            self._target,
            button(tr("Change…", "Ubah…"), self._choose),
            button(tr("Cancel", "Batal"), self.reject),
            self.go,
        )
        foot.setStretch(1, 1)
        self.setLayout(
            column(
                top,
                *[card(column(notes, margins=(12, 6, 12, 6)), "warning-card")] if filling.notes else [],
                framed(self.tabs, label(formulas * bool(filling.formulas), "caption"), self.rows),
                self.error,
                self.replaces,
                foot,
                spacing=8,
                margins=(18, 12, 18, 12),
            )
        )
        self._show_path()
        self.go.setFocus()
        fit_to_screen(
            self, 900, min(600, 320 + 32 * max(len(self._writes), len(filling.added), len(self._listed)))
        )

    def run(self) -> Path | None:
        """Where the copy was written."""
        is_written = self.exec()
        self.deleteLater()
        return self.path if is_written else None

    def accept(self) -> None:
        try:
            self._filling.write(self.path)
        except SaveError as error:
            self.error.setText(say(error.reason))
            self.error.show()
        else:
            super().accept()

    def _choose(self) -> None:
        suffix, kind = self._filling.suffix, tr("Excel workbook", "Buku kerja Excel")
        title = tr("Save the copy as", "Simpan salinan sebagai")
        if chosen := QFileDialog.getSaveFileName(self, title, str(self.path), f"{kind} (*{suffix})")[0]:
            self.path = Path(chosen if chosen.lower().endswith(suffix) else chosen + suffix)
            self._show_path()

    def _show_path(self) -> None:
        self._target.setText(str(self.path))
        self.error.hide()
        self.replaces.setText(
            tr(
                "This replaces the earlier copy, “{name}”. To keep that one, change the name.",
                "Salinan sebelumnya, “{name}”, akan diganti. Untuk mempertahankannya, ubah nama berkas.",
                name=self.path.name,
            )
        )
        self.replaces.setVisible(self.path not in self._filling.originals and is_untouched_copy(self.path))

    def _ask_for_another(self) -> None:
        self.wants_another = True
        self.reject()

    def _show_cells(self) -> None:
        headings = (
            Heading(tr("Sheet", "Lembar")),
            Heading(tr("Cell", "Sel")),
            Heading(tr("Figure", "Angka")),
            Heading(tr("Of", "Untuk"), stretches=True),
            Heading(tr("Before", "Sebelum"), True),
            Heading(tr("After", "Sesudah"), True),
        )

        def row_at(at: int) -> list[Shown]:
            spot, figure, about, before, after = self._writes[at]
            is_edit = figure is not Figure.ALLOCATION
            return [
                Shown(spot.sheet, colours().muted),
                Shown(address(spot[1:]), is_bold=True),
                Shown(say(LABELS[figure]), colours().warning if is_edit else colours().muted, is_edit),
                Shown(about),
                Shown(shown(before), colours().muted),
                Shown(shown(after), colours().accent, is_bold=True),
            ]

        self.rows.show_rows(headings, len(self._writes), row_at)

    def _show_sheets(self) -> None:
        added = self._filling.added
        headings = Heading(tr("Sheet", "Lembar")), Heading(tr("What it holds", "Isinya"), stretches=True)
        self.rows.show_rows(
            headings, len(added), lambda at: [Shown(added[at][0], is_bold=True), Shown(shown(added[at][1]))]
        )

    def _show_listed(self) -> None:
        """Without the columns that no row uses, and with none squeezed: a wide list scrolls."""
        listed = self._listed
        used = [at for at in range(len(HEADINGS)) if any(line[at] not in ("", None) for line in listed)]
        headings = [Heading(say(HEADINGS[at]), at > 3) for at in used]
        self.rows.show_rows(headings, len(listed), lambda n: [Shown(shown(listed[n][at], "")) for at in used])


def _folded(listed: Sequence[Difference]) -> list[Difference]:
    """Positions change no figure, and would bury what does."""
    lines = [line for line in listed if line.kind != POSITION]
    if n := len(listed) - len(lines):
        places = Text("{n} place" + "s" * (n > 1), "{n} tempat", n=n)
        lines.append(Difference("", Text("Positions on the map", "Posisi di peta"), now=places))
    return lines


def _free_path(filling: Filling, folder: Path) -> Path:
    """An earlier copy is replaced only while nobody has saved it."""
    word = tr("allocation", "alokasi")
    stem = f"{filling.originals[0].stem.removesuffix(f' - {word}')} - {word}"
    paths = (folder / f"{stem}{f' ({n})' * (n > 1)}{filling.suffix}" for n in count(1))
    return next(p for p in paths if p not in filling.originals and (not stamp_of(p) or is_untouched_copy(p)))
