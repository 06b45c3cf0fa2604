"""Whether an override can be honoured at all, before it is made."""

from dataclasses import replace

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.dispatch.core.ledger import Ledger, Limit, Shortfall
from railsched_gui.engines.dispatch.core.problem import Lot, Problem, build_problem
from railsched_gui.engines.dispatch.core.sidings import NO_SIDINGS
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey
from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.engines.solve import solve
from railsched_gui.model.document import Request
from railsched_gui.model.explain.refusals import Objection, Refusal
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario.week import written_out
from railsched_gui.model.settings import Method, Objective

_SECONDS_FOR_ROOM = 3.0
_OBJECTIONS = {
    Limit.LENGTH: Objection.TOO_LONG,
    Limit.WEIGHT: Objection.TOO_HEAVY,
    Limit.CAR_WEIGHT: Objection.TRACK_TOO_WEAK,
    Limit.REFUSED: Objection.REFUSED,
    Limit.SIDING: Objection.SIDING,
}


def check_override(request: Request, override: Override, stop: Stop = never) -> None:
    """Raise `EditRefused` with the reason, if the override is shown to be impossible.

    The request is sound and already holds the override. One that is merely costly passes.
    """
    remainder = _remainder(request)
    refusal = _job_is_gone(remainder, override.job)
    if override.kind is not OverrideKind.HOLD:
        refusal = refusal or _train_is_gone(request, remainder, override.train)
    if override.kind is OverrideKind.PIN:
        refusal = refusal or _no_way(remainder, override) or _no_room(remainder, override, stop)
    if refusal:
        raise EditRefused(refusal.text(remainder.day, override))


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


def _job_is_gone(remainder: Remainder, name: str) -> Refusal | None:
    job = remainder.day.job_named.get(name)
    if job is None:
        return Refusal(Objection.NOT_PLANNED)
    if remainder.orders_for(name).withdrawn:
        return Refusal(Objection.WITHDRAWN)
    moved = (group for group in remainder.settled if group.job == name and group.rides)
    arrived = sum(group.cars for group in moved if group.rides[-1].end == job.destination)
    return Refusal(Objection.ARRIVED) if arrived == job.cars else None


def _train_is_gone(request: Request, remainder: Remainder, name: str) -> Refusal | None:
    train = remainder.day.train_named.get(name)
    if train is None:
        known = name in written_out(request.scenario).train_named
        return Refusal(Objection.CANCELLED if known else Objection.NO_SUCH_TRAIN)
    last = train.calls[-2]
    if (last.depart or 0) < remainder.now:
        return Refusal(Objection.GONE, last.station)
    if name not in remainder.scenario.train_named:
        return Refusal(Objection.NOT_AMONG_FIRST, number=request.settings.first or 0)
    return None


def _no_way(remainder: Remainder, pin: Override) -> Refusal | None:
    """Why some of the cars could not ride the train even with the railway to themselves."""
    problem = _problem(remainder)
    lots = [lot for lot in problem.lots if remainder.groups[lot.name].job == pin.job]
    if not lots:
        return Refusal(Objection.STRANDED)
    for lot in lots:
        if not earliest_journey(problem, lot):
            return _obstacle(remainder, problem, lot, pin)
    return None


def _obstacle(remainder: Remainder, problem: Problem, lot: Lot, pin: Override) -> Refusal:
    job = remainder.day.job_named[pin.job]
    made = remainder.groups[lot.name].rides
    place = made[-1].end if made else job.origin
    places = [job.cars] * len(problem.leg_capacity)
    roomy = replace(problem, leg_capacity=places, leg_limits={}, sidings=NO_SIDINGS)
    lot, closed = lot._replace(closed=frozenset()), lot.closed
    if rides := earliest_journey(roomy, lot._replace(closed=closed)) or earliest_journey(
        roomy, lot
    ):
        shortfalls = Ledger(problem).shortfalls(lot._replace(closed=closed), rides, lot.least_room)
        short = min(shortfalls, key=lambda each: each.leg not in closed)
        if short.limit in _OBJECTIONS:
            return _limited(remainder, problem, short)
        objection = Objection.NO_ROOM_TOGETHER if lot.together else Objection.NO_ROOM
        return Refusal(objection, number=lot.least_room)
    if earliest_journey(roomy, lot._replace(avoid=frozenset())):
        return Refusal(Objection.KEPT_OFF)
    if earliest_journey(roomy.with_any_transfer(), lot):
        return Refusal(Objection.TRANSFER)
    calls = remainder.day.train_named[pin.train].calls[:-1]
    departures = [call.depart or 0 for call in calls if call.station == place and call.pick_up]
    if not departures:
        return Refusal(Objection.NO_PICK_UP, place)
    if (last := departures[-1]) < remainder.now:
        return Refusal(Objection.LEFT, place, last)
    if lot.ready - lot.cutoff <= last < lot.ready:
        return Refusal(Objection.CUT_OFF, place, last, lot.cutoff)
    return Refusal(Objection.NOT_READY if last < lot.ready else Objection.WRONG_WAY, place, last)


def _limited(remainder: Remainder, problem: Problem, short: Shortfall) -> Refusal:
    leg = problem.timetable.legs[short.leg]
    at_end = short.limit is Limit.SIDING or leg.start not in remainder.day.station_named
    return Refusal(_OBJECTIONS[short.limit], leg.end if at_end else leg.start, train=leg.train)


def _no_room(remainder: Remainder, pin: Override, stop: Stop) -> Refusal | None:
    """Plans the pinned cars alone. A search that runs out of time refuses nothing."""
    owner = {name: group.job for name, group in remainder.groups.items()}
    pinned = [
        job._replace(importance=1)
        for job in remainder.scenario.jobs
        if remainder.orders_for(owner[job.name]).via
    ]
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
        return Refusal(Objection.TOO_LITTLE_ROOM, number=own.figures.delivered, wanted=cars)
    others = {owner[job.name] for job in pinned} - {pin.job}
    together = alone(others | {pin.job}) if others else own
    if not together.proof.optimal or together.figures.delivered == together.figures.cars:
        return None
    if together.figures.delivered >= alone(others).figures.delivered + cars:
        return None
    rivals = {job for job in others if remainder.orders_for(job).via == pin.train} or others
    return Refusal(Objection.OTHER_PINS, jobs=tuple(sorted(rivals)))
