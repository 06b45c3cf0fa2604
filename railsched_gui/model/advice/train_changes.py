"""Changes to a train itself: other times, another call or another way, or a whole extra train."""

from collections.abc import Sequence
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.model.base.times import Clock, duration
from railsched_gui.model.base.wording import listing, train_called
from railsched_gui.model.scenario import Call, Train
from railsched_gui.model.scenario.calls import (
    Passing,
    limits_given_once,
    limits_spelt_out,
    pace_of,
    shifted,
    stopping_at,
)
from railsched_gui.model.scenario.routes import Routes


class TrainChangeKind(StrEnum):
    """In order of the trouble that they cause."""

    RETIME = "retime"
    ADD_CALL = "add call"
    DETOUR = "detour"
    EXTRA = "extra"


class TrainChange(NamedTuple):
    """`new` takes the place of `old` in the timetable, and with the disruptions `runs` so.

    An extra's `old` is the train that it is modelled on, which stays. `call` is the number of an
    added call, or of the first station on a detour.
    """

    kind: TrainChangeKind
    old: Train
    new: Train
    runs: Train
    call: int = 0

    @property
    def delays(self) -> list[int]:
        """By leg, how much later a retimed train leaves; negative for earlier."""
        calls = zip(self.old.calls[:-1], self.new.calls, strict=False)
        return [(new.depart or 0) - (old.depart or 0) for old, new in calls]

    @property
    def first_changed(self) -> int:
        """The number of the call from which it differs."""
        if self.kind is TrainChangeKind.RETIME:
            return next((call for call, minutes in enumerate(self.delays) if minutes), 0)
        return max(self.call - (self.kind is TrainChangeKind.DETOUR), 0)

    def text(self, clock: Clock) -> str:
        name, calls = train_called(self.new.name), self.new.calls
        if self.kind is TrainChangeKind.RETIME:
            return _retiming(name, [call.station for call in calls], self.delays)
        if self.kind is TrainChangeKind.EXTRA:
            return (
                f"Run an extra like {train_called(self.old.name)} from {calls[0].station} "
                f"at {clock.show(self.runs.calls[0].depart or 0)} to {calls[-1].station}"
            )
        if self.kind is TrainChangeKind.ADD_CALL:
            added = self.runs.calls[self.call]
            stands = (added.depart or 0) - (added.arrive or 0)
            said = f"Have {name} call at {added.station} at {clock.show(added.arrive or 0)}"
            return f"{said} for {duration(stands)}" if stands else said
        by = calls[self.call : self.call + len(calls) - len(self.old.calls)]
        return f"Send {name} round the closed track by {listing([call.station for call in by])}"


def _retiming(name: str, stations: list[str], delays: list[int]) -> str:
    first, stands = delays[0], zip(stations[1:], pairwise(delays), strict=False)
    holds = [(station, after - before) for station, (before, after) in stands if after != before]
    held = listing([f"at {x} for {duration(minutes)}" for x, minutes in holds], len(holds))
    if not first:
        return f"Hold {name} {held}"
    moved = f"Run {name} {'later' if first > 0 else 'earlier'} by {duration(abs(first))}"
    if len(holds) == 1 and not delays[-1]:
        return f"{moved} as far as {holds[0][0]}"
    return f"{moved}, and hold it {held}" if holds else moved


def retimed(train: Train, delays: Sequence[int]) -> Train:
    """Each leg later by its own minutes. Where they never fall, no leg or stop gets shorter."""
    arrivals, departures = [min(delays[0], 0), *delays], [*delays, delays[-1]]
    calls = (
        call._replace(
            arrive=None if call.arrive is None else call.arrive + arrives,
            depart=None if call.depart is None else call.depart + departs,
        )
        for call, arrives, departs in zip(train.calls, arrivals, departures, strict=True)
    )
    return train._replace(calls=tuple(calls))


def with_added_call(train: Train, passing: Passing, routes: Routes) -> Train:
    """It stands there for as long as it usually does, and is that much later from then on."""
    dwell, added = pace_of(routes, train.calls).dwell, passing.after + 1
    stopping = train._replace(calls=stopping_at(train.calls, passing))
    return retimed(stopping, [dwell * (leg >= added) for leg in range(len(train.calls))])


def sent_round(train: Train, leg: int, usual: Routes, open_track: Routes) -> Train | None:
    """One leg by the shortest way over the open track, at the leg's speed and with no new stop.

    Each station on the way is a call where no car gets on or off: that fixes the route.
    """
    here, there = train.calls[leg : leg + 2]
    direct, way = (each.run(here.station, there.station) for each in (usual, open_track))
    if direct is None or way is None or len(way.stations) < 3 or not direct.km:
        return None
    depart, arrive = here.depart or 0, there.arrive or 0
    times, km = [depart], 0.0
    for start, end in pairwise(way.stations):
        km += open_track.leaving(start)[end].km
        times.append(max(times[-1] + 1, depart + round((arrive - depart) * km / direct.km)))
    passed = (
        Call(station, time, time, pick_up=False, set_down=False, max_cars=here.max_cars)
        for station, time in zip(way.stations[1:-1], times[1:], strict=False)
    )
    later = shifted(train.calls[leg + 1 :], max(0, times[-1] - arrive))
    return train._replace(calls=(*train.calls[: leg + 1], *passed, *later))


def extra_like(train: Train, name: str, minutes: int, legs: range | None = None) -> Train:
    """Some legs of a train, with their limits and restrictions, so many minutes later."""
    calls = limits_spelt_out(shifted(train.calls, minutes))
    calls = calls[legs.start : legs.stop + 1] if legs else calls
    calls[0] = calls[0]._replace(arrive=None)
    calls[-1] = Call(calls[-1].station, calls[-1].arrive, set_down=calls[-1].set_down)
    return train._replace(name=name, calls=limits_given_once(calls), min_cars=None, fixed=False)
