"""Draws the packages' icons and the installer's side picture from resources/icon.svg."""

import struct
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QLinearGradient, QPainter, QPen
from PySide6.QtSvg import QSvgRenderer

from resources import resource

# Windows uses 20, 40 and 96 at 125% and 250% scaling.
SIZES = (16, 20, 24, 32, 40, 48, 64, 96, 128, 256)


def write_pictures(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    icons = {size: _encoded(_icon(size), b"png") for size in SIZES}
    for size, png in icons.items():
        (folder / f"salur-{size}.png").write_bytes(png)
    (folder / "salur.ico").write_bytes(_ico(icons))
    (folder / "wizard.bmp").write_bytes(_encoded(_wizard_side(), b"bmp"))


def _icon(size: int) -> QImage:
    image = QImage(size, size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(resource("icon.svg"))).render(painter)
    return image


def _ico(icons: dict[int, bytes]) -> bytes:
    """Qt writes only one size to an .ico file; Windows picks the sharpest of several."""
    directory = struct.pack("<3H", 0, 1, len(icons))
    offset = len(directory) + 16 * len(icons)
    for size, png in icons.items():
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(png), offset)
        offset += len(png)
    return directory + b"".join(icons.values())


def _wizard_side() -> QImage:
    """The icon above a tableau with a Stepping Stone loop, at the size that NSIS expects."""
    image = QImage(164, 314, QImage.Format.Format_RGB888)
    night = QLinearGradient(0, 0, 0, image.height())
    night.setColorAt(0, QColor("#0b4a44"))
    night.setColorAt(1, QColor("#062b28"))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(image.rect(), night)
        painter.drawImage(34, 40, _icon(96))
        _draw_tableau(painter)
    return image


def _draw_tableau(painter: QPainter) -> None:
    def cell(row: int, column: int) -> QRectF:
        return QRectF(20 + 32 * column, 184 + 32 * row, 28, 28)

    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(255, 255, 255, 22))
    for row in range(3):
        for column in range(4):
            painter.drawRoundedRect(cell(row, column), 5, 5)

    gold = QColor("#f7c04a")
    corners = [cell(*place).center() for place in ((0, 0), (0, 2), (1, 2), (1, 3), (2, 3), (2, 0))]
    painter.setPen(QPen(gold, 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPolygon(corners)
    painter.setBrush(gold)
    for number, corner in enumerate(corners):
        painter.setPen(Qt.PenStyle.NoPen)
        painter.drawEllipse(corner, 8, 8)
        painter.setPen(QPen(QColor("#062b28"), 2))
        for arm in [QPointF(3, 0)] if number % 2 else [QPointF(3, 0), QPointF(0, 3)]:
            painter.drawLine(corner - arm, corner + arm)


def _encoded(image: QImage, kind: bytes) -> bytes:
    buffer = QBuffer()
    writer = QImageWriter(buffer, kind)
    if not writer.write(image):
        raise OSError(writer.errorString())
    return bytes(buffer.data().data())


if __name__ == "__main__":
    write_pictures(Path(sys.argv[1]))
