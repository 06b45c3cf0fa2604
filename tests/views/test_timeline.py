import os
import signal
from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.operations import Disruption, DisruptionKind, Operations
from railsched_gui.model.scenario import Job, Station, Track
from railsched_gui.views.plan.decisions.panel import DecisionPanel
from railsched_gui.views.timeline.gestures import JOB_MIME
from railsched_gui.views.timeline.pane import Timeline
from tests.support.scenarios import line, train
from tests.support.window import (
    LEFT,
    NO_KEYS,
    PATIENCE_MS,
    choose,
    click,
    drag,
    drop,
    feature,
    keys,
    named,
    press,
    settle,
    show,
)

TRAINS = train("Early", 1, "ABC", 60), train("Back", 1, "CBA", 400), train("Late", 1, "ABC", 1500)
JOBS = Job("urgent", "A", "C", due=180), Job("patient", "A", "C"), Job("branch", "B", "D")
DAYS = line("ABC", TRAINS, JOBS)
DAYS = replace(
    DAYS,
    stations=(*DAYS.stations, Station("D", x=50, y=-20)),
    tracks=(*DAYS.tracks, Track("B", "D", 20)),
)


@pytest.fixture
def timeline(qtbot, window):
    show(qtbot, window, DAYS)
    QApplication.processEvents()
    made = feature(window, Timeline)
    made.plot.setFocus()
    return made


def on_early(plot):
    return plot.position_of(75, 0.125)


def rows(window):
    lines = feature(window, DecisionPanel).lines
    return [lines.index(row, 0).data() for row in range(lines.rowCount())]


def test_keys_step_through_the_decisions(window, timeline):
    panel = feature(window, DecisionPanel)
    assert (panel.title.whole_text, panel.load.text()) == ("01:00  Early at A", "1/1 cars")
    assert [row.split(",")[0] for row in rows(window)[1:]] == [
        "Pick up urgent",
        "Train is full",
        "Left behind patient",
    ]
    keys(window, "Right")
    assert rows(window)[1].startswith("Stays on urgent")
    keys(window, "End")
    assert panel.title.whole_text == "Day 2 03:00  Late ends at C"
    assert rows(window) == ["Set out patient, 1 car: arrived"]
    keys(window, "Left")
    assert window.shell.dispatch.transport.counter.text() == "step 8 of 9"


def test_stepping_can_pass_over_calls_that_leave_nothing_behind(window, timeline):
    keys(window, "End")
    press(window, "Only where cars are left behind")
    click(named(window, "Step back"))
    assert window.controller.playback.step == 0
    assert window.shell.dispatch.transport.counter.text() == "step 1 of 1"


def test_play_pause_and_scrub(qtbot, window, timeline):
    playback = window.controller.playback
    choose(named(window, "Speed"), "1 min a second")
    keys(window, "Space")
    qtbot.waitUntil(lambda: timeline.plot.playhead.time > 60)
    keys(window, "Space")
    assert not playback.playing
    click(named(window, "Time"))
    assert playback.time == pytest.approx((60 + 1620) / 2, abs=10)
    assert feature(window, DecisionPanel).step.train == "Back"


def test_dragging_a_train_retimes_it_and_leaves_the_view(qtbot, window, timeline):
    plot, session = timeline.plot, window.controller.session
    view = plot.view.viewRange()
    drag(plot.viewport(), on_early(plot), plot.position_of(195, 0.125), release=False)
    moved = plot.ghost.minutes
    assert moved == pytest.approx(120, abs=5)
    assert plot.ghost.readout.startswith("Early leaves A 0")
    QTest.mouseRelease(plot.viewport(), LEFT)
    settle(qtbot, window)
    assert session.scenario.train_named["Early"] == train("Early", 1, "ABC", 60 + moved)
    assert "1 on time" in window.shell.dispatch.strip.text()
    keys(window, "Ctrl+Z")
    settle(qtbot, window)
    assert "2 on time" in window.shell.dispatch.strip.text()
    assert plot.view.viewRange() == view
    assert window.controller.selection.refs == (Ref(Kind.TRAIN, "Early"),)


def test_escape_cancels_a_drag(window, timeline):
    plot = timeline.plot
    drag(plot.viewport(), on_early(plot), on_early(plot) + QPoint(60, 0), release=False)
    keys(window, "Esc")
    QTest.mouseRelease(plot.viewport(), LEFT)
    assert plot.ghost is None
    assert window.controller.session.scenario == DAYS


def test_a_click_shows_that_call_and_keys_retime_the_train(window, timeline):
    click(timeline.plot.viewport(), timeline.plot.position_of(450, 7 / 12))
    assert feature(window, DecisionPanel).step[:2] == ("Back", "B")
    keys(window, "Alt+Right")
    assert window.controller.session.scenario.train_named["Back"].calls[0].depart == 405


def test_the_wheel_zooms_about_the_pointer_and_the_background_pans(window, timeline):
    plot = timeline.plot
    fitted, pointer = plot.view.viewRange(), plot.position_of(900, 0.3)
    spin = QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, NO_KEYS, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(plot.viewport(), QWheelEvent(pointer, pointer, *spin, False))
    assert plot.view.viewRange()[0][0] > fitted[0][0]
    assert (plot.position_of(900, 0.3) - pointer).manhattanLength() <= 2
    drag(plot.viewport(), pointer, pointer + QPoint(80, 0))
    assert plot.position_of(900, 0.3).x() == pytest.approx(pointer.x() + 80, abs=2)
    keys(window, "Ctrl+0")
    assert plot.view.viewRange() == fitted


def test_the_corridor_follows_the_selection_and_can_be_chosen(window, timeline):
    assert timeline.corridor == tuple("ABC")
    window.controller.selection.select([Ref(Kind.JOB, "branch")])
    assert "D" in timeline.corridor
    choose(timeline.chooser, "A – C via B")
    assert timeline.corridor == tuple("ABC")


def test_a_job_dropped_on_a_train_asks_for_a_pin(qtbot, window, timeline):
    data, target = QMimeData(), on_early(timeline.plot)
    data.setData(JOB_MIME, b"patient")
    with qtbot.waitSignal(window.controller.pin_requested) as asked:
        drop(timeline.plot.viewport(), target, data)
    assert asked.args == ["patient", "Early"]


def test_deleting_the_selected_train_during_playback_is_harmless(qtbot, window, timeline):
    click(timeline.plot.viewport(), on_early(timeline.plot))
    keys(window, "Space")
    keys(window, "Delete")
    window.repaint()
    settle(qtbot, window)
    window.repaint()
    assert list(window.controller.planner.replay.timetable.spans) == ["Back", "Late"]
    assert feature(window, DecisionPanel).step.train != "Early"


def test_planning_goes_on_after_its_process_is_killed(qtbot, window, timeline):
    os.kill(window.controller.planner.worker.process.pid, signal.SIGTERM)
    choose(named(window, "Aim"), "Least time in transit")
    qtbot.waitUntil(
        lambda: "mean transit" in window.shell.dispatch.strip.text(), timeout=PATIENCE_MS
    )


def test_what_was_cancelled_stays_on_the_timeline(qtbot, window):
    cancel = DisruptionKind.CANCEL
    cancelled = Disruption(cancel, "Late"), Disruption(cancel, "Early", "B")
    show(qtbot, window, Document(DAYS, operations=Operations(disruptions=cancelled)))
    diagram = feature(window, Timeline).plot.diagram
    times = {name: pieces[:, ::2].tolist() for name, pieces in diagram.cancelled.items()}
    early, _, late = (each.calls for each in TRAINS)
    assert times == {
        "Early": [[early[1].depart, early[2].arrive]],
        "Late": [[late[0].depart, late[1].arrive], [late[1].depart, late[2].arrive]],
    }
    assert diagram.time_span() == (60, late[2].arrive)


def test_a_timeline_without_a_sound_train_points_to_the_problems(qtbot, window):
    show(qtbot, window, replace(DAYS, tracks=DAYS.tracks[1:]))
    assert "Problems" in feature(window, Timeline).plot.placeholder


def test_a_large_railway_is_followed_a_moment_later(qtbot, window, timeline, monkeypatch):
    monkeypatch.setattr("railsched_gui.views.shell.update_queue._MANY_LEGS", 1)
    window.controller.selection.select([Ref(Kind.JOB, "branch")])
    assert "D" not in timeline.corridor
    qtbot.waitUntil(lambda: "D" in timeline.corridor, timeout=PATIENCE_MS)
    assert timeline.plot.emphasis.selected == (Ref(Kind.JOB, "branch"),)


@pytest.mark.parametrize("others", [(), TRAINS])
def test_a_new_train_is_brought_into_view(qtbot, window, timeline, others):
    show(qtbot, window, replace(DAYS, trains=others))
    scenario = replace(DAYS, trains=(*others, train("New", 1, "BD", 4000)))
    window.controller.session.edit(
        "Add", lambda document: replace(document, scenario=scenario), [Ref(Kind.TRAIN, "New")]
    )
    settle(qtbot, window)
    start, end = timeline.plot.view.viewRange()[0]
    assert start < 4000 < end
    assert others or end - start < 120
    assert "D" in timeline.corridor


def test_a_selected_job_shows_its_ready_mark_and_a_new_train_loses_no_other(qtbot, window):
    day = line("AB", [train("First", 1, "AB", 480)], [Job("J", "A", "B")])
    show(qtbot, window, day)
    view, controller = feature(window, Timeline).plot.view, window.controller
    more = replace(day, trains=(*day.trains, train("Second", 1, "AB", 900)))
    controller.session.edit("Add", lambda d: replace(d, scenario=more), [Ref(Kind.TRAIN, "Second")])
    settle(qtbot, window)
    start, end = view.viewRange()[0]
    assert 0 < start < 480 and end > 900
    controller.selection.select([Ref(Kind.JOB, "J")])
    start, end = view.viewRange()[0]
    assert start < 0 and end > 900


def test_a_network_opens_on_its_traffic_and_not_on_long_idle_track(qtbot, window):
    tracks = Track("A", "B", 400), Track("B", "C", 5), Track("C", "D", 400), Track("B", "E", 400)
    day = line("ABCDE", [train("T", 1, "BC")], [Job("J", "B", "C")])
    show(qtbot, window, replace(day, tracks=tracks))
    assert sorted(feature(window, Timeline).corridor) == ["B", "C"]
