import pytest

from railsched_gui.engines.dispatch.core.ledger import Ledger, Limit, Shortfall
from railsched_gui.engines.dispatch.core.problem import Flow, build_problem
from railsched_gui.engines.dispatch.routing import fastest
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey
from railsched_gui.engines.dispatch.verifier import BrokenPlan, verify
from railsched_gui.model.base.units import Unit, exact_weight
from railsched_gui.model.plan import Part, Reason, ReasonKind, Status
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Settings, Transfers
from tests.support import oracle
from tests.support.optimising import every_way, random_flows
from tests.support.scenarios import (
    LIMITS,
    limited,
    line,
    random_network,
    relay_line,
    train,
    with_freight,
)


def test_it_says_what_binds_and_by_how_much():
    trains = [limited(train("T", 3, "AB"), max_weight_t=100.0)]
    problem = build_problem(line("AB", trains, [Job("j", "A", "B", 4, weight_t=40.0)]), Settings())
    ledger, (lot,), way = Ledger(problem), problem.lots, ((0, 0),)
    assert ledger.fitting(lot, way, 4) == ledger.room(lot)[0] == 2
    assert list(ledger.shortfalls(lot, way, 4)) == [
        Shortfall(Limit.CARS, 0, 4, 3),
        Shortfall(Limit.WEIGHT, 0, exact_weight(160), exact_weight(100)),
    ]


def test_a_train_exactly_at_its_limit_in_feet_fits():
    car, limit = (Unit.FOOT.convert(feet, Unit.METRE) for feet in (50.01, 350.07))
    trains = [limited(train("T", None, "AB"), max_length_m=limit)]
    problem = build_problem(line("AB", trains, [Job("j", "A", "B", 9, length_m=car)]), Settings())
    assert Ledger(problem).room(problem.lots[0])[0] == 7


def loaded_at_random(seed, limits):
    plain = relay_line(seed) if seed % 2 else random_network(seed, 4, 5, 4)
    problem = build_problem(with_freight(seed, plain, limits), Settings())
    return problem, random_flows(problem, seed)


def parts_of(problem, flows):
    left, parts, reason = [lot.cars for lot in problem.lots], [], Reason(ReasonKind.NO_TRAIN, "")
    for number, cars, way in flows:
        lot, rides = problem.lots[number], tuple(problem.timetable.ride(*ride) for ride in way)
        late = lot.due is not None and rides[-1].arrive > lot.due
        status = (Status.LATE, reason) if late else (Status.ON_TIME, None)
        parts.append(Part(lot.name, cars, rides, *status))
        left[number] -= cars
    waiting = zip(problem.lots, left, strict=True)
    return parts + [
        Part(x.name, cars, (), Status.UNDELIVERED, reason) for x, cars in waiting if cars
    ]


def passes(check, failure, *arguments):
    try:
        check(*arguments)
    except failure:
        return False
    return True


@pytest.mark.parametrize("limits", [*([limit] for limit in LIMITS[:-1]), LIMITS], ids=str)
def test_ledger_verifier_and_oracle_agree_on_what_fits(limits):
    outcomes = set()
    for seed in range(16):
        problem, flows = loaded_at_random(seed, limits)
        unlimited, _ = loaded_at_random(seed, ())
        for number, lot in enumerate(problem.lots):
            others = [flow for flow in flows if flow.lot != number]
            for way in every_way(unlimited, unlimited.lots[number])[:4]:
                ledger, tried = Ledger(problem, others), [*others, Flow(number, lot.cars, way)]
                fits = ledger.fitting(lot, way, lot.cars) == lot.cars
                assert fits == (not any(ledger.shortfalls(lot, way, lot.cars)))
                fits = fits and problem.permits(lot, way)
                plan = problem.scenario, Transfers.ANY, parts_of(problem, tried)
                assert passes(verify, BrokenPlan, *plan) == fits
                assert passes(oracle.check_parts, AssertionError, *plan) == fits
                outcomes.add(fits)
    assert outcomes == {True, False}


@pytest.mark.parametrize("limits", [["siding"], ["weight", "length"], LIMITS], ids=str)
def test_scan_and_tables_find_the_earliest_way_that_fits(limits, monkeypatch):
    monkeypatch.setattr(fastest, "_WORTH_A_TABLE", 0)
    monkeypatch.setattr(fastest, "_FEWEST_TO_SPLIT", 2)
    for seed in range(40):
        problem, flows = loaded_at_random(seed, limits)
        ledger = Ledger(problem, flows[::2])
        shared = fastest.fastest_journeys(
            problem, dict.fromkeys(range(len(problem.lots)), 9999), ledger
        )

        def merit(way, problem=problem):
            return way and (problem.leg_arrive[way[-1][1]], len(way))

        for number, lot in enumerate(problem.lots):
            ways = [x for x in every_way(problem, lot) if ledger.fitting(lot, x, lot.least_room)]
            best = min(map(merit, ways), default=None)
            assert (
                merit(earliest_journey(problem, lot, ledger)) == merit(shared.get(number)) == best
            )
