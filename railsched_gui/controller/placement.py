"""Where the map shows each station, whether or not the document says."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject, Signal

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.session import Change
from railsched_gui.controller.tasks.layout import lay_out_network
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.scenario.network import move_stations
from railsched_gui.model.scenario.layout import (
    Point,
    Positions,
    fitted_into,
    given_positions,
    lay_out,
)

_MOST_AT_ONCE = 30


class Placement(QObject):
    """A station without x and y is given a place once, and keeps it through later edits.

    `changed` follows any change of stations, track or units. While `busy`, some may be unplaced.
    """

    changed = Signal()

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller)
        self._session = controller.session
        self.positions: Positions = {}
        self._invented: Positions = {}
        self._receiver: Callable[[Positions], None] = self._invent
        self._request: object = None
        self._worker = controller.new_worker(self, self._receive)
        self._worker.failed.connect(self.changed)
        self._session.changed.connect(self._follow)
        self._place()

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def start_afresh(self) -> None:
        self._invented = {}
        self._place()

    def edit(self, name: str, change: Change, select: Iterable[Ref] | None = None) -> bool:
        """An edit made by eye. The places that were only shown are saved with it."""
        shown = self.positions
        return self._session.edit(name, lambda before: change(move_stations(before, shown)), select)

    def arrange(self, centre: Point, size: Point) -> None:
        """Lay every station out anew within a box, as one edit."""

        def move(positions: Positions) -> None:
            fitted = fitted_into(positions, centre, size)
            self._session.edit("Lay out the map", lambda before: move_stations(before, fitted))
            self.changed.emit()

        self._lay_out({}, move)

    def _follow(self, before: Document, after: Document) -> None:
        old, new = before.scenario, after.scenario
        if old.stations is new.stations and old.tracks is new.tracks and old.units == new.units:
            return
        if len(old.stations) == len(new.stations):
            for was, now in zip(old.stations, new.stations, strict=True):
                if now.name not in old.station_named and was.name in self._invented:
                    self._invented[now.name] = self._invented[was.name]
        self._place()

    def _place(self) -> None:
        scenario = self._session.scenario
        known = self._invented | given_positions(scenario.stations)
        self.positions = {name: known[name] for name in scenario.station_named if name in known}
        if len(self.positions) < len(scenario.station_named):
            self._lay_out(self.positions, self._invent)
        else:
            self._worker.cancel()
            self.changed.emit()

    def _invent(self, positions: Positions) -> None:
        self._invented |= {n: at for n, at in positions.items() if n not in self.positions}
        self.positions = positions
        self.changed.emit()

    def _lay_out(self, fixed: Positions, receiver: Callable[[Positions], None]) -> None:
        scenario = self._session.scenario
        count, request = len(scenario.station_named), (scenario.stations, scenario.tracks, fixed)
        if count <= _MOST_AT_ONCE or (count - len(fixed) == 1 and count <= 1000):
            self._worker.cancel()
            receiver(lay_out(*request))
        else:
            if not self.busy or request != self._request:
                self._worker.submit(lay_out_network, *request)
            self._request, self._receiver = request, receiver
            self.changed.emit()

    def _receive(self, positions: Positions) -> None:
        self._receiver(positions)
