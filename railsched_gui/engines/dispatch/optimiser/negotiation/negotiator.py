"""Runs of negotiation, one after another on a thread of their own, each crossed with the best.

They come in batches: a run from nothing, twice as long as the last, and then short ones that
loosen the best plan and let it settle again. No batch depends on the clock or on the other thread.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import count, islice
from queue import Empty, SimpleQueue

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.columns import Loading
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Pricer
from railsched_gui.engines.dispatch.optimiser.kernels.workshop import POLL_SECONDS
from railsched_gui.engines.dispatch.optimiser.negotiation.crossover import best_of_both
from railsched_gui.engines.dispatch.optimiser.negotiation.run import Negotiated, Negotiation

_FIRST_ROUNDS = 6
_MOST_DOUBLINGS = 6
_SHORT_ROUNDS = 2
_LOOSENING_WORK = 40_000_000
"""Demands times legs times short runs in a batch. On larger days they seldom gain."""
_DISCOUNT = 0.1
_LOOSENINGS = (0.7, _DISCOUNT), (0.9, 0.03), (0.7, 0.03), (0.8, _DISCOUNT)
"""How far into a run's schedule a short one begins, and its discount on later criteria."""


class Negotiator:
    """Call `close` when done. Pinned cars stay as they are in `start`."""

    def __init__(
        self, goal: Goal, pricer: Pricer, kernel: Callable[..., None], start: Loading
    ) -> None:
        self._goal, self._pricer, self._kernel, self._best = goal, pricer, kernel, start
        self._size = goal.freight.count * goal.freight.legs.count
        self._halt = np.zeros(1, bool)
        self._batches: SimpleQueue[Negotiated] = SimpleQueue()
        self._threads = ThreadPoolExecutor(2)
        self._work: Future[None] = self._threads.submit(self._negotiate)

    def next_batch(self) -> Negotiated:
        """Waits for the best plan after one more batch, with the prices of its long run."""
        while True:
            self._pricer.check_time()
            try:
                return self._batches.get(timeout=POLL_SECONDS)
            except Empty:
                if self._work.done():
                    self._work.result()

    def aside(self, goal: Goal, start: Loading, effort: int) -> Negotiated:
        """One run for another goal, while the batches go on."""
        pinned = self._only_pinned(start)
        run = Negotiation(goal, self._pricer, self._kernel, _DISCOUNT, pinned, None, self._halt)
        work = self._threads.submit(run.run, _FIRST_ROUNDS * 2 ** min(effort + 1, 4), effort)
        while wait([work], POLL_SECONDS).not_done:
            self._pricer.check_time()
        return work.result()

    def close(self) -> Loading:
        """The best plan of all, which depends on how far the thread had got."""
        self._halt[0] = True
        self._threads.shutdown()
        self._work.result()
        return self._best

    def _only_pinned(self, loading: Loading) -> Loading:
        return loading.take(self._pricer.pinned[loading.columns.demand])

    def _negotiate(self) -> None:
        seeds, timed = count(), bool(self._goal.timed[-1])
        long = self._run(_FIRST_ROUNDS - 2 * (self._size > _LOOSENING_WORK), next(seeds))
        for batch in count(1):
            self._batches.put(long._replace(loading=self._best))
            rounds = _FIRST_ROUNDS * 2 ** min(batch, _MOST_DOUBLINGS)
            self._loosen(long, rounds, seeds)
            if self._halt[0]:
                return
            long = self._run(rounds, next(seeds), discount=_DISCOUNT * (1 + batch % 2 * timed))

    def _loosen(self, long: Negotiated, rounds: int, seeds: Iterator[int]) -> None:
        for seed in islice(seeds, min(rounds, _LOOSENING_WORK // self._size)):
            if not self._halt[0]:
                self._run(_SHORT_ROUNDS, seed, *_LOOSENINGS[seed % len(_LOOSENINGS)], long)

    def _run(
        self,
        rounds: int,
        seed: int,
        begin: float = 0.0,
        discount: float = _DISCOUNT,
        earlier: Negotiated | None = None,
    ) -> Negotiated:
        goal, start = self._goal, self._best if earlier else self._only_pinned(self._best)
        prices = earlier.prices if earlier else None
        run = Negotiation(goal, self._pricer, self._kernel, discount, start, prices, self._halt)
        outcome = run.run(rounds, seed, begin)
        if goal.freight.fits(found := outcome.loading):
            better, worse = self._best, found
            if goal.scores(found) > goal.scores(better):
                better, worse = worse, better
            self._best = best_of_both(goal.freight, goal.criteria, better, worse)
        return outcome
