"""What has happened by now: the rides of the plan that was in force, as far as they have run.

The scenario may have been edited since. Whatever then cannot have happened is listed as a
contradiction, and as much of the past is kept as still fits.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from railsched_gui.model.base.units import LENGTH_GRID, WEIGHT_GRID
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan import Part, Ride
from railsched_gui.model.scenario import Call, Job, Scenario, Train
from railsched_gui.model.scenario.loads import MEASURES, Car, Limit, car_of
from railsched_gui.model.scenario.timetable import Leg, Timetable


class Group(NamedTuple):
    """Cars of one job that have made the same rides.

    A ride that is under way runs on to the first call where the cars could be set down.
    """

    job: str
    cars: int
    rides: tuple[Ride, ...]


class Contradiction(NamedTuple):
    """`part` and `ride` are positions in the past; `column` is one of assignments.csv."""

    part: int
    ride: int
    column: str
    text: str
    remedy: str


class Happened(NamedTuple):
    """Cars that are in no group have not left their origin."""

    groups: tuple[Group, ...]
    contradictions: tuple[Contradiction, ...]


def what_happened(scenario: Scenario, past: Iterable[Part], now: int) -> Happened:
    """The scenario is sound, and has its disruptions applied."""
    history = _History(scenario, now)
    for number, part in enumerate(past):
        if part.rides and part.rides[0].depart < now:
            history.add(number, part)
    groups = (Group(job, cars, rides) for (job, rides), cars in history.groups.items())
    return Happened(tuple(sorted(groups)), tuple(history.contradictions))


def next_call(train: Train, now: int) -> int:
    """The first call that the train has not left, or else its last."""
    for number, call in enumerate(train.calls):
        if call.depart is None or call.depart >= now:
            return number
    return len(train.calls) - 1


def calls_to_leave(train: Train, now: int) -> range:
    return range(next_call(train, now), len(train.calls) - 1)


def boarding_call(train: Train, ride: Ride) -> int | None:
    """Where a ride begins on a train that may have been retimed."""
    visits = [
        (call.depart, number)
        for number, call in enumerate(train.calls[:-1])
        if call.station == ride.start
    ]
    return _first_from(visits, ride.depart)


def alighting_call(train: Train, ride: Ride, boarded: int) -> int | None:
    """Where a ride ends on a train that may have been retimed."""
    visits = [
        (call.arrive, number)
        for number, call in enumerate(train.calls)
        if number > boarded and call.station == ride.end and call.set_down
    ]
    return _first_from(visits, ride.arrive)


def ride_between(train: Train, on: int, off: int) -> Ride:
    start, end = train.calls[on], train.calls[off]
    return Ride(train.name, start.station, start.depart or 0, end.station, end.arrive or 0)


def moved(parts: Iterable[Part], minutes: int) -> tuple[Part, ...]:
    """The same rides, so many minutes later."""

    def later(ride: Ride) -> Ride:
        return ride._replace(depart=ride.depart + minutes, arrive=ride.arrive + minutes)

    if not minutes:
        return tuple(parts)
    return tuple(part._replace(rides=tuple(map(later, part.rides))) for part in parts)


def _first_from(visits: Sequence[tuple[int | None, int]], planned: int) -> int | None:
    """Trains run late more often than early, so take the first visit that is not too soon."""
    for time, number in visits:
        if time is not None and time >= planned:
            return number
    return visits[-1][1] if visits else None


class _History:
    def __init__(self, scenario: Scenario, now: int) -> None:
        self._scenario, self._now, self._show = scenario, now, scenario.clock.show
        self._timetable = Timetable(scenario)
        self._free: dict[Limit, list[int]] = {}
        self._next_call = {train.name: next_call(train, now) for train in scenario.trains}
        self._moved: Counter[str] = Counter()
        self._at = 0, 0
        self.groups: Counter[tuple[str, tuple[Ride, ...]]] = Counter()
        self.contradictions: list[Contradiction] = []

    def add(self, number: int, part: Part) -> None:
        self._at = number, 0
        job = self._scenario.job_named.get(part.job)
        if job is None:
            text = f"Job {part.job} has left, but the scenario has no such job."
            self._object("job", text, "Put the job back, or remove its rides.")
            return
        cars = self._cars(job, part)
        rides: tuple[Ride, ...] = ()
        for position, planned in enumerate(part.rides):
            if planned.depart >= self._now:
                break
            self._at = number, position
            # Once the cars have dropped out, later rides are still checked against their trains.
            boarded = self._boarded(job, planned)
            run = self._as_run(job, rides, planned, *boarded) if boarded and cars else None
            fitted = self._load(job, cars, *run) if run else 0
            self._leave(job, cars - fitted, rides)
            cars, rides = fitted, (*rides, run[0]) if run else rides
        self._leave(job, cars, rides)

    def _object(self, column: str, text: str, remedy: str) -> None:
        self.contradictions.append(Contradiction(*self._at, column, text, remedy))

    def _leave(self, job: Job, cars: int, rides: tuple[Ride, ...]) -> None:
        if rides and cars:
            self.groups[job.name, rides] += cars
            self._moved[job.name] += cars

    def _cars(self, job: Job, part: Part) -> int:
        unmoved = job.cars - self._moved[job.name]
        if part.cars > unmoved:
            moved = count(self._moved[job.name] + part.cars, "car")
            text = f"{moved} of job {job.name} left, but it has only {job.cars:,}."
            self._object("cars", text, "Correct either number.")
        elif job.together and part.cars < job.cars:
            text = (
                f"Job {job.name} stays together, but {part.cars:,} of its {job.cars:,} cars left."
            )
            self._object("cars", text, "Let its cars travel apart, or add the others as a new job.")
        return unmoved if job.together else min(part.cars, unmoved)

    def _as_run(
        self, job: Job, made: tuple[Ride, ...], ride: Ride, train: Train, on: int
    ) -> tuple[Ride, range] | None:
        if not self._was_there(job, made, train.calls[on]):
            return None
        off = self._set_down(train, ride, on)
        if off is None:
            return None
        first = self._timetable.spans[train.name].start
        return ride_between(train, on, off), range(first + on, first + off)

    def _boarded(self, job: Job, ride: Ride) -> tuple[Train, int] | None:
        train = self._scenario.train_named.get(ride.train)
        if train is None:
            text = f"Job {job.name} left on train {ride.train}, but no such train runs."
            self._object("train", text, "Keep the train as far as it ran, or remove the ride.")
            return None
        on = boarding_call(train, ride)
        if on is None or not train.calls[on].pick_up:
            text = f"Train {train.name} picks up no cars at {ride.start}."
            self._object("from", text, "Restore the call, or correct the ride.")
            return None
        depart = train.calls[on].depart or 0
        if depart != ride.depart:
            text = (
                f"Train {train.name} left {ride.start} at {self._show(ride.depart)}, "
                f"but the timetable says {self._show(depart)}."
            )
            self._object("depart", text, "Give both the time at which it really left.")
        return (train, on) if depart < self._now else None

    def _was_there(self, job: Job, made: tuple[Ride, ...], call: Call) -> bool:
        cutoff = self._scenario.station_named[job.origin].cutoff_min
        place, free_at = job.origin, job.ready + cutoff
        if made:
            place = made[-1].end
            free_at = made[-1].arrive + self._scenario.station_named[place].transfer_min
        if place != call.station:
            known = f"its ride before ends at {place}" if made else f"its origin is {place}"
            text = f"Job {job.name} rode from {call.station}, but {known}."
            self._object("from", text, "Correct the job's origin or its rides.")
            return False
        if (call.depart or 0) < free_at:
            text = (
                f"The cars of job {job.name} could not leave {place} until {self._show(free_at)}."
            )
            cause = "the connection's times" if made else "the job's ready time"
            cause += f" or the cut-off at {place}" if cutoff and not made else ""
            self._object("depart", text, f"Correct {cause}, or remove the ride.")
            return False
        return True

    def _set_down(self, train: Train, ride: Ride, on: int) -> int | None:
        planned, reached = alighting_call(train, ride, on), self._next_call[train.name]
        earliest = reached if planned is None else min(planned, reached)
        calls = train.calls
        off = next((n for n in range(earliest, len(calls)) if calls[n].set_down), None)
        if off is None or (planned is None and ride.arrive < self._now):
            text = f"Train {train.name} sets down no cars at {ride.end}"
            text += "." if off else f", nor anywhere after {calls[earliest - 1].station}."
            self._object("to", text, "Restore the call, or end the ride where it really ended.")
        elif off == planned:
            arrive = calls[off].arrive or 0
            if arrive != ride.arrive and max(arrive, ride.arrive) < self._now:
                text = (
                    f"Train {train.name} reached {ride.end} at {self._show(ride.arrive)}, "
                    f"but the timetable says {self._show(arrive)}."
                )
                self._object("arrive", text, "Give both the time at which it really arrived.")
        return off

    def _load(self, job: Job, cars: int, ride: Ride, legs: range) -> int:
        """Put as many of the cars aboard as fit."""
        car, every_leg = car_of(job), self._timetable.legs
        for leg in every_leg[legs.start : legs.stop]:
            if leg.bars(car):
                self._barred(job, car, leg)
                return 0
        sizes = {measure: size for measure in MEASURES if (size := car.takes_up(measure))}
        for measure, size in sizes.items():
            if measure not in self._free:
                self._free[measure] = [leg.limit(measure) for leg in every_leg]
            free = self._free[measure]
            tightest = min(legs, key=free.__getitem__)
            if cars * size > free[tightest]:
                self._overloaded(job, measure, every_leg[tightest])
                cars = 0 if job.together else free[tightest] // size
        for measure, size in sizes.items():
            for number in legs:
                self._free[measure][number] -= cars * size
        return cars

    def _barred(self, job: Job, car: Car, leg: Leg) -> None:
        why = "the train does not take such cars"
        if leg.bars(car) is Limit.CAR_WEIGHT:
            most = self._scenario.units.show_weight(leg.max_car_weight / WEIGHT_GRID)
            why = f"the track bears no car over {most}"
        text = f"Job {job.name} rode train {leg.train} from {leg.start} to {leg.end}, but {why}."
        self._object("train", text, "Correct the job or the restriction, or remove the ride.")

    def _overloaded(self, job: Job, measure: Limit, leg: Leg) -> None:
        units = self._scenario.units
        what, most, lower = {
            Limit.CARS: ("cars", f"{leg.capacity:,} that fit", "max_cars"),
            Limit.LENGTH: (
                "length",
                f"{units.show_length(leg.max_length / LENGTH_GRID)} allowed",
                "a length",
            ),
            Limit.WEIGHT: (
                "weight",
                f"{units.show_weight(leg.max_weight / WEIGHT_GRID)} allowed",
                "a weight",
            ),
        }[measure]
        text = (
            f"With job {job.name}, train {leg.train} has more {what} aboard from {leg.start} "
            f"to {leg.end} than the {most}."
        )
        remedy = f"Lower its capacity only from a later call, with {lower}, or correct the cars."
        self._object("cars", text, remedy)
