"""The price of room on each leg, and a quick plan, for those who try out many timetables.

One relaxation of a single criterion, begun from a plan and rounded once. The bound is valid; the
plan fits, and is not promised to be good.
"""

from itertools import islice
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.problem import Flow, Problem
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats
from railsched_gui.engines.dispatch.optimiser.formulation.freight import Freight
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import OutOfTime, Pricer
from railsched_gui.engines.dispatch.optimiser.integer.rounding import dive, fill
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Relaxation
from railsched_gui.model.plan.criteria import Criterion

_ROUGH_ABOVE = 700
_ROUNDS, _ROUGH_ROUNDS = 30, 8
_RETRIES = 3


class Prices(NamedTuple):
    """A car of a lot pays for a leg the sum, over the measures, of `by_leg` times `by_lot`."""

    by_leg: Floats
    by_lot: Floats


class Appraisal(NamedTuple):
    """`flows` is a plan, unless no plan reaches what was wanted (`hopeless`) or time ran out."""

    flows: list[Flow] | None
    hopeless: bool = False


def prices_of(problem: Problem, flows: list[Flow], criterion: Criterion, budget: Budget) -> Prices:
    """The problem has no present itineraries. With no time to find any, room is free."""
    freight = Freight(problem)
    prices = np.zeros(freight.rows.limit.shape)
    try:
        if freight.count and freight.legs.count:
            relaxation, _ = _relaxed(freight, flows, criterion, budget)
            for bound in islice(
                relaxation.rounds(), _ROUGH_ROUNDS if relaxation.is_rough else _ROUNDS
            ):
                prices = bound.prices
    except OutOfTime:
        pass
    return Prices(prices[:, : freight.legs.count], freight.rows.share)


def appraise(
    problem: Problem, flows: list[Flow], criterion: Criterion, wanted: int, budget: Budget
) -> Appraisal:
    """Seek a plan whose score by the criterion is at least `wanted`."""
    freight = Freight(problem)
    if not (freight.count and freight.legs.count):
        return Appraisal(None, wanted > 0)
    try:
        relaxation, pricer = _relaxed(freight, flows, criterion, budget)
        if any(bound.whole < wanted for bound in islice(relaxation.rounds(), _ROUNDS)):
            return Appraisal(None, True)
        if relaxation.is_rough:
            return Appraisal(None)
        loading = dive(relaxation, wanted, _RETRIES, np.random.default_rng(0))
        return Appraisal(freight.flows(fill(relaxation.goal, pricer, loading)))
    except OutOfTime:
        return Appraisal(None)


def _relaxed(
    freight: Freight, flows: list[Flow], criterion: Criterion, budget: Budget
) -> tuple[Relaxation, Pricer]:
    pricer, start = Pricer(freight, budget), freight.loading(flows)
    goal = Goal(freight, pricer.earliest_arrivals(), (criterion,), ())
    rough = start if freight.count > _ROUGH_ABOVE else None
    return Relaxation(goal, pricer, start.columns, rough=rough), pricer
