import re
from collections import Counter
from dataclasses import replace

import pytest

from railsched_gui.engines.advice.comparison import compare_methods
from railsched_gui.engines.advice.remedies import find_remedies
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.advice.findings import COMPARED, Widening
from railsched_gui.model.document import Request
from railsched_gui.model.edits.advice import widened
from railsched_gui.model.operations import Disruption, DisruptionKind, Operations
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Part, Proof, Status, figures_of
from railsched_gui.model.scenario import Job, Track
from railsched_gui.model.settings import Method, Objective, Settings
from tests.support.advice import after_remedy, crowded_line, random_request, room_remedies
from tests.support.oracle import best_score, check_plan, leg_capacities
from tests.support.scenarios import line, random_network, train


def remedies(request):
    return room_remedies(find_remedies(request, plan_day(request)))


def gains(found):
    return [remedy.gain.text(remedy.effect) for remedy in found]


@pytest.mark.parametrize(
    ("objective", "gain"),
    [
        (Objective.ON_TIME, "2 more on time"),
        (Objective.TRANSIT, "10 h less in transit"),
        (Objective.LATENESS, "worst lateness 5 h less"),
    ],
)
def test_a_remedy_is_worded_for_the_aim(objective, gain):
    best = remedies(Request(crowded_line(), Settings(objective)))[0]
    assert str(best) == f"2 more cars on train early, B to D: {gain}"


def test_only_the_stretch_named_gains_room():
    scenario = crowded_line()
    edited = widened(scenario, scenario, [Widening("early", 1, 3, 2)])
    assert list(leg_capacities(edited).values()) == [2, 4, 4, 2, 2, 2, 2, 2]
    again = widened(edited, edited, [Widening("early", 0, 1, 2), Widening("early", 3, 4, 2)])
    assert again.trains == (train("early", 4, "ABCDE"), scenario.trains[1])


def test_a_track_limit_is_raised_where_it_is_what_binds():
    scenario = line("AB", [train("T", 9, "AB")], [Job("J", "A", "B", 3)])
    scenario = replace(scenario, tracks=(Track("A", "B", 50, max_cars=2),))
    (remedy,) = remedies(Request(scenario))
    assert str(remedy) == (
        "1 more car on train T, A to B; track A – B lengthened to take 3: 1 more on time"
    )
    assert widened(scenario, scenario, remedy.measures.widenings).trains == scenario.trains


def test_a_train_that_a_disruption_has_cut_is_passed_over_for_another():
    scenario = line("AB", [train("1", 2, "AB"), train("2", 1, "AB", 60)], [Job("J", "A", "B", 3)])
    cut = Operations(disruptions=(Disruption(DisruptionKind.CUT_CAPACITY, "1", amount=1),))
    (remedy,) = remedies(Request(scenario, operations=cut))
    assert remedy.measures.widenings == (Widening("2", 0, 1, 1),)


def test_what_planning_again_would_gain_is_not_credited_to_a_remedy():
    scenario = crowded_line()
    scenario = replace(
        scenario,
        trains=(*scenario.trains, train("back", 9, "ED")),
        jobs=(*scenario.jobs, Job("overlooked", "E", "D", 5)),
    )
    plan = plan_day(Request(scenario))
    parts = tuple(
        Part(p.job, p.cars, (), Status.UNDELIVERED) if p.job == "overlooked" else p
        for p in plan.parts
    )
    poor = replace(plan, parts=parts, figures=figures_of(scenario, parts), proof=Proof(False, ""))
    assert set(gains(find_remedies(Request(scenario), poor).found)) == {"2 more on time"}


def test_stopping_keeps_what_is_confirmed():
    scenario = line("AB", [train("1", 1, "AB"), train("2", 1, "BA")])
    request = Request(replace(scenario, jobs=(Job("J", "A", "B", 3), Job("K", "B", "A", 2))))
    plan, news = plan_day(request), []
    assert gains(remedies(request)) == ["2 more on time", "1 more on time"]
    cut_short = find_remedies(request, plan, lambda: len(news) > 1, news.append)
    assert gains(cut_short.found)[0] == "2 more on time"
    assert not find_remedies(request, plan, lambda: True).found


@pytest.mark.parametrize("method", [Method.AUTO, Method.CLOSEST_FIRST])
def test_every_remedy_keeps_its_promise_when_planned_afresh(method):
    seen = Counter()
    for seed in range(60):
        request = random_request(seed)
        request = request._replace(settings=request.settings._replace(method=method))
        _, (objective, transfers, *_), operations, _ = request
        before = plan_day(request)
        for remedy in find_remedies(request, before).found:
            seen[objective] += 1
            seen["begun"] += operations.now is not None
            edited = after_remedy(request, remedy)
            day = running_scenario(edited.scenario, edited.operations)
            check_plan(day, transfers, remedy.plan, stranded_allowed=True)
            again = plan_day(edited).figures
            assert again.score(objective) == remedy.plan.figures.score(objective), seed
            assert again.score(objective) > before.figures.score(objective), seed
            for words, figure in (("more on time", "on_time"), ("more delivered", "delivered")):
                if promise := re.search(rf"(\d+) {words}(?:, (\d+) fewer(?! \w))?", str(remedy)):
                    gained = getattr(again, figure) - getattr(before.figures, figure)
                    assert gained >= int(promise[1]) - int(promise[2] or 0) > 0, seed
    assert len(+seen) == len(Objective) + 1


def test_a_remedy_is_found_whenever_one_more_car_on_a_train_would_deliver_more():
    helped = 0
    for seed in range(50):
        scenario = random_network(seed, stations=4, trains=3, jobs=4)
        scenario = replace(scenario, jobs=tuple(j._replace(together=False) for j in scenario.jobs))
        best = best_score(scenario, "delivered", "any")
        longer = (
            widened(scenario, scenario, [Widening(t.name, 0, len(t.calls) - 1, 1)])
            for t in scenario.trains
        )
        if any(best_score(each, "delivered", "any") > best for each in longer):
            helped += 1
            assert remedies(Request(scenario, Settings(Objective.DELIVERED))), seed
    assert helped > 5


def test_every_method_is_compared_on_the_day_as_it_runs():
    request = random_request(2)
    day, objective = running_scenario(request.scenario, request.operations), request.settings[0]
    trials = list(compare_methods(request))
    assert tuple(trial.method for trial in trials) == COMPARED
    for trial in trials:
        check_plan(day, request.settings.transfers, trial.plan, stranded_allowed=True)
        assert trial.plan.figures.score(objective) <= trials[-1].plan.figures.score(objective)
    assert not list(compare_methods(request, lambda: True))


def test_deliveries_add_up_over_time():
    *_, optimiser = compare_methods(Request(crowded_line()))
    assert (optimiser.times, optimiser.delivered) == ((120, 180, 540), (2, 4, 6))
