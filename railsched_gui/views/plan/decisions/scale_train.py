"""The train to scale, in its standing order, with each car's mark, type and hazard."""

import math
from statistics import median
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from railsched_gui.model.plan.consist import CarGroup, facts_of, groups_aboard, standing_order
from railsched_gui.model.plan.replay import Replay
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.kit.theme import colours

MOST_CARS = 200
"""A longer train is shown as a count."""
_ROW, _BODY, _MOST_ROWS = 34, 26, 3
_LOCOMOTIVE, _COUPLING, _BLOCK_GAP = 30, 2, 7
_ROOMY_CAR, _LEAST_LETTERED = 78, 30
_USUAL_METRES = 15.0


class DrawnCar(NamedTuple):
    group: CarGroup
    mark: str
    box: QRectF


class ScaleTrain(QWidget):
    """It runs on over a few rows. A car of unknown length is drawn at the usual one, dashed."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(accessibleName="The train")
        self.cars: list[DrawnCar] = []
        self._replay: Replay | None = None
        self._blocks: list[list[CarGroup]] = []
        self._depart, self._rows = 0, 1
        self._usual: float | None = None
        self.setFixedHeight(_ROW)

    def show_leg(self, replay: Replay, leg: int | None) -> None:
        """Without a leg the train has ended, and only its locomotive is left."""
        if replay is not self._replay:
            lengths = [job.length_m for job in replay.scenario.jobs if job.length_m]
            self._replay, self._usual = replay, median(lengths) if lengths else None
        self._blocks = [] if leg is None else standing_order(groups_aboard(replay, leg))
        self._depart = 0 if leg is None else replay.timetable.legs[leg].depart
        self._lay_out()
        self.setAccessibleDescription("; ".join(self.describe(car, ", ") for car in self.cars))

    def describe(self, car: DrawnCar, between: str = "\n") -> str:
        assert self._replay is not None
        job = car.group.job
        facts = ", ".join(filter(None, facts_of(job, self._replay.scenario.units)))
        whose = ", ".join(filter(None, (f"Job {job.name}", job.commodity, job.customer)))
        return between.join(filter(None, (car.mark, facts, whose, f"Off at {car.group.ride.end}")))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            car = self._car_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(self.describe(car) if car else ""), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if car := self._car_at(event.position()):
            self.chosen.emit(car.group.job.name)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1.0 if self.isEnabled() else 0.45)
            font = painter.font()
            font.setPixelSize(10)
            painter.setFont(font)
            _paint_locomotive(painter)
            for car in self.cars:
                self._paint_car(painter, car)

    def _car_at(self, point: QPointF) -> DrawnCar | None:
        return next((car for car in self.cars if car.box.contains(point)), None)

    def _lay_out(self) -> None:
        """The plan's longest train sets the height, so that stepping moves nothing below."""
        most = int(self._replay.load.max(initial=0)) if self._replay else 0
        rows = math.ceil((_LOCOMOTIVE + most * (_ROOMY_CAR + _BLOCK_GAP)) / max(self.width(), 1))
        self._rows = min(rows, _MOST_ROWS)
        self.setFixedHeight(self._rows * _ROW)
        pixels = float(_ROOMY_CAR)
        while not self._place(pixels) and pixels > 1:
            pixels *= 0.93
        self.update()

    def _place(self, pixels: float) -> bool:
        """Whether all fit, with a car of the usual length this wide."""
        usual, room = self._usual or _USUAL_METRES, self.width() - 1
        x, row, self.cars = float(_LOCOMOTIVE), 0, []
        for block in self._blocks:
            x += min(_BLOCK_GAP - _COUPLING, pixels / 4)
            for group in block:
                width = pixels * (group.job.length_m or usual) / usual
                for mark in group.each_mark():
                    if x + width > room:
                        x, row = 0.5, row + 1
                    if row >= self._rows or width > room:
                        return False
                    self.cars.append(
                        DrawnCar(group, mark, QRectF(x, row * _ROW + 1.5, width, _BODY))
                    )
                    x += width + min(_COUPLING, pixels / 8)
        return True

    def _paint_car(self, painter: QPainter, car: DrawnCar) -> None:
        shades, job, box = colours(), car.group.job, QRectF(car.box)
        picked_up = car.group.ride.depart == self._depart
        outline = QColor(shades.accent if picked_up else shades.muted)
        _paint_wheels(painter, box, outline)
        pen = painter.pen()
        pen.setColor(outline)
        guessed = self._usual is not None and not job.length_m
        pen.setStyle(Qt.PenStyle.DashLine if guessed else Qt.PenStyle.SolidLine)
        painter.setPen(pen)
        painter.setBrush(QColor(shades.accent_soft if picked_up else shades.window))
        painter.drawRoundedRect(box, 2, 2)
        lettered = box.width() >= _LEAST_LETTERED
        upper = QRectF(box.left() + 2, box.top() + 1, box.width() - 4, _BODY / 2 - 1)
        lower = upper.translated(0, _BODY / 2 - 1)
        if job.is_hazardous:
            centre = QPointF(lower.left() + 5, lower.center().y()) if lettered else box.center()
            paint_hazard(painter, centre, min(5.0, max(box.width() / 2, 2.0)))
            lower.setLeft(lower.left() + 11)
        if not lettered:
            return
        name = car.mark or job.name
        if car.mark and painter.fontMetrics().horizontalAdvance(name) > upper.width():
            name = name.split()[-1]
        for line, text, colour, cut in (
            (upper, name, shades.text, Qt.TextElideMode.ElideLeft),
            (lower, job.car_type, shades.muted, Qt.TextElideMode.ElideRight),
        ):
            painter.setPen(QColor(colour))
            shown = painter.fontMetrics().elidedText(text, cut, int(line.width()))
            painter.drawText(line, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, shown)


def paint_hazard(painter: QPainter, centre: QPointF, radius: float) -> None:
    """The diamond of a placard."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colours().bad))
    corners = (0, -radius), (radius, 0), (0, radius), (-radius, 0)
    painter.drawPolygon([centre + QPointF(*corner) for corner in corners])


def _paint_locomotive(painter: QPainter) -> None:
    ink, floor = QColor(colours().muted), _BODY + 1.5
    _paint_wheels(painter, QRectF(0, 1.5, _LOCOMOTIVE, _BODY), ink)
    cab = (0, floor), (0, 13), (15, 13), (17, 4), (_LOCOMOTIVE, 4), (_LOCOMOTIVE, floor)
    painter.drawPolygon([QPointF(*corner) for corner in cab])
    painter.fillRect(QRectF(20, 7, 7, 6), QColor(colours().surface))


def _paint_wheels(painter: QPainter, box: QRectF, ink: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink)
    for x in (box.left() + 6, box.right() - 6) if box.width() > 18 else ():
        painter.drawEllipse(QPointF(x, box.bottom() + 2), 2.3, 2.3)
