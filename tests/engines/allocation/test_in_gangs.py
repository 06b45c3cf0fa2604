"""Allocations as a foreman has them: dates, curves, the roster and one more gang."""

from datetime import date

import pytest

from railsched_gui.engines.allocation.solve import allocate, allocate_one_more
from railsched_gui.files.work import sample_crews
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.work.allocation import Aim, Crews, FirstPeriod, PeriodLength, Site
from railsched_gui.model.work.allocation.curve_forms import curve_form
from railsched_gui.model.work.allocation.roster import roster
from railsched_gui.model.work.allocation.terms import Terms, parse_start, start_text
from railsched_gui.model.work.allocation.wording import one_more_text
from railsched_gui.model.work.curves import Point, Shift, steady
from railsched_gui.model.work.validation import site_flaws
from tests.engines.allocation.test_allocate import NEVER, best_among_sites, random_sites

STARTS = FirstPeriod(), FirstPeriod(None, 1320), FirstPeriod(date(2027, 12, 30), 360)
EVERY_TERMS = [Terms(n, start, span) for n in PeriodLength for start in STARTS for span in (1, 9)]


@pytest.mark.parametrize("terms", EVERY_TERMS)
def test_whatever_is_shown_reads_back(terms):
    assert parse_start(start_text(terms.start)) == terms.start
    for period in (*range(30), 366, 731, 1000, 1001, 5000):
        assert terms.parse(terms.label(period)) == period
        assert terms.parse_end(terms.end_label(period)) == period
    for field in ("risk", "traffic", "penalty", "max_crews"):
        form = curve_form(field, terms)
        for shape in form.shapes.values():
            for before in ((), ((0, 0.5),), ((0, 0),), ((0, 7), (40, 0.125))):
                curve = form.curve(shape(before))
                assert curve and form.parse(form.text(curve)) == curve
                assert not site_flaws((Site("S", **{field: curve}),))


def test_days_as_people_type_them():
    terms = Terms(PeriodLength.DAY, FirstPeriod(date(2026, 3, 2)), 14)
    for text in ("wed", "Wednesday", "04 Mar", "2026-03-04", "day 3", "2"):
        assert terms.parse(text) == 2
    assert terms.parse_end("Wed") == terms.parse_end("3") == 3
    with pytest.raises(BadText, match="not a day from Mon 2 Mar on"):
        terms.parse("2026-03-01")


@pytest.mark.parametrize("aim", [Aim.RISK, Aim.PENALTY])
def test_each_gang_on_duty_is_in_one_place_and_moves_only_if_it_must(aim):
    allocation = allocate(sample_crews()._replace(aim=aim))
    before = {}
    for period, postings in enumerate(roster(allocation)):
        now = {}
        for posting in postings:
            ends = [part.split("–") for part in posting.gangs.split(" ", 1)[1].split(", ")]
            now[posting.site] = {n for e in ends for n in range(int(e[0]), int(e[-1]) + 1)}
        assert (
            sorted(n for own in now.values() for n in own)
            == [1, 2, 3, 4, 5][: 3 + 2 * (period > 1)]
        )
        for site, sent in zip(allocation.rows, allocation.best.crews, strict=True):
            here, there = now.get(site, set()), before.get(site, set())
            assert len(here) == sent[period] and (here <= there or there <= here)
        before = now


@pytest.mark.parametrize("aim", [Aim.RISK, Aim.PENALTY])
def test_one_more_gang_matches_brute_force(aim):
    for seed in range(15):
        crews = random_sites(seed, aim)._replace(pool=(Shift(0, 1), Shift(1, 0), Shift(2, 1)))
        best = best_among_sites(crews._replace(pool=(Shift(0, 2), Shift(1, 0), Shift(2, 2))))
        more = allocate_one_more(crews)
        assert (more.best.value if more else NEVER) == best


def test_a_gang_that_would_not_help_is_not_promised_to():
    crews = Crews(sites=(Site("Weir", steady(1), risk=(Point(0, 9), Point(1, 5), Point(2, 1))),))
    assert one_more_text(allocate(crews), allocate_one_more(crews)) == (
        "One more gang would leave the worst risk at 5. To lower it, Weir (2 by the end of Day 1) "
        "would need 2 gang-days, and only 1 can be there in time."
    )
