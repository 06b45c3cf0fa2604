"""A long search on a terminal: its progress and Ctrl+C."""

import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from railsched_gui.cli.common.plan_report import figures_text
from railsched_gui.engines.common.budget import Stop
from railsched_gui.model.plan import Progress
from railsched_gui.model.plan.gap import gap_text
from railsched_gui.model.settings import Settings


@contextmanager
def stop_on_interrupt() -> Iterator[Stop]:
    """The first Ctrl+C asks the search to stop; the second interrupts as usual."""
    asked = False

    def ask(*_: object) -> None:
        nonlocal asked
        asked = True
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, ask)
    try:
        yield lambda: asked
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def progress_line(settings: Settings) -> Iterator[Callable[[Progress], None] | None]:
    """One line that rewrites itself on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    width = shutil.get_terminal_size().columns - 1

    def write(text: str) -> None:
        print(f"\r{text[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)

    def show(progress: Progress) -> None:
        best = figures_text(progress.figures, settings.objective)
        gap = gap_text(settings.objective, progress.figures, progress.bounds)
        write(f"{progress.seconds:.1f} s  {best}.  {gap}")

    try:
        yield show
    finally:
        write("")
