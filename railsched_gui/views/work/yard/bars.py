"""A schedule laid out in rows and periods, and its painting."""

from collections.abc import Collection
from enum import StrEnum
from itertools import pairwise
from math import ceil, floor

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from railsched_gui.controller.tasks.work import Scheduled
from railsched_gui.model.base.wording import listing
from railsched_gui.model.work.curves import stretches
from railsched_gui.model.work.scheduling.timescale import Timescale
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
        self.scheduled, self.layout = scheduled, layout
        self.tasks = {task.name: task for task in scheduled.yard.tasks}
        spells = scheduled.schedule.spells
        self.scale, ends = Timescale.of(scheduled.yard), scheduled.schedule.ends
        starts = {spell.task: spell.start for spell in reversed(spells)}
        self.names = list(dict.fromkeys([*(spell.task for spell in spells), *self.tasks]))
        self.names.sort(key=lambda name: starts.get(name, ends[name]))
        self._row_of = {name: row for row, name in enumerate(self.names)}
        if layout is BarLayout.CREWS:
            most = max(shift.crews for shift in scheduled.yard.pool)
            self.names = [f"Crew {crew}" for crew in range(1, most + 1)]
        self._bars = np.array([self.bar(spell) for spell in spells], float).reshape(-1, 5)
        self._selected: Collection[str] = ()

    def bar(self, spell: Spell) -> tuple[float, float, float, float, float]:
        """Start, top, end, bottom and due."""
        task = self.tasks[spell.task]
        row = self._row_of[spell.task] if self.layout is BarLayout.TASKS else spell.crew - 1
        due = np.inf if task.due is None else task.due
        return spell.start, row + 0.12, spell.end, row + 0.88, due

    def spell_at(self, point: QPointF) -> Spell | None:
        bars, x, y = self._bars, point.x(), point.y()
        hit = (bars[:, 0] <= x) & (x < bars[:, 2]) & (bars[:, 1] <= y) & (y <= bars[:, 3])
        return self.scheduled.schedule.spells[int(hit.argmax())] if hit.any() else None

    def task_at(self, point: QPointF) -> str:
        if self.layout is BarLayout.TASKS:
            return self.names[floor(point.y())] if 0 <= point.y() < len(self.names) else ""
        spells = self.scheduled.schedule.spells
        crew = floor(point.y()) + 1
        return next((s.task for s in spells if s.crew == crew and s.start <= point.x() < s.end), "")

    def describe(self, name: str) -> str:
        task, spells = self.tasks[name], self.scheduled.rankings.spells_of[name]
        scale, end = self.scale, self.scheduled.schedule.ends[name]
        times = [f"released {scale.moment(task.release)}"] * bool(task.release or not scale.minutes)
        times += [] if task.due is None else [f"due {scale.moment(task.due)}"]
        window = ", ".join(times)
        lines = [name, window[:1].upper() + window[1:]]
        lines += [f"After {listing(task.after)}"] if task.after else []
        lines += [f"Crew {s.crew}: {scale.span(s.start, s.end)}" for s in spells[:8]]
        if not spells:
            lines.append(f"A milestone, reached at {scale.moment(end)}")
        elif task.is_fixed:
            lines.append("Fixed. Right-click to free it.")
        else:
            lines.append("Drag its bar to fix it.")
        return "\n".join(filter(None, lines))

    def paint(
        self, painter: QPainter, frame: Frame, top: float, bottom: float, selected: Collection[str]
    ) -> None:
        """The rows from `top` to `bottom`."""
        self._selected = selected
        row_height = frame.rect.height() / (bottom - top)
        marked = [(name, 0.0) for name in self._selected if name in self.tasks][:1]
        if self.layout is BarLayout.CREWS:
            self._paint_off_duty(painter, frame)
            spells_of = self.scheduled.rankings.spells_of
            marked = [
                (name, spells_of[name][-1].crew - 0.5) for name, _ in marked if spells_of[name]
            ]
        elif row_height >= _LEAST_ROW_FOR_MARKS:
            rows = list(self._row_of)[max(floor(top), 0) : ceil(bottom)]
            marked = [(name, self._row_of[name] + 0.5) for name in rows]
        else:
            marked = [(name, self._row_of[name] + 0.5) for name, _ in marked]
        for name, row in marked:
            self._paint_window(painter, frame, self.tasks[name], row, row_height)
        for name, row in marked if self.layout is BarLayout.TASKS else ():
            self._paint_links(painter, frame, name, row)
        self._paint_bars(painter, frame, top, bottom)
        for name, row in marked:
            task, y = self.tasks[name], frame.point(0, row).y()
            size = min(max(row_height * 0.28, 2.5), 6)
            for kind, at in (("release", self._release(task)), ("due", task.due)):
                if at is not None:
                    paint_mark(painter, kind, QPointF(frame.x(at), y), size)

    def _release(self, task: Task) -> int | None:
        """By the clock, a task without a release is not marked at midnight."""
        return task.release if task.release or not self.scale.minutes else None

    def _paint_links(self, painter: QPainter, frame: Frame, name: str, row: float) -> None:
        """From the end of each task that it waits for. A milestone is drawn here too."""
        rankings, ends, shades = self.scheduled.rankings, self.scheduled.schedule.ends, colours()
        spells, due = rankings.spells_of[name], self.tasks[name].due
        start = frame.point(spells[0].start if spells else ends[name], row)
        for earlier in rankings.awaited(name, -1):
            chosen = name in self._selected or earlier in self._selected
            painter.setPen(pen(shades.selection, 2) if chosen else pen(shades.text, alpha=110))
            end = frame.point(ends[earlier], self._row_of[earlier] + 0.5)
            painter.drawPolyline([end, QPointF(end.x(), start.y()), start])
        if not spells:
            painter.setPen(pen(shades.surface))
            late = due is not None and ends[name] > due
            painter.setBrush(QColor(shades.bad if late else shades.accent))
            painter.drawEllipse(start, 5.5, 5.5)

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
        if self.layout is BarLayout.TASKS and task.name in self._selected:
            band = QRectF(0, y - height / 2, frame.rect.width(), height)
            painter.fillRect(band, faded(colours().selection, 36))
        end, first = self.scheduled.schedule.ends[task.name], self._release(task)
        first, last = end if first is None else first, max(end, task.due or 0)
        painter.setPen(pen(colours().muted, alpha=140))
        painter.drawLine(QLineF(frame.x(first), y, frame.x(last), y))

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
        for spell, box in zip(spells, boxes, strict=True):
            if self.tasks[spell.task].is_fixed:
                paint_pin(painter, box.topLeft() + QPointF(min(7, box.width() / 2), 1))

    def _paint_labels(
        self, painter: QPainter, frame: Frame, bars: list[tuple[Spell, QRectF]]
    ) -> None:
        metrics, shades = painter.fontMetrics(), colours()
        if not bars or bars[0][1].height() < metrics.ascent() - 2:
            return
        if self.layout is BarLayout.CREWS:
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
                if shown == text or (self.layout is BarLayout.CREWS and shown != "…"):
                    painter.drawText(box, flags, shown)


def paint_mark(painter: QPainter, kind: str, at: QPointF, size: float) -> None:
    painter.setPen(pen(colours().surface))
    painter.setBrush(QColor(colours().good if kind == "release" else colours().text))
    painter.drawPolygon([at + QPointF(x, y) * size for x, y in _MARKS[kind]])


def paint_pin(painter: QPainter, head: QPointF) -> None:
    painter.setPen(pen(colours().text, 2))
    painter.drawLine(head, head + QPointF(0, 10))
    painter.setPen(pen(colours().surface))
    painter.setBrush(QColor(colours().text))
    painter.drawEllipse(head, 4, 4)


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
