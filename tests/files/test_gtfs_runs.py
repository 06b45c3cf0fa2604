"""Repeats, through trains, flexible stops, clock changes and shapes."""

from datetime import date

import pytest

from railsched_gui.engines.solve import solve
from railsched_gui.files.gtfs.importer import import_feed
from railsched_gui.model.base import limits
from railsched_gui.model.scenario import Call, Job, Scenario
from railsched_gui.model.scenario.validation import validate
from railsched_gui.model.settings import Settings, Transfers
from tests.support.feeds import CALENDAR, KM, feed, stops, timetable

LINE = stops(A=(0, 0), B=(10, 0), C=(20, 0), D=(20, 10))
LINKS = "from_trip_id,to_trip_id,transfer_type\n"


@pytest.fixture
def load(tmp_path):
    def load(day=date(2024, 1, 5), **files):
        scenario, notes = import_feed(feed(tmp_path, **{"stops": LINE, **files}), day, 6)
        assert not validate(scenario).flaws
        return scenario, "\n".join(map(str, notes))

    return load


def trips(**described):
    """Each as `service,number,block A 8:00 B 8:30!`; no car gets on or off at a `!`."""
    listed = "trip_id,route_id,service_id,trip_short_name,block_id\n"
    times = "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type\n"
    for trip, text in described.items():
        head, *words = text.split()
        listed += f"{trip},R,{head}\n"
        for place, (stop, word) in enumerate(zip(words[::2], words[1::2], strict=True)):
            time, closed = word.rstrip("!"), int("!" in word)
            times += f"{trip},{place},{stop},{time},{time},{closed},{closed}\n"
    return {"trips": listed, "stop_times": times}


def ways(scenario):
    return {t.name: "".join(call.station for call in t.calls) for t in scenario.trains}


def delivered(scenario, origin, destination, transfers):
    jobs = (Job("J", origin, destination),)
    loaded = Scenario(scenario.stations, scenario.tracks, scenario.trains, jobs)
    return solve(loaded, Settings(transfers=transfers)).figures.delivered


@pytest.mark.parametrize(
    ("first", "second", "trains"),
    [
        ("week,365, A 6:20 B 7:20", "also,365, A 6:20 B 7:20", 1),
        ("week,, A 6:20 B 7:20", "also,, A 6:20 B 7:20", 1),
        ("week,365, A 6:20 B 7:20", "week,367, A 6:20 B 7:20", 2),
        ("week,365, A 6:20 B 7:20", "also,365, A 9:20 B 9:50", 2),
        ("week,365, A 6:20 B 7:20", "also,365, A 6:20 C 7:20", 2),
    ],
)
def test_a_trip_listed_again_is_one_train(load, first, second, trains):
    calendar = CALENDAR + "also,1,1,1,1,1,1,1,20240102,20240131\n"
    scenario, notes = load(calendar=calendar, **trips(T1=first, T2=second))
    assert len(scenario.trains) == trains
    assert ("1 trip left out for repeating" in notes) == (trains == 1)


@pytest.mark.parametrize(("block", "link"), [("K", ""), ("", "T1,T2,4\n"), ("K", "T1,T2,4.0\n")])
def test_a_car_stays_aboard_a_train_that_runs_on(load, block, link):
    files = trips(T1=f"week,,{block} A 8:00 B 8:30!", T2=f"week,,{block} B 8:32! C 9:00")
    scenario, notes = load(transfers=LINKS + link, **files)
    assert ways(scenario) == {"T1/T2": "ABC"}
    assert scenario.trains[0].calls[1] == Call("B", 510, 512, pick_up=False, set_down=False)
    assert delivered(scenario, "A", "C", Transfers.NONE) == 1
    assert "1 trip joined" in notes


@pytest.mark.parametrize(
    ("onward", "link", "expected"),
    [
        ("C 9:10 D 9:30", "", {"1/2": "ABCD"}),
        ("C 9:10 D 9:30", "T1,T2,5\n", {"1": "ABC", "2": "CD"}),
        ("C 9:10 B 9:20 A 9:30", "", {"1": "ABC", "2": "CBA"}),
        ("C 9:10 A 9:30", "T1,T2,4\n", {"1/2": "ABCA"}),
        ("C 9:10 B 9:20 D 9:30", "", {"1/2": "ABCBD"}),
        ("C 16:00 D 16:30", "", {"1": "ABC", "2": "CD"}),
        ("B 9:10 D 9:30", "", {"1": "ABC", "2": "BD"}),
        ("C 8:50 D 9:30", "T1,T2,4\n", {"1": "ABC", "2": "CD"}),
    ],
    ids=["on", "forbidden", "back", "back by link", "reversing", "stabled", "elsewhere", "earlier"],
)
def test_which_trips_of_a_block_are_one_train(load, onward, link, expected):
    files = trips(T1="week,1,K A 8:00 B 8:30 C 9:00", T2=f"week,2,K {onward}")
    assert ways(load(transfers=LINKS + link, **files)[0]) == expected


def test_both_portions_of_a_dividing_train_can_be_reached(load):
    files = trips(
        T1="week,1, A 8:00 B 8:30!", T2="week,1, B 8:35! C 9:00", T3="week,3, B 8:40! D 9:00"
    )
    scenario, notes = load(transfers=LINKS + "T1,T2,4\nT1,T3,4\n", **files)
    assert ways(scenario) == {"1": "ABC", "3": "BD"}
    assert delivered(scenario, "A", "D", Transfers.ANY) == 1
    assert "1 portion" in notes


@pytest.mark.parametrize("row", [",G,,8:00:00", ",,zone,8:00:00", "B,,,8:00:00"])
def test_a_flexible_stop_is_skipped_and_its_trip_kept(load, row):
    times = (
        "trip_id,stop_sequence,departure_time,stop_id,location_group_id,location_id,"
        f"start_pickup_drop_off_window\nT0,1,8:00:00,A\nT0,2,,{row}\nT0,3,9:00:00,C\nT1,1,,{row}\n"
    )
    scenario, notes = load(stop_times=times)
    assert ways(scenario) == {"T0": "AC"}
    assert "2 flexible stops skipped" in notes and "fewer than two stations" in notes


@pytest.mark.parametrize(
    ("zone", "day", "given", "shown", "told"),
    [
        ("Europe/Berlin", "20261024", "22:30 25:30 30:30", "22:30 25:30 29:30", "1 call put at"),
        ("Europe/Berlin", "20260328", "22:30 25:30 30:30", "22:30 25:30 31:30", "1 call put at"),
        ("Europe/Berlin", "20261025", "0:30 4:00 5:00", "1:30 4:00 5:00", "1 call put at"),
        ("America/Chicago", "20260308", "1:30 4:00 5:00", "0:30 4:00 5:00", "1 call put at"),
        ("Europe/Berlin", "20261024", "26:30 26:50 27:10", "26:30 26:50 26:51", "1 call put later"),
        ("Europe/Berlin", "20260329", "0:30 4:00 5:00", "0:30 4:00 5:00", "left as timed"),
        ("Mars/Olympus", "20261024", "22:30 25:30 30:30", "22:30 25:30 30:30", "zone is not known"),
    ],
)
def test_times_follow_the_local_clock(load, zone, day, given, shown, told):
    scenario, notes = load(
        date.fromisoformat(day),
        agency=f"agency_name,agency_timezone\nLine,{zone}\n",
        calendar_dates=f"service_id,date,exception_type\nweek,{day},1\n",
        **trips(T="week,, A {} B {} C {}".format(*given.split())),
    )
    minutes = [call.depart or call.arrive for call in scenario.trains[0].calls]
    assert " ".join(f"{m // 60}:{m % 60:02}" for m in minutes) == shown
    assert told in notes


def shaped(**paths):
    """A trip for each pattern of stops, along its path of points in km, if it has one."""
    files = timetable(*paths)
    files["trips"] = "route_id,service_id,trip_id,shape_id\n"
    rows = []
    for number, (pattern, path) in enumerate(paths.items()):
        files["trips"] += f"R,week,T{number},{pattern if path else ''}\n"
        rows += [f"{pattern},{y * KM},{x * KM},{n}\n" for n, (x, y) in enumerate(path)]
    header = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n"
    return {**files, "shapes": header + "".join(reversed(rows))}


def lengths(scenario):
    return {"".join(sorted(t.start + t.end)): round(t.km, 1) for t in scenario.tracks}


BENT = [(0, 0), (5, 12), (10, 0), (15, 0), (20, 0)]


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        ({"ABC": BENT, "AC": BENT}, {"AB": 26, "BC": 10}),
        ({"CBA": BENT}, {"AB": 26, "BC": 10}),
        ({"ABC": BENT, "AC": [(0, 0), (10, -2), (20, 0)]}, {"AB": 26, "BC": 10, "AC": 20.4}),
        ({"AC": BENT, "BD": [(10, 0), (13, 0), (20, 10)]}, {"AB": 26, "BC": 10, "BD": 15.2}),
        ({"AC": BENT, "BD": [(10, 0), (10, -5), (30, -5), (20, 10)]}, {"AC": 36, "BD": 43}),
        ({"ABC": BENT, "AC": [(0, 0), (20, 0)]}, {"AB": 26, "BC": 10}),
        ({"ABC": BENT, "ACD": []}, {"AB": 26, "BC": 10, "CD": 10}),
        ({"ABC": [(0, 50), (5, 55), (20, 50)]}, {"AB": 10, "BC": 10}),
        ({"ABCBA": BENT + BENT[::-1]}, {"AB": 26, "BC": 10}),
    ],
    ids=[
        *("express", "drawn backwards", "cut-off", "junction passed", "crossing", "ruled"),
        *("partly", "astray", "out and back"),
    ],
)
def test_shapes_settle_the_track_and_its_length(load, paths, expected):
    assert lengths(load(**shaped(**paths))[0]) == expected


def test_shapes_find_every_side_of_a_junction_and_invent_none(load):
    """Without shapes, the link from A to C is missed and one from C to D is invented."""
    places = stops(A=(0, 0), B=(2, 0.3), C=(2.6, -0.6), D=(9, 4), E=(-5, 0), F=(2.5, 6))
    wye = (1.5, -0.2)
    paths = {
        "EABF": [(-5, 0), (-2, 0.1), (0, 0), (1, -0.2), wye, (2, 0.3), (2.2, 3), (2.5, 6)],
        "EAC": [(-5, 0), (-2, 0.1), (0, 0), (1, -0.2), wye, (2, -0.5), (2.6, -0.6)],
        "FBC": [(2.5, 6), (2.2, 3), (2, 0.3), (1.8, -0.1), (2, -0.5), (2.6, -0.6)],
        "DF": [(9, 4), (6, 7), (4, 7), (2.5, 6)],
        "DC": [(9, 4), (6, 7), (4, 7), (2.5, 6), (2.2, 3), (2, 0.3), (1.8, -0.1), (2.6, -0.6)],
    }
    real = {"AE", "AB", "AC", "BC", "BF", "DF"}
    assert set(lengths(load(stops=places, **shaped(**paths))[0])) == real
    assert set(lengths(load(stops=places, **timetable(*paths))[0])) ^ real == {"AC", "CD"}


def test_shapes_that_cannot_be_used_cost_only_a_note(load, monkeypatch):
    files = shaped(ABC=BENT)
    scenario, notes = load(**files | {"shapes": files["shapes"] + "ABC,north,0,9\n"})
    assert lengths(scenario) == {"AB": 10, "BC": 10} and "1 shape left out" in notes
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2000)
    scenario, notes = load(**files | {"shapes": files["shapes"] + "\n" * 2000})
    assert lengths(scenario) == {"AB": 10, "BC": 10} and "shapes.txt: It is too large" in notes
