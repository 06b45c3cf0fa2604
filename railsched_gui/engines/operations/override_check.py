"""Whether an override can be honoured at all, before it is made."""

from dataclasses import replace

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.dispatch.core.problem import Lot, Problem, build_problem
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey
from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.engines.solve import solve
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.document import Request
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Plan
from railsched_gui.model.settings import Method, Objective

_SECONDS_FOR_ROOM = 3.0


def vet(request: Request, override: Override, stop: Stop = never) -> None:
    """Raise `EditRefused` with the reason, if the override is shown to be impossible.

    The request is sound and already holds the override. One that is merely costly passes.
    """
    remainder = _remainder(request)
    job = remainder.day.job_named.get(override.job)
    if job is None:
        raise EditRefused(f"Job {override.job} is not being planned. See Problems.")
    if remainder.orders_for(job.name).withdrawn:
        raise EditRefused(f"Job {job.name} is withdrawn. Restore it in the Changes tab first.")
    ends = [(g.cars, g.rides[-1].end) for g in remainder.settled if g.job == job.name and g.rides]
    if sum(cars for cars, end in ends if end == job.destination) == job.cars:
        raise EditRefused(
            f"Job {job.name} has reached {job.destination}, or is on the last leg there."
        )
    if override.kind is OverrideKind.HOLD:
        return
    if why := _train_is_gone(request, remainder, override.train):
        verb = "pinned to" if override.kind is OverrideKind.PIN else "kept off"
        raise EditRefused(f"Job {job.name} cannot be {verb} train {override.train}: {why}.")
    if override.kind is OverrideKind.PIN and (
        why := _no_way(remainder, override) or _no_room(remainder, override, stop)
    ):
        raise EditRefused(f"Job {job.name} cannot be pinned to train {override.train}: {why}.")


def fastest_pin(request: Request, job: str) -> Override | None:
    """A pin to the train that can bring a waiting job in soonest, where a pin can be honoured."""
    remainder = _remainder(request)
    problem = _problem(remainder)
    lot = next((lot for lot in problem.lots if lot.name == job), None)
    rides = lot and earliest_journey(problem, lot, cars=lot.cars)
    return (
        Override(OverrideKind.PIN, job, problem.timetable.legs[rides[-1][1]].train)
        if rides
        else None
    )


def _remainder(request: Request) -> Remainder:
    day = running_scenario(request.scenario, request.operations)
    return Remainder(day, request.settings, request.operations)


def _problem(remainder: Remainder) -> Problem:
    return build_problem(remainder.scenario, remainder.settings, remainder.terms)


def _train_is_gone(request: Request, remainder: Remainder, name: str) -> str | None:
    train = remainder.day.train_named.get(name)
    if train is None:
        return "it is cancelled" if name in request.scenario.train_named else "it is not planned"
    last = train.calls[-2]
    if (last.depart or 0) < remainder.now:
        return f"it left {last.station}, its last pick-up, before now"
    if name not in remainder.scenario.train_named:
        return f"only the first {count(request.settings.first or 0, 'train')} are planned"
    return None


def _no_way(remainder: Remainder, pin: Override) -> str | None:
    """Why some of the cars could not ride the train even with the railway to themselves."""
    problem = _problem(remainder)
    lots = [lot for lot in problem.lots if remainder.groups[lot.name].job == pin.job]
    if not lots:
        return "its cars are stranded where they may not change trains"
    for lot in lots:
        if not earliest_journey(problem, lot):
            return _obstacle(remainder, problem, lot, pin)
    return None


def _obstacle(remainder: Remainder, problem: Problem, lot: Lot, pin: Override) -> str:
    job, show = remainder.day.job_named[pin.job], remainder.day.clock.show
    made = remainder.groups[lot.name].rides
    place = made[-1].end if made else job.origin
    roomy = replace(problem, leg_capacity=[job.cars] * len(problem.leg_capacity))
    if earliest_journey(roomy, lot):
        return (
            f"that way has no room for {count(lot.least_room, 'car')}" + " together" * lot.together
        )
    if earliest_journey(roomy, lot._replace(avoid=frozenset())):
        return "it would need a train that it is kept off"
    if earliest_journey(roomy.with_any_transfer(), lot):
        return "it would need a change of train that the Transfers setting does not allow"
    calls = remainder.day.train_named[pin.train].calls[:-1]
    departures = [call.depart or 0 for call in calls if call.station == place and call.pick_up]
    if departures and departures[-1] < remainder.now:
        return f"the train left {place} at {show(departures[-1])}, before now"
    if departures and departures[-1] < lot.ready:
        return (
            f"the train leaves {place} at {show(departures[-1])}, before the cars are ready there"
        )
    if departures:
        return f"from {place} the train neither reaches {job.destination} nor connects for it"
    return f"the train does not pick up at {place}, and no way to {job.destination} includes it"


def _no_room(remainder: Remainder, pin: Override, stop: Stop) -> str | None:
    """Plans the pinned cars alone. A search that runs out of time refuses nothing."""
    owner = {name: group.job for name, group in remainder.groups.items()}
    pinned = [job for job in remainder.scenario.jobs if remainder.orders_for(owner[job.name]).via]
    terms = {name: each._replace(priority=0) for name, each in remainder.terms.items()}
    settings = remainder.settings._replace(
        objective=Objective.DELIVERED, method=Method.AUTO, time_limit=_SECONDS_FOR_ROOM
    )

    def alone(owners: set[str]) -> Plan:
        jobs = tuple(job for job in pinned if owner[job.name] in owners)
        return solve(replace(remainder.scenario, jobs=jobs), settings, stop, terms=terms)

    own = alone({pin.job})
    cars = own.figures.cars
    if own.proof.optimal and own.figures.delivered < cars:
        return f"that way has room for only {own.figures.delivered:,} of its {cars:,} cars"
    others = {owner[job.name] for job in pinned} - {pin.job}
    together = alone(others | {pin.job}) if others else own
    if not together.proof.optimal or together.figures.delivered == together.figures.cars:
        return None
    if together.figures.delivered >= alone(others).figures.delivered + cars:
        return None
    rivals = {job for job in others if remainder.orders_for(job).via == pin.train} or others
    return f"the room is taken by your pins for {listing(sorted(rivals))}"
