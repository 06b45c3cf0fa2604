import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Job, Station, StationKind, Track
from railsched_gui.views.network.pane import NetworkMap
from tests.support.drawing import (
    SHIFT,
    between,
    canvas_of,
    choose_tool,
    context_menu,
    fill,
    join,
    open_dialog,
    place,
    spot,
    type_text,
)
from tests.support.scenarios import line, train
from tests.support.window import (
    LEFT,
    activate,
    answering,
    click,
    drag,
    feature,
    keys,
    menu,
    named,
    on_dialog,
    pick,
    press,
    settle,
    show,
)

LINE = line("ABCD", [train("T", 5, "DCBA", depart=60)], [Job("J1", "C", "A")])


def test_an_empty_map_starts_with_placing_and_naming_in_one_step(window):
    session, canvas = window.controller.session, canvas_of(window)
    assert "Click here to place your first station" in canvas.invitation
    place(window, "Alder", 100, 100)
    click(canvas, QPoint(200, 200))
    click(canvas, QPoint(60, 250))
    keys(window, "Esc")
    choose_tool(window, "yard")
    place(window, "", 250, 60)
    stations = session.scenario.stations
    assert [station.name for station in stations] == ["Alder", "Station 1", "Yard 1"]
    assert stations[2].kind is StationKind.YARD
    assert (spot(window, "Alder") - QPoint(100, 100)).manhattanLength() <= 2
    assert session.history.count() == 3


def test_a_name_that_is_taken_can_be_corrected(window):
    place(window, "Alder", 100, 100)
    place(window, "alder", 200, 200)
    assert "already a station Alder" in window.shell.banner.label.text()
    type_text("Birch")
    assert list(window.controller.session.scenario.station_named) == ["Alder", "Birch"]


def test_a_name_being_typed_counts_as_unsaved_work_on_closing(window):
    activate(window)
    click(canvas_of(window), QPoint(100, 100))
    type_text("Alder", then=None)
    on_dialog(answering("Cancel"))
    assert not window.close()
    assert list(window.controller.session.scenario.station_named) == ["Alder"]


def test_track_is_laid_by_a_drag_or_two_clicks_at_the_scale_of_the_picture(qtbot, window):
    show(qtbot, window, LINE)
    canvas, session = canvas_of(window), window.controller.session
    choose_tool(window, "track")
    join(window, "A", "C")
    click(canvas, spot(window, "D"))
    click(canvas, spot(window, "A"))
    drag(canvas, spot(window, "B"), QPoint(30, 30))
    assert session.scenario.tracks[3:] == (Track("A", "C", 100), Track("D", "A", 150))
    join(window, "B", "A")
    assert "already joins" in window.shell.banner.label.text()


def test_escape_cancels_each_drag_and_then_puts_the_tool_down(qtbot, window):
    show(qtbot, window, LINE)
    canvas, end = canvas_of(window), spot(window, "C")
    for tool in ("select", "station", "track", "train", "job"):
        choose_tool(window, tool)
        drag(canvas, spot(window, "A"), end, release=False)
        keys(window, "Esc")
        QTest.mouseRelease(canvas, LEFT, pos=end)
        assert window.controller.session.history.count() == 0
        assert canvas.chart.positions["A"] == (0, 0)
    keys(window, "Esc")
    assert not feature(window, NetworkMap).tool.draws


def test_a_click_on_a_track_inserts_a_station_and_offers_to_call_there(qtbot, window):
    show(qtbot, window, LINE)
    session = window.controller.session
    keys(window, "Alt+2")
    click(canvas_of(window), between(window, "A", "B", 0.4) + QPoint(0, 4))
    type_text("New")
    first, second = session.scenario.tracks[:2]
    assert (first.name, second.name, first.km + second.km) == ("A – New", "New – B", 50)
    assert abs(first.km - 20) < 1
    assert session.scenario.station_named["New"].y == 0
    assert session.scenario.trains is LINE.trains
    press(window.shell.banner, "Call there")
    assert [call.station for call in session.scenario.trains[0].calls][-2] == "New"


def test_a_rubber_band_selects_and_a_drag_moves_them_all_keeping_km_plan_and_view(qtbot, window):
    show(qtbot, window, LINE)
    canvas, session = canvas_of(window), window.controller.session
    camera, plan, margin = canvas.camera, session.document.plan, QPoint(20, 30)
    drag(canvas, spot(window, "A") - margin, spot(window, "B") + margin, modifiers=SHIFT)
    assert window.controller.selection.names(Kind.STATION) == ["A", "B"]
    before = [spot(window, name) for name in "ABC"]
    drag(canvas, before[1], before[1] + QPoint(0, 60))
    falls = [spot(window, name).y() - at.y() for name, at in zip("ABC", before, strict=True)]
    assert falls == pytest.approx([60, 60, 0], abs=1)
    assert session.scenario.tracks is LINE.tracks
    assert session.document.plan is plan
    assert session.history.undoText() == "Move 2 stations"
    keys(window, "Ctrl+Z")
    assert (session.scenario, canvas.camera) == (LINE, camera)


def test_snapping_puts_a_moved_station_on_the_grid(qtbot, window):
    show(qtbot, window, LINE)
    canvas = canvas_of(window)
    menu(window, "View", "Snap to Grid")
    drag(canvas, spot(window, "B"), spot(window, "B") + QPoint(7, -43))
    x, y = canvas.chart.positions["B"]
    assert y > 0
    assert x % canvas.camera.grid_step == y % canvas.camera.grid_step == 0


def test_clicks_select_stations_track_and_trains(qtbot, window):
    show(qtbot, window, LINE)
    canvas, selection = canvas_of(window), window.controller.selection
    click(canvas, spot(window, "A"))
    click(canvas, between(window, "A", "B"), modifiers=SHIFT)
    click(canvas, spot(window, "D"), modifiers=SHIFT)
    assert selection.refs == (
        Ref(Kind.STATION, "A"),
        Ref(Kind.TRACK, "A – B"),
        Ref(Kind.TRAIN, "T"),
    )
    click(canvas, QPoint(10, 10))
    assert selection.refs == ()


def test_renaming_in_place_by_double_click_and_by_key(qtbot, window):
    show(qtbot, window, LINE)
    canvas, session = canvas_of(window), window.controller.session
    label = canvas.base.labels.names[0].box.center()
    activate(window)
    click(canvas, label)
    QTest.mouseDClick(canvas, LEFT, pos=label)
    type_text("Alder")
    keys(window, "Down")
    keys(window, "F2")
    type_text("<b>Birch")
    assert session.scenario.tracks[0].name == "Alder – <b>Birch"
    assert session.scenario.jobs[0].destination == "Alder"


def test_the_keyboard_moves_stations_and_the_view(qtbot, window):
    show(qtbot, window, LINE)
    canvas = canvas_of(window)
    keys(window, "Alt+1")
    keys(window, "Up")
    keys(window, "Shift+Up")
    assert canvas.chart.positions["D"] == (150, canvas.camera.grid_step)
    before = spot(window, "A")
    keys(window, "Ctrl+Right")
    assert spot(window, "A").x() < before.x()


def test_every_field_of_a_station_and_a_track_is_in_its_dialog(qtbot, window):
    show(qtbot, window, LINE)
    canvas, session = canvas_of(window), window.controller.session
    pick(context_menu(window, between(window, "A", "B")), "Properties")
    dialog = open_dialog()
    fill(dialog, {"Length (km)": "far"})
    assert "Length (km): This is not a number" in dialog.message.text()
    press(dialog, "One-way")
    press(dialog, "Swap Ends")
    fill(dialog, {"Length (km)": "12,5", "Longest train (cars)": "3"})
    assert session.scenario.tracks[0] == Track("B", "A", 12.5, True, 3)
    click(canvas, spot(window, "B"))
    QTest.mouseDClick(canvas, LEFT, pos=spot(window, "B"))
    dialog = open_dialog()
    press(dialog, "This is a yard")
    fill(dialog, {"Name": "Birch", "Transfer time (min)": "15", "y (up)": "8"})
    assert session.scenario.stations[1] == Station("Birch", StationKind.YARD, 50, 8, 15)
    assert session.history.count() == 2


def test_stations_and_track_are_made_without_a_mouse(window):
    for name in ("Alder", "Birch"):
        menu(window, "Edit", "New Station")
        open_dialog()
        type_text(name)
    keys(window, "Ctrl+L")
    open_dialog()
    type_text("al", Qt.Key.Key_Tab)
    type_text("b", Qt.Key.Key_Tab)
    type_text("42")
    assert window.controller.session.scenario.tracks == (Track("Alder", "Birch", 42),)
    canvas = canvas_of(window)
    assert canvas.chart.stations_in(canvas.camera, canvas.camera.rect) == ["Alder", "Birch"]


def test_the_context_menu_places_a_yard(qtbot, window):
    show(qtbot, window, LINE)
    pick(context_menu(window, QPoint(60, 60)), "New Yard Here")
    activate(window)
    type_text("Hump")
    assert window.controller.session.scenario.stations[-1][:2] == ("Hump", StationKind.YARD)


def test_a_drag_adds_a_job_that_is_planned_and_lit(qtbot, window):
    show(qtbot, window, LINE)
    choose_tool(window, "job")
    join(window, "D", "B")
    settle(qtbot, window)
    assert window.controller.session.scenario.jobs[-1] == Job("J2", "D", "B")
    lit = canvas_of(window).base.extras.lit
    assert lit.route == {(3, 2), (2, 1)}
    assert [name for _, name in lit.rides] == ["T"]
    join(window, "A", "D")
    settle(qtbot, window)
    assert canvas_of(window).base.extras.lit.wanted == {(0, 3)}


def test_enter_on_a_completed_name_submits(qtbot, window):
    show(qtbot, window, LINE)
    keys(window, "Ctrl+Shift+N")
    open_dialog()
    type_text("Birch")
    keys(window, "Ctrl+L")
    fill(open_dialog(), {"From": "A", "Length (km)": "7"}, accept=False)
    named(open_dialog(), "To").setFocus()
    type_text("bi")
    assert window.controller.session.scenario.tracks[-1] == Track("A", "Birch", 7)
