"""The office's letterhead and those who sign, entered once."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, Qt, Signal
from PySide6.QtGui import QImage, QImageReader, QImageWriter, QPainter, QPixmap
from PySide6.QtWidgets import QFileDialog, QLineEdit, QPlainTextEdit, QWidget

from core.report import Office, Signer
from core.report.options import SIGNER_LABELS
from gui.language import say, tr
from gui.printing.page_form import field, line_edit
from gui.widgets import STRETCH, button, column, label, row, tell

_LOGO_PIXELS = 480
_THUMBNAIL = 34
_MOST_ADDRESS_LINES = 5
_LONGEST_ADDRESS = 400


def logo_from(path: Path) -> bytes:
    """A small PNG on white, since some printers turn transparency black. Empty if it is no image."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    image = reader.read()
    if image.isNull():
        return b""
    if max(image.width(), image.height()) > _LOGO_PIXELS:
        smooth = Qt.TransformationMode.SmoothTransformation
        image = image.scaled(_LOGO_PIXELS, _LOGO_PIXELS, Qt.AspectRatioMode.KeepAspectRatio, smooth)
    flat = QImage(image.size(), QImage.Format.Format_RGB32)
    flat.fill(Qt.GlobalColor.white)
    with QPainter(flat) as painter:
        painter.drawImage(flat.rect(), image)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(flat)
    return bytes(buffer.data().data())


class LetterheadForm(QWidget):
    changed = Signal()

    def __init__(self, office: Office) -> None:
        super().__init__()
        self.logo = office.logo
        self.name = line_edit(office.name, self.changed.emit)
        self.place = line_edit(office.place, self.changed.emit, tr("Such as Medan", "Misalnya Medan"))
        self._address = QPlainTextEdit(office.address)
        self._address.setTabChangesFocus(True)
        self._address.setFixedHeight(84)
        self._address.textChanged.connect(self.changed)
        self._thumbnail = label()
        choose = button(tr("Choose…", "Pilih…"), self._choose_logo)
        self._remove = button(tr("Remove", "Hapus"), lambda: self.set_logo(b""))
        hint = tr(
            "Salur remembers these for every later report.", "Salur mengingatnya untuk laporan berikutnya."
        )
        self.setLayout(
            column(
                field(tr("Office name", "Nama kantor"), self.name),
                field(tr("Address", "Alamat"), self._address),
                column(
                    label("Logo", "caption"), row(self._thumbnail, choose, self._remove, STRETCH), spacing=4
                ),
                field(tr("Place of signing", "Tempat penandatanganan"), self.place),
                label(hint, "caption", wrap=True),
                STRETCH,
                spacing=14,
                margins=(0, 14, 0, 0),
            )
        )
        self._show_logo()

    @property
    def address(self) -> str:
        """Further lines join the last, so that a letterhead cannot fill its page."""
        lines = [line.strip() for line in self._address.toPlainText().splitlines() if line.strip()]
        last = _MOST_ADDRESS_LINES - 1
        return "\n".join([*lines[:last], ", ".join(lines[last:])]).strip()[:_LONGEST_ADDRESS]

    def set_logo(self, logo: bytes) -> None:
        self.logo = logo
        self._show_logo()
        self.changed.emit()

    def _show_logo(self) -> None:
        image, ratio = QImage.fromData(self.logo), self.devicePixelRatioF()
        self._remove.setEnabled(bool(self.logo))
        self._thumbnail.setVisible(not image.isNull())
        if not image.isNull():
            side = round(_THUMBNAIL * ratio)
            smooth = Qt.TransformationMode.SmoothTransformation
            picture = QPixmap.fromImage(
                image.scaled(2 * side, side, Qt.AspectRatioMode.KeepAspectRatio, smooth)
            )
            picture.setDevicePixelRatio(ratio)
            self._thumbnail.setPixmap(picture)

    def _choose_logo(self) -> None:
        kinds = tr("Pictures", "Gambar") + " (*.png *.jpg *.jpeg *.bmp)"
        name, _ = QFileDialog.getOpenFileName(self, tr("Choose a logo", "Pilih logo"), "", kinds)
        if not name:
            return
        if logo := logo_from(Path(name)):
            self.set_logo(logo)
            return
        tell(
            self,
            tr(
                "“{name}” is not a picture that Salur can read. Choose a PNG or JPEG file.",
                "“{name}” bukan gambar yang dapat dibaca Salur. Pilih berkas PNG atau JPEG.",
                name=Path(name).name,
            ),
        )


class SignersForm(QWidget):
    changed = Signal()

    def __init__(self, office: Office) -> None:
        super().__init__()
        places = (tr("Left", "Kiri"), tr("Middle, if filled in", "Tengah, bila diisi"), tr("Right", "Kanan"))
        self.edits = [
            _signer_edits(signer, say(usual), self.changed.emit)
            for signer, usual in zip(office.signers, SIGNER_LABELS, strict=True)
        ]
        blocks = [
            column(label(place, "caption"), row(*edits[:2], spacing=6), *edits[2:], spacing=5)
            for place, edits in zip(places, self.edits, strict=True)
        ]
        # Fainter than elsewhere: among twelve boxes, a hint must not pass for an entry.
        self.setStyleSheet("QLineEdit { placeholder-text-color: #7f8d8a; }")
        self.setLayout(column(*blocks, STRETCH, spacing=14, margins=(0, 14, 0, 0)))

    @property
    def signers(self) -> tuple[Signer, ...]:
        return tuple(Signer(*(edit.text().strip() for edit in edits)) for edits in self.edits)


def _signer_edits(signer: Signer, usual_label: str, on_change: Callable[[], object]) -> list[QLineEdit]:
    hints = (
        (signer.label, usual_label),
        (signer.title, tr("Job title", "Jabatan")),
        (signer.name, tr("Name", "Nama")),
        (signer.number, tr("Staff number, such as NIP 1234", "Nomor pegawai, misalnya NIP 1234")),
    )
    return [line_edit(text, on_change, hint) for text, hint in hints]
