import pytest

from railsched_gui.cli.main import main
from railsched_gui.files.documents import save_document
from railsched_gui.files.documents.table_sets import is_single_table
from railsched_gui.files.table_import import BadRows, ImportRequest, preview_import
from railsched_gui.files.tables.writer import write_table
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.merging import Merge
from railsched_gui.model.faults import InputError
from railsched_gui.model.scenario import Call, Job, Scenario, Track, Train
from railsched_gui.model.scenario.schema import rows_of
from tests.support.documents import full_document
from tests.support.scenarios import line, train
from tests.support.sheets import timetable

DOCUMENT = Document(line("ABC", [train("T", 2, "ABC")], [Job("Coal", "A", "C", due=90)]))


def preview(source, **choices):
    return preview_import(ImportRequest(source, **choices), DOCUMENT)


@pytest.mark.parametrize("name", DOCUMENT_TABLES)
def test_an_exported_table_is_recognised_and_changes_nothing(tmp_path, name):
    document, entry, path = full_document(), DOCUMENT_TABLES[name], tmp_path / "export.xlsx"
    write_table(path, entry.table, rows_of(entry.table, entry.records(document)))
    request = ImportRequest(path, merge=Merge.REPLACE_ALL, bad_rows=BadRows.KEEP)
    change = preview_import(request, document).change
    assert (change.table, change.apply(document)) == (name, document)
    assert is_single_table(path)


def test_a_workbook_offers_its_sheets(tmp_path):
    save_document(DOCUMENT, tmp_path / "all.xlsx")
    assert not is_single_table(tmp_path / "all.xlsx")
    assert preview(tmp_path / "all.xlsx").table == "jobs"
    assert preview(tmp_path / "all.xlsx", sheet="tracks").table == "tracks"


def test_replacing_keeps_the_place_and_the_columns_not_given():
    by_name = Merge.REPLACE_BY_NAME
    change = preview("job,from,to,cars\nOre,A,B,1\ncoal,B,C,5", merge=by_name).change
    assert change.records == (Job("Coal", "B", "C", 5, due=90), Job("Ore", "A", "B"))
    assert (change.added, change.replaced) == (1, 1)
    tracks = preview("from,to,km\nB,A,7", merge=by_name).change.records
    assert tracks == (Track("B", "A", 7), Track("B", "C", 50))


def test_rows_with_problems_stop_the_import_until_the_user_decides():
    text = "job,from,to,cars\nOre,A,B,1\nLime,A,Z,1\n"
    assert preview(text).change is None
    assert preview(text, bad_rows=BadRows.KEEP).change.added == 2
    text += "Salt,A,B,many\n"
    assert preview(text, bad_rows=BadRows.KEEP).change is None
    change = preview(text, bad_rows=BadRows.LEAVE_OUT).change
    assert ([job.name for job in change.records], change.left_out) == (["Coal", "Ore"], 2)
    assert preview(text.replace("cars", "carss"), bad_rows=BadRows.LEAVE_OUT).change is None


def test_one_bad_call_leaves_out_its_whole_train():
    text = "train,capacity,station,arrive,depart\n"
    text += "U,1,A,,1:00\nU,1,B,2:00,2:00\nU,1,C,late,\nV,1,A,,1:00\nV,1,B,2:00,\n"
    change = preview(text, bad_rows=BadRows.LEAVE_OUT).change
    assert [each.name for each in change.records] == ["T", "V"]


def test_replacing_the_stations_warns_of_what_it_breaks():
    notes = preview("station\nA\nB\n", merge=Merge.REPLACE_ALL).notes
    assert "1 new problem among the jobs" in str(notes)


@pytest.mark.parametrize(("flag", "name"), [("--out", "plan.csv"), ("--log", "log.xlsx")])
def test_an_exported_plan_is_not_taken_for_jobs(tmp_path, flag, name):
    save_document(DOCUMENT, tmp_path / "day")
    main(["solve", str(tmp_path / "day"), flag, str(tmp_path / name)])
    with pytest.raises(InputError, match=r"not a table to import.*\.railsched"):
        preview(tmp_path / name)


def replaced(text, document=DOCUMENT):
    return preview_import(ImportRequest(text, merge=Merge.REPLACE_BY_NAME), document).change.records


def test_replacing_by_name_needs_only_the_columns_that_change():
    assert replaced("job,due\nCoal,3:00") == (Job("Coal", "A", "C", due=180),)
    assert replaced("from,to,max_cars\nA,B,7")[0] == Track("A", "B", 50, max_cars=7)
    assert replaced("train,capacity\nT,9") == (DOCUMENT.scenario.trains[0]._replace(capacity=9),)
    (problem,) = preview("job,due\nOre,3:00", merge=Merge.REPLACE_BY_NAME).problems
    assert "needs the columns origin and destination" in problem.remedy


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        ("train,station,depart / T,B,9:20", "T: A 8:00, B 9:00-9:20, C 10:00"),
        ("train,station,arrive / T,B,9:15 / T,C,10:05", "T: A 8:00, B 9:15, C 10:05"),
        ("train,station,depart / T,A,8:05 / T,C,9:50", "T: A 8:05, C 9:50"),
        ("train,station,arrive,depart / T,B,8:50,8:55", "T: A 8:00, B 8:50-8:55, C 10:00"),
        ("train,station,arrive,depart / T,A,,8:00 / T,B,9:00,", "T: A 8:00, B 9:00"),
    ],
)
def test_rows_retime_the_calls_that_they_name_or_give_a_new_route(rows, wanted):
    calls = Call("A", None, 480), Call("B", 540, 550), Call("C", 600)
    document = Document(line("ABC", [Train("T", 2, calls)], []))
    assert timetable(Scenario(trains=replaced(rows.replace(" / ", "\n"), document))) == wanted


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Cargo\tA\tB\t2\nOre\tB\tC\t1", ["Cargo", "Ore"]),
        ("A\tB\t2\nB\tC\t1", ["J1", "J2"]),
        ("From\tTo\tCars\nA\tB\t2\nB\tC\t1", ["J1", "J2"]),
    ],
)
def test_pasted_rows_get_no_header_invented_and_nameless_jobs_are_numbered(text, names):
    records = preview(text, table="jobs").change.records
    assert [job[:4] for job in records[1:]] == [(names[0], "A", "B", 2), (names[1], "B", "C", 1)]
