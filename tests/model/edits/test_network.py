from dataclasses import replace

import pytest

from railsched_gui.model.document import Document
from railsched_gui.model.edits.operations import close_track
from railsched_gui.model.edits.scenario import network
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.scenario import Call, Job, Station, Track
from railsched_gui.model.scenario.validation import validate
from tests.support.oracle import leg_capacities
from tests.support.scenarios import line, random_network, train

LINE = Document(line("ABC", [train("T", 5, "ABC")], [Job("J", "A", "C")]))


def with_tracks(*tracks):
    return Document(replace(LINE.scenario, tracks=tracks))


@pytest.mark.parametrize(
    ("station", "words"),
    [
        (Station(" a "), "already a station A"),
        (Station(""), "needs a name"),
        (Station("N", transfer_min=-1), "out of range"),
        (Station("N", x=1e12, y=0), "off the map"),
    ],
)
def test_a_bad_station_is_refused(station, words):
    with pytest.raises(EditRefused, match=words):
        network.add_station(LINE, station)


@pytest.mark.parametrize(
    ("track", "words"),
    [
        (Track("B", "A", 5), "already joins"),
        (Track("A", "A", 5), "ends where it starts"),
        (Track("A", "Z", 5), "no station Z"),
        (Track("A", "C", 0), "out of range"),
    ],
)
def test_a_bad_track_is_refused(track, words):
    with pytest.raises(EditRefused, match=words):
        network.add_track(LINE, track)


def test_opposite_one_way_tracks_may_join_the_same_stations():
    document = network.change_track(LINE, "A – B", Track("A", "B", 50, oneway=True))
    assert len(network.add_track(document, Track("B", "A", 60, oneway=True)).scenario.tracks) == 3


def test_a_changed_station_carries_its_name_through():
    scenario = network.change_station(LINE, "A", Station("Z", transfer_min=9)).scenario
    assert scenario.stations[0] == Station("Z", transfer_min=9)
    assert scenario.jobs[0].origin == scenario.tracks[0].start == "Z"


def test_moving_touches_nothing_but_positions():
    moved = network.move_stations(LINE, {"B": (1, 2)}).scenario
    assert moved.station_named["B"][2:4] == (1, 2)
    assert moved.tracks is LINE.scenario.tracks
    assert network.move_stations(LINE, {"A": (0, 0)}) is LINE


def test_a_split_divides_both_one_way_tracks():
    document = with_tracks(Track("A", "B", 50, True, 3), Track("B", "A", 60, True))
    assert network.split_track(document, "A – B", Station("N"), 0.2).scenario.tracks == (
        Track("A", "N", 10, True, 3),
        Track("N", "B", 40, True, 3),
        Track("B", "N", 48, True),
        Track("N", "A", 12, True),
    )


def test_a_train_keeps_to_a_split_track_though_another_way_is_shorter():
    document = with_tracks(Track("A", "B", 100), Track("A", "C", 5, max_cars=1), Track("C", "B", 5))
    calls = network.split_track(document, "A – B", Station("N"), 0.5).scenario.trains[0].calls
    assert calls[1] == Call("N", 30, 30, pick_up=False, set_down=False)


def test_a_closure_still_holds_trains_after_a_split():
    closed = close_track(LINE, "A – B", 0, 100)
    split = network.split_track(closed, "A – B", Station("N"), 0.5)
    assert running_scenario(split.scenario, split.operations).trains[0].calls[0].depart == 100


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("share", [0, 0.37, 1])
def test_splitting_keeps_the_km_and_every_train(seed, share):
    before = random_network(seed)
    for track in before.tracks:
        after = network.split_track(Document(before), track.name, Station("N"), share).scenario
        assert validate(after).flaws == ()
        assert sum(t.km for t in after.tracks) == pytest.approx(sum(t.km for t in before.tracks))
        for old, new in zip(before.trains, after.trains, strict=True):
            assert tuple(call for call in new.calls if call.station != "N") == old.calls
        if after.trains == before.trains:
            assert leg_capacities(after) == leg_capacities(before)
