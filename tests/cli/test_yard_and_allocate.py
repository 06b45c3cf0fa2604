import csv
import json

import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.files.documents import save_document
from railsched_gui.files.work import sample_crews
from railsched_gui.model.document import Document
from tests.support.yards import sample_in_periods

STORM = SAMPLES / "storm-repairs"
TASKS = "task,duration,due\na,3,5\nb,1,2\nc,2,2\ne,1,3\nf,5,6\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command on a table saved as in.csv; gives its JSON, or its complaints."""
    monkeypatch.chdir(tmp_path)

    def command(table, *words):
        (tmp_path / "in.csv").write_text(table, "utf-8")
        status = main([*map(str, words), "--json"])
        out, err = capsys.readouterr()
        assert (status, bool(out)) in ((0, True), (2, False)), err
        return err if status else json.loads(out)

    return command


def rows(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def test_yard_prints_its_figures_and_writes_a_row_for_each_spell(run, tmp_path):
    result = run(TASKS, "yard", "in.csv", "--crews", 2, "--objective", "lateness", "--out", "s.csv")
    assert (result["value"], result["optimal"], result["method"]) == (1, True, "least-slack")
    header, *spells = rows(tmp_path / "s.csv")
    assert header == ["task", "crew", "start", "end"]
    assert sum(int(end) - int(start) for _, _, start, end in spells) == 12
    assert {crew for _, crew, _, _ in spells} == {"1", "2"}


def test_a_folder_stands_for_its_table_and_a_bad_setting_is_named(run):
    assert run("", "yard", SAMPLES / "yard-work", "--crews", 3)["tasks"] == 16
    assert run("", "allocate", "network", STORM, "--crews", 14)["value"] == 3.5
    assert run(TASKS, "yard", "in.csv", "--crews", 0).startswith('Crews, value "0": No crew')


def test_the_pool_may_be_typed_or_be_a_table(run, tmp_path):
    (tmp_path / "pool.csv").write_text("crews;period\n1;2\n3;0\n")
    for crews in ("0=3 2=1", "0=3,2=1", "pool.csv"):
        assert (
            run(TASKS, "yard", "in.csv", "--crews", crews, "--objective", "makespan")["value"] == 8
        )


def test_a_saved_document_brings_its_own_settings(run, tmp_path):
    save_document(
        Document(yard=sample_in_periods(), crews=sample_crews()), tmp_path / "d.railsched"
    )
    assert run("", "yard", "d.railsched")["value"] == 1
    assert run("", "yard", "d.railsched", "--crews", 9)["value"] == -1
    assert run("", "allocate", "penalty", "d.railsched")["value"] == 4


def test_every_bad_cell_is_listed_with_its_place(run):
    table = "task,duration,release,cost\na,-1,1,\nb,2,soon,\na,2,1,\nc,1,0,3=9 5=2\nd,1,0,7\n"
    lines = run(table, "yard", "in.csv", "--crews", 1).splitlines()
    places = [(2, "duration"), (3, "release"), (4, "task"), (5, "cost"), (6, "cost")]
    for line, (row, column) in zip(lines, places, strict=True):
        assert line.startswith(f"in.csv, row {row}, column {column}, value")
    assert "Task c: the cost falls at period 5" in lines[3]


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ((), "number of crews is missing"),
        (("--crews", 0), "No crew is ever on duty"),
        (("--crews", "some"), "not a whole number"),
        (("--crews", "4=1 0=2"), "out of order"),
        (("--crews", 201), "from 0 to 200"),
        (("--crews", 1, "--out", "in.csv"), "overwrite the input"),
        (("--crews", 1, "--method", "optimiser"), "does not serve this objective"),
    ],
)
def test_bad_yard_flags(run, words, complaint):
    assert complaint in run(TASKS, "yard", "in.csv", *words)


@pytest.mark.parametrize(
    ("aim", "table", "words", "value", "header"),
    [
        ("risk", "sites", ("--periods", 12), 1.75, "site period crews risk"),
        ("penalty", "sites", ("--periods", 12), 16, "site period crews penalty"),
        ("network", "arcs", ("--crews", 14), 3.5, "arc crews risk"),
    ],
)
def test_allocate_runs_the_samples(run, tmp_path, aim, table, words, value, header):
    flags = ("--crews", "0=4 3=6 8=5", "--out", "a.csv", *words)
    result = run("", "allocate", aim, STORM / f"{table}.csv", *flags)
    assert (result["value"], result["optimal"]) == (value, True)
    titles, *cells = rows(tmp_path / "a.csv")
    assert titles == header.split()
    assert max(float(cell[-1] or 0) for cell in cells) == value


@pytest.mark.parametrize(
    ("aim", "table", "complaint"),
    [
        ("risk", "site,risk\nWeir,0=1 2=3\n", "Site Weir: the risk rises at 2 crew-periods"),
        ("risk", "site,risk\nWeir,2=3\n", "Site Weir: the risk with 0 crew-periods is missing"),
        ("risk", "site,work\nWeir,2\n", "Site Weir: the risk with 0 crew-periods is missing"),
        ("risk", "site,risk\n", "There are no sites"),
        ("penalty", "site,work,penalty\nWeir,1,1=5 2=4\n", "Site Weir: the penalty falls"),
        ("penalty", "site,work,opens\nWeir,3,2\n", "Site Weir: the work cannot fit the horizon"),
        ("penalty", "site,work\nWeir,4\nFord,4\n", "Ford (4 by the end of period 2) and Weir"),
    ],
)
def test_a_site_that_cannot_be_used_is_named(run, aim, table, complaint):
    assert complaint in run(table, "allocate", aim, "in.csv", "--crews", 2, "--periods", 3)


def test_nodes_that_differ_only_in_case_are_one(run):
    arcs = "arc,from,to,risk\nin,S,Waldo,0=9 2=1\nout,WALDO,T,\n"
    result = run(arcs, "allocate", "network", "in.csv", "--crews", 2, "--source", "s")
    assert result["crews"] == {"in": 2, "out": 2}


def test_a_problem_past_the_limits_is_refused(run):
    sites = "site,work\n" + "".join(f"S{n},1\n" for n in range(21))
    assert "over 20,000" in run(
        sites, "allocate", "penalty", "in.csv", "--crews", 2, "--periods", 1000
    )
    tasks = "task,duration,max_crews\n" + "".join(f"T{n},500,200\n" for n in range(251))
    assert "over 50,000" in run(tasks, "yard", "in.csv", "--crews", 200)


@pytest.mark.parametrize("form", ["day", "day.xlsx"])
def test_work_is_read_from_every_form_of_a_document(run, tmp_path, form):
    document = Document(yard=sample_in_periods(), crews=sample_crews())
    for name in (form, "day.railsched"):
        save_document(document, tmp_path / name)
    for command in (["yard"], ["allocate", "risk"]):
        assert run("", *command, form)["value"] == run("", *command, "day.railsched")["value"]


def test_a_proof_names_what_really_proves_it(capsys, run):
    assert (
        "No task has a due time"
        in run("task,duration\na,2\n", "yard", "in.csv", "--crews", 1)["proof"]
    )
    flags = ["--crews", "1", "--objective", "flow", "--method", "most-work-left"]
    assert run("task,duration,release\na,4,0\nb,2,2\n", "yard", "in.csv", *flags)["value"] == 4
    main(["yard", "in.csv", *flags])
    assert "Proven best: it meets a bound." in capsys.readouterr().out
