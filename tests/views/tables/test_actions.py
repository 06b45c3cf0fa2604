from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Job, Track
from railsched_gui.views.exchange.imports import Imports
from railsched_gui.views.tables.records.record_table import RecordTable
from tests.support.tables import (
    centre,
    click_cell,
    column,
    current,
    open_table,
    small_line,
    type_text,
)
from tests.support.window import answering, drag, keys, menu, on_dialog, pick, press


@pytest.fixture
def jobs(qtbot, window):
    return open_table(qtbot, window, Kind.JOB)


@pytest.fixture
def imported(monkeypatch):
    handed = []
    monkeypatch.setattr(Imports, "_import_table", lambda _, asked: handed.append(tuple(asked)[:2]))
    return handed


def paste(window, text):
    QApplication.clipboard().setText(text)
    keys(window, "Ctrl+V")


def test_deleting_many_rows_is_one_refresh_and_one_step_and_spares_hidden_ones(qtbot, window):
    many = (Job(f"J{n}", "Waldo", "Ocala", commodity=("Coal", "Hay")[n % 2]) for n in range(400))
    table = open_table(qtbot, window, Kind.JOB, replace(small_line(), jobs=tuple(many)))
    keys(window, "Ctrl+A")
    keys(window, "Ctrl+Shift+F")
    type_text("coal")
    moves = []
    table.rows.moved.connect(moves.append)
    menu(window, "Edit", "Delete")
    assert {job.commodity for job in table.session.scenario.jobs} == {"Hay"}
    assert (len(moves), table.session.history.undoText()) == (1, "Delete 200 jobs")
    keys(window, "Ctrl+Z")
    assert len(table.selected_rows()) == 200


def test_deleting_a_station_from_another_pane_asks_first(jobs, window):
    window.shell.dispatch.inspectors.setFocus()
    window.controller.selection.select([Ref(Kind.STATION, "Starke")])
    asked = []
    on_dialog(lambda box: (asked.append(box.text()), press(box, "Cancel")))
    menu(window, "Edit", "Delete")
    assert "J2" in asked[0] and "Local 1" in asked[0]
    assert jobs.session.scenario == small_line()
    on_dialog(answering("Delete"))
    keys(window, "Del")
    assert jobs.session.scenario.tracks[0] == Track("Waldo", "Ocala", 100.0)
    assert column(jobs, "Job") == ["J10", "J3"]


def test_one_of_two_records_with_the_same_name_is_deleted(qtbot, window):
    twins = Job("J1", "Waldo", "Ocala", 1), Job("J1", "Waldo", "Ocala", 2)
    table = open_table(qtbot, window, Kind.JOB, replace(small_line(), jobs=twins))
    click_cell(table, 0, "Cars")
    keys(window, "Del")
    assert table.session.scenario.jobs == twins[1:]


def test_duplicates_are_selected(jobs, window):
    click_cell(jobs, 1, "Cars")
    keys(window, "Ctrl+D")
    assert jobs.session.scenario.jobs[-1] == small_line().jobs[1]._replace(name="J4")
    assert jobs.selected_rows().tolist() == [3] and current(jobs) == (3, "Cars")


def test_a_context_menu_acts_on_what_was_clicked(jobs, window):
    window.shell.dispatch.inspectors.setFocus()
    window.shell.show_context_menu(Place(Ref(Kind.TRAIN, "Local 1")), QPoint(300, 100))
    pick(QApplication.activePopupWidget(), "Duplicate")
    assert list(jobs.session.scenario.train_named) == ["Local 1", "Local 2"]
    window.shell.show_context_menu(Place(Ref(Kind.STATION, "Ocala")), QPoint(300, 100))
    pick(QApplication.activePopupWidget(), "Add Job from Here")
    keys(window, "S")
    type_text("p\n")
    assert jobs.session.scenario.jobs[-1] == Job("J4", "Ocala", "Sparr")


def test_copied_text_is_no_formula_and_is_pasted_back_unchanged(jobs, window):
    click_cell(jobs, 0, "Commodity")
    type_text('=SUM("a")\n')
    click_cell(jobs, 0, "Commodity")
    keys(window, "Ctrl+C")
    assert QApplication.clipboard().text().lstrip('"').startswith("'=SUM")
    drag(jobs.viewport(), centre(jobs, 1, "Commodity"), centre(jobs, 2, "Commodity"))
    keys(window, "Ctrl+V")
    assert column(jobs, "Commodity") == ['=SUM("a")'] * 3


def test_whole_rows_are_copied_with_headers_and_results(jobs, window, imported):
    window.shell.dispatch.inspectors.setFocus()
    window.controller.selection.select([Ref(Kind.JOB, "J2")])
    keys(window, "Ctrl+C")
    header, row = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert dict(zip(header, row, strict=True)).items() >= {("Job", "J2"), ("Status", "On time")}
    window.controller.selection.select([Ref(Kind.TRAIN, "Local 1")])
    keys(window, "Ctrl+C")
    keys(window, "Ctrl+V")
    assert imported[0][0].count("Local 1") == 4
    QApplication.clipboard().clear()


def test_a_block_is_pasted_whole_or_not_at_all(jobs, window):
    click_cell(jobs, 1, "Cars")
    paste(window, "4\t9:00\r\n5\tsoon\r\n")
    assert 'Ready of job J3, "soon"' in window.shell.banner.label.text()
    assert jobs.session.scenario == small_line()
    paste(window, "4\t9:00\r\n5\t10:00\r\n6\t11:00\r\n")
    assert column(jobs, "Cars") == ["2", "4", "5", "6"] and jobs.session.history.count() == 1


def test_rows_go_to_the_import_dialog(jobs, window, imported):
    click_cell(jobs, 0, "Cars")
    paste(window, "Job ID,From,To\nA,Waldo,Ocala\n")
    click_cell(jobs, 3, "Job")
    paste(window, "A\tWaldo\tOcala\n")
    assert imported == [
        ("Job ID,From,To\nA,Waldo,Ocala\n", None),
        ("A\tWaldo\tOcala\n", "jobs"),
    ]
    assert jobs.session.scenario == small_line()


def test_the_yards_table_is_served_too_and_jobs_are_left_alone(jobs, window):
    click_cell(jobs, 0, "Cars")
    keys(window, "Ctrl+2")
    keys(window, "Ins")
    type_text("Inspect\t3\t")
    keys(window, "Ctrl+D")
    (tasks,) = [table for table in window.findChildren(RecordTable) if table.isVisible()]
    assert (column(tasks, "Task"), column(tasks, "Duration")) == (
        ["Inspect", "Inspect 2"],
        ["3"] * 2,
    )
    keys(window, "Ctrl+A")
    keys(window, "Del")
    assert (jobs.session.document.yard.tasks, jobs.session.scenario) == ((), small_line())


def test_a_station_added_in_its_table_is_renamed_from_the_menu(qtbot, window):
    stations = open_table(qtbot, window, Kind.STATION)
    click_cell(stations, 4, "Kind")
    type_text("y\n")
    window.controller.selection.select([Ref(Kind.STATION, "Station 1")])
    window.shell.dispatch.inspectors.setFocus()
    keys(window, "F2")
    type_text("Hawthorne\n")
    assert stations.session.scenario.stations[-1][:2] == ("Hawthorne", "yard")
