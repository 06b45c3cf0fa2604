"""The entry point for planning a day, whether or not it has begun."""

from collections.abc import Callable

from railsched_gui.engines.budget import Stop, never
from railsched_gui.engines.solve import solve
from railsched_gui.model.disruptions import running_scenario
from railsched_gui.model.document import Request
from railsched_gui.model.plan import Plan, Progress


def plan_day(
    request: Request, stop: Stop = never, on_progress: Callable[[Progress], None] | None = None
) -> Plan:
    """A verified plan for the whole day. The request's scenario is sound and not yet disrupted."""
    scenario = running_scenario(request.scenario, request.operations)
    return solve(scenario, request.settings, stop, on_progress, present=request.present)
