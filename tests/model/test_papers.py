from collections import Counter
from dataclasses import replace

from railsched_gui.engines.solve import solve
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.papers.sheets import PICK_UP, SET_OUT, WorkLine, sheets
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.timetable import Timetable
from railsched_gui.model.settings import Method, Settings
from tests.support.scenarios import line, random_network, train

BY_RULE = Settings(method=Method.CLOSEST_FIRST)


def papers(scenario):
    return sheets(scenario, solve(scenario, BY_RULE))


def test_a_change_of_trains_is_on_both_manifests_and_the_switch_list():
    trains = [train("In", 3, "AB", 0), train("Out", 3, "BC", 90)]
    made = papers(line("ABC", trains, [Job("J", "A", "C", 2, together=True, commodity="Hay")]))
    held = WorkLine(SET_OUT, "J", 2, "Hay", "Hold for Out at 01:30")
    taken = WorkLine(PICK_UP, "J", 2, "Hay", "To C; off In; keep together")
    assert [stop[:3] for stop in made[Ref(Kind.STATION, "B")].stops] == [
        ("In from A; ends here", "arrives 01:00", (held,)),
        ("Out to C", "leaves 01:30", (taken,)),
    ]
    assert made[Ref(Kind.TRAIN, "In")].stops[1].lines == (held,)
    assert made[Ref(Kind.TRAIN, "Out")].stops[0].leaving == "2 cars aboard on leaving"


def test_every_ride_is_on_one_manifest_and_the_switch_lists_exactly_once():
    for seed in range(40):
        scenario = random_network(seed, jobs=9)
        plan, timetable = solve(scenario, BY_RULE), Timetable(scenario)
        wanted, loads = Counter(), Counter()
        for part in plan.parts:
            for ride in part.rides:
                wanted[ride.train, ride.start, PICK_UP, part.job] += part.cars
                wanted[ride.train, ride.end, SET_OUT, part.job] += part.cars
                loads.update(dict.fromkeys(timetable.legs_of(ride), part.cars))
        found = {Kind.TRAIN: Counter(), Kind.STATION: Counter()}
        for (kind, name), sheet in sheets(scenario, plan).items():
            for stop in sheet.stops:
                place = (name, stop.title) if kind is Kind.TRAIN else (stop.title.split()[0], name)
                for work in stop.lines:
                    found[kind][(*place, work.action, work.job)] += work.cars
            if kind is Kind.TRAIN:
                aboard = [int(stop.leaving.split()[0]) for stop in sheet.stops[:-1]]
                assert aboard == [loads[leg] for leg in timetable.spans[name]]
        assert found[Kind.TRAIN] == found[Kind.STATION] == wanted


def test_only_the_papers_that_a_change_touches_differ():
    before = line("ABCD", [train("T", 5, "ABCD"), train("U", 5, "DCBA")], [Job("J", "A", "D")])
    old, new = papers(before), papers(replace(before, jobs=(*before.jobs, Job("K", "B", "C"))))
    assert {ref.name for ref in new if new[ref] != old[ref]} == {"T", "B", "C"}


def test_each_visit_of_an_out_and_back_train_names_the_next_station():
    jobs = [Job("On", "B", "C"), Job("Home", "B", "A", ready=100)]
    visits = papers(line("ABC", [train("Turn", 2, "ABCBA")], jobs))[Ref(Kind.STATION, "B")].stops
    assert [visit.title for visit in visits] == ["Turn to C; ends at A", "Turn to A"]


def test_names_written_from_right_to_left_are_isolated():
    haifa, acre = "חיפה", "עכו"
    made = papers(line([haifa, acre], [train("401", 2, [haifa, acre])], [Job("J", haifa, acre)]))
    manifest = made[Ref(Kind.TRAIN, "401")]
    assert manifest.summary.startswith(f"\u2068{haifa}\u2069 to \u2068{acre}\u2069. 1 car")
    assert manifest.stops[0].lines[0].note == f"To \u2068{acre}\u2069"
