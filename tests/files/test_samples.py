import pytest

from railsched_gui.engines.solve import solve
from railsched_gui.files.documents import load_sound
from railsched_gui.files.samples import SAMPLE_LIST
from tests.support import oracle


@pytest.mark.parametrize(
    ("sample", "method", "figures"),
    list(
        zip(
            SAMPLE_LIST,
            [
                "closest-first",
                "farthest-first",
                "optimiser",
                "latest-first",
                "optimiser",
                "closest-first",
            ],
            [
                {"cars": 60, "on_time": 56},
                {},
                {},
                {"delivered": 4, "max_lateness_min": 60},
                {"cars": 22, "on_time": 13},
                {"cars": 36, "on_time": 36},
            ],
            strict=True,
        )
    ),
)
def test_each_sample_is_clean_and_shows_what_it_is_for(sample, method, figures):
    notes = []
    scenario = load_sound(sample.folder, notify=notes.append).scenario
    plan = solve(scenario, sample.settings._replace(time_limit=600))
    oracle.check_plan(scenario, sample.settings.transfers, plan)
    assert (notes, plan.method, plan.proof.optimal) == ([], method, True)
    assert figures.items() <= plan.figures._asdict().items()
