"""Each field of each record, old or new, survives every way that a record travels."""

from dataclasses import MISSING, dataclass, fields, replace
from typing import NamedTuple

import pytest

from railsched_gui.controller.core.session import plans_alike
from railsched_gui.controller.workers.packing import pack_answer, pack_request, unpack
from railsched_gui.files import scenario_reader
from railsched_gui.files.documents import load_sound, save_document, table_sets
from railsched_gui.files.table_import import ImportRequest, preview_import
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.files.tables.writer import csv_bytes, sheet_of
from railsched_gui.model.base.columns import Table, columns_of
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document, Issued
from railsched_gui.model.edits.merging import Merge
from railsched_gui.model.edits.records import delete, rename
from railsched_gui.model.scenario import Call, Scenario
from railsched_gui.model.scenario.schema import SCENARIO_TABLES, rows_of
from tests.support.documents import full_document
from tests.support.every_field import EVERY_FIELD, each_change

DOCUMENT = Document(EVERY_FIELD)
CHANGES = {f"{owner.__name__}.{name}": s for owner, name, s in each_change(EVERY_FIELD)}


def test_the_scenario_leaves_no_field_at_its_default():
    for field in fields(Scenario):
        assert field.default is MISSING or getattr(EVERY_FIELD, field.name) != field.default
    records = [getattr(EVERY_FIELD, table.name)[0] for table in SCENARIO_TABLES]
    for record in (*records, EVERY_FIELD.trains[0].calls[1]):
        assert all(getattr(record, f) != default for f, default in record._field_defaults.items())


@pytest.mark.parametrize("name", ["a.railsched", "a.xlsx", "folder"])
def test_through_each_file_form(tmp_path, name):
    save_document(DOCUMENT, tmp_path / name)
    assert load_sound(tmp_path / name) == DOCUMENT


def test_through_the_tables_alone(tmp_path):
    save_document(DOCUMENT, tmp_path)
    (tmp_path / table_sets.SIDE_FILE).unlink()
    in_tables = Document(replace(EVERY_FIELD, horizon=None, days_closed=0))
    assert load_sound(tmp_path, ReadOptions(start_date=EVERY_FIELD.start_date)) == in_tables


def test_to_a_worker_and_back():
    assert unpack(pack_answer(unpack(pack_request(DOCUMENT)))) == DOCUMENT


@pytest.mark.parametrize(
    "ref",
    [
        Ref(Kind.STATION, "Ash"),
        Ref(Kind.STATION, "Birch"),
        Ref(Kind.TRAIN, "Local"),
        Ref(Kind.JOB, "Coal"),
    ],
)
def test_through_a_rename(ref):
    document = replace(DOCUMENT, issued=Issued(EVERY_FIELD, full_document().plan))
    after = rename(document, ref, "Elm")
    assert repr(after) == repr(document).replace(repr(ref.name), "'Elm'")


@pytest.mark.parametrize("table", SCENARIO_TABLES, ids=lambda table: table.name)
def test_through_replace_by_name_with_any_column_left_out(table):
    rows = list(rows_of(table, getattr(EVERY_FIELD, table.name)))
    for gone in (column for column in table.columns if not column.required):
        fewer = table._replace(columns=tuple(c for c in table.columns if c != gone))
        text = csv_bytes(sheet_of(fewer.in_units(EVERY_FIELD.units), rows)).decode("utf-8-sig")
        request = ImportRequest(text, table.name, merge=Merge.REPLACE_BY_NAME)
        assert preview_import(request, DOCUMENT).change.apply(DOCUMENT) == DOCUMENT, gone.name


def test_the_limits_of_a_track_outlast_the_station_that_it_led_to():
    (joined,) = delete(DOCUMENT, [Ref(Kind.STATION, "Birch")]).scenario.tracks
    assert joined == EVERY_FIELD.tracks[0]._replace(end="Cedar", km=52.5)


@pytest.mark.parametrize("field", CHANGES)
def test_a_change_makes_the_plan_stale_unless_it_is_cosmetic(field):
    assert plans_alike(DOCUMENT, Document(CHANGES[field])) == (field in {"Station.x", "Station.y"})


def test_the_walk_reaches_calls():
    assert {f"Call.{field}" for field in Call._fields} | {"Train.name"} <= CHANGES.keys()


class Crossing(NamedTuple):
    name: str


@dataclass(frozen=True)
class WithCrossings(Scenario):
    crossings: tuple[Crossing, ...] = ()


@pytest.mark.parametrize("name", ["a.xlsx", "folder"])
def test_a_further_table_leaves_what_was_saved_before_readable(tmp_path, monkeypatch, name):
    saved = full_document()
    save_document(saved, tmp_path / name)
    crossings = Table("crossings", "crossing", Crossing, columns_of(Crossing), optional=True)
    for module in (table_sets, scenario_reader):
        monkeypatch.setattr(module, "SCENARIO_TABLES", (*SCENARIO_TABLES, crossings))
    monkeypatch.setattr(scenario_reader, "Scenario", WithCrossings)
    opened = load_sound(tmp_path / name)
    assert (opened.plan, opened.scenario.crossings) == (saved.plan, ())
