from dataclasses import replace

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QDrag
from PySide6.QtTest import QTest

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Job
from railsched_gui.views.tables.feature import Tables
from railsched_gui.views.tables.records.ordering import naturally_sorted
from railsched_gui.views.timeline.gestures import JOB_MIME
from railsched_gui.views.trains.editor import TrainEditor
from tests.support.tables import (
    cell,
    centre,
    click_cell,
    column,
    current,
    number_of,
    open_table,
    small_line,
    type_text,
)
from tests.support.window import click, drag, feature, keys, settle, show, withhold_plan


def click_header(table, title):
    header = table.horizontalHeader()
    left = header.sectionViewportPosition(number_of(table, title))
    click(header.viewport(), QPoint(left + 15, 8))


def flawed():
    scenario = small_line()
    trains = (scenario.trains[0]._replace(min_cars=4),)
    return replace(scenario, trains=trains, jobs=(*scenario.jobs, Job("J4", "Walod", "Ocala")))


def test_natural_order():
    names = ["J10", "j2", "J1b", "J1a", "Local 10", "Local 9", "a\0b"]
    assert naturally_sorted(names) == ["a\0b", "J1a", "J1b", "j2", "J10", "Local 9", "Local 10"]


def test_each_job_shows_its_result_dimmed_while_it_is_stale(qtbot, window):
    jobs = open_table(qtbot, window, Kind.JOB)
    assert column(jobs, "Status") == ["Late", "On time", "Undelivered"]
    assert column(jobs, "Trains") == ["Local 1", "Local 1", ""]
    assert column(jobs, "Arrives") == ["11:00", "09:00", ""]
    assert column(jobs, "Late by") == ["1 h", "", ""]
    assert [bool(reason) for reason in column(jobs, "Reason")] == [True, False, True]
    assert jobs.horizontalScrollBar().maximum() == 0
    click_cell(jobs, 0, "Due")
    type_text("1200\n")
    withhold_plan(qtbot, window)
    assert cell(jobs, 0, "Arrives").data(Qt.ForegroundRole).alpha() < 255
    window.controller.planner.replan()
    settle(qtbot, window)
    assert cell(jobs, 0, "Arrives").data(Qt.ForegroundRole) is None
    assert column(jobs, "Status")[0] == "On time"


def test_sorting_keeps_the_selection_and_puts_blanks_last(qtbot, window):
    jobs = open_table(qtbot, window, Kind.JOB)
    click_cell(jobs, 0, "Cars")
    click_header(jobs, "Job")
    assert column(jobs, "Job") == ["J2", "J3", "J10"]
    assert current(jobs) == (2, "Cars") and jobs.selectedIndexes() == [jobs.currentIndex()]
    click_header(jobs, "Due")
    assert column(jobs, "Job") == ["J10", "J2", "J3"]
    click_header(jobs, "Due")
    assert column(jobs, "Job") == ["J2", "J10", "J3"]
    click_header(jobs, "Status")
    assert column(jobs, "Status") == ["Undelivered", "Late", "On time"]


def test_find_filters_by_a_phrase_or_by_words(qtbot, window):
    jobs = open_table(qtbot, window, Kind.JOB)
    keys(window, "Ctrl+Shift+F")
    type_text("ON TIME")
    assert (column(jobs, "Job"), jobs.filter_box.count.text()) == (["J2"], "1 of 3 jobs")
    keys(window, "Ctrl+Shift+F")
    type_text("sparr 10:00\n")
    assert column(jobs, "Job") == ["J10"] and jobs.hasFocus()
    keys(window, "Ctrl+Shift+F")
    QTest.keyClick(jobs.filter_box.field, Qt.Key.Key_Escape)
    assert len(column(jobs, "Job")) == 3


def test_one_selection_runs_both_ways_and_hidden_tables_wait(qtbot, window):
    jobs, selection = open_table(qtbot, window, Kind.JOB), window.controller.selection
    stations = feature(window, Tables).tables[Kind.STATION]
    click_cell(jobs, 0, "Cars")
    click_cell(jobs, 2, "Cars", Qt.KeyboardModifier.ControlModifier)
    assert selection.names(Kind.JOB) == ["J10", "J3"]
    selection.select([Ref(Kind.STATION, "Ocala"), Ref(Kind.JOB, "J2")])
    assert jobs.selected_rows().tolist() == [1] and current(jobs)[0] == 1
    assert stations.rows.records == ()
    stations.bring_forward()
    assert stations.selected_rows().tolist() == [2] and current(stations)[0] == 2
    assert len(selection.refs) == 2


def test_problems_are_counted_marked_and_lead_to_their_cell(qtbot, window):
    jobs, tabs = open_table(qtbot, window, Kind.JOB, flawed()), window.shell.dispatch.tabs
    problems = feature(window, Tables).problems
    assert tabs.tabText(tabs.indexOf(problems)) == "Problems (2)"
    assert "There is no station Walod" in cell(jobs, 3, "Origin").data(Qt.ToolTipRole)
    assert cell(jobs, 3, "Origin").data(Qt.DecorationRole) is not None
    assert cell(jobs, 2, "Origin").data(Qt.DecorationRole) is None
    jobs.filter_box.field.setText("coal")
    tabs.setCurrentWidget(problems)
    click(problems.viewport(), problems.visualRect(problems.model().index(0, 2)).center())
    assert tabs.currentWidget() is jobs and current(jobs) == (3, "Origin")
    type_text("Starke\n")
    settle(qtbot, window)
    assert tabs.tabText(tabs.indexOf(problems)) == "Problems (1)"
    tabs.setCurrentWidget(problems)
    click(problems.viewport(), problems.visualRect(problems.model().index(0, 2)).center())
    assert current(tabs.currentWidget()) == (0, "Min cars")


def test_enter_on_a_train_opens_its_editor(qtbot, window):
    trains = open_table(qtbot, window, Kind.TRAIN)
    click_cell(trains, 0, "From")
    type_text("\n")
    (editor,) = [each for each in window.findChildren(TrainEditor) if each.isVisible()]
    editor.reject()


def test_a_job_is_dragged_out_by_its_grip_and_other_drags_select(qtbot, window, monkeypatch):
    carried = []
    monkeypatch.setattr(
        QDrag, "exec", lambda self, *_: carried.append(bytes(self.mimeData().data(JOB_MIME)))
    )
    jobs = open_table(qtbot, window, Kind.JOB)
    drag(jobs.viewport(), centre(jobs, 0, "Job"), centre(jobs, 2, "Job"))
    assert (jobs.selected_rows().tolist(), carried) == ([0, 1, 2], [])
    grip = jobs.visualRect(cell(jobs, 1, "Job")).topLeft() + QPoint(8, 8)
    drag(jobs.viewport(), grip, grip + QPoint(0, 30))
    assert (jobs.selected_rows().tolist(), carried) == ([1], [b"J2"])


def test_every_model_keeps_qts_rules_as_rows_come_go_and_move(qtbot, window, qtmodeltester):
    tables = feature(window, Tables)
    show(qtbot, window, flawed())
    for table in tables.tables.values():
        table.bring_forward()
        qtmodeltester.check(table.model())
        table.sortByColumn(0, Qt.SortOrder.DescendingOrder)
        table.filter_box.field.setText("a")
        table.go_to(0)
        before = table.rows.rowCount()
        keys(window, "Ctrl+D")
        assert table.rows.rowCount() == before + (table.kind is not Kind.TRACK)
        table.session.history.undo()
        assert table.rows.rowCount() == before
    qtmodeltester.check(tables.problems.model())
    show(qtbot, window, small_line())
    assert tables.problems.model().rowCount() == 0
