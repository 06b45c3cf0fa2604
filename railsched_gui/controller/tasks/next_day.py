"""Closing a day."""

from collections.abc import Sequence

from railsched_gui.controller.workers.loop import Control
from railsched_gui.model.document import Request
from railsched_gui.model.edits.next_day import NextDay, next_day
from railsched_gui.model.plan import Part


def close_day(_: Control, request: Request, parts: Sequence[Part]) -> NextDay:
    return next_day(request, parts)
