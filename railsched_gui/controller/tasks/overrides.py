"""Deciding which overrides can be made."""

import contextlib
from collections.abc import Sequence

from railsched_gui.controller.tasks.planning import sound_part
from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.operations import add_override
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override


def check_overrides(
    control: Control, request: Request, overrides: Sequence[Override]
) -> Sequence[Override]:
    """All of them, unless one is impossible: then `EditRefused` gives the reason."""
    from railsched_gui.engines.operations.override_check import check_override

    request = sound_part(request)
    for override in overrides:
        operations = add_override(Document(operations=request.operations), override).operations
        request = request._replace(operations=operations)
        check_override(request, override, control.stop)
    return overrides


def rush_overrides(control: Control, request: Request, job: str) -> Sequence[Override]:
    """The pin that sends a job the fastest way; none if no such pin can be honoured."""
    from railsched_gui.engines.operations.override_check import fastest_pin

    pin = fastest_pin(sound_part(request), job)
    with contextlib.suppress(EditRefused):
        return check_overrides(control, request, [pin] if pin else [])
    return []
