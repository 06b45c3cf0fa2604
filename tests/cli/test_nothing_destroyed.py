import os
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook

from railsched_gui.cli import main as commands
from railsched_gui.cli.main import main
from railsched_gui.files.base.atomic import write_file
from railsched_gui.files.base.sources import read_bytes
from railsched_gui.files.documents import save_document
from railsched_gui.model.document import Document
from railsched_gui.model.scenario import Job
from tests.support.scenarios import line, train

DAY = Document(line("ABC", [train("T", 2, "ABC")], [Job("Coal", "A", "C")]))
posix = pytest.mark.skipif(sys.platform == "win32", reason="links, owners and /dev")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("day", "day.xlsx", "day.railsched"):
        save_document(DAY, Path(name))
    Path("tasks.csv").write_text("task,duration\nHump,2\n")
    Path("sites.csv").write_text("site,risk\nWeir,0=2 1=1\n")
    Path("c.csv").write_text("period,crews\n0,2\n")
    assert main(["solve", "day", "--out", "plan.csv"]) == 0


def refused(command, capsys):
    """The complaint, once it is seen that no file was changed or made."""

    def everything():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    before = everything()
    assert main(command.split()) == 2
    assert everything() == before
    return capsys.readouterr().err


@pytest.mark.parametrize(
    "command",
    [
        "solve day --out day/jobs.csv",
        "solve day --out new.csv --log day/../day/trains.csv",
        "solve day --out day/Jobs.xlsx",
        "solve day.xlsx --out day.xlsx",
        "solve day --from-plan plan.csv --now 00:00 --out plan.csv",
        "convert day.xlsx day.xlsx",
        "convert day.railsched day.railsched",
        "convert day day",
        "convert day day/jobs.xlsx",
        "yard tasks.csv --crews c.csv --out c.csv",
        "allocate risk sites.csv --periods 2 --crews c.csv --out c.csv",
    ],
)
def test_no_result_goes_over_an_input(command, capsys):
    assert "the input" in refused(command, capsys)


@posix
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_nor_through_a_link(link, capsys):
    link(Path("day/jobs.csv").absolute(), "out.csv")
    assert "the input jobs.csv" in refused("solve day --out out.csv", capsys)
    Path("alias").symlink_to("day")
    assert "the input" in refused("fleet day --capacity 5 --out alias/trains.xlsx", capsys)


@pytest.mark.parametrize(
    ("command", "lost"),
    [
        ("convert day.railsched day.xlsx", "the sheet Customers"),
        ("convert day.railsched day.xlsx", "the column Remarks of jobs"),
        ("convert day.railsched day", "the column Weight"),
        ("convert day.railsched day", "the column Phone"),
        ("solve day.railsched --out day.xlsx", "the sheet stations"),
        ("solve day.railsched --out plan.csv", "the column Checked"),
        ("yard tasks.csv --crews 1 --out day.xlsx", "the sheet stations"),
    ],
)
def test_no_sheet_or_column_that_was_not_read_is_written_over(command, lost, capsys):
    book = load_workbook("day.xlsx")
    book.create_sheet("Customers").append(["Acme"])
    book["jobs"]["Z1"] = "Remarks"
    book.save("day.xlsx")
    Path("day/jobs.csv").write_text("job,from,to,Weight,Phone\nCoal,A,C,80,555 0100\n")
    header, row = Path("plan.csv").read_text("utf-8").splitlines()
    Path("plan.csv").write_text(f"{header},Checked\n{row},yes\n", "utf-8")
    assert lost in refused(command, capsys)


@pytest.mark.parametrize("name", ["a.xls", "a.ODS", "a.xlsm", "day.railsched"])
def test_no_table_is_written_under_the_name_of_another_format(name, capsys):
    for command in ("solve day --out", "solve day --log", "yard tasks.csv --crews 1 --out"):
        assert "End the name in .xlsx or .csv" in refused(f"{command} {name}", capsys)


def test_a_result_may_stand_beside_the_inputs_and_replace_an_older_one():
    for _ in range(2):
        assert main(["solve", "day", "--out", "day/assignments.csv", "--log", "log.xlsx"]) == 0
        assert main(["convert", "day", "day.xlsx"]) == main(["convert", "day.xlsx", "copy"]) == 0


def test_a_new_command_is_guarded_without_asking(monkeypatch, capsys):
    class Careless:
        configure = id

        def run(_):
            write_file(Path("c.csv"), read_bytes(Path("c.csv"), 100).upper())

    monkeypatch.setitem(commands.COMMANDS, "shout", "in capitals")
    monkeypatch.setitem(sys.modules, "railsched_gui.cli.shout", Careless)
    assert "the input c.csv" in refused("shout", capsys)


@posix
def test_standard_output_is_appended_to():
    Path("log").write_text("yesterday\n")
    command = [sys.executable, "-m", "railsched_gui", "solve", "day", "--out", "/dev/stdout"]
    with Path("log").open("ab") as log:
        subprocess.run(command, stdout=log, check=True)
    text = Path("log").read_text("utf-8")
    assert text.startswith("yesterday\n") and text.index("Coal,1,1,T") < text.index("Delivered")


@pytest.mark.skipif(getattr(os, "geteuid", lambda: 1)() != 0, reason="only root gives files away")
def test_a_replaced_file_keeps_its_owner_and_group():
    paths = Path("plan.csv"), Path("day/jobs.csv")
    for path in paths:
        os.chown(path, 1234, 5678)
    assert main(["solve", "day", "--out", "plan.csv"]) == main(["convert", "day.xlsx", "day"]) == 0
    assert {(path.stat().st_uid, path.stat().st_gid) for path in paths} == {(1234, 5678)}
