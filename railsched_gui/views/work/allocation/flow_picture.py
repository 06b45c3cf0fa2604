"""A network from left to right, with the crews and the risk on each arc."""

from collections import Counter
from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QWidget

from railsched_gui.controller.tasks.work import Shared
from railsched_gui.model.work.allocation import Round
from railsched_gui.model.work.curves import number_text
from railsched_gui.views.kit.theme import colours, theme
from railsched_gui.views.timeline.canvas import pen
from railsched_gui.views.work.allocation.shading import heat

_MARGIN = 60
_BEND = 56
_REACH = 24
_MOST_DRAWN = 300
_WIDEST_LABEL = 130


class FlowPicture(QWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Network of arcs")
        self._shown: tuple[Shared, Round] | None = None
        self._selected: list[str] = []
        theme().changed.connect(self.update)

    def show_round(self, shared: Shared, attempt: Round, selected: list[str]) -> None:
        self._shown, self._selected = (shared, attempt), selected
        self.update()

    def middles(self) -> dict[str, QPointF]:
        """The middle of each arc, by its name."""
        if not self._shown:
            return {}
        shared = self._shown[0]
        paths = zip(shared.allocation.rows, self._paths(shared), strict=False)
        return {name: path.pointAtPercent(0.5) for name, path in paths}

    def mousePressEvent(self, event: QMouseEvent) -> None:
        away = {name: QLineF(at, event.position()).length() for name, at in self.middles().items()}
        nearest = min(away, key=away.__getitem__, default="")
        self.chosen.emit(nearest if nearest and away[nearest] <= 2 * _REACH else "")

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._shown:
            return
        (shared, attempt), painter = self._shown, QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if len(shared.crews.arcs) > _MOST_DRAWN:
            text = "There are too many arcs to draw. The table below has the gangs on each."
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)
        else:
            self._paint_network(painter, shared, attempt)
        painter.end()

    def _paint_network(self, painter: QPainter, shared: Shared, attempt: Round) -> None:
        sharing, shades, paths = attempt.sharing, colours(), list(self._paths(shared))
        blocked = {need.row for need in attempt.obstacle.needs} if attempt.obstacle else set()
        for row, path in enumerate(paths):
            colour = shades.accent if row in blocked else shades.muted
            colour = shades.selection if shared.allocation.rows[row] in self._selected else colour
            width = 1 + 4 * sharing.crews[row][0] / max(shared.crews.sent, 1)
            style = Qt.PenStyle.DotLine if row in blocked else Qt.PenStyle.SolidLine
            painter.strokePath(path, pen(colour, width, style))
            _paint_arrow(painter, path, colour)
        taken: list[QRectF] = []
        for node, at in self._places(shared).items():
            self._paint_label(painter, [node], at, QColor(shades.accent_soft), taken)
        for row in sorted(range(len(paths)), key=lambda row: row != sharing.worst[0]):
            level, worst = sharing.levels[row][0] or 0.0, row == sharing.worst[0]
            figures = f"{'▲ ' * worst}{sharing.crews[row][0]:,} at risk {number_text(level)}"
            lines, middle = [shared.allocation.rows[row], figures], paths[row].pointAtPercent(0.5)
            self._paint_label(painter, lines, middle, heat(shared, level), taken, worst)

    def _paint_label(
        self,
        painter: QPainter,
        lines: list[str],
        at: QPointF,
        fill: QColor,
        taken: list[QRectF],
        worst: bool = False,
    ) -> None:
        metrics, shades = painter.fontMetrics(), colours()
        elided = (metrics.elidedText(t, Qt.TextElideMode.ElideRight, _WIDEST_LABEL) for t in lines)
        text = "\n".join(elided)
        box = QRectF(metrics.boundingRect(self.rect(), 0, text)).adjusted(-6, -3, 6, 3)
        box.moveCenter(at)
        if not worst and any(map(box.intersects, taken)):
            return
        taken.append(box)
        painter.setPen(pen(shades.bad, 3) if worst else pen(shades.line))
        for colour in (QColor(shades.surface), fill):
            painter.setBrush(colour)
            painter.drawRoundedRect(box, 5, 5)
        painter.setPen(shades.text)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _places(self, shared: Shared) -> dict[str, QPointF]:
        step = (self.width() - 2 * _MARGIN) / max(len(shared.layers) - 1, 1)
        return {
            node: QPointF(_MARGIN + column * step, self.height() * (row + 0.5) / len(layer))
            for column, layer in enumerate(shared.layers)
            for row, node in enumerate(layer)
        }

    def _paths(self, shared: Shared) -> Iterator[QPainterPath]:
        """Arcs between the same nodes fan out, and one that would cross a node bends round it."""
        places = self._places(shared)
        pairs = [tuple(sorted((arc.start, arc.end))) for arc in shared.crews.arcs[:_MOST_DRAWN]]
        alike, drawn = Counter(pairs), Counter[tuple[str, ...]]()
        for arc, pair in zip(shared.crews.arcs, pairs, strict=False):
            line = QLineF(places[pair[0]], places[pair[1]])
            bend = drawn[pair] - (alike[pair] - 1) / 2
            drawn[pair] += 1
            others = (at for node, at in places.items() if node not in pair)
            detours = (
                QLineF(line.p1(), at).length() + QLineF(at, line.p2()).length() for at in others
            )
            if not bend and any(detour < line.length() + 2 for detour in detours):
                bend = 1
            across = QPointF(line.dy(), -line.dx()) / max(line.length(), 1)
            path = QPainterPath(places[arc.start])
            path.quadTo(line.center() + across * bend * 2 * _BEND, places[arc.end])
            yield path


def _paint_arrow(painter: QPainter, path: QPainterPath, colour: str) -> None:
    painter.save()
    painter.translate(path.pointAtPercent(0.78))
    painter.rotate(-path.angleAtPercent(0.78))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon([QPointF(9, 0), QPointF(-5, -7), QPointF(-5, 7)])
    painter.restore()
