from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.files.documents import load_sound
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.operations import delay_train
from railsched_gui.views.single_track.feature import SingleTrack
from railsched_gui.views.tables.feature import Tables
from railsched_gui.views.timeline.canvas import Frame
from railsched_gui.views.timeline.pane import Timeline
from tests.support.conflict_oracle import railway
from tests.support.scenarios import line
from tests.support.window import (
    LEFT,
    PATIENCE_MS,
    click,
    drag,
    entry,
    feature,
    keys,
    menu,
    press,
    settle,
    show,
)

MEETING = railway("AB BC", "", "A 60 B 120 120 C 180", "C 60 B 120 120 A 180")


def marked(window):
    QApplication.processEvents()
    timeline = feature(window, Timeline)
    on_timeline = [each.trains for each, _ in timeline.conflicts.boxes(Frame(timeline.plot.view))]
    return on_timeline, {mark.label for mark in window.controller.marks.tracks} - {""}


def resolving(qtbot, window):
    menu(window, "Plan", "Resolve Conflicts")
    made = feature(window, SingleTrack)
    qtbot.waitUntil(
        lambda: bool(made.resolver.answer) and not made.resolver.busy, timeout=PATIENCE_MS
    )
    return made.dialog


def test_conflicts_follow_a_dragged_train_and_are_listed_once_it_is_dropped(qtbot, window):
    show(qtbot, window, line("AB", (), ()))
    with pytest.raises(AssertionError):
        entry(entry(window.menuBar(), "Plan").menu(), "Resolve")
    show(qtbot, window, MEETING)
    assert marked(window) == ([], set())
    plot = feature(window, Timeline).plot
    start = plot.position_of(75, plot.diagram.places["A"] * 0.75 + plot.diagram.places["B"] * 0.25)
    drag(plot.viewport(), start, start + QPoint(60, 0), release=False)
    assert marked(window) == ([("T1", "T2")], {"1 conflict"})
    keys(window, "Esc")
    assert marked(window) == ([], set())
    QTest.mouseRelease(plot.viewport(), LEFT)
    drag(plot.viewport(), start, start + QPoint(60, 0))
    settle(qtbot, window)
    assert marked(window) == ([("T1", "T2")], {"1 conflict"})
    press(window.shell.dispatch.strip, "1 conflict")
    problems = feature(window, Tables).problems
    first = problems.rows.index(0, 2)
    assert "T1 and T2 meet head-on on the single track between A and B" in first.data()
    click(problems.viewport(), problems.visualRect(first).center())
    assert window.controller.selection.current == Ref(Kind.TRAIN, "T2")


def test_resolving_a_delay_on_the_sample_is_one_undo_step(qtbot, window):
    late = delay_train(load_sound(SAMPLES / "single-track"), "Freight 1", 0, 20)
    show(qtbot, window, late)
    planner = window.controller.planner
    conflicts = planner.outcome.conflicts
    assert conflicts and planner.replay.plan.figures.on_time < 36
    dialog = resolving(qtbot, window)
    promised = dialog.summary.text()
    press(dialog, "Apply these waits")
    settle(qtbot, window)
    assert marked(window) == ([], set())
    assert f"Cars: {planner.replay.plan.figures.on_time} on time" in promised
    keys(window, "Ctrl+Z")
    settle(qtbot, window)
    assert planner.outcome.conflicts == conflicts
    assert window.controller.session.document.operations == late.operations


def test_two_fixed_trains_are_refused_with_the_reason(qtbot, window):
    fixed = replace(MEETING, trains=tuple(t._replace(fixed=True) for t in MEETING.trains))
    show(qtbot, window, delay_train(Document(fixed), "T1", 0, 5))
    dialog = resolving(qtbot, window)
    assert "Neither can wait: T1 and T2 are fixed." in dialog.summary.text()
    assert not dialog.apply_button.isEnabled()
