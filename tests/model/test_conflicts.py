import random
from dataclasses import replace

import pytest

from railsched_gui.model.scenario.calls import shifted
from railsched_gui.model.single_track.conflicts import Occupancy, find_conflicts
from tests.support.conflict_oracle import brute_conflicts, railway, random_railway


def plain(conflicts):
    return sorted(
        (tuple(sorted(c.trains)), tuple(sorted((c.stations[0], c.stations[-1])))) for c in conflicts
    )


def test_conflicts_equal_a_brute_force_also_for_a_moved_train():
    answers = set()
    for seed in range(200):
        rng = random.Random(seed)
        scenario = random_railway(rng)
        occupancy, before = Occupancy(scenario), brute_conflicts(scenario)
        assert plain(occupancy.conflicts()) == before, seed
        first, *others = scenario.trains
        moved = first._replace(calls=shifted(first.calls, rng.randrange(9)))
        after = brute_conflicts(replace(scenario, trains=(moved, *others)))
        assert plain(occupancy.conflicts_of(moved)) == [c for c in after if "T0" in c[0]], seed
        assert occupancy.adds_conflict(moved) == bool(set(after) - set(before)), seed
        answers.add(occupancy.adds_conflict(moved))
        occupancy.put(moved)
        assert plain(occupancy.conflicts()) == after, seed
    assert answers == {True, False}


@pytest.mark.parametrize(
    ("tracks", "halts", "trains", "places"),
    [
        ("AB BC", "", ("A 0 C 20", "C 0 A 20"), []),
        ("AB BC", "B", ("A 0 C 20", "C 0 A 20"), ["ABC"]),
        ("AJ BJ CJ", "J", ("A 0 B 20", "B 0 A 20"), ["AJB"]),
        ("AJ BJ CJ", "J", ("A 0 B 20", "B 5 A 25"), ["BJ"]),
        ("AJ BJ CJ", "J", ("A 0 B 20", "C 5 A 25"), []),
        ("AJ BJ CJ", "J", ("A 0 J 10 40 B 50", "A 15 B 35"), ["AJB"]),
        ("AB BC", "B", ("A 0 B 10 30 A 40", "C 12 B 20"), ["ABC", "CBA"]),
        ("AB", "", ("A 0 B 10 10 A 20",), []),
        ("AB BC CA", "ABC", ("A 0 B 10", "A 0 C 10"), ["ring"]),
    ],
)
def test_halts_junctions_turning_back_and_rings(tracks, halts, trains, places):
    found = ["".join(c.stations) for c in find_conflicts(railway(tracks, halts, *trains))]
    assert ["ring" if way[0] == way[-1] else way for way in found] == places


def test_a_line_for_each_direction_allows_meeting_but_not_overtaking():
    trains = "A 0 B 30", "B 0 A 30", "A 5 B 20"
    (conflict,) = find_conflicts(railway("AB BA", "", *trains, oneway=True))
    assert (conflict.trains, conflict.head_on, conflict.minutes) == (("T1", "T3"), False, (5, 20))
