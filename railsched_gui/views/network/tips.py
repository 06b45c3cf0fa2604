"""What the map says about whatever is under the pointer."""

from PySide6.QtCore import QPointF

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.operations import DisruptionKind
from railsched_gui.model.plan.gauges import gauges_of
from railsched_gui.model.scenario import StationKind, Track
from railsched_gui.views.network.canvas import MapCanvas


def tip_at(canvas: MapCanvas, pixel: QPointF) -> str:
    paragraphs = [_about_train(canvas, pixel)]
    if station := canvas.station_at(pixel):
        paragraphs.append(_about_station(canvas, station))
    elif not paragraphs[0] and (found := canvas.chart.track_at(canvas.camera, pixel)):
        paragraphs.append(_about_track(canvas, found.track))
    return "\n\n".join(filter(None, paragraphs))


def _about_train(canvas: MapCanvas, pixel: QPointF) -> str:
    marker, replay = canvas.train_at(pixel), canvas.controller.planner.replay
    if marker is None or replay is None:
        return ""
    leg, show = replay.timetable.legs[marker.leg], replay.scenario.clock.show
    load = "ends here" if marker.loaded is None else gauges_of(replay).describe(marker.loaded)
    return f"{marker.train}: {load}\n{leg.start} {show(leg.depart)} to {leg.end} {show(leg.arrive)}"


def _about_station(canvas: MapCanvas, name: str) -> str:
    controller = canvas.controller
    station, replay = controller.session.scenario.station_named[name], controller.planner.replay
    lines = [f"{name} (yard)" if station.kind is StationKind.YARD else name]
    if replay and (cars := replay.waiting(canvas.time).get(name)):
        lines.append(f"{count(cars, 'car')} waiting")
    if station.max_waiting is not None:
        cars = replay.waiting(canvas.time, in_sidings=True).get(name, 0) if replay else 0
        lines.append(f"Siding: {cars:,} of {count(station.max_waiting, 'car')} between trains")
    if station.cutoff_min:
        lines.append(f"Cars must be ready {duration(station.cutoff_min)} before their train")
    if station.transfer_min:
        lines.append(f"Changing trains takes {duration(station.transfer_min)}")
    return "\n".join(lines)


def _about_track(canvas: MapCanvas, track: Track) -> str:
    document = canvas.controller.session.document
    show, units = document.scenario.clock.show, document.scenario.units
    lines = [f"{track.name}: {units.show_distance(track.km, 2)}"]
    if track.oneway:
        lines.append(f"One-way, towards {track.end}")
    if track.max_cars is not None:
        lines.append(f"Trains of at most {count(track.max_cars, 'car')}")
    for whose, amount, shown in (
        ("Trains", track.max_length_m, units.show_length),
        ("Trains", track.max_weight_t, units.show_weight),
        ("Single cars", track.max_car_weight_t, units.show_weight),
    ):
        if amount is not None:
            lines.append(f"{whose} of at most {shown(amount)}")
    ends = {track.start, track.end}
    lines += [
        f"Closed from {show(each.start)} to {show(each.end)}"
        for each in document.operations.disruptions
        if each.kind is DisruptionKind.CLOSE_TRACK and {each.station, each.onward} == ends
    ]
    marks = canvas.controller.marks.tracks
    lines += [mark.label for mark in marks if mark.label and {mark.start, mark.end} == ends]
    return "\n".join(lines)
