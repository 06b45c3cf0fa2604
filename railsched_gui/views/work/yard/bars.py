"""A schedule laid out in rows and periods, and its painting."""

from collections.abc import Collection
from enum import StrEnum
from itertools import pairwise
from math import ceil, floor

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from railsched_gui.controller.tasks.work import Scheduled
from railsched_gui.model.work.curves import stretches
from railsched_gui.model.work.yard import Spell, Task
from railsched_gui.views.kit.theme import colours, faded
from railsched_gui.views.timeline.canvas import Frame, pen

_LEAST_ROW_FOR_MARKS = 5
_MOST_DETAILED_BARS = 1500
_MARKS = {"release": ((-1.3, -1), (0, 0), (-1.3, 1)), "due": ((-1, 0), (0, -1.2), (1, 0), (0, 1.2))}


class BarLayout(StrEnum):
    TASKS = "A row for each task"
    CREWS = "A row for each crew"


class Bars:
    def __init__(self, scheduled: Scheduled, layout: BarLayout) -> None:
        self.scheduled, self._layout = scheduled, layout
        self._tasks = {task.name: task for task in scheduled.yard.tasks}
        spells = scheduled.schedule.spells
        self.names = list(dict.fromkeys(spell.task for spell in spells))
        self._row_of = {name: row for row, name in enumerate(self.names)}
        if layout is BarLayout.CREWS:
            most = max(shift.crews for shift in scheduled.yard.pool)
            self.names = [f"Crew {crew}" for crew in range(1, most + 1)]
        self._bars = np.array([self.bar(spell) for spell in spells], float).reshape(-1, 5)
        self._selected: Collection[str] = ()

    def bar(self, spell: Spell) -> tuple[float, float, float, float, float]:
        """Start, top, end, bottom and due."""
        task = self._tasks[spell.task]
        row = self._row_of[spell.task] if self._layout is BarLayout.TASKS else spell.crew - 1
        due = np.inf if task.due is None else task.due
        return spell.start, row + 0.12, spell.end, row + 0.88, due

    def task_at(self, point: QPointF) -> str:
        if self._layout is BarLayout.TASKS:
            return self.names[floor(point.y())] if 0 <= point.y() < len(self.names) else ""
        spells = self.scheduled.schedule.spells
        crew = floor(point.y()) + 1
        return next((s.task for s in spells if s.crew == crew and s.start <= point.x() < s.end), "")

    def describe(self, name: str) -> str:
        task, spells = self._tasks[name], self.scheduled.rankings.spells_of[name]
        due = "" if task.due is None else f", due {task.due:,}"
        lines = [f"Crew {spell.crew}: {spell.start:,} to {spell.end:,}" for spell in spells[:8]]
        return "\n".join([name, f"Released {task.release:,}{due}", *lines])

    def paint(
        self, painter: QPainter, frame: Frame, top: float, bottom: float, selected: Collection[str]
    ) -> None:
        """The rows from `top` to `bottom`."""
        self._selected = selected
        row_height = frame.rect.height() / (bottom - top)
        marked = [(name, 0.0) for name in self._selected if name in self._tasks][:1]
        if self._layout is BarLayout.CREWS:
            self._paint_off_duty(painter, frame)
            spells_of = self.scheduled.rankings.spells_of
            marked = [(name, spells_of[name][-1].crew - 0.5) for name, _ in marked]
        elif row_height >= _LEAST_ROW_FOR_MARKS:
            rows = list(self._row_of)[max(floor(top), 0) : ceil(bottom)]
            marked = [(name, self._row_of[name] + 0.5) for name in rows]
        else:
            marked = [(name, self._row_of[name] + 0.5) for name, _ in marked]
        for name, row in marked:
            self._paint_window(painter, frame, self._tasks[name], row, row_height)
        self._paint_bars(painter, frame, top, bottom)
        for name, row in marked:
            task, y = self._tasks[name], frame.point(0, row).y()
            size = min(max(row_height * 0.28, 2.5), 6)
            for kind, at in (("release", task.release), ("due", task.due)):
                if at is not None:
                    paint_mark(painter, kind, QPointF(frame.x(at), y), size)

    def _paint_off_duty(self, painter: QPainter, frame: Frame) -> None:
        most = len(self.names)
        hatch = QBrush(faded(colours().muted, 130), Qt.BrushStyle.BDiagPattern)
        pool = self.scheduled.yard.pool
        for start, end, crews in stretches(pool, max(floor(frame.start), 0), ceil(frame.end)):
            if crews < most:
                painter.fillRect(QRectF(frame.point(start, crews), frame.point(end, most)), hatch)

    def _paint_window(
        self, painter: QPainter, frame: Frame, task: Task, row: float, height: float
    ) -> None:
        y = frame.point(0, row).y()
        if self._layout is BarLayout.TASKS and task.name in self._selected:
            band = QRectF(0, y - height / 2, frame.rect.width(), height)
            painter.fillRect(band, faded(colours().selection, 36))
        last = max(self.scheduled.schedule.ends[task.name], task.due or 0)
        painter.setPen(pen(colours().muted, alpha=140))
        painter.drawLine(QLineF(frame.x(task.release), y, frame.x(last), y))

    def _paint_bars(self, painter: QPainter, frame: Frame, top: float, bottom: float) -> None:
        bars, shades = self._bars, colours()
        seen = (bars[:, 2] > frame.start) & (bars[:, 0] < frame.end)
        shown = np.flatnonzero(seen & (bars[:, 3] > top) & (bars[:, 1] < bottom))
        bars = bars[shown]
        bars[:, [0, 2]] = bars[:, [0, 2]].clip(frame.start, frame.end)
        late = bars[bars[:, 2] > bars[:, 4]]
        late[:, 0] = np.maximum(late[:, 0], late[:, 4])
        boxes, late_boxes = _boxes(frame, bars), _boxes(frame, late)
        detailed = len(boxes) <= _MOST_DETAILED_BARS
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        hatch = QBrush(faded(shades.surface, 150), Qt.BrushStyle.BDiagPattern)
        for brush, each in (
            (QColor(shades.accent), boxes),
            (QColor(shades.bad), late_boxes),
            (hatch, late_boxes),
        ):
            painter.setBrush(brush)
            painter.drawRects(each)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        spells = [self.scheduled.schedule.spells[number] for number in shown.tolist()]
        if detailed:
            self._paint_labels(painter, frame, list(zip(spells, boxes, strict=True)))
        painter.setPen(pen(shades.selection, 2.5))
        painter.drawRects(
            [b for s, b in zip(spells, boxes, strict=True) if s.task in self._selected]
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _paint_labels(
        self, painter: QPainter, frame: Frame, bars: list[tuple[Spell, QRectF]]
    ) -> None:
        metrics, shades = painter.fontMetrics(), colours()
        if not bars or bars[0][1].height() < metrics.ascent() - 2:
            return
        if self._layout is BarLayout.CREWS:
            labels = [(spell.task, box) for spell, box in bars]
        else:
            labels = []
            for name, box in {spell.task: box for spell, box in bars}.items():
                for start, end, crews in _gangs(self.scheduled.rankings.spells_of[name]):
                    left, right = max(frame.x(start), 0), min(frame.x(end), frame.rect.width())
                    labels.append((crews, QRectF(left, box.top(), right - left, box.height())))
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
        for text, box in labels:
            if box.width() > 4:
                painter.setPen(pen(shades.surface))
                painter.drawLine(box.topLeft(), box.bottomLeft())
                shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()) - 4)
                painter.setPen(pen(shades.on_accent))
                # Half a name still says something; half a list of crews misleads.
                if shown == text or (self._layout is BarLayout.CREWS and shown != "…"):
                    painter.drawText(box, flags, shown)


def paint_mark(painter: QPainter, kind: str, at: QPointF, size: float) -> None:
    painter.setPen(pen(colours().surface))
    painter.setBrush(QColor(colours().good if kind == "release" else colours().text))
    painter.drawPolygon([at + QPointF(x, y) * size for x, y in _MARKS[kind]])


def _boxes(frame: Frame, bars: np.typing.NDArray[np.float64]) -> list[QRectF]:
    corners = frame.pixels(bars[:, :4]).tolist()
    return [QRectF(x, y, max(right - x, 1), max(low - y, 1)) for x, y, right, low in corners]


def _gangs(spells: list[Spell]) -> list[tuple[int, int, str]]:
    """A task's stretches of work, each with the crews on it."""
    edges = sorted({edge for spell in spells for edge in (spell.start, spell.end)})
    gangs = (
        (start, end, sorted(s.crew for s in spells if s.start <= start < s.end))
        for start, end in pairwise(edges)
    )
    return [(start, end, "+".join(map(str, crews))) for start, end, crews in gangs if crews]
