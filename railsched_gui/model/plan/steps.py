"""Every call's loading decision, derived from a plan so that any method's can be stepped."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railsched_gui.model.plan.records import Part
from railsched_gui.model.plan.replay import Ints, Replay
from railsched_gui.model.scenario.routes import Routes
from railsched_gui.model.settings import Transfers


class Step(NamedTuple):
    """One call. `leg` is the leg that leaves it, or None where the train ends.

    Cars are left behind when they are ready at the station, the train could take them closer
    to their destination, and it does not. Cars set out before theirs can be among them.
    `just_missed` are cars that would be, but for a cut-off or the time it takes to change trains,
    each with the minutes by which it misses.
    """

    train: str
    station: str
    time: int
    leg: int | None
    load: int
    capacity: int
    set_out: tuple[Part, ...]
    picked_up: tuple[Part, ...]
    kept: tuple[Part, ...]
    left_behind: tuple[Part, ...]
    just_missed: tuple[tuple[Part, int], ...] = ()


class Steps:
    """The calls in time order. `times` and `leaves_cars` have an entry per step."""

    def __init__(self, replay: Replay, transfers: Transfers) -> None:
        self.replay = replay
        scenario = replay.scenario
        legs = replay.timetable.legs
        self._boards = np.array([leg.boards for leg in legs], bool)
        self._alights = np.array([leg.alights for leg in legs], bool)
        goals = sorted({job.destination for job in scenario.jobs})
        column = {name: n for n, name in enumerate(goals)}
        self._goal: Ints = np.array(
            [column[scenario.job_named[part.job].destination] for part in replay.plan.parts],
            np.int64,
        )
        self._km_to_go = self._distances(goals)
        self._may_change = np.array([transfers.allowed_at(s) for s in scenario.stations], bool)

        final = np.array([span[-1] for span in replay.timetable.spans.values()], np.int64)
        times = np.concatenate([replay.arrive[final], replay.depart])
        order = np.argsort(times, kind="stable")
        self.times: Ints = times[order]
        self._legs: Ints = np.concatenate([final, np.arange(len(legs))])[order]
        self._is_final = order < len(final)
        self.leaves_cars = self._legs_leaving_cars()[self._legs] & ~self._is_final

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, index: int) -> Step:
        replay, number = self.replay, int(self._legs[index])
        leg, rides = replay.timetable.legs[number], replay.rides
        if self._is_final[index]:
            ending = self._parts(rides.part[rides.last == number])
            return Step(leg.train, leg.end, leg.arrive, None, 0, leg.capacity, ending, (), (), ())
        span = replay.timetable.spans[leg.train]
        set_out = rides.part[(rides.last == number - 1) & (number > span.start)]
        stays = replay.stays
        ready = (stays.free <= leg.depart) & leg.boards
        just_off = np.zeros(len(replay.part_cars), bool)
        just_off[set_out] = True
        ready |= just_off[stays.part] & (stays.since <= leg.depart)
        here = (stays.station == self.replay.start[number]) & (stays.until > leg.depart)
        here[here] = self._helps(range(number, span.stop))[0][self._goal[stays.part[here]]]
        missed = here & ~ready & (stays.since <= leg.depart) & leg.boards
        minutes = (stays.free[missed] - leg.depart).tolist()
        return Step(
            leg.train,
            leg.start,
            leg.depart,
            number,
            int(replay.load[number]),
            leg.capacity,
            self._parts(set_out),
            self._parts(rides.part[rides.first == number]),
            self._parts(rides.part[(rides.first < number) & (number <= rides.last)]),
            self._parts(stays.part[here & ready]),
            tuple(zip(self._parts(stays.part[missed]), minutes, strict=True)),
        )

    def call(self, index: int) -> tuple[str, str, int]:
        """A step's train, station and time, without the work of finding its cars."""
        leg = self.replay.timetable.legs[self._legs[index]]
        return leg.train, leg.end if self._is_final[index] else leg.start, int(self.times[index])

    def index_of(self, train: str, call: int) -> int | None:
        span = self.replay.timetable.spans.get(train)
        if span is None or not 0 <= call <= len(span):
            return None
        final = call == len(span)
        return int(np.argmax((self._legs == span[call - final]) & (self._is_final == final)))

    def _parts(self, numbers: Ints) -> tuple[Part, ...]:
        parts = self.replay.plan.parts
        return tuple(parts[number] for number in numbers.tolist())

    def _distances(self, goals: Iterable[str]) -> NDArray[np.float32]:
        """Km from each station (rows) to each destination (columns)."""
        scenario = self.replay.scenario
        backwards = Routes(t._replace(start=t.end, end=t.start) for t in scenario.tracks)
        columns = [
            [tree[s.name].km if s.name in tree else np.inf for s in scenario.stations]
            for tree in map(backwards.reached_from, goals)
        ]
        return np.array(columns, np.float32).reshape(len(columns), len(scenario.stations)).T.copy()

    def _helps(self, span: range) -> NDArray[np.bool_]:
        """Whether a train, from each of its last legs on, can bring a car nearer each goal."""
        legs = slice(span.start, span.stop)
        after = self._km_to_go[self.replay.end[legs]]
        may_leave = (after == 0) | self._may_change[self.replay.end[legs], None]
        after[~(may_leave & self._alights[legs, None])] = np.inf
        nearest = np.minimum.accumulate(after[::-1])[::-1]
        helps: NDArray[np.bool_] = nearest < self._km_to_go[self.replay.start[legs]]
        return helps

    def _legs_leaving_cars(self) -> NDArray[np.bool_]:
        replay, stays, rides = self.replay, self.replay.stays, self.replay.rides
        helps = np.zeros((len(self.replay.start), self._km_to_go.shape[1]), bool)
        continues = np.ones(len(self.replay.start), bool)
        for span in replay.timetable.spans.values():
            helps[span.start : span.stop] = self._helps(span)
            continues[span[-1]] = False
        leaves = np.zeros(len(self.replay.start), bool)
        for station in set(self.replay.start.tolist()):
            legs = np.flatnonzero(self.replay.start == station)
            legs = legs[np.argsort(replay.depart[legs])]
            here = (stays.station == station) & (stays.free < stays.until)
            change = np.zeros((len(legs) + 1, helps.shape[1]), np.int32)
            for times, sign in ((stays.free, 1), (stays.until, -1)):
                rows = np.searchsorted(replay.depart[legs], times[here])
                np.add.at(change, (rows, self._goal[stays.part[here]]), sign)
            waiting = change.cumsum(axis=0)[:-1] > 0
            leaves[legs] = (waiting & helps[legs]).any(axis=1) & self._boards[legs]
        next_departs = np.full(len(rides.part), np.iinfo(np.int64).max)
        onward = np.flatnonzero(rides.part[1:] == rides.part[:-1])
        next_departs[onward] = replay.depart[rides.first[onward + 1]]
        early = continues[rides.last]
        passed = rides.last[early] + 1
        bumped = helps[passed, self._goal[rides.part[early]]]
        leaves[passed[bumped & (next_departs[early] > replay.depart[passed])]] = True
        return leaves
