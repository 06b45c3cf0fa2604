import pytest

from railsched_gui.model.plan import Bounds, Figures
from railsched_gui.model.plan.gap import bounds_met, gap_text
from railsched_gui.model.settings import Objective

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
