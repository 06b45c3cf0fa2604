from dataclasses import replace

import pytest

from railsched_gui.engines.dispatch.verifier import BrokenPlan, verify
from railsched_gui.model.plan import Part, Reason, ReasonKind, Ride, Status
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Transfers
from tests.support.scenarios import line, train

JOB = Job("j", "A", "C", 2, due=220)
SCENARIO = line("ABC", [train("T1", 2, "ABC"), train("T2", 2, "ABC", 100)], [JOB])
FIRST, SECOND = Ride("T1", "A", 0, "B", 60), Ride("T2", "B", 160, "C", 220)
PART = Part("j", 2, (FIRST, SECOND), Status.ON_TIME)
WHY = Reason(ReasonKind.TRAIN_FULL, "Full.")


def changed(table, **fields):
    return replace(
        SCENARIO, **{table: tuple(r._replace(**fields) for r in getattr(SCENARIO, table))}
    )


def with_calls(**fields):
    trains = (
        t._replace(calls=tuple(c._replace(**fields) for c in t.calls)) for t in SCENARIO.trains
    )
    return replace(SCENARIO, trains=tuple(trains))


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (changed("trains", capacity=1), "2 cars where 1 fit"),
        (changed("tracks", max_cars=1), "2 cars where 1 fit"),
        (with_calls(max_cars=1), "2 cars where 1 fit"),
        (with_calls(pick_up=False), "cannot take"),
        (with_calls(set_down=False), "cannot take"),
        (changed("stations", transfer_min=101), "not at B in time"),
        (changed("jobs", ready=1), "not at A in time"),
        (changed("jobs", due=219), "is late, not on time"),
        (changed("jobs", cars=3), "has 3 cars, not 2"),
        (changed("jobs", cars=3, together=True), "not together"),
        (changed("jobs", name="other"), "do not exist"),
    ],
)
def test_a_plan_that_the_scenario_forbids(scenario, words):
    verify(SCENARIO, Transfers.ANY, [PART])
    with pytest.raises(BrokenPlan, match=words):
        verify(scenario, Transfers.ANY, [PART])


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"rides": (FIRST,)}, "left part-way"),
        ({"rides": (SECOND,)}, "not at B"),
        ({"rides": (FIRST._replace(arrive=61), SECOND)}, "cannot take"),
        ({"rides": (Ride("T1", "B", 60, "B", 60),)}, "cannot take"),
        ({"rides": (), "status": Status.UNDELIVERED}, "with reason None"),
        ({"reason": WHY}, "with reason"),
        ({"cars": 0}, "do not exist"),
    ],
)
def test_a_part_that_is_wrong(fields, words):
    with pytest.raises(BrokenPlan, match=words):
        verify(SCENARIO, Transfers.ANY, [PART._replace(**fields)])


@pytest.mark.parametrize("transfers", [Transfers.YARDS, Transfers.NONE])
def test_a_barred_transfer_stands_only_in_the_past(transfers):
    verify(SCENARIO, transfers, [PART], now=161)
    for now in (None, 160):
        with pytest.raises(BrokenPlan, match="may not change trains at B"):
            verify(SCENARIO, transfers, [PART], now)


def test_only_cars_that_have_left_can_be_stranded():
    stranded = [Part("j", 2, (FIRST,), Status.STRANDED, WHY)]
    verify(SCENARIO, Transfers.ANY, stranded, now=1)
    with pytest.raises(BrokenPlan, match="left part-way"):
        verify(SCENARIO, Transfers.ANY, stranded, now=0)
