import math
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railsched_gui.files.gtfs.feed import Feed
from railsched_gui.files.gtfs.importer import import_feed
from railsched_gui.files.gtfs.services import read_index
from railsched_gui.model.faults import InputError
from railsched_gui.model.scenario import Call, Train
from railsched_gui.model.scenario.validation import validate
from tests.support.feeds import CALENDAR, KM, feed, stops, timetable

FRIDAY = date(2024, 1, 5)
TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"
EXCEPTIONS = "service_id,date,exception_type\n"
FREQUENCIES = "trip_id,start_time,end_time,headway_secs\n"


@pytest.fixture
def load(tmp_path):
    def load(day=FRIDAY, only=None, **files):
        scenario, notes = import_feed(feed(tmp_path, **files), day, 6, only)
        assert not validate(scenario).flaws
        return scenario, "\n".join(map(str, notes))

    return load


def joined(scenario):
    return {"".join(sorted(track[:2])) for track in scenario.tracks}


def test_a_feed_in_a_subfolder_is_placed_in_km(load):
    scenario, _ = load(inside="gtfs/2024/")
    assert [(s.name, s.x, s.y) for s in scenario.stations] == [
        *(("A", -10, 0), ("B", 0, 0), ("C", 10, 0))
    ]
    assert [track[:3] for track in scenario.tracks] == [("A", "B", 10), ("B", "C", 10)]
    assert scenario.trains[1] == Train("T1", 6, (Call("A", None, 480), Call("C", 490)))
    assert scenario.start_date == FRIDAY


@pytest.mark.parametrize(
    ("positions", "patterns", "tracks"),
    [
        ([(0, 0), (10, 1), (20, -1), (30, 0)], "ABD ACD", "AB BC CD"),
        ([(0, 0), (10, 3), (20, 0), (30, 3)], "AB BC CD DA", "AB BC CD"),
        ([(0, 0), (0, 9), (9, 9), (9, 0)], "ABCDA ABCD", "AB BC CD AD"),
        ([(0, 0), (9, 0), (20, 6), (20, -6)], "ABC ABD AC DA", "AB BC BD"),
        ([(0, 0), (10, 6), (10, -6), (20, 0)], "ABD ACD AD", "AB BD AC CD"),
    ],
    ids=["skip-stop", "express over shuttles", "circle", "junction", "two ways round"],
)
def test_expresses_add_no_track_and_real_loops_stay(load, positions, patterns, tracks):
    placed = stops(**dict(zip("ABCD", positions, strict=True)))
    assert joined(load(stops=placed, **timetable(*patterns.split()))[0]) == set(tracks.split())


def test_a_slow_express_round_a_horseshoe_adds_no_chord(load):
    files = timetable("ABCD")
    files["trips"] += "R,week,X\n"
    files["stop_times"] += "X,9:00:00,9:00:00,A,1\nX,9:25:00,9:25:00,D,2\n"
    scenario, _ = load(stops=stops(A=(0, 0), B=(0, 20), C=(6, 20), D=(6, 0)), **files)
    assert joined(scenario) == {"AB", "BC", "CD"}


def test_calendars_and_their_exceptions(load):
    exceptions = EXCEPTIONS + "week,20240105,2\nweek,20240107,1\n"
    assert load(date(2024, 1, 31))[0].trains
    assert load(date(2024, 1, 7), calendar=None, calendar_dates=exceptions)[0].trains
    with pytest.raises(InputError, match="2024-01-03, 2024-01-04 and 2024-01-07"):
        load(calendar_dates=exceptions)
    with pytest.raises(InputError, match="2024-01-29, 2024-01-30 and 2024-01-31"):
        load(date(2030, 1, 1))


@pytest.mark.parametrize("kind", [0, 1, 2, 5, 7, 12, 106, 401, 900, 1400, 3, 4, 200, 714])
def test_rail_of_all_kinds_is_the_default(load, kind):
    routes = f"route_id,route_long_name,route_type\nR,Coast,{kind}\n"
    assert load(only=["coast"], routes=routes)[0].trains
    if kind in (3, 4, 200, 714):
        with pytest.raises(InputError, match="no rail routes"):
            load(routes=routes)
    else:
        assert load(routes=routes)[0].trains


def test_platforms_join_their_station_and_namesakes_are_told_apart(load):
    rows = [
        *("P,Central,0,", "A,Platform 1,0.1,P", "B,Platform 2,0.2,P"),
        *("C,Mill,10,", "D,Mill,10.1,", "E,Mill,30,"),
    ]
    text = "stop_id,stop_name,stop_lon,parent_station,stop_lat\n"
    for key, name, x, parent in (row.split(",") for row in rows):
        text += f"{key},{name},{float(x) * KM},{parent},0\n"
    scenario, notes = load(stops=text, **timetable("ABCE", "EDB"))
    assert sorted(scenario.station_named) == ["Central", "Mill (C)", "Mill (E)"]
    assert "named apart" in notes and "joined to the call before" in notes


def test_frequencies_stop_before_their_end(load):
    periods = FREQUENCIES + "T0,23:00:00,24:00:00,1800\nT0,24:00:00,24:20:00,900\n"
    repeated = load(frequencies=periods)[0].trains[1:]
    assert [train.name for train in repeated] == ["T0 23:00", "T0 23:30", "T0 24:00", "T0 24:15"]
    assert repeated[-1].calls[-1].arrive == 24 * 60 + 35


def test_times_are_filled_rounded_and_kept_a_minute_apart(load):
    times = TIMES + (
        "T0,24:30:00,24:30:00,C,30,1,\nT0,,,B,7,1,0\nT0,23:50:00,23:50:00,A,1,,1\n"
        "T1,8:00:00,8:00:10,A,1\nT1,8:00:20,8:00:25,B,2,,1\nT1,8:09:40,,C,3\n"
    )
    scenario, notes = load(stop_times=times, stops=stops(A=(0, 0), B=(5, 0), C=(20, 0)))
    assert [train.calls for train in scenario.trains] == [
        (Call("A", None, 480), Call("B", 481, 481, set_down=False), Call("C", 490)),
        (Call("A", None, 1430), Call("B", 1440, 1440, pick_up=False), Call("C", 1470)),
    ]
    for told in ("1 blank time", "3 calls rounded", "1 call put later", "2 calls kept without"):
        assert told in notes


def test_a_feed_that_went_through_a_spreadsheet(load):
    times = TIMES + "T0,8:00:00,8:00:00,A,1.0\nT0,8:10:00,8:10:00,B,2.0,1.0\nT0,8:20:00,,C,3.0\n"
    scenario, _ = load(stop_times=times.replace(",", ";").encode("utf-16"))
    assert scenario.trains[0].calls[1] == Call("B", 490, 490, pick_up=False)


def test_a_broken_trip_is_left_out_and_named(load):
    scenario, notes = load(**timetable("ABC", "AZ", "A"))
    assert [train.name for train in scenario.trains] == ["T0"]
    assert 'row 6, column stop_id, value "Z"' in notes and "fewer than two stations" in notes


def test_a_network_across_the_date_line_stays_together(load):
    text = "stop_id,stop_lat,stop_lon\nA,60,179.8\nB,60,180\nC,60,-179.8\n"
    first, _, last = load(stops=text)[0].stations
    assert math.isclose(last.x - first.x, 22.24, abs_tol=0.05)


REFUSED = {
    "no stops.txt": {"stops": None},
    "column trip_id": {"trips": "route_id,service_id\nR,week\n"},
    "column end_date": {"calendar": CALENDAR.replace("20240131", "someday")},
    "headway_secs": {"frequencies": FREQUENCIES + "T0,8:00:00,9:00:00,0\n"},
    "1,000,000 calls": {"frequencies": FREQUENCIES + "T0,0:00:00,9999:00:00,1\n"},
    "times its size": {"stop_times": TIMES + "\n" * 11_000_000},
    "Did you mean Coast": {"only": ["Caost"]},
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_feed_that_cannot_be_used_names_its_cause(load, cause):
    with pytest.raises(InputError, match=cause):
        load(**REFUSED[cause])


@given(
    st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=6, max_size=6),
    st.lists(st.text("ABCDEF", min_size=1, max_size=7), min_size=1, max_size=5),
    st.sampled_from(["stops", "trips", "stop_times", "calendar"]),
    st.integers(0, 300),
    st.text('0123456789:,"\n-.AB', max_size=4),
)
def test_any_feed_gives_a_sound_scenario_or_a_clear_error(
    tmp_path_factory, positions, patterns, damaged, at, junk
):
    placed = stops(**dict(zip("ABCDEF", positions, strict=True)))
    files = {"stops": placed, "calendar": CALENDAR, **timetable(*patterns)}
    files[damaged] = files[damaged][:at] + junk + files[damaged][at + len(junk) :]
    try:
        scenario, _ = import_feed(feed(tmp_path_factory.mktemp("feed"), **files), FRIDAY, 1)
    except InputError as error:
        assert error.faults and all(fault.file and fault.text for fault in error.faults)
    else:
        assert not validate(scenario).flaws


@pytest.mark.parametrize(
    "text",
    [
        "trip_id,stop_id\n" + "T0,A\nT1,B\nT10,C\n" * 5,
        '\ufeff"stop_id","trip_id"\r\n' + '"A","T0"\r\n"T0","T2"\r\nB,T1\r\n' * 5,
    ],
)
def test_a_glance_counts_the_calls_of_the_chosen_trips_only(tmp_path, text):
    opened = Feed(feed(tmp_path, stop_times=text))
    assert opened.surely_more("stop_times.txt", "trip_id", {"T0", "T1"}, 9)
    assert not opened.surely_more("stop_times.txt", "trip_id", {"T0", "T1"}, 10)


@pytest.mark.parametrize(
    ("today", "offered"),
    [
        (FRIDAY, FRIDAY),
        (date(2024, 1, 7), date(2024, 1, 8)),
        (date(2020, 6, 1), date(2024, 1, 1)),
        (date(2030, 6, 1), date(2024, 1, 31)),
    ],
)
def test_the_date_offered_is_today_or_the_nearest_busy_one(tmp_path, today, offered):
    assert read_index(Feed(feed(tmp_path))).likeliest_date({"R"}, today) == offered


def test_a_service_that_outlives_the_rest_does_not_make_today_the_date(tmp_path):
    files = timetable("ABC", "AC", "AB", "BC")
    files["trips"] = files["trips"].replace("week,T3", "ever,T3")
    path = feed(tmp_path, calendar=CALENDAR + "ever,1,1,1,1,1,1,1,20240101,20991231\n", **files)
    assert read_index(Feed(path)).likeliest_date({"R"}, date(2030, 6, 1)) == date(2024, 1, 31)
