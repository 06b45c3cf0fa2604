"""The timeline or the map as a PNG, SVG or PDF file, always in light colours."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.papers.scripts import isolated
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.corridors import Corridor
from railsched_gui.views.kit.theme import LIGHT
from railsched_gui.views.network.painting.picture import paint_map
from railsched_gui.views.papers.output import Pdf, open_buffer, screen_resolution
from railsched_gui.views.papers.pages import Imprint
from railsched_gui.views.papers.typesetting import Paper
from railsched_gui.views.timeline.picture import paint_timeline

FORMS = {".png": "PNG images", ".svg": "SVG drawings", ".pdf": "PDF documents"}

_SIZE = QSize(1200, 840)
_PNG_SCALE = 2
_BORDER = 12
_CAPTION_LINE = 24
_PDF_MARGIN = 0.04


class Picture(NamedTuple):
    """Something that can be painted into a rectangle, and its caption."""

    title: str
    paint: Callable[[QPainter, QRectF], None]


def timeline_picture(replay: Replay, corridor: Corridor) -> Picture:
    return Picture(
        f"Timeline, {isolated(corridor[0])} – {isolated(corridor[-1])}",
        lambda painter, rect: paint_timeline(painter, rect, replay, LIGHT, corridor),
    )


def map_picture(scenario: Scenario) -> Picture:
    return Picture("Map", lambda painter, rect: paint_map(painter, rect, scenario, LIGHT))


def painted(path: Path, picture: Picture, imprint: Imprint, paper: Paper) -> Callable[[], bytes]:
    """Paint in the form that the file's ending names, which needs the window's thread.

    The result gives the file's bytes. It compresses a PNG, and may be called on any thread.
    """
    form = path.suffix.lower()
    if form not in FORMS:
        remedy = "End the name in .png, .svg or .pdf."
        raise InputError([Fault("A picture cannot be written in this form.", remedy, str(path))])
    if form == ".pdf":
        pdf = Pdf(paper, picture.title, landscape=True)
        width, height = pdf.device.width(), pdf.device.height()
        scale = (1 - 2 * _PDF_MARGIN) * min(width / _SIZE.width(), height / _SIZE.height())
        with QPainter(pdf.device) as painter:
            painter.translate(width / 2, height / 2)
            painter.scale(scale, scale)
            painter.translate(-_SIZE.width() / 2, -_SIZE.height() / 2)
            _paint(painter, picture, imprint)
        data = pdf.data
    elif form == ".svg":
        buffer = open_buffer()
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setResolution(screen_resolution())
        drawing.setSize(_SIZE)
        drawing.setViewBox(QRect(0, 0, _SIZE.width(), _SIZE.height()))
        drawing.setTitle(picture.title)
        with QPainter(drawing) as painter:
            _paint(painter, picture, imprint)
        data = bytes(buffer.data().data())
    else:
        image = QImage(_SIZE * _PNG_SCALE, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(_PNG_SCALE, _PNG_SCALE)
            _paint(painter, picture, imprint)
        return partial(_as_png, image)
    return lambda: data


def _as_png(image: QImage) -> bytes:
    buffer = open_buffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def _paint(painter: QPainter, picture: Picture, imprint: Imprint) -> None:
    rect = QRectF(0, 0, _SIZE.width(), _SIZE.height())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(rect, QColor(LIGHT.surface))
    rect.adjust(_BORDER, _BORDER, -_BORDER, -_BORDER)
    painter.save()
    font = QGuiApplication.font()
    font.setPixelSize(15)
    font.setBold(True)
    painter.setFont(font)
    captions = (
        (f"{isolated(imprint.source)}: {picture.title}", LIGHT.text),
        (imprint.warning, LIGHT.bad),
    )
    for text, colour in captions:
        if text:
            shown = painter.fontMetrics().elidedText(
                " ".join(text.split()), Qt.TextElideMode.ElideMiddle, int(rect.width())
            )
            painter.setPen(QColor(colour))
            painter.drawText(rect, Qt.AlignmentFlag.AlignTop, shown)
            rect.setTop(rect.top() + _CAPTION_LINE)
    painter.restore()
    picture.paint(painter, rect)
