"""Placing stations and yards."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.units import Unit
from railsched_gui.model.base.wording import count
from railsched_gui.model.edits.naming import unused_name
from railsched_gui.model.edits.scenario.network import add_station, split_track
from railsched_gui.model.edits.scenario.trains import stop_trains_at, trains_passing
from railsched_gui.model.scenario import Station, StationKind
from railsched_gui.model.scenario.layout import Point
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.network.painting import symbols
from railsched_gui.views.network.painting.chart import OnTrack
from railsched_gui.views.network.tools.links import TrackTool
from railsched_gui.views.network.tools.tool import Pointer


class StationTool(TrackTool):
    """A station is added once it is named, so that both are one step. A drag lays track."""

    title = "Place St&ations"
    label = "Station"
    icon = "tool-station"
    kind = StationKind.STATION

    def hint(self) -> str:
        scenario = self.controller.session.scenario
        if self.stops:
            return super().hint()
        if len(scenario.stations) >= 2 and len(scenario.tracks) < len(scenario.stations) - 1:
            return "Click for more; drag between two to lay track."
        if scenario.tracks and not scenario.trains:
            return f"Click for another {self.kind}, or add a train (Alt+5)."
        return f"Click the map{' or a track' * bool(scenario.tracks)} to place a {self.kind}."

    def click(self, pointer: Pointer) -> None:
        if station := self.canvas.chart.station_at(self.canvas.camera, pointer.pixel):
            self.board.rename(station)
        else:
            self.place(pointer.pixel)

    def drop(self, pointer: Pointer) -> None:
        super().drop(pointer)
        self.cancel()

    def place(self, pixel: QPointF) -> None:
        point, on = self._spot(pixel)
        taken = {name_key(name) for name in self.controller.session.scenario.station_named}
        offered = unused_name(taken, f"{self.kind} 1").capitalize()
        self.board.editor.ask(point, offered, lambda name: self._add(name or offered, point, on))

    def paint(self, painter: QPainter) -> None:
        editor, camera, shades = self.board.editor, self.canvas.camera, colours()
        if editor.active:
            if editor.point not in self.canvas.chart.positions.values():
                self._paint_sign(painter, editor.point)
            return
        pixel = self.pointer.pixel if self.pointer else None
        if self.stops or pixel is None or self.canvas.chart.station_at(camera, pixel):
            super().paint(painter)
            return
        point, on = self._spot(pixel)
        if on:
            symbols.draw_halo(painter, camera.to_screen(point), 10, shades.accent)
            unit = self.canvas.chart.units.distance
            whole = Unit.KM.convert(on.track.km, unit)
            first = round(whole * on.share, 1)
            text = f"{first:g} + {round(whole - first, 1):g} {unit}"
            self.paint_readout(painter, pixel, text)
        self._paint_sign(painter, point)

    def _paint_sign(self, painter: QPainter, point: Point) -> None:
        at, shades = self.canvas.camera.to_screen(point), colours()
        radius = symbols.STATION_RADIUS
        symbols.draw_station(painter, at, self.kind, radius, shades.accent, shades.surface)

    def _spot(self, pixel: QPointF) -> tuple[Point, OnTrack | None]:
        """A station that is put into a track stays on it, grid or no grid."""
        chart, camera = self.canvas.chart, self.canvas.camera
        on = chart.track_at(camera, pixel)
        line = self.canvas.base.line_between(on.track.start, on.track.end) if on else None
        if on is None or line is None:
            return self.board.settled(camera.to_map(pixel)), None
        return camera.rounded(camera.to_map(line.pointAt(on.share)), to_grid=False), on

    def _add(self, name: str, point: Point, on: OnTrack | None) -> bool:
        station = Station(" ".join(name.split()), self.kind, *point)
        chosen, edit = [Ref(Kind.STATION, station.name)], self.canvas.placement.edit
        if on is None:
            return edit(f"Add {station.name}", lambda d: add_station(d, station), chosen)
        track, share = on.track.name, on.share
        if not edit(
            f"Insert {station.name}", lambda d: split_track(d, track, station, share), chosen
        ):
            return False
        self._offer_stops(station.name)
        return True

    def _offer_stops(self, station: str) -> None:
        session = self.controller.session

        def stop() -> None:
            session.edit(f"Call at {station}", lambda d: stop_trains_at(d, station))

        if passing := len(trains_passing(session.scenario, station)):
            text = f"{count(passing, 'train')} will run through {station} without calling."
            self.board.shell.banner.say(text, offer=("Call there", stop))


class YardTool(StationTool):
    title = "Place &Yards"
    label = "Yard"
    icon = "tool-yard"
    kind = StationKind.YARD
