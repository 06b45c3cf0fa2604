"""Which changes to a train are allowed, and how the changed train runs for the rest of the day.

The past never moves: a train that has left stays as it is up to its arrival at the next call where
cars can get off. A fixed train is never changed, a delay is never made up by an edit, and no
change adds a conflict on single track.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from railsched_gui.engines.operations.remainder import Remainder
from railsched_gui.engines.operations.rest_of_train import calls_with_room_left
from railsched_gui.model.advice.train_changes import TrainChange, TrainChangeKind, retimed
from railsched_gui.model.base.limits import MAX_MINUTES
from railsched_gui.model.document import Request
from railsched_gui.model.operations import DisruptionKind
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.operations.past import next_call
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.scenario.calls import times_of
from railsched_gui.model.scenario.timetable import Timetable
from railsched_gui.model.scenario.week import written_out
from railsched_gui.model.single_track.conflicts import Conflict, Occupancy, added


class Leeway:
    """`planned` is the timetable written out, `day` that with its disruptions, `rest` what is left.

    `free_from` has, for each train that may be changed, the first call that it may leave otherwise.
    """

    def __init__(self, request: Request) -> None:
        self.request, self.planned = request, written_out(request.scenario)
        self.day = running_scenario(self.planned, request.operations)
        self.rest = Remainder(self.day, request.settings, request.operations)
        self._disruptions = request.operations.disruptions
        self._delayed = {d.subject for d in self._disruptions if d.kind is DisruptionKind.DELAY}
        self.free_from = {
            train.name: call
            for train in self.day.trains
            if not train.fixed and train.name in self.rest.scenario.train_named
            if (call := self._first_free(train)) < len(train.calls) - 1
        }
        self._occupancy = Occupancy(self.day, request.operations.now)
        self._occupied_by: Mapping[str, TrainChange] = {}
        self._conflicts: dict[str, list[Conflict]] = defaultdict(list)
        for conflict in self._occupancy.conflicts():
            for name in conflict.trains:
                self._conflicts[name].append(conflict)

    def earliest(self, name: str) -> int:
        """How far a train can be moved forward in time, as minutes of delay: 0 or less."""
        if self.free_from[name] or name in self._delayed:
            return 0
        return min(0, self.rest.now - min(times_of(self.day.train_named[name].calls)))

    def retiming(self, name: str, delays: list[int]) -> TrainChange | None:
        """`delays` are for the legs that are free."""
        old = self.planned.train_named[name]
        every = [0] * self.free_from[name] + delays
        every += every[-1:] * (len(old.calls) - 1 - len(every))
        return self.change(TrainChangeKind.RETIME, old, retimed(old, every))

    def change(
        self, kind: TrainChangeKind, old: Train, new: Train, call: int = 0
    ) -> TrainChange | None:
        """None if it would alter the past, or leave the range of times."""
        times, now = times_of(new.calls), self.rest.now
        if min(times) < 0 or max(times) > MAX_MINUTES or (runs := self.running(new)) is None:
            return None
        free = 0 if kind is TrainChangeKind.EXTRA else self.free_from[old.name]
        ran = self.day.train_named[old.name].calls if free else ()
        if free and (runs.calls[:free], runs.calls[free].arrive) != (ran[:free], ran[free].arrive):
            return None
        if (runs.calls[free].depart or 0) < now or self._moves_a_disruption(old, new):
            return None
        return TrainChange(kind, old, new, runs, call)

    def running(self, train: Train) -> Train | None:
        if not self._disruptions:
            return train
        runs = running_scenario(self._alone(train), self.request.operations).trains
        return runs[0] if runs else None

    def adds_conflict(self, changes: Mapping[str, TrainChange], runs: Train) -> bool:
        """Whether a train, beside these changes, has a conflict that the timetable had not."""
        if not self._occupancy.sections.plain:
            return False
        for name in self._occupied_by.keys() | changes.keys():
            if (change := changes.get(name)) is self._occupied_by.get(name):
                continue
            if train := change.runs if change else self.day.train_named.get(name):
                self._occupancy.put(train)
            else:
                self._occupancy.remove(name)
        self._occupied_by = changes
        return bool(added(self._conflicts[runs.name], self._occupancy.conflicts_of(runs)))

    def posed(self, runs: Train) -> Train:
        """The train as the rest of the day has it."""
        if not (free := self.free_from.get(runs.name, 0)):
            return runs
        was = self.rest.scenario.train_named[runs.name]
        settled = was.calls[: free - len(self.day.train_named[runs.name].calls)]
        ahead = calls_with_room_left(runs, Timetable(self._alone(runs)).legs, {})[free:]
        return was._replace(calls=(*settled, *ahead))

    def _first_free(self, train: Train) -> int:
        reached, calls = next_call(train, self.rest.now), train.calls
        ahead = (call for call in range(reached, len(calls)) if calls[call].set_down)
        return reached and next(ahead, len(calls))

    def _moves_a_disruption(self, old: Train, new: Train) -> bool:
        """One that is tied to a visit to a station would pass to a new, earlier call there."""
        hit = {d.station for d in self._disruptions if d.subject == new.name}
        visits = ([c.station for c in train.calls if c.station in hit] for train in (old, new))
        return next(visits) != next(visits)

    def _alone(self, train: Train) -> Scenario:
        return replace(self.planned, trains=(train,), jobs=())
