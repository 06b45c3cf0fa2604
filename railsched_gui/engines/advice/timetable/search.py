"""A set of changes to the timetable that work together.

Iterated local search (Lourenço, Martin and Stützle, Handbook of Metaheuristics, 2003). Each pass
prices the room on the trains, lists the changes that pay at those prices, and tries them on the
plan itself. When a pass gains nothing, a few trains are moved at random. Guarantee: the draft's
plan fits its timetable and is no worse than the start. Nothing is proven best.
"""

from collections.abc import Callable, Mapping
from math import ceil

import numpy as np

from railsched_gui.engines.advice.timetable.candidates import (
    Candidate,
    Scout,
    best_first,
    extra_name,
    free_legs,
)
from railsched_gui.engines.advice.timetable.drafts import Draft, Drafter
from railsched_gui.engines.advice.timetable.paring import pared, pruned
from railsched_gui.engines.advice.timetable.prospects import Prospects
from railsched_gui.engines.advice.timetable.worth import Worth
from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.optimiser.appraisal import prices_of
from railsched_gui.model.advice.improvement import Allowance
from railsched_gui.model.advice.train_changes import TrainChangeKind

_SEARCH_SHARE = 0.8
"""The rest is for dropping the changes that gain nothing."""
_PRICING_SHARE, _SCOUTING_SHARE = 0.2, 0.3
_MOST_RESTARTS = 300
_MOST_FAILURES = 60
_MOST_REPLANNED = 6
_EXTRAS_TRIED = 8
_EXTRA_PASSES = 4


def best_draft(
    drafter: Drafter,
    allowance: Allowance,
    waited: Mapping[str, int],
    budget: Budget,
    on_better: Callable[[Draft], None],
) -> Draft:
    """`waited` has the minutes of their allowance that some trains have used up already."""
    search = _Search(drafter, allowance, waited, budget.share(_SEARCH_SHARE), on_better)
    return pruned(drafter, search.run(), budget)


def extra_on_trial(drafter: Drafter, draft: Draft, candidate: Candidate) -> Draft | None:
    """Loaded, and cut down to the stretch that is used; None if that has a conflict."""
    name = extra_name(drafter, draft)
    new, runs = (x._replace(name=name) for x in (candidate.change.new, candidate.change.runs))
    trial = drafter.changed(
        draft, name, candidate.change._replace(new=new, runs=runs), candidate.hopeful
    )
    if trial.score <= draft.score:
        return None
    trial = pared(drafter, trial, name)
    is_clear = name in trial.changes and not drafter.adds_conflict(trial, name, trial.changes[name])
    return trial if is_clear else None


class _Search:
    def __init__(
        self,
        drafter: Drafter,
        allowance: Allowance,
        waited: Mapping[str, int],
        budget: Budget,
        on_better: Callable[[Draft], None],
    ) -> None:
        self._drafter, self._budget, self._on_better = drafter, budget, on_better
        self._extras, shift, leeway = allowance.extras, allowance.shift, drafter.leeway
        self._reach = {
            name: (0, max(0, shift - waited[name]))
            if name in waited
            else (max(-shift, leeway.earliest(name)), shift)
            for name in (leeway.free_from if shift else ())
        }
        self._draft = self._best = drafter.start
        self._chance = np.random.default_rng(0)

    def run(self) -> Draft:
        patience = left = min(_MOST_RESTARTS, (len(self._reach) + 2 * self._extras) ** 2)
        while left and not self._budget.spent():
            before, best = self._draft.score, self._best.score
            if not self._pass():
                break
            left = patience if self._best.score > best else left
            if self._draft.score <= before:
                left -= 1
                self._shake()
        return self._best

    def _pass(self) -> bool:
        """False if no car could do better."""
        drafter, draft, budget = self._drafter, self._draft, self._budget
        drafter.worth = worth = Worth(draft.problem, draft.flows)
        prices = prices_of(draft.problem, draft.flows, worth.priced, budget.share(_PRICING_SHARE))
        prospects = Prospects(draft, worth, prices, drafter.is_small, chance=self._chance)
        if not prospects.any_behind:
            return False

        def scout() -> Scout:
            return Scout(drafter, draft, prospects, self._chance, budget.share(_SCOUTING_SHARE))

        retimings = best_first(scout().retimings(self._reach))
        if unused := self._extras - len(self._extras_in(draft)):
            self._add_extras(best_first(scout().extras()), unused)
        self._retime(retimings)
        return True

    def _retime(self, candidates: list[Candidate]) -> None:
        drafter, moved, failed = self._drafter, set[str](), list[Candidate]()
        started, in_a_row = self._draft.score, 0
        for candidate in candidates:
            if self._budget.spent() or in_a_row == _MOST_FAILURES:
                break
            name = candidate.change.new.name
            if name in moved or not (trial := self._trial(candidate)):
                continue
            in_a_row = 0 if trial.score > self._draft.score else in_a_row + 1
            if not in_a_row or (trial.score == self._draft.score and drafter.is_small):
                self._take(trial)
                moved.add(name)
            else:
                failed.append(candidate)
        for candidate in failed[:_MOST_REPLANNED] if drafter.is_small else ():
            if self._draft.score == started and (trial := self._trial(candidate)):
                trial = drafter.replanned(trial, self._draft, self._budget)
                if trial.score > self._draft.score:
                    self._take(trial)

    def _trial(self, candidate: Candidate) -> Draft | None:
        name, change = candidate.change.new.name, candidate.change
        if self._drafter.adds_conflict(self._draft, name, change):
            return None
        return self._drafter.changed(self._draft, name, change, candidate.hopeful)

    def _add_extras(self, candidates: list[Candidate], unused: int) -> None:
        """A few in each pass, each the best of several, since every one moves the prices."""
        for _ in range(min(unused, ceil(self._extras / _EXTRA_PASSES))):
            trials: list[Draft] = []
            for candidate in candidates[: 4 * _EXTRAS_TRIED]:
                if len(trials) == _EXTRAS_TRIED or self._budget.spent():
                    break
                if trial := extra_on_trial(self._drafter, self._draft, candidate):
                    trials.append(trial)
                else:
                    candidates.remove(candidate)
            if not trials:
                return
            self._take(max(trials, key=lambda trial: trial.score))

    def _take(self, draft: Draft) -> None:
        self._draft = draft
        if draft.score > self._best.score:
            self._on_better(draft)
        if draft.score >= self._best.score:
            self._best = draft

    def _shake(self) -> None:
        """From the best draft, take an extra off or move a few trains."""
        drafter, chance, draft = self._drafter, self._chance, self._best
        if drafter.is_small:
            self._take(drafter.replanned(self._draft, self._draft, self._budget))
            draft = self._best
        names = [*self._reach, *self._extras_in(draft)]
        for name in map(names.__getitem__, chance.permutation(len(names))[: chance.integers(1, 4)]):
            change = None
            if name in self._reach:
                minutes = int(chance.integers(*self._reach[name], endpoint=True))
                delays = [minutes] * len(free_legs(drafter, draft, name))
                change = drafter.leeway.retiming(name, delays) if minutes else None
            if not drafter.adds_conflict(draft, name, change):
                draft = drafter.changed(draft, name, change)
        self._draft = draft

    def _extras_in(self, draft: Draft) -> list[str]:
        return [
            name for name, change in draft.changes.items() if change.kind is TrainChangeKind.EXTRA
        ]
