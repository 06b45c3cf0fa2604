"""What the optimiser hands back."""

from typing import NamedTuple

from railsched_gui.engines.dispatch.core.problem import Flow
from railsched_gui.model.plan import Bounds


class Solution(NamedTuple):
    """A plan and what is known of it.

    `evidence` is what the bounds rest on. `leg_prices` estimates,
    for each leg, what room for one more usual car would gain in the objective's first figure. It is
    empty when the search had no need of prices, or no time to find them.
    """

    flows: list[Flow]
    bounds: Bounds
    optimal: bool
    evidence: str
    leg_prices: tuple[float, ...] = ()
