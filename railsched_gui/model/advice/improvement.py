"""Improve the Timetable: what may be changed, and the changes that were found."""

from typing import NamedTuple

from railsched_gui.model.advice.effects import Effect
from railsched_gui.model.advice.train_changes import TrainChange
from railsched_gui.model.base.times import DAY, Clock, duration
from railsched_gui.model.base.wording import count, listing, train_called
from railsched_gui.model.plan import Figures, Plan
from railsched_gui.model.plan.criteria import DELIVERED, ON_TIME, criteria_of
from railsched_gui.model.scenario import Train
from railsched_gui.model.settings import METHOD_LABELS, Method, Settings
from railsched_gui.model.single_track.records import Wait
from railsched_gui.model.single_track.wording import awaited

MOST_SHIFT = DAY
MOST_EXTRAS = 100
USUAL_SECONDS = 30.0


class Allowance(NamedTuple):
    """Any time may move by `shift` minutes either way. With `resolve`, trains may also wait as
    long as it takes to clear every conflict."""

    shift: int = 0
    extras: int = 0
    resolve: bool = False
    seconds: float = USUAL_SECONDS

    @property
    def allows_change(self) -> bool:
        return bool(self.shift or self.extras or self.resolve)


class Amendment(NamedTuple):
    """One line of an improvement: a change to a train, or else its waits on single track.

    `runs` is the train with all its amendments. The itineraries of `jobs` depend on the change.
    """

    runs: Train
    change: TrainChange | None = None
    waits: tuple[Wait, ...] = ()
    jobs: tuple[str, ...] = ()

    def text(self, clock: Clock) -> str:
        return self.change.text(clock) if self.change else holding(self.waits)

    @property
    def purpose(self) -> str:
        if self.waits:
            return "clears single track"
        return f"for {listing(self.jobs, 3)}" if self.jobs else "makes way for another change"


class Improvement(NamedTuple):
    """`plan` is verified for the amended timetable and these `settings`.

    While the search runs there is none, and `after` is the best so far. `conflicts` are counted
    before and after. `firm` says that the plan before was proven best.
    """

    amendments: tuple[Amendment, ...]
    before: Figures
    after: Figures
    settings: Settings
    plan: Plan | None = None
    effect: Effect = Effect()
    conflicts: tuple[int, int] = (0, 0)
    firm: bool = False

    @property
    def optimal(self) -> bool:
        """No timetable can do better only if every car counts in full."""
        criteria, after = criteria_of(self.settings.objective), self.after
        counts = (each.counts_cars and after.plain.of(each) == after.cars for each in criteria)
        return all(counts)

    @property
    def outcome(self) -> str:
        """`232 on time (221 before), 265 delivered (as before).`"""
        said, before, after = [], self.before, self.after
        for each in dict.fromkeys((*criteria_of(self.settings.objective), ON_TIME, DELIVERED)):
            was, now = (figures.plain.of(each) for figures in (before, after))
            if each.worst and now is None:
                continue
            show = _lateness if each.worst else "{:,}".format if each.counts_cars else duration
            figure = (
                f"at worst {show(now or 0)}" if each.worst else f"{show(now or 0)} {each.words}"
            )
            said.append(f"{figure} ({'as' if was == now else show(was or 0)} before)")
        text = f"{', '.join(said)}."
        first = criteria_of(self.settings.objective)[0]
        if after.weighted:
            text += f" By importance, {after.of(first):,} {first.words}"
            text += f" ({before.of(first):,} before)."
        if any(self.conflicts):
            was, now = self.conflicts
            text += f" {count(now, 'conflict')} ({'as' if was == now else f'{was:,}'} before)."
        return text

    @property
    def method_note(self) -> str:
        """To be said where the search has set a loading rule aside."""
        return f"The method becomes {METHOD_LABELS[self.settings.method]}, as in these figures."

    @property
    def verdict(self) -> str:
        if self.optimal:
            return f"Every car is {criteria_of(self.settings.objective)[0].words}."
        if not self.amendments:
            return "No change was found that gains anything. That is no proof that there is none."
        said = "This is the best that was found; it is not proven best."
        if not self.firm:
            said += " Nor was the plan before, so some of the gain may come from planning further."
        return said


def holding(waits: tuple[Wait, ...]) -> str:
    """`Hold Local 2 at Waldo for 7 min, to let Local 1 by`."""
    said = [
        f"{train_called(wait.train)} at {wait.station} for {duration(wait.minutes)}, "
        + (f"to let {awaited(wait)} by" if wait.others else "until the track opens")
        for wait in waits
    ]
    return f"Hold {'; '.join(said)}"


def searching_settings(settings: Settings) -> Settings:
    """A rule chosen by name would not make use of the changes."""
    by_rule = settings.method not in (Method.AUTO, Method.OPTIMISER)
    return settings._replace(method=Method.AUTO) if by_rule else settings


def _lateness(minutes: int) -> str:
    return f"{duration(abs(minutes))} {'early' if minutes < 0 else 'late'}"
