"""The user guide, read from the program's own files."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from gui.language import language, tr
from gui.theme import font
from gui.widgets import column, with_role
from resources import resource

_PICTURE_WIDTH = 960


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Only pictures beside the guide, scaled smoothly to the width of the text."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        picture, ratio = QImage(str(resource("guide") / QUrl(name).fileName())), self.devicePixelRatioF()
        width = min(picture.width(), _PICTURE_WIDTH)
        picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture


class GuideDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Salur user guide", "Panduan Salur"))
        self.pages = with_role(_Pages(), "bare")
        self.pages.setOpenLinks(False)
        document = self.pages.document()
        document.setDefaultFont(font(14))
        document.setDocumentMargin(28)
        name = "panduan.md" if language() == "id" else "guide.md"
        self.pages.setMarkdown(resource(f"guide/{name}").read_text(encoding="utf-8"))
        block = document.firstBlock()
        while block.isValid():
            spacing = block.blockFormat()
            if not QTextCursor(block).currentTable():
                spacing.setTopMargin(22 if spacing.headingLevel() > 1 else 3)
                spacing.setBottomMargin(4 if block.textList() else 9)
                QTextCursor(block).setBlockFormat(spacing)
            block = block.next()
        self.setLayout(column(self.pages))
        self.resize(_PICTURE_WIDTH + 80, 660)
