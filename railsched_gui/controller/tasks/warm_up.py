"""Loads the engines in a process while the window is being built."""

from importlib import import_module

from railsched_gui.controller.workers.loop import Control
from railsched_gui.controller.workers.pool import return_process
from railsched_gui.controller.workers.process import WorkerProcess


def warm_up() -> None:
    process = WorkerProcess()
    process.start(0, _load_engines, ())
    return_process(process)


def _load_engines(_: Control) -> None:
    import_module("railsched_gui.controller.tasks.planning")
    import_module("railsched_gui.engines.operations.replanning")
