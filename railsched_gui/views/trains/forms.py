"""Small dialogs that make whole trains: a new one, repeats and the return working."""

import re
from collections.abc import Sequence
from dataclasses import replace

from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import DAY, duration
from railsched_gui.model.base.typed_text import BadText, parse_decimal
from railsched_gui.model.base.units import Unit
from railsched_gui.model.base.wording import count
from railsched_gui.model.document import Document
from railsched_gui.model.edits.naming import unused_name
from railsched_gui.model.edits.scenario import trains
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Call, Scenario, Train
from railsched_gui.model.scenario import calls as timing
from railsched_gui.model.scenario.schema import TRAINS
from railsched_gui.model.scenario.validation import limits_load
from railsched_gui.views.kit.form import BadField
from railsched_gui.views.shell.edit_form import EditForm, Field, PendingEdit, known_station
from railsched_gui.views.shell.record_form import RecordForm
from railsched_gui.views.shell.shell import Shell

NAME = TRAINS.column("train")
_STATION = TRAINS.column("station")
_DEPART = TRAINS.column("depart")._replace(required=True)
_TEXT = Column("text", "text", required=True)
_WHOLE, _DECIMAL = _TEXT._replace(kind=CellKind.WHOLE), _TEXT._replace(kind=CellKind.DECIMAL)
_USUAL_CAPACITY = 10
_USUAL_DEPARTURE = 8 * 60
_TURNROUND = 30
_FASTEST = 1000


def timed_by(scenario: Scenario, train: Train) -> Scenario:
    """The scenario whose clock shows a train's times: with running days, they have no date."""
    return replace(scenario, start_date=None) if train.days else scenario


def summary(scenario: Scenario, train: Train) -> str:
    times, show = timing.times_of(train.calls), timed_by(scenario, train).clock.show
    if len(train.calls) < 2 or not times:
        return ""
    km = timing.length(timing.drawn_routes(scenario), train.calls)
    return (
        f"Leaves {train.calls[0].station} at {show(times[0])} and reaches "
        f"{train.calls[-1].station} at {show(times[-1])}: "
        f"{scenario.units.show_distance(km)} in "
        f"{duration(times[-1] - times[0])}, with {count(len(train.calls), 'call')}."
    )


def within(field: Field, least: int, most: int) -> float:
    value: float = field.value()
    if not least <= value <= most:
        raise BadField(field, f"Give a number from {least:,} to {most:,}.")
    return value


def capacity_of(field: Field, calls: Sequence[Call]) -> int | None:
    """It may be left empty for a train that is limited by length or weight."""
    if field.value() is not None:
        return int(within(field, 0, limits.MAX_CARS))
    if not any(map(limits_load, calls)):
        raise BadField(field, "Fill this in, or give a maximum length or weight.")
    return None


def _adding(document: Document, train: Train) -> PendingEdit:
    after = trains.add_train(document, train)
    name = after.scenario.trains[-1].name
    return PendingEdit(
        f"Add {name}", after, [Ref(Kind.TRAIN, name)], summary(after.scenario, train)
    )


class NewTrainForm(RecordForm):
    """The speed, dwell and limits on offer are those of the train added last."""

    def __init__(self, shell: Shell, stops: Sequence[str]) -> None:
        last = (shell.controller.session.scenario.trains or (Train("", _USUAL_CAPACITY),))[-1]
        limited = TRAINS._replace(columns=timing.ONWARD_COLUMNS)
        super().__init__(shell, "New Train", limited, next(iter(last.calls), Call("")))
        self._routes = timing.drawn_routes(self.scenario)
        pace = timing.pace_of(self._routes, last.calls)
        start, *via, end = [*stops, "", ""][: max(2, len(stops))]
        now = shell.controller.session.document.operations.now
        self._clicked = via
        self._name = self.add_field("&Name", NAME, trains.next_train_name(self.scenario))
        self._start = self.add_field("&From", _STATION, start)
        self._end = self.add_field("&To", _STATION, end)
        optional = _TEXT._replace(required=False)
        self._via = self.add_field(
            "&Via", optional, ", ".join(via), "stations, with commas between"
        )
        self._depart = self.add_field(
            "&Departure", _DEPART, _USUAL_DEPARTURE if now is None else now
        )
        if last.days:
            self._depart.setText(_DEPART.show(self._depart.value() % DAY))
        units = self.scenario.units
        speed = max(1, round(Unit.KM.convert(pace.km_per_hour, units.distance)))
        self._speed = self.add_field(f"&Speed ({units.speed_unit})", _DECIMAL, speed)
        self._dwell = self.add_field("D&well (min)", _WHOLE, pace.dwell)
        self._capacity = self.add_field(
            "Ca&pacity (cars)", TRAINS.column("capacity"), last.capacity
        )
        self.add_columns(
            limited.columns,
            max_length_m="Max &length ({unit})|no limit",
            max_weight_t="&Max weight ({unit})|no limit",
        )
        self._days = self.add_field(
            "R&uns on", TRAINS.column("days"), last.days, "once; or daily, Mon-Fri"
        )
        self.fields.setRowVisible(self._days, self.scenario.repeats)
        self._express = self.add_check("Call onl&y at the stations named", False)
        (self._depart if end else self._end if start else self._start).setFocus()

    def step(self, document: Document) -> PendingEdit:
        name, start, end = self._name.value(), self._start.value(), self._end.value()
        stops, depart = [start, *self._vias(), end], self._depart.value()
        speed = self.scenario.units.distance.convert(within(self._speed, 1, _FASTEST), Unit.KM)
        pace = timing.Pace(speed, int(within(self._dwell, 0, DAY)))
        limited = self.filled()
        capacity = capacity_of(self._capacity, [limited])
        for column in timing.ONWARD_COLUMNS:
            if not column.admits(getattr(limited, column.field)):
                raise BadField(self.typed[column.field], "The number is out of range.")
        calls = timing.timed_calls(self._routes, stops, depart, pace, self._express.isChecked())
        first = calls[0]._replace(**timing.onward_limits(limited))
        return _adding(
            document, Train(name, capacity, (first, *calls[1:]), days=self._days.value())
        )

    def _vias(self) -> list[str]:
        """A name may itself hold a comma; semicolons then part the names."""
        text = self._via.text().strip()
        if text == ", ".join(self._clicked):
            return self._clicked
        whole = ";" in text or text in self.scenario.station_named
        try:
            names = text.split(";" if whole else ",")
            return [known_station(self.scenario, name) for name in names if name.strip()]
        except BadText as bad:
            raise BadField(self._via, f"{bad.text} {bad.remedy}") from None


class RepeatForm(EditForm):
    def __init__(self, shell: Shell, train: Train) -> None:
        super().__init__(shell, "Repeat Train")
        self._train = train
        self._hours = self.add_field("&Every (hours)", _TEXT, "2", "2, 1.5 or 0:45")
        self._daily = self.add_check("&Daily", False)
        self._times = self.add_field("&More trains", _WHOLE, 3)
        self._daily.toggled.connect(self._hours.setDisabled)

    def step(self, document: Document) -> PendingEdit:
        name, every, times = self._train.name, self._minutes(), self._times.value()
        after = trains.repeat_train(document, name, every, times)
        added = after.scenario.trains[-times:]
        note = f"{count(times, 'more train')} like {name}, every {duration(every)}."
        if leaves := timing.times_of(added[-1].calls):
            note += f" The last, {added[-1].name}, leaves at {self.scenario.clock.show(leaves[0])}."
        return PendingEdit(f"Repeat {name}", after, [Ref(Kind.TRAIN, t.name) for t in added], note)

    def _minutes(self) -> int:
        if self._daily.isChecked():
            return DAY
        text = self._hours.value()
        if clock := re.fullmatch(r"([0-9]{1,5}):([0-5][0-9])", text):
            return int(clock[1]) * 60 + int(clock[2])
        try:
            return round(parse_decimal(text) * 60)
        except BadText:
            raise BadField(self._hours, "Write hours, such as 2, 1.5 or 0:45.") from None


class ReturnForm(EditForm):
    def __init__(self, shell: Shell, train: Train) -> None:
        super().__init__(shell, "Return Working")
        self._train = train
        self._arrival = max(timing.times_of(train.calls), default=0)
        name = unused_name(self.scenario.train_named, f"{train.name} return")
        self._name = self.add_field("&Name", NAME, name)
        self._depart = self.add_field("&Departure", _DEPART, self._arrival + _TURNROUND)
        self._depart.setFocus()

    def step(self, document: Document) -> PendingEdit:
        train = self._train
        if len(train.calls) < 2:
            raise EditRefused(f"Train {train.name} has no run to reverse. Give it two calls first.")
        name, depart = self._name.value(), self._depart.time_after(self._arrival)
        calls = timing.returning(timing.drawn_routes(self.scenario), train.calls, depart)
        return _adding(document, train._replace(name=name, calls=calls))
