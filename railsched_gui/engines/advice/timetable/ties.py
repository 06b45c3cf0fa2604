"""How a plan ties each train to its times: by cars that must catch it, and cars it must bring."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.advice.timetable.drafts import Draft
from railsched_gui.engines.advice.timetable.worth import NO_DUE, Worth
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints

_A_WHILE = 15
"""Where minutes count, the stake of cars that arrive later is that of so many."""


class Tie(NamedTuple):
    """Cars of a lot lose something, at most `stake`, if a leg moves by more than `slack` minutes.

    They board it and need it no earlier (`sign` -1), or get off it and need it no later (1).
    """

    leg: int
    sign: int
    slack: int
    stake: float
    lot: int


def ties_of(draft: Draft, worth: Worth, only: str | None = None) -> dict[str, list[Tie]]:
    """By train, or `only` for one."""
    problem, ties = draft.problem, defaultdict[str, list[Tie]](list)
    legs, transfer_min = problem.timetable.legs, problem.transfer_min
    for lot, cars, rides in draft.flows:
        if only is not None and all(legs[first].train != only for first, _ in rides):
            continue
        arrive, due = legs[rides[-1][1]].arrive, worth.due[lot]
        stake, free_at = cars * worth.of_car(lot, arrive), problem.lots[lot].ready
        for place, (first, last) in enumerate(rides):
            of_train = ties[legs[first].train]
            of_train.append(Tie(first, -1, legs[first].depart - free_at, stake, lot))
            free_at = legs[last].arrive + transfer_min[problem.leg_end[last]]
            if place + 1 < len(rides):
                of_train.append(
                    Tie(last, 1, legs[rides[place + 1][0]].depart - free_at, stake, lot)
                )
        latest = arrive if worth.criterion.per_minute else max(arrive, due)
        if latest < NO_DUE and (lost := stake - cars * worth.of_car(lot, latest + _A_WHILE)):
            of_train.append(Tie(last, 1, latest - arrive, lost, lot))
        elif latest < NO_DUE and worth.counts_worst:
            of_train.append(Tie(last, 1, 0, 0, lot))
    return ties


def stakes_lost(ties: list[Tie], first_leg: int, delays: Ints) -> Floats:
    """For each row of delays to the legs from `first_leg` on, the stakes of the ties it breaks."""
    rows = [(tie.leg - first_leg, *tie[1:4]) for tie in ties if tie.leg >= first_leg]
    leg, sign, slack, stake = np.array(rows).reshape(-1, 4).T
    lost: Floats = ((delays[:, leg.astype(np.int64)] * sign > slack) * stake).sum(axis=1)
    return lost


def least_delays(ties: list[Tie], first_leg: int, delays: list[int]) -> list[int]:
    """The delays nearest to none that never fall along the train and break no tie."""
    low, high = [min(minutes, 0) for minutes in delays], [max(minutes, 0) for minutes in delays]
    for tie in ties:
        if (leg := tie.leg - first_leg) < 0:
            continue
        if tie.sign < 0:
            low[leg] = max(low[leg], delays[leg] - tie.slack)
        else:
            high[leg] = min(high[leg], delays[leg] + tie.slack)
    lowest, highest = np.maximum.accumulate(low), np.minimum.accumulate(high[::-1])[::-1]
    least: list[int] = np.clip(0, lowest, highest).tolist()
    return least
