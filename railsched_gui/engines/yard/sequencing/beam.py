"""The exact search for unbroken tasks: all schedules grow together, a task at a time.

Tasks are added in order of start, each to the first free crew of some kind. A partial schedule is
dropped if a waiting task would fit before its last start, if another with the same tasks is at
least as good in every way, or if its bound cannot beat the best known. If more than `width` are
left, only the most promising go on; the search is then a heuristic, and still gives a bound.

Guarantee: exact if nothing was cut for width. It keeps every kind of condition and serves every
objective.
Complexity: O(width × n² × kinds of crew); exponential if the width is not limited.
Source: dynamic programming over sets of tasks, cut down to a beam; it is not in the dissertation.
"""

from typing import NamedTuple

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.cost_arrays import CostArrays, Flags, Floats, Ints
from railsched_gui.engines.yard.core.duty import FOR_EVER, duty_of, horizon
from railsched_gui.engines.yard.core.problem import Span, YardProblem
from railsched_gui.engines.yard.sequencing.lists import Placed
from railsched_gui.engines.yard.sequencing.start_prices import StartPrices, whole_bound

_CHILDREN_PER_PLACE = 6
_RIVALS = (1, 2, 3, 5, 8)


class Outcome(NamedTuple):
    """A schedule under the ceiling, if one was found. If the search was `complete`, there is no
    better one; otherwise none is below `bound`, where that is known."""

    placed: Placed | None
    complete: bool
    bound: int | None = None


class _Kind(NamedTuple):
    """Crews that are interchangeable, their columns in a layer, and the tasks they may take."""

    crews: list[int]
    columns: slice
    duty: list[Span]
    takes: Flags


class _Layer(NamedTuple):
    """A row for each partial schedule: the tasks left and when they are ready, when each crew
    is free, the cost so far, and a bound on the whole."""

    left: Flags
    ready: Ints
    free: Ints
    paid: Floats
    bound: Floats

    def rows(self, chosen: Ints) -> "_Layer":
        return _Layer._make(column[chosen] for column in self)


class Beam:
    """`prices` sharpen the bounds of a sum."""

    def __init__(self, problem: YardProblem, prices: StartPrices | None) -> None:
        self._problem, self._prices, self._costs = problem, prices, CostArrays(problem)
        self._tasks = np.arange(len(problem.tasks))
        self._durations = np.array([task.duration for task in problem.tasks])
        self._heads = np.array(problem.heads)
        self._linked, self._summed = problem.links.linked, problem.objective.is_sum
        self._follows = np.zeros((len(self._tasks),) * 2, np.float32)
        for task, following in enumerate(problem.links.following):
            self._follows[task, following] = 1
        self._kinds = _kinds_of_crew(problem)
        self._crews = np.array([crew for kind in self._kinds for crew in kind.crews])
        self._mixers = np.random.default_rng(0).integers(2**62, size=2 * len(self._tasks) + 200)

    def search(self, ceiling: int | None, width: int, budget: Budget) -> Outcome:
        """Look for the best schedule whose value is at most `ceiling`."""
        problem, last = self._problem, horizon(self._problem)
        latest = problem.latest_ends(None if self._summed else ceiling)
        self._latest = np.array([last if end is None else min(end, last) for end in latest])
        self._timed = not self._summed or any(end is not None for end in latest)
        # A maximum is bounded by how late its deadlines must be met, and that must not be at all.
        most = np.inf if ceiling is None else ceiling + 1e-4 + 1e-9 * abs(ceiling)
        self._most, self._cut = most if self._summed else 0.0, np.inf
        layer = _Layer(
            np.ones((1, len(self._tasks)), bool),
            self._heads[None, : len(self._tasks) * self._linked],
            np.full((1, len(self._crews)), problem.opening),
            np.array([self._costs.nothing]),
            np.zeros(1),
        )
        layer = layer._replace(bound=self._bound(layer))
        layer = layer.rows(self._best(layer.bound, 1))
        trail: list[Ints] = []
        while len(layer.paid) and len(trail) < len(self._tasks):
            if budget.spent():
                return Outcome(None, False)
            layer, steps = self._grow(layer, width)
            trail.append(steps)
        placed = self._trace(trail, int(layer.paid.argmin())) if len(layer.paid) else None
        if self._cut == np.inf:
            return Outcome(placed, True)
        return Outcome(placed, False, whole_bound(self._cut) if self._summed else None)

    def _grow(self, layer: _Layer, width: int) -> tuple[_Layer, Ints]:
        """The next layer, and for each of its rows the parent, task, kind of crew and start."""
        steps, paid, promise = self._children(layer)
        chosen = self._best(promise, width * _CHILDREN_PER_PLACE)
        steps = steps[chosen]
        grown = self._taken(layer.rows(steps[:, 0]), steps, paid[chosen], promise[chosen])
        chosen = self._undominated(grown)
        grown, steps = grown.rows(chosen), steps[chosen]
        grown = grown._replace(bound=self._bound(grown))
        chosen = self._best(grown.bound, width)
        return grown.rows(chosen), steps[chosen]

    def _best(self, bounds: Floats, most: int) -> Ints:
        hopeful = np.flatnonzero((bounds <= self._most) & (bounds < np.inf))
        if len(hopeful) <= most:
            return hopeful
        ranked = hopeful[bounds[hopeful].argpartition(most)]
        self._cut = min(self._cut, bounds[ranked[most]])
        return ranked[:most]

    def _children(self, layer: _Layer) -> tuple[Ints, Floats, Floats]:
        """Every step that is worth taking, the cost after it, and a quick bound."""
        durations, ready = self._durations, layer.ready if self._linked else self._heads
        able = layer.left & (layer.left @ self._follows == 0) if self._linked else layer.left
        starts = np.stack([self._starts(kind, layer.free, ready) for kind in self._kinds], axis=2)
        if not durations.all():
            starts = np.where(durations[:, None] > 0, starts, ready[..., None])
        ends = starts + durations[:, None]
        able = able[..., None] & (ends <= self._latest[:, None])
        worthwhile = able & (starts < np.where(able, ends, FOR_EVER).min((1, 2), keepdims=True))
        if not durations.all():
            # A milestone that is ready is passed at once, so nothing else is tried.
            passing = able[:, :, 0] & (durations == 0)
            rows = np.flatnonzero(passing.any(axis=1))
            worthwhile[rows] = False
            worthwhile[rows, passing[rows].argmax(axis=1), 0] = True
        parent, task, kind = np.nonzero(worthwhile)
        start = starts[parent, task, kind]
        cost = self._costs.at(task, end := start + durations[task])
        steps = np.stack([parent, task, kind, start], axis=1)
        if not self._summed:
            # No promise of a bound: among equals, the step that can least wait.
            urgency = (start + self._latest[task] - durations[task]) / (4 * self._latest.max() + 4)
            return steps, np.maximum(layer.paid[parent], cost), layer.bound[parent] + urgency - 2
        promise = (
            layer.bound[parent] + cost - self._least(task, self._earliest(layer)[parent, task])
        )
        if self._prices:
            column = np.array([each.columns.start for each in self._kinds])[kind]
            crew, since = self._crews[column], layer.free[parent, column]
            used = self._prices.worth(crew, since) - self._prices.worth(crew, end)
            promise += used * (durations[task] > 0)
        return steps, layer.paid[parent] + cost, promise

    def _starts(self, kind: _Kind, free: Ints, ready: Ints) -> Ints:
        soonest = np.maximum(free[:, kind.columns.start, None], ready)
        starts = np.full_like(soonest, FOR_EVER)
        for first, last in reversed(kind.duty):
            start = np.maximum(soonest, first)
            np.copyto(starts, start, where=kind.takes & (start + self._durations <= last))
        return starts

    def _taken(self, parents: _Layer, steps: Ints, paid: Floats, promise: Floats) -> _Layer:
        _, task, kind, start = steps.T
        rows, end, works = np.arange(len(task)), start + self._durations[task], self._durations > 0
        parents.left[rows, task] = False
        # No later task starts sooner, so a crew that is idle now might as well be busy until now.
        free = np.maximum(parents.free, (start * works[task])[:, None])
        for number, each in enumerate(self._kinds):
            given = np.flatnonzero((kind == number) & works[task])
            free[given, each.columns.start] = end[given]
            free[:, each.columns].sort(axis=1)
        ready = parents.ready
        if self._linked:
            ready = np.maximum(ready, (self._follows[task] > 0) * end[:, None])
            ready = np.maximum(ready, free.min(axis=1)[:, None] * works) * parents.left
        return _Layer(parents.left, ready, free, paid, promise)

    def _undominated(self, layer: _Layer) -> Ints:
        """Rows are compared only with a few likely rivals, which hashing brings next to them."""
        times = np.concatenate([layer.free, layer.ready], axis=1)
        sets = np.packbits(layer.left, axis=1)
        of_set = sets.astype(np.int64) @ self._mixers[-sets.shape[1] :]

        def beaten(rows: Ints, rivals: Ints) -> Flags:
            lost: Flags = (of_set[rows] == of_set[rivals]) & (
                layer.paid[rivals] <= layer.paid[rows]
            )
            at = np.flatnonzero(lost)
            rows, rivals = rows[at], rivals[at]
            lost[at] = (times[rivals] <= times[rows]).all(1) & (sets[rivals] == sets[rows]).all(1)
            return lost

        kept = np.lexsort((layer.paid, of_set + times @ self._mixers[: times.shape[1]]))
        kept = np.delete(kept, 1 + np.flatnonzero(beaten(kept[1:], kept[:-1])))
        kept = kept[np.lexsort((times[kept].sum(axis=1), layer.paid[kept], of_set[kept]))]
        for gap in _RIVALS:
            kept = np.delete(kept, gap + np.flatnonzero(beaten(kept[gap:], kept[:-gap])))
        return kept

    def _earliest(self, layer: _Layer) -> Ints:
        first_free = layer.free.min(axis=1)[:, None] * (self._durations > 0)
        earliest: Ints = np.maximum(first_free, layer.ready if self._linked else self._heads)
        return earliest

    def _least(self, tasks: Ints, earliest: Ints) -> Floats:
        if self._prices:
            return self._prices.cheapest(tasks, earliest)
        return self._costs.at(tasks, earliest + self._durations[tasks])

    def _bound(self, layer: _Layer) -> Floats:
        earliest = self._earliest(layer)
        if not self._summed:
            late = self._overrun(layer, earliest)
            idle = layer.free.mean(axis=1) + layer.left @ self._durations / len(self._crews)
            # Among equally late ones, that which has wasted least of the crews' time.
            return np.where(late > 0, np.inf, late - 1 + idle / (1 + idle.max(initial=0)))
        bound: Floats = layer.paid + np.where(
            layer.left, self._least(self._tasks, earliest), 0
        ).sum(axis=1)
        if self._prices:
            bound -= self._prices.worth(self._crews, layer.free).sum(axis=1)
        if self._timed:
            bound[self._overrun(layer, earliest) > 0] = np.inf
        return bound

    def _overrun(self, layer: _Layer, earliest: Ints) -> Floats:
        """How far past its deadline some task must end, alone or for all that is due by then."""
        order = self._latest.argsort(kind="stable")
        left, latest = layer.left[:, order], self._latest[order]
        short = (left * self._durations[order]).cumsum(axis=1)
        for kind in self._kinds:
            supplied = _duty_until(kind.duty, latest)
            for used in _duty_until(kind.duty, layer.free[:, kind.columns]).T:
                short -= np.maximum(supplied - used[:, None], 0)
        alone = (earliest + self._durations)[:, order] - latest
        late = np.maximum(short / len(self._crews), alone)
        return np.asarray(np.where(left, late, -FOR_EVER).max(axis=1), np.float64)

    def _trace(self, trail: list[Ints], row: int) -> Placed:
        steps = []
        for layer in reversed(trail):
            row, task, kind, start = layer[row].tolist()
            steps.append((task, kind, start))
        placed = Placed([0] * len(steps), [0] * len(steps))
        free = [0] * self._problem.most_crews
        for task, kind, start in reversed(steps):
            placed.ends[task] = end = start + self._problem.tasks[task].duration
            if start < end:
                crew = next(crew for crew in self._kinds[kind].crews if free[crew] <= start)
                free[crew], placed.crews[task] = end, crew + 1
        return placed


def _duty_until(duty: list[Span], times: Ints) -> Ints:
    total = np.zeros_like(times)
    for start, end in duty:
        total += times.clip(start, end) - start
    return total


def _kinds_of_crew(problem: YardProblem) -> list[_Kind]:
    fixed = np.array([task.fixed_crew or 0 for task in problem.tasks])
    alike: dict[tuple[int, tuple[Span, ...]], list[int]] = {}
    for crew, duty in enumerate(duty_of(problem)):
        alike.setdefault((crew + 1 if crew + 1 in fixed else 0, tuple(duty)), []).append(crew)
    kinds, column = [], 0
    for (named, stretches), crews in alike.items():
        del crews[len(fixed) :]
        columns = slice(column, column := column + len(crews))
        kinds.append(_Kind(crews, columns, list(stretches), (fixed == 0) | (fixed == named)))
    return kinds
