"""What the window offers when nothing is open."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from gui.files import Files
from gui.icons import application_icon, icon
from gui.language import language, tr
from gui.theme import colours
from gui.widgets import STRETCH, ElidedLabel, Switch, button, card, column, label, row, tooltip

_LOGO_PIXELS = 56
_WIDTH = 820
_MOST_RECENT = 4


class Welcome(QWidget):
    def __init__(self, files: Files, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._files, self._actions = files, actions
        self.tiles: dict[str, QPushButton] = {}

    def showEvent(self, event: QShowEvent) -> None:
        if not self.layout():
            self._build()
        while item := self._recent.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        paths = self._files.recent[:_MOST_RECENT]
        for path in paths:
            link = _tile(path.name, str(path.parent), "sheet", partial(self._files.open, [path]), "link")
            link.setToolTip(tooltip(str(path)))
            self._recent.addWidget(link)
        if not paths:
            none = tr(
                "The files that you open will be listed here.", "Berkas yang Anda buka akan tampil di sini."
            )
            self._recent.addWidget(label(none, "muted"))
            self._recent.setContentsMargins(10, 4, 0, 0)
        else:
            self._recent.setContentsMargins(0, 0, 0, 0)
        self.tiles["open"].setFocus()

    def _build(self) -> None:
        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(_LOGO_PIXELS))
        motto = tr(
            "The cheapest way to move rice from warehouses to destinations.",
            "Cara termurah menyalurkan beras dari gudang ke tujuan.",
        )
        opening = button(tr("Open a workbook…", "Buka berkas Excel…"), self._actions["open"].trigger, "hero")
        opening.setIcon(icon("open", colours().on_accent))
        opening.setIconSize(QSize(20, 20))
        self.tiles["open"] = opening
        drop = tr(
            "Your office's own file, as it is. Or drop it on this window: .xlsx, .xlsm, .xls, .ods or CSV.",
            "Berkas kantor Anda, apa adanya. Atau seret ke jendela ini: .xlsx, .xlsm, .xls, .ods, atau CSV.",
        )
        others = [
            (
                "new",
                "new",
                tr("New plan…", "Rencana baru…"),
                tr("Type it, or paste from Excel", "Ketik, atau tempel dari Excel"),
            ),
            (
                "template",
                "sheet",
                tr("Save a blank template…", "Simpan templat kosong…"),
                tr("To fill in with Excel", "Untuk diisi di Excel"),
            ),
        ]
        samples = [
            (
                "sample",
                "sample",
                tr("Sample: North Sumatra, 2023", "Contoh: Sumatera Utara, 2023"),
                tr("The published case", "Kasus yang diterbitkan"),
            ),
            ("year", "month", tr("Sample: a year", "Contoh: setahun"), tr("Made-up figures", "Angka rekaan")),
            (
                "network",
                "loop",
                tr("Sample: transit and storage", "Contoh: transit dan simpan"),
                tr("Partly made up", "Sebagian rekaan"),
            ),
        ]
        start = column(
            opening,
            column(label(drop, "caption", wrap=True), margins=(2, 0, 2, 0)),
            column(*self._tiles(others, "link"), spacing=0),
            STRETCH,
            margins=(14, 14, 14, 8),
        )
        self._recent = column(spacing=0)
        heading = row(label(tr("Recent files", "Berkas terakhir"), "heading"), margins=(10, 0, 0, 0))
        middle = row(spacing=12)
        for layout in (start, column(heading, self._recent, STRETCH, spacing=4, margins=(8, 12, 8, 6))):
            middle.addWidget(card(layout), 1)
        names = column(label("Salur", "title"), label(motto, "muted"), spacing=0)
        languages = Switch({"id": "Indonesia", "en": "English"}, lambda code: self._actions[code].trigger())
        languages.buttons[language()].setChecked(True)
        block = QWidget()
        block.setFixedWidth(_WIDTH)
        block.setLayout(
            column(
                row(
                    logo,
                    names,
                    STRETCH,
                    column(STRETCH, languages, spacing=0),
                    spacing=14,
                    margins=(0, 0, 0, 4),
                ),
                middle,
                row(*self._tiles(samples, "tile"), spacing=12),
                spacing=12,
            )
        )
        self.setLayout(column(STRETCH, row(STRETCH, block, STRETCH), STRETCH))

    def _tiles(self, offers: list[tuple[str, str, str, str]], role: str) -> list[QPushButton]:
        """Each offer is a command's name, an icon, a title and a line about it."""
        tiles = {
            name: _tile(title, about, picture, self._actions[name].trigger, role)
            for name, picture, title, about in offers
        }
        self.tiles |= tiles
        return list(tiles.values())


def _tile(title: str, about: str, picture: str, on_click: Callable[[], object], role: str) -> QPushButton:
    tile, mark = button("", on_click, role), QLabel()
    mark.setPixmap(icon(picture).pixmap(20))
    words = [ElidedLabel(title, keep_end=True), ElidedLabel(about, "caption", keep_end=True)]
    for part in (mark, *words):
        part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    line = row(mark, spacing=10, margins=(12 if role == "tile" else 9, 0, 8, 0))
    line.addLayout(column(STRETCH, *words, STRETCH, spacing=0), 1)
    tile.setLayout(line)
    tile.setFixedHeight(54 if role == "tile" else 42)
    tile.setAccessibleName(title)
    return tile
