"""The limits of trains and tracks in words, in the document's units."""

from itertools import pairwise

from railsched_gui.model.base.typed_text import name_key
from railsched_gui.model.base.units import (
    LENGTH_GRID,
    WEIGHT_GRID,
    Unit,
    Units,
    exact_length,
    exact_weight,
)
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.scenario import Job, Scenario, Track, Train
from railsched_gui.model.scenario.loads import NO_LIMIT, Limit, length_limit, weight_limit
from railsched_gui.model.scenario.routes import routes_over


def amount(units: Units, limit: Limit, exact: int) -> str:
    """`3 cars`, `40 m` or `12.5 tons`. A trace is shown with more decimals, never as 0."""
    if limit in (Limit.CARS, Limit.SIDING):
        return count(exact, "car")
    show, value = (
        units.show_length if limit is Limit.LENGTH else units.show_weight,
        metric(limit, exact),
    )
    return show(value, 6 if 0 < value < 0.006 else 2)


def metric(limit: Limit, exact: int) -> float:
    """As records hold it: in cars, metres or tonnes."""
    if limit is Limit.CARS:
        return exact
    return exact / (LENGTH_GRID if limit is Limit.LENGTH else WEIGHT_GRID)


def rounded_up(units: Units, measure: Limit, exact: int) -> int:
    """To a whole number of the unit that the document shows."""
    if measure is Limit.CARS:
        return exact
    held, on_grid = (
        (Unit.METRE, exact_length) if measure is Limit.LENGTH else (Unit.TONNE, exact_weight)
    )
    one = on_grid(units.unit_for(held).convert(1, held))
    return -(-exact // one) * one


def track_limit(track: Track, limit: Limit) -> int:
    """In exact amounts; NO_LIMIT where the track has none."""
    if limit is Limit.CARS:
        return NO_LIMIT if track.max_cars is None else track.max_cars
    if limit is Limit.LENGTH:
        return length_limit(track.max_length_m)
    return weight_limit(track.max_weight_t if limit is Limit.WEIGHT else track.max_car_weight_t)


def own_limit(train: Train, depart: int, measure: Limit) -> int:
    """A train's own limit in length or weight on the leg that leaves at this time."""
    most = NO_LIMIT
    for call in train.calls[:-1]:
        if (call.depart or 0) <= depart:
            is_length = measure is Limit.LENGTH
            most = (
                length_limit(call.max_length_m, most)
                if is_length
                else weight_limit(call.max_weight_t, most)
            )
    return most


def tracks_between(scenario: Scenario, start: str, end: str) -> list[Track]:
    """Those that a train passes between two consecutive calls."""
    routes = routes_over(scenario.tracks)
    route = routes.run(start, end)
    return [routes.leaving(a)[b] for a, b in pairwise(route.stations if route else ())]


def refusal(train: Train, job: Job) -> str:
    """What a train that refuses a job takes: `no hazardous cars`, or `only box and flat`."""
    refused = {name_key(word) for word in train.refuses}
    for label, words in _kinds(job):
        if name_key(label) in refused:
            return f"no {words}"
    return f"only {listing(train.takes)}"


def kind_of(job: Job) -> str:
    """`hazardous tank cars of fuel`."""
    words = (
        "hazardous" * job.is_hazardous,
        job.car_type,
        "cars",
        job.commodity and f"of {job.commodity}",
    )
    return " ".join(filter(None, words)) if job.labels else "cars without a type or commodity"


def _kinds(job: Job) -> list[tuple[str, str]]:
    kinds = [
        ("hazardous" * job.is_hazardous, "hazardous cars"),
        (job.car_type, f"{job.car_type} cars"),
    ]
    return [kind for kind in (*kinds, (job.commodity, job.commodity)) if kind[0]]
