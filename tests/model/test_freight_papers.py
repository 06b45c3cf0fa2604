from dataclasses import replace

import pytest

from railsched_gui.engines.solve import solve
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.units import AMERICAN
from railsched_gui.model.papers.sheets import PICK_UP, SET_OUT, sheets
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Settings
from tests.support.freight_day import freight_day
from tests.support.scenarios import line, train


def papers(scenario):
    made = sheets(scenario, solve(scenario, Settings()))
    return {ref.name: sheet for ref, sheet in made.items()}


@pytest.fixture(scope="module")
def day():
    return papers(freight_day())


def test_each_car_has_its_own_line(day):
    first, _, last = day["Local"].stops
    assert [(line.action, line.cars, line.mark, *line.facts) for line in first.lines] == [
        (PICK_UP, 1, "BOX 7", "box", "40 t", "24 m", ""),
        (PICK_UP, 1, "", "flat", "30 t", "12 m", ""),
        (PICK_UP, 1, "TNK 1", "tank", "60 t", "12 m", "UN 1202"),
        (PICK_UP, 1, "TNK 2", "tank", "60 t", "12 m", "UN 1202"),
    ]
    assert (last.lines[-1].action, last.lines[-1].note) == (SET_OUT, "Deliver to Depot")


def test_totals_on_leaving_stand_beside_the_limits(day):
    assert [stop.leaving for stop in day["Local"].stops] == [
        "4 cars aboard on leaving: 190 t (limit 200 t); 60 m (limit 100 m); 2 hazardous",
        "3 cars aboard on leaving: 150 t (limit 200 t); 36 m (limit 100 m); 2 hazardous",
        "",
    ]


def test_the_first_block_off_stands_next_to_the_locomotive(day):
    order = day["Local"].stops[0].order
    assert [(block.places, block.station, " ".join(block.cars.split())) for block in order] == [
        ("1", "B", "BOX 7"),
        ("2–4", "C", "1 car of Far, TNK 1 (UN 1202), TNK 2 (UN 1202)"),
    ]
    assert day["A"].stops[0].order == order


def test_marks_follow_the_cars_of_a_job_that_travels_apart():
    job = Job("J", "A", "B", 3, marks=("M1", "M2", "M3"))
    made = papers(line("AB", [train("One", 2, "AB"), train("Two", 1, "AB", 90)], [job]))
    marks = {name: [line.mark for line in made[name].stops[1].lines] for name in ("One", "Two")}
    assert marks == {"One": ["M1", "M2"], "Two": ["M3"]}


def test_a_total_owns_up_to_cars_that_were_not_weighed_and_keeps_the_documents_units():
    jobs = [Job("Known", "A", "B", weight_t=90.718474), Job("Unknown", "A", "B", 2)]
    scenario = replace(line("AB", [train("T", 5, "AB")], jobs), units=AMERICAN)
    leaving = papers(scenario)["T"].stops[0].leaving
    assert leaving == "3 cars aboard on leaving: 100 tons plus 2 cars of unknown weight"


def test_someone_who_counts_cars_gets_no_standing_order():
    scenario = line("AB", [train("T", 5, "AB")], [Job("J", "A", "B", 3)])
    stop = sheets(scenario, solve(scenario, Settings()))[Ref(Kind.TRAIN, "T")].stops[0]
    assert ([line.cars for line in stop.lines], stop.order) == ([3], ())
