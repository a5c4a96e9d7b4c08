"""A painter that notes where each line of text lands."""

from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QImage, QPainter


class Written(NamedTuple):
    text: str
    box: QRectF


class _Recorder(QPainter):
    def __init__(self, image):
        super().__init__(image)
        self.written = []

    def drawText(self, baseline, text):
        metrics = QFontMetricsF(self.font())
        height = metrics.capHeight()
        box = QRectF(baseline.x(), baseline.y() - height, metrics.horizontalAdvance(text), height)
        self.written.append(Written(text, self.transform().mapRect(box)))


def recorded(paint):
    image = QImage(1, 1, QImage.Format.Format_RGB32)
    with _Recorder(image) as painter:
        paint(painter)
    return painter.written


def assert_legible(written, area):
    """Nothing runs out of the area or into other text."""
    roomy = area.adjusted(-0.6, -0.6, 0.6, 0.6)
    assert [line.text for line in written if not roomy.contains(line.box)] == []
    ordered = sorted(written, key=lambda line: line.box.top())
    for place, line in enumerate(ordered):
        for other in ordered[place + 1 : place + 40]:
            assert not line.box.intersects(other.box), (line.text, other.text)
