from dataclasses import replace

import pytest

from railsched_gui.model.base import limits
from railsched_gui.model.base.units import exact_weight
from railsched_gui.model.scenario import Call, Job, Station, Track, Train
from railsched_gui.model.scenario.loads import TrackLimits
from railsched_gui.model.scenario.routes import Routes
from railsched_gui.model.scenario.timetable import Timetable
from railsched_gui.model.scenario.validation import validate
from tests.support.oracle import leg_capacities
from tests.support.scenarios import line, random_network, train

SOUND = line("ABC", [train("T", 2, "ABC")], [Job("J", "A", "C")])
SOUND = replace(SOUND, stations=(*SOUND.stations, Station("Island")))


def calling(*calls):
    return Train("X", 1, tuple(Call(*call) for call in calls))


@pytest.mark.parametrize(
    ("table", "record", "column", "words"),
    [
        ("stations", Station("A"), "station", "has this name"),
        ("stations", Station(""), "station", "no name"),
        ("stations", Station("X", transfer_min=-1), "transfer_min", "out of range"),
        ("stations", Station("X", x=float("nan")), "x", "off the map"),
        ("tracks", Track("A", "Z", 1), "to", "no station Z"),
        ("tracks", Track("B", "A", 9), "to", "already joins"),
        ("tracks", Track("A", "A", 1), "to", "ends where it starts"),
        ("tracks", Track("A", "C", 0), "km", "out of range"),
        ("trains", calling(("A", None, 0)), "train", "fewer than two"),
        ("trains", calling(("A", None, 0), ("Island", 9)), "station", "No track leads"),
        ("trains", calling(("A", None, 9), ("B", 9)), "arrive", "not after"),
        ("trains", calling(("A", 10, 9), ("B", 20)), "depart", "before it arrives"),
        ("trains", calling(("A",), ("B", 20)), "depart", "No departure"),
        ("trains", calling(("A", None, 0), ("A", 20)), "station", "twice in a row"),
        ("jobs", Job("X", "A", "A"), "destination", "already at"),
        ("jobs", Job("X", "", "A"), "origin", "No station is given"),
        ("jobs", Job("X", "A", "B", 10**9), "cars", "out of range"),
        ("jobs", Job("X", "A", "B", due=limits.MAX_MINUTES + 1), "due", "out of range"),
    ],
)
def test_one_mistake_is_one_flaw_and_the_rest_is_sound(table, record, column, words):
    records = getattr(SOUND, table)
    sound, (flaw,) = validate(replace(SOUND, **{table: (*records, record)}))
    assert (flaw.column, flaw.position) == (column, len(records))
    assert words in flaw.text
    assert sound == SOUND


def test_a_train_over_a_flawed_track_is_left_out_without_a_flaw_of_its_own():
    tracks = SOUND.tracks[0]._replace(km=-1), SOUND.tracks[1]
    sound, flaws = validate(replace(SOUND, tracks=tracks))
    assert [flaw.column for flaw in flaws] == ["km"]
    assert (sound.trains, sound.jobs) == ((), SOUND.jobs)


def test_of_equally_short_paths_a_train_takes_the_one_with_more_room():
    tracks = [Track("A", "B", 1, max_cars=2), Track("B", "D", 1)]
    tracks += [Track("A", "C", 1, max_cars=5), Track("C", "D", 1)]
    assert Routes(tracks).run("A", "D") == Routes(tracks[::-1]).run("A", "D")
    assert Routes(tracks).run("A", "D") == (("A", "C", "D"), 2, 5, TrackLimits())


def test_where_that_ties_too_the_stricter_path_counts():
    tracks = [Track("A", "B", 1), Track("B", "D", 1)]
    tracks += [Track("A", "C", 1, max_weight_t=50.0), Track("C", "D", 1, max_weight_t=80.0)]
    assert Routes(tracks).run("A", "D").limits == TrackLimits(weight=exact_weight(50))


def test_leg_capacities_match_brute_force():
    for scenario in map(random_network, range(150)):
        timetable = Timetable(scenario)
        assert leg_capacities(scenario) == {
            (name, leg - span.start): timetable.legs[leg].capacity
            for name, span in timetable.spans.items()
            for leg in span
        }
