from itertools import accumulate, product
from operator import le
from random import Random

import pytest

from railsched_gui.engines.allocation import continuity, tightening
from railsched_gui.engines.allocation.solve import allocate
from railsched_gui.engines.allocation.verifier import violations
from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.files.work import read_places
from railsched_gui.model.faults import InputError
from railsched_gui.model.work.allocation import Aim, Arc, Crews, Need, Obstacle, Site
from railsched_gui.model.work.allocation.wording import proof_of
from railsched_gui.model.work.curves import Point, Shift, steady
from railsched_gui.model.work.yard import Task, Yard, YardObjective
from tests.support.yards import on_duty as held

NEVER = float("inf")


def falling(random):
    ats = [0, *sorted(random.sample(range(1, 5), 3))]
    return tuple(map(Point, ats, sorted((random.randint(0, 20) for _ in ats), reverse=True)))


def random_sites(seed, aim):
    random = Random(seed)

    def by_period(record, least, most):
        return tuple(record(period, random.randint(least, most)) for period in range(3))

    sites = tuple(
        Site(
            name,
            random.choice([(), steady(1), by_period(Shift, 0, 2)]),
            random.choice([0, 0, 0, 1]),
            falling(random),
            random.choice([(), by_period(Point, 0, 4), (Point(2, 3),)]),
            random.randint(1, 2),
            random.randint(0, 2),
            random.randint(1, 5),
            random.choice([(), (Point(1, 1), Point(3, random.randint(1, 9)))]),
        )
        for name in "CAB"[: random.randint(1, 3)]
    )
    return Crews(aim, sites, by_period(Shift, 1, 2), 3)


def worst_at(site, own, aim):
    if any(n and (t < site.opens or n > held(site.max_crews or [(0, 9)], t)) for t, n in own):
        return NEVER
    if aim is Aim.RISK:
        had = enumerate(accumulate(n for _, n in own))
        return max(held(site.traffic or [(0, 1)], t) * held(site.risk, n) for t, n in had)
    if sum(n for _, n in own) != site.work:
        return NEVER
    end = max(t + 1 for t, n in own if n)
    return held(site.penalty, end) if site.penalty else site.weight * max(0, end - site.due)


def best_among_sites(crews):
    splits = [
        [split for split in product(range(3), repeat=len(crews.sites)) if sum(split) <= pool]
        for _, pool in crews.pool
    ]
    return min(
        max(
            worst_at(site, [(t, split[row]) for t, split in enumerate(plan)], crews.aim)
            for row, site in enumerate(crews.sites)
        )
        for plan in product(*splits)
    )


def random_network(seed):
    random = Random(seed)
    ends = [("S", "a"), ("a", "T"), *(random.sample("SabT", 2) for _ in range(3))]
    arcs = tuple(
        Arc(f"{9 - n}", *pair, falling(random) if n else (), random.choice([None, None, 2]))
        for n, pair in enumerate(ends)
    )
    return Crews(Aim.NETWORK, arcs=arcs, sent=random.randint(1, 3), source="S", sink="T")


def best_on_network(crews):
    best = NEVER
    for sent in product(*(range(min(a.max_crews or 9, crews.sent) + 1) for a in crews.arcs)):
        flows = list(zip(crews.arcs, sent, strict=True))
        out = [sum(n * ((a.start == node) - (a.end == node)) for a, n in flows) for node in "Sab"]
        if out == [crews.sent, 0, 0]:
            best = min(best, max(held(arc.risk, n) for arc, n in flows))
    return best


@pytest.mark.parametrize("single_steps", [0, 12])
@pytest.mark.parametrize("aim", Aim)
def test_every_aim_matches_brute_force(aim, single_steps, monkeypatch):
    monkeypatch.setattr(tightening, "_SINGLE_STEPS", single_steps)
    tightened = 0
    for seed in range(single_steps * 10, single_steps * 10 + 40):
        crews = random_network(seed) if aim is Aim.NETWORK else random_sites(seed, aim)
        best = best_on_network(crews) if aim is Aim.NETWORK else best_among_sites(crews)
        if best == NEVER:
            with pytest.raises(InputError):
                allocate(crews)
            continue
        shared = allocate(crews)
        assert (shared.best.value, proof_of(shared).optimal) == (best, True), seed
        values = [attempt.sharing.value for attempt in shared.rounds[:-1]]
        assert values == sorted(set(values), reverse=True)
        row, column = shared.best.worst
        assert shared.best.levels[row][column] == best
        tightened += len(values) > 1
    assert tightened


def test_least_worst_penalty_is_the_yards_worst_cost():
    for seed in range(10):
        random = Random(seed)
        tasks = tuple(
            Task(f"T{n}", *(random.randint(1, most) for most in (9, 5, 9, 3, 5))) for n in range(6)
        )
        pool = (Shift(0, 4), Shift(4, 1), Shift(8, 3))
        sites = tuple(
            Site(t.name, steady(t.max_crews), t.release, (), (), t.duration, t.due, t.weight)
            for t in tasks
        )
        in_yard = solve_yard(Yard(tasks, pool, YardObjective.MAX_COST)).value
        assert allocate(Crews(Aim.PENALTY, sites, pool, 40)).best.value == in_yard


TWO_SITES = Crews(
    Aim.PENALTY, (Site("Weir", work=4, weight=3), Site("Ford", work=2, weight=2)), steady(2), 3
)


def test_the_last_round_says_why_it_fails():
    shared = allocate(TWO_SITES)
    assert shared.best.crews == ((2, 2, 0), (0, 0, 2))
    assert shared.rounds[-1].below == 6
    assert "Weir (4 by the end of period 0) would need 4" in proof_of(shared).details[0]


def test_work_that_cannot_fit_together_names_the_sites():
    with pytest.raises(InputError, match=r"horizon: Ford \(2 .* and Weir \(4 .* only 4"):
        allocate(TWO_SITES._replace(horizon=2))


def test_a_stopped_search_claims_nothing():
    assert not proof_of(allocate(TWO_SITES, stop=lambda: True)).optimal


def test_the_verifier_rejects_a_false_sharing_and_a_false_obstacle():
    last = allocate(TWO_SITES).rounds[-1]
    greedy = last._replace(sharing=last.sharing._replace(crews=((2, 2, 0), (2, 0, 0))))
    assert "period 0 uses more than the pool" in violations(TWO_SITES, [greedy])
    for needs in ([Need(1, 1, 2)], [Need(1, 0, 2), Need(0, 2, 4), Need(1, 0, 2)], [Need(1, 1, 9)]):
        false = last._replace(obstacle=Obstacle(tuple(needs)))
        assert list(violations(TWO_SITES, [false])) == ["the obstacle proves nothing"]


def test_source_and_sink_are_worked_out_only_when_obvious():
    risk = (Point(0, 9), Point(1, 5), Point(2, 1))
    arcs = (Arc("upper", "S", "T", risk), Arc("lower", "S", "T", risk))
    assert allocate(Crews(Aim.NETWORK, arcs=arcs, sent=4)).best.crews == ((2,), (2,))
    with pytest.raises(InputError, match="source is not obvious: no arc enters R and S"):
        allocate(Crews(Aim.NETWORK, arcs=(*arcs, Arc("side", "R", "T"))))
    with pytest.raises(InputError, match="sink X is on no arc"):
        allocate(Crews(Aim.NETWORK, arcs=arcs, sink="X"))


def test_a_cycle_is_pointed_out():
    arcs = (Arc("out", "S", "T"), Arc("back", "T", "S"))
    proof = proof_of(allocate(Crews(Aim.NETWORK, arcs=arcs, source="S", sink="T")))
    assert "directed cycle" in proof.details[-1]


@pytest.mark.parametrize("aim", [Aim.RISK, Aim.PENALTY])
def test_crews_move_less_and_no_site_is_the_worse_for_it(aim, monkeypatch):
    pool = Shift(0, 4), Shift(3, 6), Shift(8, 5)
    crews = read_places(SAMPLES / "storm-repairs" / "sites.csv", Crews(aim, (), pool, 12))
    settled = allocate(crews).best
    monkeypatch.setattr(continuity, "_MOST_TRIES", 0)
    found = allocate(crews).best
    assert continuity.moves(settled.crews) < 0.85 * continuity.moves(found.crews)
    now, before = (sum(own.count(s.value) for own in s.levels) for s in (settled, found))
    assert now <= before
    for site, own, before in zip(crews.sites, settled.crews, found.crews, strict=True):
        worst, was = (worst_at(site, list(enumerate(each)), aim) for each in (own, before))
        assert worst <= was < NEVER


def test_no_site_pays_more_unless_another_would():
    checked = 0
    for seed in range(60):
        crews = random_sites(seed, Aim.PENALTY)._replace(
            pool=(Shift(0, 2), Shift(1, 2), Shift(2, 2))
        )
        splits = [s for s in product(range(3), repeat=len(crews.sites)) if sum(s) <= 2]

        def paid(rows, sites=crews.sites):
            pairs = zip(sites, rows, strict=True)
            return tuple(worst_at(site, list(enumerate(own)), Aim.PENALTY) for site, own in pairs)

        others = {paid(zip(*plan, strict=True)) for plan in product(splits, repeat=3)}
        if min(map(max, others)) < NEVER:
            ours = paid(allocate(crews).best.crews)
            assert [other for other in others if all(map(le, other, ours))] == [ours], seed
            checked += 1
    assert checked > 30


def test_a_site_is_not_late_for_work_that_could_wait():
    sites = (
        Site("Bridge", steady(2), work=6, due=3, weight=5),
        Site("Cutting", steady(3), 1, work=8, due=4, weight=2),
        Site("Crossing", steady(1), work=3, due=2),
        Site("Lead", work=4, due=5),
    )
    best = allocate(Crews(Aim.PENALTY, sites, (Shift(0, 4), Shift(3, 5)), 5)).best
    assert (best.value, best.crews[2]) == (2, (1, 1, 1, 0, 0))
