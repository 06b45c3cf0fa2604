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
from railsched_gui.model.scenario import Job, Track
from railsched_gui.model.scenario.schema import rows_of
from tests.support.documents import full_document
from tests.support.scenarios import line, train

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
