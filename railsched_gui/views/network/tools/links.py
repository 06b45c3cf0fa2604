"""Tools that lead from one station to another, by a drag or by two clicks."""

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.edits.scenario.jobs import add_job, next_job_name
from railsched_gui.model.edits.scenario.network import add_track, km_as_drawn
from railsched_gui.model.scenario import Track
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.network.painting import symbols
from railsched_gui.views.network.tools.tool import Board, Pointer, Tool
from railsched_gui.views.trains.dialogs import new_train

_TWO_STATIONS = "First place two stations (Alt+2)."


class LinkTool(Tool):
    """`stops` are the stations chosen so far."""

    def __init__(self, board: Board) -> None:
        super().__init__(board)
        self.stops: list[str] = []

    def link(self, stops: list[str]) -> None:
        raise NotImplementedError

    def readout(self, end: QPointF, target: str | None) -> str:
        return f"{self.stops[0]} to {target}" if target else ""

    def click(self, pointer: Pointer) -> None:
        station = self.canvas.station_at(pointer.pixel)
        if station is None:
            self.cancel()
        elif not self.stops:
            self.stops = [station]
        elif station != self.stops[-1]:
            stops, self.stops = [*self.stops, station], []
            self.link(stops)

    def grab(self, pointer: Pointer) -> bool:
        station = self.canvas.station_at(pointer.pixel)
        if station and not self.stops:
            self.stops = [station]
        return station is not None

    def drop(self, pointer: Pointer) -> None:
        LinkTool.click(self, pointer)

    def cancel(self) -> bool:
        stops, self.stops = self.stops, []
        return bool(stops)

    def paint(self, painter: QPainter) -> None:
        base, accent = self.canvas.base, colours().accent
        target = self.canvas.station_at(self.pointer.pixel) if self.pointer else None
        ringed = [base.pixels[base.chart.number[name]] for name in (*self.stops, target) if name]
        if self.stops and self.pointer:
            end = ringed[-1] if target else self.pointer.pixel
            self.paint_link(painter, QLineF(ringed[len(self.stops) - 1], end), target)
            if target != self.stops[-1] and (text := self.readout(end, target)):
                self.paint_readout(painter, end, text)
        for at in ringed:
            symbols.draw_halo(painter, at, base.radius + 5.5, accent)

    def paint_link(self, painter: QPainter, line: QLineF, target: str | None) -> None:
        painter.setPen(symbols.pen(colours().accent, 2.4, dashed=target is None))
        painter.drawLine(line)


class TrackTool(LinkTool):
    title = "Lay &Track"
    label = "Track"
    icon = "tool-track"

    def hint(self) -> str:
        scenario = self.controller.session.scenario
        if self.stops:
            return "Now the station at its other end. Esc cancels."
        if len(scenario.stations) < 2:
            return _TWO_STATIONS
        if len(scenario.tracks) >= len(scenario.stations) - 1 and not scenario.trains:
            return "Drag for more track, or add a train (Alt+5)."
        return "Drag from one station to another to lay track."

    def readout(self, end: QPointF, target: str | None) -> str:
        return self.canvas.chart.units.show_distance(self._km(self.stops[0], end))

    def link(self, stops: list[str]) -> None:
        start, end = stops
        at = self.canvas.camera.to_screen(self.canvas.chart.positions[end])
        track = Track(start, end, self._km(start, at))
        self.controller.session.edit(
            f"Lay track {track.name}",
            lambda document: add_track(document, track),
            [Ref(Kind.TRACK, track.name)],
        )

    def _km(self, start: str, end: QPointF) -> float:
        positions, scenario = self.canvas.chart.positions, self.controller.session.scenario
        return km_as_drawn(scenario, positions, positions[start], self.canvas.camera.to_map(end))


class TrainTool(LinkTool):
    title = "Run a T&rain"
    label = "Train"
    icon = "tool-train"

    def hint(self) -> str:
        scenario = self.controller.session.scenario
        if self.stops:
            return "Click its last station, or Shift+click a via."
        if not scenario.tracks:
            return "First lay track between stations (Alt+4)."
        if scenario.trains and not scenario.jobs:
            return "Click where a train starts, or add jobs (Alt+6)."
        return "Click the station where the train starts."

    def readout(self, end: QPointF, target: str | None) -> str:
        if target and self.canvas.chart.way(self.stops[-1], target) is None:
            return "No track leads here"
        return super().readout(end, target)

    def click(self, pointer: Pointer) -> None:
        station = self.canvas.station_at(pointer.pixel)
        if self.stops and station and pointer.adding:
            self.stops += [station] * (station != self.stops[-1])
        elif len(self.stops) > 1 and station == self.stops[-1]:
            stops, self.stops = self.stops, []
            self.link(stops)
        else:
            super().click(pointer)

    def link(self, stops: list[str]) -> None:
        new_train(self.board.shell, stops)

    def paint_link(self, painter: QPainter, line: QLineF, target: str | None) -> None:
        base = self.canvas.base
        reaches = target is not None and base.chart.way(self.stops[-1], target) is not None
        lines = base.lines(base.chart.path([*self.stops, target] if target else self.stops))
        painter.setPen(symbols.pen(colours().accent, 4))
        painter.drawLines(lines)
        for each in lines:
            symbols.draw_arrow(painter, each, 0.6, 6.5, colours().accent)
        if not reaches:
            super().paint_link(painter, line, None)


class JobTool(LinkTool):
    title = "Add a &Job"
    label = "Job"
    icon = "tool-job"

    def hint(self) -> str:
        if self.stops:
            return "Now the car's destination. Esc cancels."
        if len(self.controller.session.scenario.stations) < 2:
            return _TWO_STATIONS
        return "Drag from a car's origin to its destination."

    def link(self, stops: list[str]) -> None:
        session = self.controller.session
        job = Ref(Kind.JOB, next_job_name(session.scenario))
        if session.edit(f"Add job {job.name}", lambda d: add_job(d, *stops)[0], [job]):
            self.controller.reveal(Place(job))

    def paint_link(self, painter: QPainter, line: QLineF, target: str | None) -> None:
        super().paint_link(painter, line, target)
        symbols.draw_arrow(painter, line, 0.6, 6.5, colours().accent)
