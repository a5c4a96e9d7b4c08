"""Colours and the style sheet, in light and dark."""

from functools import cache
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication

from gui.fonts import load_fonts
from resources import resource

TEXT_PIXELS = 13
_OWN_FONT_ON_WINDOWS = (
    "QMenu",
    "QMenuBar",
    "QMessageBox",
    "QTipLabel",
    "QStatusBar",
    "QAbstractItemView",
    "QListView",
)


class Colours(NamedTuple):
    window: QColor
    surface: QColor
    raised: QColor
    """Headings and margins of tables."""
    line: QColor
    strong_line: QColor
    text: QColor
    muted: QColor
    accent: QColor
    on_accent: QColor
    accent_soft: QColor
    """Used routes, and what is selected."""
    warning: QColor
    warning_soft: QColor
    danger: QColor
    danger_soft: QColor
    loop: QColor
    loop_soft: QColor


def _colours(**codes: str) -> Colours:
    return Colours(**{name: QColor(code) for name, code in codes.items()})


LIGHT = _colours(
    window="#f2f5f4", surface="#ffffff", raised="#f6f8f8", line="#e0e6e4", strong_line="#bcc7c4",
    text="#182422", muted="#5b6b68", accent="#0d7566", on_accent="#ffffff", accent_soft="#dcf1ec",
    warning="#935300", warning_soft="#fdf1da", danger="#b3261e", danger_soft="#fce8e6",
    loop="#2450c8", loop_soft="#e5ecfd",
)  # fmt: skip
DARK = _colours(
    window="#151b1b", surface="#1d2525", raised="#242e2d", line="#313d3c", strong_line="#4d5d5b",
    text="#e7eeec", muted="#9cadaa", accent="#4cc9b0", on_accent="#07211d", accent_soft="#1b3f39",
    warning="#f2b957", warning_soft="#3b3019", danger="#ff8f87", danger_soft="#45231f",
    loop="#93b2ff", loop_soft="#25324f",
)  # fmt: skip

_current = LIGHT


def colours() -> Colours:
    return _current


@cache
def _family() -> str:
    return load_fonts()


def font(pixels: int = TEXT_PIXELS, *, bold: bool = False) -> QFont:
    chosen = QFont(_family())
    chosen.setPixelSize(pixels)
    chosen.setBold(bold)
    return chosen


def new_application(program: str = "salur") -> QApplication:
    """The style is named as an argument, because setStyle() would load all of QStyle into Python."""
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeMenuBar)
    return QApplication([program, "-style", "Fusion"])


def apply_theme(application: QApplication, dark: bool) -> None:
    apply_colours(application, dark)
    apply_style_sheet(application)


def apply_colours(application: QApplication, dark: bool) -> None:
    global _current
    _current = DARK if dark else LIGHT
    application.setFont(font())
    application.setPalette(_palette(_current))


def apply_style_sheet(application: QApplication) -> None:
    sheet = resource("style.qss").read_text(encoding="utf-8")
    for name in sorted(Colours._fields, key=len, reverse=True):
        sheet = sheet.replace(f"@{name}", getattr(_current, name).name())
    application.setStyleSheet(sheet.replace("@icons", resource("icons").as_posix()))
    for kind in _OWN_FONT_ON_WINDOWS:
        application.setFont(font(), kind)  # type: ignore[arg-type]


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(chosen.surface, chosen.window)
    for colour, roles in (
        (chosen.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (chosen.surface, (role.Base, role.ToolTipBase)),
        (chosen.raised, (role.AlternateBase,)),
        (chosen.accent, (role.Highlight, role.Link, role.Accent)),
        (chosen.on_accent, (role.HighlightedText,)),
        (chosen.warning, (role.BrightText,)),
        (chosen.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, chosen.strong_line)
    return palette
