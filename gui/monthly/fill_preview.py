"""Shows which cells of the office's workbook will change, and writes the copy."""

from collections.abc import Callable
from decimal import Decimal
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QDialog, QFileDialog, QTabBar, QWidget

from core.monthly.figures import LABELS
from core.workbook import SaveError, stamp_of
from core.workbook.fill.cells import address
from core.workbook.fill.change_list import HEADINGS
from core.workbook.fill.copying import Filling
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
            (tr("Changes with no cell", "Perubahan tanpa sel"), len(filling.listed), self._show_listed),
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
                column(heading, ElidedLabel(promise, "muted"), spacing=1),
                *[card(column(notes, margins=(12, 6, 12, 6)), "warning-card")] if filling.notes else [],
                framed(self.tabs, label(formulas * bool(filling.formulas), "caption"), self.rows),
                self.error,
                foot,
                spacing=8,
                margins=(18, 12, 18, 12),
            )
        )
        self.error.hide()
        self.go.setFocus()
        fit_to_screen(
            self, 900, min(600, 290 + 32 * max(len(self._writes), len(filling.added), len(filling.listed)))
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
            self._target.setText(str(self.path))
            self.error.hide()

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
        listed = self._filling.listed
        headings = [Heading(say(text), at > 3, at in (2, 3)) for at, text in enumerate(HEADINGS)]
        self.rows.show_rows(headings, len(listed), lambda at: [Shown(shown(each, "")) for each in listed[at]])


def _free_path(filling: Filling, folder: Path) -> Path:
    """An earlier copy is replaced only while nobody has saved it."""
    word = tr("allocation", "alokasi")
    stem = f"{filling.originals[0].stem.removesuffix(f' - {word}')} - {word}"
    paths = (folder / f"{stem}{f' ({n})' * (n > 1)}{filling.suffix}" for n in count(1))
    return next(p for p in paths if p not in filling.originals and (not stamp_of(p) or is_untouched_copy(p)))
