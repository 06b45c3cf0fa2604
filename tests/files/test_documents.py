import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railsched_gui.files.documents import load_document, load_sound, save_document
from railsched_gui.files.documents.document_format import decode, encode
from railsched_gui.model.document import Document
from railsched_gui.model.faults import InputError
from railsched_gui.model.scenario import Call, Job, Scenario, Station, Track, Train
from railsched_gui.model.scenario.validation import validate
from tests.support.documents import full_document
from tests.support.scenarios import random_network

FIXTURE = Path(__file__).parent.parent / "fixtures" / "format-1.railsched"
FORMS = ["a.railsched", "a.xlsx", "folder"]
FULL = full_document()
TABLES = {
    "stations": "station,kind\nStarke,yard\nWaldo,\nOcala,\n",
    "tracks": "from,to,km\nStarke,Waldo,18\nWaldo,Ocala,72\n",
    "trains": (
        "train,capacity,station,arrive,depart\n"
        "T,6,Starke,,23:00\nT,6,Waldo,23:20,23:50\nT,6,Ocala,24:20,\n"
    ),
    "jobs": "job,origin,destination,cars,due\nJ,Starke,Ocala,2,26:00\n",
}


def folder_of(folder, **changed):
    for name, text in (TABLES | changed).items():
        if text is not None:
            (folder / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def places(folder):
    with pytest.raises(InputError) as raised:
        load_sound(folder)
    assert all(fault.remedy for fault in raised.value.faults)
    return [(fault.file, fault.row, fault.column) for fault in raised.value.faults]


def test_a_file_of_the_first_format_still_opens():
    assert load_sound(FIXTURE) == FULL


@pytest.mark.parametrize("name", FORMS)
def test_every_form_keeps_every_field(tmp_path, name):
    for document in (FULL, Document(), Document(random_network(3))):
        save_document(document, tmp_path / name)
        assert encode(load_document(tmp_path / name)) == encode(document)


def test_a_plain_scenario_is_four_files(tmp_path):
    save_document(Document(random_network(1)), tmp_path)
    assert {path.stem for path in tmp_path.iterdir()} == set(TABLES)


names = st.sampled_from(["A", "a", " A", "", "B", "=x", "Total", "#N/A", "_x0041_", "a\r\x00"])
numbers = st.integers(-5, 3000)
maybe = st.none() | numbers


def few(record, *fields):
    return st.lists(st.tuples(*fields).map(lambda values: record(*values)), max_size=3).map(tuple)


half_finished = st.builds(
    Scenario,
    few(Station, names),
    few(Track, names, names, st.floats(-1, 1e6)),
    few(Train, names, numbers, few(Call, names, maybe, maybe)),
    few(Job, names, names, names, numbers, numbers, maybe),
)


@pytest.mark.parametrize("name", FORMS)
@settings(max_examples=20)
@given(half_finished)
def test_half_finished_work_comes_back_exactly(tmp_path_factory, name, scenario):
    path = tmp_path_factory.mktemp("half") / name
    save_document(Document(scenario), path)
    assert load_document(path) == Document(scenario)


def test_an_edit_by_hand_drops_the_plan_and_nothing_else(tmp_path):
    sand = FULL.scenario.jobs[1]._replace(name="Grit")
    jobs = FULL.scenario.jobs[0], sand
    edited = replace(FULL, plan=None, scenario=replace(FULL.scenario, jobs=jobs))
    assert decode(encode(FULL).replace(b'"name": "Sand"', b'"name": "Grit"', 1), "") == edited
    save_document(FULL, tmp_path)
    table, notes = tmp_path / "jobs.csv", []
    table.write_bytes(table.read_bytes().replace(b"Sand", b"Grit"))
    assert load_document(tmp_path, notify=notes.append) == edited
    assert "plan was left out" in notes[0].text


def test_one_changed_record_is_one_changed_line():
    scenario = random_network(2)
    jobs = (scenario.jobs[0]._replace(cars=9), *scenario.jobs[1:])
    one, other = (
        encode(Document(s)).splitlines() for s in (scenario, replace(scenario, jobs=jobs))
    )
    assert sum(a != b for a, b in zip(one, other, strict=True)) == 1


DAMAGED = {
    "empty": b"",
    "not a Railsched document": b'{"some": "json"}',
    "cut short": encode(FULL)[:500],
    "newer Railsched": encode(FULL).replace(b'"version": 2', b'"version": 3'),
    "32 levels": b"[" * 100_000,
    "too long": encode(FULL).replace(b'"cars": 2', b'"cars": ' + b"9" * 5000),
    "scenario > jobs > item 1 > cars": encode(FULL).replace(b'"cars": 2', b'"cars": true'),
    "A number within": encode(FULL).replace(b"40.125", b"NaN"),
    "no such field": encode(FULL).replace(b'"due"', b'"deu"'),
    "given twice": encode(FULL).replace(b'"due"', b'"cars"'),
    "year is outside": encode(FULL).replace(b"2016-04-06", b"9999-12-31"),
    "time now": encode(FULL).replace(b'"now": 1400', b'"now": -1'),
}


@pytest.mark.parametrize("cause", DAMAGED)
def test_a_damaged_document_names_its_cause(cause):
    with pytest.raises(InputError, match=cause):
        decode(DAMAGED[cause], "day.railsched")


def holders(value):
    keys = value if isinstance(value, dict) else range(len(value))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from holders(value[key])


@given(st.data())
def test_any_json_gives_a_usable_document_or_a_clear_error(data):
    content = json.loads(encode(FULL))
    spots = list(holders(content))
    holder, key = spots[data.draw(st.integers(0, len(spots) - 1))]
    odd = st.sampled_from([None, True, [], {}, [[]], "\ud800", 10**400])
    holder[key] = data.draw(odd | st.integers() | st.floats() | st.text(max_size=3))
    with suppress(InputError):
        document = decode(json.dumps(content).encode(), "")
        validate(document.scenario)
        assert encode(decode(encode(document), "")) == encode(document)


@settings(max_examples=150)
@given(
    st.sampled_from(list(TABLES)),
    st.integers(0, 110),
    st.integers(0, 12),
    st.binary(max_size=6) | st.text('0123456789:,;"\n\t-./ eWaldo', max_size=12).map(str.encode),
)
def test_any_bytes_give_a_sound_scenario_or_a_clear_error(tmp_path_factory, name, at, cut, junk):
    clean = TABLES[name].encode()
    folder = folder_of(
        tmp_path_factory.mktemp("any"), **{name: clean[:at] + junk + clean[at + cut :]}
    )
    try:
        assert not validate(load_sound(folder).scenario).flaws
    except InputError as error:
        assert error.faults and all(f.file and f.text and f.remedy for f in error.faults)


def test_every_fault_in_every_file_is_listed_once(tmp_path):
    folder = folder_of(
        tmp_path,
        stations=TABLES["stations"].replace("yard", "depot"),
        tracks="from,to,km\nStarke,Walod,18\nWaldo,Ocala,far\n",
        trains=TABLES["trains"].replace("23:20", "noonish").replace("T,6,Ocala", "T,7,Ocala"),
        jobs="job,origin,destination,cars\nJ,Starke,Ocala,1000000000\n\nJ,Miami,Ocala,x\n",
    )
    assert places(folder) == [
        ("stations.csv", 2, "kind"),
        ("tracks.csv", 2, "to"),
        ("tracks.csv", 3, "km"),
        ("trains.csv", 3, "arrive"),
        ("trains.csv", 4, "capacity"),
        ("jobs.csv", 2, "cars"),
        ("jobs.csv", 4, "cars"),
        ("jobs.csv", 4, "origin"),
        ("jobs.csv", 4, "job"),
    ]


@pytest.mark.parametrize(
    ("changed", "place"),
    [
        ({"stations": None}, ("stations.csv", None, "")),
        ({"tracks": None}, ("tracks.csv", None, "")),
        ({"tracks": "from,km\nStarke,1\nWaldo,2\n"}, ("tracks.csv", 1, "to")),
        ({"jobs": "origin,destination\nStarke,Waldo\n"}, ("jobs.csv", 1, "job")),
        ({"trains": TABLES["trains"].replace("23:20", "22:20")}, ("trains.csv", 3, "arrive")),
    ],
)
def test_one_mistake_is_one_fault(tmp_path, changed, place):
    assert places(folder_of(tmp_path, **changed)) == [place]


def test_the_window_may_open_what_commands_refuse(tmp_path):
    folder = folder_of(tmp_path, jobs=TABLES["jobs"].replace("Starke", "Walod"))
    save_document(load_document(folder), tmp_path / "a.railsched")
    for path in (folder, tmp_path / "a.railsched"):
        with pytest.raises(InputError, match=r'column origin, value "Walod".*Did you mean Waldo'):
            load_sound(path)


@pytest.mark.parametrize(
    "trains",
    [
        TABLES["trains"].replace("24:20", "00:20"),
        TABLES["trains"].replace("T,6,Waldo", ",,Waldo").replace("T,6,Ocala", "t,,Ocala"),
    ],
)
def test_a_timetable_as_people_write_it_is_read_with_a_note(tmp_path, trains):
    clean, notes = load_sound(folder_of(tmp_path)), []
    assert load_sound(folder_of(tmp_path, trains=trains), notify=notes.append) == clean
    assert [note.file for note in notes] == ["trains.csv"]
