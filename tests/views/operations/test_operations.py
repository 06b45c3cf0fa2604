import csv
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railsched_gui.controller.core.controller import Place
from railsched_gui.files.documents import load_document
from railsched_gui.files.samples import SAMPLE_LIST
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.units import AMERICAN, Unit
from railsched_gui.model.operations import Operations
from railsched_gui.model.scenario import Job
from railsched_gui.views.operations.feature import OperationsFeature
from railsched_gui.views.papers.preview import PapersDialog
from tests.support.scenarios import limited, line, train
from tests.support.window import (
    PATIENCE_MS,
    choose,
    click,
    feature,
    keys,
    menu,
    named,
    naming,
    on_dialog,
    pick,
    press,
    settle,
    show,
)

SCENARIO = line(
    "ABCD",
    [train("T1", 2, "ABCD", 480, dwell=10), train("T2", 2, "ABCD", 720, dwell=10)],
    [Job("Coal", "A", "D", 2, due=700), Job("Sand", "B", "D", 2, due=1000)],
)


class Desk:
    """A window with the scenario above, planned."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.controller = qtbot, window, window.controller
        self.feature = feature(window, OperationsFeature)
        show(qtbot, window, SCENARIO)

    @property
    def document(self):
        return self.controller.session.document

    @property
    def message(self):
        return self.window.shell.banner.label.text()

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.feature.editor.busy, timeout=PATIENCE_MS)
        settle(self.qtbot, self.window)

    def right_click(self, place, *titles):
        self.window.shell.show_context_menu(place, QPoint(300, 200))
        pick(QApplication.activePopupWidget(), *titles)
        self.wait()

    def day_menu(self, title):
        menu(self.window, "Day", title)
        self.wait()

    def set_now(self, minutes):
        self.right_click(Place(time=minutes), "Set Now")

    def trains(self, job):
        return [[ride.train for ride in p.rides] for p in self.document.plan.parts if p.job == job]

    def changes(self):
        pane = self.feature.pane
        self.window.shell.show_pane(pane)
        model = pane.changes
        return [
            [model.index(row, column).data() for column in range(model.columnCount())]
            for row in range(model.rowCount())
        ]


@pytest.fixture
def desk(qtbot, window):
    return Desk(qtbot, window)


def at_train(name, call=0):
    return Place(Ref(Kind.TRAIN, name), call)


def at_job(name):
    return Place(Ref(Kind.JOB, name))


def fill(dialog, name, text):
    field = named(dialog, name)
    field.selectAll()
    QTest.keyClicks(field, text)


def test_now_is_typed_moved_and_cleared(desk):
    def typed(dialog):
        fill(dialog, "Now", "soon")
        press(dialog, "Set Now")
        assert dialog.isVisible()
        assert dialog.message.text().startswith("Now:")
        fill(dialog, "Now", "830")
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    parts = desk.document.plan.parts
    on_dialog(typed)
    keys(desk.window, "Ctrl+K")
    desk.wait()
    assert desk.document.operations.now == 510
    assert desk.document.plan.parts == parts
    assert desk.document.plan.proof.summary == "Proven best, given what has happened"
    desk.set_now(400)
    assert desk.document.operations.now == 400
    desk.day_menu("Clear Now")
    assert desk.document.operations == Operations()


def test_a_train_ended_short_is_reported_compared_exported_and_undone(
    desk, tmp_path, qtmodeltester
):
    desk.day_menu("Mark as Issued")
    issued = desk.document.plan
    assert desk.changes() == []
    desk.set_now(510)
    desk.right_click(at_train("T1"), "End at B")
    assert desk.message == "T1 ends at B: 4 fewer on time, 2 fewer delivered."
    assert desk.changes() == [
        ["Sand", "2", "no longer delivered", "T2: on time, 15:20", "undelivered"],
        ["Coal", "2", "became late", "T1: on time, 11:20", "T1 › T2: late, 15:20"],
    ]
    qtmodeltester.check(desk.feature.pane.changes)
    path = tmp_path / "changes.csv"
    on_dialog(naming(path))
    with desk.qtbot.waitSignal(desk.window.shell.exporter.exported, timeout=PATIENCE_MS):
        press(desk.feature.pane, "Export Changes")
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [(row["job"], row["change"], row["arrive"]) for row in csv.DictReader(file)]
    assert rows == [("Sand", "no longer delivered", ""), ("Coal", "became late", "15:20")]
    keys(desk.window, "Ctrl+Z")
    desk.wait()
    assert desk.document.plan.parts == issued.parts
    assert desk.changes() == []


def test_each_train_disruption_is_one_step(desk):
    session = desk.controller.session
    desk.right_click(at_train("T1", 1), "Delay from B", "30 min")
    assert session.running.train_named["T1"].calls[3].arrive == 710
    assert desk.message == "T1 is 30 min late from B: 2 fewer on time."

    def cut(dialog):
        fill(dialog, "Cars", "2")
        press(dialog, "Cut")
        assert dialog.message.text() == "Train T2 takes 2 cars. Give fewer."
        fill(dialog, "Cars", "1")
        press(dialog, "Cut")

    on_dialog(cut)
    desk.right_click(at_train("T2", 2), "Cut Capacity from C")
    assert desk.document.plan.figures.delivered == 3
    desk.right_click(at_train("T2"), "Cancel T2")
    assert list(session.running.train_named) == ["T1"]
    assert session.history.count() == 3
    assert session.scenario == SCENARIO


def test_a_weaker_locomotive_is_entered_in_the_documents_unit(desk):
    def offered():
        actions = desk.window.findChildren(QAction)
        return any(action.text() == "Cut Tonna&ge…" and action.isVisible() for action in actions)

    assert not offered()
    tons = partial(Unit.TON.convert, into=Unit.TONNE)
    trains = tuple(limited(each, max_weight_t=tons(200)) for each in SCENARIO.trains)
    jobs = (SCENARIO.jobs[0]._replace(weight_t=tons(80.5)),)
    show(desk.qtbot, desk.window, replace(SCENARIO, trains=trains, jobs=jobs, units=AMERICAN))
    assert offered()

    def cut(dialog):
        assert named(dialog, "At present").text() == "200 tons"
        fill(dialog, "Weight of cars", "250")
        press(dialog, "Cut")
        assert dialog.message.text() == "Train T1 takes at most 200 tons from B. Give less."
        fill(dialog, "Weight of cars", "80.5")
        press(dialog, "Cut")

    on_dialog(cut)
    desk.right_click(at_train("T1", 1), "Cut Tonnage from B")
    assert desk.message == "T1 cut to 80.5 tons from B: 1 fewer on time."


def test_the_day_menu_reaches_a_train_that_is_under_way(desk):
    def delay(dialog):
        choose(named(dialog, "Train"), "T1")
        choose(named(dialog, "From"), "On the way to B")
        press(dialog, "Delay")

    def end(dialog):
        choose(named(dialog, "Train"), "T2")
        choose(named(dialog, "From"), "C, 14:20")
        press(dialog, "End Train")

    desk.set_now(510)
    on_dialog(delay)
    desk.day_menu("Delay Train")
    on_dialog(end)
    desk.day_menu("Cancel or End Train")
    first, second = desk.controller.session.running.trains
    assert (first.calls[0].depart, first.calls[1].arrive) == (480, 570)
    assert second.calls[-1].station == "C"


def test_a_closed_track_holds_the_train_until_it_is_removed_from_the_list(desk):
    def close(dialog):
        fill(dialog, "From", "9:00")
        fill(dialog, "Until", "10:00")
        press(dialog, "Close Track")

    on_dialog(close)
    desk.right_click(Place(Ref(Kind.TRACK, "B – C")), "Close Track")
    assert desk.controller.session.running.train_named["T1"].calls[1].depart == 600
    desk.changes()
    log = desk.feature.pane.log.list
    assert log.item(0).text() == "B – C closed 09:00 to 10:00"
    click(log.viewport(), log.visualItemRect(log.item(0)).center())
    keys(desk.window, "Del")
    desk.wait()
    assert desk.document.operations == Operations()
    assert desk.document.scenario == SCENARIO
    assert desk.message.endswith("2 more on time.")


def test_a_disruption_that_loses_its_call_says_so(desk):
    def without_call(document):
        first, second = SCENARIO.trains
        first = first._replace(calls=first.calls[:1] + first.calls[2:])
        return replace(document, scenario=replace(SCENARIO, trains=(first, second)))

    desk.right_click(at_train("T1", 1), "Delay from B", "30 min")
    desk.controller.session.edit("Delete a call", without_call)
    assert desk.message.startswith("“T1 is 30 min late from B” has no effect")
    press(desk.window.shell.banner, "Show")
    assert desk.feature.pane.log.list.item(0).text().startswith("No effect, as the train no longer")
    desk.controller.session.history.undo()
    assert desk.feature.pane.log.list.item(0).text() == "T1 is 30 min late from B"


def test_a_pin_shows_its_cost_and_an_impossible_one_its_reason(desk):
    desk.right_click(at_job("Sand"), "Pin to", "T1")
    assert desk.trains("Sand") == [["T1"]]
    assert desk.message == "Sand pinned to T1: 2 fewer on time."
    assert desk.document.plan.proof.summary == "Proven best, given your pins"
    desk.right_click(at_job("Sand"), "Release")
    assert desk.document.plan.figures.on_time == 4
    desk.set_now(560)
    before = desk.document
    desk.controller.pin_requested.emit("Sand", "T1")
    desk.wait()
    assert desk.message == (
        "Job Sand cannot be pinned to train T1: the train left B at 09:10, before now."
    )
    assert desk.document is before


def test_the_pin_dialog_starts_at_a_train_that_the_job_can_still_take(desk):
    desk.set_now(560)
    desk.controller.selection.select([Ref(Kind.JOB, "Sand")])
    on_dialog(lambda dialog: press(dialog, "Pin"))
    desk.day_menu("Pin Job to Train")
    assert desk.message.startswith("Sand pinned to T2")


def test_keep_off_hold_and_withdraw(desk):
    desk.right_click(at_job("Coal"), "Keep off", "T1")
    assert desk.trains("Coal") == [["T2"]]
    desk.controller.selection.select([Ref(Kind.JOB, "Sand")])
    desk.day_menu("Hold Job")
    assert desk.trains("Sand") == [[]]
    desk.right_click(at_job("Coal"), "Withdraw")
    reasons = [part.reason.text for part in desk.document.plan.parts]
    assert reasons == ["The job was withdrawn.", "The job is held."]


def test_a_rush_job_is_added_and_pinned_in_one_step(desk):
    def rush(dialog):
        choose(named(dialog, "From"), "C")
        fill(dialog, "Due", "12:00")
        press(dialog, "Add")

    desk.set_now(510)
    on_dialog(rush)
    keys(desk.window, "Ctrl+R")
    desk.wait()
    assert desk.document.scenario.jobs[-1] == Job("Rush 1", "C", "D", 1, 510, 720)
    assert desk.trains("Rush 1") == [["T1"]]
    keys(desk.window, "Ctrl+Z")
    assert desk.document.scenario == SCENARIO
    assert not desk.document.operations.overrides


def test_the_past_changes_only_when_the_dispatcher_insists(desk):
    def without_first_train(document):
        return replace(document, scenario=replace(SCENARIO, trains=SCENARIO.trains[1:]))

    desk.set_now(510)
    assert not desk.controller.session.edit("Delete T1", without_first_train)
    assert desk.document.scenario == SCENARIO
    assert desk.message.endswith("This changes how train T1 ran.")
    press(desk.window.shell.banner, "Change the past")
    desk.wait()
    assert list(desk.document.scenario.train_named) == ["T2"]
    assert desk.document.plan.figures.delivered == 2


def test_only_the_papers_that_differ_are_reprinted(desk):
    def reprint():
        with desk.qtbot.waitSignal(desk.feature.issuing.papers_compared, timeout=PATIENCE_MS):
            menu(desk.window, "Day", "Reprint Changed")
        return desk.window.findChild(PapersDialog)

    desk.day_menu("Mark as Issued")
    assert reprint() is None
    assert desk.message == "Every manifest and switch list is as it was issued."
    desk.right_click(at_train("T2", 1), "Delay from B", "15 min")
    preview = reprint()
    desk.qtbot.waitUntil(
        lambda: preview.list.count() > 0 and not preview.work.busy, timeout=PATIENCE_MS
    )
    titles = [preview.list.item(row).text() for row in range(preview.list.count())]
    assert titles == ["Manifest: T2", "Switch list: B", "Switch list: D"]
    press(preview, "Close")


def test_the_cancelled_train_in_the_guide(desk):
    show(desk.qtbot, desk.window, load_document(SAMPLE_LIST[0].folder))
    desk.day_menu("Mark as Issued")
    desk.set_now(600)
    desk.right_click(at_train("Local 3"), "Cancel Local 3")
    guide = (Path(__file__).parents[3] / "docs" / "replanning.md").read_text(encoding="utf-8")
    assert desk.message in guide
    assert f"{desk.document.issued.plan.figures.on_time} on time" in guide
    rows = [f"| {' | '.join(row)} |" for row in desk.changes()]
    assert rows == [text.strip() for text in guide.splitlines() if "| Local 3: " in text]
    with desk.qtbot.waitSignal(desk.feature.issuing.papers_compared, timeout=PATIENCE_MS) as told:
        menu(desk.window, "Day", "Reprint Changed")
    assert f"opens the {len(told.args[0])} papers" in guide
    desk.window.findChild(PapersDialog).reject()


def test_a_rush_job_does_not_hide_the_cars_it_displaces(qtbot, desk):
    show(qtbot, desk.window, replace(SCENARIO, trains=SCENARIO.trains[:1], jobs=SCENARIO.jobs[:1]))
    desk.feature.editor.rush(Job("Rush", "A", "D", due=700), pinned=True)
    desk.wait()
    assert desk.message.endswith("1 fewer on time, 1 fewer delivered among the other jobs.")


def test_removing_a_disruption_ends_the_detours_it_forced(qtbot, desk):
    show(qtbot, desk.window, replace(SCENARIO, jobs=SCENARIO.jobs[1:]))
    desk.day_menu("Mark as Issued")
    assert desk.trains("Sand") == [["T1"]]
    desk.right_click(at_train("T1"), "Cancel T1")
    assert desk.trains("Sand") == [["T2"]]
    desk.changes()
    entries = desk.feature.pane.log.list
    click(entries.viewport(), entries.visualItemRect(entries.item(0)).center())
    QTest.keyClick(entries, Qt.Key.Key_Delete)
    desk.wait()
    assert desk.trains("Sand") == [["T1"]]
    assert desk.message.startswith("Removed “T1")


def test_a_rush_job_that_no_train_can_take_says_so(desk):
    desk.feature.editor.rush(Job("Rush", "D", "A"), pinned=True)
    desk.wait()
    assert "1 of its cars undelivered; no fewer on time" in desk.message
