"""Why the selected job is late; with none selected, the jobs that are."""

from collections import Counter

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from railsched_gui.controller.advice import Explainer
from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import RideMark, Tone
from railsched_gui.model.advice.findings import Case, Diagnosis
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count, natural_keys
from railsched_gui.model.edits.week.later_trains import LaterTrains, later_trains
from railsched_gui.model.plan import Part, ReasonKind, Ride, Status
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.model.scenario.loads import Limit
from railsched_gui.views.advice.remedies import RemedyList
from railsched_gui.views.advice.ways import MOST_LISTED, Ways
from railsched_gui.views.kit.text import ElidedLabel, plain_label
from railsched_gui.views.kit.widgets import icon_button
from railsched_gui.views.shell.watching import Watcher


class WhyLate(QWidget):
    """With no late job selected, it lists them."""

    def __init__(self, explainer: Explainer, remedies: RemedyList) -> None:
        super().__init__(accessibleName="Why late")
        self._explainer, self._controller = explainer, explainer.controller
        self._came_from: str | None = None
        self._listed: Replay | None = None
        self._overview = ""
        self.heading = ElidedLabel(role="heading")
        self.back = icon_button("back", "Back", self._go_back)
        self.cases = QComboBox()
        self.cases.setAccessibleName("Cars of the job")
        self.cases.activated.connect(self._show)
        self.verdict = plain_label(wrap=True)
        self.offer = QPushButton()
        self.offer.clicked.connect(self._take_offer)
        self._later: LaterTrains | None = None
        self.rows, self.remedies = Ways(), remedies
        self.rows.chosen.connect(self._go_to)
        self.setFocusProxy(self.rows)
        top = QHBoxLayout()
        top.addWidget(self.back)
        top.addWidget(self.heading, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.addLayout(top)
        for widget in (self.cases, self.verdict, self.offer):
            layout.addWidget(widget)
        layout.addWidget(self.rows, 3)
        layout.addWidget(remedies, 2)
        remedies.watch_with(self)
        watcher = Watcher(self, explainer)
        watcher.redraw.connect(self._start_over)
        self._controller.selection.changed.connect(watcher.follow)
        self._controller.planner.planned.connect(watcher.follow)

    def _start_over(self) -> None:
        answer, replay = self._explainer.answer, self._controller.planner.current
        self.cases.clear()
        if answer and replay:
            job = replay.scenario.job_named[answer.job]
            self.cases.addItems([_fate(job, case.part) for case in answer.cases])
        self.cases.setVisible(self.cases.count() > 1)
        self._show()

    def _show(self) -> None:
        explainer, replay = self._explainer, self._controller.planner.current
        job = replay.scenario.job_named.get(explainer.job or "") if replay else None
        self.back.setVisible(job is not None)
        marks: list[RideMark] = []
        listing = replay is not None and (job is None or not explainer.job_is_late)
        if not (listing and replay is self._listed):
            self.rows.clear()
            self._listed = None
        if replay is None:
            self._say("Why late", "Waiting for the plan…")
        elif job is None or listing:
            self._list_late(replay, job)
        elif explainer.answer is None:
            part = next(p for p in replay.parts_of(job.name) if p.status is not Status.ON_TIME)
            waiting = explainer.refusal or "Looking for a better way…"
            self._say(_title(replay.scenario, job), f"{_fate_and_reason(job, part)}\n{waiting}")
        else:
            case = explainer.answer.cases[self.cases.currentIndex()]
            self._say(_title(replay.scenario, job), _verdict(replay.scenario, job, case))
            self.rows.list_case(replay.scenario, case)
            if case.verdict is not Diagnosis.NO_SOONER:
                marks = [RideMark(ride, Tone.GOOD) for ride in case.best]
            marks += [RideMark(ride, Tone.BAD, "full") for ride in _full_legs(case)]
        explainer.mark(marks)
        self._offer_later_trains(replay, None if listing else job)

    def _offer_later_trains(self, replay: Replay | None, job: Job | None) -> None:
        parts = () if replay is None else replay.parts_of(job.name) if job else replay.plan.parts
        self._later = later_trains(self._controller.session.scenario, parts)
        self.offer.setVisible(self._later is not None)
        self.offer.setText(self._later.label if self._later else "")

    def _take_offer(self) -> None:
        if self._later:
            self._controller.session.edit(self._later.label, self._later.change)

    def _say(self, heading: str, verdict: str) -> None:
        self.heading.setText(heading)
        self.verdict.setText(verdict)

    def _list_late(self, replay: Replay, job: Job | None) -> None:
        if replay is not self._listed:
            self._listed, self._overview = replay, self._fill(replay.scenario, replay.plan.parts)
        if job:
            self._say(_title(replay.scenario, job), f"This job is on time. {self._overview}")
        else:
            self._say("Late and undelivered jobs", self._overview)

    def _fill(self, scenario: Scenario, parts: tuple[Part, ...]) -> str:
        """List the late jobs, and sum them up."""
        late: dict[str, list[Part]] = {}
        for part in parts:
            if part.status is not Status.ON_TIME:
                late.setdefault(part.job, []).append(part)
        keys = dict(zip(late, natural_keys(list(late)), strict=True))
        listed = list(late)
        if len(late) > MOST_LISTED:
            listed.sort(
                key=lambda job: (not any(x.reason and x.reason.leg for x in late[job]), keys[job])
            )
        said = "Every car is on time." if parts else "There are no jobs yet."
        if late:
            cars = count(
                sum(part.cars for each in late.values() for part in each), "car is", "cars are"
            )
            said = f"{cars} late or not delivered. Choose a job to see why."
            if self._controller.planner.busy:
                said = f"The search goes on. In the plan on show, {said}"
            if len(late) > MOST_LISTED:
                said += " The Jobs table has them all; this list favours those that met a limit."
        for name in sorted(listed[:MOST_LISTED], key=keys.__getitem__):
            job = scenario.job_named[name]
            self.rows.add([f"{name} to {job.destination}", _fates(job, late[name])], name)
        return said

    def _go_to(self, target: str | Ride) -> None:
        if isinstance(target, str):
            self._came_from = self._explainer.job if self._explainer.job_is_late else None
            self._controller.reveal(Place(Ref(Kind.JOB, target)))
        else:
            self._controller.revealed.emit(Place(Ref(Kind.TRAIN, target.train), time=target.depart))

    def _go_back(self) -> None:
        job, self._came_from = self._came_from, None
        if job is None or job == self._explainer.job:
            self._controller.selection.clear()
        else:
            self._controller.reveal(Place(Ref(Kind.JOB, job)))


def _title(scenario: Scenario, job: Job) -> str:
    due = "" if job.due is None else f", due {scenario.clock.show(job.due)}"
    return f"{job.name}: {job.origin} to {job.destination}{due}"


def _fate(job: Job, part: Part) -> str:
    fate = _punctuality(job, part.rides[-1].arrive) if part.delivered else part.status.value
    return f"{count(part.cars, 'car')} {fate}"


def _fates(job: Job, parts: list[Part]) -> str:
    """`2 cars 5 h late`, or `3 cars late, 1 car undelivered` where they fare differently."""
    if len(parts) == 1:
        return _fate(job, parts[0])
    cars: Counter[Status] = Counter()
    for part in parts:
        cars[part.status] += part.cars
    return ", ".join(f"{count(number, 'car')} {status}" for status, number in cars.items())


def _full_legs(case: Case) -> list[Ride]:
    """Those of the best way, and the bottleneck if that is on another."""
    legs = [block.ride for block in case.blocks if block.limit is not Limit.SIDING]
    reason = case.part.reason
    if reason and reason.kind is ReasonKind.TRAIN_FULL and (leg := reason.leg):
        shown = any(x.train == leg.train and x.depart <= leg.depart < x.arrive for x in legs)
        legs += [] if shown else [leg]
    return legs


def _fate_and_reason(job: Job, part: Part) -> str:
    reason = f" {part.reason.text.rstrip('.')}." if part.reason else ""
    return f"{_fate(job, part)}.{reason}"


def _punctuality(job: Job, arrive: int) -> str:
    return (
        "on time" if job.due is None or arrive <= job.due else f"{duration(arrive - job.due)} late"
    )


def _verdict(scenario: Scenario, job: Job, case: Case) -> str:
    part = case.part
    they = "it" if part.cars == 1 else "they"
    if case.verdict is Diagnosis.NO_WAY:
        finding = "Even an empty railway would not help."
    elif case.verdict is Diagnosis.NO_SOONER:
        finding = f"Even on an empty railway {they} would arrive no sooner than this:"
    else:
        arrive = case.best[-1].arrive
        finding = (
            f"On an empty railway {they} would {'have arrived' if case.hindsight else 'arrive'} "
            f"at {scenario.clock.show(arrive)}, {_punctuality(job, arrive)}, by this way"
        )
        if case.verdict is Diagnosis.BLOCKED:
            finding += ":"
        elif case.hindsight:
            finding += ", which it is now too late to take:"
        else:
            finding += ", which has room; another aim or method may use it:"
    return f"{_fate_and_reason(job, part)}\n{finding}"
