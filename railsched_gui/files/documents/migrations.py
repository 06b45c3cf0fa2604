"""The steps that bring the JSON content of an older document up to the present format."""

from collections.abc import Callable
from typing import Any

Content = dict[str, Any]


def _to_format_2(content: Content) -> None:
    """Format 2 only adds keys, whose defaults mean what format 1 meant.

    A yard with a clock took its dates from the scenario, and now has its own.
    """
    yard, scenario = content.get("yard"), content.get("scenario")
    timed = isinstance(yard, dict) and yard.get("period_min")
    if timed and isinstance(scenario, dict) and "start_date" in scenario:
        content["yard"]["start_date"] = scenario["start_date"]


MIGRATIONS: tuple[Callable[[Content], None], ...] = (_to_format_2,)
"""The first turns the content of format 1 into that of format 2, and so on."""
