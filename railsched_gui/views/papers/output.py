"""Pages sent to a printer or made into a PDF, one step at a time."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPainter, QPdfWriter, QPicture

from railsched_gui.files.base.atomic import write_file
from railsched_gui.files.exports.print_log import PrintLog, as_metadata
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.papers.printed import Printed
from railsched_gui.model.papers.sheets import Sheet
from railsched_gui.views.papers.fonts import font_warning
from railsched_gui.views.papers.pages import Compositor, Imprint, Page
from railsched_gui.views.papers.stepwise import Steps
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

    def remember(self, log: PrintLog) -> None:
        if log.printed:
            self.device.setDocumentXmpMetadata(as_metadata(log))

    @property
    def data(self) -> bytes:
        return bytes(self._buffer.data().data())


def painting(
    device: QPagedPaintDevice, compositor: Compositor, pages: Sequence[Page]
) -> Iterator[int]:
    """Yields the number of pages painted so far."""
    compositor.stamp()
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


def laying_out(
    sheets: Iterable[Sheet | None], compositor: Compositor, expected: int
) -> Generator[float, None, list[Page]]:
    """Yields the share that is done, of about so many sheets."""
    pages: list[Page] = []
    done = 0
    for sheet in sheets:
        yield min(1.0, done / max(expected, 1))
        done += sheet is not None
        for page in compositor.each_page(sheet) if sheet else ():
            pages += [page] if page else []
            yield min(1.0, done / max(expected, 1))
    return pages


def printed_on(pages: Iterable[Page]) -> tuple[Printed, ...]:
    return tuple({p.sheet.ref: p.sheet.printed for p in pages if p.sheet.printed}.values())


def saving(path: Path, title: str, compositor: Compositor, pages: Sequence[Page]) -> Steps:
    pdf = Pdf(compositor.paper, title)
    pdf.remember(PrintLog(compositor.imprint.source, printed_on(pages)))
    for done in painting(pdf.device, compositor, pages):
        yield done / len(pages)
    write_file(path, pdf.data)


def missing_fonts(pages: Sequence[Page], imprint: Imprint) -> str:
    texts = (text for page in pages if page.number == 1 for text in page.sheet.texts())
    return font_warning(chain([imprint.source], texts))


def pdf_of(sheets: Sequence[Sheet], imprint: Imprint, paper: Paper, log: PrintLog) -> bytes:
    compositor, pdf = Compositor(paper, imprint), Pdf(paper, f"{imprint.source} papers")
    pdf.remember(log)
    pages = [page for sheet in sheets for page in compositor.pages(sheet)]
    for _ in painting(pdf.device, compositor, pages):
        pass
    return pdf.data
