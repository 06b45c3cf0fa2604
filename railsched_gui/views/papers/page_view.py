"""Pages one under another; only those in sight are painted."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from railsched_gui.views.kit.theme import colours
from railsched_gui.views.papers.pages import Compositor, Page

_GAP = 14
_WIDEST = 860


class PageView(QAbstractScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Pages")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self._compositor: Compositor | None = None
        self._pages: Sequence[Page] = ()
        self._width = self._pitch = 1

    def show_pages(self, compositor: Compositor | None, pages: Sequence[Page]) -> None:
        self._compositor, self._pages = compositor, pages
        self._measure()
        self.viewport().update()

    def show_page(self, number: int) -> None:
        self.verticalScrollBar().setValue(number * self._pitch)

    def resizeEvent(self, event: QResizeEvent) -> None:
        place = self.verticalScrollBar().value() / self._pitch
        self._measure()
        self.verticalScrollBar().setValue(round(place * self._pitch))

    def paintEvent(self, event: QPaintEvent) -> None:
        viewport, scrolled = self.viewport(), self.verticalScrollBar().value()
        left = (viewport.width() - self._width) // 2
        last = min(len(self._pages), (scrolled + viewport.height()) // self._pitch + 1)
        with QPainter(viewport) as painter:
            painter.fillRect(viewport.rect(), QColor(colours().line))
            if self._compositor is None:
                return
            for number in range(scrolled // self._pitch, last):
                top = number * self._pitch + _GAP - scrolled
                area = QRectF(left, top, self._width, self._pitch - _GAP)
                painter.fillRect(area, Qt.GlobalColor.white)
                self._compositor.paint(painter, area, self._pages[number])

    def _measure(self) -> None:
        viewport, bar = self.viewport(), self.verticalScrollBar()
        if self._compositor:
            size = self._compositor.paper.size
            self._width = max(1, min(viewport.width() - 2 * _GAP, _WIDEST))
            self._pitch = round(self._width * size.height() / size.width()) + _GAP
        bar.setRange(0, max(0, len(self._pages) * self._pitch + _GAP - viewport.height()))
        bar.setPageStep(viewport.height())
