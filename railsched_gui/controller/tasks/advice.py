"""Explanations, remedies, comparisons and fleet sizes, for what is sound in a document."""

from dataclasses import replace

from railsched_gui.controller.tasks.planning import sound_part
from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.advice.findings import Explanation, Remedies, Trial
from railsched_gui.model.advice.improvement import Allowance, Improvement
from railsched_gui.model.document import Request
from railsched_gui.model.fleet.records import USUAL_SECONDS, Fleet, FleetQuestion
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario.validation import validate
from railsched_gui.model.settings import Transfers


def explain_job(control: Control, request: Request, plan: Plan, job: str) -> Explanation:
    from railsched_gui.engines.advice.explanation import explain

    return explain(sound_part(request), plan, job)


def seek_remedies(control: Control, request: Request, plan: Plan, job: str | None) -> Remedies:
    from railsched_gui.engines.advice.remedies import find_remedies

    return find_remedies(sound_part(request), plan, control.stop, control.report, job)


def seek_timetable(
    control: Control, request: Request, plan: Plan, allowance: Allowance
) -> Improvement:
    from railsched_gui.engines.advice.improvement import improve_timetable

    return improve_timetable(sound_part(request), plan, allowance, control.stop, control.report)


def plan_some_changes(
    control: Control, request: Request, plan: Plan, whole: Improvement, chosen: tuple[int, ...]
) -> Improvement:
    from railsched_gui.engines.advice.improvement import with_only

    return with_only(sound_part(request), plan, whole, chosen, control.stop)


def try_methods(control: Control, request: Request) -> tuple[Trial, ...]:
    from railsched_gui.engines.advice.comparison import compare_methods

    trials: tuple[Trial, ...] = ()
    for trial in compare_methods(sound_part(request), control.stop):
        trials = (*trials, trial)
        control.report(trials)
    return trials


def count_trains(control: Control, question: FleetQuestion, transfers: Transfers) -> Fleet:
    from railsched_gui.engines.common.budget import Budget
    from railsched_gui.engines.fleet import sizing

    stop = control.stop
    fleet = sizing.size_fleet(question._replace(scenario=validate(question.scenario).sound), stop)
    control.report(fleet)
    fleet = sizing.timed_for_punctuality(fleet, Budget(USUAL_SECONDS / 2, stop))
    fewest = sizing.tried_beside_timetable(fleet, fleet.on_demand, transfers, stop)
    control.report(fleet := replace(fleet, on_demand=fewest, is_timed=True))
    for made in sizing.other_numbers(fleet, USUAL_SECONDS / 5, stop):
        others = *fleet.others, sizing.tried_beside_timetable(fleet, made, transfers, stop)
        control.report(fleet := replace(fleet, others=others))
    return fleet
