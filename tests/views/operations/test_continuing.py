from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtTest import QTest

from railsched_gui.files.documents import load_document, save_document
from railsched_gui.model.operations import Operations
from railsched_gui.model.scenario import Job
from railsched_gui.views.kit.questions import Report
from tests.support.scenarios import line, train
from tests.support.window import (
    PATIENCE_MS,
    answering,
    keys,
    menu,
    named,
    naming,
    on_dialog,
    press,
    settle,
    show,
)

SCENARIO = line(
    "AB",
    [train(f"T{n}", 1, "AB", 60 * (7 + n)) for n in (1, 2, 3)],
    [Job(name, "A", "B", 1) for name in ("Coal", "Lime", "Sand")],
)
HEADER = "job,part,cars,train,from,depart,to,arrive\n"


def row(job, name, day=""):
    first, last = SCENARIO.train_named[name].calls
    depart, arrive = (f"{day}{t // 60:02}:{t % 60:02}" for t in (first.depart, last.arrive))
    return f"{job},1,1,{name},A,{depart},B,{arrive}\n"


@pytest.fixture
def resume(qtbot, window, tmp_path):
    def act(rows, *later_dialogs, scenario=SCENARIO):
        def give_now(dialog):
            QTest.keyClicks(named(dialog, "Now"), "8:01")
            press(dialog, "Continue")

        show(qtbot, window, scenario)
        (path := tmp_path / "plan.csv").write_text(HEADER + "".join(rows))
        on_dialog(naming(path), give_now, *later_dialogs)
        menu(window, "Day", "Continue from Assignments")

    return act


def continued(qtbot, window):
    session = window.controller.session
    qtbot.waitUntil(lambda: session.document.operations.now == 481, timeout=PATIENCE_MS)
    settle(qtbot, window)
    return {part.job: part.rides[0].train for part in session.document.plan.parts}


@pytest.mark.parametrize("later", [("T2", "T3"), ("T3", "T2")])
def test_the_files_past_and_itineraries_are_kept_in_one_step(qtbot, window, resume, later):
    trains = dict(zip(("Sand", "Coal", "Lime"), ("T1", *later), strict=True))
    resume([row(*pair) for pair in trains.items()])
    assert continued(qtbot, window) == trains
    assert window.shell.banner.label.text() == "Continuing from plan.csv at 08:01."
    keys(window, "Ctrl+Z")
    assert window.controller.session.document.operations == Operations()


def test_a_contradicted_past_is_refused_by_row(qtbot, window, resume):
    resume([row("Coal", "T2"), row("Gone", "T1")])
    qtbot.waitUntil(lambda: window.findChild(Report) is not None, timeout=PATIENCE_MS)
    text = window.findChild(Report).text.toPlainText()
    assert "row 3" in text
    assert "Gone" in text
    assert not window.controller.storage.modified


def test_nonsense_after_now_does_not_spoil_the_document(qtbot, window, resume, tmp_path):
    resume([row("Sand", "T1"), "Coal,1,1,T9,A,12:00,B,11:00\n", "Gone,1,1,T2,A,9:00,Z,9:30\n"])
    assert continued(qtbot, window)["Sand"] == "T1"
    document = window.controller.session.document
    save_document(document, tmp_path / "day.railsched")
    assert load_document(tmp_path / "day.railsched") == document


def test_day_or_month_is_asked(qtbot, window, resume):
    dated = replace(SCENARIO, start_date=date(2024, 3, 3))
    rows = [row("Sand", "T1", "03/03/2024 "), row("Coal", "T2", "04/03/2024 ")]
    resume(rows, answering("Day first: 06/04 is 6 April"), scenario=dated)
    assert continued(qtbot, window)["Sand"] == "T1"


def test_a_bare_time_falls_on_the_day_that_the_trains_run(qtbot, window, resume):
    trains = [train(f"T{n}", 1, "AB", 1440 + 60 * (7 + n)) for n in (1, 2, 3)]
    dated = replace(SCENARIO, trains=tuple(trains), start_date=date(2026, 3, 1))
    resume([row("Sand", "T1")], scenario=dated)
    session = window.controller.session
    qtbot.waitUntil(lambda: session.document.operations.now == 1440 + 481, timeout=PATIENCE_MS)
    settle(qtbot, window)
    assert session.document.plan.parts[-1].rides[0][:3] == ("T1", "A", 1920)
