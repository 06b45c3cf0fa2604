import pytest

from railsched_gui.engines.dispatch.core.problem import build_problem
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.model.plan.ranking import Ranking, heading
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.timetable import Timetable
from railsched_gui.model.settings import Method, Settings, Transfers
from tests.support.lines import ordered_line
from tests.support.scenarios import line, train

FORWARD = [Method.CLOSEST_FIRST, Method.FARTHEST_FIRST, Method.LATEST_FIRST]


def loaded(scenario, method, transfers=Transfers.ANY):
    """The rule's own plan: each delivered batch with its rides, such as `T1 A-B`."""
    problem = build_problem(scenario, Settings(transfers=transfers, method=method))
    batches = []
    for lot, cars, spans in Rules(problem).load(method):
        rides = (problem.timetable.ride(*span) for span in spans)
        batches.append(
            (problem.lots[lot].name, cars, *(f"{r.train} {r.start}-{r.end}" for r in rides))
        )
    return sorted(batches)


def two_trains(*jobs, capacity=1):
    return line("ABCD", [train("T1", capacity, "ABCD"), train("T2", capacity, "ABCD", 100)], jobs)


def test_a_car_that_loses_its_place_waits_for_the_next_train():
    scenario = two_trains(Job("far", "A", "D", 3), Job("near", "B", "C"), capacity=3)
    assert loaded(scenario, Method.CLOSEST_FIRST) == [
        ("far", 1, "T1 A-B", "T2 B-D"),
        ("far", 2, "T1 A-D"),
        ("near", 1, "T1 B-C"),
    ]


def test_without_transfers_the_same_cars_get_one_train_each():
    scenario = two_trains(Job("far", "A", "D"), Job("near", "B", "C"))
    assert loaded(scenario, Method.CLOSEST_FIRST, Transfers.NONE) == [
        ("far", 1, "T1 A-D"),
        ("near", 1, "T2 B-C"),
    ]


@pytest.mark.parametrize("method", FORWARD)
def test_a_tie_goes_to_the_car_aboard_and_then_by_name(method):
    scenario = two_trains(Job("z", "A", "D"), Job("b", "B", "D"), Job("a", "B", "D"))
    assert loaded(scenario, method) == [("a", 1, "T2 B-D"), ("z", 1, "T1 A-D")]


def test_latest_first_is_not_earliest_due_first():
    scenario = two_trains(Job("near", "A", "B", due=170), Job("far", "A", "D", due=190))
    assert loaded(scenario, Method.LATEST_FIRST) == [("far", 1, "T1 A-D"), ("near", 1, "T2 A-B")]


def test_cars_keep_their_places_when_a_whole_job_cannot_get_in():
    jobs = Job("a", "A", "C", 2), Job("b", "A", "D"), Job("c", "B", "C", 2, together=True)
    assert loaded(two_trains(*jobs, capacity=3), Method.CLOSEST_FIRST) == [
        ("a", 2, "T1 A-C"),
        ("b", 1, "T1 A-D"),
        ("c", 2, "T2 B-C"),
    ]


@pytest.mark.parametrize("method", FORWARD)
def test_no_car_is_led_into_a_dead_end(method):
    trains = [train("Local", 1, "AB"), train("Express", 1, "AC", 100)]
    assert loaded(line("ABC", trains, [Job("j", "A", "C")]), method) == [("j", 1, "Express A-C")]


@pytest.mark.parametrize("method", FORWARD)
@pytest.mark.parametrize("seed", range(15))
def test_the_panel_ranks_as_the_rule_does(method, seed):
    scenario = ordered_line(seed, parallel=False, capacities=[1, 20])
    timetable = Timetable(scenario)
    leg = timetable.legs[0]
    jobs = [job._replace(origin=leg.start, ready=0) for job in scenario.jobs]
    scenario = line([station.name for station in scenario.stations], scenario.trains, jobs)
    ranking = Ranking(scenario, timetable)
    first = min(jobs, key=lambda job: (ranking.rank(method, job, leg).key, job.name))
    taken = [job for job, _, ride, *_ in loaded(scenario, method) if ride.startswith(leg.train)]
    assert taken == [first.name]


@pytest.mark.parametrize(
    ("method", "due", "phrase"),
    [
        (Method.CLOSEST_FIRST, None, "2 stations to go"),
        (Method.BACKWARD, None, "from A"),
        (Method.LATEST_FIRST, 100, "due 01:40, 2 h to run"),
        (Method.OPTIMISER, 200, "due 03:20, 2 h to run"),
        (Method.LATEST_FIRST, None, "no due time"),
    ],
)
def test_ranks_in_words(method, due, phrase):
    scenario = two_trains()
    timetable = Timetable(scenario)
    rank = Ranking(scenario, timetable).rank(method, Job("j", "A", "D", due=due), timetable.legs[1])
    assert rank.phrase == phrase
    assert ("Optimised" in heading(method)) == (method is Method.OPTIMISER)
