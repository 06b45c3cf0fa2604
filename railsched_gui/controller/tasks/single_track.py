"""Waits that clear the conflicts of what is sound in a document."""

from railsched_gui.controller.tasks.planning import sound_part
from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.document import Request
from railsched_gui.model.plan import Plan
from railsched_gui.model.single_track.records import Resolution


def seek_waits(control: Control, request: Request, plan: Plan) -> Resolution:
    from railsched_gui.engines.single_track.resolve import resolve_conflicts

    return resolve_conflicts(sound_part(request), plan, control.stop, control.report)
