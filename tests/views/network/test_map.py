import math
from dataclasses import replace
from itertools import combinations, pairwise

import pytest
from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QWheelEvent
from PySide6.QtWidgets import QApplication

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import Tone, TrackMark
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.operations import close_track
from railsched_gui.model.edits.records import delete, rename
from railsched_gui.model.edits.scenario.network import add_station, add_track
from railsched_gui.model.plan.gauges import LOAD_BANDS
from railsched_gui.model.scenario import Job, Scenario, Station, StationKind, Track
from railsched_gui.model.scenario.layout import given_positions
from railsched_gui.views.kit.theme import LIGHT, colours
from railsched_gui.views.network.camera import Camera
from railsched_gui.views.network.painting.base_map import BaseMap, Extras, fitted
from railsched_gui.views.network.painting.chart import Chart
from railsched_gui.views.network.painting.picture import paint_map
from railsched_gui.views.network.tips import tip_at
from tests.support.drawing import between, canvas_of, spot
from tests.support.scenarios import line, train
from tests.support.window import NO_KEYS, PATIENCE_MS, drag, keys, menu, settle, show, withhold_plan

BEND = Scenario(
    (Station("A", x=0, y=0), Station("B", x=100, y=0), Station("C", x=100, y=100)),
    (Track("A", "B", 10), Track("B", "C", 30, max_cars=4)),
    (train("X", 5, "AC", depart=100, run=40),),
    (Job("J1", "A", "C", 3), Job("J2", "B", "A", 2)),
)


def unplaced(scenario):
    return replace(scenario, stations=tuple(s._replace(x=None, y=None) for s in scenario.stations))


def diagonal(size):
    stations = tuple(
        Station(
            f"A rather long name {n}", StationKind.STATION if n % 9 else StationKind.YARD, n, -n
        )
        for n in range(size)
    )
    return Scenario(stations, tuple(Track(a.name, b.name, 3) for a, b in pairwise(stations)))


def pixels_of(canvas, colour):
    image = canvas.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return memoryview(image.constBits()).cast("I").tolist().count(QColor(colour).rgb())


@pytest.mark.parametrize("size", [3, 29, 320])
@pytest.mark.parametrize("zoom", [0.3, 1, 4, 30])
def test_labels_neither_overlap_nor_clip(qapp, size, zoom):
    scenario = diagonal(size)
    chart = Chart(scenario, given_positions(scenario.stations))
    camera = fitted(Camera(365, 340), chart)
    camera = camera.zoomed(zoom, camera.to_screen((size // 2, -(size // 2))))
    base = BaseMap(chart, camera, Extras(busy=frozenset(range(size)), digits=2))
    labels = base.labels
    boxes = [label.box for label in (*labels.names.values(), *labels.lengths)]
    boxes += labels.badges.values()
    assert labels.names
    assert all(QRect(0, 0, 365, 340).contains(box) for box in boxes)
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    assert not any(box.contains(at.toPoint()) for box in boxes for at in base.pixels)


def test_a_busy_station_in_a_crowd_is_named_on_a_leader(qapp):
    stations = [Station(f"Halt {n}", x=n % 11, y=n // 11) for n in range(121)]
    tracks = [Track(a.name, b.name, 1) for a, b in pairwise(stations)]
    stations += [Station("North", x=5, y=40), Station("South", x=5, y=-30)]
    trains = [train(str(n), 1, ["Halt 60", f"Halt {61 + n}"]) for n in range(3)]
    scenario = Scenario(tuple(stations), tuple(tracks), tuple(trains))
    chart = Chart(scenario, given_positions(scenario.stations))
    base = BaseMap(chart, fitted(Camera(365, 340), chart), Extras())
    leader, box = base.labels.leaders[60], base.labels.names[60].box
    assert leader.p1() == base.pixels[60]
    assert box.adjusted(-1, -1, 1, 1).contains(leader.p2().toPoint())
    assert chart.number["North"] in base.labels.names.keys() - base.labels.leaders.keys()


def test_a_train_follows_the_track_by_km_and_waiting_cars_are_told(qtbot, window):
    show(qtbot, window, BEND)
    canvas = canvas_of(window)
    window.controller.playback.seek(125)
    (marker,) = canvas.markers()
    halfway = between(window, "B", "C")
    assert math.dist((marker.x, marker.y), halfway.toTuple()) < 2
    assert (marker.cars, marker.heading) == (3, -90)
    assert "3 of 4 cars" in tip_at(canvas, QPointF(marker.x, marker.y))
    assert tip_at(canvas, QPointF(halfway)) == "X: 3 of 4 cars\nA 01:40 to C 02:20"
    assert tip_at(canvas, QPointF(spot(window, "B"))) == "B\n2 cars waiting"
    assert pixels_of(canvas, colours().accent_soft) > 30


def test_playback_reuses_what_stands_still(qtbot, window):
    show(qtbot, window, BEND)
    canvas = canvas_of(window)
    first, base = canvas.grab().toImage(), canvas.base
    window.controller.playback.seek(120)
    assert canvas.grab().toImage() != first
    assert canvas.base is base


def test_marks_closures_and_a_selected_train_are_painted(qtbot, window):
    show(qtbot, window, BEND)
    canvas, controller, shades = canvas_of(window), window.controller, colours()
    assert not any(pixels_of(canvas, each) for each in (shades.good, shades.bad, shades.selection))
    controller.marks.show(
        "test", [TrackMark("B", "C", Tone.GOOD, "full"), TrackMark("B", "Z", Tone.BAD)]
    )
    controller.session.edit("Close", lambda d: close_track(d, "A – B", 0, 500))
    assert pixels_of(canvas, shades.bad) > 50
    settle(qtbot, window)
    controller.selection.select([Ref(Kind.TRAIN, "X")])
    assert pixels_of(canvas, shades.good) > 50
    assert pixels_of(canvas, shades.selection) > 50
    assert "Closed from 00:00 to 08:20" in tip_at(canvas, QPointF(between(window, "A", "B")))


def test_a_stale_plan_is_dimmed_and_may_name_what_is_gone(qtbot, window):
    show(qtbot, window, BEND)
    canvas, controller = canvas_of(window), window.controller
    fill = colours().loads[LOAD_BANDS.index("over half")]
    assert pixels_of(canvas, fill) > 30
    controller.session.edit("Delete", lambda d: delete(d, [Ref(Kind.JOB, "J2")]))
    withhold_plan(qtbot, window)
    assert pixels_of(canvas, fill) == 0
    controller.selection.select([Ref(Kind.JOB, "J1"), Ref(Kind.TRAIN, "X")])
    controller.session.edit("Delete", lambda d: delete(d, [Ref(Kind.STATION, "C")]))
    assert canvas.markers() == []
    assert pixels_of(canvas, colours().selection) == 0


def test_the_wheel_zooms_about_the_pointer_a_drag_pans_and_fit_returns(qtbot, window):
    show(qtbot, window, BEND)
    canvas = canvas_of(window)
    whole, at = canvas.camera, QPointF(spot(window, "B"))
    turn = QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, NO_KEYS, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(canvas, QWheelEvent(at, canvas.mapToGlobal(at), *turn, False))
    assert canvas.camera.scale > 1.5 * whole.scale
    assert (spot(window, "B") - at.toPoint()).manhattanLength() <= 2
    before = spot(window, "B")
    drag(canvas, QPoint(20, 20), QPoint(420, 60))
    assert spot(window, "B") == before + QPoint(400, 40)
    window.controller.reveal(Place(Ref(Kind.STATION, "B")))
    assert canvas.rect().contains(spot(window, "B"))
    scale = canvas.camera.scale
    keys(window, "Ctrl+-")
    assert canvas.camera.scale < scale
    keys(window, "Ctrl+0")
    assert canvas.camera == whole


def test_stations_without_positions_do_not_jump(qtbot, window):
    show(qtbot, window, unplaced(line("ABC")))
    canvas, session = canvas_of(window), window.controller.session
    before = [spot(window, name) for name in "ABC"]
    session.edit("Join", lambda d: add_track(d, Track("A", "C", 5)))
    session.edit("Add", lambda d: add_station(d, Station("D")))
    session.edit("Rename", lambda d: rename(d, Ref(Kind.STATION, "B"), "Z"))
    assert [spot(window, name) for name in "AZC"] == before
    assert not given_positions(session.scenario.stations)
    drag(canvas, before[2], before[2] + QPoint(50, 0))
    assert len(given_positions(session.scenario.stations)) == 4
    assert [spot(window, name) for name in "AZ"] == before[:2]
    session.history.setIndex(0)
    assert [spot(window, name) for name in "ABC"] == before


def test_laying_out_is_one_step_within_the_view(qtbot, window):
    show(qtbot, window, BEND)
    canvas, session = canvas_of(window), window.controller.session
    camera = canvas.camera
    menu(window, "View", "Lay Out the Map")
    assert len({station.x for station in session.scenario.stations}) == 1
    assert (canvas.camera, session.history.count()) == (camera, 1)
    assert canvas.chart.stations_in(camera, camera.rect) == list("ABC")


def test_a_large_network_is_laid_out_in_the_background(qtbot, window):
    canvas = canvas_of(window)
    window.controller.storage.adopt(Document(unplaced(diagonal(80))), "Test")
    assert canvas.placement.busy
    qtbot.waitUntil(lambda: not canvas.placement.busy, timeout=PATIENCE_MS)
    assert len(canvas.chart.stations_in(canvas.camera, canvas.camera.rect)) == 80


@pytest.mark.parametrize("scenario", [BEND, unplaced(diagonal(12))])
def test_the_picture_fills_its_rectangle_and_no_more(qapp, scenario):
    image = QImage(400, 300, QImage.Format.Format_RGB32)
    image.fill(QColor("red"))
    with QPainter(image) as painter:
        paint_map(painter, QRect(100, 0, 300, 300), scenario, LIGHT)
    pixels = memoryview(image.constBits()).cast("I").tolist()
    assert pixels.count(QColor("red").rgb()) == 100 * 300
    assert pixels.count(QColor(LIGHT.text).rgb()) > 20
