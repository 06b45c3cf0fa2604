import math
import random
from itertools import combinations, pairwise

import pytest

from railsched_gui.model.scenario import Station, Track
from railsched_gui.model.scenario.layout import fitted_into, given_positions, km_per_unit, lay_out
from tests.support.scenarios import random_network


def stations(names):
    return [Station(name) for name in names]


def closest(positions):
    return min(math.dist(a, b) for a, b in combinations(positions.values(), 2))


@pytest.mark.parametrize("size", [2, 3, 12, 600])
def test_a_line_is_straight_and_in_order_whatever_the_row_order(size):
    rng, names = random.Random(size), [f"S{n}" for n in range(size)]
    tracks = [Track(a, b, rng.uniform(1, 200)) for a, b in pairwise(names)]
    positions = lay_out(stations(rng.sample(names, size)), rng.sample(tracks, size - 1), {})
    xs, ys = zip(*(positions[name] for name in names), strict=True)
    assert max(xs) == min(xs)
    assert list(ys) in (sorted(ys), sorted(ys, reverse=True))
    assert len(set(ys)) == size


@pytest.mark.parametrize("seed", range(15))
def test_stations_of_a_network_stand_apart(seed):
    scenario = random_network(seed, stations=14)
    positions = lay_out(scenario.stations, scenario.tracks, {})
    longest = max(math.dist(positions[t.start], positions[t.end]) for t in scenario.tracks)
    assert closest(positions) > longest / 6
    assert positions == lay_out(scenario.stations, scenario.tracks, {})


def test_a_star_separate_lines_and_loose_stations_do_not_coincide():
    tracks = [*(Track("A", leaf, 10) for leaf in "BCDEF"), Track("G", "H", 10)]
    assert closest(lay_out(stations("ABCDEFGHIJK"), tracks, {})) > 4


def test_a_station_between_placed_ones_goes_between_them():
    fixed = {"A": (0.0, 0.0), "C": (2.0, 0.0)}
    positions = lay_out(stations("ABC"), [Track("A", "B", 50), Track("B", "C", 50)], fixed)
    assert fixed.items() <= positions.items()
    assert math.dist(positions["B"], (1, 0)) < 0.2


def test_half_finished_records_are_laid_out_too():
    listed = [*stations("ABA"), Station("C", x=math.inf, y=0), Station("D", x=1)]
    tracks = [Track("A", "A", 5), Track("A", "Z", 5), Track("A", "B", 0), Track("B", "C", -1)]
    positions = lay_out(listed, tracks, given_positions(listed))
    assert sorted(positions) == list("ABCD")
    assert 0 < closest(positions) < math.inf


def test_scale_and_fitting():
    positions = {"A": (0.0, 0.0), "B": (0.0, 4.0)}
    assert km_per_unit([Track("A", "B", 10)], positions) == 2.5
    assert fitted_into(positions, (10, 10), (50, 20)) == {"A": (10, 0), "B": (10, 20)}
