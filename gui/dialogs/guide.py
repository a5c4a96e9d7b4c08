"""The user guide, read from the program's own files, beside its list of contents."""

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QPainter,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from gui.language import language, tr
from gui.theme import colours, font
from gui.widgets import card, column, label, row, with_role
from resources import resource

_CONTENTS_WIDTH = 240
_MARGIN = 28
_HEADING_PIXELS = {1: 24, 2: 18}


class _Pages(QTextBrowser):
    picture_width = 0

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Only pictures beside the guide, scaled smoothly to the width of the text."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        picture, ratio = QImage(str(resource("guide") / QUrl(name).fileName())), self.devicePixelRatioF()
        width = min(picture.width(), self.picture_width)
        picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        with QPainter(picture) as painter:
            painter.setPen(colours().strong_line)
            painter.drawRect(picture.rect().adjusted(0, 0, -1, -1))
        picture.setDevicePixelRatio(ratio)
        return picture


class GuideDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Salur user guide", "Panduan Salur"))
        room = self.screen().availableGeometry()
        self.resize(min(1180, room.width() - 30), min(700, room.height() - 60))
        self.pages = with_role(_Pages(), "bare")
        self.pages.picture_width = self.width() - _CONTENTS_WIDTH - 2 * _MARGIN - 20
        self.pages.setOpenLinks(False)
        self.pages.document().setDefaultFont(font(14))
        self.pages.document().setDocumentMargin(_MARGIN)
        name = "panduan.md" if language() == "id" else "guide.md"
        self.pages.setMarkdown(resource(f"guide/{name}").read_text(encoding="utf-8"))
        self._chapters = [block for block in self._set_blocks() if block.blockFormat().headingLevel() == 2]

        title = tr("Contents", "Daftar isi")
        self.contents = with_role(QListWidget(), "bare")
        self.contents.setAccessibleName(title)
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([block.text() for block in self._chapters])
        self.contents.setCurrentRow(0)
        side = card(
            column(row(label(title, "heading"), margins=(10, 0, 0, 0)), self.contents, margins=(8, 20, 8, 8)),
            "side",
        )
        side.setFixedWidth(_CONTENTS_WIDTH)
        self.setLayout(row(side, self.pages, spacing=0))
        self.contents.currentRowChanged.connect(self._go_to)
        self.contents.itemClicked.connect(lambda item: self._go_to(self.contents.row(item)))
        self.pages.verticalScrollBar().valueChanged.connect(self._follow)
        self.pages.anchorClicked.connect(self._follow_link)

    def top_of(self, chapter: int) -> int:
        layout = self.pages.document().documentLayout()
        return round(layout.blockBoundingRect(self._chapters[chapter]).top()) - _MARGIN // 2

    def _set_blocks(self) -> list[QTextBlock]:
        blocks, block = [], self.pages.document().firstBlock()
        while block.isValid():
            spacing, cursor = block.blockFormat(), QTextCursor(block)
            if not cursor.currentTable():
                spacing.setTopMargin(26 if spacing.headingLevel() > 1 else 3)
                spacing.setBottomMargin(5 if block.textList() else 9)
                spacing.setLineHeight(3, QTextBlockFormat.LineHeightTypes.LineDistanceHeight.value)
                cursor.setBlockFormat(spacing)
            if pixels := _HEADING_PIXELS.get(spacing.headingLevel()):
                lettering = QTextCharFormat()
                lettering.setFont(font(pixels, bold=True))
                cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
                cursor.setCharFormat(lettering)
            blocks.append(block)
            block = block.next()
        return blocks

    def _go_to(self, chapter: int) -> None:
        self.pages.verticalScrollBar().setValue(self.top_of(chapter))
        self._mark(chapter)

    def _follow(self, top: int) -> None:
        self._mark(max((n for n in range(len(self._chapters)) if self.top_of(n) <= top + _MARGIN), default=0))

    def _mark(self, chapter: int) -> None:
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(chapter)

    def _follow_link(self, link: QUrl) -> None:
        """To a chapter, by the name that Markdown gives its heading."""
        for chapter, block in enumerate(self._chapters):
            words = "".join(c for c in block.text().lower() if c.isalnum() or c in " -")
            if words.replace(" ", "-") == link.fragment():
                self._go_to(chapter)
