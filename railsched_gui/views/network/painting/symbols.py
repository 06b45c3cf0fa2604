"""The map's signs. Shape tells them apart as well as colour."""

import math
from functools import cache, lru_cache

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPainter, QPainterPath, QPen, QPixmap

from railsched_gui.model.scenario import StationKind
from railsched_gui.views.kit.theme import Colours, faded

STATION_RADIUS = 5.0
WAGON_HEIGHT = 15
NO_PEN = Qt.PenStyle.NoPen


@cache
def font(pixels: int, bold: bool = False) -> QFont:
    """Sized in pixels, so that the picture is the same on every device it is scaled to."""
    made = QFont(QGuiApplication.font())
    made.setPixelSize(pixels)
    made.setBold(bold)
    return made


@lru_cache(maxsize=256)
def pen(colour: str, width: float, dashed: bool = False, alpha: int = 255) -> QPen:
    made = QPen(faded(colour, alpha), width)
    made.setCapStyle(Qt.PenCapStyle.RoundCap)
    made.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if dashed:
        made.setDashPattern([1.5, 2.5])
    return made


def ink_on(fill: str) -> str:
    colour = QColor(fill)
    brightness = 0.299 * colour.redF() + 0.587 * colour.greenF() + 0.114 * colour.blueF()
    return "#101720" if brightness > 0.52 else "#ffffff"


def draw_station(
    painter: QPainter, at: QPointF, kind: StationKind, radius: float, ink: str, paper: str
) -> None:
    """A ring for a station; a square, crossed by sidings, for a yard."""
    if kind is StationKind.STATION:
        painter.setPen(pen(ink, max(1.0, radius * 0.38)))
        painter.setBrush(QColor(paper))
        painter.drawEllipse(at, radius, radius)
        return
    half = radius + 1.5
    painter.setPen(NO_PEN)
    painter.setBrush(QColor(ink))
    painter.drawRoundedRect(QRectF(at.x() - half, at.y() - half, 2 * half, 2 * half), 2, 2)
    if radius >= 4:
        painter.setPen(pen(paper, 1.2))
        for rise in (-half / 2.2, 0, half / 2.2):
            painter.drawLine(at + QPointF(-half / 1.8, rise), at + QPointF(half / 1.8, rise))


def draw_halo(painter: QPainter, at: QPointF, radius: float, colour: str) -> None:
    painter.setPen(pen(colour, 1.5))
    painter.setBrush(faded(colour, 45))
    painter.drawEllipse(at, radius, radius)


def draw_arrow(painter: QPainter, line: QLineF, share: float, size: float, colour: str) -> None:
    """An arrowhead on a line, pointing to its end."""
    if not line.length():
        return
    ahead = QPointF(line.dx(), line.dy()) * (size / line.length())
    aside, at = QPointF(-ahead.y(), ahead.x()) * 0.85, line.pointAt(share)
    painter.setPen(NO_PEN)
    painter.setBrush(QColor(colour))
    painter.drawPolygon([at + ahead, at - ahead + aside, at - ahead * 0.45, at - ahead - aside])


def draw_tag(
    painter: QPainter, box: QRect, text: str, ink: str, fill: str, outline: str = ""
) -> None:
    painter.setPen(pen(outline, 1) if outline else NO_PEN)
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    painter.setPen(QColor(ink))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)


def blank(width: int, height: int, ratio: float) -> QPixmap:
    pixmap = QPixmap(math.ceil(width * ratio), math.ceil(height * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    return pixmap


def wagon_width(characters: int) -> int:
    return 10 + 7 * characters


@lru_cache(maxsize=1024)
def wagon(count: str, colours: Colours, ratio: float) -> QPixmap:
    """A count of waiting cars, on a little wagon."""
    width = wagon_width(len(count))
    pixmap = blank(width, WAGON_HEIGHT, ratio)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(NO_PEN)
        painter.setBrush(QColor(colours.accent))
        for x in (5, width - 5):
            painter.drawEllipse(QPointF(x, WAGON_HEIGHT - 2), 1.9, 1.9)
        painter.setFont(font(10, bold=True))
        body = QRect(0, 0, width, WAGON_HEIGHT - 2)
        draw_tag(painter, body, count, colours.text, colours.accent_soft, colours.accent)
    return pixmap


def draw_no_entry(painter: QPainter, at: QPointF, colours: Colours) -> None:
    painter.setPen(pen(colours.surface, 1.5))
    painter.setBrush(QColor(colours.bad))
    painter.drawEllipse(at, 7.0, 7.0)
    painter.setPen(pen(colours.surface, 2.4))
    painter.drawLine(at - QPointF(3.3, 0), at + QPointF(3.3, 0))


def brief(number: int) -> str:
    """At most four characters, rounded down."""
    if number < 1000:
        return str(number)
    return f"{number // 1000}k" if number < 1_000_000 else f"{number // 1_000_000}M"


@cache
def train_shape(radius: float) -> QPainterPath:
    """A drop with its point ahead, along x."""
    nose = radius * 1.62
    angle = math.degrees(math.acos(radius / nose))
    shape = QPainterPath(QPointF(nose, 0))
    shape.arcTo(QRectF(-radius, -radius, 2 * radius, 2 * radius), angle, 360 - 2 * angle)
    shape.closeSubpath()
    return shape
