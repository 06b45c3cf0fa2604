"""Dialogs for every field of a station or a track."""

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.naming import unused_name
from railsched_gui.model.edits.scenario import network
from railsched_gui.model.scenario import Station, StationKind, Track
from railsched_gui.model.scenario.layout import given_positions
from railsched_gui.model.scenario.schema import STATIONS, TRACKS
from railsched_gui.views.shell.edit_form import EditForm, PendingEdit
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.trains.dialogs import edit_train

_USUAL_KM = 30.0


class StationForm(EditForm):
    """Makes a new station when given none."""

    def __init__(self, shell: Shell, station: Station | None) -> None:
        super().__init__(shell, "Station" if station else "New Station")
        self._old = station
        shown = station or Station(unused_name(self.scenario.station_named, "Station 1"))
        self._name = self.add_field("&Name", STATIONS.column("station"), shown.name)
        self._yard = self.add_check("This is a &yard", shown.kind is StationKind.YARD)
        self._transfer = self.add_field(
            "&Transfer time (min)", STATIONS.column("transfer_min"), shown.transfer_min
        )
        self._x = self.add_field("&x (to the right)", STATIONS.column("x"), shown.x, "automatic")
        self._y = self.add_field("y (&up)", STATIONS.column("y"), shown.y, "automatic")

    def step(self, document: Document) -> PendingEdit:
        kind = StationKind.YARD if self._yard.isChecked() else StationKind.STATION
        name = " ".join(self._name.value().split())
        new = Station(name, kind, self._x.value(), self._y.value(), self._transfer.value())
        chosen = [Ref(Kind.STATION, name)]
        if self._old is None:
            return PendingEdit(f"Add {name}", network.add_station(document, new), chosen)
        changed = network.change_station(document, self._old.name, new)
        return PendingEdit(f"Edit {self._old.name}", changed, chosen)


class TrackForm(EditForm):
    """A `new` track may be left without a length, to take that of the picture."""

    def __init__(self, shell: Shell, track: Track, new: bool) -> None:
        super().__init__(shell, "New Track" if new else "Track")
        self._old = None if new else track
        self._start = self.add_field("&From", TRACKS.column("from"), track.start)
        self._end = self.add_field("&To", TRACKS.column("to"), track.end)
        length = TRACKS.column("km")._replace(may_be_empty=new)
        self._km = self.add_field(
            "&Length (km)", length, None if new else track.km, "as drawn" * new
        )
        self._most = self.add_field(
            "Longest tr&ain (cars)", TRACKS.column("max_cars"), track.max_cars, "no limit"
        )
        self._oneway = self.add_check("One-&way", track.oneway)
        self.add_button("&Swap Ends", self._swap)
        (self._km if not new else self._end if track.start else self._start).setFocus()

    def step(self, document: Document) -> PendingEdit:
        start, end, km = self._start.value(), self._end.value(), self._km.value()
        if km is None:
            places, km = given_positions(self.scenario.stations), _USUAL_KM
            if start in places and end in places:
                km = network.km_as_drawn(self.scenario, places, places[start], places[end])
        track = Track(start, end, km, self._oneway.isChecked(), self._most.value())
        chosen = [Ref(Kind.TRACK, track.name)]
        ways = f"Trains run {f'only from {start} to {end}' if track.oneway else 'both ways'}"
        note = f"{ways}, over {km:g} km."
        if self._old is None:
            return PendingEdit(
                f"Lay track {track.name}", network.add_track(document, track), chosen, note
            )
        changed = network.change_track(document, self._old.name, track)
        return PendingEdit(f"Edit track {self._old.name}", changed, chosen, note)

    def _swap(self) -> None:
        start, end = self._start.text(), self._end.text()
        self._start.setText(end)
        self._end.setText(start)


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
