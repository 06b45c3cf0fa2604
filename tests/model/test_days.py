"""Running days as people write them."""

from datetime import date

import pytest

from railsched_gui.model.base.days import Almanac
from railsched_gui.model.base.days.spellings import read_days
from railsched_gui.model.base.moments import BadText, Calendar

SPELLINGS = {
    "daily": "Daily|every day|1234567|1-7|Mon-Sun|1111111|MTWTFSS|täglich|Sun-Sat",
    "Mon-Fri": "mon – fri|Monday to Friday|M-F|Mo-Fr|12345|1-5|weekdays|1111100|MTWTF--|MTWTF|"
    "-MTWTF-|MTWThF|YYYYYNN|12345..|daily except Sat, Sun|except weekends",
    "Mon Wed Fri": "Mo We Fr|135|1,3,5|1.3.5..|1-3-5--|MWF|MoWeFr|Mon/Wed/Fri|Mo, Mi, Fr|"
    "Mondays, Wednesdays and Fridays|Mon. Wed. Fri.|lun mer ven",
    "Tue Thu": "TuTh|TTh|TR|24|every Tuesday & Thursday",
    "Mon Fri-Sun": "Fri-Mon",
    "2026-03-02": "2 Mar 2026|March 2, 2026|20260302|2026-03-02 00:00:00|Mon 2 Mar 2026|2-Mar-26",
    "2026-03-13, 2026-03-14": "13.03.2026; 14.03.2026|3/14/2026 3/13/2026|13 Mar 14 Mar",
    "2026-03-02 to 2026-03-06": "2026-03-02 - 2026-03-06|2026-03-02..2026-03-06|2 Mar-6 Mar",
    "daily except day 3, day 5": "daily except days 3, 5|except day 5 and day 3",
}


@pytest.mark.parametrize("plain", SPELLINGS)
def test_each_spelling_reads_as_the_plain_one(plain):
    for spelt in (plain, *SPELLINGS[plain].split("|")):
        assert str(read_days(spelt, Calendar(date(2026, 3, 1)))) == plain, spelt


@pytest.mark.parametrize(
    ("spelt", "said"),
    [
        ("Funday", '"funday" is not a day'),
        ("189", "Digits stand for weekdays"),
        ("21", "Digits stand for weekdays"),
        ("0000000", "Digits stand for weekdays"),
        ("M T", "could be two weekdays"),
        ("Mon-", "needs a first and a last"),
        ("Mon to 2026-03-02", "of one kind"),
        ("2026-02-30", "no day 30"),
        ("2026-03-06 to 2026-03-02", "ends before it begins"),
        ("02/03/2026", "either way round"),
        ("2 Mar", "no year"),
        ("Mon except Mon", "leaves no day"),
        ("daily except", "No day is named"),
        ("day 5000", "numbered up to 1,000"),
        ("every 2 days", "is not a day"),
        ("1.5", "could be a number"),
        ("Mon?", "no meaning"),
    ],
)
def test_what_cannot_be_read_says_why(spelt, said):
    with pytest.raises(BadText, match=said):
        read_days(spelt)


@pytest.mark.parametrize(
    ("spelt", "days"),
    [
        ("Mon-Fri", [1, 2, 3, 6, 7, 8, 9, 10]),
        ("Sat, 2026-03-05", [2, 4]),
        ("Mon-Fri 2026-03-06 to 2026-03-10", [3, 6, 7]),
        ("Mon 2025-01-01 to 2025-02-01", []),
        ("daily except 2026-03-05 except day 4 to 9", [1, 3, 10]),
        ("Mon-Fri day 1 to 2", [1, 2]),
        ("day 1", [1]),
    ],
)
def test_weekdays_follow_the_start_date_as_it_moves_on(spelt, days):
    read = read_days(spelt)
    for closed in range(5):
        almanac = Almanac(date(2026, 3, 4 + closed))
        left = read_days(str(read)).among(almanac, 10 - closed) if read else []
        assert left == [day - closed for day in days if day > closed]
        read = read and read.next_day()


def test_day_1_is_a_monday_without_a_start_date():
    assert read_days("Mon").among(Almanac(), 9) == [1, 8]
    assert read_days("Mon").among(Almanac(days_closed=1), 9) == [7]


@pytest.mark.parametrize("almanac", [Almanac(), Almanac(date(2026, 3, 2))])
def test_no_two_days_share_a_label(almanac):
    assert len({almanac.label(day) for day in range(1, 1001)}) == 1000
