"""The steps that bring the JSON content of an older document up to the present format."""

from collections.abc import Callable
from typing import Any

Content = dict[str, Any]


def _to_format_2(content: Content) -> None:
    """Format 2 only adds keys, whose defaults mean what format 1 meant."""


MIGRATIONS: tuple[Callable[[Content], None], ...] = (_to_format_2,)
"""The first turns the content of format 1 into that of format 2, and so on."""
