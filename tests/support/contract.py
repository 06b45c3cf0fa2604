"""What every plan must satisfy, whichever method made it, checked against brute force."""

from collections import Counter
from dataclasses import replace
from math import inf

from railsched_gui.model.plan import ReasonKind, Status
from tests.support import oracle


def check_claims(objective, plan, best):
    """`best` is the oracle's score. Optimal means equal to it, and no bound cuts it off."""
    score, bounds = plan.figures.score(objective), plan.bounds
    assert score <= best
    assert score == best or not plan.proof.optimal
    assert plan.proof.summary.startswith("Proven best, because ") == plan.proof.optimal
    assert "Theorem" not in plan.proof.summary
    limits = {
        "on-time": (bounds.on_time, bounds.delivered),
        "delivered": (bounds.delivered,),
        "transit": (bounds.delivered, bounds.transit_min and -bounds.transit_min),
        "tardiness": (bounds.delivered, bounds.late_min and -bounds.late_min),
        "lateness": (bounds.delivered, bounds.max_lateness_min and -bounds.max_lateness_min),
    }[objective]
    assert all(limit is None or value <= limit for value, limit in zip(best, limits, strict=True))


def check_reasons(scenario, transfers, plan):
    """Every reason is true of the final plan and of the oracle's itineraries."""
    load = Counter()
    for part in plan.parts:
        load.update(dict.fromkeys(_legs(scenario, part.rides), part.cars))
    for part in plan.parts:
        assert (part.reason is None) == (part.status is Status.ON_TIME)
        if part.reason:
            _check_reason(scenario, transfers, part, load)


def _legs(scenario, rides):
    return [
        (ride.train, number)
        for ride in rides
        for number, call in enumerate(scenario.train_named[ride.train].calls[:-1])
        if ride.depart <= call.depart < ride.arrive
    ]


def _check_reason(scenario, transfers, part, load):
    job, kind = scenario.job_named[part.job], part.reason.kind
    need, room = job.cars if job.together else 1, oracle.leg_capacities(scenario)
    deadline = job.due if part.status is Status.LATE else inf
    instant = replace(
        scenario, stations=tuple(station._replace(transfer_min=0) for station in scenario.stations)
    )

    def ways(scenario=scenario, job=job, transfers=transfers):
        found = oracle.itineraries(scenario, job, transfers)
        return [legs for arrive, legs, _ in found if arrive <= deadline]

    if kind is ReasonKind.TRAIN_FULL:
        (leg,) = _legs(scenario, [part.reason.leg])
        assert room[leg] - load[leg] < need
        assert leg not in _legs(scenario, part.rides)
        assert any(leg in legs for legs in ways())
        assert "is full" not in part.reason.text or room[leg] == load[leg]
        return
    assert not ways()
    if kind is ReasonKind.TRANSFER_NOT_ALLOWED:
        assert ways(transfers="any")
        return
    assert not ways(transfers="any")
    if ways(instant, transfers="any"):
        assert kind is ReasonKind.CONNECTION_MISSED
    elif part.status is Status.LATE:
        assert kind is ReasonKind.DUE_TOO_EARLY
    elif ways(instant, job._replace(ready=0), "any"):
        assert kind is ReasonKind.READY_TOO_LATE
    else:
        assert kind is _lack_of_service(scenario, job)


def _lack_of_service(scenario, job):
    def joined(links):
        reached = {job.origin}
        while more := {end for start, end in links if start in reached} - reached:
            reached |= more
        return job.destination in reached

    rides = [
        (start.station, end.station)
        for train in scenario.trains
        for number, start in enumerate(train.calls)
        for end in train.calls[number + 1 :]
        if start.pick_up and end.set_down
    ]
    if joined(rides):
        return ReasonKind.CONNECTION_MISSED
    tracks = [(track.start, track.end) for track in scenario.tracks]
    tracks += [(track.end, track.start) for track in scenario.tracks if not track.oneway]
    return ReasonKind.NO_TRAIN if joined(tracks) else ReasonKind.NO_TRACK
