"""Laying out a network that is too large to do between two frames."""

from railsched_gui.controller.tasks.loop import Control
from railsched_gui.model.layout import Positions, lay_out
from railsched_gui.model.scenario import Station, Track


def lay_out_network(
    _: Control, stations: tuple[Station, ...], tracks: tuple[Track, ...], fixed: Positions
) -> Positions:
    return lay_out(stations, tracks, fixed)
