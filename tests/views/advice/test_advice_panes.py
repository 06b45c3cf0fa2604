from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from railsched_gui.controller.core.marks import Tone
from railsched_gui.engines.fleet.sizing import size_fleet, tried_beside_timetable
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.units import AMERICAN
from railsched_gui.model.document import Document
from railsched_gui.model.operations import Operations
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from railsched_gui.views.advice.feature import Advice
from railsched_gui.views.fleet.feature import FleetSizing
from tests.support.advice import crowded_line
from tests.support.scenarios import limited, line, random_network, train, with_station
from tests.support.window import (
    PATIENCE_MS,
    activate,
    click,
    feature,
    keys,
    menu,
    named,
    press,
    settle,
    show,
)


@pytest.fixture
def advice(qtbot, window):
    installed = feature(window, Advice)
    show(qtbot, window, crowded_line())
    return installed


def answered(qtbot, inquiry):
    qtbot.waitUntil(lambda: not inquiry.busy, timeout=PATIENCE_MS)


def rows_of(tree):
    return tree.findItems("", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive)


def texts(tree, column=0):
    return [row.text(column) for row in rows_of(tree)]


def click_row(tree, start):
    row = next(row for row in rows_of(tree) if row.text(0).startswith(start))
    click(tree.viewport(), tree.visualItemRect(row).center())


def figures(window):
    return window.controller.planner.replay.plan.figures


def test_a_late_job_leads_to_the_jobs_in_its_way_and_back(qtbot, window, advice):
    pane, controller = advice.why_late, window.controller
    menu(window, "Plan", "Why Late")
    click_row(pane.rows, "long")
    answered(qtbot, advice.explainer)
    assert "2 cars 5 h late" in pane.verdict.text()
    assert "would arrive at 04:00, on time" in pane.verdict.text()
    assert texts(pane.rows) == [
        "early: A to E",
        "Full, B to C",
        "first, 2 cars to C",
        "Full, C to D",
        "second, 2 cars to D",
        "Trains that could have served, and why not",
        "early",
        "Train early is full from B to C.",
    ]
    assert [m.ride.start for m in controller.marks.rides if m.tone is Tone.BAD] == ["B", "C"]
    click_row(pane.rows, "second")
    assert controller.selection.refs == (Ref(Kind.JOB, "second"),)
    assert pane.verdict.text().startswith("This job is on time")
    assert not controller.marks.rides
    click(named(pane, "Back"))
    assert controller.selection.refs == (Ref(Kind.JOB, "long"),)


def test_selecting_a_late_job_brings_the_tab_forward_until_the_user_steps_on(qtbot, window, advice):
    window.shell.dispatch.tabs.setFocus()
    window.controller.selection.select([Ref(Kind.JOB, "first")])
    assert not advice.why_late.isVisible()
    window.controller.selection.select([Ref(Kind.JOB, "long")])
    assert advice.why_late.isVisible()
    answered(qtbot, advice.explainer)
    assert window.controller.marks.rides
    window.controller.playback.last()
    assert not advice.why_late.isVisible()
    assert not window.controller.marks.rides


def test_a_remedy_is_marked_applied_and_undone(qtbot, window, advice):
    pane, session = advice.improve, window.controller.session
    menu(window, "Plan", "Improve")
    answered(qtbot, advice.improver)
    assert pane.list.item(0).text().splitlines() == [
        "A. 2 more cars on train early, B to D: 2 more on time",
        "Helps long. Harms no job.",
    ]
    assert [(m.ride.start, m.ride.end) for m in window.controller.marks.rides] == [("B", "D")]
    with qtbot.waitSignal(window.controller.revealed):
        click(pane.list.viewport(), pane.list.visualItemRect(pane.list.item(0)).center())
    press(pane, "Apply")
    assert not pane.apply.isEnabled()
    settle(qtbot, window)
    answered(qtbot, advice.improver)
    assert (figures(window).on_time, session.history.count()) == (6, 1)
    assert pane.status.text().startswith("Every car is on time")
    menu(window, "Plan", "Search Again")
    settle(qtbot, window)
    assert figures(window).on_time == 6
    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert (figures(window).on_time, session.scenario) == (4, crowded_line())


def test_a_remedy_leaves_half_finished_records_alone(qtbot, window, advice):
    scenario = crowded_line()
    draft = scenario.trains[0]._replace(name="draft", calls=())
    show(qtbot, window, replace(scenario, trains=(draft, *scenario.trains)))
    menu(window, "Plan", "Improve")
    answered(qtbot, advice.improver)
    press(advice.improve, "Apply")
    settle(qtbot, window)
    assert (figures(window).on_time, window.controller.session.scenario.trains[0]) == (6, draft)


def test_remedies_and_new_trains_respect_a_day_in_progress(qtbot, window, advice):
    scenario, controller = crowded_line(), window.controller
    scenario = replace(scenario, jobs=(*scenario.jobs[:2], Job("long", "B", "E", 2, due=240)))
    show(qtbot, window, scenario)
    show(
        qtbot,
        window,
        Document(scenario, operations=Operations(30, controller.planner.replay.plan.parts)),
    )
    keys(window, "Ctrl+B")
    answered(qtbot, advice.improver)
    press(advice.improve, "Apply")
    settle(qtbot, window)
    assert figures(window).on_time == 6
    menu(window, "Plan", "How Many Trains")
    answered(qtbot, feature(window, FleetSizing).sizer)
    assert not feature(window, FleetSizing).dialog.replacing.isEnabled()
    press(feature(window, FleetSizing).dialog, "Create the fewest")
    assert min(train.calls[0].depart for train in controller.session.scenario.trains[2:]) >= 30


def test_hidden_panes_do_no_work(qtbot, window, advice):
    inquiries = (
        advice.explainer,
        advice.improver,
        advice.comparer,
        feature(window, FleetSizing).sizer,
    )
    assert not any(inquiry.busy or inquiry.answer for inquiry in inquiries)
    menu(window, "Plan", "Improve")
    assert advice.improver.busy
    menu(window, "Plan", "Why Late")
    assert not advice.improver.busy


def test_comparing_can_be_stopped_and_started_again(qtbot, window, advice):
    menu(window, "Plan", "Compare Methods")
    press(advice.compare, "Stop")
    answered(qtbot, advice.comparer)
    press(advice.compare, "Start again")
    answered(qtbot, advice.comparer)
    assert texts(advice.compare.rows, 9)[-1] == "Proven best"
    rows = advice.compare.rows
    advice.compare.resize(300, 520)
    qtbot.waitUntil(lambda: rows.columnWidth(9) >= rows.sizeHintForColumn(9))


def test_a_compared_method_is_used_only_when_asked_for(qtbot, window, advice):
    menu(window, "Plan", "Compare Methods")
    dialog = advice.compare
    answered(qtbot, advice.comparer)
    on_time = dict(zip(texts(dialog.rows), texts(dialog.rows, 1), strict=True))
    assert (len(on_time), on_time["Optimiser"], on_time["Farthest first"]) == (6, "4", "2")
    verdicts = zip(texts(dialog.rows, 1), texts(dialog.rows, 9), strict=True)
    assert set(verdicts) == {("4", "Proven best"), ("2", "")}
    assert len(dialog.plot.getPlotItem().items) == 6
    session = window.controller.session
    before = session.document
    click_row(dialog.rows, "Farthest first")
    QTest.keyClick(dialog.rows, Qt.Key.Key_Return)
    assert (session.document is before, session.history.count()) == (True, 0)
    press(dialog, "Use this method")
    assert not advice.comparer.busy
    settle(qtbot, window)
    assert session.document.settings.method is Method.FARTHEST_FIRST
    assert (figures(window).on_time, dialog.use.isEnabled()) == (2, False)
    activate(dialog)
    QTest.keySequence(dialog, "Ctrl+Z")
    settle(qtbot, window)
    assert figures(window).on_time == 4
    press(dialog, "Use this method")
    settle(qtbot, window)
    on_the_top_curve = dialog.plot.getViewBox().mapViewToScene(QPointF(210, 4))
    click(dialog.plot.viewport(), dialog.plot.mapFromScene(on_the_top_curve))
    assert (dialog.rows.currentItem().text(1), figures(window).on_time) == ("4", 2)
    press(dialog, "Use this method")
    settle(qtbot, window)
    assert figures(window).on_time == 4
    press(dialog, "Close")
    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert figures(window).on_time == 2


@pytest.mark.parametrize(("replacing", "trains"), [(False, 7), (True, 5)])
def test_the_trains_counted_can_be_created(qtbot, window, advice, replacing, trains):
    scenario, controller = crowded_line(), window.controller
    show(qtbot, window, replace(scenario, jobs=(*scenario.jobs, Job("back", "E", "D", 7))))
    menu(window, "Plan", "How Many Trains")
    dialog = feature(window, FleetSizing).dialog
    assert dialog.assumptions.capacity.value() == 2
    activate(dialog)
    QTest.keyClicks(dialog.focusWidget(), "3")
    answered(qtbot, feature(window, FleetSizing).sizer)
    assert dialog.answers["Trains on demand"].text().startswith("5. Proven fewest")
    assert dialog.chart.viewRange()[0][0] < -7
    assert ("E", "D", Tone.BAD, "7/0") in controller.marks.tracks
    dialog.tabs.setCurrentWidget(dialog.trains)
    row = next(row for row in rows_of(dialog.trains) if row.text(2).startswith("A"))
    click_row(dialog.trains, row.text(0))
    assert [mark.start for mark in controller.marks.tracks] == list("ABCD")
    QTest.keyClick(dialog.trains, Qt.Key.Key_Right)
    assert {"first", "second", "long"} & set(texts(dialog.trains))
    if replacing:
        press(dialog, "Remove the present trains")
    press(dialog, "Create the fewest")
    settle(qtbot, window)
    assert not controller.marks.tracks
    assert (len(controller.session.scenario.trains), figures(window).delivered) == (trains, 13)
    assert controller.session.document.settings.transfers is Transfers.ANY
    menu(window, "Edit", "Undo")
    assert controller.session.scenario.trains == scenario.trains


def test_the_aim_gives_way_where_it_would_leave_a_car_off_the_new_trains(qtbot, window, advice):
    show(qtbot, window, random_network(302, stations=7, jobs=10))
    menu(window, "Plan", "How Many Trains")
    feature(window, FleetSizing).dialog.assumptions.capacity.setValue(4)
    answered(qtbot, sizer := feature(window, FleetSizing).sizer)
    # As after a Stop that comes before the trains are timed for punctuality.
    untimed = size_fleet(sizer.answer.question)
    made = tried_beside_timetable(untimed, untimed.on_demand, Transfers.ANY)
    sizer.answer = replace(sizer.answer, on_demand=made)
    press(feature(window, FleetSizing).dialog, "Create the fewest")
    settle(qtbot, window)
    assert figures(window).delivered == figures(window).cars
    assert "The aim is now Most delivered" in window.shell.banner.label.text()
    menu(window, "Edit", "Undo")
    assert window.controller.session.document.settings.objective is Objective.ON_TIME


def test_the_list_of_late_jobs_is_kept_while_others_are_selected(window, advice):
    menu(window, "Plan", "Why Late")
    row = advice.why_late.rows.topLevelItem(0)
    window.controller.selection.select([Ref(Kind.JOB, "first")])
    assert advice.why_late.verdict.text().startswith("This job is on time. 2 cars are late")
    assert advice.why_late.rows.topLevelItem(0) is row


def test_a_fleet_past_the_limit_is_refused_in_the_dialog(qtbot, window, advice):
    show(qtbot, window, replace(crowded_line(), jobs=(Job("J", "A", "E", 1_000_000),)))
    menu(window, "Plan", "How Many Trains")
    answered(qtbot, feature(window, FleetSizing).sizer)
    assert "Use longer trains" in feature(window, FleetSizing).dialog.status.text()
    assert not feature(window, FleetSizing).dialog.create_button.isEnabled()


def test_late_jobs_are_listed_once_each_in_natural_order(qtbot, window, advice):
    jobs = [Job("J10", "A", "B", 3, due=10), Job("J2", "B", "A")]
    show(qtbot, window, line("AB", [train("T", 2, "AB")], jobs))
    menu(window, "Plan", "Why Late")
    assert texts(advice.why_late.rows) == ["J2 to A", "J10 to B"]
    assert texts(advice.why_late.rows, 1)[1] == "2 cars late, 1 car undelivered"


def test_a_longer_siding_is_applied_as_one_step(qtbot, window, advice):
    trains = [train("T1", 9, "AB"), train("T2", 9, "BC", 130)]
    scenario = with_station(line("ABC", trains, [Job("j", "A", "C", 3)]), "B", max_waiting=1)
    show(qtbot, window, scenario)
    menu(window, "Plan", "Improve")
    answered(qtbot, advice.improver)
    pane, session = advice.improve, window.controller.session
    click(pane.list.viewport(), pane.list.visualItemRect(pane.list.item(0)).center())
    assert window.controller.selection.refs == (Ref(Kind.STATION, "B"),)
    press(pane, "Apply")
    settle(qtbot, window)
    assert (figures(window).on_time, session.scenario.station_named["B"].max_waiting) == (3, 3)
    menu(window, "Edit", "Undo")
    assert session.scenario == scenario


def test_new_trains_are_sized_in_tons_only_where_cars_have_a_weight(qtbot, window, advice):
    menu(window, "Plan", "How Many Trains")
    fleet = feature(window, FleetSizing)
    fields = fleet.dialog.assumptions
    assert not (fields.weight.isVisible() or fields.length.isVisible())
    trains = [limited(train("T", None, "AB"), max_weight_t=181.436948)]
    jobs = [Job("ore", "A", "B", 6, weight_t=90.718474)]
    show(qtbot, window, replace(line("AB", trains, jobs, yards="AB"), units=AMERICAN))
    assert (fields.weight.text(), fields.capacity.text()) == ("200.00 tons", "No limit")
    assert (fields.weight.isVisible(), fields.length.isVisible()) == (True, False)
    fields.weight.setValue(0)
    assert fleet.dialog.status.text().startswith("Give a new train a limit")
    fields.weight.setValue(300)
    answered(qtbot, fleet.sizer)
    assert fleet.dialog.answers["Trains on demand"].text().startswith("2. Proven fewest")
    press(fleet.dialog, "Create the fewest")
    assert window.controller.session.scenario.trains[-1].calls[0].max_weight_t == 272.155422


def test_compared_methods_show_importance_and_total_lateness_when_they_count(qtbot, window, advice):
    menu(window, "Plan", "Compare Methods")
    answered(qtbot, advice.comparer)
    rows, scenario = advice.compare.rows, crowded_line()
    assert (rows.isColumnHidden(5), rows.isColumnHidden(6)) == (True, True)
    jobs = (*scenario.jobs[:2], scenario.jobs[2]._replace(importance=5))
    show(qtbot, window, Document(replace(scenario, jobs=jobs), Settings(Objective.TARDINESS)))
    answered(qtbot, advice.comparer)
    assert (rows.isColumnHidden(5), rows.isColumnHidden(6)) == (False, False)
    assert (texts(rows, 5)[-1], texts(rows, 6)[-1]) == ("20 h", "14 delivered, 20 h late in all")
