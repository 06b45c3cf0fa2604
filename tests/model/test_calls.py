from dataclasses import replace

import pytest

from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Call, Track
from railsched_gui.model.scenario import calls as timing
from railsched_gui.model.scenario.calls import Pace
from railsched_gui.model.scenario.validation import validate
from tests.support.scenarios import line, random_network, train

ROUTES = timing.drawn_routes(line("ABCD"))
LOCAL = train("T", 5, "ABCD", depart=480, run=50, dwell=10).calls


def test_the_timetable_fills_itself():
    assert timing.timed_calls(ROUTES, "AD", 480, Pace(60, 10)) == LOCAL
    assert timing.pace_of(ROUTES, LOCAL) == (60, 10)


def test_an_express_calls_only_at_its_waypoints():
    calls = timing.timed_calls(ROUTES, "ADC", 0, Pace(100, 5), express=True)
    assert calls == (Call("A", None, 0), Call("D", 90, 95), Call("C", 125, None))


def test_a_leg_takes_at_least_a_minute():
    assert timing.timed_calls(ROUTES, "AB", 0, Pace(1e6, 0))[1].arrive == 1


@pytest.mark.parametrize(("stops", "words"), [("BA", "one-way"), ("AC", "Lay"), ("AA", "nowhere")])
def test_a_route_that_cannot_be_run_is_refused(stops, words):
    routes = timing.drawn_routes(replace(line("ABC"), tracks=(Track("A", "B", 5, oneway=True),)))
    with pytest.raises(EditRefused, match=words):
        timing.timed_calls(routes, stops, 0, Pace())


def test_a_changed_time_carries_the_later_ones_or_not():
    carried = timing.with_time(LOCAL, 1, "arrive", 545, carry=True)
    assert timing.times_of(carried) == [480, 545, 555, 605, 615, 665]
    alone = timing.with_time(LOCAL, 1, "depart", 535, carry=False)
    assert timing.times_of(alone) == [480, 530, 535, 590, 600, 650]


def test_a_skipped_stop_is_passed_and_can_be_restored():
    skipping = timing.without_call(LOCAL, 1)
    assert skipping == (LOCAL[0], *LOCAL[2:])
    (passing,) = timing.passings(ROUTES, skipping)
    assert timing.stopping_at(skipping, passing) == (LOCAL[0], Call("B", 535, 535), *LOCAL[2:])


def test_skipping_the_turning_point_merges_the_calls_beside_it():
    calls = timing.without_call(train("T", 5, "ABCBA", dwell=5).calls, 2)
    assert calls == (Call("A", None, 0), Call("B", 60, 195), Call("A", 255, None))


def test_a_stop_on_a_one_minute_leg_makes_room():
    calls = Call("A", None, 0), Call("C", 1, None)
    assert timing.times_of(timing.with_call(ROUTES, calls, 1, "B")) == [0, 1, 1, 2]


def test_calls_added_at_the_ends_keep_the_pace():
    middle = train("T", 5, "BC", depart=535, run=50).calls
    whole = timing.with_call(ROUTES, timing.with_call(ROUTES, middle, 0, "A"), 3, "D")
    assert whole == train("T", 5, "ABCD", depart=480, run=50, dwell=5).calls


def test_the_return_mirrors_times_limits_and_flags():
    out = Call("A", None, 0, max_cars=2), Call("B", 30, 40, set_down=False), Call("C", 100)
    assert timing.returning(ROUTES, out, 200) == (
        Call("C", None, 200),
        Call("B", 260, 270, pick_up=False, max_cars=2),
        Call("A", 300),
    )


def test_the_return_goes_round_one_way_track_or_is_refused():
    one_way = Track("A", "B", 10, oneway=True)
    loop = replace(line("ABC"), tracks=(one_way, Track("B", "C", 20), Track("C", "A", 20)))
    out = train("T", 5, "AB", run=10).calls
    assert timing.returning(timing.drawn_routes(loop), out, 100)[1] == Call("A", 140)
    with pytest.raises(EditRefused, match="one-way"):
        timing.returning(timing.drawn_routes(replace(loop, tracks=(one_way,))), out, 100)


@pytest.mark.parametrize("seed", range(30))
def test_a_sound_train_stays_sound(seed):
    scenario = random_network(seed)
    routes = timing.drawn_routes(scenario)
    for each in scenario.trains:
        calls = each.calls
        made = [timing.returning(routes, calls, 0)]
        made += [timing.stopping_at(calls, passing) for passing in timing.passings(routes, calls)]
        for number in range(len(calls) + 1):
            beside = {call.station for call in calls[max(0, number - 1) : number + 1]}
            others = scenario.station_named.keys() - beside
            made += [timing.with_call(routes, calls, number, name) for name in others]
        skipping = (timing.without_call(calls, number) for number in range(len(calls)))
        made += [left for left in skipping if len(left) > 1]
        trains = tuple(each._replace(name=str(n), calls=c) for n, c in enumerate(made))
        assert validate(replace(scenario, trains=trains)).flaws == ()
