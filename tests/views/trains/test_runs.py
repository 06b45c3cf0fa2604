"""Running days and standing orders in the window."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QSpinBox, QTableView

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.operations import Operations
from railsched_gui.model.scenario import Job
from railsched_gui.views.advice.feature import Advice
from railsched_gui.views.timeline.pane import Timeline
from tests.support.drawing import open_dialog
from tests.support.scenarios import line, train
from tests.support.tables import cell
from tests.support.window import (
    choose,
    click,
    drag,
    feature,
    keys,
    menu,
    named,
    pick,
    press,
    settle,
    show,
)

DAY = 1440
ONCE = line("ABC", [train("Local", 2, "ABC", 480)], [Job("Coal", "A", "C", 2, 400, 700)])
WEEK = replace(
    ONCE,
    trains=(ONCE.trains[0]._replace(days="daily"),),
    jobs=(ONCE.jobs[0]._replace(repeats="Mon-Wed"),),
    start_date=date(2026, 3, 2),
)


@pytest.fixture
def timeline(qtbot, window):
    show(qtbot, window, WEEK)
    QApplication.processEvents()
    return feature(window, Timeline)


def on_tuesdays_run(timeline):
    choose(timeline.days, "Tue 3 Mar")
    return timeline.plot.position_of(DAY + 510, 0.25)


def departures(window):
    return sorted(t.calls[0].depart % DAY for t in window.controller.session.running.trains)


def test_a_drag_retimes_one_run_and_offers_to_retime_all(qtbot, window, timeline):
    start = on_tuesdays_run(timeline)
    drag(timeline.plot.viewport(), start, start + QPoint(40, 0))
    *others, moved = departures(window)
    assert (others, moved > 480) == ([480] * 4, True)
    assert "Local, Tue runs" in window.shell.banner.label.text()
    press(window.shell.banner, "Retime every run")
    assert departures(window) == [moved] * 5
    assert [t.days for t in window.controller.session.scenario.trains] == ["daily"]
    keys(window, "Ctrl+Z")
    keys(window, "Ctrl+Z")
    assert window.controller.session.scenario == WEEK


def test_a_run_is_cancelled_alone_and_the_tables_sum_up_the_week(qtbot, window, timeline):
    at, viewport = on_tuesdays_run(timeline) - QPoint(3, 3), timeline.plot.viewport()
    reason = QContextMenuEvent.Reason.Mouse
    QApplication.sendEvent(viewport, QContextMenuEvent(reason, at, viewport.mapToGlobal(at)))
    pick(QApplication.activePopupWidget(), "Cancel Local, Tue")
    settle(qtbot, window)
    jobs = named(window, "Jobs", QTableView)
    assert [cell(jobs, 0, c).data() for c in ("Ready", "Status")] == ["06:40", "2 of 6 late"]
    click(jobs.viewport(), jobs.visualRect(cell(jobs, 0, "Status")).center())
    assert feature(window, Advice).explainer.job == "Coal/2"
    menu(window, "View", "Go to", "Trains")
    assert cell(named(window, "Trains", QTableView), 0, "Running").data() == "Cancelled Tue"


def test_an_occurrence_is_changed_skipped_and_restored(qtbot, window, timeline):
    window.controller.selection.select([Ref(Kind.JOB, "Coal")])
    menu(window, "Edit", "Day by Day")
    days = open_dialog()
    press(days, "Skip")
    QTest.keyClick(days.table, Qt.Key.Key_Down)
    press(days, "Change…")
    form = open_dialog()
    named(form, "Cars", QLineEdit).setText("1")
    named(form, "Due", QLineEdit).setText("9:00")
    press(form, "OK")
    settle(qtbot, window)
    assert [row[:4] for row in days.days.rows] == [
        ("Mon 2 Mar", "", "Skipped", ""),
        ("Tue 3 Mar", "06:40", "Changed", "1 car: late, by Local, Tue"),
        ("Wed 4 Mar", "06:40", "As usual", "2 cars: on time, by Local, Wed"),
    ]
    press(days, "As Usual")
    QTest.keyClick(days.table, Qt.Key.Key_Up)
    press(days, "As Usual")
    press(days, "Close")
    assert window.controller.session.scenario == WEEK


def test_the_offer_runs_the_trains_daily_and_brings_out_the_days_setting(qtbot, window):
    show(qtbot, window, replace(ONCE, jobs=(Job("Late", "A", "C", 9, 600),)))
    assert not any(
        b.isVisible() for b in window.findChildren(QSpinBox) if b.accessibleName() == "Days"
    )
    menu(window, "Plan", "Why Late")
    press(window, "These trains run every day")
    settle(qtbot, window)
    assert window.controller.session.document.plan.figures.delivered == 4
    press(window, "Plan 5 days")
    days = named(window, "Days", QSpinBox)
    assert days.value() == 5
    QTest.keyClick(days, Qt.Key.Key_Up)
    settle(qtbot, window)
    assert window.controller.session.document.plan.figures.delivered == 9
    assert not feature(window, Advice).why_late.offer.isVisible()


def test_the_timeline_opens_on_the_day_in_hand(qtbot, window):
    show(qtbot, window, Document(WEEK, operations=Operations(now=2 * DAY + 60)))
    QApplication.processEvents()
    timeline = feature(window, Timeline)
    assert timeline.days.currentText() == "Wed 4 Mar"
    assert timeline.plot.view.viewRange()[0] == pytest.approx([2 * DAY, 3 * DAY], abs=60)


def test_a_standing_order_dropped_on_a_run_pins_that_days_cars(qtbot, window, timeline):
    window.controller.pin_requested.emit("Coal", "Local, Tue")
    session = window.controller.session
    qtbot.waitUntil(lambda: bool(session.document.operations.overrides), timeout=60_000)
    assert session.document.operations.overrides[0][1:] == ("Coal/2", "Local, Tue")
