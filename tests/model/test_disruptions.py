from dataclasses import replace

import pytest

from railsched_gui.model.document import Document
from railsched_gui.model.edits import operations as day
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Operations, Override, OverrideKind
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario import Call, Job, Train
from tests.support.scenarios import line, train

LOCAL = train("Local", 4, "ABCD", 600, dwell=10)
EXPRESS = train("Express", 4, "DA", 600, run=90)
SCENARIO = line("ABCD", [LOCAL, EXPRESS], [Job("J", "A", "D")])


def at(now, scenario=SCENARIO):
    return Document(scenario, operations=Operations(now))


def calls(document, name="Local"):
    return running_scenario(document.scenario, document.operations).train_named[name].calls


def times(document, name="Local"):
    return [time for call in calls(document, name) for time in (call.arrive, call.depart)][1:-1]


def test_no_disruption_leaves_the_very_same_scenario():
    assert running_scenario(SCENARIO, day.withdraw_job(at(None), "J").operations) is SCENARIO


@pytest.mark.parametrize(
    ("now", "call", "expected"),
    [
        (None, 0, [620, 680, 690, 750, 760, 820]),
        (None, 1, [600, 660, 690, 750, 760, 820]),
        (None, 3, [600, 660, 670, 730, 740, 820]),
        (630, 0, [600, 680, 690, 750, 760, 820]),
        (665, 0, [600, 660, 690, 750, 760, 820]),
    ],
)
def test_a_delay_moves_only_what_has_not_happened(now, call, expected):
    assert times(day.delay_train(at(now), "Local", call, 20)) == expected


def test_a_delay_tells_visits_to_one_station_apart():
    document = at(None, line("AB", [train("Local", 1, "ABAB")]))
    assert times(day.delay_train(document, "Local", 2, 5)) == [0, 60, 60, 120, 125, 185]


def test_a_train_under_way_is_cancelled_at_its_next_call():
    assert calls(day.cancel_train(at(630), "Local"))[1:] == (Call("B", 660, None),)


def test_cancelling_a_train_releases_the_pins_to_it():
    pinned = day.add_override(at(None), Override(OverrideKind.PIN, "J", "Local"))
    assert not day.cancel_train(pinned, "Local").operations.overrides


def test_a_cut_lets_cars_off_where_the_train_sets_none_down():
    closed = LOCAL._replace(calls=tuple(call._replace(set_down=False) for call in LOCAL.calls))
    cut = calls(day.cut_capacity(at(None, line("ABCD", [closed])), "Local", 1, 2))
    assert [(call.max_cars, call.set_down) for call in cut[:3]] == [
        (None, False),
        (2, True),
        (2, False),
    ]


def test_trains_wait_at_the_call_before_a_closed_track_in_both_directions():
    closed = day.close_track(at(None), "B – C", 640, 700)
    assert times(closed) == [600, 660, 700, 760, 770, 830]
    assert times(closed, "Express") == [670, 760]


def test_a_train_that_is_past_the_track_when_it_closes_is_not_held():
    assert times(day.close_track(at(None), "C – D", 630, 700), "Express") == [600, 690]


def test_a_train_that_has_left_waits_on_the_way_or_gets_through():
    assert times(day.close_track(at(610), "B – C", 610, 700), "Express") == [600, 760]
    assert times(day.close_track(at(640), "B – C", 640, 700), "Express") == [600, 690]


def test_a_delay_can_run_a_train_into_a_closure_and_adds_to_a_wait():
    closed = day.close_track(at(None), "B – C", 740, 800)
    assert times(closed) == times(at(None))
    held = day.delay_train(closed, "Local", 0, 30)
    assert times(held)[2] == 800
    assert times(day.delay_train(held, "Local", 1, 5))[2] == 805


def test_a_half_finished_scenario_is_tolerated():
    document = day.delay_train(day.close_track(at(None), "A – B", 0, 900), "Local", 2, 5)
    broken = (Train("Local", 1, (Call("C"), Call("Nowhere", 5))), Train("Express", 1))
    assert running_scenario(replace(SCENARIO, trains=broken), document.operations).trains[1:] == (
        broken[1],
    )


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda: day.delay_train(at(900), "Local", 0, 5), "finished at D at 13:20"),
        (lambda: day.delay_train(at(None), "Local", 0, 10**9), "within 1,000 days"),
        (lambda: day.cancel_train(at(790), "Local"), "has no call left"),
        (lambda: day.cancel_train(day.cancel_train(at(0), "Local"), "Local"), "is cancelled"),
        (lambda: day.close_track(at(700), "A – B", 600, 650), "after now"),
        (lambda: day.add_rush_job(at(None), Job("J", "A", "B")), "already a job J"),
        (lambda: day.add_rush_job(at(None), Job("R", "A", "A")), "already at its destination"),
        (lambda: day.set_now(at(None), 600), "no plan yet"),
    ],
)
def test_refusals_say_why(edit, message):
    with pytest.raises(EditRefused, match=message):
        edit()


def test_an_override_replaces_those_it_contradicts():
    def after(*overrides):
        document = at(None)
        for kind, name in overrides:
            document = day.add_override(document, Override(OverrideKind(kind), "J", name))
        return [(each.kind, each.train) for each in document.operations.overrides]

    assert after(("pin", "1"), ("pin", "2")) == [("pin", "2")]
    assert after(("pin", "1"), ("keep off", "1")) == [("keep off", "1")]
    assert after(("keep off", "2"), ("hold", ""), ("pin", "1")) == [("keep off", "2"), ("pin", "1")]
