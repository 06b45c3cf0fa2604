"""Why the selected job is late, what would improve the plan, and how the methods compare."""

from dataclasses import replace

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.inquiry import Inquiry, Question
from railsched_gui.controller.tasks.advice import explain_job, seek_remedies, try_methods
from railsched_gui.model.advice.findings import Explanation, Remedies, Remedy, Trial
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.edits.advice import remedied
from railsched_gui.model.plan import Status
from railsched_gui.model.scenario.validation import validate
from railsched_gui.model.scenario.week import runs_of
from railsched_gui.model.settings import METHOD_LABELS, Method
from railsched_gui.model.single_track.sections import has_single_track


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
    """Asks which remedies would improve the plan, or clear a conflict."""

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, seek_remedies)

    def question(self) -> Question | None:
        return self._question_for(None)

    def _question_for(self, job: str | None) -> Question | None:
        planner = self.controller.planner
        replay = planner.finished
        if replay is None or not (replay.plan.parts or has_single_track(replay.scenario)):
            return None
        request = planner.request()
        return request._replace(present=request.present and replay.plan.parts), replay.plan, job

    def apply(self, remedy: Remedy) -> bool:
        """The edit brings its confirmed plan along, so no shorter search can lose the gain."""

        def change(document: Document) -> Document:
            sound = validate(document.scenario).sound
            return replace(remedied(document, sound, remedy.measures), plan=remedy.plan)

        return self.controller.session.edit(remedy.measures.title, change)


class JobImprover(Improver):
    """Asks which remedies would help the job that has been explained, in the process that did."""

    def __init__(self, explainer: Explainer) -> None:
        super().__init__(explainer.controller)
        self._explainer = explainer
        explainer.changed.connect(self.refresh)

    def question(self) -> Question | None:
        explained = self._explainer.answer
        return self._question_for(explained.job) if explained else None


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
