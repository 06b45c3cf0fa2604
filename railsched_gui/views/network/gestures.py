"""Turns the map's mouse and key events into pans, zooms and calls on the tool in hand."""

from enum import Enum, auto

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.views.kit.text import tooltip
from railsched_gui.views.network.properties import open_properties
from railsched_gui.views.network.tips import tip_at
from railsched_gui.views.network.tools.select import move, moved_by, selected_stations
from railsched_gui.views.network.tools.tool import Board, Pointer, Tool

_Type, _Key, _Button = QEvent.Type, Qt.Key, Qt.MouseButton
_SHIFT, _CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
_ARROWS: dict[int, QPointF] = {
    _Key.Key_Left: QPointF(-1, 0),
    _Key.Key_Right: QPointF(1, 0),
    _Key.Key_Up: QPointF(0, -1),
    _Key.Key_Down: QPointF(0, 1),
}
_LEAST_DRAG = 5
_ZOOM_PER_NOTCH = 1.25
_PAN_PIXELS = 60


class _Hold(Enum):
    PRESSED = auto()
    DRAGGING = auto()
    PANNING = auto()


class MapGestures(QObject):
    """`acted` follows every event that may have changed the tool's hint."""

    acted = Signal()
    put_down = Signal()

    def __init__(self, board: Board, tool: Tool) -> None:
        super().__init__(board.canvas)
        self._board, self._canvas, self.tool = board, board.canvas, tool
        self._controller = board.shell.controller
        self._hold: _Hold | None = None
        self._pressed = Pointer(QPointF())
        self.menu_pixel: QPointF | None = None
        """Where the map's context menu is being opened."""
        self._canvas.overlay = lambda painter: self.tool.paint(painter)
        self._canvas.installEventFilter(self)

    def cancel(self) -> bool:
        self._hold = None
        cancelled = self.tool.cancel()
        self._show()
        return cancelled

    def follow_edit(self) -> None:
        """The cursor waits for the next move: finding what is under it would lay out the map."""
        if self._hold is not None:
            self.cancel()
        elif self.tool.cancel():
            self._show()
        else:
            self.acted.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            self._mouse(event)
        elif isinstance(event, QWheelEvent):
            self._zoom(_ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), event.position())
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() is Qt.NativeGestureType.ZoomNativeGesture:
                self._zoom(1 + event.value(), event.position())
        elif isinstance(event, QKeyEvent):
            return self._key(event)
        elif isinstance(event, QContextMenuEvent):
            self._context_menu(event)
        elif isinstance(event, QHelpEvent) and event.type() is _Type.ToolTip:
            text = tip_at(self._canvas, QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(text), self._canvas)
        else:
            if event.type() is _Type.Leave:
                self.tool.pointer = None
                self._canvas.update()
            return False
        event.accept()
        return True

    def _zoom(self, factor: float, about: QPointF) -> None:
        self._canvas.look(self._canvas.camera.zoomed(factor, about))

    def _mouse(self, event: QMouseEvent) -> None:
        pointer = Pointer(event.position(), bool(event.modifiers() & (_SHIFT | _CONTROL)))
        self.tool.pointer, kind, hold = pointer, event.type(), self._hold
        if kind is _Type.MouseMove:
            self._move(pointer)
        elif kind is _Type.MouseButtonRelease:
            if event.button() is _Button.LeftButton or hold is _Hold.PANNING:
                self._hold = None
                if hold is _Hold.PRESSED:
                    self.tool.click(self._pressed)
                elif hold is _Hold.DRAGGING:
                    self.tool.drop(pointer)
        elif event.button() is _Button.MiddleButton and hold is None:
            self._hold, self._pressed = _Hold.PANNING, pointer
        elif event.button() is _Button.LeftButton:
            self._board.editor.finish()
            self._canvas.setFocus()
            if kind is _Type.MouseButtonDblClick and not self.tool.draws:
                self._hold = None
                self.tool.double_click(pointer)
            else:
                self._hold, self._pressed = _Hold.PRESSED, pointer
        self._show()

    def _move(self, pointer: Pointer) -> None:
        moved = pointer.pixel - self._pressed.pixel
        if self._hold is _Hold.PRESSED and moved.manhattanLength() >= _LEAST_DRAG:
            self._hold = _Hold.DRAGGING if self.tool.grab(self._pressed) else _Hold.PANNING
        if self._hold is _Hold.DRAGGING:
            self.tool.drag(pointer)
        elif self._hold is _Hold.PANNING:
            self._canvas.look(self._canvas.camera.panned(moved))
            self._pressed = pointer

    def _show(self) -> None:
        panning = self._hold is _Hold.PANNING
        self._canvas.setCursor(Qt.CursorShape.ClosedHandCursor if panning else self.tool.cursor())
        self._canvas.update()
        self.acted.emit()

    def _key(self, event: QKeyEvent) -> bool:
        key, stations = event.key(), selected_stations(self._board)
        current = self._controller.selection.current
        if key == _Key.Key_F2 and stations and event.type() is not _Type.KeyRelease:
            # The tables have F2 as a shortcut; accepting the override brings it here instead.
            if event.type() is _Type.KeyPress:
                self._board.rename(stations[-1])
        elif event.type() is not _Type.KeyPress:
            return False
        elif key == _Key.Key_Escape:
            if not self.cancel():
                if not self.tool.draws or self._board.shell.banner.isVisible():
                    return False
                self.put_down.emit()
        elif key in (_Key.Key_Return, _Key.Key_Enter) and current:
            open_properties(self._board.shell, current)
        elif key in _ARROWS:
            self._arrow(_ARROWS[key], event.modifiers(), stations)
        else:
            return False
        event.accept()
        return True

    def _arrow(self, way: QPointF, modifiers: Qt.KeyboardModifier, stations: list[str]) -> None:
        camera, chart = self._canvas.camera, self._canvas.chart
        if modifiers & _CONTROL:
            self._canvas.look(camera.panned(way * -_PAN_PIXELS))
        elif modifiers & _SHIFT:
            if stations:
                by = way * (camera.grid_step * camera.scale)
                move(self._board, moved_by(self._board, stations, stations[-1], by))
        elif way.y() and chart.stations:
            step = int(way.y())
            number = chart.number[stations[-1]] + step if stations else min(step, 0)
            station = chart.stations[number % len(chart.stations)].name
            self._controller.reveal(Place(Ref(Kind.STATION, station)))

    def _context_menu(self, event: QContextMenuEvent) -> None:
        if self.cancel():
            return
        selection = self._controller.selection
        if event.reason() is QContextMenuEvent.Reason.Keyboard:
            place = Place(selection.current)
        else:
            self.menu_pixel = QPointF(event.pos())
            place = self._canvas.place_at(self.menu_pixel)
        if place.ref and place.ref not in selection:
            selection.select([place.ref])
        self._board.shell.show_context_menu(place, event.globalPos())
        self.menu_pixel = None
