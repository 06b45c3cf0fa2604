"""The map on the screen. What stands still is painted once and kept."""

import math
from collections.abc import Callable, Mapping

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from railsched_gui.controller.core.controller import Controller, Place
from railsched_gui.controller.placement import Placement
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.plan.replay import NEVER
from railsched_gui.model.scenario.layout import Point
from railsched_gui.views.kit.theme import colours, theme
from railsched_gui.views.network.camera import Camera
from railsched_gui.views.network.painting import symbols, traffic
from railsched_gui.views.network.painting.base_map import BaseMap, Extras, fitted
from railsched_gui.views.network.painting.chart import Chart
from railsched_gui.views.network.painting.lighting import lit_by
from railsched_gui.views.network.painting.traffic import Marker
from railsched_gui.views.shell.update_queue import UpdateQueue

_TRAIN_REACH = 10
_DIMMED = 0.4


class MapCanvas(QWidget):
    """`overlay` paints the gesture under way; `invitation` is what an empty map says."""

    camera_changed = Signal()

    def __init__(self, controller: Controller, placement: Placement, updates: UpdateQueue) -> None:
        super().__init__()
        self.setAccessibleName("Network map")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(160, 120)
        self.controller, self.placement, self._updates = controller, placement, updates
        self.camera = Camera(self.width(), self.height())
        self.chart = Chart(controller.session.scenario, placement.positions)
        self.overlay: Callable[[QPainter], None] = lambda _: None
        self.invitation = ""
        self._grid = False
        self._fitting, self._waiting = True, False
        self._selected_trains: set[str] = set()
        self._busy: tuple[list[str], int] = [], 1
        self._extras: Extras | None = None
        self._base: BaseMap | None = None
        self._picture: QPixmap | None = None
        placement.changed.connect(self._rechart)
        controller.session.changed.connect(self._queue_restyle)
        controller.session.history.indexChanged.connect(self._hold_view)
        controller.planner.planned.connect(self._queue_plan)
        controller.planner.state_changed.connect(self._refresh)
        controller.selection.changed.connect(self._queue_restyle)
        controller.marks.changed.connect(self._queue_restyle)
        controller.playback.time_changed.connect(self._refresh)
        controller.playback.state_changed.connect(self._refresh)
        theme().changed.connect(self._redraw)
        self._show_plan()

    @property
    def base(self) -> BaseMap:
        if self._extras is None:
            controller, number = self.controller, self.chart.number
            lit = lit_by(
                controller.selection.planned,
                self.chart,
                controller.session.running,
                controller.planner.replay,
            )
            busy = frozenset(number[name] for name in self._busy[0] if name in number)
            marks = tuple(controller.marks.tracks)
            self._selected_trains = {
                ref.name for ref in controller.selection.planned if ref.kind is Kind.TRAIN
            }
            self._extras = Extras(lit, marks, busy, self._busy[1], self._grid, sidings=True)
        base = self._base
        if base is None or (base.chart, base.camera, base.extras) != (
            self.chart,
            self.camera,
            self._extras,
        ):
            base = self._base = BaseMap(self.chart, self.camera, self._extras)
            self._picture = None
        return base

    @property
    def time(self) -> float:
        """Without trains there is no clock, and every car that is to go counts as waiting."""
        playback = self.controller.playback
        return playback.time if playback.count else NEVER - 1

    def markers(self) -> list[Marker]:
        replay = self.controller.planner.replay
        return traffic.markers(self.base, replay, self.time) if replay else []

    def look(self, camera: Camera, fitting: bool = False) -> None:
        """While `fitting`, the view goes on showing everything as the pane is resized."""
        self.camera, self._fitting = camera, fitting
        self.camera_changed.emit()
        self.update()

    def fit(self) -> None:
        self.look(fitted(self.camera, self.chart), fitting=True)

    def bring_into_view(self, stations: list[str]) -> None:
        """Pan to the stations unless one of them can be seen."""
        points = [self.chart.positions[name] for name in stations if name in self.chart.number]
        if points and not any(self.camera.rect.contains(self.camera.to_screen(p)) for p in points):
            x, y = np.mean(points, axis=0).tolist()
            self.look(self.camera._replace(x=x, y=y))

    def show_grid(self, shown: bool) -> None:
        self._grid = shown
        self._restyle()

    def preview(self, moved: Mapping[str, Point]) -> None:
        """Show stations where they are being dragged; an empty mapping puts them back."""
        self.chart = Chart(self.controller.session.scenario, {**self.placement.positions, **moved})
        self._restyle()

    def name_at(self, pixel: QPointF) -> str | None:
        names = self.base.labels.names.items()
        found = (n for n, label in names if label.box.contains(pixel.toPoint()))
        return next((self.chart.stations[n].name for n in found), None)

    def station_at(self, pixel: QPointF) -> str | None:
        """The station whose sign, name or badge is there."""
        badges = *self.base.labels.badges.items(), *self.base.labels.sidings.items()
        found = (self.chart.stations[n].name for n, box in badges if box.contains(pixel.toPoint()))
        return self.chart.station_at(self.camera, pixel) or self.name_at(pixel) or next(found, None)

    def train_at(self, pixel: QPointF) -> Marker | None:
        def gap(marker: Marker) -> float:
            return math.hypot(marker.x - pixel.x(), marker.y - pixel.y())

        nearest = min(reversed(self.markers()), key=gap, default=None)
        return nearest if nearest and gap(nearest) <= _TRAIN_REACH else None

    def place_at(self, pixel: QPointF) -> Place:
        time = int(self.controller.playback.time)
        if (marker := self.train_at(pixel)) and (replay := self.controller.planner.replay):
            call = marker.leg - replay.timetable.spans[marker.train].start
            standing = time >= replay.timetable.legs[marker.leg].arrive
            return Place(Ref(Kind.TRAIN, marker.train), call + standing, time)
        if station := self.station_at(pixel):
            return Place(Ref(Kind.STATION, station))
        if found := self.chart.track_at(self.camera, pixel):
            return Place(Ref(Kind.TRACK, found.track.name))
        return Place()

    def resizeEvent(self, event: QResizeEvent) -> None:
        camera = self.camera._replace(width=self.width(), height=self.height())
        self.look(fitted(camera, self.chart) if self._fitting else camera, self._fitting)

    def paintEvent(self, event: QPaintEvent) -> None:
        base, ratio = self.base, self.devicePixelRatioF()
        if self._picture is None or self._picture.devicePixelRatio() != ratio:
            self._picture = symbols.blank(self.width(), self.height(), ratio)
            with QPainter(self._picture) as painter:
                base.paint(painter, colours())
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_traffic(painter, base)
            if not self.chart.stations:
                self._paint_invitation(painter)
            self.overlay(painter)

    def _paint_traffic(self, painter: QPainter, base: BaseMap) -> None:
        controller, shades = self.controller, colours()
        playback, outcome = controller.playback, controller.planner.outcome
        disruptions = controller.session.document.operations.disruptions
        traffic.paint_closures(painter, base, disruptions, playback.time, shades)
        if outcome is None:
            return
        painter.setOpacity(_DIMMED if controller.planner.dimmed else 1.0)
        current = None
        if playback.step is not None and playback.step < len(outcome.steps):
            current, station, _ = outcome.steps.call(playback.step)
            if (n := self.chart.number.get(station)) is not None:
                symbols.draw_halo(painter, base.pixels[n], base.radius + 7.5, shades.accent)
        traffic.paint_waiting(painter, base, outcome.replay.waiting(self.time), shades)
        if base.labels.sidings:
            in_sidings = outcome.replay.waiting(self.time, in_sidings=True)
            traffic.paint_sidings(painter, base, in_sidings, shades)
        selected, trains = self._selected_trains, self.markers()
        traffic.paint_trains(painter, base, trains, selected, current, shades)
        named = [marker for marker in trains if marker.train in selected][:1]
        if not named and not playback.playing:
            named = [marker for marker in trains if marker.train == current]
        for marker in named:
            ink = shades.selection if marker.train in selected else shades.text
            traffic.paint_name(painter, base, marker, outcome.replay, ink, shades.surface)
        painter.setOpacity(1.0)

    def _paint_invitation(self, painter: QPainter) -> None:
        painter.setPen(QColor(colours().muted))
        painter.setFont(symbols.font(14))
        text = "Laying out the map…" if self.placement.busy else self.invitation
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(self.rect().adjusted(30, 10, -30, -10), flags, text)

    def _rechart(self) -> None:
        was_empty, was_waiting = not self.chart.stations, self._waiting
        self._waiting = len(self.placement.positions) < len(
            self.controller.session.scenario.station_named
        )
        self.preview({})
        # Stations that arrive on an empty map, other than one placed by hand, need a view.
        in_view = self.chart.stations_in(self.camera, self.camera.rect)
        arrived = was_empty and (len(self.chart.stations), len(in_view)) not in ((0, 0), (1, 1))
        if arrived or (was_waiting and self._fitting):
            self.fit()

    def _hold_view(self) -> None:
        self._fitting = False

    def _queue_plan(self) -> None:
        self._updates.request(self._show_plan)

    def _queue_restyle(self) -> None:
        self._updates.request(self._restyle)

    def _show_plan(self) -> None:
        replay = self.controller.planner.replay
        self._busy = traffic.busiest(replay) if replay else ([], 1)
        self._restyle()

    def _restyle(self) -> None:
        self._extras = None
        self.update()

    def _redraw(self) -> None:
        self._picture = None
        self.update()

    def _refresh(self) -> None:
        self.update()
