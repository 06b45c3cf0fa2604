"""The best schedule and the best bound so far, which the stages of an optimiser improve in turn."""

from collections.abc import Callable, Sequence

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.problem import Found, Runs, YardProblem
from railsched_gui.engines.yard.core.reordering import Scoring
from railsched_gui.model.work.scheduling.proofs import Argument, Ground
from railsched_gui.model.work.yard import YardMethod

_SECONDS_BETWEEN_REPORTS = 0.5


class Incumbent:
    """Until a valid schedule is found it holds the nearest miss, and `value` is None."""

    def __init__(
        self, problem: YardProblem, budget: Budget, report: Callable[[Found], None]
    ) -> None:
        self._problem, self._budget, self._report = problem, budget, report
        self._scoring = Scoring(problem)
        self._score: tuple[int, int, int] | None = None
        self._reported: tuple[int | None, int] | None = None
        self._next_report = 0.0
        self.runs: Runs = []
        self._crews: Sequence[int] = ()
        self.impossible = False
        self.bound = problem.floor()
        self._why = problem.argument(Ground.NO_WAITING, self.bound)

    @property
    def value(self) -> int | None:
        return self._score[1] if self._score and not self._score[0] else None

    @property
    def ceiling(self) -> int | None:
        """The most that a better schedule may cost."""
        return None if self.value is None else self.value - 1

    @property
    def settled(self) -> bool:
        return self.impossible or self.value == self.bound

    def offer(self, runs: Runs, crews: Sequence[int] = ()) -> bool:
        score = self._scoring.of(self._problem.ends(runs))
        if better := self._score is None or score < self._score:
            self._score, self.runs, self._crews = score, runs, crews
        return better

    def bounded(self, bound: int, ground: Ground) -> None:
        if bound > self.bound:
            self.bound, self._why = bound, self._problem.argument(ground, bound)

    def nothing_better(self, ground: Ground) -> None:
        """An exact search has finished."""
        if self.value is None:
            self.impossible = True
        else:
            self.bounded(self.value, ground)

    def going_on(self) -> bool:
        """Whether there is a gap and time to work on it. If so, any news is reported."""
        if self.settled or self._budget.spent():
            return False
        news = self.value is not None and (self.value, self.bound) != self._reported
        if news and (began := self._budget.elapsed()) >= self._next_report:
            self._reported = self.value, self.bound
            self._report(self._found(self._why))
            taken = self._budget.elapsed() - began
            self._next_report = began + max(_SECONDS_BETWEEN_REPORTS, 10 * taken)
        return True

    def result(self) -> Found:
        if self.impossible:
            return self._found(Argument(Ground.IMPOSSIBLE))
        return self._found(self._why, *(() if self.settled else (why_unsettled(self._budget),)))

    def _found(self, *evidence: Argument) -> Found:
        return Found(YardMethod.OPTIMISER, self.runs, self.bound, evidence, self._crews)


def why_unsettled(budget: Budget) -> Argument:
    if budget.stop():
        return Argument(Ground.STOPPED)
    return Argument(Ground.TIME_RAN_OUT if budget.spent() else Ground.TOO_LARGE)
