"""Comparing the crews' papers with those of a newer plan."""

from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.document import Issued
from railsched_gui.model.operations.day_in_hand import day_in_hand, timetable_days
from railsched_gui.model.papers.sheets import sheets


def changed_papers(
    _: Control, issued: Issued, newer: Issued, now: int | None
) -> tuple[list[Ref], int]:
    """Those of the first day, from the one in hand on, on which any differ, and that day.

    Includes the trains and stations that are new, and those that are gone.
    """
    days = sorted({*timetable_days(issued.scenario), *timetable_days(newer.scenario)})
    in_hand = min(day_in_hand(each.scenario, now) for each in (issued, newer))
    for day in (day for day in days if day >= in_hand):
        old, new = (sheets(each.scenario, each.plan, day) for each in (issued, newer))
        if changed := [ref for ref in new | old if new.get(ref) != old.get(ref)]:
            return changed, day
    return [], in_hand
