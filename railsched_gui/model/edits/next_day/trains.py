"""The trains as they stand at midnight.

A train that is on its way keeps the calls from the last one that it has reached. If it has left
that call, it is shown as leaving it at 00:00, the earliest time that there is.
"""

from collections.abc import Container
from typing import NamedTuple

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import DAY
from railsched_gui.model.edits.next_day.names import Names
from railsched_gui.model.scenario import Call, Scenario, Train
from railsched_gui.model.scenario.week import runs_of, written_out


class Overnight(NamedTuple):
    """A train of day 1 that has not finished, in today's times: the `call` that it last reached."""

    train: Train
    call: Call

    @property
    def closed(self) -> bool:
        """Whether it is too late, or not allowed, to load it at that call."""
        return (self.call.depart or 0) < DAY or not self.call.pick_up


def overnight_trains(scenario: Scenario, running: Scenario) -> dict[str, Overnight]:
    """Those due out before midnight that end after it, by name, with their disruptions applied."""
    planned, found = written_out(scenario).train_named, {}
    for train in running.trains:
        if begins_today(planned[train.name]) and (train.calls[-1].arrive or 0) > DAY:
            reached = sum((call.arrive or 0) <= DAY for call in train.calls[1:])
            rest = _from_call(train, reached)
            found[train.name] = Overnight(rest, train.calls[reached])
    return found


def begins_today(train: Train) -> bool:
    return (train.calls[0].depart or 0) < DAY


def tomorrows_trains(
    scenario: Scenario, names: Names, overnight: dict[str, Overnight], loaded: Container[str]
) -> tuple[Train, ...]:
    """In their order, each overnight run after its train. Cars are aboard those `loaded`."""
    planned = written_out(scenario).train_named
    trains: list[Train] = []
    for entered in scenario.trains:
        runs = runs_of(scenario, Ref(Kind.TRAIN, entered.name))
        if entered.days:
            trains += filter(None, [names.repeating(entered)])
            runs = [name for name in runs[:1] if names.is_of_day_one(name)]
        for name in runs:
            if name in overnight:
                train = _leaving(overnight[name], name in loaded)
            elif begins_today(train := planned[name]):
                continue
            calls = tuple(map(_day_earlier, train.calls))
            first = calls[0] if (calls[0].arrive or 0) >= 0 else calls[0]._replace(arrive=None)
            trains.append(train._replace(name=names.tomorrows(name), calls=(first, *calls[1:])))
    return tuple(trains)


def _from_call(train: Train, number: int) -> Train:
    """The first call takes over the length and weight that the calls before it gave."""
    if not number:
        return train
    before, first = train.calls[number::-1], train.calls[number]._replace(arrive=None)
    length = next((c.max_length_m for c in before if c.max_length_m is not None), None)
    weight = next((c.max_weight_t for c in before if c.max_weight_t is not None), None)
    first = first._replace(max_length_m=length, max_weight_t=weight, set_down=True)
    return train._replace(calls=(first, *train.calls[number + 1 :]), min_cars=None)


def _leaving(overnight: Overnight, loaded: bool) -> Train:
    """Cars aboard a closed train board it at 00:00, which is then made part of the past."""
    train = overnight.train
    first = train.calls[0]
    if overnight.closed and (loaded or (first.depart or 0) < DAY):
        first = first._replace(depart=DAY, pick_up=loaded)
        train = train._replace(min_cars=None)
    return train._replace(calls=(first, *train.calls[1:]))


def _day_earlier(call: Call) -> Call:
    arrive, depart = (None if time is None else time - DAY for time in (call.arrive, call.depart))
    return call._replace(arrive=arrive, depart=depart)
