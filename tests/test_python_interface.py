import re
import subprocess
import sys
from dataclasses import replace
from importlib import import_module
from inspect import signature
from pathlib import Path

import pytest

import railsched_gui as rs

ROOT = Path(__file__).parent.parent
PAGE = (ROOT / "docs" / "reference" / "python.md").read_text(encoding="utf-8")
WALDO = ROOT / "sample_networks" / "waldo-local"

RELEASED = {
    "model.scenario": {
        "Station": "name kind x y transfer_min",
        "Track": "start end km oneway max_cars",
        "Call": "station arrive depart pick_up set_down max_cars",
        "Train": "name capacity calls min_cars",
        "Job": "name origin destination cars ready due together commodity",
        "Scenario": "stations tracks trains jobs start_date",
    },
    "model.settings": {"Settings": "objective transfers method first time_limit"},
    "model.plan": {
        "Ride": "train start depart end arrive",
        "Reason": "kind text leg",
        "Part": "job cars rides status reason",
        "Figures": "cars delivered on_time transit_min max_lateness_min car_transfers",
        "Bounds": "on_time delivered transit_min max_lateness_min",
        "Proof": "optimal summary details",
        "Plan": "parts figures method proof bounds",
        "Progress": "figures bounds seconds plan",
        "figures_of": "scenario parts",
    },
    "model.document": {
        "Document": "scenario settings operations plan issued yard crews",
        "Issued": "scenario plan",
        "Request": "scenario settings operations present",
    },
    "model.faults": {"Fault": "text remedy file row column value", "InputError": "faults"},
    "engines.solve": {"solve": "scenario settings stop on_progress terms present"},
    "files.documents": {
        "load_document": "path options notify",
        "load_sound": "path options notify",
        "save_document": "document path separator",
    },
    "files.scenario_reader": {"read_scenario": "grids options sound faults"},
    "files.tables.grid": {
        "Grid": "name rows notes decimal guarded",
        "ReadOptions": "date_order start_date encoding decimal_mark",
    },
    "files.assignments": {
        "Assignment": "job part cars train start depart end arrive status reason",
        "Assignments": "parts rows notes",
        "assignment_rows": "parts",
        "write_assignments": "parts path separator",
        "read_assignments": "path options scenario",
    },
}


def test_the_manuals_example_runs_without_qt(tmp_path):
    example = re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{example}"
    script += "print('PySide6' in sys.modules)"
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert ran.stdout == "4 True\nFalse\n"
    assert "Grain,1,4,Local,Ash,08:00" in (tmp_path / "assignments.csv").read_text("utf-8-sig")
    assert rs.load(tmp_path / "day.railsched").plan.figures.delivered == 4


def test_every_public_name_exists_and_is_in_the_manual():
    for name in rs.__all__:
        assert getattr(rs, name).__name__ == name
        assert re.search(rf"`{name}[`(]", PAGE)
    assert not hasattr(rs, "plan_day")


def test_words_are_taken_for_choices():
    day = rs.load(WALDO)
    stations = [station._replace(kind="yard") for station in day.scenario.stations]
    solved = rs.solve(replace(day.scenario, stations=stations), transfers="yards")
    assert solved.plan.parts == rs.solve(day, transfers="any").plan.parts


@pytest.mark.parametrize("wrong", [{"objective": "x"}, {"aim": 1}, {"first": 0}, {"time_limit": 0}])
def test_a_wrong_setting_is_refused(wrong):
    with pytest.raises(ValueError, match=f"(?i){next(iter(wrong))}"):
        rs.solve(rs.Scenario(), **wrong)


def test_a_flawed_scenario_and_a_missing_plan_are_refused(tmp_path):
    with pytest.raises(rs.InputError, match='"Nowhere"'):
        rs.solve(rs.Scenario([rs.Station("Ash")], jobs=[rs.Job("J", "Ash", "Nowhere")]))
    with pytest.raises(rs.InputError, match="no plan"):
        rs.export(rs.Document(), tmp_path / "out.csv")


@pytest.mark.parametrize("module", RELEASED)
def test_calls_written_against_the_first_release_still_bind(module):
    for name, released in RELEASED[module].items():
        parameters = signature(getattr(import_module(f"railsched_gui.{module}"), name)).parameters
        old, new = released.split(), list(parameters.values())[len(released.split()) :]
        assert list(parameters)[: len(old)] == old
        assert all(added.default is not added.empty for added in new)
