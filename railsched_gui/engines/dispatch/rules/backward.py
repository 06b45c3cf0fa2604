"""Loading from the last train back (Theorem 4.5): farthest-first with time reversed.

Under the theorem's conditions it meets every due time if any plan does. It costs one sweep.
"""

from collections.abc import Sequence
from dataclasses import replace

from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, Problem
from railsched_gui.engines.dispatch.rules.service import Matrix, Order, negated
from railsched_gui.engines.dispatch.rules.sweep import sweep
from railsched_gui.model.plan.ranking import LAST


def load_backward(
    problem: Problem, metres: Matrix, cars: Sequence[int], ledger: Ledger, stop: Stop
) -> list[Flow]:
    """Those of each lot's `cars` that it brings on time."""
    metres, end = list(zip(*metres, strict=True)), len(problem.leg_train) - 1
    order = Order([0] * len(cars), negated(metres))
    expiry = [-lot.ready for lot in problem.lots]
    mirror = _reversed(ledger.rest())
    return [
        Flow(lot, loaded, tuple((end - last, end - first) for first, last in reversed(rides)))
        for lot, loaded, rides in sweep(mirror, metres, order, cars, Ledger(mirror), stop, expiry)
    ]


def _reversed(problem: Problem) -> Problem:
    """Due times become ready times, and the legs are numbered from the last.

    Each siding has the least room that it has at any time.
    """
    legs, sidings = len(problem.leg_train), problem.sidings
    mirrored = {x: frozenset(legs - 1 - leg for leg in x) for x in {x.closed for x in problem.lots}}
    mirror = replace(
        problem,
        trains=[range(legs - train.stop, legs - train.start) for train in problem.trains],
        leg_train=problem.leg_train[::-1],
        leg_start=problem.leg_end[::-1],
        leg_end=problem.leg_start[::-1],
        leg_depart=[-time for time in reversed(problem.leg_arrive)],
        leg_arrive=[-time for time in reversed(problem.leg_depart)],
        leg_capacity=problem.leg_capacity[::-1],
        leg_limits={measure: limits[::-1] for measure, limits in problem.leg_limits.items()},
        leg_boards=problem.leg_alights[::-1],
        leg_alights=problem.leg_boards[::-1],
        lots=[
            lot._replace(
                origin=lot.destination,
                destination=lot.origin,
                ready=-(LAST if lot.due is None else lot.due),
                closed=mirrored[lot.closed],
            )
            for lot in problem.lots
        ],
    )
    room = {at: min(sidings.room[rows.start : rows.stop]) for at, rows in sidings.of.items()}
    return mirror.with_sidings(room) if room else mirror
