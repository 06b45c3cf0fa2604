"""Reading and writing users' files, away from the window."""

from collections.abc import Callable

from railsched_gui.controller.workers.loop import Control


def run_file_work(_: Control, work: Callable[[], object]) -> object:
    """`work` is a partial of a function in `files`; none of them stops half-way."""
    return work()
