"""What is derived for the yard: rankings from a schedule, and tasks from a plan."""

from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.model.plan import Part, Plan, Ride, Status
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.work.curves import steady
from railsched_gui.model.work.scheduling.ranking import Rankings
from railsched_gui.model.work.scheduling.station_tasks import Handling, station_tasks
from railsched_gui.model.work.yard import Task, Yard
from tests.support.yards import yard_of


def test_the_first_ranking_is_the_one_in_section_3_2_2():
    yard = yard_of(2, [3, 1, 2, 1, 5], dues=[5, 2, 2, 3, 6], tidy=False)
    rankings = Rankings(yard, solve_yard(yard))
    assert [(e.task, e.work_left, e.slack, e.standing) for e in rankings.at(0)] == [
        ("T03", 2, 0, "starts"),
        ("T05", 5, 1, "starts"),
        ("T02", 1, 1, "waits"),
        ("T01", 3, 2, "waits"),
        ("T04", 1, 2, "waits"),
    ]
    assert ("T05", 4, 1, (), "interrupted") in rankings.at(1)


def test_a_long_schedule_steps_only_where_something_changes():
    yard = yard_of(1, [5, 1_000_000], [0, 9_000_000])
    assert Rankings(yard, solve_yard(yard)).periods == [0, 5, 9_000_000]


def test_cars_picked_up_become_tasks_from_their_arrival_to_their_departure():
    feeder, onward = Ride("T1", "A", 10, "B", 62), Ride("T2", "B", 129, "C", 200)
    parts = (
        Part("Coal", 2, (feeder, onward), Status.ON_TIME),
        Part("Coal", 1, (), Status.UNDELIVERED),
        Part("Logs", 1, (onward,), Status.LATE),
        Part("Sand", 1, (Ride("T1", "A", 10, "C", 99),), Status.ON_TIME),
    )
    jobs = Job("Coal", "A", "C", 3), Job("Logs", "B", "C", ready=30), Job("Sand", "A", "C")
    plan = Plan(parts, None, None, None, None)
    assert station_tasks(Scenario(jobs=jobs), plan, "B", Handling(12, 3)) == (
        Task("Coal for T2", 24, 62, 129, 2, 2),
        Task("Logs for T2", 12, 30, 129, 1, 1),
    )


def test_slack_leaves_time_for_what_follows_and_an_idle_crew_is_explained():
    tasks = Task("Long", 9), Task("Sort", 2, 1), Task("Test", 3, due=6, after=("Sort",))
    yard = Yard(tasks, steady(1), interruptions=False)
    rankings = Rankings(yard, solve_yard(yard))
    assert rankings.held_for("Long", 0) == ("Sort", 1, 1, 3)
    assert rankings.at(1)[0][:3] == ("Sort", 2, 0)
    assert (rankings.awaited("Test", 2), rankings.awaited("Test", 3)) == (["Sort"], [])
