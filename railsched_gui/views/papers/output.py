"""Pages sent to a printer or made into a PDF, one step at a time."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPainter, QPdfWriter, QPicture

from railsched_gui.model.faults import EditRefused
from railsched_gui.model.papers.sheets import Sheet
from railsched_gui.views.papers.pages import Compositor, Imprint, Page
from railsched_gui.views.papers.typesetting import Paper

_NOT_PRINTED = "The printer could not be used. Check it, or save a PDF instead."


def screen_resolution() -> int:
    """The timeline's axes are recorded at this resolution, and at any other are out of scale."""
    return QPicture().logicalDpiX()


def open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


class Pdf:
    """A PDF made in memory, so that its file can be written whole or not at all."""

    def __init__(self, paper: Paper, title: str, landscape: bool = False) -> None:
        self._buffer = open_buffer()
        self.device = QPdfWriter(self._buffer)
        self.device.setTitle(title)
        self.device.setCreator("Railsched")
        self.device.setResolution(screen_resolution())
        way = QPageLayout.Orientation.Landscape if landscape else QPageLayout.Orientation.Portrait
        self.device.setPageLayout(QPageLayout(paper.page_size, way, QMarginsF()))

    @property
    def data(self) -> bytes:
        return bytes(self._buffer.data().data())


def painting(
    device: QPagedPaintDevice, compositor: Compositor, pages: Sequence[Page]
) -> Iterator[int]:
    """Yields the number of pages painted so far."""
    painter = QPainter()
    if not painter.begin(device):
        raise EditRefused(_NOT_PRINTED)
    try:
        for number, page in enumerate(pages):
            if number and not device.newPage():
                raise EditRefused(_NOT_PRINTED)
            compositor.paint(painter, QRectF(0, 0, device.width(), device.height()), page)
            yield number + 1
    finally:
        painter.end()


def pdf_of(sheets: Sequence[Sheet], imprint: Imprint, paper: Paper) -> bytes:
    compositor, pdf = Compositor(paper, imprint), Pdf(paper, f"{imprint.source} papers")
    pages = [page for sheet in sheets for page in compositor.pages(sheet)]
    for _ in painting(pdf.device, compositor, pages):
        pass
    return pdf.data
