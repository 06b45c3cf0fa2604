from dataclasses import replace

import pytest

from railsched_gui.engines.operations.override_check import check_override
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.files.documents.document_format import decode, encode
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits import operations as day
from railsched_gui.model.edits.past_guard import rewritten_past
from railsched_gui.model.edits.references import all_renamed, removed
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.plan import ReasonKind, Ride, Status
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Objective, Settings, Transfers
from tests.support.scenarios import line, train

FIRST, SECOND = train("T1", 2, "ABCD", 480, dwell=10), train("T2", 2, "ABCD", 720, dwell=10)
COAL = Job("Coal", "A", "D", 2, due=700)


def planned(document):
    present = document.plan.parts if document.plan else ()
    request = Request(document.scenario, document.settings, document.operations, present)
    return replace(document, plan=plan_day(request))


def under_way(jobs=(COAL,), trains=(FIRST, SECOND), now=510, **settings):
    document = planned(Document(line("ABCD", trains, jobs), Settings(**settings)))
    return planned(day.set_now(document, now))


def edited(document, **records):
    return replace(document, scenario=replace(document.scenario, **records))


def itineraries(document):
    return [(p.job, p.cars, [ride.train for ride in p.rides]) for p in document.plan.parts]


def test_cars_with_no_way_on_are_stranded_at_a_named_place():
    (part,) = planned(day.cancel_train(under_way(trains=[FIRST]), "T1", 2)).plan.parts
    assert part.status is Status.STRANDED
    assert part.rides == (Ride("T1", "A", 480, "B", 540),)
    assert part.reason.text == "Stranded at B. No train can still take it on to D."


def test_staying_aboard_is_no_transfer_but_getting_off_is():
    document = under_way(transfers=Transfers.NONE)
    assert document.plan.figures.on_time == 2
    (part,) = planned(day.cancel_train(document, "T1", 1)).plan.parts
    assert (part.status, part.reason.kind) == (Status.STRANDED, ReasonKind.TRANSFER_NOT_ALLOWED)


def test_a_cut_sets_out_only_the_cars_that_do_not_fit():
    document = planned(day.cut_capacity(under_way(), "T1", 1, 1))
    assert itineraries(document) == [("Coal", 1, ["T1"]), ("Coal", 1, ["T1", "T2"])]
    assert document.plan.parts[1].reason.text == "Train T1 is full from B to C."


def test_a_stranded_car_keeps_its_place_past_calls_that_set_none_down():
    calls = (FIRST.calls[0], FIRST.calls[1]._replace(set_down=False), *FIRST.calls[2:])
    document = under_way([COAL, Job("Sand", "B", "C", 2, due=0)], [FIRST._replace(calls=calls)])
    document = planned(day.withdraw_job(document, "Coal"))
    assert itineraries(document) == [("Coal", 2, ["T1"]), ("Sand", 2, [])]
    assert document.plan.parts[0].reason.text == "Stranded at C. The job was withdrawn."


def test_a_car_left_behind_before_now_keeps_the_true_reason():
    document = under_way([COAL, Job("Sand", "A", "D", due=0)], [FIRST], now=900)
    assert document.plan.parts[1].reason.text == "Train T1 is full from A to B."


def test_a_delay_keeps_cars_on_their_trains():
    jobs = [Job(name, "A", "D", 2) for name in ("Coal", "Sand")]
    document = planned(Document(line("ABCD", [FIRST, SECOND], jobs)))
    assert itineraries(planned(day.delay_train(document, "T1", 0, 400))) == itineraries(document)


def test_nothing_is_shuffled_when_the_latest_car_has_already_arrived():
    jobs = [
        Job("Late", "A", "B", due=0),
        Job("X", "C", "D", 2, due=900),
        Job("Y", "C", "D", 2, due=950),
    ]
    document = under_way(jobs, now=545, objective=Objective.LATENESS)
    swapped = edited(document, jobs=(jobs[0], jobs[1]._replace(due=950), jobs[2]._replace(due=900)))
    assert itineraries(planned(swapped)) == itineraries(document)


def test_first_trains_only_leaves_the_past_of_later_trains_alone():
    document = under_way([COAL._replace(ready=600)], now=750)
    document = planned(replace(document, settings=Settings(first=1)))
    assert document.plan.parts[0].rides == (Ride("T2", "A", 720, "B", 780),)
    assert document.plan.parts[0].status is Status.STRANDED


def test_moving_now_back_reopens_what_it_passes_over():
    document = planned(day.set_now(under_way(), 400))
    assert itineraries(planned(day.cancel_train(document, "T1"))) == [("Coal", 2, ["T2"])]


@pytest.mark.parametrize(
    ("job", "objection", "expected"),
    [
        (COAL._replace(due=100), None, [(2, ["T1"])]),
        (COAL._replace(destination="C"), None, [(2, ["T1"])]),
        (COAL._replace(cars=3), None, [(2, ["T1"]), (1, ["T2"])]),
        (COAL._replace(cars=1), "2 cars of job Coal left, but it has only 1.", [(1, ["T1"])]),
        (COAL._replace(ready=500), "could not leave A until 08:20", [(2, ["T2"])]),
        (COAL._replace(cars=3, together=True), "stays together", [(3, [])]),
    ],
)
def test_a_job_edited_under_way(job, objection, expected):
    before = under_way()
    after = edited(before, jobs=(job,))
    said = rewritten_past(before, after)
    assert said is None if objection is None else objection in said
    assert [each[1:] for each in itineraries(planned(after))] == expected


def test_the_guard_minds_the_past_of_trains_and_not_their_future():
    before = under_way()
    later = train("T1", 2, "ABCD", 485, dwell=10)
    retimed = edited(before, trains=(later, SECOND))
    assert rewritten_past(before, retimed) == "This changes how train T1 ran."
    assert planned(retimed).plan.parts[0].rides[0].depart == 485
    assert rewritten_past(before, edited(before, trains=(FIRST,))) is None
    slower = train("T1", 2, "ABCD", 480, run=70)
    assert rewritten_past(before, edited(before, trains=(slower, SECOND))) is None
    gone = edited(removed(before, [Ref(Kind.JOB, "Coal")]), jobs=())
    assert rewritten_past(before, gone) == "This changes rides that job Coal has made."


def busy_day():
    document = day.delay_train(under_way(), "T1", 2, 15)
    document = day.close_track(document, "B – C", 780, 800)
    document = planned(day.add_override(document, Override(OverrideKind.KEEP_OFF, "Coal", "T2")))
    return day.mark_issued(document, document.scenario, document.plan)


def test_the_day_is_saved_in_the_document():
    assert decode(encode(busy_day()), "day.railsched") == busy_day()


def test_a_rename_is_carried_through_and_is_no_change_to_the_past():
    before = busy_day()
    for kind, old, new in (("train", "T1", "One"), ("job", "Coal", "Ore"), ("station", "C", "Sea")):
        after = all_renamed(before, {Ref(Kind(kind), old): new})
        after = replace(after, scenario=after.issued.scenario)
        assert rewritten_past(before, after) is None
        before = after
    assert planned(after).plan.parts == after.issued.plan.parts
    assert after.issued.plan.parts[0].rides == (Ride("One", "A", 480, "D", 695),)
    assert after.operations.disruptions[1].onward == "Sea"


def test_a_deletion_takes_what_depends_on_it():
    operations = removed(busy_day(), [Ref(Kind.STATION, "C"), Ref(Kind.TRAIN, "T2")]).operations
    assert [(d.subject, d.station, d.arriving) for d in operations.disruptions] == [
        ("T1", "D", True)
    ]
    assert not operations.overrides


def pinning(document, *jobs, to):
    for job in jobs:
        pin = Override(OverrideKind.PIN, job, to)
        document = day.add_override(document, pin)
    check_override(Request(document.scenario, document.settings, document.operations), pin)


@pytest.mark.parametrize(
    ("job", "to", "settings", "message"),
    [
        (Job("J", "A", "D", 3), "T2", {}, "room for only 2 of its 3 cars"),
        (Job("J", "A", "D", 3, together=True), "T2", {}, "no room for 3 cars together"),
        (Job("J", "B", "D", ready=600), "T1", {}, "leaves B at 09:10, before the cars are ready"),
        (Job("J", "C", "A"), "T2", {}, "neither reaches A nor connects"),
        (Job("J", "D", "A"), "T2", {}, "does not pick up at D"),
        (Job("J", "A", "D"), "T2", {"first": 1}, "only the first 1 train"),
        (Job("J", "A", "D"), "T2", {"transfers": Transfers.NONE}, "the Transfers setting"),
        (Job("J", "A", "B"), "T2", {}, "on the last leg there"),
    ],
)
def test_an_impossible_pin_is_refused_with_its_reason(job, to, settings, message):
    jobs = [job._replace(due=700)] if job.cars == 1 else [job._replace(ready=600)]
    with pytest.raises(EditRefused, match=message):
        pinning(under_way(jobs, **settings), "J", to=to)


def test_pins_that_cannot_all_fit_are_refused():
    document = under_way([COAL, Job("Sand", "B", "D", 2), Job("Salt", "C", "D")])
    pinning(document, "Sand", to="T2")
    with pytest.raises(EditRefused, match="taken by your pins for Sand"):
        pinning(document, "Sand", "Salt", to="T2")
