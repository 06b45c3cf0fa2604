"""Which crew does which work. With n crews on duty, they are crews 1 to n.

Guarantee: no spell is broken unless its crew goes off duty or is fixed to another task.
Complexity: O(crews) for each start or end of work.
Source: the colouring of an interval graph from left to right.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from railsched_gui.engines.yard.core.problem import Runs, YardProblem
from railsched_gui.model.work.curves import value_at
from railsched_gui.model.work.yard import Spell


def roster(problem: YardProblem, runs: Runs) -> tuple[Spell, ...]:
    """A task keeps its crew while that is on duty, and after a break returns to it if free."""
    changes: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for task, spans in zip(problem.owner, runs, strict=True):
        for start, end in spans:
            changes[start][task] += 1
            changes[end][task] -= 1
    spells = []
    busy: dict[int, tuple[int, int]] = {}
    holding: defaultdict[int, list[int]] = defaultdict(list)
    former: dict[int, int] = {}
    free: set[int] = set()
    on_duty = 0
    fixed = [task.fixed_crew or 0 for task in problem.tasks]

    def release(crew: int, now: int) -> None:
        task, start = busy.pop(crew)
        holding[task].remove(crew)
        former[task] = crew
        free.add(crew)
        spells.append(Spell(problem.tasks[task].name, crew, start, now))

    for now in sorted({*changes, *(shift.at for shift in problem.pool)}):
        wanted, crews = changes[now], value_at(problem.pool, now)
        for crew in range(crews + 1, on_duty + 1):
            if crew in busy:
                wanted[busy[crew][0]] += 1
                release(crew, now)
            free.remove(crew)
        free.update(range(on_duty + 1, crews + 1))
        on_duty = crews
        for task, change in wanted.items():
            for _ in range(-change):
                release(max(holding[task]), now)
        wanted = +wanted
        for crew in [crew for task in wanted.elements() if (crew := fixed[task]) in busy]:
            wanted[busy[crew][0]] += 1
            release(crew, now)
        for task in sorted(
            wanted.elements(), key=lambda j: (not fixed[j], former.get(j) not in free)
        ):
            crew = fixed[task] or (former[task] if former.get(task) in free else min(free))
            free.remove(crew)
            busy[crew] = task, now
            holding[task].append(crew)
    return _in_order(spells)


def as_chosen(problem: YardProblem, runs: Runs, crews: Sequence[int]) -> tuple[Spell, ...]:
    """The spells of unbroken tasks, given each piece's crew."""
    starts, ends = problem.starts(runs), problem.ends(runs)
    crew_of = dict(zip(problem.owner, crews, strict=True))
    return _in_order(
        Spell(problem.tasks[j].name, crew, starts[j], ends[j]) for j, crew in crew_of.items()
    )


def _in_order(spells: Iterable[Spell]) -> tuple[Spell, ...]:
    return tuple(sorted(spells, key=lambda spell: (spell.start, spell.crew)))
