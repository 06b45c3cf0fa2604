"""Pages sent to a printer or made into a PDF, one step at a time."""

from collections.abc import Collection, Generator, Iterator, Sequence
from itertools import chain
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPainter, QPdfWriter, QPicture

from railsched_gui.files.base.atomic import write_file
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.papers.sheets import Sheet, each_sheet, withdrawn
from railsched_gui.model.plan.replay import Replay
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


def laying_out(
    replay: Replay, compositor: Compositor, kinds: Collection[Kind], only: Collection[Ref] = ()
) -> Generator[float, None, list[Page]]:
    """The pages of these kinds of paper, and of those in `only`. Yields the share that is done."""
    scenario, missing, share = replay.scenario, dict.fromkeys(only), 0.0
    pages: list[Page] = []
    for sheet in each_sheet(scenario, replay.plan):
        yield share
        if sheet is None:
            continue
        share += 1 / (len(scenario.trains) + len(scenario.stations))
        if sheet.ref in missing or sheet.ref.kind in kinds:
            missing.pop(sheet.ref, None)
            for page in compositor.each_page(sheet):
                pages += [page] if page else []
                yield share
    return pages + [page for ref in missing for page in compositor.pages(withdrawn(ref))]


def saving(path: Path, title: str, compositor: Compositor, pages: Sequence[Page]) -> Steps:
    pdf = Pdf(compositor.paper, title)
    for done in painting(pdf.device, compositor, pages):
        yield done / len(pages)
    write_file(path, pdf.data)


def missing_fonts(pages: Sequence[Page], imprint: Imprint) -> str:
    texts = (text for page in pages if page.number == 1 for text in page.sheet.texts())
    return font_warning(chain([imprint.source], texts))


def pdf_of(sheets: Sequence[Sheet], imprint: Imprint, paper: Paper) -> bytes:
    compositor, pdf = Compositor(paper, imprint), Pdf(paper, f"{imprint.source} papers")
    pages = [page for sheet in sheets for page in compositor.pages(sheet)]
    for _ in painting(pdf.device, compositor, pages):
        pass
    return pdf.data
