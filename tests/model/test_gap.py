import pytest

from railsched_gui.model.plan import Bounds, Figures, Weighted, tally
from railsched_gui.model.plan.criteria import EVERY_CRITERION, criteria_of
from railsched_gui.model.plan.gap import bounds_met, gap_text
from railsched_gui.model.scenario import Job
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
    urgent, usual = Job("X", "A", "B", 4, due=130, importance=10), Job("Y", "A", "B", 5, due=180)
    early, late = (urgent, 2, 10, 100, 1), (usual, 3, 50, 200, 2)
    each = criterion.of_car(100, 10, 130), criterion.of_car(200, 50, 180)
    figures = tally([(urgent, 4), (usual, 5)], [early, late])
    for counted, times in ((figures, 20), (figures.plain, 2)):
        expected = max(each) if criterion.worst else times * each[0] + 3 * each[1]
        assert counted.of(criterion) == expected
    assert tally([(urgent, 4)], [early]).plus(tally([(usual, 5)], [late])) == figures


@pytest.mark.parametrize(
    ("objective", "bounds", "text"),
    [
        ("on-time", Bounds(26, 30), "At most 10 more could be on time, counted by importance"),
        (
            "tardiness",
            Bounds(delivered=19, late_min=50),
            "Total lateness could be at most 40 min less, counted by importance",
        ),
        ("lateness", Bounds(None, 19, None, 25), "The worst lateness could be at most 5 min less"),
    ],
)
def test_a_gap_in_importance_is_not_called_cars(objective, bounds, text):
    figures = FIGURES._replace(weighted=Weighted(30, 19, 16, 900, 90))
    assert gap_text(Objective(objective), figures, bounds) == text


def test_the_tighter_bound_is_fewer_cars_and_more_minutes():
    assert Bounds(5, None, 40, -9).tighter(Bounds(7, 8, 60, None)) == Bounds(5, 8, 60, -9)
