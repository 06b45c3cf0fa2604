from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Call, Track, Train
from railsched_gui.views.trains.calls_model import COLUMNS, CallsModel
from tests.support.drawing import (
    SHIFT,
    canvas_of,
    choose_tool,
    context_menu,
    fill,
    open_dialog,
    spot,
    type_text,
)
from tests.support.scenarios import line, train
from tests.support.window import click, keys, menu, pick, press, show

LOCAL = train("T1", 5, "ABC", depart=480, run=50, dwell=10)
LINE = line("ABCD", [LOCAL])
CHOSEN = Ref(Kind.TRAIN, "T1")


@pytest.fixture
def session(qtbot, window):
    show(qtbot, window, LINE)
    window.controller.selection.select([CHOSEN])
    return window.controller.session


def go_to(editor, row, column):
    index = editor.model.index(row, list(COLUMNS).index(column))
    click(editor.table.viewport(), editor.table.visualRect(index).center())


def type_cell(editor, row, column, text):
    go_to(editor, row, column)
    QTest.keyClick(editor.table, text[0])
    type_text(text[1:])
    QApplication.processEvents()


def tick(editor, row, column):
    go_to(editor, row, column)
    QTest.keyClick(editor.table, Qt.Key.Key_Space)


def test_clicks_on_the_map_make_a_train_by_way_of_a_via(window, session):
    choose_tool(window, "train")
    click(canvas_of(window), spot(window, "B"))
    click(canvas_of(window), spot(window, "D"), modifiers=SHIFT)
    click(canvas_of(window), spot(window, "C"))
    dialog = open_dialog()
    fields = {"Departure": "1130 pm", "Speed (km/h)": "100", "Dwell (min)": "2"}
    fill(dialog, fields | {"Capacity (cars)": "7"}, accept=False)
    assert "reaches C at Day 2 01:04: 150 km" in dialog.message.text()
    press(dialog, "OK")
    assert session.scenario.trains[1] == train("T2", 7, "BCDC", depart=1410, run=30, dwell=2)
    assert session.history.count() == 1


def test_a_train_is_made_with_keys_alone_and_mistakes_are_named(window, session):
    keys(window, "Ctrl+T")
    dialog = open_dialog()
    type_text("d", Qt.Key.Key_Tab)
    type_text("Nowhere")
    assert dialog.message.text().startswith("To: There is no station Nowhere.")
    type_text("a", Qt.Key.Key_Tab)
    fill(dialog, {"Speed (km/h)": "0"})
    assert "from 1 to 1,000" in dialog.message.text()
    type_text("60")
    assert session.scenario.trains[1] == train("T2", 5, "DCBA", depart=480, run=50, dwell=10)


def test_times_run_past_midnight_and_later_calls_follow(window, session):
    menu(window, "Edit", "Edit Train")
    editor = open_dialog()
    type_cell(editor, 0, "depart", "23:50")
    type_cell(editor, 1, "arrive", "00:20")
    type_cell(editor, 1, "depart", "soon")
    assert editor.message.text().startswith("Depart: ")
    tick(editor, 1, "set_down")
    type_cell(editor, 1, "max_cars", "2")
    fill(editor, {"Name": "Owl", "Minimum load (cars)": "1"})
    calls = Call("A", None, 1430), Call("B", 1460, 1470, True, False, 2), Call("C", 1520)
    assert session.scenario.trains == (Train("Owl", 5, calls, 1),)
    assert session.history.count() == 1


def test_stops_are_skipped_restored_and_added(window, session):
    pick(context_menu(window, spot(window, "A")), "Edit Train")
    editor = open_dialog()
    tick(editor, 1, "stops")
    assert editor.model.index(1, 2).data() == "passes"
    tick(editor, 1, "stops")
    assert editor.model.calls == LOCAL.calls
    fill(editor, {"Station to add": "d"})
    tick(editor, 1, "stops")
    press(editor, "OK")
    whole = train("T1", 5, "ABCD", depart=480, run=50, dwell=10).calls
    assert session.scenario.trains[0].calls == (whole[0], *whole[2:])


def test_a_problem_opens_the_editor_at_its_cell_and_cancel_changes_nothing(window, session):
    window.controller.reveal(Place(CHOSEN, call=2, column="arrive"))
    editor = open_dialog()
    assert editor.table.currentIndex().data() == "09:50"
    type_cell(editor, 2, "arrive", "Day 1 07:00")
    assert "is not after the departure" in editor.message.text()
    press(editor, "Cancel")
    assert session.history.count() == 0


def test_a_mistyped_cell_is_not_dropped_by_a_click_on_ok(window, session):
    keys(window, "Ctrl+Shift+T")
    editor = open_dialog()
    QTest.keyClick(editor.table, "x")
    press(editor, "OK")
    assert editor.isVisible()
    assert editor.message.text().startswith("Depart: ")
    press(editor, "Cancel")


@pytest.mark.parametrize(("every", "minutes"), [("1,5", 90), ("0:45", 45), (None, 1440)])
def test_repeating(window, session, every, minutes):
    menu(window, "Edit", "Repeat Train")
    dialog = open_dialog()
    if every is None:
        press(dialog, "Daily")
    fill(dialog, {"More trains": "2"} | ({"Every (hours)": every} if every else {}))
    leaves = [each.calls[0].depart - 480 for each in session.scenario.trains]
    assert leaves == [0, minutes, 2 * minutes]


def test_the_return_working_leaves_after_the_arrival(window, session):
    menu(window, "Edit", "Make the Return Working")
    open_dialog()
    type_text("6:00")
    assert session.scenario.trains[1] == train("T1 return", 5, "CBA", 1800, run=50, dwell=10)


def test_no_return_working_against_one_way_track(qtbot, window, session):
    show(qtbot, window, replace(LINE, tracks=(Track("A", "B", 50, True), *LINE.tracks[1:])))
    pick(context_menu(window, spot(window, "A")), "Make the Return Working")
    dialog = open_dialog()
    press(dialog, "OK")
    assert "No track leads from B to A. The track is one-way" in dialog.message.text()
    press(dialog, "Cancel")


@pytest.mark.parametrize("calls", [(), (Call("Z"), Call("A"), Call("D")), LOCAL.calls[::2]])
def test_the_table_of_calls_is_a_sound_model(qtmodeltester, qapp, calls):
    model = CallsModel(LINE, calls, None)
    qtmodeltester.check(model)
    model.insert(0, "b")
    assert model.calls[0].station == "B"


def test_esc_after_a_refused_time_gives_up_only_that_cell(qtbot, window, session):
    menu(window, "Edit", "Edit Train")
    editor = open_dialog()
    type_cell(editor, 0, "depart", "7:00")
    type_cell(editor, 1, "depart", "soon")
    qtbot.waitUntil(lambda: QApplication.focusWidget() is not editor.table)
    assert QApplication.focusWidget().text() == "soon"
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Escape)
    press(editor, "OK")
    assert session.scenario.trains == (train("T1", 5, "ABC", depart=420, run=50, dwell=10),)
