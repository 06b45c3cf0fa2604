from dataclasses import replace
from itertools import pairwise

import pytest

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.naming import unused_name, unused_names
from railsched_gui.model.edits.records import delete, duplicate, rename, touched_by_deleting
from railsched_gui.model.edits.scenario.jobs import add_job
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Operations, Override, OverrideKind
from railsched_gui.model.scenario import Call, Job, Track
from railsched_gui.model.scenario.validation import validate
from tests.support.scenarios import line, random_network, train

B = Ref(Kind.STATION, "B")


def railway(tracks=None, trains=(), jobs=()):
    scenario = line("ABCD", trains, jobs)
    return Document(replace(scenario, tracks=tuple(tracks or scenario.tracks)))


def test_names_count_on():
    assert unused_name({"J07", "J08"}, "J07") == "J09"
    assert unused_name({"Waldo"}, "Waldo") == "Waldo 2"
    assert unused_names({"J9"}, ["J9", "J9", "K"]) == ["J10", "J11", "K"]


def test_a_rename_carries_through_and_leaves_other_tables_alone():
    before = railway(trains=[train("T", 1, "AB")], jobs=[Job("J", "C", "D")])
    before = replace(
        before, operations=Operations(overrides=(Override(OverrideKind.PIN, "J", "T"),))
    )
    after = rename(rename(before, B, "  New  Town "), Ref(Kind.TRAIN, "T"), "U")
    assert after.scenario.trains[0].calls[1].station == after.scenario.tracks[0].end == "New Town"
    assert after.operations.overrides[0].train == "U"
    assert after.scenario.jobs is before.scenario.jobs


@pytest.mark.parametrize("name", ["", " ", "A", "a", "x" * 201])
def test_blank_taken_and_endless_names_are_refused(name):
    with pytest.raises(EditRefused):
        rename(railway(), B, name)


def test_a_deleted_stations_tracks_merge_with_their_limits():
    tracks = Track("A", "B", 0.1, max_cars=9), Track("B", "C", 0.2, True, 4), Track("C", "D", 5)
    after = delete(railway(tracks), [B, Ref(Kind.TRACK, "A – B")])
    assert after.scenario.tracks == (Track("A", "C", 0.3, True, 4), Track("C", "D", 5))


def test_at_a_junction_only_the_ways_that_trains_take_are_joined():
    star = [Track("A", "B", 1), Track("B", "C", 2), Track("B", "D", 4)]
    after = delete(railway(star, [train("T", 1, "AD")]), [B])
    assert after.scenario.tracks == (Track("A", "D", 5),)


def test_what_a_deletion_touches_is_what_it_does():
    trains = [train("Stops", 1, "ABC"), train("Passes", 1, "AC"), train("Ends", 1, "AB")]
    before = railway(None, [*trains, train("Back", 1, "DCBCD")], [Job("J", "B", "D")])
    assert touched_by_deleting(before, [B]) == (("Stops", "Back"), ("Passes",), ("Ends",), ("J",))
    after = delete(before, [B]).scenario
    assert (list(after.train_named), after.jobs) == (["Stops", "Passes", "Back"], ())
    assert after.trains[2].calls[1] == Call("C", 60, 180)


def test_deleting_any_stations_leaves_a_sound_scenario_sound():
    for seed in range(80):
        scenario = random_network(seed, stations=7)
        assert not validate(scenario).flaws
        for pair in pairwise(scenario.station_named):
            for names in (pair[:1], pair):
                after = delete(Document(scenario), [Ref(Kind.STATION, name) for name in names])
                assert validate(after.scenario).flaws == (), (seed, names)


def test_stations_duplicated_together_bring_their_track():
    after, made = duplicate(railway(), [Ref(Kind.STATION, "A"), B])
    assert [ref.name for ref in made] == ["A 2", "B 2"]
    assert after.scenario.tracks[-1] == Track("A 2", "B 2", 50.0)
    assert len({(station.x, station.y) for station in after.scenario.stations}) == 6


def test_a_job_is_added_between_two_stations():
    after, name = add_job(railway(jobs=[Job("W07", "A", "B")]), "B", "D")
    assert (name, after.scenario.jobs[-1]) == ("W08", Job("W08", "B", "D"))
    for ends in ("BB", "BX"):
        with pytest.raises(EditRefused):
            add_job(after, *ends)
