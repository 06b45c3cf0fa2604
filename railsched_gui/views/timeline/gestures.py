"""What the mouse and the keys do on the timeline."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QDragLeaveEvent,
    QDropEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.scenario.trains import offset_from_train, shift_all_like, shift_train
from railsched_gui.model.scenario.week import run_named
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.timeline.canvas import Frame
from railsched_gui.views.timeline.diagram import Diagram
from railsched_gui.views.timeline.motion import Ghost
from railsched_gui.views.timeline.plot import Hit, TimelinePlot

JOB_MIME = "application/x-railsched-job"
_SIDING_REACH = 6
_GRIP_PIXELS = 5
_ZOOM_PER_NOTCH = 1.25


class _Drag(NamedTuple):
    moved: Callable[[QPointF], object]
    dropped: Callable[[Ghost], object] | None = None
    clicked: Callable[[], object] | None = None


class TimelineGestures(QObject):
    """Takes the mouse from pyqtgraph, whose own drags cannot be cancelled."""

    def __init__(self, shell: Shell, plot: TimelinePlot) -> None:
        super().__init__(plot)
        self._shell, self._controller, self._plot = shell, shell.controller, plot
        self._drag: _Drag | None = None
        self._pressed = self._last = QPointF()
        self._moved = False
        self.selecting = False
        """True while a click here changes the selection, which must not shift the view."""
        plot.setAcceptDrops(True)
        plot.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        plot.installEventFilter(self)
        plot.viewport().installEventFilter(self)
        self._controller.session.changed.connect(self._cancel)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._escape(event)
        if isinstance(event, QMouseEvent):
            self._mouse(event)
        elif isinstance(event, QWheelEvent):
            self._zoom(event)
        elif isinstance(event, QContextMenuEvent):
            self._open_menu(event)
        elif isinstance(event, QHelpEvent):
            self._describe(event)
        elif isinstance(event, QDropEvent):
            self._carry_job(event)
        elif isinstance(event, QDragLeaveEvent):
            self._plot.show_ghost(None)
        else:
            return False
        return True

    def _escape(self, event: QKeyEvent) -> bool:
        """Esc ends a drag; with none under way it goes on to the window."""
        event.setAccepted(self._drag is not None)
        if event.key() == Qt.Key.Key_Escape:
            self._cancel()
        return event.key() == Qt.Key.Key_Escape

    def _mouse(self, event: QMouseEvent) -> None:
        point = self._plot.in_view(event.position().toPoint())
        if event.type() == QEvent.Type.MouseMove:
            self._move(point)
        elif event.button() != Qt.MouseButton.LeftButton:
            return
        elif event.type() == QEvent.Type.MouseButtonRelease:
            self._release()
        else:
            self._plot.setFocus()
            self._pressed, self._last, self._moved = point, point, False
            self._drag = self._begin(point, event.modifiers())

    def _begin(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> _Drag:
        controller = self._controller
        if point.y() > Frame(self._plot.view).rect.height():
            self._scrub(point)
            return _Drag(self._scrub)
        if self._grips(point, controller.session.document.operations.now):
            return _Drag(self._move_now, lambda ghost: controller.now_requested.emit(ghost.minutes))
        if hit := self._plot.train_at(point):
            return self._take_train(hit, bool(modifiers & Qt.KeyboardModifier.ControlModifier))
        if controller.playback.count and self._grips(point, controller.playback.time):
            return _Drag(self._scrub)
        return _Drag(self._pan, clicked=controller.selection.clear)

    def _take_train(self, hit: Hit, toggle: bool) -> _Drag:
        controller = self._controller
        self._select(hit.train, toggle)
        return _Drag(
            lambda point: self._move_train(hit.train, point),
            lambda ghost: retime(self._shell, hit.train, ghost.minutes),
            lambda: controller.show_call(hit.train, hit.call),
        )

    def _select(self, train: str, toggle: bool = False) -> None:
        self.selecting = True
        if toggle:
            self._controller.selection.toggle(Ref(Kind.TRAIN, train))
        else:
            self._controller.selection.select([Ref(Kind.TRAIN, train)])
        self.selecting = False

    def _move(self, point: QPointF) -> None:
        if self._drag is None:
            times = self._controller.session.document.operations.now, self._controller.playback.time
            grips = any(self._grips(point, time) for time in times) or self._plot.train_at(point)
            shape = Qt.CursorShape.SizeHorCursor if grips else Qt.CursorShape.ArrowCursor
            self._plot.viewport().setCursor(shape)
            return
        self._moved |= (point - self._pressed).manhattanLength() >= QApplication.startDragDistance()
        if self._moved:
            self._drag.moved(point)
            self._last = point

    def _release(self) -> None:
        drag, ghost = self._drag, self._plot.ghost
        self._plot.show_ghost(None)
        if drag and drag.dropped and ghost:
            drag.dropped(ghost)
        elif drag and drag.clicked and not self._moved:
            drag.clicked()
        self._drag = None

    def _cancel(self) -> None:
        self._drag = None
        self._plot.show_ghost(None)

    def _grips(self, point: QPointF, time: float | None) -> bool:
        return time is not None and abs(Frame(self._plot.view).x(time) - point.x()) <= _GRIP_PIXELS

    def _rounded(self, minutes: float) -> int:
        """To five minutes, or to one when zoomed in far enough to aim."""
        step = 1 if Frame(self._plot.view).pixels_per_minute >= 2 else 5
        return round(minutes / step) * step

    def _time_at(self, point: QPointF) -> int:
        return max(self._rounded(Frame(self._plot.view).time_at(point.x())), 0)

    def _pan(self, point: QPointF) -> None:
        view = self._plot.view
        view.translateBy(view.mapToView(self._last) - view.mapToView(point))

    def _scrub(self, point: QPointF) -> None:
        frame = Frame(self._plot.view)
        self._controller.playback.seek(frame.time_at(min(max(point.x(), 0), frame.rect.width())))

    def _move_now(self, point: QPointF) -> None:
        time = self._time_at(point)
        readout = f"Now {self._controller.session.scenario.clock.show(time)}"
        self._plot.show_ghost(Ghost(None, time, readout, point))

    def _move_train(self, name: str, point: QPointF) -> None:
        scenario = self._controller.session.running
        train = scenario.train_named.get(name)
        if train is None or not train.calls or train.calls[0].depart is None:
            return
        pixels = point.x() - self._pressed.x()
        station, depart = train.calls[0].station, train.calls[0].depart
        minutes = max(self._rounded(pixels / Frame(self._plot.view).pixels_per_minute), -depart)
        change = f"{'−' if minutes < 0 else '+'}{duration(minutes)}"
        readout = f"{name} leaves {station} {scenario.clock.show(depart + minutes)} ({change})"
        self._plot.show_ghost(Ghost(name, minutes, readout, point))

    def _zoom(self, event: QWheelEvent) -> None:
        view, point = self._plot.view, self._plot.in_view(event.position().toPoint())
        factor = _ZOOM_PER_NOTCH ** (-event.angleDelta().y() / 120)
        if point.x() < 0 or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            view.scaleBy(y=factor, center=view.mapToView(point))
        else:
            view.scaleBy(x=factor, center=view.mapToView(point))

    def _open_menu(self, event: QContextMenuEvent) -> None:
        point = self._plot.in_view(event.pos())
        place = Place(time=self._time_at(point))
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            place = Place(
                self._controller.selection.current, time=int(self._controller.playback.time)
            )
        elif hit := self._plot.train_at(point):
            place = place._replace(ref=Ref(Kind.TRAIN, hit.train), call=hit.call)
            self._select(hit.train)
        self._shell.show_context_menu(place, event.globalPos())

    def _describe(self, event: QHelpEvent) -> None:
        point = self._plot.in_view(event.pos())
        hit, text = self._plot.train_at(point), ""
        if hit and self._plot.diagram:
            replay = self._plot.diagram.replay
            leg, show = replay.timetable.legs[hit.leg], replay.scenario.clock.show
            text = (
                f"{leg.train}: {self._plot.diagram.gauges.describe(hit.leg)}\n"
                f"{leg.start} {show(leg.depart)} to {leg.end} {show(leg.arrive)}"
            )
        elif self._plot.diagram:
            text = _about_siding(self._plot.diagram, Frame(self._plot.view), point)
        QToolTip.showText(event.globalPos(), tooltip(text), self._plot)

    def _carry_job(self, event: QDropEvent) -> None:
        if not event.mimeData().hasFormat(JOB_MIME):
            event.ignore()
            return
        job = bytes(event.mimeData().data(JOB_MIME).data()).decode(errors="replace")
        point = self._plot.in_view(event.position().toPoint())
        hit, dropped = self._plot.train_at(point), event.type() == QEvent.Type.Drop
        event.setAccepted(hit is not None or event.type() == QEvent.Type.DragEnter)
        ghost = Ghost(hit.train, 0, f"Pin {job} to {hit.train}", point) if hit else None
        self._plot.show_ghost(None if dropped else ghost)
        if hit and dropped:
            self._controller.pin_requested.emit(job, hit.train)


def _about_siding(diagram: Diagram, frame: Frame, point: QPointF) -> str:
    time, scenario = frame.time_at(point.x()), diagram.replay.scenario
    for name in diagram.sidings:
        if abs(frame.point(time, diagram.places[name]).y() - point.y()) <= _SIDING_REACH:
            cars = diagram.replay.waiting(time, in_sidings=True).get(name, 0)
            room = count(scenario.station_named[name].max_waiting or 0, "car")
            return f"{name}'s siding at {scenario.clock.show(int(time))}: {cars:,} of {room}"
    return ""


def retime(shell: Shell, train: str, minutes: int) -> None:
    """One run is moved alone, with an offer to move the others too."""
    session = shell.controller.session
    moved = session.edit(f"Retime {train}", lambda d: shift_train(d, train, minutes))
    run, offset = (
        run_named(session.scenario, Kind.TRAIN, train),
        offset_from_train(session.scenario, train),
    )
    if moved and run and offset:
        way = "later" if offset > 0 else "earlier"
        text = f"{train} runs {duration(offset)} {way} than on other days."
        every = partial(session.edit, f"Retime {run.of}", partial(shift_all_like, name=train))
        shell.banner.say(text, offer=("Retime every run", every))
