"""What a paper says of a train as it leaves a stop: its totals and its standing order."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railsched_gui.model.base.units import Units
from railsched_gui.model.base.wording import count
from railsched_gui.model.papers.scripts import isolated
from railsched_gui.model.plan.consist import CarGroup, facts_of, standing_order
from railsched_gui.model.plan.gauges import amount_text
from railsched_gui.model.scenario.loads import NO_LIMIT, Limit, car_of
from railsched_gui.model.scenario.timetable import Leg

_NO_BREAK = "\u00a0"


class PrintedBlock(NamedTuple):
    """Cars that are set out together: their places from the locomotive, where, and which."""

    places: str
    station: str
    cars: str
    hazardous: bool


def totals_on_leaving(aboard: Sequence[CarGroup], leg: Leg | None, units: Units) -> str:
    """With the `leg`, weight and length too, each beside its limit."""
    counted = f"{count(sum(group.cars for group in aboard), 'car')} aboard on leaving"
    if leg is None or not aboard:
        return counted
    words = [_total(aboard, leg, measure, units) for measure in (Limit.WEIGHT, Limit.LENGTH)]
    if hazardous := sum(group.cars for group in aboard if group.job.is_hazardous):
        words.append(f"{hazardous:,} hazardous")
    return f"{counted}: {'; '.join(filter(None, words))}".removesuffix(": ")


def _total(aboard: Sequence[CarGroup], leg: Leg, measure: Limit, units: Units) -> str:
    """A total never passes for whole while a car's figure is missing."""
    field = "weight_t" if measure is Limit.WEIGHT else "length_m"
    unknown = sum(group.cars for group in aboard if getattr(group.job, field) is None)
    limited = leg.limit(measure) < NO_LIMIT
    limit = f" (limit {amount_text(measure, leg.limit(measure), units)})" if limited else ""
    if unknown == sum(group.cars for group in aboard):
        return f"{measure} not known{limit}" if limited else ""
    total = sum(group.cars * car_of(group.job).takes_up(measure) for group in aboard)
    missing = f" plus {count(unknown, 'car')} of unknown {measure}" if unknown else ""
    return f"{amount_text(measure, total, units)}{missing}{limit}"


def printed_order(aboard: Sequence[CarGroup]) -> tuple[PrintedBlock, ...]:
    blocks, ahead = [], 0
    for block in standing_order(aboard):
        cars = sum(group.cars for group in block)
        places = f"{ahead + 1:,}" + (f"–{ahead + cars:,}" if cars > 1 else "")
        names = ", ".join(name for group in block for name in _names(group))
        hazardous = any(group.job.is_hazardous for group in block)
        blocks.append(PrintedBlock(places, isolated(block[0].ride.end), names, hazardous))
        ahead += cars
    return tuple(blocks)


def _names(group: CarGroup) -> Iterator[str]:
    names = [isolated(mark).replace(" ", _NO_BREAK) for mark in group.marks]
    if unmarked := group.cars - len(group.marks):
        names.append(f"{count(unmarked, 'car')} of {isolated(group.job.name)}")
    hazard = facts_of(group.job, Units()).hazard
    return (f"{name} ({isolated(hazard)})" if hazard else name for name in names)
