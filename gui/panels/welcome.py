"""What the window offers when nothing is open."""

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QWidget

from gui.files import Files
from gui.icons import ICON_PIXELS, application_icon
from gui.language import tr
from gui.widgets import STRETCH, button, card, column, label, row, tooltip

_LOGO_PIXELS = 72
_COLUMN_WIDTH = 360


class Welcome(QWidget):
    def __init__(self, files: Files) -> None:
        super().__init__()
        self._files = files

    def _build(self) -> None:
        files = self._files
        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(_LOGO_PIXELS))
        motto = tr(
            "The cheapest way to move rice from warehouses to destinations.",
            "Cara termurah menyalurkan beras dari gudang ke tujuan.",
        )
        self.tiles = [
            button(f"  {text}", act, "tile", picture)
            for text, act, picture in (
                (tr("Open a workbook…", "Buka berkas Excel…"), files.choose_and_open, "open"),
                (tr("New plan…", "Rencana baru…"), files.new_plan, "new"),
                (
                    tr("The sample: North Sumatra, 2023", "Contoh: Sumatera Utara, 2023"),
                    files.open_sample,
                    "sample",
                ),
                (
                    tr("A sample year (made-up figures)", "Contoh setahun (angka rekaan)"),
                    files.open_sample_year,
                    "month",
                ),
                (
                    tr("Save a blank Excel template…", "Simpan templat Excel kosong…"),
                    files.saving.save_template,
                    "sheet",
                ),
            )
        ]
        for tile in self.tiles:
            tile.setFixedWidth(_COLUMN_WIDTH)
            tile.setIconSize(QSize(ICON_PIXELS, ICON_PIXELS))
        self._recent = column(spacing=0)
        heading = label(tr("Recent files", "Berkas terakhir"), "heading")
        recent = card(column(heading, self._recent, STRETCH, margins=(14, 12, 14, 8)))
        recent.setFixedWidth(_COLUMN_WIDTH)
        drop = tr(
            "Or drop a workbook on this window: .xlsx, .xlsm, .xls, .ods or CSV.",
            "Atau seret berkas ke jendela ini: .xlsx, .xlsm, .xls, .ods, atau CSV.",
        )
        block = column(
            row(
                logo,
                column(STRETCH, label("Salur", "title"), label(motto, "muted"), STRETCH, spacing=0),
                STRETCH,
                spacing=16,
            ),
            row(column(*self.tiles), recent, spacing=16),
            label(drop, "muted"),
            spacing=22,
        )
        self.setLayout(column(STRETCH, row(STRETCH, block, STRETCH), STRETCH, margins=(0, 0, 0, 0)))

    def showEvent(self, event: QShowEvent) -> None:
        if not self.layout():
            self._build()
        while item := self._recent.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        paths = self._files.recent[:6]
        for path in paths:
            link = button(path.name, partial(self._files.open, [path]), "link", "sheet")
            link.setToolTip(tooltip(str(path)))
            self._recent.addWidget(link)
        if not paths:
            self._recent.addWidget(label(tr("None yet.", "Belum ada."), "muted"))
