"""Laying out a network that is too large to do between two frames."""

from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.scenario import Station, Track
from railsched_gui.model.scenario.layout import Positions, lay_out


def lay_out_network(
    _: Control, stations: tuple[Station, ...], tracks: tuple[Track, ...], fixed: Positions
) -> Positions:
    return lay_out(stations, tracks, fixed)
