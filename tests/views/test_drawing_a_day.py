"""From an empty window to an exported plan, with the mouse and keys alone."""

from railsched_gui.model.scenario import Scenario
from tests.support.drawing import choose_tool, join, place, run_train
from tests.support.oracle import check_assignments
from tests.support.window import PATIENCE_MS, answering, keys, naming, on_dialog, settle

JOBS = [
    ("Alder", "Elm"),
    ("Alder", "Elm"),
    ("Alder", "Cedar"),
    ("Alder", "Birch"),
    ("Alder", "Dune"),
    ("Birch", "Elm"),
    ("Birch", "Dune"),
    ("Cedar", "Elm"),
    ("Cedar", "Dune"),
    ("Elm", "Alder"),
]


def test_five_stations_two_trains_and_ten_jobs(qtbot, window, tmp_path):
    session = window.controller.session
    for name, x, y in (
        ("Alder", 60, 40),
        ("Birch", 120, 110),
        ("Dune", 270, 170),
        ("Elm", 90, 280),
    ):
        place(window, name, x, y)
    choose_tool(window, "yard")
    place(window, "Cedar", 150, 190)
    choose_tool(window, "track")
    for ends in (("Alder", "Birch"), ("Birch", "Cedar"), ("Cedar", "Dune"), ("Cedar", "Elm")):
        join(window, *ends)
    choose_tool(window, "train")
    run_train(window, "Alder", "Elm", {"Departure": "850", "Capacity (cars)": "7"})
    run_train(window, "Cedar", "Dune", {"Departure": "1 pm", "Capacity (cars)": "2"})
    choose_tool(window, "job")
    for ends in JOBS:
        join(window, *ends)
    settle(qtbot, window)
    drawn = session.document
    assert [job[1:3] for job in drawn.scenario.jobs] == JOBS
    assert session.history.count() == 5 + 4 + 2 + 10

    saved, exported = tmp_path / "day.railsched", tmp_path / "day.csv"
    on_dialog(naming(saved))
    keys(window, "Ctrl+S")
    settle(qtbot, window)
    keys(window, "Ctrl+N")
    assert session.scenario == Scenario()
    on_dialog(naming(saved))
    keys(window, "Ctrl+O")
    settle(qtbot, window)
    assert session.document == drawn

    on_dialog(answering("Export…"), naming(exported))
    keys(window, "Ctrl+E")
    qtbot.waitUntil(exported.exists, timeout=PATIENCE_MS)
    figures = check_assignments(drawn.scenario, "any", exported)
    # No train runs towards Alder, and the one to Dune takes two of its three cars.
    assert (figures["cars"], figures["delivered"]) == (10, 8)
