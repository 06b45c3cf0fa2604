"""Replanning with cars that differ, cut-offs and sidings."""

import random
from dataclasses import replace

import pytest

from railsched_gui.engines.operations.override_check import check_override
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits import operations as day
from railsched_gui.model.edits.past_guard import rewritten_past
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Status
from railsched_gui.model.plan.marks import marks_of
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from tests.engines.operations.test_day import itineraries
from tests.engines.operations.test_random_days import (
    assert_overrides_hold,
    broken_day,
    planned,
    running,
)
from tests.support.day_oracle import awkward, check_sidings, history, legs_ridden, scores
from tests.support.scenarios import (
    LIMITS,
    limited,
    line,
    random_network,
    relay_line,
    train,
    with_freight,
    with_station,
)

FIRST, SECOND = train("T1", 3, "ABCD", 480, dwell=10), train("T2", 3, "ABCD", 720, dwell=10)
COAL = Job("Coal", "A", "D", 3, due=700, weight_t=50.0, marks=("C 1", "C 2", "C 3"))


def freight_day(seed, limits, method=Method.AUTO, jobs=4):
    rng = random.Random(seed)
    plain = relay_line(seed, jobs) if seed % 3 else awkward(seed, random_network(seed, 4, 5, jobs))
    settings = Settings(
        rng.choice(list(Objective)), rng.choice([Transfers.ANY] * 3 + [*Transfers]), method
    )
    return rng, planned(Document(with_freight(seed, plain, limits), settings))


def ridden_by_mark(document, now):
    scenario, parts = running(document), document.plan.parts
    return {
        mark: [leg for leg in legs_ridden(scenario, part.rides) if leg[2] < now]
        for part, marks in zip(parts, marks_of(scenario, parts), strict=True)
        for mark in marks
    }


@pytest.mark.parametrize("limits", [*([limit] for limit in LIMITS), LIMITS], ids=str)
def test_small_days_match_brute_force(limits):
    proven = 0
    for seed in range(12):
        rng, document = freight_day(seed, limits, jobs=3)
        document, happened = broken_day(rng, document)
        achieved, best = scores(document, happened, document.plan)
        overfull = check_sidings(running(document), document.plan.parts, document.operations.now)
        assert overfull or achieved <= best
        assert achieved >= best or not document.plan.proof.optimal
        proven += document.plan.proof.optimal
    assert proven >= (10 if "siding" in limits else 12)


@pytest.mark.parametrize("seed", range(42))
def test_every_method_keeps_the_past_the_limits_and_the_marks(seed):
    limits = LIMITS if seed % 2 else ["siding", "cut-off"]
    rng, document = freight_day(seed, limits, list(Method)[seed % len(Method)], jobs=8)
    for _ in range(3):
        before, (document, happened) = document, broken_day(rng, document)
        scenario, now = running(document), document.operations.now
        assert running_scenario(document.scenario, document.operations) == scenario
        assert history(scenario, document.plan.parts, now) == happened
        assert ridden_by_mark(document, now) == ridden_by_mark(before, now)
        check_sidings(scenario, document.plan.parts, now)
        assert_overrides_hold(document)
        texts = [part.reason.text for part in document.plan.parts if part.reason]
        for text in (*texts, document.plan.proof.summary, *document.plan.proof.details):
            assert not any(made_up in text for made_up in ("aboard T", "to reach", " into "))


def under_way(scenario, now=510):
    document = planned(Document(scenario))
    return planned(day.set_now(document, now), document.plan.parts)


def test_a_weaker_locomotive_sets_out_what_it_cannot_haul():
    document = under_way(line("ABCD", [FIRST, SECOND], [COAL]))
    document = planned(day.cut_tonnage(document, "T1", 1, 100.0))
    assert itineraries(document) == [("Coal", 2, ["T1"]), ("Coal", 1, ["T1", "T2"])]
    assert document.plan.proof.optimal


def test_cars_that_must_get_off_overfill_a_siding_and_go_on():
    scenario = with_station(line("ABCD", [FIRST, SECOND], [COAL]), "B", max_waiting=1)
    cut = planned(day.cut_tonnage(under_way(scenario), "T1", 1, 50.0))
    assert itineraries(cut) == [("Coal", 1, ["T1"]), ("Coal", 2, ["T1", "T2"])]
    assert not cut.plan.proof.optimal
    assert "Cars that have to stand at B keep their room" in cut.plan.proof.details[0]
    ended = planned(day.cancel_train(under_way(scenario), "T1", 1))
    assert itineraries(ended) == [("Coal", 3, ["T1", "T2"])]
    assert ended.plan.proof.optimal


@pytest.mark.parametrize(("onward", "sand"), [(200, Status.ON_TIME), (400, Status.UNDELIVERED)])
def test_a_car_in_a_siding_takes_its_room_until_it_leaves(onward, sand):
    trains = [train("In", 1, "AB"), train("Out", 1, "BC", onward)]
    trains += [train("Late in", 1, "AB", 240), train("Late out", 1, "BC", 500)]
    jobs = [Job("Coal", "A", "C", importance=2), Job("Sand", "A", "C", ready=200)]
    document = under_way(with_station(line("ABC", trains, jobs), "B", max_waiting=1), now=100)
    assert [part.status for part in document.plan.parts] == [Status.ON_TIME, sand]
    assert document.plan.proof.optimal
    held = planned(day.add_override(document, Override(OverrideKind.HOLD, "Coal")))
    assert [part.status for part in held.plan.parts] == [Status.STRANDED, Status.UNDELIVERED]


def test_a_cut_off_holds_only_where_a_car_begins():
    jobs = [Job("Coal", "A", "C"), Job("Sand", "B", "C", ready=60)]
    scenario = line("ABC", [train("In", 2, "AB"), train("Out", 2, "BC", 90)], jobs)
    document = under_way(with_station(scenario, "B", cutoff_min=100), now=70)
    assert itineraries(document) == [("Coal", 1, ["In", "Out"]), ("Sand", 1, [])]


def test_a_mark_stays_with_its_car_when_the_parts_change_places():
    trains = [train("T1", 1, "AB", 0), train("T2", 2, "AB", 20)]
    job = COAL._replace(destination="B")
    document = planned(day.delay_train(under_way(line("AB", trains, [job]), 30), "T1", 0, 90))
    assert itineraries(document) == [("Coal", 2, ["T2"]), ("Coal", 1, ["T1"])]
    assert marks_of(document.scenario, document.plan.parts) == [("C 2", "C 3"), ("C 1",)]


def test_a_marked_car_that_waits_does_not_lend_its_mark_to_one_that_left():
    job = COAL._replace(destination="B", cars=2, marks=("C 1",))
    document = planned(Document(line("AB", [train("T", 1, "AB")], [job])))
    left, waiting = document.plan.parts
    plan = replace(document.plan, parts=(left, waiting._replace(mark_numbers=(0,))))
    document = planned(day.set_now(replace(document, plan=plan), 30))
    assert marks_of(document.scenario, document.plan.parts) == [(), ("C 1",)]


def changed(scenario, table, number, **fields):
    records = list(getattr(scenario, table))
    records[number] = records[number]._replace(**fields)
    return replace(scenario, **{table: tuple(records)})


@pytest.mark.parametrize(
    ("table", "fields", "objection"),
    [
        ("jobs", {"weight_t": 60.0}, "more weight aboard from A to B than the 170 t allowed"),
        ("trains", {"takes": ("tank",)}, "the train does not take such cars"),
        ("tracks", {"max_car_weight_t": 40.0}, "the track bears no car over 40 t"),
        ("stations", {"cutoff_min": 500}, "could not leave A until 08:20"),
        ("jobs", {"weight_t": 55.0, "importance": 9}, None),
    ],
)
def test_the_past_is_guarded_against_new_limits(table, fields, objection):
    jobs = [
        COAL._replace(cars=2, marks=()),
        COAL._replace(name="Ore", cars=1, weight_t=60.0, marks=()),
    ]
    before = under_way(line("ABCD", [limited(FIRST, max_weight_t=170.0)], jobs))
    after = replace(before, scenario=changed(before.scenario, table, 0, **fields))
    said = rewritten_past(before, after)
    assert objection in said if objection else said is None
    planned(after)


@pytest.mark.parametrize(
    ("table", "number", "fields", "why"),
    [
        ("tracks", 1, {"max_weight_t": 40.0}, "it is too heavy for train Out from B"),
        ("tracks", 0, {"max_length_m": 10.0}, "it is too long for train In from A"),
        ("tracks", 1, {"max_car_weight_t": 40.0}, "the track that train Out takes from B does not"),
        ("trains", 0, {"refuses": ("hazardous",)}, "train In does not take such cars"),
        ("stations", 1, {"max_waiting": 0}, "the siding at B has no room for it to wait"),
        ("stations", 0, {"cutoff_min": 45}, "it misses the 45 min cut-off for the 00:30 from A"),
    ],
)
def test_a_pin_is_refused_for_the_limit_that_binds(table, number, fields, why):
    job = Job("Oil", "A", "C", length_m=15.0, weight_t=50.0, hazardous="UN 1202")
    scenario = line("ABC", [train("In", 2, "AB", 30), train("Out", 2, "BC", 200)], [job])
    pin = Override(OverrideKind.PIN, "Oil", "In")
    document = day.add_override(Document(changed(scenario, table, number, **fields)), pin)
    with pytest.raises(EditRefused, match=f"Job Oil cannot be pinned to train In: {why}"):
        check_override(Request(document.scenario, document.settings, document.operations), pin)
