"""A step in words: what was set out, and how the cars that wanted the train ranked."""

from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import listing
from railsched_gui.model.plan.consist import describes_cars
from railsched_gui.model.plan.gauges import amount_text, gauges_of
from railsched_gui.model.plan.ranking import Ranking
from railsched_gui.model.plan.records import Part, Status
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.plan.steps import Step
from railsched_gui.model.scenario.loads import Limit, car_of
from railsched_gui.model.settings import Method

FULL = "Train is full"
_RANKED_AT_EACH_CALL = (Method.CLOSEST_FIRST, Method.FARTHEST_FIRST, Method.LATEST_FIRST)
_TOO = {Limit.LENGTH: "too long", Limit.WEIGHT: "too heavy"}
_UNRANKED = (Method.OPTIMISER, Method.COLOURING)


class Action(StrEnum):
    SET_OUT = "Set out"
    PICK_UP = "Pick up"
    STAY_ON = "Stays on"
    LEAVE = "Left behind"


class DecisionRow(NamedTuple):
    """`standing` is what the plan's rule ranks the cars by; `note` is what becomes of them.

    `obstacle` is the limit that cars left behind would break, other than the count of cars.
    """

    action: Action
    part: Part
    standing: str
    note: str
    obstacle: str = ""


class Decision(NamedTuple):
    """`aboard` and `left_behind` are in rank order; `cut` words the line between them.

    It is `by_rank` if the ranking explains it: cars are left, none of them outranks one aboard,
    and they are not all tied.
    """

    set_out: list[DecisionRow]
    aboard: list[DecisionRow]
    cut: str
    left_behind: list[DecisionRow]
    by_rank: bool = False


class Decisions:
    def __init__(self, replay: Replay) -> None:
        self._replay = replay
        self._gauges = gauges_of(replay)
        self._ranking = Ranking(replay.scenario, replay.timetable)

    def at(self, step: Step) -> Decision:
        set_out = [DecisionRow(Action.SET_OUT, p, "", self._fate(p, step)) for p in step.set_out]
        if step.leg is None:
            return Decision(set_out, [], "", [])
        riding = [(Action.STAY_ON, p) for p in step.kept]
        riding += [(Action.PICK_UP, p) for p in step.picked_up]
        left = [(Action.LEAVE, p) for p in step.left_behind]
        aboard, behind = (self._ranked(each, step, step.leg) for each in (riding, left))
        keys = [key for key, _ in (*aboard, *behind)]
        in_order = bool(aboard and behind) and keys == sorted(keys) and keys[0] < keys[-1]
        return Decision(
            set_out,
            [row for _, row in aboard],
            self._cut(step, step.leg),
            [row for _, row in behind] + [self._missed(*each, step) for each in step.just_missed],
            in_order and self._replay.plan.method in _RANKED_AT_EACH_CALL,
        )

    def _ranked(
        self, entries: list[tuple[Action, Part]], step: Step, leg: int
    ) -> list[tuple[int, DecisionRow]]:
        replay = self._replay
        method, jobs = replay.plan.method, replay.scenario.job_named
        keyed = []
        for action, part in entries:
            rank = self._ranking.rank(method, jobs[part.job], replay.timetable.legs[leg])
            standing = "" if method in _UNRANKED else rank.phrase
            note = self._fate(part, step) if action is Action.LEAVE else self._bound_for(part, step)
            obstacle = self._obstacle(part, leg) if action is Action.LEAVE else ""
            keyed.append((rank.key, DecisionRow(action, part, standing, note, obstacle)))
        return sorted(keyed, key=lambda pair: pair[0])

    def _missed(self, part: Part, minutes: int, step: Step) -> DecisionRow:
        changing = any(r.end == step.station and r.arrive <= step.time for r in part.rides)
        missed = f"missed the {'connection' if changing else 'cut-off'} by {duration(minutes)}"
        return DecisionRow(Action.LEAVE, part, "", self._fate(part, step), missed)

    def _bound_for(self, part: Part, step: Step) -> str:
        end = next(ride.end for ride in part.rides if ride.arrive > step.time)
        there = end == self._replay.scenario.job_named[part.job].destination
        return f"{self._outcome(part)}; {'to' if there else 'off at'} {end}"

    def _fate(self, part: Part, step: Step) -> str:
        scenario = self._replay.scenario
        for ride in part.rides:
            if ride.arrive > step.time and ride.start == step.station:
                return f"{self._outcome(part)}; next train {scenario.clock.show(ride.depart)}"
        if not part.delivered:
            return part.status.value
        if scenario.job_named[part.job].destination != step.station:
            return f"{self._outcome(part)}; changed trains"
        return f"arrived {self._outcome(part)}" if part.status is Status.LATE else "arrived"

    def _outcome(self, part: Part) -> str:
        """How the cars end their whole journey."""
        due = self._replay.scenario.job_named[part.job].due
        if part.status is Status.LATE and due is not None:
            return f"{duration(part.rides[-1].arrive - due)} late"
        return part.status.value

    def _obstacle(self, part: Part, first: int) -> str:
        """The first that the cars would meet on the way to their destination, or else here."""
        replay, job = self._replay, self._replay.scenario.job_named[part.job]
        if not (describes_cars(job) or job.commodity or replay.timetable.legs[first].takes):
            return ""
        legs, car, cars = replay.timetable.legs, car_of(job), part.cars if job.together else 1
        train = legs[first].train
        ahead = range(first, replay.timetable.spans[train].stop)
        last = next((n for n in ahead if legs[n].end == job.destination), first)
        for number in range(first, last + 1):
            leg = legs[number]
            if any(r.train == train and r.depart == leg.depart for r in part.rides):
                break
            where = "" if number == first else f" from {leg.start}"
            if (bar := leg.bars(car)) is Limit.REFUSED:
                return f"{train} does not take it"
            if bar:
                return f"too heavy for the track{where}"
            for gauge in self._gauges.on(number):
                over = gauge.used + cars * car.takes_up(gauge.measure) - gauge.limit
                if over > 0 and gauge.measure in _TOO:
                    excess = amount_text(gauge.measure, over, replay.scenario.units)
                    return f"{excess} {_TOO[gauge.measure]}{where}"
        return ""

    def _cut(self, step: Step, leg: int) -> str:
        replay, gauges = self._replay, self._gauges
        if (tightest := gauges.tightest(leg)).full:
            return FULL if gauges.cars_only else f"{FULL} by {tightest.measure}"
        units = replay.scenario.units
        room = listing([amount_text(g.measure, g.limit - g.used, units) for g in gauges.on(leg)])
        if gauges.cars_only:
            room = f"{step.capacity - step.load:,}"
        goals = {replay.scenario.job_named[part.job].destination for part in step.left_behind}
        for later in range(leg + 1, replay.timetable.spans[step.train].stop):
            station = replay.timetable.legs[later].start
            goals.discard(station)
            if goals and gauges.tightest(later).full:
                return f"Room for {room} here, full from {station}"
        return f"Room for {room} more"
