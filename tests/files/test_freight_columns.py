import csv
from dataclasses import replace

import pytest

from railsched_gui.files.assignments import read_assignments, write_assignments
from railsched_gui.files.documents import load_sound, save_document
from railsched_gui.files.table_import import ImportRequest, preview_import
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.files.tables.meanings import FIRST_IS_HIGHEST, LARGER_IS_HIGHER
from railsched_gui.model.base.units import AMERICAN, METRIC, Unit
from railsched_gui.model.document import Document
from railsched_gui.model.faults import InputError
from railsched_gui.model.plan import Part, Ride, Status
from railsched_gui.model.plan.marks import marks_of
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.warnings import freight_warnings
from tests.support.scenarios import line


def folder_with(folder, jobs=("commodity", ""), trains=("capacity", "3", ""), tracks=("km", "10")):
    """Each argument is the further columns of a table: their headers, then a text for each row."""
    tables = {
        "stations": ["station", "A", "B"],
        "tracks": [f"from,to,{tracks[0]}", f"A,B,{tracks[1]}"],
        "trains": [
            f"{lead},{more}"
            for lead, more in zip(
                ("train,station,arrive,depart", "T,A,,08:00", "T,B,09:00,"), trains, strict=True
            )
        ],
        "jobs": [f"job,origin,destination,cars,{jobs[0]}"]
        + [f"J{n},A,B,2,{more}" for n, more in enumerate(jobs[1:], 1)],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines))
    return folder


def read(folder, **tables):
    notes = []
    return load_sound(folder_with(folder, **tables), notify=notes.append).scenario, notes


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("by_way_of", ["a.railsched", "a.xlsx"])
def test_mixed_units_are_converted_and_written_back_as_typed(tmp_path, by_way_of):
    scenario, notes = read(
        tmp_path,
        jobs=("length_ft,weight_t", "50.25,80"),
        trains=("max_length_m,max_weight_tons", "100,1000", ","),
        tracks=("miles", "12.5"),
    )
    job, call = scenario.jobs[0], scenario.trains[0].calls[0]
    assert (job.length_m, job.weight_t, scenario.tracks[0].km) == (15.3162, 80, 20.1168)
    assert (call.max_length_m, call.max_weight_t, notes) == (100, 907.18474, [])
    save_document(Document(scenario), tmp_path / by_way_of)
    save_document(load_sound(tmp_path / by_way_of), out := tmp_path / "out")
    written = {
        **rows(out / "jobs.csv")[0],
        **rows(out / "trains.csv")[0],
        **rows(out / "tracks.csv")[0],
    }
    typed = {"length_ft": "50.25", "weight_t": "80", "max_length_m": "100", "miles": "12.5"}
    assert written.items() >= (typed | {"max_weight_tons": "1000"}).items()
    assert not (out / "railsched.json").exists()


@pytest.mark.parametrize(
    ("header", "cell", "tonnes"),
    [
        ("Weight (t)", "80", 80),
        ("Gross weight [metric tons]", "80", 80),
        ("WeightTons", "100", 90.718474),
        ("weighttons", "100", 90.718474),
        ("Weight lbs", "200000", 90.718474),
        ("Car weight (kg)", "80500", 80.5),
        ("Weight", "100 tons", 90.718474),
    ],
)
def test_a_unit_as_people_write_it(tmp_path, header, cell, tonnes):
    assert read(tmp_path, jobs=(header, cell))[0].jobs[0].weight_t == tonnes


@pytest.mark.parametrize(
    ("jobs", "why"),
    [
        (("Weight", "80", "90"), "names no unit"),
        (("Length", "18", ""), "names no unit"),
        (("Priority", "1", "2"), "1 may be the highest"),
        (("Priority", "High", "2"), "1 may be the highest"),
        (("Priority", "A", "B"), "none of its values"),
        (("weight_t", "heavy", "light"), "none of its values"),
    ],
)
def test_a_column_in_doubt_is_left_out_with_a_note(tmp_path, jobs, why):
    scenario, (note,) = read(tmp_path, jobs=jobs)
    assert scenario.jobs == (Job("J1", "A", "B", 2), Job("J2", "A", "B", 2))
    assert (note.column, why in note.text, bool(note.remedy)) == (jobs[0], True, True)


def test_words_for_priority_and_for_no_hazard(tmp_path):
    jobs = "Priority,Hazmat", "HIGH,No", "low,UN 1202", ",-"
    scenario, (note,) = read(tmp_path, jobs=jobs)
    assert [(j.importance, j.hazardous) for j in scenario.jobs] == [
        (5, ""),
        (1, "UN 1202"),
        (1, ""),
    ]
    assert "high as 5" in note.text


@pytest.mark.parametrize(
    ("answer", "order"), [(FIRST_IS_HIGHEST, [2, 1]), (LARGER_IS_HIGHER, [1, 4])]
)
def test_an_import_takes_the_answers_to_its_questions(answer, order):
    document = Document(line("AB"))
    request = ImportRequest("job,from,to,Weight,Priority\nJ,A,B,100,1\nK,A,B,50,4")
    assert [q.column for q in preview_import(request, document).questions] == [
        "weight_t",
        "importance",
    ]
    options = ReadOptions(answers=(("weight_t", "tons"), ("importance", answer)))
    after = preview_import(request._replace(options=options), document).change.apply(document)
    assert [job.importance for job in after.scenario.jobs] == order
    assert after.scenario.jobs[0].weight_t == 90.718474
    assert after.scenario.units == METRIC._replace(weight=Unit.TON)


def test_a_bare_distance_is_in_the_unit_of_the_document_that_it_joins():
    document = Document(replace(line("ABC"), units=AMERICAN))
    preview = preview_import(ImportRequest("from,to,distance\nA,C,10", "tracks"), document)
    assert preview.change.records[-1].km == 16.09344
    assert "Read in miles" in preview.notes[0].text


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"jobs": ("weight_tons", "-5")}, r'weight_tons, value "-5": -5 tons is out of range'),
        ({"jobs": ("length_m", "2000000")}, "from 0 to 1,000,000"),
        ({"jobs": ("weight_t", "80", "heavy")}, 'row 3, column weight_t, value "heavy"'),
        ({"jobs": ("importance", "0")}, "from 1 to 100"),
        ({"jobs": ("importance", "101")}, "from 1 to 100"),
        ({"jobs": ("marks", "X 1; X 2; X 3")}, "3 marks for 2 cars"),
        ({"jobs": ("marks", "X 1; x1")}, "x1 is there twice"),
        ({"trains": ("max_length_ft", "-1", "")}, "row 2, column max_length_ft"),
        ({"trains": ("max_weight_t", "", "")}, "No capacity is given"),
        ({"trains": ("min_cars", "1", "")}, "Add a column headed capacity"),
        (
            {"trains": ("capacity,takes", "3,tank", "3,box")},
            "Row 2 says that this train takes tank",
        ),
        ({"tracks": ("km,max_car_weight_t", "5,-1")}, "max_car_weight_t"),
    ],
)
def test_a_bad_value_is_one_fault_with_its_place(tmp_path, tables, message):
    with pytest.raises(InputError, match=message) as raised:
        read(tmp_path, **tables)
    assert len(raised.value.faults) == 1


@pytest.mark.parametrize(
    ("trains", "warning"),
    [
        (("capacity,takes", "3,Tank; reefer", ","), None),
        (("max_weight_t", "500", ""), None),
        (("max_length_m", "500", ""), "No length is given for 1 job: J1"),
        (("capacity,refuses", "3,tanks", ","), "Did you mean tank?"),
        (("capacity,refuses", "3,hazmat", ","), "Did you mean hazardous?"),
        (("capacity,refuses", '3,"tank, flat"', ","), "Did you mean tank; flat?"),
        (("capacity,takes,refuses", "3,tank,TANK", ",,"), "both takes and refuses tank"),
    ],
)
def test_warnings(tmp_path, trains, warning):
    scenario, _ = read(tmp_path, jobs=("car_type,weight_t", "tank,80"), trains=trains)
    said = [f"{flaw.text} {flaw.remedy}" for flaw in freight_warnings(scenario)]
    assert [warning in text for text in said] == [True] * bool(warning)


MARKED = line("AB", [], [Job("J", "A", "B", 4, marks=("X 1", "X 2", "=X 3")), Job("K", "A", "B")])
PARTS = (
    Part("J", 2, (Ride("T", "A", 480, "B", 540),), Status.ON_TIME),
    Part("J", 2, (), Status.UNDELIVERED),
    Part("K", 1, (), Status.UNDELIVERED),
)


def test_parts_take_marks_in_order_but_for_those_tied_to_them():
    assert marks_of(MARKED, PARTS) == [("X 1", "X 2"), ("=X 3",), ()]
    tied = PARTS[0], PARTS[1]._replace(mark_numbers=(0, 7)), PARTS[2]
    assert marks_of(MARKED, tied) == [("X 2", "=X 3"), ("X 1",), ()]


@pytest.mark.parametrize(("name", "separator"), [("a.csv", ","), ("a.csv", ";"), ("a.xlsx", None)])
def test_marks_come_back_from_the_assignments_with_their_cars(tmp_path, name, separator):
    tied = PARTS[0]._replace(mark_numbers=(1, 2)), *PARTS[1:]
    write_assignments(tied, tmp_path / name, separator, MARKED)
    parts = read_assignments(tmp_path / name, scenario=MARKED).parts
    assert marks_of(MARKED, parts) == [("X 2", "=X 3"), ("X 1",), ()]


def test_the_marks_column_is_last_and_only_there_if_needed(tmp_path):
    write_assignments(PARTS, path := tmp_path / "a.csv", None, MARKED)
    assert list(rows(path)[0].items())[-1] == ("marks", "X 1; X 2")
    path.write_bytes(path.read_bytes().replace(b"'=X 3", b"X 1"))
    with pytest.raises(InputError, match="Row 2 has X 1 in another part"):
        read_assignments(path, scenario=MARKED)
    write_assignments(PARTS, path, None, replace(MARKED, jobs=(Job("J", "A", "B", 4),)))
    assert list(rows(path)[0])[-1] == "reason"
