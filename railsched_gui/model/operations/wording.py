"""Disruptions and overrides in words."""

from railsched_gui.model.base.times import Clock, duration
from railsched_gui.model.base.units import METRIC, Units
from railsched_gui.model.base.wording import count
from railsched_gui.model.operations.disruptions import lapsed
from railsched_gui.model.operations.records import (
    Disruption,
    DisruptionKind,
    Operations,
    Override,
    OverrideKind,
)
from railsched_gui.model.scenario import Scenario


def disruption_text(disruption: Disruption, clock: Clock, units: Units = METRIC) -> str:
    kind, subject, station = disruption.kind, disruption.subject, disruption.station
    if kind is DisruptionKind.WITHDRAW:
        return f"{subject} withdrawn"
    if kind is DisruptionKind.CLOSE_TRACK:
        period = f"{clock.show(disruption.start)} to {clock.show(disruption.end)}"
        return f"{station} – {disruption.onward} closed {period}"
    if disruption.visit > 1:
        station += f" (visit {disruption.visit})"
    if kind is DisruptionKind.CANCEL:
        return f"{subject} ends at {station}" if station else f"{subject} cancelled"
    where = f" {'into' if disruption.arriving else 'from'} {station}" if station else ""
    if kind is DisruptionKind.DELAY:
        return f"{subject} is {duration(disruption.amount)} late{where}"
    if kind is DisruptionKind.CUT_TONNAGE:
        return f"{subject} cut to {units.show_weight(disruption.weight_t)}{where}"
    return f"{subject} cut to {count(disruption.amount, 'car')}{where}"


def lapse_texts(scenario: Scenario, operations: Operations) -> list[str]:
    clock, units = scenario.clock, scenario.units
    return [
        f"“{disruption_text(operations.disruptions[position], clock, units)}” has no effect, as "
        f"{why}. Remove it, or enter it again."
        for position, why in lapsed(scenario, operations.disruptions).items()
    ]


def override_text(override: Override) -> str:
    if override.kind is OverrideKind.HOLD:
        return f"{override.job} held"
    relation = "pinned to" if override.kind is OverrideKind.PIN else "kept off"
    return f"{override.job} {relation} {override.train}"
