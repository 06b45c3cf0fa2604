import pytest

from railsched_gui.model.plan import Bounds, Figures, tally
from railsched_gui.model.plan.criteria import EVERY_CRITERION, criteria_of
from railsched_gui.model.plan.gap import bounds_met, gap_text
from railsched_gui.model.settings import OBJECTIVE_LABELS, Objective

FIGURES = Figures(cars=12, delivered=10, on_time=7, transit_min=500, max_lateness_min=30)


@pytest.mark.parametrize(
    ("objective", "bounds", "text", "met"),
    [
        ("on-time", Bounds(10, 12), "At most 3 more cars could be on time", False),
        ("on-time", Bounds(7, 11), "At most 1 more car could be delivered", False),
        ("on-time", Bounds(7, 10), "", True),
        ("on-time", Bounds(None, 10), "", False),
        (
            "transit",
            Bounds(None, 10, 420),
            "Total transit could be at most 1 h 20 less",
            False,
        ),
        ("transit", Bounds(None, 10), "", False),
        (
            "lateness",
            Bounds(None, 10, None, -5),
            "The worst lateness could be at most 35 min less",
            False,
        ),
        ("lateness", Bounds(None, 10, None, 30), "", True),
    ],
)
def test_gap(objective, bounds, text, met):
    assert gap_text(Objective(objective), FIGURES, bounds) == text
    assert bounds_met(Objective(objective), FIGURES, bounds) == met


def test_every_objective_has_a_label_and_criteria():
    assert all(OBJECTIVE_LABELS[aim] and criteria_of(aim) for aim in Objective)


@pytest.mark.parametrize("criterion", EVERY_CRITERION, ids=lambda criterion: criterion.figure)
def test_a_criterion_describes_the_figure_that_it_names(criterion):
    early, late = (2, 100, 10, 130, 1), (3, 200, 50, 180, 2)
    each = [criterion.of_car(*delivery[1:4]) for delivery in (early, late)]
    figures = tally(9, [early, late])
    assert figures.of(criterion) == (max(each) if criterion.worst else 2 * each[0] + 3 * each[1])
    assert tally(4, [early]).plus(tally(5, [late])) == figures


def test_the_tighter_bound_is_fewer_cars_and_more_minutes():
    assert Bounds(5, None, 40, -9).tighter(Bounds(7, 8, 60, None)) == Bounds(5, 8, 60, -9)
