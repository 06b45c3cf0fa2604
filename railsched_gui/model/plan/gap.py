"""How far a plan may be from the best, and how that is known, in words."""

from enum import StrEnum

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan.criteria import criteria_of
from railsched_gui.model.plan.records import Bounds, Figures
from railsched_gui.model.settings import Objective


class Evidence(StrEnum):
    """What the optimiser's bounds rest on, from the weakest argument to the strongest."""

    NOT_STARTED = "The search had no time to start."
    NO_BOUND = "The search ended before it had a bound."
    EMPTY_RAILWAY = "The bounds are what each car could do with the railway to itself."
    PRICES = (
        "The bounds come from a price on the room in each train: no plan is worth more "
        "than all the room, plus what each car would gain after paying for its own."
    )
    PART_SEARCH = (
        "The bounds come from a price on the room in each train, and from an unfinished "
        "search of the itineraries that those prices leave a chance."
    )
    SEARCH = (
        "The bounds come from a price on the room in each train, and from a finished "
        "search of every itinerary that those prices leave a chance."
    )


def gap_text(objective: Objective, figures: Figures, bounds: Bounds) -> str:
    """About the first criterion that the bounds leave open; empty if they say nothing of it."""
    for criterion in criteria_of(objective):
        value, bound = figures.of(criterion), bounds.of(criterion)
        if value is None or bound is None:
            break
        if (gap := criterion.direction * (bound - value)) > 0:
            weighted = figures.weighted and not criterion.worst
            more = f"{gap:,} more" if weighted else count(gap, "more car")
            text = f"At most {more} could be {criterion.words}"
            if not criterion.counts_cars:
                text = f"{criterion.title} could be at most {duration(gap)} less"
            return f"{text}, counted by importance" if weighted else text
    return ""


def bounds_met(objective: Objective, figures: Figures, bounds: Bounds) -> bool:
    """Whether the bounds prove every criterion of the objective."""
    return all(figures.of(each) in (None, bounds.of(each)) for each in criteria_of(objective))
