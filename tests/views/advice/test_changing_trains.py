import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.files.documents import load_sound
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.edits.operations import delay_train
from railsched_gui.model.scenario import Job
from railsched_gui.views.advice.feature import Advice
from railsched_gui.views.fleet.feature import FleetSizing
from tests.support.advice import missed_connection
from tests.support.scenarios import line, train
from tests.support.window import PATIENCE_MS, click, feature, menu, press, settle, show


@pytest.fixture
def advice(window):
    return feature(window, Advice)


def answered(qtbot, inquiry):
    qtbot.waitUntil(lambda: inquiry.answer is not None and not inquiry.busy, timeout=PATIENCE_MS)


def on_time(window):
    return window.controller.planner.replay.plan.figures.on_time


def new_lines(window):
    return sorted(mark.instead.name for mark in window.controller.marks.rides if mark.instead)


def test_why_late_offers_a_remedy_that_enter_applies_in_one_step(qtbot, window, advice):
    show(qtbot, window, missed_connection())
    window.controller.selection.select([Ref(Kind.JOB, "through")])
    menu(window, "Plan", "Why Late")
    pane = advice.why_late.remedies
    answered(qtbot, pane.improver)
    hold = next(item for item in map(pane.list.item, range(3)) if "Hold onward" in item.text())
    assert hold.text().endswith("Helps through. Harms tight (1 car no longer on time).")
    QTest.keyClicks(pane.list, hold.text()[0])
    assert new_lines(window) == ["onward"]
    QTest.keyClick(pane.list, Qt.Key.Key_Return)
    settle(qtbot, window)
    assert (on_time(window), window.controller.session.history.count()) == (5, 1)
    menu(window, "Edit", "Undo")
    assert window.controller.session.scenario == missed_connection()


def test_remedies_mend_a_delay_on_single_track(qtbot, window, advice):
    show(qtbot, window, delay_train(load_sound(SAMPLES / "single-track"), "Freight 1", 0, 20))
    planner, before = window.controller.planner, on_time(window)
    assert planner.outcome.conflicts
    menu(window, "Plan", "Improve the Plan")
    for _ in range(5):
        answered(qtbot, advice.improver)
        if not planner.outcome.conflicts and on_time(window) > before:
            break
        press(advice.improve, "Apply")
        settle(qtbot, window)
    assert not planner.outcome.conflicts and on_time(window) > before


def test_some_of_the_changes_to_a_timetable_are_accepted(qtbot, window, advice):
    jobs = [Job("East", "A", "B", 2, ready=70), Job("West", "B", "A", 3, ready=80)]
    show(qtbot, window, line("AB", [train("1", 5, "AB", 60), train("2", 5, "BA", 60)], jobs))
    menu(window, "Plan", "Improve the Timetable")
    dialog = advice.timetable
    assert not dialog.resolve.isVisible()
    press(dialog, "Search")
    qtbot.waitUntil(dialog.accept_button.isEnabled, timeout=PATIENCE_MS)
    assert dialog.summary.text().startswith("5 on time (0 before)")
    assert new_lines(window) == ["1", "2"]
    first = dialog.changes.topLevelItem(0)
    assert (first.text(0), first.text(1)) == ("Run train 1 later by 10 min", "for East")
    row = dialog.changes.visualItemRect(first)
    click(dialog.changes.viewport(), QPoint(row.left() + 14, row.center().y()))
    qtbot.waitUntil(dialog.accept_button.isEnabled, timeout=PATIENCE_MS)
    assert dialog.summary.text().startswith("3 on time (0 before)")
    assert new_lines(window) == ["2"]
    press(dialog, "Accept 1 of 2")
    settle(qtbot, window)
    assert (on_time(window), window.controller.session.history.count()) == (3, 1)
    assert not new_lines(window)


def test_a_click_on_the_plot_creates_that_timetable(qtbot, window):
    jobs = [Job(f"J{n}", "A", "B", 20, 300 * n, 300 * n + 60) for n in range(4)]
    show(qtbot, window, line("AB", [], jobs, yards="AB"))
    menu(window, "Plan", "How Many Trains")
    fleet = feature(window, FleetSizing)
    answered(qtbot, fleet.sizer)
    plot, timetables = fleet.dialog.plot, fleet.sizer.answer.timetables
    assert [each.on_time for each in timetables] == [20, 40, 60, 80]
    QApplication.processEvents()
    click(plot.viewport(), plot.mapFromScene(plot.position_of(timetables[1])))
    settle(qtbot, window)
    assert (len(window.controller.session.scenario.trains), on_time(window)) == (2, 40)
    menu(window, "Edit", "Undo")
    assert not window.controller.session.scenario.trains


def test_closing_the_window_closes_the_dialogs_beside_it(qtbot, window):
    show(qtbot, window, missed_connection())
    menu(window, "Plan", "How Many Trains")
    fleet = feature(window, FleetSizing)
    answered(qtbot, fleet.sizer)
    window.close_unasked()
    assert not (fleet.dialog.isVisible() or fleet.sizer.watched)
