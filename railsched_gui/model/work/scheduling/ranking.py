"""Each period's ranking, derived from a schedule so that any method's can be stepped through."""

from collections import defaultdict
from enum import StrEnum
from math import inf
from typing import NamedTuple

from railsched_gui.model.work.curves import value_at
from railsched_gui.model.work.scheduling.precedence import Precedence
from railsched_gui.model.work.scheduling.shifts import opening
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.yard import Schedule, Spell, Yard, YardMethod, YardObjective

_EVERY_PERIOD_UP_TO = 20_000
_SLACK_AGAINST = {
    YardObjective.MAKESPAN: "the last end",
    YardObjective.FLOW: "the longest stay",
    YardObjective.MAX_COST: "the last end within the worst cost",
}
# For each rule that makes a list: the heading of its figure, and how it ranks.
_LISTS = {
    YardMethod.SHORTEST_FIRST: ("Duration", "A free crew takes the shortest task that is ready."),
    YardMethod.LEAST_RATIO: ("Ratio", "A free crew takes the least duration ÷ weight."),
    YardMethod.EARLIEST_DUE: ("Due", "A free crew takes the task that is due first."),
    YardMethod.LONGEST_CHAIN: (
        "Chain",
        "A free crew takes the task with the longest chain of work still to come.",
    ),
    YardMethod.BEST_SUBTREE: (
        "Place",
        "Next is the task that, with some that wait for it, has the least duration ÷ weight.",
    ),
    YardMethod.DROP_WHEN_LATE: (
        "Place",
        "Listed by due time. Wherever one would be late, the longest so far is dropped to the end.",
    ),
    YardMethod.CHEAPEST_LAST: (
        "Place",
        "Listed from the end: of the tasks that nothing waits for, the cheapest to end last.",
    ),
}


class Standing(StrEnum):
    STARTS = "starts"
    RESUMES = "resumes"
    CONTINUES = "continues"
    INTERRUPTED = "interrupted"
    WAITS = "waits"


class Ranked(NamedTuple):
    """`slack` is the periods a task can still wait and meet its target."""

    task: str
    work_left: int
    slack: int | None
    crews: tuple[int, ...]
    standing: Standing


class Rankings:
    """`periods` are the steps: those with a change, or every one of a short schedule in periods.

    `heading` names the figure that a rule lists the tasks by, and is empty for other methods.
    """

    def __init__(self, yard: Yard, schedule: Schedule) -> None:
        self._yard, self._schedule = yard, schedule
        self._most = max(shift.crews for shift in yard.pool) if yard.interruptions else 1
        self._links = Precedence(yard.tasks)
        self._number = {task.name: j for j, task in enumerate(yard.tasks)}
        self._place = {name: place for place, name in enumerate(schedule.order, 1)}
        self._chains = self._links.chains([task.duration for task in yard.tasks])
        self.heading = _LISTS[schedule.method][0] if schedule.order else ""
        self.spells_of: dict[str, list[Spell]] = defaultdict(list)
        for spell in schedule.spells:
            self.spells_of[spell.task].append(spell)
        self.start = min((task.release for task in yard.tasks), default=0)
        if yard.period_min and schedule.spells:
            self.start = max(self.start, opening(yard.pool))
        self.end = max(schedule.ends.values(), default=0)
        changes = {self.start, *(task.release for task in yard.tasks)}
        changes.update(edge for spell in schedule.spells for edge in (spell.start, spell.end))
        short = 0 < self.end - self.start <= _EVERY_PERIOD_UP_TO and not yard.period_min
        steps = range(self.start, self.end) if short else changes - {self.end} | {self.start}
        self.periods = sorted(period for period in steps if period >= self.start)
        self.changes = [period in changes for period in self.periods]
        self._by_most_work = schedule.method is YardMethod.MOST_WORK or (
            yard.objective is YardObjective.MAKESPAN and schedule.method != YardMethod.LEAST_SLACK
        )
        self._by_least_work = schedule.method is YardMethod.LEAST_WORK

    @property
    def explanation(self) -> str:
        if self.heading:
            return _LISTS[self._schedule.method][1]
        against = _SLACK_AGAINST.get(self._yard.objective, "its due time")
        against += ", with time left for what follows it" * self._links.linked
        first = "least work left" if self._by_least_work else "least slack"
        first = "most work left" if self._by_most_work else first
        return f"Listed by {first}. Slack is how long a task can still wait, against {against}."

    def figure(self, name: str) -> str:
        """What stands under `heading`."""
        method, scale = self._schedule.method, Timescale.of(self._yard)
        task = self._yard.tasks[self._number[name]]
        if not self.heading:
            return ""
        if method is YardMethod.SHORTEST_FIRST:
            return scale.length(task.duration)
        if method is YardMethod.LEAST_RATIO:
            return f"{task.duration / task.weight:.4g}" if task.weight else "∞"
        if method is YardMethod.EARLIEST_DUE:
            return "" if task.due is None else scale.moment(task.due)
        if method is YardMethod.LONGEST_CHAIN:
            return scale.length(self._chains[self._number[name]])
        late = task.due is not None and self._schedule.ends[name] > task.due
        return (
            f"{self._place[name]:,}{', dropped' * (late and method is YardMethod.DROP_WHEN_LATE)}"
        )

    def awaited(self, name: str, period: int) -> list[str]:
        """The tasks that this one waits for, and that have not ended."""
        names = (self._yard.tasks[j].name for j in self._links.before[self._number[name]])
        return [each for each in names if self._schedule.ends[each] > period]

    def held_for(self, name: str, period: int) -> Spell | None:
        """The next spell of a free crew, if the task is too long to fit before it on any."""
        work = self._yard.tasks[self._number[name]].duration
        coming: dict[int, Spell] = {}
        for spell in self._schedule.spells:
            if spell.end > period:
                coming.setdefault(spell.crew, spell)
        crews = range(1, value_at(self._yard.pool, period) + 1)
        free = [s for s in map(coming.get, crews) if not s or s.start > period]
        held = [spell for spell in free if spell and spell.start < period + work]
        return held[0] if held and len(held) == len(free) else None

    def at(self, period: int) -> list[Ranked]:
        """The tasks that are released and unfinished, the most urgent first."""
        ends, targets = self._schedule.ends, self._schedule.targets
        keyed = []
        for task in self._yard.tasks:
            if not task.duration or not task.release <= period < ends[task.name]:
                continue
            begun = [spell for spell in self.spells_of[task.name] if spell.start <= period]
            left = task.duration - sum(min(spell.end, period) - spell.start for spell in begun)
            needed = -(-left // (1 if task.is_fixed else min(task.max_crews, self._most)))
            slack = targets[task.name] - period - needed if task.name in targets else None
            crews = tuple(sorted(spell.crew for spell in begun if period < spell.end))
            if any(spell.start < period <= spell.end for spell in begun):
                standing = Standing.CONTINUES if crews else Standing.INTERRUPTED
            elif crews:
                standing = Standing.STARTS if left == task.duration else Standing.RESUMES
            else:
                standing = Standing.WAITS
            urgency = 0 if self._by_most_work else inf if slack is None else slack
            urgency = self._place.get(task.name, needed if self._by_least_work else urgency)
            entry = Ranked(task.name, left, slack, crews, standing)
            keyed.append((urgency, -needed, not crews, entry))
        return [entry[-1] for entry in sorted(keyed)]
