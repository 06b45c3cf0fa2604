"""A work list for each yard crew: its spells in order, shift by shift."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.papers.scripts import isolated
from railsched_gui.model.papers.sheets import Sheet, SheetStop, WorkLine
from railsched_gui.model.work.curves import Pool
from railsched_gui.model.work.scheduling.precedence import Precedence
from railsched_gui.model.work.scheduling.shifts import most_crews
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.yard import Schedule, Spell, Yard


def work_lists(yard: Yard, schedule: Schedule) -> Iterator[Sheet]:
    """`yard` is the one that was scheduled."""
    scale, notes = Timescale.of(yard), _Notes(yard, schedule)
    of_crew: defaultdict[int, list[Spell]] = defaultdict(list)
    for spell in schedule.spells:
        of_crew[spell.crew].append(spell)
    for crew in range(1, most_crews(yard.pool) + 1):
        duty, spells = _duty(yard.pool, crew), of_crew[crew]
        starts = [start for start, _ in duty]
        lines: list[list[WorkLine]] = [[] for _ in duty]
        for spell in spells:
            line = WorkLine(scale.span(spell.start, spell.end), spell.task, 0, "", notes.on(spell))
            lines[bisect_right(starts, spell.start) - 1].append(line)
        stops = (
            SheetStop("On duty", _hours(scale, start, end), tuple(own))
            for (start, end), own in zip(duty, lines, strict=True)
        )
        tasks = count(len({spell.task for spell in spells}), "task")
        work = scale.work(sum(spell.end - spell.start for spell in spells))
        summary = f"{tasks}, {work}." if spells else "No tasks."
        summary += "" if scale.minutes else " Times are periods, counted from 0."
        yield Sheet(Ref(Kind.CREW, f"Crew {crew}"), summary, tuple(stops))


def _duty(pool: Pool, crew: int) -> list[tuple[int, int | None]]:
    duty: list[tuple[int, int | None]] = []
    for at, crews in pool:
        working = bool(duty) and duty[-1][1] is None
        if crews >= crew and not working:
            duty.append((at, None))
        elif crews < crew and working:
            duty[-1] = duty[-1][0], at
    return duty


def _hours(scale: Timescale, start: int, end: int | None) -> str:
    if end is None:
        return f"from {scale.moment(start)}" if start else ""
    return scale.span(start, end)


class _Notes:
    """What a crew must know about a spell: whom it waits for, and who works on it too."""

    def __init__(self, yard: Yard, schedule: Schedule) -> None:
        self._tasks, self._ends, self._scale = yard.tasks, schedule.ends, Timescale.of(yard)
        self._links = Precedence(yard.tasks)
        self._number = {task.name: number for number, task in enumerate(yard.tasks)}
        self._spells: defaultdict[str, list[Spell]] = defaultdict(list)
        for spell in schedule.spells:
            self._spells[spell.task].append(spell)

    def on(self, spell: Spell) -> str:
        number, own, scale = self._number[spell.task], self._spells[spell.task], self._scale
        task, end, notes = self._tasks[number], self._ends[spell.task], []
        if spell.start > own[0].start:
            notes.append("Already begun")
        elif before := self._links.before[number]:
            awaited = [self._with_crew(self._tasks[j].name, spell.crew) for j in before]
            notes.append(f"After {listing(awaited, len(awaited))}")
        beside = {s.crew for s in own if s.start < spell.end and spell.start < s.end} - {spell.crew}
        if beside:
            notes.append(f"With crew {listing([str(crew) for crew in sorted(beside)])}")
        if spell.end < end:
            notes.append("Leave it unfinished")
        if task.due is not None:
            late = f", and planned {scale.length(end - task.due)} late" if end > task.due else ""
            notes.append(f"Due {scale.moment(task.due)}{late}")
        return " ".join(f"{note}." for note in notes)

    def _with_crew(self, name: str, reader: int) -> str:
        last = max(self._spells[name], key=lambda spell: spell.end, default=None)
        return isolated(name) + (f" (crew {last.crew})" if last and last.crew != reader else "")
