"""Saved names are the format, and older formats are migrated."""

import dataclasses
import json
from enum import Enum
from pathlib import Path
from typing import Annotated, NamedTuple, get_args

import pytest

from railsched_gui.files.documents import document_format, load_document, save_document
from railsched_gui.files.documents.record_codec import codec_for
from railsched_gui.model.base.columns import columns_of, declare, declared_fields
from railsched_gui.model.document import Document
from tests.support.documents import full_document

FIXTURES = Path(__file__).parent.parent / "fixtures"


def saved_names(hint, path=""):
    """The path of every key, and of every choice, that a file may hold."""
    if isinstance(hint, type) and issubclass(hint, Enum):
        yield from (f"{path}={member.value}" for member in hint)
    elif dataclasses.is_dataclass(hint) or hasattr(hint, "_fields"):
        for held, column in declared_fields(hint):
            yield f"{path}/{column.key}"
            yield from saved_names(held, f"{path}/{column.key}")
    else:
        for held in get_args(hint):
            yield from saved_names(held, path)


def test_no_saved_name_has_changed():
    pinned = (FIXTURES / "saved-names.txt").read_text().splitlines()
    assert not set(pinned) - set(saved_names(Document)), "keep it with declare(key=...)"


class Renamed(NamedTuple):
    wagons: Annotated[int, declare(key="cars")] = 1


def test_a_field_renamed_in_python_keeps_its_key_and_its_header():
    codec = codec_for(Renamed)
    assert (codec.dump(Renamed(3)), codec.load({"cars": 3})) == ({"cars": 3}, Renamed(3))
    assert columns_of(Renamed)[0].name == "cars"


def add_next_format(monkeypatch):
    def double_the_time_limit(content):
        content["settings"]["time_limit"] *= 2

    steps = (*document_format.MIGRATIONS, double_the_time_limit)
    monkeypatch.setattr(document_format, "MIGRATIONS", steps)
    monkeypatch.setattr(document_format, "VERSION", len(steps) + 1)


@pytest.mark.parametrize("name", ["a.railsched", "a.xlsx", "folder"])
def test_a_migrated_document_keeps_its_plan_and_is_migrated_once(tmp_path, monkeypatch, name):
    saved, path = full_document(), tmp_path / name
    save_document(saved, path)
    add_next_format(monkeypatch)
    opened = load_document(path)
    assert opened == dataclasses.replace(saved, settings=saved.settings._replace(time_limit=5))
    save_document(opened, path)
    assert load_document(path) == opened


def test_migrating_does_not_seal_a_plan_that_was_edited_by_hand(monkeypatch):
    content = json.loads((FIXTURES / "format-1.railsched").read_bytes())
    content["scenario"]["trains"][0]["capacity"] = 1
    add_next_format(monkeypatch)
    assert document_format.decode(json.dumps(content).encode(), "").plan is None


def test_format_2_opens_whole():
    saved = (FIXTURES / "format-2.railsched").read_bytes()
    document = load_document(FIXTURES / "format-2.railsched")
    scenario, (monday,) = document.scenario, document.record
    assert (scenario.start_date.day, scenario.units.speed_unit, monday.cars) == (3, "mph", 18)
    assert (scenario.trains[0].days, scenario.trains[0].fixed) == ("Mon-Fri", True)
    assert document.plan.proof.optimal and document.printed and document.yard.tasks[1].after
    again, first = (json.loads(each) for each in (document_format.encode(document), saved))
    assert again | {"version": 2} == first
