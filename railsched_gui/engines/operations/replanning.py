"""The entry point for planning a day, whether or not it has begun."""

from collections import Counter
from collections.abc import Iterable

from railsched_gui.engines.common.budget import Budget, Stop, never
from railsched_gui.engines.operations.remainder import Remainder, Standing
from railsched_gui.engines.operations.whole_day import WholeDay
from railsched_gui.engines.solve import OnProgress, solve
from railsched_gui.model.document import Request
from railsched_gui.model.operations import orders_by_job
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.operations.past import alighting_call, boarding_call, ride_between
from railsched_gui.model.plan import Part, Plan, Ride
from railsched_gui.model.scenario import Scenario

_LEAST_SECONDS = 1.0
"""For planning again with cars parked, when the first try has used the time up."""


def plan_day(request: Request, stop: Stop = never, on_progress: OnProgress | None = None) -> Plan:
    """A verified plan for the whole day. The request's scenario is sound and not yet disrupted.

    What left before now stays as it was. Of the rest, pinned cars are delivered first, then cars
    under way, and then the objective decides.
    """
    operations, settings = request.operations, request.settings
    day = running_scenario(request.scenario, operations)
    present = _retimed(day, request.present or operations.past)
    if operations.now is None and not orders_by_job(operations):
        return solve(day, settings, stop, on_progress, present=present)
    budget, parked = Budget(settings.time_limit, stop), Counter[Standing]()
    while True:
        remainder = Remainder(day, settings, operations, parked)
        whole_day = WholeDay(remainder, settings, operations.past)
        rest = _plan_rest(remainder, whole_day, present, stop, on_progress)
        if not (more := whole_day.to_park(rest)):
            return whole_day.plan(rest)
        parked += more
        settings = settings._replace(time_limit=max(budget.remaining(), _LEAST_SECONDS))


def _plan_rest(
    remainder: Remainder,
    whole_day: WholeDay,
    present: Iterable[Part],
    stop: Stop,
    on_progress: OnProgress | None,
) -> Plan:
    ahead = remainder.rest_of(present)
    plan = solve(
        remainder.scenario,
        remainder.settings,
        stop,
        on_progress and (lambda progress: on_progress(whole_day.progress(progress))),
        terms=remainder.terms,
        present=ahead,
    )
    return whole_day.present_if_as_good(plan, ahead)


def _retimed(day: Scenario, parts: Iterable[Part]) -> list[Part]:
    """The same trains between the same stations, at the times they now run."""
    known: dict[Ride, Ride] = {}

    def retimed(ride: Ride) -> Ride:
        if ride not in known:
            known[ride] = ride
            train = day.train_named.get(ride.train)
            if train and (on := boarding_call(train, ride)) is not None:
                off = alighting_call(train, ride, on)
                known[ride] = ride if off is None else ride_between(train, on, off)
        return known[ride]

    now = ((part, tuple(map(retimed, part.rides))) for part in parts if part.rides)
    return [part if rides == part.rides else part._replace(rides=rides) for part, rides in now]
