"""What disruptions do to a timetable, by the manual's words and none of the product's code."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import floor, inf


def as_it_runs(scenario, operations):
    trains = []
    for train in scenario.trains:
        run = _Run(scenario, train)
        for disruption in operations.disruptions:
            if disruption.kind == "close track":
                run.close(disruption)
            elif disruption.kind != "withdraw" and disruption.subject == train.name:
                run.suffer(disruption)
        if run.calls:
            trains.append(train._replace(calls=tuple(run.calls)))
    return replace(scenario, trains=tuple(trains))


def _tracks_between(scenario, start, end):
    """As (km, ends): the track that joins two stations, or else the shortest of all paths."""
    km = {(track.start, track.end): track.km for track in scenario.tracks}
    km |= {(track.end, track.start): track.km for track in scenario.tracks if not track.oneway}

    def paths(path):
        if path[-1] == end:
            yield [(km[ends], ends) for ends in pairwise(path)]
            return
        for here, there in km:
            if here == path[-1] and there not in path:
                yield from paths([*path, there])

    if (start, end) in km:
        return [(km[start, end], (start, end))]
    return min(paths([start]), key=lambda tracks: sum(length for length, _ in tracks))


class _Run:
    def __init__(self, scenario, train):
        self.scenario, self.calls, self.closures = scenario, list(train.calls), []

    def suffer(self, disruption):
        visits = [
            n for n, call in enumerate(self.calls) if disruption.station in ("", call.station)
        ]
        if len(visits) < disruption.visit:
            return
        at = visits[disruption.visit - 1]
        if disruption.kind == "delay":
            self._postpone(at, disruption.amount, disruption.arriving)
            self._wait_for_track(at)
        elif disruption.kind == "cancel":
            last = self.calls[at]._replace(depart=None, set_down=True)
            self.calls = [*self.calls[:at], last] if at else []
        elif disruption.kind == "cut tonnage":
            self.calls[at] = self.calls[at]._replace(set_down=True)
            limit = inf
            for n, call in enumerate(self.calls):
                limit = limit if call.max_weight_t is None else call.max_weight_t
                if n == at or (n > at and call.max_weight_t is not None):
                    self.calls[n] = call._replace(max_weight_t=min(limit, disruption.weight_t))
        else:
            assert disruption.kind == "cut capacity"
            self.calls[at] = self.calls[at]._replace(set_down=True)
            for n, call in enumerate(self.calls):
                if n >= at and (call.max_cars is None or call.max_cars > disruption.amount):
                    self.calls[n] = call._replace(max_cars=disruption.amount)

    def close(self, closure):
        self.closures.append(closure)
        for leg in range(len(self.calls) - 1):
            entry = self._entry_while_closed(leg, closure)
            if entry is None:
                continue
            if self.calls[leg].depart >= closure.reported:
                self._wait_for_track(leg)
            elif entry >= closure.start and entry >= closure.reported:
                self._postpone(leg + 1, closure.end - entry, arriving=True)
                self._wait_for_track(leg + 1)

    def _wait_for_track(self, first):
        for leg in range(first, len(self.calls) - 1):
            while any(self._entry_while_closed(leg, each) is not None for each in self.closures):
                self._postpone(leg, 1, arriving=False)

    def _postpone(self, first, minutes, arriving):
        for n in range(first, len(self.calls)):
            call = self.calls[n]
            if call.depart is not None:
                call = call._replace(depart=call.depart + minutes)
            if call.arrive is not None and (arriving or n > first):
                call = call._replace(arrive=call.arrive + minutes)
            self.calls[n] = call

    def _entry_while_closed(self, leg, closure):
        here, there = self.calls[leg : leg + 2]
        tracks = _tracks_between(self.scenario, here.station, there.station)
        pace = (there.arrive - here.depart) / sum(Fraction(km) for km, _ in tracks)
        leaves = here.depart
        for km, ends in tracks:
            enters, leaves = leaves, leaves + pace * Fraction(km)
            closed = set(ends) == {closure.station, closure.onward}
            if closed and enters < closure.end and leaves > closure.start:
                return floor(enters)
        return None
