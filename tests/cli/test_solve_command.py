import json
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from railsched_gui.cli.common import planning
from railsched_gui.cli.main import main
from railsched_gui.files.assignments import read_assignments
from railsched_gui.files.documents import load_sound, save_document
from railsched_gui.files.samples import SAMPLE_LIST
from railsched_gui.model.document import Document
from railsched_gui.model.operations import Disruption, DisruptionKind, Operations
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Method, Objective, Settings
from tests.support import oracle
from tests.support.scenarios import line, train

WALDO = SAMPLE_LIST[0].folder


@pytest.fixture
def run(capsys):
    def run(*words):
        try:
            status = main(["solve", *map(str, words)])
        except SystemExit as refusal:
            status = refusal.code
        return status, *capsys.readouterr()

    return run


def saved(tmp_path, scenario, *settings):
    path = tmp_path / "day.railsched"
    save_document(Document(scenario, Settings(*settings)), path)
    return path


@pytest.fixture
def hard(tmp_path):
    """The rules bring three cars where four fit."""
    jobs = [Job(f"j{n}", "A", "B", cars, together=True) for n, cars in enumerate((3, 2, 2))]
    return saved(tmp_path, line("AB", [train("T", 4, "AB")], jobs))


def test_json_agrees_with_the_export(run, tmp_path):
    status, out, err = run(WALDO, "--json", "--out", tmp_path / "a.csv")
    result = json.loads(out)
    figures = oracle.check_assignments(load_sound(WALDO).scenario, "any", tmp_path / "a.csv")
    assert (status, err, result["optimal"]) == (0, "", True)
    assert figures.items() <= result.items()
    assert result["bounds"] == {"on_time": 56, "delivered": 60}


def test_summary_workbook_and_log(run, tmp_path):
    _, out, _ = run(WALDO, "--out", tmp_path / "a.xlsx", "--log", tmp_path / "log.csv")
    assert "60 of 60 cars" in out
    assert "late. Train Local 1 is full from Sparr to Ocala." in out
    assert sum(part.cars for part in read_assignments(tmp_path / "a.xlsx").parts) == 60
    assert "Left behind" in (tmp_path / "log.csv").read_text(encoding="utf-8-sig")


def test_flags_override_saved_settings(run, tmp_path):
    settings = Objective.TRANSIT, Settings().transfers, Method.FARTHEST_FIRST, 1
    path = saved(tmp_path, load_sound(WALDO).scenario, *settings)
    kept = json.loads(run(path, "--json")[1])
    changed = json.loads(run(path, "--json", "--method", "auto", "--first", "4")[1])
    assert (kept["method"], changed["method"]) == ("farthest-first", "closest-first")
    assert kept["delivered"] < changed["delivered"] == 60
    assert "transit_min" in changed["bounds"]


def test_a_short_train_is_a_warning(run, tmp_path):
    trains = [train(name, 5, "ABC", at)._replace(min_cars=2) for name, at in (("T", 0), ("U", 90))]
    scenario = line("ABC", trains, [Job("a", "A", "C"), Job("b", "B", "C")])
    status, out, err = run(saved(tmp_path, scenario), "--json", "--first", "1")
    warning = "Train T leaves A with 1 car, under its minimum of 2."
    assert (status, json.loads(out)["warnings"], err) == (0, [warning], f"Warning: {warning}\n")
    enough = replace(scenario, jobs=(Job("a", "A", "C", 7),))
    assert run(saved(tmp_path, enough))[2] == ""


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        *((f"--time-limit={value}", f'"{value}"') for value in ("nan", "inf", "-1", "0", "soon")),
        *((f"--first={value}", f'"{value}"') for value in ("0", "-2", "1.5")),
        ("--objective fastest", "on-time"),
        ("--now 10:00", "go together"),
        ("--from-plan a.csv --now noonish", 'value "noonish"'),
        ("--out nowhere/a.csv", "There is no folder"),
        ("--out .", "This is a folder"),
        ("--out a.csv --log a.csv", "the same file"),
        ("--out day.railsched", "day.railsched: Not written"),
    ],
)
def test_bad_flags(run, hard, monkeypatch, flags, words):
    monkeypatch.chdir(hard.parent)
    status, out, err = run(hard, *flags.split())
    assert (status, out) == (2, "")
    assert words in err


def test_replanning_from_an_exported_plan_keeps_the_past(run, tmp_path):
    before, after = tmp_path / "before.csv", tmp_path / "after.csv"
    run(WALDO, "--method", "farthest-first", "--out", before)
    assert run(WALDO, "--from-plan", before, "--now", "07:00", "--out", after)[0] == 0

    def boarded(path):
        parts = read_assignments(path).parts
        return {(part.job, ride[:3]) for part in parts for ride in part.rides if ride.depart < 420}

    assert boarded(after) == boarded(before) != set()


def test_progress_shows_on_a_terminal(run, hard, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = run(hard, "--json", "--time-limit", "600")
    assert "3 on time, 3 delivered.  At most 1 more car could be on time" in err
    assert json.loads(out)["on_time"] == 4


def test_ctrl_c_keeps_the_best_plan(run, hard, monkeypatch):
    plan_day, usual = planning.plan_day, signal.getsignal(signal.SIGINT)

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return plan_day(*arguments)

    monkeypatch.setattr(planning, "plan_day", interrupted)
    status, out, _ = run(hard, "--json")
    assert (status, json.loads(out)["on_time"], json.loads(out)["optimal"]) == (0, 3, False)
    assert signal.getsignal(signal.SIGINT) is usual


def test_a_proven_rule_needs_no_heavy_library():
    script = (
        "import sys; from railsched_gui.cli.main import main; main(['solve', sys.argv[1]]);"
        "sys.exit(' '.join({'PySide6', 'highspy', 'networkx'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script, WALDO], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_an_empty_scenario_is_not_called_proven_best(tmp_path, capsys):
    save_document(Document(), tmp_path / "empty.railsched")
    assert main(["solve", str(tmp_path / "empty.railsched")]) == 0
    out, err = capsys.readouterr()
    assert out == "There is nothing to plan. Add jobs first.\n"
    assert "has no trains" in err


def test_a_disruption_that_has_lost_its_train_is_warned_of(tmp_path, capsys):
    scenario = line("AB", [train("T", 1, "AB")], [Job("J", "A", "B")])
    operations = Operations(disruptions=(Disruption(DisruptionKind.CANCEL, "Gone"),))
    save_document(Document(scenario, operations=operations), tmp_path / "day.railsched")
    assert main(["solve", str(tmp_path / "day.railsched")]) == 0
    assert "“Gone cancelled” has no effect" in capsys.readouterr().err
