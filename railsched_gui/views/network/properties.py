"""Dialogs for every field of a station or a track."""

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.naming import unused_name
from railsched_gui.model.edits.scenario import network
from railsched_gui.model.scenario import Station, StationKind, Track
from railsched_gui.model.scenario.layout import given_positions
from railsched_gui.model.scenario.schema import STATIONS, TRACKS
from railsched_gui.views.shell.edit_form import PendingEdit
from railsched_gui.views.shell.record_form import RecordForm
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.trains.dialogs import edit_train

_USUAL_KM = 30.0


class StationForm(RecordForm):
    """Makes a new station when given none."""

    def __init__(self, shell: Shell, station: Station | None) -> None:
        name = unused_name(shell.controller.session.scenario.station_named, "Station 1")
        title = "Station" if station else "New Station"
        super().__init__(shell, title, STATIONS, station or Station(name))
        self._old = station
        name_column, _, *others = STATIONS.columns
        self.add_columns([name_column], name="&Name")
        self._yard = self.add_check("This is a &yard", self.record.kind is StationKind.YARD)
        self.add_columns(
            others,
            transfer_min="&Transfer time (min)",
            cutoff_min="&Cut-off (min)",
            max_waiting="&Siding room (cars)|no limit",
            x="&x (to the right)|automatic",
            y="y (&up)|automatic",
        )

    def step(self, document: Document) -> PendingEdit:
        kind = StationKind.YARD if self._yard.isChecked() else StationKind.STATION
        new = self.filled()._replace(kind=kind)
        name = new.name
        chosen = [Ref(Kind.STATION, name)]
        if self._old is None:
            return PendingEdit(f"Add {name}", network.add_station(document, new), chosen)
        changed = network.change_station(document, self._old.name, new)
        return PendingEdit(f"Edit {self._old.name}", changed, chosen)


class TrackForm(RecordForm):
    """A `new` track may be left without a length, to take that of the picture."""

    def __init__(self, shell: Shell, track: Track, new: bool) -> None:
        super().__init__(shell, "New Track" if new else "Track", TRACKS, track)
        self._old = None if new else track
        self.add_columns(
            (c._replace(may_be_empty=new) if c.field == "km" else c for c in TRACKS.columns),
            start="&From",
            end="&To",
            km="&Length ({unit})|" + "as drawn" * new,
            max_cars="Longest tr&ain (cars)|no limit",
            max_length_m="Lon&gest train ({unit})|no limit",
            max_weight_t="&Heaviest train ({unit})|no limit",
            max_car_weight_t="Heaviest &car ({unit})|no limit",
            oneway="One-&way",
        )
        if new:
            self.typed["km"].clear()
        self.add_button("&Swap Ends", self._swap)
        self.typed["km" if not new else "end" if track.start else "start"].setFocus()

    def step(self, document: Document) -> PendingEdit:
        track = self.filled()
        start, end, km = track.start, track.end, track.km
        if km is None:
            places, km = given_positions(self.scenario.stations), _USUAL_KM
            if start in places and end in places:
                km = network.km_as_drawn(self.scenario, places, places[start], places[end])
            track = track._replace(km=km)
        chosen = [Ref(Kind.TRACK, track.name)]
        ways = f"Trains run {f'only from {start} to {end}' if track.oneway else 'both ways'}"
        note = f"{ways}, over {self.scenario.units.show_distance(km, 3)}."
        if self._old is None:
            return PendingEdit(
                f"Lay track {track.name}", network.add_track(document, track), chosen, note
            )
        changed = network.change_track(document, self._old.name, track)
        return PendingEdit(f"Edit track {self._old.name}", changed, chosen, note)

    def _swap(self) -> None:
        start, end = self.typed["start"].text(), self.typed["end"].text()
        self.typed["start"].setText(end)
        self.typed["end"].setText(start)


def new_station(shell: Shell) -> None:
    StationForm(shell, None).open()


def new_track(shell: Shell, start: str = "") -> None:
    TrackForm(shell, Track(start, "", _USUAL_KM), new=True).open()


def open_properties(shell: Shell, ref: Ref) -> None:
    scenario = shell.controller.session.scenario
    if ref.kind is Kind.TRAIN:
        edit_train(shell, ref.name)
    elif ref.kind is Kind.STATION and ref.name in scenario.station_named:
        StationForm(shell, scenario.station_named[ref.name]).open()
    elif ref.kind is Kind.TRACK and (tracks := [t for t in scenario.tracks if t.name == ref.name]):
        TrackForm(shell, tracks[0], new=False).open()
