"""Ctrl+F finds any station, train, job or car."""

from PySide6.QtCore import Qt

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.name_index import NameIndex
from railsched_gui.views.tables.feature import Tables
from tests.support.drawing import open_dialog, type_text
from tests.support.scenarios import line, train
from tests.support.window import feature, keys, show
from tests.support.workspaces import lines

STOPS = "Łódź Olechów", "Ash"
JOBS = [Job("Fly ash", *STOPS, 2, marks=("GATX 1001", "GATX 1002")), Job("Ashes", *STOPS[::-1])]
DAY = line(STOPS, [train("Local 1", 1, STOPS)], JOBS)


def test_whole_names_come_before_beginnings_and_parts():
    found, total = NameIndex(DAY).find("ASH", 2)
    assert ([each.text for each in found], total) == (["Ash", "Ashes"], 3)


def test_enter_selects_the_match_and_shows_its_row(qtbot, window):
    show(qtbot, window, DAY)
    tables = feature(window, Tables).tables
    tables[Kind.JOB].filter_box.field.setText("Ashes")
    for typed, ref in (
        ("lodz", Ref(Kind.STATION, STOPS[0])),
        ("local1", Ref(Kind.TRAIN, "Local 1")),
        ("gatx1002", Ref(Kind.JOB, "Fly ash")),
    ):
        keys(window, "Ctrl+F")
        open_dialog()
        type_text(typed)
        table = tables[ref.kind]
        assert window.controller.selection.refs == (ref,)
        assert table.isVisible() and table.rows.refs(table.selected_rows()) == [ref]


def test_a_car_is_listed_with_what_becomes_of_it(qtbot, window):
    show(qtbot, window, DAY)
    keys(window, "Ctrl+F")
    dialog = open_dialog()
    type_text("gatx", None)
    fates = [about.partition("Ash, ")[2] for _, _, about in lines(dialog.matches)]
    assert sorted(fates) == ["rides Local 1, on time", "undelivered"]
    type_text("?")
    assert dialog.isVisible() and dialog.note.text().startswith("No station")
    type_text("", Qt.Key.Key_Escape)
