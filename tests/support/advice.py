"""Made-up days on which cars compete for room."""

import random
from dataclasses import replace
from itertools import pairwise

from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.advice import remedied
from railsched_gui.model.operations import (
    Disruption,
    DisruptionKind,
    Operations,
    Override,
    OverrideKind,
)
from railsched_gui.model.scenario import Job, Scenario, Station, StationKind, Track
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from tests.support.scenarios import LIMITS, line, random_network, relay_line, train, with_freight


def room_remedies(remedies):
    return [each for each in remedies.found if each.measures.widenings or each.measures.easings]


def after_remedy(request, remedy):
    document = Document(request.scenario, operations=request.operations)
    edited = remedied(document, request.scenario, remedy.measures)
    return request._replace(scenario=edited.scenario, operations=edited.operations)


def crowded_line():
    """Job `long` misses the early train, which the short jobs fill from B to D."""
    trains = [train("early", 2, "ABCDE"), train("late", 2, "ABCDE", 300)]
    jobs = [
        Job("first", "B", "C", 2, due=120),
        Job("second", "C", "D", 2, due=180),
        Job("long", "A", "E", 2, due=240),
    ]
    return line("ABCDE", trains, jobs, yards="AE")


def missed_connection():
    """Job `through` reaches B 12 minutes after the onward train, on which `tight` cannot wait."""
    trains = [train("feeder", 9, "AB", 72), train("onward", 9, "DBC", 60)]
    jobs = [Job("through", "A", "C", 5, due=300), Job("tight", "D", "C", due=180)]
    scenario = line("ABC", trains, jobs)
    return replace(
        scenario,
        stations=(*scenario.stations, Station("D", x=0.0, y=50.0)),
        tracks=(*scenario.tracks, Track("D", "B", 50.0)),
    )


def branch_line():
    """Job `far` meets a full leg at once, but what holds it back is the little room beyond C."""
    trains = [
        train("through1", 2, "ABCD"),
        train("local", 9, "ABC", 100),
        train("through2", 2, "ABCD", 200),
        train("through3", 2, "ABCD", 300),
    ]
    jobs = [
        Job("near", "A", "B", 2, due=60),
        Job("tail", "C", "D", 6, due=500),
        Job("far", "A", "D", due=100),
    ]
    return line("ABCD", trains, jobs)


def grid(seed):
    """Sixteen stations, full of loops, with jobs and no trains."""
    rng, rows = random.Random(seed), ["ABCD", "EFGH", "IJKL", "MNOP"]
    names, lines = "".join(rows), [*rows, *zip(*rows, strict=True)]
    return Scenario(
        tuple(Station(n, StationKind.YARD if n in "AFKP" else StationKind.STATION) for n in names),
        tuple(Track(a, b, rng.randint(5, 9)) for each in lines for a, b in pairwise(each)),
        jobs=tuple(
            Job(f"J{n}", *rng.sample(names, 2), rng.randint(1, 3), due=rng.randrange(30, 200))
            for n in range(40)
        ),
    )


def random_request(seed):
    """Any aim and transfers; two in three have a disruption, an override and perhaps a now."""
    rng = random.Random(seed)
    scenario = random_network(seed, stations=4, trains=6, jobs=9)
    settings = Settings(rng.choice(list(Objective)), rng.choice([*Transfers, Transfers.ANY]))
    request = Request(scenario, settings)
    if seed % 3 == 0:
        return request
    hit, named = (rng.choice(scenario.trains).name for _ in range(2))
    kind, amount = rng.choice([(DisruptionKind.DELAY, 20), (DisruptionKind.CUT_CAPACITY, 1)])
    operations = Operations(
        disruptions=(Disruption(kind, hit, amount=amount),),
        overrides=(Override(rng.choice(list(OverrideKind)), "J0", named),),
    )
    if seed % 3 == 2:
        past = plan_day(request._replace(operations=operations)).parts
        operations = operations._replace(now=rng.randrange(20, 160), past=past)
    return request._replace(operations=operations)


def freight_request(seed, method=Method.AUTO):
    """Cars that differ, under one kind of limit or all; every third day has begun."""
    rng = random.Random(seed)
    network = relay_line(seed, 7) if seed % 2 else random_network(seed, 4, 6, 8)
    limits = rng.choice([LIMITS, LIMITS, ["siding"], ["siding"], *([limit] for limit in LIMITS)])
    settings = Settings(rng.choice(list(Objective)), method=method)
    request = Request(with_freight(seed, network, limits), settings)
    if seed % 3:
        return request
    late = Disruption(DisruptionKind.DELAY, rng.choice(network.trains).name, amount=30)
    past = plan_day(request).parts
    return request._replace(operations=Operations(rng.randrange(20, 120), past, (late,)))
