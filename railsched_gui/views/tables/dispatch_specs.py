"""The columns of the Jobs, Trains, Stations and Tracks tables."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.coded import Coded, coded
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import Clock, duration
from railsched_gui.model.base.wording import listing
from railsched_gui.model.edits.scenario.cells import JobEdits, ScenarioEdits, TrackEdits, TrainEdits
from railsched_gui.model.plan import Status
from railsched_gui.model.plan.gauges import gauges_of
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario import Job, Scenario, Train
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.scenario.week import runs_of
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.tables.records.spec import Alert, Derived, TableSpec
from railsched_gui.views.timeline.gestures import JOB_MIME
from railsched_gui.views.trains.dialogs import edit_train, new_train

_BADGES = {
    Status.ON_TIME: ("on-time", Tone.GOOD),
    Status.LATE: ("late", Tone.WARNING),
    Status.UNDELIVERED: ("undelivered", Tone.BAD),
    Status.STRANDED: ("undelivered", Tone.BAD),
    None: ("info", Tone.PLAIN),
}
_LEGS_LISTED = 30


class _LegLoad(NamedTuple):
    """`used` and `room` are in cars or, where length or weight is limited, a share and 1."""

    cars: int
    used: float
    room: float
    band: int
    text: str


class _Loads(NamedTuple):
    """They sort by the leg with the most cars."""

    peak: int
    legs: tuple[_LegLoad, ...]
    run: str


def dispatch_specs(shell: Shell) -> list[TableSpec]:
    controller = shell.controller
    planner = controller.planner

    def flaws() -> Iterable[Flaw]:
        return planner.outcome.flaws + planner.outcome.warnings if planner.outcome else ()

    spec = partial(TableSpec, flaws=flaws, stale=lambda: planner.dimmed)
    jobs, trains = JobEdits(), TrainEdits()
    stations, tracks = ScenarioEdits("stations", "Station 1"), TrackEdits()
    return [
        spec(
            jobs,
            (*jobs.columns, *_job_results(controller)),
            drag_type=JOB_MIME,
            stretch=True,
            alert=partial(_job_alert, controller),
        ),
        spec(
            trains,
            _train_columns(controller, trains),
            open=partial(edit_train, shell),
            add=partial(new_train, shell),
            stretch=True,
        ),
        spec(stations, stations.columns),
        spec(tracks, tracks.columns),
    ]


def _job_alert(controller: Controller, job: Job) -> Alert | None:
    if (outcome := controller.planner.outcome) is None:
        return None
    results, row = outcome.jobs, outcome.jobs.row_of(job)
    standing = results.standing.at(row)
    if standing.status in (Status.ON_TIME, None):
        return None
    return Alert(*_BADGES[standing.status], f"{standing.text}. {results.reason.at(row) or ''}")


def _job_results(controller: Controller) -> list[Derived]:
    planner = controller.planner

    def result(title: str, field: str, *look: Any, **more: Any) -> Derived:
        def value(job: Job) -> Any:
            results = planner.outcome and planner.outcome.jobs
            return getattr(results, field).at(results.row_of(job)) if results else None

        def values(jobs: Sequence[Job]) -> Coded:
            if planner.outcome is None:
                return coded([None] * len(jobs))
            distinct, codes = getattr(planner.outcome.jobs, field)
            return Coded(distinct, codes[planner.outcome.jobs.rows_of(jobs)])

        return Derived(title, value, *look, **more)._replace(values=values)

    return [
        result("Status", "standing", attrgetter("text"), badge=lambda s: _BADGES[s.status]),
        result("Trains", "trains", widest=140),
        result("Arrives", "arrival", _time(controller), numeric=True),
        result("Late by", "lateness", duration, numeric=True),
        result("Reason", "reason"),
    ]


def _train_columns(controller: Controller, edits: TrainEdits) -> list[Any]:
    planner, session = controller.planner, controller.session

    def call(number: int, field: str) -> Callable[[Train], Any]:
        return lambda train: getattr(train.calls[number], field) if train.calls else None

    def arrives(train: Train) -> tuple[int, bool] | None:
        time = call(-1, "arrive")(train)
        return None if time is None else (time, bool(train.days))

    def arrival_text(arrival: tuple[int, bool]) -> str:
        return (Clock() if arrival[1] else session.scenario.clock).show(arrival[0])

    def in_hand(train: Train) -> str:
        """The plan's columns are those of the run in hand."""
        return session.in_hand(Ref(Kind.TRAIN, train.name)).name if train.days else train.name

    def empty(train: Train) -> float | None:
        return planner.replay.empty_share(in_hand(train)) if planner.replay else None

    def loads(train: Train) -> _Loads | None:
        replay = planner.replay
        if replay is None or (span := replay.timetable.spans.get(in_hand(train))) is None:
            return None
        legs = tuple(_leg_load(replay, number) for number in span)
        return _Loads(max(leg.cars for leg in legs), legs, in_hand(train) if train.days else "")

    def running(train: Train) -> str | None:
        """The other columns are the timetable's, whatever has befallen the train."""
        if not train.days:
            return _fate(train, session.running)
        planned = session.document.planned.train_named
        runs = map(planned.get, runs_of(session.scenario, Ref(Kind.TRAIN, train.name)))
        fates = ((run, _fate(run, session.running)) for run in runs if run)
        said = [f"{fate} {run.name.removeprefix(f'{train.name}, ')}" for run, fate in fates if fate]
        return listing(said, 3) or None

    name, departs, *others = edits.columns
    timetabled = partial(Derived, planned=False)
    return [
        name,
        timetabled("From", call(0, "station")),
        timetabled("To", call(-1, "station")),
        departs,
        timetabled("Arrives", arrives, arrival_text, numeric=True),
        timetabled("Calls", lambda train: len(train.calls), numeric=True),
        *others,
        timetabled("Running", running, badge=lambda _: ("warning", Tone.WARNING)),
        Derived("Runs empty", empty, "{:.0%}".format, numeric=True),
        Derived("Load by leg", loads, _list_loads, paint=_paint_loads),
    ]


def _fate(train: Train, running: Scenario) -> str | None:
    actual = running.train_named.get(train.name)
    return "Cancelled" if actual is None else None if actual == train else "Disrupted"


def _time(controller: Controller) -> Callable[[int], str]:
    return lambda minutes: controller.session.scenario.clock.show(minutes)


def _leg_load(replay: Replay, number: int) -> _LegLoad:
    gauges, leg, cars = gauges_of(replay), replay.timetable.legs[number], int(replay.load[number])
    if gauges.cars_only:
        used, room, text = float(cars), float(leg.capacity), f"{cars:,} of {leg.capacity:,}"
    else:
        gauge = gauges.tightest(number)
        used, room, text = gauge.share, 1.0, gauge.text(replay.scenario.units)
    return _LegLoad(cars, used, room, int(gauges.bands[number]), f"{leg.start} – {leg.end}: {text}")


def _list_loads(loads: _Loads) -> str:
    lines = [*filter(None, [loads.run]), *(leg.text for leg in loads.legs)]
    return "\n".join(lines[:_LEGS_LISTED] + ["…"] * (len(lines) > _LEGS_LISTED))


def _paint_loads(painter: QPainter, rect: QRect, loads: _Loads) -> None:
    """A bar for each leg, in a pale box as tall as its limit; the cars too, where they fit."""
    width = min(rect.width() / len(loads.legs), 44.0)
    tallest = max(1.0, *(leg.room for leg in loads.legs))
    labelled = width >= painter.fontMetrics().horizontalAdvance(str(loads.peak)) + 18
    bar = width * 0.45 if labelled else width - min(2.0, width / 4)
    painter.setPen(QColor(colours().text))
    for number, leg in enumerate(loads.legs):
        left = rect.x() + number * width
        for height, colour in ((leg.room, colours().line), (leg.used, colours().loads[leg.band])):
            pixels = max(1.0, rect.height() * height / tallest) if height else 0.0
            top = rect.y() + rect.height() - pixels
            painter.fillRect(QRectF(left, top, bar, pixels), QColor(colour))
        if labelled:
            beside = QRectF(left + bar + 2, rect.y(), width - bar - 2, rect.height())
            painter.drawText(beside, Qt.AlignmentFlag.AlignVCenter, str(leg.cars))
