"""From a document to everything the window shows about its plan."""

from dataclasses import replace
from typing import NamedTuple

from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.document import Request
from railsched_gui.model.operations.cancellations import cancelled_runs
from railsched_gui.model.operations.changes import stranded_cars
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Bounds, Figures, Plan, Progress, Proof
from railsched_gui.model.plan.decisions import Decisions
from railsched_gui.model.plan.job_results import JobResults
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.plan.short_trains import short_trains
from railsched_gui.model.plan.steps import Steps
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.timetable import in_departure_order
from railsched_gui.model.scenario.validation import Flaw, validate
from railsched_gui.model.scenario.warnings import freight_warnings
from railsched_gui.model.scenario.week import runs_of
from railsched_gui.model.single_track.conflicts import Conflict, find_conflicts
from railsched_gui.model.single_track.wording import conflict_warning

SLOW_TO_PLAN = 2000


class Planned(NamedTuple):
    """`left_out` names what was too flawed to plan; `warnings` are about the plan itself."""

    steps: Steps
    decisions: Decisions
    jobs: JobResults
    flaws: tuple[Flaw, ...]
    warnings: tuple[Flaw, ...]
    left_out: str
    stranded: int
    conflicts: tuple[Conflict, ...] = ()

    @property
    def replay(self) -> Replay:
        return self.steps.replay


class News(NamedTuple):
    """How far a search has got, with its plan if that is better than the last."""

    progress: Progress
    outcome: Planned | None


def plan_document(control: Control, request: Request, known: Plan | None) -> Planned:
    """Plan what is sound. A `known` plan is shown instead, provided that it can be run.

    Reports `News`, and before that, where a first plan takes a while, a `Replay` with no cars.
    """
    from railsched_gui.engines.dispatch.verifier import BrokenPlan, verify
    from railsched_gui.engines.operations.replanning import plan_day

    sound, flaws = validate(request.scenario)
    left_out = _left_out(request.scenario, sound)
    settings, about_freight = request.settings, freight_warnings(sound)
    running = running_scenario(sound, request.operations)
    cancelled = cancelled_runs(sound, request.operations)
    orders = {j.name: runs_of(sound, Ref(Kind.JOB, j.name)) for j in sound.jobs if j.repeats}

    def outcome(plan: Plan) -> Planned:
        scenario = _first_trains(running, plan, settings.first)
        steps = Steps(Replay(scenario, plan, cancelled), settings.transfers)
        conflicts = tuple(find_conflicts(scenario, request.operations.now))
        warnings = tuple(conflict_warning(each, scenario.clock) for each in conflicts)
        warnings += about_freight + short_trains(scenario, plan.parts)
        jobs = JobResults(scenario.jobs, plan.parts, orders)
        decisions, stranded = Decisions(steps.replay), stranded_cars(plan)
        return Planned(steps, decisions, jobs, flaws, warnings, left_out, stranded, conflicts)

    def report(progress: Progress) -> None:
        shown = outcome(progress.plan) if progress.plan else None
        control.report(News(progress._replace(plan=None), shown))

    if known is not None:
        try:
            verify(running, settings.transfers, known.parts, request.operations.now)
        except BrokenPlan:
            pass
        else:
            return outcome(known)
    if len(running.jobs) >= SLOW_TO_PLAN and not request.present:
        unplanned = Plan((), Figures(), settings.method, Proof(False, ""), Bounds())
        control.report(Replay(replace(running, jobs=()), unplanned, cancelled))
    return outcome(plan_day(request._replace(scenario=sound), control.stop, report))


def sound_part(request: Request) -> Request:
    """The request without the records that are too flawed to plan."""
    return request._replace(scenario=validate(request.scenario).sound)


def _first_trains(scenario: Scenario, plan: Plan, first: int | None) -> Scenario:
    if first is None:
        return scenario
    ridden = {ride.train for part in plan.parts for ride in part.rides}
    trains = enumerate(in_departure_order(scenario.trains))
    return replace(scenario, trains=tuple(t for n, t in trains if n < first or t.name in ridden))


def _left_out(whole: Scenario, sound: Scenario) -> str:
    dropped = {
        "station": len(whole.stations) - len(sound.stations),
        "track": len(whole.tracks) - len(sound.tracks),
        "train": len(whole.trains) - len(sound.trains),
        "job": len(whole.jobs) - len(sound.jobs),
    }
    return listing([count(number, noun) for noun, number in dropped.items() if number])
