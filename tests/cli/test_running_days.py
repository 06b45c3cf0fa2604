"""Running days and standing orders, from tables and feeds to assignments."""

import csv
import json
from datetime import date

import pytest

import railsched_gui
from railsched_gui.cli.main import main
from tests.support.feeds import feed

HEADER = "train,capacity,station,arrive,depart"
LOCAL = f"{HEADER},days\nLocal,2,Ash,,08:00,{{}}\nLocal,2,Dale,09:00,,\n"
UNDATED = f"{HEADER}\nLocal,2,Ash,,08:00\nLocal,2,Dale,09:00,\n"
COAL = "job,origin,destination,cars,ready,due,repeats\nCoal,Ash,Dale,2,07:00,12:00,{}\n"


@pytest.fixture
def run(tmp_path, capsys):
    """Solves a folder; gives the figures or the exit status, the notes, and the rides."""

    def run(trains, jobs, *flags):
        tables = {
            "stations": "station\nAsh\nDale\n",
            "tracks": "from,to,km\nAsh,Dale,40\n",
            "trains": trains,
            "jobs": jobs,
        }
        (tmp_path / "week").mkdir(exist_ok=True)
        for name, text in tables.items():
            (tmp_path / "week" / f"{name}.csv").write_text(text)
        out = tmp_path / "out.csv"
        status = main(["solve", str(tmp_path / "week"), "--json", "--out", str(out), *flags])
        said = capsys.readouterr()
        if status:
            return status, said.err, []
        rows = csv.DictReader(out.read_text("utf-8-sig").splitlines())
        return json.loads(said.out), said.err, [(r["job"], r["train"], r["depart"]) for r in rows]

    return run


def test_assignments_name_the_train_plainly_and_each_occurrence_by_its_day(run):
    figures, notes, rides = run(LOCAL.format("Mon-Fri"), COAL.format("Mo We Sa"))
    assert rides == [
        ("Coal/1", "Local", "08:00"),
        ("Coal/3", "Local", "56:00"),
        ("Coal/6", "Local", "176:00"),
    ]
    assert (figures["on_time"], figures["delivered"], figures["optimal"], notes) == (4, 6, True, "")


def test_days_sets_how_long_both_repeat(run):
    figures, _, rides = run(LOCAL.format("daily"), COAL.format("daily"), "--days", "16")
    assert (figures["on_time"], len(rides)) == (32, 16)
    assert ("Coal/16", "Local", "368:00") in rides


def test_dates_give_the_start_date_and_weekdays_follow_it(run):
    jobs = COAL.format("04.03.2026; 13.03.2026")
    _, notes, rides = run(LOCAL.format("Fri"), jobs)
    assert rides == [("Coal/1", "Local", "56:00")]
    assert "day first" in notes
    assert "Only 7 days are planned, which leaves out later days of Coal" in notes


@pytest.mark.parametrize(
    "jobs",
    [
        "job,origin,destination,cars,ready,due\nJ1,Ash,Dale,2,2026-03-02 07:00,2026-03-02 12:00\n"
        "J2,Ash,Dale,2,2026-03-04 18:00,2026-03-05 12:00\n",
        "Date,job,origin,destination,cars,ready,due\n2026-03-02,J1,Ash,Dale,2,07:00,12:00\n"
        "2026-03-05,J2,Ash,Dale,2,07:00,12:00\n",
    ],
)
def test_undated_trains_run_daily_beside_jobs_on_several_dates(run, jobs):
    figures, notes, rides = run(UNDATED, jobs)
    assert rides == [("J1", "Local", "08:00"), ("J2", "Local", "80:00")]
    assert figures["on_time"] == 4
    assert "taken to run every day" in notes


def test_trains_run_once_beside_jobs_without_dates(run):
    jobs = "job,origin,destination,ready\nJ1,Ash,Dale,07:00\nJ2,Ash,Dale,31:00\n"
    figures, notes, _ = run(UNDATED, jobs, "--days", "3")
    assert figures["delivered"] == 1
    assert "so this changes nothing" in notes


@pytest.mark.parametrize(
    ("trains", "note"),
    [
        (LOCAL.format("about 2"), "left out, because none of its values can be read"),
        (LOCAL.format("Tue").replace(",0", ",2026-03-02 0"), "the row's times have dates"),
    ],
)
def test_an_old_days_column_is_left_out_with_a_note(run, trains, note):
    _, notes, rides = run(trains, COAL.format(""))
    assert rides == [("Coal", "Local", "08:00")]
    assert note in notes


def test_one_number_with_other_times_on_other_days_is_two_trains(run):
    trains = LOCAL.format("Mon-Fri") + "Local,2,Ash,,10:00,Sat\nLocal,2,Dale,11:00,,\n"
    assert run(trains, COAL.format("Sat"))[2] == [("Coal/6", "Local (Sat)", "130:00")]


@pytest.mark.parametrize(
    ("jobs", "flags", "said"),
    [
        (
            COAL.format("daily") + "Ore,Ash,Dale,1,07:00,,Funday\n",
            (),
            ("row 3", "repeats", "Funday", "Mon-Fri"),
        ),
        (COAL.format("daily") + "Coal/2,Ash,Dale,1,07:00,,\n", (), ("row 2", "except day 2")),
        (COAL.format("daily").replace(",2,", ",20000,"), ("--days", "900"), ("10,000,000 cars",)),
        (COAL.format("daily").replace("12:00", "99:00"), ("--days", "1000"), ("past day 1,000",)),
    ],
)
def test_refusals_name_the_place_and_the_remedy(run, jobs, flags, said):
    status, message, _ = run(LOCAL.format("daily"), jobs, *flags)
    assert status == 2
    assert all(words in message for words in said), message


@pytest.mark.parametrize("days", ["0", "1001", "many"])
def test_a_horizon_out_of_range_is_refused(run, days, capsys):
    with pytest.raises(SystemExit, match="2"):
        run(LOCAL.format("daily"), COAL.format(""), "--days", days)
    assert "--days" in capsys.readouterr().err


def test_replanning_finds_each_rides_run_by_its_time(run, tmp_path):
    before = run(LOCAL.format("daily"), COAL.format("daily"), "--days", "3")[2]
    plan = (tmp_path / "out.csv").rename(tmp_path / "plan.csv")
    jobs = COAL.format("daily") + "Ore,Ash,Dale,2,00:00,,\n"
    flags = "--days", "4", "--from-plan", str(plan), "--now", "Day 2 12:00"
    assert run(LOCAL.format("daily"), jobs, *flags)[2][:2] == before[:2]


@pytest.mark.parametrize("name", ["a.railsched", "a.xlsx", "folder"])
def test_the_python_interface_plans_saves_and_exports_a_week(run, tmp_path, name):
    run(LOCAL.format("135"), COAL.format("135"), "--days", "9")
    solved = railsched_gui.solve(railsched_gui.load(tmp_path / "week"), days=9)
    railsched_gui.save(solved, tmp_path / name)
    assert railsched_gui.load(tmp_path / name) == solved
    assert solved.plan.parts[-1].rides[0].train == "Local, Mon week 2"
    railsched_gui.export(solved, tmp_path / "again.csv")
    assert (tmp_path / "again.csv").read_bytes() == (tmp_path / "out.csv").read_bytes()


def converted(tmp_path, capsys, *flags):
    """A weekday train, off on 10 January, under two services; and one that runs past midnight."""
    trips = "route_id,service_id,trip_id,trip_short_name\nR,week,a,1\nR,extra,b,1\nR,week,c,9\n"
    times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" + "".join(
        f"{trip},{hour + n}:30:00,{hour + n}:30:00,{stop},{n}\n"
        for trip, hour in (("a", 8), ("b", 8), ("c", 23))
        for n, stop in enumerate("ABC")
    )
    dates = "service_id,date,exception_type\nweek,20240110,2\nextra,20240106,1\n"
    path = feed(tmp_path, trips=trips, stop_times=times, calendar_dates=dates)
    arguments = [str(path), str(tmp_path / "out"), "--capacity", "4", "--date", "2024-01-02"]
    assert main(["convert", *arguments, *flags]) == 0
    return railsched_gui.load(tmp_path / "out"), capsys.readouterr().err


def test_several_days_of_a_feed_have_each_trip_once_and_the_day_before(tmp_path, capsys):
    document, notes = converted(tmp_path, capsys, "--days", "21")
    assert [(t.name, t.days, t.calls[0][:3]) for t in document.scenario.trains] == [
        ("9 (day before)", "", ("B", None, 30)),
        ("1", "Mon-Fri, 2024-01-06 except 2024-01-10", ("A", None, 510)),
        ("9", "Mon-Fri except 2024-01-10", ("A", None, 1410)),
    ]
    assert (len(document.planned.trains), document.scenario.start_date) == (30, date(2024, 1, 2))
    assert "1 train of the day before included" in notes


def test_part_of_a_week_of_a_feed_claims_no_other_days(tmp_path, capsys):
    document, _ = converted(tmp_path, capsys, "--days", "6")
    assert document.scenario.trains[1].days == "2024-01-02 to 2024-01-06"


def test_one_day_of_a_feed_counts_the_trains_of_the_day_before(tmp_path, capsys):
    document, notes = converted(tmp_path, capsys)
    assert [(t.name, t.days) for t in document.scenario.trains] == [("1", ""), ("9", "")]
    assert "1 train of the day before, still running after midnight, left out" in notes
