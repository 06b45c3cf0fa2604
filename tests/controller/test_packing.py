import pytest

from railsched_gui.controller.workers.packing import pack_answer, pack_request, unpack
from railsched_gui.model.scenario import Job, Scenario


@pytest.mark.parametrize("pack", [pack_answer, pack_request])
@pytest.mark.parametrize("jobs", [1, 30_000])
def test_records_keep_their_types_and_values(jobs, pack):
    scenario = Scenario(jobs=tuple(Job(f"J{n}", "A", "B", due=n) for n in range(jobs)))
    unpacked = unpack(pack(scenario))
    assert unpacked == scenario
    assert unpacked.jobs[-1].due == jobs - 1
