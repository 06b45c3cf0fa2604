"""Each period's ranking, derived from a schedule so that any method's can be stepped through."""

from collections import defaultdict
from enum import StrEnum
from math import inf
from typing import NamedTuple

from railsched_gui.model.work.yard import Schedule, Spell, Yard, YardMethod, YardObjective

_EVERY_PERIOD_UP_TO = 20_000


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
    """`periods` are the steps: every period of a short schedule, else those with a change."""

    def __init__(self, yard: Yard, schedule: Schedule) -> None:
        self._yard, self._schedule = yard, schedule
        self._most = max(shift.crews for shift in yard.pool)
        self.spells_of: dict[str, list[Spell]] = defaultdict(list)
        for spell in schedule.spells:
            self.spells_of[spell.task].append(spell)
        self.start = min((task.release for task in yard.tasks), default=0)
        self.end = max(schedule.ends.values(), default=0)
        changes = {task.release for task in yard.tasks}
        changes.update(edge for spell in schedule.spells for edge in (spell.start, spell.end))
        short = self.end - self.start <= _EVERY_PERIOD_UP_TO
        self.periods = list(range(self.start, self.end)) if short else sorted(changes - {self.end})
        self.changes = [period in changes for period in self.periods]
        self.by_work_left = schedule.method is YardMethod.MOST_WORK or (
            yard.objective is YardObjective.MAKESPAN and schedule.method != YardMethod.LEAST_SLACK
        )

    def at(self, period: int) -> list[Ranked]:
        """The tasks that are released and unfinished, the most urgent first."""
        ends, targets = self._schedule.ends, self._schedule.targets
        keyed = []
        for task in self._yard.tasks:
            if not task.release <= period < ends[task.name]:
                continue
            begun = [spell for spell in self.spells_of[task.name] if spell.start <= period]
            left = task.duration - sum(min(spell.end, period) - spell.start for spell in begun)
            needed = -(-left // min(task.max_crews, self._most))
            slack = targets[task.name] - period - needed if task.name in targets else None
            crews = tuple(sorted(spell.crew for spell in begun if period < spell.end))
            if any(spell.start < period <= spell.end for spell in begun):
                standing = Standing.CONTINUES if crews else Standing.INTERRUPTED
            elif crews:
                standing = Standing.STARTS if left == task.duration else Standing.RESUMES
            else:
                standing = Standing.WAITS
            urgency = 0 if self.by_work_left else inf if slack is None else slack
            entry = Ranked(task.name, left, slack, crews, standing)
            keyed.append((urgency, -needed, not crews, entry))
        return [entry[-1] for entry in sorted(keyed)]
