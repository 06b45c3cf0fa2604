from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Job, StationKind, Track
from tests.support.tables import (
    cell,
    centre,
    click_cell,
    column,
    current,
    open_table,
    small_line,
    type_text,
)
from tests.support.window import answering, click, drag, keys, on_dialog, press, settle


@pytest.fixture
def jobs(qtbot, window):
    return open_table(qtbot, window, Kind.JOB)


def test_jobs_are_typed_on_the_blank_row_one_after_another(jobs, window):
    keys(window, "Ctrl+J")
    type_text("wa\toc\t3\t850\t8:50 pm\ty\tSand\n")
    type_text("Sta\tsp\n")
    assert jobs.session.scenario.jobs[3:] == (
        Job("J4", "Waldo", "Ocala", 3, 530, 1250, True, "Sand"),
        Job("J5", "Starke", "Sparr"),
    )
    assert current(jobs) == (5, "Origin")


def test_times_are_read_in_every_form(jobs):
    for typed, minutes in {"850": 530, "8:51 pm": 1251, "32:52": 1972, "Day 2 08:53": 1973}.items():
        click_cell(jobs, 0, "Ready")
        type_text(typed + "\n")
        assert jobs.session.scenario.jobs[0].ready == minutes
    click_cell(jobs, 0, "Due")
    type_text("0600\n")
    assert column(jobs, "Due")[0] == "Day 3 06:00"


def test_a_bad_value_is_refused_and_stays_in_the_editor(jobs):
    for title, typed, why in (
        ("Origin", "Walod", "Did you mean Waldo?"),
        ("Cars", "0", "from 1 to"),
        ("Cars", "two", "not a whole number"),
        ("Due", "Day 2000 08:00", "1,000"),
        ("Job", "J2", "already a job J2"),
    ):
        click_cell(jobs, 0, title)
        type_text(typed + "	")
        assert jobs.editor.text() == typed and jobs.editor.hasFocus()
        assert jobs.editor.complaint.isVisible() and why in jobs.editor.complaint.text()
        QTest.keyClick(jobs.editor, Qt.Key.Key_Escape)
        assert not jobs.typing and jobs.session.history.count() == 0


def test_a_bad_value_left_behind_can_be_taken_up_again(jobs, window):
    click_cell(jobs, 0, "Cars")
    type_text("1x")
    click_cell(jobs, 2, "Due")
    assert not jobs.typing and "1x" in window.shell.banner.label.text()
    press(window.shell.banner, "Correct it")
    assert (current(jobs), jobs.editor.text()) == ((0, "Cars"), "1x")


def test_clicking_elsewhere_enters_the_value_in_the_cell_that_was_typed_in(jobs):
    click_cell(jobs, 0, "Cars")
    type_text("4")
    click_cell(jobs, 2, "Due")
    assert column(jobs, "Cars") == ["4", "1", "3"] and current(jobs) == (2, "Due")
    assert jobs.shell.controller.selection.names(Kind.JOB) == ["J3"]


def test_one_value_goes_into_all_selected_rows_as_one_step(jobs, window):
    drag(jobs.viewport(), centre(jobs, 0, "Due"), centre(jobs, 2, "Due"))
    type_text("1800\n")
    assert column(jobs, "Due") == ["18:00"] * 3
    assert jobs.session.history.undoText() == "Edit 3 jobs"
    QTest.keyClick(jobs, Qt.Key.Key_Backspace)
    assert column(jobs, "Due") == [""] * 3
    keys(window, "Ctrl+Z")
    keys(window, "Ctrl+Z")
    assert jobs.session.scenario == small_line()


def test_a_tick_box_is_clicked(jobs):
    box = jobs.visualRect(cell(jobs, 1, "Together"))
    click(jobs.viewport(), QPoint(box.left() + 10, box.center().y()))
    assert [job.together for job in jobs.session.scenario.jobs] == [False, True, False]


def test_a_replan_leaves_the_editor_the_scrolling_and_the_selection(qtbot, window):
    many = tuple(Job(f"J{n}", "Waldo", "Ocala", due=700) for n in range(60))
    table = open_table(qtbot, window, Kind.JOB, replace(small_line(), jobs=many))
    table.sortByColumn(cell(table, 0, "Status").column(), Qt.SortOrder.AscendingOrder)
    click_cell(table, 30, "Commodity")
    name, scrolled = column(table, "Job")[30], table.verticalScrollBar().value()
    type_text("Gra")
    editor = table.editor

    def widen(document):
        trains = (document.scenario.trains[0]._replace(capacity=99),)
        return replace(document, scenario=replace(document.scenario, trains=trains))

    table.session.edit("Widen", widen)
    settle(qtbot, window)
    assert set(column(table, "Status")) == {"On time"}
    assert table.editor is editor and editor.hasFocus() and editor.text() == "Gra"
    assert (current(table), table.verticalScrollBar().value()) == ((30, "Commodity"), scrolled)
    assert window.controller.selection.names(Kind.JOB) == [name]
    type_text("in\n")
    assert table.session.scenario.job_named[name].commodity == "Grain"


def test_undoing_the_row_under_an_open_editor_is_harmless(jobs, window):
    keys(window, "Ctrl+J")
    type_text("wa\toc")
    jobs.session.history.undo()
    assert not jobs.typing and jobs.session.scenario == small_line()
    click_cell(jobs, 0, "Cars")
    type_text("4\n")
    assert column(jobs, "Cars")[0] == "4"


def test_a_row_stays_put_while_it_is_edited_in_a_sorted_and_filtered_table(jobs):
    jobs.sortByColumn(cell(jobs, 0, "Cars").column(), Qt.SortOrder.AscendingOrder)
    jobs.filter_box.field.setText("waldo")
    click_cell(jobs, 0, "Origin")
    type_text("Ocala\t\t9\t")
    assert column(jobs, "Job") == ["J2", "J10", "J3"] and current(jobs) == (0, "Ready")


def test_renaming_a_station_carries_through_and_keeps_it_selected(qtbot, window):
    table = open_table(qtbot, window, Kind.STATION)
    click_cell(table, 0, "Station")
    type_text("Waldo Yard\ty\t")
    scenario = table.session.scenario
    assert scenario.stations[0][:2] == ("Waldo Yard", StationKind.YARD)
    assert scenario.jobs[0].origin == scenario.trains[0].calls[0].station == "Waldo Yard"
    assert window.controller.selection.refs == (Ref(Kind.STATION, "Waldo Yard"),)


def test_a_track_is_typed(qtbot, window):
    table = open_table(qtbot, window, Kind.TRACK)
    keys(window, "Ins")
    type_text("wa\tsp\t12,5\t\t7\n")
    assert table.session.scenario.tracks[-1] == Track("Waldo", "Sparr", 12.5, False, 7)


def test_editing_a_departure_shifts_the_train(qtbot, window):
    table = open_table(qtbot, window, Kind.TRAIN)
    assert column(table, "Runs empty") == ["53%"]
    assert "Waldo – Starke: 3 of 5" in cell(table, 0, "Load by leg").data(Qt.ToolTipRole)
    assert not table.grab().isNull()
    click_cell(table, 0, "Departs")
    type_text("2330\n")
    assert (column(table, "Departs"), column(table, "Arrives")) == (["23:30"], ["Day 2 02:30"])
    click_cell(table, 0, "Departs")
    type_text("Day 1000 23:00\n")
    assert "out of range" in table.editor.complaint.text()


@pytest.mark.parametrize("leave", ["Ctrl+N", "close"])
def test_a_half_typed_cell_counts_as_unsaved_work(jobs, window, leave):
    click_cell(jobs, 0, "Cars")
    type_text("7")
    on_dialog(answering("Cancel"))
    if leave == "close":
        window.close()
    else:
        keys(window, leave)
    assert window.isVisible()
    assert jobs.session.scenario.jobs[0].cars == 7


def test_tab_goes_round_the_window_in_reading_order(jobs):
    click_cell(jobs, 0, "Origin")
    type_text("\t")
    assert current(jobs) == (0, "Destination")
    QTest.keyClick(jobs, Qt.Key.Key_Escape)
    visited = []
    for _ in range(80):
        type_text("\t")
        visited.append(QApplication.focusWidget().accessibleName())
    landmarks = ["Aim", "Network map", "Timeline", "Loading decision", "Time", "Jobs"]
    assert [name for name in visited if name in landmarks][:12] == landmarks * 2


def test_alt_down_lists_the_stations_on_a_selected_cell(jobs, window):
    click_cell(jobs, 0, "Origin")
    keys(window, "Alt+Down")
    listed = QApplication.activePopupWidget()
    assert listed.model().rowCount() == len(window.controller.session.scenario.stations)
    listed.hide()
