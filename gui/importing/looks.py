"""How a cell of each account is drawn, on the sheet and in the legend. Each has a sign besides its colour."""

from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen, QPolygon
from PySide6.QtWidgets import QWidget

from core.workbook.cell_accounts import Meaning
from core.workbook.layouts.accounting.ledger import Account
from core.workbook.layouts.vocabulary import Side
from core.workbook.reading import Figure
from gui.language import say, tr
from gui.theme import DARK, colours, font
from gui.widgets import STRETCH, grouped, label, row, tooltip

SIGN_WIDTH = 13
_DEMAND_HUES, _RULE_HUES = ("#7a45c4", "#c4a2f5"), ("#a8397f", "#f09ad0")


def hue_of(meaning: Meaning | None) -> QColor:
    if meaning in (Figure.TARIFF, None):
        return colours().accent
    if meaning in (Figure.STOCK, Side.ORIGIN):
        return colours().loop
    hues = _DEMAND_HUES if meaning in (Figure.DEMAND, Side.DESTINATION) else _RULE_HUES
    return QColor(hues[colours() is DARK])


def faded(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


class CellLook(NamedTuple):
    account: Account
    meaning: Meaning | None = None
    is_bad: bool = False
    is_corrected: bool = False

    @property
    def sign(self) -> str:
        if self.is_bad:
            return "!"
        return {Account.UNCONFIRMED: "?", Account.WORKED_OUT: "="}.get(self.account, "")

    @property
    def ink(self) -> QColor:
        if self.is_bad:
            return colours().danger
        if self.account is Account.UNCONFIRMED:
            return colours().warning
        return colours().muted if self.account in (Account.WORKED_OUT, Account.ASIDE) else colours().text

    def paint_ground(self, painter: QPainter, rect: QRect) -> None:
        if self.is_bad:
            painter.fillRect(rect, colours().danger_soft)
        elif self.account is Account.UNCONFIRMED:
            painter.fillRect(rect, colours().warning_soft)
        elif self.account is Account.WORKED_OUT:
            painter.fillRect(rect, faded(colours().muted, 26))
        elif self.account is Account.ASIDE:
            painter.fillRect(rect, QBrush(faded(colours().muted, 70), Qt.BrushStyle.BDiagPattern))
        elif self.meaning or self.account is Account.USED:
            painter.fillRect(rect, faded(hue_of(self.meaning), 14 if isinstance(self.meaning, Side) else 32))
        if self.sign:
            painter.setPen(self.ink)
            painter.drawText(rect.x() + 2, rect.y(), SIGN_WIDTH - 2, rect.height(), _CENTRE, self.sign)
        if self.is_corrected:
            corner = rect.topLeft()
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours().text)
            painter.drawPolygon(QPolygon([corner, corner + QPoint(9, 0), corner + QPoint(0, 9)]))


_CENTRE = int(Qt.AlignmentFlag.AlignCenter)


def paint_frame(
    painter: QPainter, rect: QRect, colour: QColor, *, width: int = 1, dashed: bool = False
) -> None:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    painter.setPen(QPen(colour, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(rect.adjusted(0, 0, -1, -1))


class Swatch(QWidget):
    def __init__(self, look: CellLook, size: QSize) -> None:
        super().__init__()
        self._look = look
        self.setFixedSize(size)

    def paintEvent(self, event: QPaintEvent) -> None:
        look, rect = self._look, self.rect().adjusted(1, 1, 0, 0)
        with QPainter(self) as painter:
            painter.setFont(font(12))
            painter.fillRect(rect, colours().surface)
            look.paint_ground(painter, rect)
            if look.account is Account.USED:
                paint_frame(painter, rect, hue_of(look.meaning))
            elif look.account is Account.UNCONFIRMED:
                paint_frame(painter, rect, colours().warning, dashed=True)
            else:
                paint_frame(painter, rect, colours().line)


def meaning_of(account: Account) -> str:
    return {
        Account.USED: tr("It is in the plan.", "Masuk dalam rencana."),
        Account.WORKED_OUT: tr(
            "It follows from other figures, as a total does.", "Berasal dari angka lain, misalnya jumlah."
        ),
        Account.ASIDE: tr("It does not affect the plan.", "Tidak memengaruhi rencana."),
        Account.UNCONFIRMED: tr("It could change the answer.", "Bisa mengubah hasil."),
    }.get(account, "")


def legend() -> QWidget:
    entries = []
    for account in (Account.USED, Account.WORKED_OUT, Account.ASIDE, Account.UNCONFIRMED):
        entry = grouped(
            Swatch(CellLook(account), QSize(18, 17)), label(say(account.label), "caption"), spacing=5
        )
        entry.setToolTip(tooltip(meaning_of(account)))
        entries.append(entry)
    holder = QWidget()
    holder.setLayout(row(*entries, STRETCH, spacing=14))
    return holder
