"""The version, the method's source, and the licences of what Salur is built on."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QPlainTextEdit, QWidget

from core import __version__
from gui.icons import application_icon
from gui.language import tr
from gui.widgets import STRETCH, chooser, column, label, row
from resources import resource


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("About Salur", "Tentang Salur"))
        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(64))
        about = tr(
            "Plans distribution by IAPC and Stepping Stone, after Naomy Abellia and Suryati Sitepu "
            "(Universitas "
            "Sumatera Utara). It never uses the network, and is not endorsed by Perum BULOG. "
            "It is built on Qt "
            "and PySide6 under the LGPL, version 3.",
            "Merencanakan distribusi dengan IAPC dan Stepping Stone, mengikuti Naomy Abellia dan Suryati "
            "Sitepu "
            "(Universitas Sumatera Utara). Tidak pernah memakai jaringan dan bukan produk resmi Perum BULOG. "
            "Dibangun dengan Qt dan PySide6 di bawah lisensi LGPL versi 3.",
        )
        self.licence = QPlainTextEdit()
        self.licence.setReadOnly(True)
        files = sorted(
            resource("licences").glob("*.txt"), key=lambda path: (path.stem != "NOTICE", path.stem)
        )
        self.licence.setPlainText(files[0].read_text(encoding="utf-8"))
        choice = chooser(
            [(path.stem, path) for path in files],
            lambda path: self.licence.setPlainText(path.read_text(encoding="utf-8")),
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        name = column(
            label("Salur", "title"), label(tr("Version {n}", "Versi {n}", n=__version__), "muted"), spacing=0
        )
        licences = row(label(tr("Third-party licences", "Lisensi pihak ketiga"), "heading"), STRETCH, choice)
        parts = row(logo, name, STRETCH, spacing=14), label(about, wrap=True), licences, self.licence, buttons
        self.setLayout(column(*parts, spacing=12, margins=(20, 16, 20, 16)))
        self.resize(760, 580)
