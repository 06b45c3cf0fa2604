"""Single changes to the trains that gain in a rehearsal: the best few of each kind.

A heuristic with no guarantee. At most 80 are rehearsed, each in time linear in the plan.
"""

from collections.abc import Iterator
from math import inf

import numpy as np

from railsched_gui.engines.advice.confirmation import Proposal
from railsched_gui.engines.advice.timetable.candidates import Candidate, Scout, best_first
from railsched_gui.engines.advice.timetable.drafts import Draft, Drafter
from railsched_gui.engines.advice.timetable.paring import lots_served, pared
from railsched_gui.engines.advice.timetable.prospects import Prospects
from railsched_gui.engines.advice.timetable.rerouting import added_calls, ways_round
from railsched_gui.engines.advice.timetable.search import extra_on_trial
from railsched_gui.engines.common.budget import Budget, Stop
from railsched_gui.engines.dispatch.optimiser.appraisal import prices_of
from railsched_gui.model.advice.findings import Measures
from railsched_gui.model.advice.train_changes import TrainChangeKind
from railsched_gui.model.document import Request
from railsched_gui.model.plan import Plan

MOST_MINUTES = 120
_SECONDS_A_STEP = 2.0
_REHEARSED_FOR_EACH = 6
_MOST_REPLANNED = 4
_TROUBLE = {kind: 10_000 * rank for rank, kind in enumerate(TrainChangeKind)}


def train_proposals(
    request: Request, plan: Plan, stop: Stop, job: str | None
) -> Iterator[Proposal]:
    drafter = Drafter(request, plan)
    start, leeway, worth = drafter.start, drafter.leeway, drafter.worth
    only = {
        n for n, lot in enumerate(start.problem.lots) if leeway.rest.groups[lot.name].job == job
    }
    prices = prices_of(start.problem, start.flows, worth.priced, Budget(_SECONDS_A_STEP, stop))
    replans = drafter.is_small and plan.proof.optimal
    prospects = Prospects(start, worth, prices, replans, None if job is None else only)
    if not (prospects.any_behind and len(prospects.lots)):
        return
    reach = {x: (max(-MOST_MINUTES, leeway.earliest(x)), MOST_MINUTES) for x in leeway.free_from}

    def scout() -> Scout:
        budget = Budget(_SECONDS_A_STEP, stop)
        return Scout(drafter, start, prospects, np.random.default_rng(0), budget)

    def best(candidates: Iterator[Candidate], most: int) -> list[Proposal]:
        rehearser = _Rehearser(drafter, replans, plan.proof.optimal, Budget(inf, stop))
        return rehearser.best(best_first(candidates)[: _REHEARSED_FOR_EACH * most], most)

    yield from best(scout().retimings(reach), 5)
    yield from best(ways_round(scout(), MOST_MINUTES), 4)
    yield from best(added_calls(scout()), 2)
    yield from best(scout().extras(), 2)


class _Rehearser:
    def __init__(self, drafter: Drafter, replans: bool, proven: bool, budget: Budget) -> None:
        self._drafter, self._start = drafter, drafter.start
        self._proven, self._budget = proven, budget
        self._replans = _MOST_REPLANNED * replans

    def best(self, candidates: list[Candidate], most: int) -> list[Proposal]:
        """Of changes that move one train the same way, or serve the same cars, only the best."""
        doubted = {lot for each in candidates for lot in each.hopeful if not self._proven}
        # What an unproven plan could gain as things are is no remedy's doing.
        anyway = self._drafter.gaining_as_things_are(sorted(doubted))
        drafts = []
        for candidate in candidates:
            hopeful = [lot for lot in candidate.hopeful if lot not in anyway]
            if self._budget.spent():
                break
            if draft := self._rehearsed(candidate._replace(hopeful=hopeful)):
                drafts.append(draft)
        drafts.sort(key=lambda draft: (draft.score, -_trouble(draft)), reverse=True)
        kept: dict[object, Draft] = {}
        for draft in drafts:
            ((name, change),) = draft.changes.items()
            way: object = change.call or sum(change.delays) > 0
            if change.kind is TrainChangeKind.EXTRA:
                way = tuple(lots_served(self._drafter, draft, name))
            kept.setdefault((name, change.kind, way), draft)
        return [
            Proposal(
                Measures(changes=tuple(draft.changes.values())),
                self._drafter.parts(draft),
                self._drafter.figures(draft),
                _trouble(draft),
            )
            for draft in list(kept.values())[:most]
        ]

    def _rehearsed(self, candidate: Candidate) -> Draft | None:
        drafter, start, name = self._drafter, self._start, candidate.change.new.name
        if candidate.change.kind is TrainChangeKind.EXTRA:
            return extra_on_trial(drafter, start, candidate)
        draft = drafter.changed(start, name, candidate.change, candidate.hopeful)
        if draft.score <= start.score and self._replans and candidate.promise > 0:
            self._replans -= 1
            draft = drafter.replanned(draft, start, self._budget)
        if draft.score <= start.score:
            return None
        draft = pared(drafter, draft, name)
        return draft if draft.changes else None


def _trouble(draft: Draft) -> int:
    (change,) = draft.changes.values()
    minutes = max(map(abs, change.delays)) if change.kind is TrainChangeKind.RETIME else 0
    return _TROUBLE[change.kind] + minutes
