from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railsched_gui.model.base import limits
from railsched_gui.model.base.times import Clock, file_time
from railsched_gui.model.base.typed_text import (
    BadText,
    Names,
    parse_decimal,
    parse_time,
    parse_whole,
    parse_yes_no,
)
from railsched_gui.model.scenario.schema import SCENARIO_TABLES

START = date(2016, 4, 6)


@pytest.mark.parametrize(
    ("minutes", "day_named", "texts"),
    [
        (530, False, "850|0850|8:50|08:50:00|8.50|8h50|8:50 AM|\uff18:\uff15\uff10|0.368055556"),
        (1250, False, "8:50 pm|8:50PM|8:50 p.m.|850p|20:50"),
        (20, False, "12:20 am"),
        (740, False, "12:20 pm"),
        (530, True, "Day 1 08:50|6 Apr 08:50|42466.368055556"),
        (1970, True, "32:50|Day 2 08:50|d2 850|1 day, 8:50:00|7 Apr 08:50|2016-04-07T08:50:00Z"),
        (1970, True, "Thu 7 April 2016 8:50|Apr 7, 2016 8:50 AM|07-Apr-16 08:50|2016/4/7 8:50"),
        (10610, True, "13/04/2016 08:50|4/13/16 8:50 AM|13.04.2016 08:50"),
    ],
)
def test_times_in_every_usual_form(minutes, day_named, texts):
    for text in texts.split("|"):
        assert parse_time(text, START) == (minutes, day_named), text


@pytest.mark.parametrize(
    "text",
    [
        *("", "8:5", "8:60", "-1:00", "13:00 am", "Day 0 08:00", "soon", "Tue 08:50", "8:50:30"),
        *("5 Apr 08:00", "2016-02-30 08:00", "06/05/2016 08:00", "24001:00", "9" * 5000),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_no_time_is_refused(text):
    with pytest.raises(BadText):
        parse_time(text, START)


@given(st.integers(0, limits.MAX_MINUTES), st.none() | st.dates(date(1990, 1, 1), date(2090, 1, 1)))
def test_whatever_is_shown_reads_back(minutes, start):
    for text in (Clock(start).show(minutes), file_time(minutes)):
        assert parse_time(text, start).minutes == minutes


def test_only_a_bare_time_of_day_rolls_past_midnight():
    assert parse_time("00:20").after(23 * 60 + 50) == 24 * 60 + 20
    assert parse_time("09:00").after(32 * 60) == 33 * 60
    assert parse_time("Day 1 00:20").after(23 * 60 + 50) == 20


def test_numbers():
    assert [parse_whole(t) for t in ("3", "3.0", "3,0", "1,200", "1 200", "1.2e3")] == [
        *(3, 3, 3, 1200, 1200, 1200)
    ]
    assert {parse_decimal(t) for t in ("1234.5", "1234,5", "1,234.5", "1.234,5")} == {1234.5}
    assert (parse_yes_no(" Yes"), parse_yes_no("FALSE")) == (True, False)
    for parse, text in (
        (parse_whole, "2.5"),
        (parse_whole, "1e99"),
        (parse_whole, "1_000"),
        (parse_decimal, "nan"),
        (parse_decimal, "1,234"),
        (parse_yes_no, "maybe"),
    ):
        with pytest.raises(BadText):
            parse(text)


@given(st.text(max_size=12) | st.text("0123456789:./-, eTapmDyZ+", max_size=24))
def test_any_text_gives_a_value_that_shows_or_bad_text(text):
    clock = Clock(START)
    for column in (column for table in SCENARIO_TABLES for column in table.columns):
        with suppress(BadText):
            value = column.parse(text, clock)
            assert column.parse(column.show(value, clock), clock) == value


def test_names_match_only_when_there_is_no_doubt():
    names = Names(["Waldo", "Cedar Key", "ab", "AB"])
    assert [names.match(t) for t in ("cedar  KEY", "ab", "Ab")] == ["Cedar Key", "ab", None]
    assert names.did_you_mean("Walod") == "Did you mean Waldo?"
    assert names.did_you_mean("Miami") == ""
