"""What must be said before a plan goes on paper, and on the paper itself."""

from PySide6.QtWidgets import QWidget

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.storage import SUFFIX
from railsched_gui.views.kit.questions import ask
from railsched_gui.views.papers.pages import Imprint

OUT_OF_DATE = "OUT OF DATE: this plan is from before the last change."
PROVISIONAL = "PROVISIONAL: the search for a better plan had not finished."
_ANYWAY = "Use it anyway"
_WAIT = "Not yet"


def plan_caution(controller: Controller) -> str:
    planner = controller.planner
    return OUT_OF_DATE if planner.stale else PROVISIONAL if planner.busy else ""


def imprint_of_plan(controller: Controller) -> Imprint:
    outcome = controller.planner.outcome
    left_out = f"The plan leaves out {outcome.left_out}." if outcome and outcome.left_out else ""
    railway = controller.storage.title.removesuffix(SUFFIX).removesuffix(".xlsx")
    return Imprint(railway, f"{plan_caution(controller)} {left_out}".strip())


def confirm_unfinished_plan(parent: QWidget, controller: Controller) -> bool:
    if not plan_caution(controller):
        return True
    question = "The plan is from before your last change."
    if not controller.planner.stale:
        question = "The search for a better plan is still running."
    detail = "If you use it, every page says so."
    return ask(parent, question, detail, [_WAIT, _ANYWAY]) == _ANYWAY


def confirm_missing_fonts(parent: QWidget, warning: str) -> bool:
    return not warning or ask(parent, warning, "", ["Save anyway"]) is not None
