"""A step in words: what was set out, and how the cars that wanted the train ranked."""

from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.base.times import duration
from railsched_gui.model.plan.ranking import Ranking
from railsched_gui.model.plan.records import Part
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.plan.steps import Step

FULL = "Train is full"


class Action(StrEnum):
    SET_OUT = "Set out"
    PICK_UP = "Pick up"
    STAY_ON = "Stays on"
    LEAVE = "Left behind"


class DecisionRow(NamedTuple):
    """`standing` is the cars' place in the ranking; `note` is what becomes of them."""

    action: Action
    part: Part
    standing: str
    note: str


class Decision(NamedTuple):
    """`aboard` and `left_behind` are in rank order; `cut` words the line between them."""

    set_out: list[DecisionRow]
    aboard: list[DecisionRow]
    cut: str
    left_behind: list[DecisionRow]


class Decisions:
    def __init__(self, replay: Replay) -> None:
        self._replay = replay
        self._ranking = Ranking(replay.scenario, replay.timetable)

    def at(self, step: Step) -> Decision:
        set_out = [DecisionRow(Action.SET_OUT, p, "", self._fate(p, step)) for p in step.set_out]
        if step.leg is None:
            return Decision(set_out, [], "", [])
        riding = [(Action.STAY_ON, p) for p in step.kept]
        riding += [(Action.PICK_UP, p) for p in step.picked_up]
        left = [(Action.LEAVE, p) for p in step.left_behind]
        aboard, behind = (self._ranked(each, step, step.leg) for each in (riding, left))
        return Decision(set_out, aboard, self._cut(step, step.leg), behind)

    def _ranked(
        self, entries: list[tuple[Action, Part]], step: Step, leg: int
    ) -> list[DecisionRow]:
        replay = self._replay
        method, jobs = replay.plan.method, replay.scenario.job_named
        keyed = []
        for action, part in entries:
            key, standing = self._ranking.rank(method, jobs[part.job], replay.timetable.legs[leg])
            note = self._fate(part, step) if action is Action.LEAVE else self._bound_for(part, step)
            keyed.append((key, DecisionRow(action, part, standing, note)))
        return [line for _, line in sorted(keyed, key=lambda pair: pair[0])]

    def _bound_for(self, part: Part, step: Step) -> str:
        end = next(ride.end for ride in part.rides if ride.arrive > step.time)
        there = end == self._replay.scenario.job_named[part.job].destination
        return f"to {end}" if there else f"off at {end}"

    def _fate(self, part: Part, step: Step) -> str:
        scenario = self._replay.scenario
        for ride in part.rides:
            if ride.arrive > step.time and ride.start == step.station:
                return f"next {scenario.clock.show(ride.depart)}"
        if not part.delivered:
            return part.status.value
        job = scenario.job_named[part.job]
        if job.destination != step.station:
            return "changed trains"
        late = 0 if job.due is None else part.rides[-1].arrive - job.due
        return f"arrived {duration(late)} late" if late > 0 else "arrived"

    def _cut(self, step: Step, leg: int) -> str:
        replay, room = self._replay, step.capacity - step.load
        if room == 0:
            return FULL
        if step.left_behind:
            for later in range(leg + 1, replay.timetable.spans[step.train].stop):
                if replay.load[later] == replay.capacity[later]:
                    return f"Room for {room:,} here, full from {replay.timetable.legs[later].start}"
        return f"Room for {room:,} more"
