"""Which tasks wait for which."""

from collections.abc import Sequence

from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.work.yard import Task


class Precedence:
    """Tasks by position. Names match as they do in tables, and unknown ones are passed over.

    `order` has each task after those it waits for, and lacks those in or behind a cycle.
    """

    def __init__(self, tasks: Sequence[Task]) -> None:
        self.linked = any(task.after for task in tasks)
        self.before: list[list[int]] = [[] for _ in tasks]
        self.following: list[list[int]] = [[] for _ in tasks]
        place = {task.name: j for j, task in enumerate(tasks)} if self.linked else {}
        names = Names(place)
        for j, task in enumerate(tasks):
            for earlier in sorted({place[name] for name in map(names.match, task.after) if name}):
                self.before[j].append(earlier)
                self.following[earlier].append(j)
        awaited = [len(before) for before in self.before]
        self.order = [j for j, number in enumerate(awaited) if not number]
        for j in self.order:
            for later in self.following[j]:
                awaited[later] -= 1
                if not awaited[later]:
                    self.order.append(later)

    def cycles(self) -> list[list[int]]:
        """Cycles that share no task, at least one if there is any. Each waits for the next."""
        ordered, cycles = set(self.order), []
        seen = set(ordered)
        for j in range(len(self.before)):
            path = []
            while j not in seen:
                seen.add(j)
                path.append(j)
                j = next(earlier for earlier in self.before[j] if earlier not in ordered)
            if j in path:
                cycles.append(path[path.index(j) :])
        return cycles

    def groups(self) -> list[list[int]]:
        """The tasks that are linked, directly or not, in either direction."""
        seen: set[int] = set()
        groups = []
        for first in range(len(self.before)):
            if first not in seen:
                seen.add(first)
                groups.append(group := [first])
                for j in group:
                    fresh = [k for k in (*self.before[j], *self.following[j]) if k not in seen]
                    seen.update(fresh)
                    group += fresh
        return groups

    def chains(self, lengths: Sequence[int]) -> list[int]:
        """For each task, the longest chain that it starts, itself included."""
        chains = list(lengths)
        for j in reversed(self.order):
            chains[j] += max((chains[later] for later in self.following[j]), default=0)
        return chains
