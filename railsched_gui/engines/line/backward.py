"""Loading from the last train back (Theorem 4.5): farthest-first with time reversed."""

from collections.abc import Sequence
from dataclasses import replace

from railsched_gui.engines.line.service import Matrix, negated
from railsched_gui.engines.line.sweep import Order, sweep
from railsched_gui.engines.problem import Flow, Lot, Problem
from railsched_gui.model.ranking import LAST


def load_backward(
    problem: Problem,
    metres: Matrix,
    batches: Sequence[tuple[int, int, int | None]],
    room: Sequence[int],
) -> list[Flow]:
    """Of `batches`, each a lot, a number of its cars and their deadline, those that meet it."""
    lots = []
    for number, cars, deadline in batches:
        name, origin, destination, _, _, *rest = problem.lots[number]
        ready = -(LAST if deadline is None else deadline)
        lots.append(Lot._make((name, destination, origin, cars, ready, *rest)))
    metres, end = list(zip(*metres, strict=True)), len(room) - 1
    order = Order([0] * len(lots), negated(metres))
    expiry = [-problem.lots[number].ready for number, _, _ in batches]
    loaded = sweep(
        _reversed(problem, lots), metres, order, [lot.cars for lot in lots], room[::-1], expiry
    )
    return [
        Flow(batches[batch][0], cars, tuple([(end - b, end - a) for a, b in reversed(rides)]))
        for batch, cars, rides in loaded
    ]


def _reversed(problem: Problem, lots: list[Lot]) -> Problem:
    """Time runs backward, and the legs are numbered from the last."""
    legs = len(problem.leg_train)
    return replace(
        problem,
        trains=[range(legs - train.stop, legs - train.start) for train in problem.trains],
        leg_train=problem.leg_train[::-1],
        leg_start=problem.leg_end[::-1],
        leg_end=problem.leg_start[::-1],
        leg_depart=[-time for time in reversed(problem.leg_arrive)],
        leg_arrive=[-time for time in reversed(problem.leg_depart)],
        leg_capacity=problem.leg_capacity[::-1],
        leg_boards=problem.leg_alights[::-1],
        leg_alights=problem.leg_boards[::-1],
        lots=lots,
    )
