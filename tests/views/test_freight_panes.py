from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.plan.gauges import LOAD_BANDS
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Method, Objective, Settings
from railsched_gui.views.network.pane import NetworkMap
from railsched_gui.views.network.tips import tip_at
from railsched_gui.views.plan.decisions.panel import DecisionPanel
from railsched_gui.views.timeline.pane import Timeline
from tests.support.freight_day import freight_day
from tests.support.scenarios import line, train
from tests.support.window import click, feature, keys, show


@pytest.fixture
def panel(qtbot, window):
    show(qtbot, window, freight_day())
    QApplication.processEvents()
    return feature(window, DecisionPanel)


def rows(panel):
    return [panel.lines.index(row, 0).data() for row in range(panel.lines.rowCount())]


def tip(widget, point):
    QApplication.sendEvent(
        widget, QHelpEvent(QEvent.Type.ToolTip, point, widget.mapToGlobal(point))
    )
    text = QToolTip.text()
    QToolTip.hideText()
    return text


def test_the_train_is_drawn_to_scale_in_its_standing_order(window, panel):
    box, _, tank, _ = panel.train.cars
    assert [car.mark for car in panel.train.cars] == ["BOX 7", "", "TNK 1", "TNK 2"]
    assert box.box.width() == pytest.approx(2 * tank.box.width())
    assert all(panel.train.rect().contains(car.box.toRect()) for car in panel.train.cars)
    assert "tank, 60 t, 12 m, UN 1202" in tip(panel.train, tank.box.center().toPoint())
    click(panel.train, tank.box.center().toPoint())
    assert window.controller.selection.refs == (Ref(Kind.JOB, "Oil"),)
    assert not window.grab().isNull()


def test_each_limit_in_use_has_a_gauge(window, panel):
    assert (panel.load.text(), panel.gauges.texts) == ("4 cars", ["60 of 100 m", "190 of 200 t"])
    assert rows(panel)[-2] == "Train is full by weight"
    assert rows(panel)[-1].startswith(
        "Left behind Ore, 1 car: 5 h late; next train 05:00\n125 t too"
    )
    keys(window, "Right")
    assert panel.gauges.texts == ["36 of 100 m", "150 of 200 t"]
    assert "Room for 64 m and 50 t more" in rows(panel)


def test_the_timeline_and_the_map_go_by_the_tightest_limit(window, panel):
    timeline, canvas = feature(window, Timeline), feature(window, NetworkMap).canvas
    plot = timeline.plot
    assert [LOAD_BANDS[band] for band in plot.diagram.bands[:2]] == ["full", "over half"]
    assert timeline.legend.note == "by cars, length or weight"
    assert "190 of 200 t\nFull by weight" in tip(plot.viewport(), plot.position_of(30, 1 / 6))
    window.controller.playback.seek(90)
    (marker,) = canvas.markers()
    about = tip_at(canvas, canvas.base.pixels[1] / 2 + canvas.base.pixels[2] / 2)
    assert LOAD_BANDS[marker.band] == "over half" and "Tightest limit: weight" in about


def test_a_station_shows_its_siding_filling_up(window, panel):
    plot, canvas = feature(window, Timeline).plot, feature(window, NetworkMap).canvas
    (box,) = canvas.base.labels.sidings.values()
    seen = {}
    for time in (90, 180, 270):
        window.controller.playback.seek(time)
        seen[time] = canvas.grab(box).toImage()
        assert f"Siding: {int(time == 180)} of 1 car" in tip_at(canvas, box.center().toPointF())
    assert seen[90] == seen[270] != seen[180]
    assert ": 1 of 1 car" in tip(plot.viewport(), plot.position_of(180, 2 / 3))


def test_someone_who_only_counts_cars_sees_none_of_it(qtbot, window, panel):
    show(qtbot, window, line("AB", [train("T", 2, "AB")], [Job("J", "A", "B")]))
    assert not (panel.train.isVisible() or panel.gauges.isVisible())
    assert rows(panel) == ["On leaving", "Pick up J, 1 car: on time; to B", "Room for 1 more"]
    assert not feature(window, Timeline).legend.note
    assert not feature(window, NetworkMap).canvas.base.labels.sidings
    assert "importance" not in window.shell.dispatch.strip.text()


def test_a_rule_chosen_by_name_shows_what_it_ranks(qtbot, window):
    scenario = line("AB", [train("T", 2, "AB")], [Job("J", "A", "B", due=90)])
    show(qtbot, window, Document(scenario, Settings(method=Method.LATEST_FIRST)))
    assert rows(feature(window, DecisionPanel))[:2] == [
        "Most urgent first",
        "Pick up J, 1 car: on time; to B\ndue 01:30, 1 h to run",
    ]


def test_the_strip_gives_the_figure_that_the_aim_counts(qtbot, window):
    trains = [train("Early", 1, "AB"), train("Late", 2, "AB", 60)]
    jobs = [Job("Rush", "A", "B", due=60, importance=5), Job("Coal", "A", "B", 2, due=90)]
    document, strip = Document(line("AB", trains, jobs)), window.shell.dispatch.strip
    show(qtbot, window, document)
    assert "3 of 3 cars delivered | 1 on time" in strip.text()
    assert "by importance 5 of 7 on time" in strip.text()
    show(qtbot, window, replace(document, settings=Settings(Objective.TARDINESS)))
    assert "1 h late in all" in strip.text()
