"""The selected job's way on an empty railway, the full legs in that way, and who is on them."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QTreeWidgetItem, QVBoxLayout, QWidget

from railsched_gui.controller.advice import Explainer
from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.marks import RideMark, Tone
from railsched_gui.model.advice.findings import Block, Case, Diagnosis
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan import Part, Ride, Status
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario import Job, Scenario
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import ElidedLabel, plain_label
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.kit.widgets import icon_button
from railsched_gui.views.shell.watching import Watcher

_MOST_LISTED = 80


class WhyLate(QWidget):
    """With no late job selected, it lists them."""

    def __init__(self, explainer: Explainer) -> None:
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
        self.rows = Rows("Way and blocking cars", ["", ""])
        self.rows.setHeaderHidden(True)
        self.rows.chosen.connect(self._go_to)
        self.setFocusProxy(self.rows)
        top = QHBoxLayout()
        top.addWidget(self.back)
        top.addWidget(self.heading, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.addLayout(top)
        for widget in (self.cases, self.verdict, self.rows):
            layout.addWidget(widget)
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
            self._list_way(replay.scenario, case)
            if case.verdict is not Diagnosis.NO_SOONER:
                marks = [RideMark(ride, Tone.GOOD) for ride in case.best]
            marks += [RideMark(block.ride, Tone.BAD, "full") for block in case.blocks]
        explainer.mark(marks)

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
        late = [part for part in parts if part.status is not Status.ON_TIME]
        late.sort(key=lambda part: not (part.reason and part.reason.leg))
        said = "Every car is on time." if parts else "There are no jobs yet."
        if late:
            cars = count(sum(part.cars for part in late), "car is", "cars are")
            said = f"{cars} late or not delivered. Choose a job to see why."
            if self._controller.planner.busy:
                said = f"The search goes on. In the plan on show, {said}"
            if len(late) > _MOST_LISTED:
                said += " Those that met a full train come first; the Jobs table has them all."
        for part in late[:_MOST_LISTED]:
            job = scenario.job_named[part.job]
            self.rows.add([f"{job.name} to {job.destination}", _fate(job, part)], job.name)
        return said

    def _list_way(self, scenario: Scenario, case: Case) -> None:
        clock = scenario.clock
        for ride in case.best:
            times = f"{clock.show(ride.depart)} – {clock.show(ride.arrive)}"
            row = self.rows.add([f"{ride.train}: {ride.start} to {ride.end}", times], ride)
            font = row.font(0)
            font.setBold(True)
            row.setFont(0, font)
            for block in case.blocks:
                if (
                    block.ride.train == ride.train
                    and ride.depart <= block.ride.depart < ride.arrive
                ):
                    self._list_block(scenario, block, row)
        self.rows.expandAll()

    def _list_block(self, scenario: Scenario, block: Block, under: QTreeWidgetItem) -> None:
        ride = block.ride
        state = "Full" if block.load >= block.capacity else "Too full"
        cells = [f"{state}, {ride.start} to {ride.end}", f"{block.load:,} of {block.capacity:,}"]
        row = self.rows.add(cells, ride, under)
        for column in (0, 1):
            row.setForeground(column, QColor(colours().bad))
        for name, cars in block.aboard[:_MOST_LISTED]:
            job = scenario.job_named[name]
            due = "no due time" if job.due is None else f"due {scenario.clock.show(job.due)}"
            cells = [f"{name}, {count(cars, 'car')} to {job.destination}", due]
            self.rows.add(cells, name, row).setForeground(0, QColor(colours().accent))
        if (more := len(block.aboard) - _MOST_LISTED) > 0:
            self.rows.add([f"and {count(more, 'more job')}"], ride, row)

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
