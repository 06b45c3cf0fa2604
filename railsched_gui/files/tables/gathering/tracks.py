"""Rows of track that are odd, but clear: several between two stations, or one of no length."""

from collections.abc import Sequence

from railsched_gui.files.tables.reader import Reading
from railsched_gui.model.base.units import Unit
from railsched_gui.model.scenario import Track
from railsched_gui.model.scenario.schema import lower_limits

_SIDE_BY_SIDE = 0.001


def tidy_tracks(reading: Reading) -> None:
    _join_parallel_tracks(reading)
    _give_a_length(reading)


def _give_a_length(reading: Reading) -> None:
    """Times between calls are in proportion to distance, so every track needs some."""
    if "km" not in reading.cells.texts:
        return
    typed = reading.units.get("tracks.km", (Unit.KM, Unit.KM))[1]
    unit = typed if typed is Unit.MILE else Unit.KM
    beside = [position for position, track in enumerate(reading.records) if track.km == 0]
    for position in beside:
        km = unit.convert(_SIDE_BY_SIDE, Unit.KM)
        reading.records[position] = reading.records[position]._replace(km=km)
    text = f"Read as {_SIDE_BY_SIDE} {unit}: the stations lie side by side."
    reading.cells.note_once("km", beside, text)


def _join_parallel_tracks(reading: Reading) -> None:
    """Each way, trains take a track that is no longer and no more limited than the others.

    Where there is none such, the rows stay as they are, for validation to report.
    """
    tracks: list[Track] = reading.records
    unreadable = {position for position, _ in reading.bad}
    between: dict[frozenset[str], list[int]] = {}
    for position, track in enumerate(tracks):
        if position not in unreadable:
            between.setdefault(frozenset((track.start, track.end)), []).append(position)
    dropped, one_way = [], []
    for ends, positions in between.items():
        if len(ends) == 1:
            # A table of distances has each station's distance from itself.
            dropped += [position for position in positions if not tracks[position].km]
        elif len(positions) > 1 and (kept := _joined(tracks, positions)):
            dropped += [position for position in positions if position not in kept]
            one_way += [n for n, track in kept.items() if track.oneway and not tracks[n].oneway]
            for position, track in kept.items():
                tracks[position] = track
    text = "The track differs with the direction, so this row is read as one-way."
    reading.cells.note_once("to", sorted(one_way), text)
    text = "Left out: the row adds no shorter or stronger way between its stations."
    reading.cells.note_once("to", sorted(dropped), text)
    reading.drop(set(dropped))


def _joined(tracks: Sequence[Track], positions: Sequence[int]) -> dict[int, Track] | None:
    """The one track, or the two opposite one-way tracks, by the rows that they stand in."""
    start = tracks[positions[0]].start
    outward = [position for position in positions if tracks[position].start == start]
    back = [position for position in positions if position not in outward]
    chosen = []
    for own, opposite in ((outward, back), (back, outward)):
        both_ways = [position for position in opposite if not tracks[position].oneway]
        # A row in each direction describes that direction, unless one is marked one-way.
        by_direction = own and not any(tracks[position].oneway for position in positions)
        if usable := own if by_direction else own + both_ways:
            best = [n for n in usable if all(_serves_for(tracks[n], tracks[m]) for m in usable)]
            if not best:
                return None
            chosen.append(best[0])
    first, second = chosen[0], chosen[-1]
    if first == second:
        return {first: tracks[first]}
    there, again = tracks[first], tracks[second]
    if not there.oneway and _serves_for(there, again) and _serves_for(again, there):
        return {first: there}
    ends = tracks[positions[0]]
    return {
        first: there._replace(start=ends.start, end=ends.end, oneway=True),
        second: again._replace(start=ends.end, end=ends.start, oneway=True),
    }


def _serves_for(track: Track, other: Track) -> bool:
    return track.km <= other.km and other == other._replace(**lower_limits(track, other))
