"""Why the selected job is late, what would improve the plan, and how the methods compare."""

from dataclasses import replace

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.inquiry import Inquiry, Question
from railsched_gui.controller.tasks.advice import explain_job, seek_remedies, try_methods
from railsched_gui.model.advice.findings import Explanation, Remedies, Remedy, Trial
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.advice import widened
from railsched_gui.model.plan import Status
from railsched_gui.model.scenario.validation import validate
from railsched_gui.model.scenario.week import runs_of
from railsched_gui.model.settings import METHOD_LABELS, Method


class Explainer(Inquiry[Explanation]):
    """Asks why the selected job is late or undelivered."""

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, explain_job)
        controller.selection.changed.connect(self.refresh)

    @property
    def job(self) -> str | None:
        """The job selected last; of one that repeats, the first occurrence that is not on time."""
        name = next(reversed(self.controller.selection.names(Kind.JOB)), None)
        if name is None:
            return None
        occurrences = runs_of(self.controller.session.scenario, Ref(Kind.JOB, name))
        return next(filter(self._is_late, occurrences), occurrences[0] if occurrences else name)

    @property
    def job_is_late(self) -> bool:
        return self._is_late(self.job)

    def _is_late(self, job: str | None) -> bool:
        replay = self.controller.planner.current
        parts = replay.parts_of(job) if replay and job else []
        return any(part.status is not Status.ON_TIME for part in parts)

    def question(self) -> Question | None:
        replay = self.controller.planner.current
        if replay is None or not self.job_is_late:
            return None
        return self.controller.planner.request()._replace(present=()), replay.plan, self.job


class Improver(Inquiry[Remedies]):
    """Asks which changes to the trains would improve the plan."""

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, seek_remedies)

    def question(self) -> Question | None:
        planner = self.controller.planner
        if (replay := planner.finished) is None or not replay.plan.parts:
            return None
        request = planner.request()
        return request._replace(present=request.present and replay.plan.parts), replay.plan

    def apply(self, remedy: Remedy) -> bool:
        """The edit brings its confirmed plan along, so no shorter search can lose the gain."""

        def change(document: Document) -> Document:
            whole = document.scenario
            scenario = widened(whole, validate(whole).sound, remedy.widenings, remedy.easings)
            return replace(document, scenario=scenario, plan=remedy.plan)

        names = [more.train for more in remedy.widenings] + [x.station for x in remedy.easings]
        only_longer = not remedy.easings and not any(more.weight for more in remedy.widenings)
        verb = "Lengthen" if only_longer else "Ease limits of"
        return self.controller.session.edit(f"{verb} {', '.join(names)}", change)


class Comparer(Inquiry[tuple[Trial, ...]]):
    """Plans the document with every method."""

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, try_methods)

    def question(self) -> Question | None:
        request = self.controller.planner.request()
        settings = request.settings._replace(method=Method.AUTO)
        return (request._replace(settings=settings, present=()),)

    def adopt(self, trial: Trial) -> None:
        """Make a method the document's, with the plan that it made."""

        def change(document: Document) -> Document:
            settings = document.settings._replace(method=trial.method)
            return replace(document, settings=settings, plan=trial.plan)

        self.controller.session.edit(f"Use {METHOD_LABELS[trial.method].lower()}", change)
