"""Keeps the timeline in step with the plan, the selection and the playback."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QComboBox

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.days import Almanac
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import DAY
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario import Track
from railsched_gui.model.scenario.corridors import (
    Corridor,
    corridor_for,
    corridors,
    distances,
    path_of,
    shows,
)
from railsched_gui.model.scenario.week import run_in_hand
from railsched_gui.views.kit.widgets import Pane, icon_button, named
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.timeline.backdrop import Emphasis
from railsched_gui.views.timeline.conflicts import ConflictMarks
from railsched_gui.views.timeline.corridor_work import CorridorWork
from railsched_gui.views.timeline.day_chooser import DayChooser
from railsched_gui.views.timeline.diagram import Diagram
from railsched_gui.views.timeline.gestures import TimelineGestures, retime
from railsched_gui.views.timeline.legend import Legend
from railsched_gui.views.timeline.motion import Playhead
from railsched_gui.views.timeline.plot import TimelinePlot

_NUDGE_MINUTES = 5
_LONGEST_DAY = 36 * 60


class Timeline(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._controller = controller = shell.controller
        self.corridor: Corridor = ()
        self._listed: list[Corridor] = []
        self._tracks: tuple[Track, ...] = ()
        self._replay: Replay | None = None
        self._call: tuple[int, str] | None = None
        self._to_follow: Ref | None = None
        self._fitted = self._chosen = False
        self.plot, self.legend = TimelinePlot(), Legend()
        self._gestures = TimelineGestures(shell, self.plot)
        self.conflicts = ConflictMarks(controller, self.plot)
        self.chooser = named(QComboBox(minimumContentsLength=8), "Corridor")
        self.chooser.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.chooser.activated.connect(self._choose)
        pane = Pane("Timeline", self.plot)
        pane.setFocusProxy(self.plot)
        pane.header.addWidget(self.chooser, 4)
        self.days = DayChooser(self.plot)
        self._opened_on: Almanac | None = None
        self._now: int | None = None
        pane.header.addWidget(self.days)
        pane.header.addStretch(1)
        pane.header.addWidget(icon_button("fit", "Fit the timeline", self.plot.fit))
        pane.body.addWidget(self.legend)
        shell.add_picture(pane, "Timeline")
        add = partial(shell.add_action, "Edit/trains", workspace=DISPATCH)
        self._nudges = [
            add("Train 5 Minutes Earlier", partial(self._nudge, -_NUDGE_MINUTES), "Alt+Left"),
            add("Train 5 Minutes Later", partial(self._nudge, _NUDGE_MINUTES), "Alt+Right"),
        ]
        shell.fit_requested.connect(self._fit)
        shell.zoom_requested.connect(self._zoom)
        controller.session.replaced.connect(self._start_afresh)
        controller.planner.planned.connect(self._queue_catch_up)
        controller.planner.state_changed.connect(self._queue_catch_up)
        controller.marks.changed.connect(self._queue_catch_up)
        controller.selection.changed.connect(self._follow_selection)
        controller.revealed.connect(self._reveal)
        controller.playback.time_changed.connect(self._show_time)
        controller.playback.step_changed.connect(self._show_step)
        self._draw()
        self._emphasise()

    def _start_afresh(self) -> None:
        self.corridor, self._fitted, self._chosen = (), False, False

    def _queue_catch_up(self) -> None:
        self._shell.updates.request(self._catch_up)

    def _catch_up(self) -> None:
        planner = self._controller.planner
        replay = planner.replay or planner.timetable_only
        if replay is not self._replay:
            self._replay = replay
            self._draw()
        if replay and not self._fitted:
            self._fitted = bool(replay.timetable.legs or replay.cancelled)
            self.plot.fit()
            self._opened_on = None
        self._follow_days()
        if ref := self._to_follow:
            ref = self._run_to_show(ref)
            self._show_path(path := self._path(ref))
            if ref.kind is Kind.TRAIN:
                self._show_run(ref.name)
            elif ref.kind is Kind.JOB:
                self._show_journey(ref.name)
            # A record that has just been made is followed when its plan arrives.
            if path or not planner.stale:
                self._to_follow = None
        self._emphasise()

    @property
    def _almanac(self) -> Almanac | None:
        """None where weekdays would say nothing: within one day, or without days or dates."""
        scenario, span = self._controller.session.scenario, self._span
        if scenario.repeats or (scenario.start_date and span[1] - span[0] > _LONGEST_DAY):
            return scenario.almanac
        return None

    @property
    def _span(self) -> tuple[float, float]:
        return (self.plot.diagram and self.plot.diagram.time_span()) or (0, 0)

    def _follow_days(self) -> None:
        """Open on the day in hand, and again when another day takes its place."""
        session, almanac = self._controller.session, self._almanac
        self.days.list_days(almanac, int(self._span[1] // DAY) + 1)
        if almanac is None or self._replay is None or self._controller.planner.stale:
            self._opened_on = self._opened_on if almanac else None
            return
        now = session.document.operations.now
        day = int(self._span[0] if now is None else now) // DAY + 1
        start, end = self.plot.view.viewRange()[0]
        now_left_view = now is not None and now != self._now and not start <= now <= end
        if almanac != self._opened_on or now_left_view:
            self.days.show_day(day)
        self._opened_on, self._now = almanac, now

    def _run_to_show(self, ref: Ref) -> Ref:
        """Of a train or job that repeats, the run that is in view or comes next."""
        start = max(int(self.plot.view.viewRange()[0][0]), 0)
        return run_in_hand(self._controller.session.scenario, ref, start)

    def _show_run(self, train: str) -> None:
        if self._replay and (span := self._replay.timetable.spans.get(train)):
            legs = self._replay.timetable.legs
            show = self.plot.bring_into_view if self.plot.zoomed else self.plot.take_in
            show(legs[span[0]].depart, legs[span[-1]].arrive)

    def _show_journey(self, name: str) -> None:
        """From the ready mark to the last arrival, and to the due mark unless that is far off."""
        if self._replay and (job := self._replay.scenario.job_named.get(name)):
            rides = (ride for part in self._replay.parts_of(name) for ride in part.rides)
            end = max((ride.arrive for ride in rides), default=job.ready)
            if job.due is not None and job.due <= end + DAY:
                end = max(end, job.due)
            self.plot.take_in(job.ready, end)

    def _draw(self) -> None:
        replay = self._replay
        listed = corridors(replay.scenario) if replay else []
        if not (replay and self._chosen and distances(replay.scenario, self.corridor)):
            work = CorridorWork(replay) if replay else None
            self.corridor = work.busiest() if work else ()
            # Once there are cars to choose by, the choice stands: no replan moves the view.
            self._chosen = bool(work and work.along(self.corridor)[0])
        elif replay.scenario.tracks != self._tracks:
            # A chosen corridor grows with the track that is laid beyond its ends.
            self.corridor = next((c for c in listed if shows(c, self.corridor)), self.corridor)
        self._tracks = replay.scenario.tracks if replay else ()
        if self.corridor and self.corridor not in listed:
            listed.append(self.corridor)
        if listed != self._listed:
            self._listed = listed
            self.chooser.clear()
            self.chooser.addItems([_title(corridor) for corridor in listed])
        self.chooser.setVisible(len(listed) > 1)
        self._shell.dispatch.corridor = self.corridor
        if replay is None or not self.corridor:
            self.plot.show_diagram(None, "Trains appear here, time across and stations down.")
        else:
            self.chooser.setCurrentIndex(listed.index(self.corridor))
            self.plot.show_diagram(Diagram(replay, self.corridor), self._advice(replay))
        self.legend.show_for(self.plot.diagram)

    def _advice(self, replay: Replay) -> str:
        if replay.timetable.legs or replay.cancelled:
            return ""
        if self._controller.session.scenario.trains:
            return "No train can run. The Problems tab says why."
        return "No trains yet. Add one on the map."

    def _emphasise(self) -> None:
        controller = self._controller
        operations = controller.session.document.operations
        self.plot.emphasise(
            Emphasis(
                controller.selection.planned,
                controller.marks.rides,
                operations,
                controller.planner.dimmed,
                self._almanac,
            )
        )
        for action in self._nudges:
            action.setEnabled(self._selected_train() is not None)

    def _choose(self, index: int) -> None:
        self.corridor, self._chosen = self._listed[index], True
        self._draw()

    def _show_path(self, path: Corridor) -> None:
        if self._replay and path and not shows(self.corridor, path):
            self.corridor = corridor_for(self._replay.scenario, path) or self.corridor
            self._chosen = True
            self._draw()

    def _follow_selection(self) -> None:
        selection = self._controller.selection
        follows = len(selection.refs) == 1 and not self._gestures.selecting
        self._to_follow = selection.current if follows else None
        self._queue_catch_up()

    def _path(self, ref: Ref) -> Corridor:
        if (replay := self._replay) is None:
            return ()
        scenario, timetable = replay.scenario, replay.timetable
        if ref.kind is Kind.TRAIN and (train := scenario.train_named.get(ref.name)):
            return path_of(scenario, [call.station for call in train.calls])
        if ref.kind is Kind.JOB and (job := scenario.job_named.get(ref.name)):
            rides = next((p.rides for p in replay.parts_of(job.name) if p.rides), ())
            calls = [timetable.legs[n].end for ride in rides for n in timetable.legs_of(ride) or ()]
            return path_of(scenario, [job.origin, *(calls or [job.destination])])
        if ref.kind is Kind.TRACK:
            return next(((t.start, t.end) for t in scenario.tracks if t.name == ref.name), ())
        return (ref.name,) if ref.kind is Kind.STATION else ()

    def _reveal(self, place: Place) -> None:
        self._to_follow = place.ref
        self._queue_catch_up()
        if place.time is not None:
            self.plot.bring_into_view(place.time)

    def _show_time(self) -> None:
        playback, before = self._controller.playback, self.plot.playhead
        if before and before.time != playback.time and not playback.loading:
            self.plot.bring_into_view(playback.time)
        self.plot.show_playhead(Playhead(playback.time, self._call) if playback.count else None)

    def _show_step(self) -> None:
        playback, outcome = self._controller.playback, self._controller.planner.outcome
        self._call = None
        if outcome and playback.step is not None:
            train, station, time = outcome.steps.call(playback.step)
            self._call = time, station
            if station not in self.corridor and not (playback.playing or playback.loading):
                self._show_path(self._path(Ref(Kind.TRAIN, train)))
        self._show_time()

    def _selected_train(self) -> str | None:
        ref = self._controller.selection.current
        if ref is None or ref.kind is not Kind.TRAIN:
            return None
        document = self._controller.session.document
        known = (
            ref.name in document.scenario.train_named or ref.name in document.planned.train_named
        )
        return ref.name if known else None

    def _nudge(self, minutes: int) -> None:
        if train := self._selected_train():
            retime(self._shell, train, minutes)

    def _fit(self) -> None:
        if self.plot.isVisible():
            self.plot.fit()

    def _zoom(self, factor: float) -> None:
        pictures, focus = self._shell.dispatch.pictures, self._shell.window.focusWidget()
        elsewhere = focus is not None and focus is not self.plot and pictures.isAncestorOf(focus)
        if self.plot.isVisible() and (not elsewhere or focus is self.chooser):
            self.plot.view.scaleBy(x=1 / factor)


def _title(corridor: Corridor) -> str:
    via = f" via {corridor[len(corridor) // 2]}" if len(corridor) > 2 else ""
    return f"{corridor[0]} – {corridor[-1]}{via}"
