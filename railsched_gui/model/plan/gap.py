"""How far a plan may be from the best, in a sentence."""

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan.records import Bounds, Figures
from railsched_gui.model.settings import Objective


def gap_text(objective: Objective, figures: Figures, bounds: Bounds) -> str:
    """About the first criterion that the bounds leave open; empty if they say nothing of it."""
    if objective is Objective.ON_TIME:
        if bounds.on_time is None:
            return ""
        if (more := bounds.on_time - figures.on_time) > 0:
            return f"At most {count(more, 'more car')} could be on time"
    if bounds.delivered is None:
        return ""
    if (more := bounds.delivered - figures.delivered) > 0:
        return f"At most {count(more, 'more car')} could be delivered"
    if objective is Objective.TRANSIT and bounds.transit_min is not None:
        less = figures.transit_min - bounds.transit_min
        return f"Total transit could be at most {duration(less)} less" if less > 0 else ""
    worst, least = figures.max_lateness_min, bounds.max_lateness_min
    if objective is Objective.LATENESS and worst is not None and least is not None:
        less = worst - least
        return f"The worst lateness could be at most {duration(less)} less" if less > 0 else ""
    return ""


def bounds_met(objective: Objective, figures: Figures, bounds: Bounds) -> bool:
    """Whether the bounds prove every criterion of the objective."""
    if figures.delivered != bounds.delivered:
        return False
    if objective is Objective.ON_TIME:
        return figures.on_time == bounds.on_time
    if objective is Objective.TRANSIT:
        return figures.transit_min == bounds.transit_min
    if objective is Objective.LATENESS:
        return figures.max_lateness_min in (None, bounds.max_lateness_min)
    return True
