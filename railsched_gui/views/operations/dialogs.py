"""Asking for the details of a disruption or an override."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLineEdit

from railsched_gui.controller.core.session import Change
from railsched_gui.controller.operations.editor import OperationsEditor
from railsched_gui.model.base import limits
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.units import Unit
from railsched_gui.model.base.wording import listing
from railsched_gui.model.edits import operations as edits
from railsched_gui.model.edits.naming import unused_name
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import OverrideKind
from railsched_gui.model.operations.disruptions import tonnage_at
from railsched_gui.model.operations.past import calls_to_leave
from railsched_gui.model.scenario import Job
from railsched_gui.views.kit.form import Form
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.operations.time_field import TimeField, likely_now
from railsched_gui.views.shell.shell import Shell

_USUAL_DELAY = 30
_USUAL_CLOSURE = 120
_TRAINS_OFFERED = 8


class Dialogs:
    """Each raises `EditRefused` instead of opening when there is nothing to choose from."""

    def __init__(self, shell: Shell, editor: OperationsEditor) -> None:
        self._shell, self._editor = shell, editor
        self._session = shell.controller.session

    @property
    def _now(self) -> int:
        return self._session.document.operations.now or 0

    def selected_jobs(self) -> list[str]:
        """Of a job that repeats, the occurrence in hand."""
        session, names = self._session, self._shell.controller.selection.names(Kind.JOB)
        if session.scenario.repeats:
            names = [session.in_hand(Ref(Kind.JOB, name)).name for name in names]
        return [name for name in names if name in session.running.job_named]

    def set_now(self) -> None:
        about = "What left before now has happened and stays as it was. The rest is planned."
        form = Form(self._shell.window, "Set Now", about)
        time = likely_now(self._shell.controller)
        field = form.add("&Now", TimeField(self._session.scenario.clock, time))

        def submit() -> None:
            edits.set_now(self._session.document, field.minutes())
            self._editor.set_now(field.minutes())

        form.ask("Set Now", submit, field)

    def delay(self, train: str = "", call: int = 0) -> None:
        about = "The train leaves this call late, and keeps its running times after it."
        form, trains, calls = self._train_form("Delay Train", about, train, call, True)
        minutes = form.add_number("&Minutes", _USUAL_DELAY, 1, limits.MAX_MINUTES)

        def submit() -> None:
            name = trains.currentText()
            where = {"name": name, "call": calls.currentData()}
            self._act(f"Delay {name}", partial(edits.delay_train, **where, minutes=minutes.value()))

        form.ask("Delay", submit, minutes if train else trains)

    def cancel(self, train: str = "") -> None:
        about = "The train sets out its cars and ends here. From its first call, it does not run."
        form, trains, calls = self._train_form("Cancel or End Train", about, train, 0)

        def submit() -> None:
            name, call = trains.currentText(), calls.currentData()
            step = f"End {name} short" if call else f"Cancel {name}"
            self._act(step, partial(edits.cancel_train, name=name, call=call))

        form.ask("End Train", submit, calls if train else trains)

    def cut(self, train: str = "", call: int = 0) -> None:
        about = "From this call on the train takes fewer cars, and sets out any that do not fit."
        form, trains, calls = self._train_form("Cut Capacity", about, train, call)
        half = (self._session.running.train_named[trains.currentText()].capacity or 0) // 2
        cars = form.add_number("&Cars", half, 0, limits.MAX_CARS)

        def submit() -> None:
            name = trains.currentText()
            where = {"name": name, "call": calls.currentData()}
            change = partial(edits.cut_capacity, **where, cars=cars.value())
            self._act(f"Cut the capacity of {name}", change)

        form.ask("Cut", submit, cars if train else trains)

    @property
    def cars_are_weighed(self) -> bool:
        """Otherwise a cut in tonnage would change nothing, and is not offered."""
        return any(job.weight_t for job in self._session.scenario.jobs)

    def cut_tonnage(self, train: str = "", call: int = 0) -> None:
        about = "From this call on the train hauls less, and sets out the cars that are too much."
        form, trains, calls = self._train_form("Cut Tonnage", about, train, call)
        units = self._session.scenario.units
        unit = units.unit_for(Unit.TONNE)
        weight = QDoubleSpinBox(maximum=Unit.TONNE.convert(limits.MAX_WEIGHT_T, unit))
        weight.setSuffix(f" {unit}")
        form.add("&Weight of cars", weight)
        present = form.add("At present", plain_label())

        def show_limit() -> None:
            run = self._session.running.train_named[trains.currentText()]
            tonnes = tonnage_at(run.calls, calls.currentData() or 0)
            present.setText("No limit" if tonnes is None else units.show_weight(tonnes))
            weight.setValue(Unit.TONNE.convert(tonnes or 0, unit) // 2)

        def submit() -> None:
            name, tonnes = trains.currentText(), unit.convert(weight.value(), Unit.TONNE)
            change = partial(edits.cut_tonnage, name=name, call=calls.currentData(), tonnes=tonnes)
            self._act(f"Cut the tonnage of {name}", change)

        show_limit()
        calls.currentIndexChanged.connect(show_limit)
        form.ask("Cut", submit, weight if train else trains)

    def close_track(self, track: str = "") -> None:
        scenario = self._session.scenario
        if not scenario.tracks:
            raise EditRefused("There is no track to close.")
        about = "Both directions close. Trains wait at the call before it, and run late from there."
        form = Form(self._shell.window, "Close Track", about)
        tracks = form.add_list("&Track", [each.name for each in scenario.tracks], track)
        begins = self._now or int(self._shell.controller.playback.time)
        start = form.add("&From", TimeField(scenario.clock, begins))
        end = form.add("&Until", TimeField(scenario.clock, begins + _USUAL_CLOSURE))

        def submit() -> None:
            name, closes = tracks.currentText(), start.minutes()
            change = partial(
                edits.close_track, name=name, start=closes, end=end.minutes_after(closes)
            )
            self._act(f"Close {name}", change)

        form.ask("Close Track", submit, end if track else tracks)

    def rush(self, origin: str = "") -> None:
        scenario = self._session.scenario
        stations = list(scenario.station_named)
        if len(stations) < 2:
            raise EditRefused("A job needs two stations. Place them on the map first.")
        form = Form(self._shell.window, "Add Rush Job", "A job that has just come in.")
        name = form.add("&Job", QLineEdit(unused_name(scenario.job_named, "Rush 1")))
        start = form.add_list("&From", stations, origin)
        far_end = stations[0] if origin == stations[-1] else stations[-1]
        end = form.add_list("&To", stations, far_end)
        cars = form.add_number("&Cars", 1, 1, limits.MAX_CARS)
        ready = form.add("&Ready", TimeField(scenario.clock, self._now))
        due = form.add("&Due", TimeField(scenario.clock, None))
        due.setPlaceholderText("none")
        pinned = form.add_check("&Pin it to the train that brings it in soonest", True)

        def submit() -> None:
            from_time = ready.minutes()
            by = due.minutes_after(from_time) if due.text().strip() else None
            ends = start.currentText(), end.currentText()
            job = Job(name.text().strip(), *ends, cars.value(), from_time, by)
            edits.add_rush_job(self._session.document, job)
            self._editor.rush(job, pinned.isChecked())

        form.ask("Add", submit, end if origin else start)

    def override(self, kind: OverrideKind, jobs: Sequence[str]) -> None:
        pin = kind is OverrideKind.PIN
        about = f"{listing(jobs)} {'must' if pin else 'may not'} ride this train."
        names = self._trains_to_come(False)
        form = Form(self._shell.window, "Pin to Train" if pin else "Keep off Train", about)
        likely = self.likely_trains(kind, self._session.running.job_named[jobs[0]])
        trains = form.add_list("&Train", names, next(iter(likely), ""))
        verb = "Pin" if pin else "Keep Off"
        form.ask(verb, lambda: self._editor.override(kind, jobs, trains.currentText()), trains)

    def likely_trains(self, kind: OverrideKind, job: Job) -> list[str]:
        """Those that the job is to ride; for a pin, first those that it could board next."""
        replay = self._shell.controller.planner.replay
        rides = [ride for p in (replay.parts_of(job.name) if replay else ()) for ride in p.rides]
        trains = [ride.train for ride in rides if ride.arrive >= self._now]
        if kind is OverrideKind.PIN:
            places = {job.origin, *(ride.end for ride in rides if ride.depart < self._now)}
            trains[:0] = self._leaving(job, places)
        return list(dict.fromkeys(trains))

    def _leaving(self, job: Job, places: set[str]) -> list[str]:
        """The next trains to pick up where the job's cars are, those for its destination first."""
        earliest = max(self._now, job.ready)
        departures = sorted(
            (
                all(later.station != job.destination for later in train.calls[number:]),
                call.depart,
                train.name,
            )
            for train in self._session.running.trains
            for number, call in enumerate(train.calls[:-1])
            if call.station in places and call.pick_up and (call.depart or 0) >= earliest
            if call.depart is not None
        )
        return [name for _, _, name in departures[:_TRAINS_OFFERED]]

    def _act(self, name: str, change: Change) -> None:
        """Tried first, so that a refusal appears in the dialog."""
        change(self._session.document)
        self._editor.act(name, change)

    def _trains_to_come(self, arriving_too: bool) -> list[str]:
        names = [
            train.name
            for train in self._session.running.trains
            if calls_to_leave(train, self._now)
            or (
                arriving_too and len(train.calls) > 1 and (train.calls[-1].arrive or 0) >= self._now
            )
        ]
        if not names:
            raise EditRefused("No train has yet to run.")
        return names

    def _train_form(
        self, title: str, about: str, train: str, call: int, arriving_too: bool = False
    ) -> tuple[Form, QComboBox, QComboBox]:
        names = self._trains_to_come(arriving_too)
        form = Form(self._shell.window, title, about)
        trains = form.add_list("&Train", names, train)
        calls = form.add_list("&From", ())
        trains.currentTextChanged.connect(lambda name: self._list_calls(calls, name, arriving_too))
        self._list_calls(calls, trains.currentText(), arriving_too)
        calls.setCurrentIndex(max(0, calls.findData(call)))
        return form, trains, calls

    def _list_calls(self, box: QComboBox, name: str, arriving_too: bool) -> None:
        train, show = self._session.running.train_named[name], self._session.scenario.clock.show
        numbers = calls_to_leave(train, self._now)
        box.clear()
        heading_for = train.calls[numbers.start]
        if arriving_too and numbers.start and (heading_for.arrive or 0) >= self._now:
            box.addItem(f"On the way to {heading_for.station}", numbers.start - 1)
        for number in numbers:
            call = train.calls[number]
            time = "" if call.depart is None else f", {show(call.depart)}"
            box.addItem(f"{call.station}{time}", number)
