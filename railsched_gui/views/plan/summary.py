"""Words the dispatch plan for the result strip."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.tasks.planning import Planned
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan import Figures, Proof, Status
from railsched_gui.model.plan.criteria import TARDINESS, TRANSIT, WORST_LATENESS, criteria_of
from railsched_gui.model.plan.gap import gap_text
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Settings
from railsched_gui.views.kit.result_strip import Figure
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.shell.subset import Subset

_MOST_FIGURES = 5
_DELIVERED = Status.ON_TIME, Status.LATE


class PlanSummary(QObject):
    """Fills the result strip with the plan's figures, its proof and the search's progress."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._controller, self._strip = shell, shell.controller, shell.dispatch.strip
        self._strip.stop_requested.connect(self._controller.planner.stop)
        self._controller.planner.planned.connect(self._show)
        self._controller.planner.state_changed.connect(self._show)
        self._controller.storage.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        planner, activity = self._controller.planner, self._controller.storage.activity
        settings = self._controller.session.document.settings
        outcome, progress = planner.outcome, planner.progress
        if activity and activity != "Saving":
            self._strip.show_result([Figure(f"{activity}…")], None)
        elif planner.stale and not planner.busy:
            retry = Figure("No plan: search again", Tone.BAD, planner.replan, "Click to retry.")
            self._strip.show_result([retry], None)
        elif outcome is None:
            self._strip.show_result([Figure("Planning…" * planner.busy)], None)
        elif not outcome.replay.plan.figures.cars:
            troubles = self._left_out(outcome) + self._conflicts(outcome)
            self._strip.show_result([Figure(self._next_step()), *troubles], None)
        else:
            plan = outcome.replay.plan
            figures, proof = plan.figures, plan.proof
            if progress and not planner.stale:
                figures = progress.figures
                gap = gap_text(settings.objective, figures, progress.bounds)
                proof = Proof(False, f"Searching. {gap or ''}".strip(), proof.details)
            if planner.busy and planner.stopping:
                proof = Proof(False, "Stopped. Writing out the best plan…", proof.details)
            self._strip.show_result(self._worded(figures, outcome, settings), proof)
        share = progress.seconds / settings.time_limit if progress else None
        self._strip.set_busy(planner.busy or bool(activity), planner.dimmed and planner.busy, share)

    def _next_step(self) -> str:
        scenario = self._controller.session.scenario
        for missing, advice in (
            (len(scenario.stations) < 2, "Start by placing stations on the map, or open a sample"),
            (not scenario.tracks, "Next, lay track: drag from one station to another"),
            (not scenario.trains, "Next, add a train: with the Train tool, click its two ends"),
        ):
            if missing:
                return advice
        return "Next, add jobs: type in the table, or drag on the map with the Job tool"

    def _worded(self, figures: Figures, outcome: Planned, settings: Settings) -> list[Figure]:
        words = self._troubles(figures, outcome)
        delivered, on_time, worst = figures.delivered, figures.on_time, figures.max_lateness_min
        tone = Tone.PLAIN if words else Tone.GOOD
        of_all = f"{delivered:,} of {count(figures.cars, 'car')} delivered"
        # Beside the count of undelivered cars, this one says nothing new.
        spare = delivered < figures.cars
        words.append(self._about(of_all, tone, "delivered", *_DELIVERED)._replace(spare=spare))
        words.append(self._about(f"{on_time:,} on time", tone, "on time", Status.ON_TIME))
        criteria = criteria_of(settings.objective)
        if weighted := figures.weighted:
            first = criteria[0]
            counted = f"by importance {figures.of(first):,} of {weighted.cars:,} {first.words}"
            statuses = (Status.ON_TIME,) if first.figure == "on_time" else _DELIVERED
            words.append(self._about(counted, Tone.PLAIN, first.words, *statuses))
        if TARDINESS in criteria and figures.late_min:
            in_all = f"{duration(figures.late_min)} late in all"
            words.append(self._about(in_all, Tone.WARNING, "late", Status.LATE))
        if worst is not None and worst <= 0 and WORST_LATENESS in criteria:
            early = f"at least {duration(worst)} early" if worst else "no time to spare"
            words.append(self._about(early, Tone.PLAIN, "on time", Status.ON_TIME))
        if delivered and TRANSIT in criteria:
            mean = f"mean transit {duration(round(figures.transit_min / delivered))}"
            words.append(self._about(mean, Tone.PLAIN, "delivered", *_DELIVERED))
        trains = partial(self._shell.subset_requested.emit, Subset(Kind.TRAIN))
        if len(words) < _MOST_FIGURES and (empty := outcome.replay.empty_share()) is not None:
            unused = f"{empty:.0%} of room unused"
            words.append(Figure(unused, Tone.PLAIN, trains, "Click for each train's load.", True))
        if settings.first is not None:
            words.append(Figure(f"first {count(settings.first, 'train')} only", Tone.WARNING))
        return words

    def _troubles(self, figures: Figures, outcome: Planned) -> list[Figure]:
        stranded, late = outcome.stranded, figures.delivered - figures.on_time
        everything = count(figures.cars, "car")
        words = [
            self._about(f"{cars:,} of {everything} {status}", Tone.BAD, status, status)
            for status, cars in (
                (Status.STRANDED, stranded),
                (Status.UNDELIVERED, figures.cars - figures.delivered - stranded),
            )
            if cars > 0
        ]
        if late:
            by = f"{'by up to' if late > 1 else 'by'} {duration(figures.max_lateness_min or 0)}"
            text = f"{count(late, 'car')} late, {by}"
            words.append(self._about(text, Tone.WARNING, "late", Status.LATE))
        return words + self._left_out(outcome) + self._conflicts(outcome)

    def _conflicts(self, outcome: Planned) -> list[Figure]:
        text, show = count(len(outcome.conflicts), "conflict"), self._shell.problems_requested.emit
        return [Figure(text, Tone.BAD, show, "Click for the problems.")] * bool(outcome.conflicts)

    def _left_out(self, outcome: Planned) -> list[Figure]:
        text, show = f"{outcome.left_out} left out", self._shell.problems_requested.emit
        return [Figure(text, Tone.BAD, show, "Click for the problems.")] * bool(outcome.left_out)

    def _about(self, text: str, tone: Tone, title: str, *statuses: Status) -> Figure:
        """A figure that leads to the jobs with such cars."""

        def keeps(jobs: Sequence[Job]) -> list[bool]:
            outcome = self._controller.planner.outcome
            return outcome.jobs.having(jobs, statuses) if outcome else [False] * len(jobs)

        show = partial(self._shell.subset_requested.emit, Subset(Kind.JOB, title, keeps))
        return Figure(text, tone, show, "Click for these jobs.")
