"""Selecting and moving."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.scenario.network import move_stations
from railsched_gui.model.scenario.layout import Point, Positions
from railsched_gui.views.kit.theme import colours, faded
from railsched_gui.views.network.painting import symbols
from railsched_gui.views.network.properties import open_properties
from railsched_gui.views.network.tools.tool import Board, Pointer, Tool


def moved_by(board: Board, stations: list[str], lead: str, by: QPointF) -> Positions:
    """The stations keep their formation; `lead` is the one that snaps to the grid."""
    positions, camera = board.canvas.placement.positions, board.canvas.camera
    x, y = positions[lead]
    to_x, to_y = board.settled(camera.to_map(camera.to_screen((x, y)) + by))
    return {n: (positions[n][0] + to_x - x, positions[n][1] + to_y - y) for n in stations}


def move(board: Board, moved: Positions) -> None:
    what = next(iter(moved)) if len(moved) == 1 else count(len(moved), "station")
    board.canvas.placement.edit(f"Move {what}", lambda document: move_stations(document, moved))


def selected_stations(board: Board) -> list[str]:
    names = board.shell.controller.selection.names(Kind.STATION)
    return [name for name in names if name in board.canvas.placement.positions]


class SelectTool(Tool):
    title = "&Select and Move"
    label = "Select"
    icon = "tool-select"
    draws = False

    def __init__(self, board: Board) -> None:
        super().__init__(board)
        self._start: Point | None = None
        self._held: str | None = None

    def hint(self) -> str:
        if self._held:
            return "Moving leaves the distances as they are. Esc cancels."
        if self._start:
            return "Release to select these stations. Esc cancels."
        if (ref := self.controller.selection.current) and ref.kind is Kind.STATION:
            return "Drag to move; F2 renames; Enter edits."
        return "Drag to move or pan; Shift+drag selects several."

    def cursor(self) -> Qt.CursorShape:
        over = self.pointer and self.canvas.place_at(self.pointer.pixel).ref
        return Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor

    def click(self, pointer: Pointer) -> None:
        ref, selection = self.canvas.place_at(pointer.pixel).ref, self.controller.selection
        if not pointer.adding:
            selection.select([ref] if ref else [])
        elif ref:
            selection.toggle(ref)

    def double_click(self, pointer: Pointer) -> None:
        # Selecting a station may have moved its name from under the pointer.
        ref = self.controller.selection.current
        if ref is None or pointer.adding:
            return
        on_sign = self.canvas.chart.station_at(self.canvas.camera, pointer.pixel) == ref.name
        if ref.kind is Kind.STATION and not on_sign:
            self.board.rename(ref.name)
        else:
            open_properties(self.board.shell, ref)

    def grab(self, pointer: Pointer) -> bool:
        self._held = None if pointer.adding else self.canvas.station_at(pointer.pixel)
        if self._held and Ref(Kind.STATION, self._held) not in self.controller.selection:
            self.controller.selection.select([Ref(Kind.STATION, self._held)])
        if self._held or pointer.adding:
            self._start = self.canvas.camera.to_map(pointer.pixel)
        return self._start is not None

    def drag(self, pointer: Pointer) -> None:
        if self._held:
            self.canvas.preview(self._moved(pointer))

    def drop(self, pointer: Pointer) -> None:
        moved, band = self._moved(pointer), self._band(pointer)
        self.cancel()
        if moved:
            move(self.board, moved)
        elif band is not None:
            caught = self.canvas.chart.stations_in(self.canvas.camera, band)
            kept = [ref for ref in self.controller.selection.refs if ref.kind is Kind.STATION]
            self.controller.selection.select([*kept, *(Ref(Kind.STATION, n) for n in caught)])

    def cancel(self) -> bool:
        under_way, held = self._start is not None, self._held
        self._start = self._held = None
        if held:
            self.canvas.preview({})
        return under_way

    def paint(self, painter: QPainter) -> None:
        if self.pointer and (band := self._band(self.pointer)) is not None:
            accent, camera, chart = colours().accent, self.canvas.camera, self.canvas.chart
            painter.setPen(symbols.pen(accent, 1))
            painter.setBrush(faded(accent, 30))
            painter.drawRect(band)
            for name in chart.stations_in(camera, band):
                at = self.canvas.base.pixels[chart.number[name]]
                symbols.draw_halo(painter, at, self.canvas.base.radius + 4, accent)

    def _moved(self, pointer: Pointer) -> Positions:
        stations = selected_stations(self.board)
        if self._held is None or self._start is None or self._held not in stations:
            return {}
        by = pointer.pixel - self.canvas.camera.to_screen(self._start)
        return moved_by(self.board, stations, self._held, by)

    def _band(self, pointer: Pointer) -> QRectF | None:
        if self._start is None or self._held:
            return None
        return QRectF(self.canvas.camera.to_screen(self._start), pointer.pixel).normalized()
