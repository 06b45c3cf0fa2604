"""Integer programs that look for a plan worth a target."""

import numpy as np

from railsched_gui.engines.optimiser.arrays import Floats
from railsched_gui.engines.optimiser.columns import NOTHING
from railsched_gui.engines.optimiser.goal import Goal
from railsched_gui.engines.optimiser.master import row_limits
from railsched_gui.engines.optimiser.relaxation import Bound


def limits_for(goal: Goal, bound: Bound, target: int) -> tuple[Floats, Floats]:
    """The master's row limits and a last row for the target.

    Only so many dear places can stay empty, and so many profitable cars behind, before the
    target is lost.
    """
    least, most = row_limits(goal.residual(NOTHING))
    worth = np.concatenate([bound.prices, bound.profits])
    spare = np.floor((bound.value - target + 1e-6) / np.maximum(worth, 1e-9))
    needed = most[: len(worth)] - spare
    least[: len(worth)] = np.where(needed > 0, needed, -np.inf)
    return np.append(least, target), np.append(most, np.inf)
