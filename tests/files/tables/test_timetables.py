"""Tables of trains as people lay them out."""

from datetime import date, timedelta
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railsched_gui.model.faults import InputError
from tests.support.sheets import read_tables, timetable

LIST = "Train,Capacity,Station,Arrive,Depart / "
STOPPING = "T1: Ash 8:00, Birch 8:20-8:30, Dale 9:20"
ONE_TIME = "T1: Ash 8:00, Birch 8:20, Dale 9:20"
EXPRESS = "T1: Ash 8:00, Dale 9:20"
TWO_DAYS = "T1: Ash 8:00, Dale 34:20"

LAYOUTS = {
    "a column a train": (
        "Station,T1,T2 / Capacity,4,6 / Ash,08:00,10:00 / Birch,08:20,| / Dale,09:20,11:20",
        f"{ONE_TIME}; T2: Ash 10:00, Dale 11:20",
    ),
    "a printed German grid": (
        "km;Bahnhof;;T1 / ;Kapazität;;4 / 0;Ash;ab;08.00 / 10;Birch;an;08.20 / ;;ab;08.30"
        " / 30;Dale;an;09.20",
        STOPPING,
    ),
    "a grid with two columns a train": (
        "Station,T1, / ,arr,dep / Capacity,4, / Ash,,0800 / Birch,0820,0830 / Dale,0920,",
        STOPPING,
    ),
    "a grid read upwards": (
        "Station,T1 / Dale,09:20 / Birch,08:20 / Ash,08:00 / Capacity,4",
        ONE_TIME,
    ),
    "a dated grid, over midnight": (
        "Station,T1 / Date,2026-03-02 / Capacity,4 / Ash,23:00 / Dale,01:20",
        "T1: Ash 23:00, Dale 25:20",
    ),
    "a column a station": (
        "Train,Capacity,Ash,Birch arr,Birch dep,Cedar,Dale / T1,4,08:00,08:20,08:30,,09:20",
        STOPPING,
    ),
    "a row a train": ("Train,Capacity,From,Depart,To,Arrive / T1,4,Ash,08:00,Dale,09:20", EXPRESS),
    "a row a leg": (
        "Train,Capacity,From,To,Dep,Arr / T1,4,Ash,Birch,08:00,08:20 / T1,4,Birch,Dale,08:30,09:20",
        STOPPING,
    ),
    "numbered stops": (
        "Train,Cars,Stop 1,Time 1,Stop 2,Time 2,Stop 3,Time 3 / T1,4,Ash,08:00,Dale,09:20,,",
        EXPRESS,
    ),
    "a stop on the way": (
        "Train,Cars,From,Dep,Via,Arr,Dep,To,Arr / T1,4,Ash,08:00,Birch,08:20,08:30,Dale,09:20",
        STOPPING,
    ),
    "one time a call": (
        "Train,Cars,Station,Departure / T1,4,Ash,08:00 / ,,Birch,08:20 / ,,Dale,09:20",
        ONE_TIME,
    ),
    "two rows a stop": (
        f"{LIST}T1,4,Ash,,08:00 / T1,4,Birch,08:20, / T1,4,Birch,,08:30 / T1,4,Dale,09:20,",
        STOPPING,
    ),
    "events after the names": (
        "Train,Cars,Station,Time / T1,4,Ash dep,08:00 / T1,4,Birch arr,08:20"
        " / T1,4,Birch dep,08:30 / T1,4,Dale arr,09:20",
        STOPPING,
    ),
    "a column of events": (
        "Train,Cars,Station,What,Time / T1,4,Ash,Dep,08:00 / T1,4,Birch,Arr,08:20"
        " / T1,4,Birch,Dep,08:30 / T1,4,Cedar,Pass,08:50 / T1,4,Dale,Arr,09:20",
        STOPPING,
    ),
    "a column of passing times": (
        "Train,Cars,Station,Arr,Dep,Pass / T1,4,Ash,,08:00, / T1,4,Birch,,,08:20"
        " / T1,4,Dale,09:20,,",
        EXPRESS,
    ),
    **{
        f"passing as {mark}": (
            f"{LIST}T1,4,Ash,-,08:00 / T1,4,Birch,{mark},{mark} / T1,4,Dale,09:20,End",
            EXPRESS,
        )
        for mark in ("|", "–", "...", "pass", "Durchfahrt", "(08:20)", "08/20")
    },
    "a heading for each train": (f"{LIST}T1,4,,, / ,,Ash,,08:00 / ,,Dale,09:20,", EXPRESS),
    "calls out of order, numbered": (
        "Train,Cars,Seq,Station,Arr,Dep / T1,4,2,Dale,09:20, / T1,4,1,Ash,,08:00",
        EXPRESS,
    ),
    "the stations' own numbers": (
        "Train,Cars,Stop no,Station,Arr,Dep / T1,4,4,Ash,,08:00 / T1,4,1,Dale,09:20,",
        EXPRESS,
    ),
    "a long night": (
        f"{LIST}T1,4,Ash,,18:00 / T1,4,Dale,07:30,",
        "T1: Ash 18:00, Dale 31:30",
    ),
    "calls seconds apart": (
        f"{LIST}T1,4,Ash,,08:20:30 / T1,4,Dale,08:21:10,",
        "T1: Ash 8:21, Dale 8:22",
    ),
    "one number twice": (
        f"{LIST}T1,4,Ash,,08:00 / T1,4,Dale,09:20, / T1,4,Ash,,14:00 / T1,4,Dale,15:20,",
        "T1 (08:00): Ash 8:00, Dale 9:20; T1 (14:00): Ash 14:00, Dale 15:20",
    ),
    "one number on two dates and routes": (
        "Date,Train,Cars,Station,Time / 2026-03-02,T1,4,Ash,08:00 / 2026-03-02,T1,4,Birch,09:00"
        " / 2026-03-04,T1,4,Cedar,08:00 / 2026-03-04,T1,4,Dale,09:00",
        "T1 (2 Mar): Ash 8:00, Birch 9:00; T1 (4 Mar): Cedar 56:00, Dale 57:00",
    ),
    "a date in three columns": (
        "Train,Cars,Station,Year,Month,Day,Time / T1,4,Ash,2026,2,28,08:00"
        " / T1,4,Dale,2026,3,1,10:20",
        TWO_DAYS,
    ),
    "from Sunday into Monday": (
        f"{LIST}T1,4,Ash,,Sun 08:00 / T1,4,Dale,Mon 10:20,",
        "T1: Ash 152:00, Dale 178:20",
    ),
    "a change of the clocks": (
        f"{LIST}T1,4,Ash,,2026-10-24T08:00+02:00 / T1,4,Dale,2026-10-25T10:20+01:00,",
        TWO_DAYS,
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_gives_its_trains_and_a_note(tmp_path, layout):
    text, wanted = LAYOUTS[layout]
    scenario, notes = read_tables(tmp_path, trains=text)
    assert timetable(scenario) == wanted
    assert scenario.trains[0].capacity == 4
    assert ("trains.csv" in notes) == (layout != "the stations' own numbers")


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Date", "2026-03-02", "2026-03-03"),
        ("Departure Date", "13/03/2026", "14/03/2026"),
        ("Op. Date", "20260302", "20260303"),
        ("Datum", "2. März 2026", "3. März 2026"),
        ("Fecha", "2 de enero de 2026", "3 de enero de 2026"),
        ("Day", "1", "2"),
        ("Day of trip", "0", "1"),
        ("Day", "Mon", "Tuesday"),
        ("Dzień", "poniedziałek", "wtorek"),
    ],
)
def test_a_day_belongs_to_its_row(tmp_path, header, first, second):
    text = f"{header},{LIST}{first},T1,4,Ash,,08:00 / {second},T1,4,Dale,10:20,"
    assert timetable(read_tables(tmp_path, trains=text)[0]) == TWO_DAYS


def test_the_only_weekday_named_is_day_1(tmp_path):
    text = f"Day,{LIST}Tue,T1,4,Ash,,08:00 / Tue,T1,4,Dale,09:20,"
    assert timetable(read_tables(tmp_path, trains=text)[0]) == EXPRESS


def test_dates_that_are_not_the_trains_get_a_note_of_their_own(tmp_path):
    text = f"Inspection date,{LIST}2026-03-02,T1,4,Ash,,08:00 / 2026-03-09,T1,4,Dale,09:20,"
    scenario, notes = read_tables(tmp_path, trains=text)
    assert (timetable(scenario), scenario.start_date) == (EXPRESS, None)
    assert "column Inspection date: These days were not read" in notes


@pytest.mark.parametrize(
    "calls",
    [
        "T1,4,Ash,,11:30 / T1,4,Dale,01:10,",
        "T1,4,Ash,,18:00 / T1,4,Dale,15:30,",
        "T1,4,Ash,,08:00 / T1,4,Birch,, / T1,4,Dale,09:20,",
    ],
)
def test_what_may_be_a_slip_is_refused(tmp_path, calls):
    with pytest.raises(InputError, match="row 3"):
        read_tables(tmp_path, trains=LIST + calls)


def test_trains_alone_make_their_stations_and_track(tmp_path):
    trains = "Station,T1,T2 / Cars,4,4 / Ash,08:00,10:00 / Birch,08:30,| / Dale,09:30,11:20"
    scenario, notes = read_tables(tmp_path, stations=None, tracks=None, trains=trains)
    assert [track[:3] for track in scenario.tracks] == [("Ash", "Birch", 25), ("Birch", "Dale", 50)]
    assert "estimates" in notes


STATIONS = ("Ash", "Birch", "Cedar", "Dale")
SPELLINGS = ("{:02}:{:02}", "{:02}{:02}", "{}h{:02}", "{:02}{:02} hrs", "{}:{:02} Uhr")


@st.composite
def runs(draw):
    """A train's arrival and departure at each station, or None where it passes."""
    steps = draw(st.lists(st.integers(1, 170), min_size=7, max_size=7))
    times = list(accumulate(steps, initial=draw(st.integers(0, 1439))))
    calls = [(times[2 * n], times[2 * n + 1]) for n in range(4)]
    middle = [call if draw(st.booleans()) else None for call in calls[1:3]]
    return [(None, calls[0][0]), *middle, (calls[3][0], None)]


def laid_out(layout, trains, spelling):
    def at(minutes):
        return "" if minutes is None else spelling.format(minutes // 60 % 24, minutes % 60)

    def times(call):
        return list(map(at, call)) if call else ["|", "|"]

    named = [(f"T{number}", calls) for number, calls in enumerate(trains)]
    stops = [(t, s, call) for t, calls in named for s, call in zip(STATIONS, calls, strict=True)]
    if layout == "list":
        return LIST + " / ".join(",".join([t, "4", s, *times(call)]) for t, s, call in stops)
    if layout == "dated events":
        days = [date(2026, 3, 2) + timedelta(days) for days in range(3)]
        events = [(t, s, m) for t, s, call in stops for m in call or () if m is not None]
        rows = [f"{days[m // 1440]},{t},4,{s},{at(m)}" for t, s, m in events]
        return " / ".join(["Date,Train,Cars,Station,Time", *rows])
    labels = [f"{station} {event}" for station in STATIONS for event in ("arr", "dep")]
    grid = [["Train", "Capacity", *labels]]
    grid += [
        [name, "4", *(text for call in calls for text in times(call))] for name, calls in named
    ]
    return " / ".join(map(",".join, zip(*grid, strict=True) if layout == "down" else grid))


@settings(max_examples=60)
@given(
    st.lists(runs(), min_size=1, max_size=3),
    st.sampled_from(["list", "dated events", "down", "across"]),
    st.sampled_from(SPELLINGS),
)
def test_any_timetable_reads_the_same_in_any_layout(tmp_path_factory, trains, layout, spelling):
    # Over 12 hours without a call, only a date says which day is meant.
    trains = [calls for calls in trains if any(calls[1:3]) or calls[3][0] - calls[0][1] < 720]
    if trains:
        text = laid_out(layout, trains, spelling)
        scenario, _ = read_tables(tmp_path_factory.mktemp("layout"), trains=text)
        wanted = [
            [(station, *call) for station, call in zip(STATIONS, calls, strict=True) if call]
            for calls in trains
        ]
        assert [[call[:3] for call in train.calls] for train in scenario.trains] == wanted
