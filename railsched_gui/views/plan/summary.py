"""Words the dispatch plan for the result strip."""

from PySide6.QtCore import QObject

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.tasks.planning import Planned
from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan import Figures, Proof
from railsched_gui.model.plan.criteria import TARDINESS, TRANSIT, WORST_LATENESS, criteria_of
from railsched_gui.model.plan.gap import gap_text
from railsched_gui.model.settings import Settings
from railsched_gui.views.shell.shell import Shell

_MOST_FIGURES = 5


class PlanSummary(QObject):
    """Fills the result strip with the plan's figures, its proof and the search's progress."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._controller, self._strip = shell.controller, shell.dispatch.strip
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
            self._strip.show_result([(f"{activity}…", Tone.PLAIN)], None)
        elif planner.stale and not planner.busy:
            self._strip.show_result([("No plan: Plan > Search Again retries", Tone.BAD)], None)
        elif outcome is None:
            self._strip.show_result([("Planning…" * planner.busy, Tone.PLAIN)], None)
        elif not outcome.replay.plan.figures.cars:
            self._strip.show_result([(self._next_step(), Tone.PLAIN), *_left_out(outcome)], None)
        else:
            plan = outcome.replay.plan
            figures, proof = plan.figures, plan.proof
            if progress and not planner.stale:
                figures = progress.figures
                gap = gap_text(settings.objective, figures, progress.bounds)
                proof = Proof(False, f"Searching. {gap or ''}".strip(), proof.details)
            if planner.busy and planner.stopping:
                proof = Proof(False, "Stopped. Writing out the best plan…", proof.details)
            self._strip.show_result(_worded(figures, outcome, settings), proof)
        share = progress.seconds / settings.time_limit if progress else None
        self._strip.set_busy(planner.busy or bool(activity), planner.dimmed and planner.busy, share)

    def _next_step(self) -> str:
        scenario = self._controller.session.scenario
        for missing, advice in (
            (len(scenario.stations) < 2, "Start by placing stations on the map, or open a sample"),
            (
                not scenario.tracks,
                "Next, lay track: take the track tool and drag between stations",
            ),
            (
                not scenario.trains,
                "Next, add a train: with the train tool, click its two ends",
            ),
        ):
            if missing:
                return advice
        return "Next, add jobs: type in the table, or drag on the map with the job tool"


def _left_out(outcome: Planned) -> list[tuple[str, Tone]]:
    return [(f"{outcome.left_out} left out: see Problems", Tone.BAD)] if outcome.left_out else []


def _worded(figures: Figures, outcome: Planned, settings: Settings) -> list[tuple[str, Tone]]:
    delivered, on_time, worst = figures.delivered, figures.on_time, figures.max_lateness_min
    words = [
        (f"{delivered:,} of {count(figures.cars, 'car')} delivered", Tone.PLAIN),
        (f"{on_time:,} on time", Tone.PLAIN),
    ]
    criteria = criteria_of(settings.objective)
    if weighted := figures.weighted:
        first = criteria[0]
        counted = f"{figures.of(first):,} of {weighted.cars:,} {first.words}"
        words.append((f"by importance {counted}", Tone.PLAIN))
    if TARDINESS in criteria and figures.late_min:
        words.append((f"{duration(figures.late_min)} late in all", Tone.WARNING))
    if worst is not None and worst > 0:
        words.append((f"worst {duration(worst)} late", Tone.WARNING))
    elif worst is not None and WORST_LATENESS in criteria:
        words.append((f"{duration(worst)} to spare", Tone.PLAIN))
    if stranded := outcome.stranded:
        words.append((f"{stranded:,} stranded", Tone.BAD))
    if delivered and TRANSIT in criteria:
        words.append(
            (f"mean transit {duration(round(figures.transit_min / delivered))}", Tone.PLAIN)
        )
    # The least of the figures gives way, so that the proof keeps its room.
    if len(words) < _MOST_FIGURES and (empty := outcome.replay.empty_share()) is not None:
        words.append((f"{empty:.0%} runs empty", Tone.PLAIN))
    if settings.first is not None:
        words.append((f"first {count(settings.first, 'train')} only", Tone.WARNING))
    return words + _left_out(outcome)
