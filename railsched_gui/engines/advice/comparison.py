"""The same day planned by every method."""

import time
from collections.abc import Iterator

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.advice.findings import COMPARED, Trial, deliveries
from railsched_gui.model.document import Request


def compare_methods(request: Request, stop: Stop = never) -> Iterator[Trial]:
    """Each plans afresh. A stopped optimiser still gives the best plan that it has."""
    for method in COMPARED:
        if stop():
            return
        started = time.monotonic()
        settings = request.settings._replace(method=method)
        plan = plan_day(request._replace(settings=settings, present=()), stop)
        yield Trial(method, plan, time.monotonic() - started, *deliveries(plan.parts))
