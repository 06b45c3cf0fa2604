"""One Markdown page of the manual, with its pictures and its links."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from railsched_gui.views.kit.theme import colours

_MARGIN = 18


def anchor_of(heading: str) -> str:
    """As a repository's web pages name it, so that one link serves there and here."""
    return re.sub(r"[^\w\- ]", "", heading.casefold()).replace(" ", "-")


class ManualPage(QTextBrowser):
    """It follows no link itself: `anchorClicked` says which was chosen."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Page")
        self.path = Path()
        self._pictures: list[tuple[int, QImage]] = []

    def show_page(self, path: Path) -> None:
        self.path, self._pictures = path, []
        self.clear()
        document = self.document()
        document.setMarkdown(path.read_text(encoding="utf-8"))
        document.setDocumentMargin(_MARGIN)
        cursor = QTextCursor(document)
        cursor.beginEditBlock()
        for block in self._blocks():
            self._style(block)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)
        cursor.endEditBlock()
        self._fit_pictures()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def go_to(self, anchor: str) -> bool:
        """Put a heading at the top. False if the page has none of that name."""
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                self.setTextCursor(QTextCursor(block))
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))
                return True
        return False

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures come from beside the page, and never from a network."""
        return QImage(str(self.path.parent / QUrl(name).path()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def _blocks(self) -> Iterator[QTextBlock]:
        document = self.document()
        return map(document.findBlockByNumber, range(document.blockCount()))

    def _style(self, block: QTextBlock) -> None:
        cursor, look = QTextCursor(block), block.blockFormat()
        if look.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            look.setBackground(QColor(colours().window))
            look.setNonBreakableLines(False)
        elif not (cursor.currentTable() or block.textList()):
            look.setTopMargin(18 if look.headingLevel() > 1 else 6)
            look.setBottomMargin(6)
        cursor.setBlockFormat(look)
        for run in block.textFormats():
            start = block.position() + run.start
            if run.format.isImageFormat():
                picture = self.loadResource(0, run.format.toImageFormat().name())
                self._pictures += [(start, picture)] * (not picture.isNull())
            elif run.format.isAnchor():
                ink = QTextCharFormat()
                ink.setForeground(QColor(colours().accent))
                self._selecting(start, run.length).mergeCharFormat(ink)

    def _selecting(self, start: int, length: int) -> QTextCursor:
        cursor = QTextCursor(self.document())
        cursor.setPosition(start)
        cursor.setPosition(start + length, QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _fit_pictures(self) -> None:
        """Qt would show a wide picture whole, or shrink it coarsely."""
        room = max(100, self.width() - 3 * _MARGIN - self.verticalScrollBar().sizeHint().width())
        for position, picture in self._pictures:
            cursor, width = self._selecting(position, 1), min(picture.width(), room)
            look = cursor.charFormat().toImageFormat()
            pixels = round(width * self.devicePixelRatioF())
            smooth = picture.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
            kind = QTextDocument.ResourceType.ImageResource
            self.document().addResource(kind, QUrl(look.name()), smooth)
            look.setWidth(width)
            look.setHeight(width * picture.height() / picture.width())
            cursor.setCharFormat(look)


def _rule(table: QTextTable) -> None:
    look = table.format()
    look.setBorder(1)
    look.setBorderBrush(QColor(colours().line))
    look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    look.setBorderCollapse(True)
    look.setCellPadding(4)
    look.setCellSpacing(0)
    look.setTopMargin(6)
    look.setBottomMargin(6)
    table.setFormat(look)
