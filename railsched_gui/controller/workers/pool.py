"""The idle processes that all workers share.

Nothing queues for one: a task that finds none idle starts another, so a long task holds up no
other. The number of processes is that of the tasks under way, and at most `MOST_IDLE` more.
"""

from railsched_gui.controller.workers.process import Listener, WorkerProcess

MOST_IDLE = 2
idle: list[WorkerProcess] = []


def take_process(listener: Listener) -> WorkerProcess:
    """The one that was used last, since it has the most libraries loaded, or else a new one."""
    while idle:
        (process := idle.pop()).listener = listener
        if process.alive:
            return process
    return WorkerProcess(listener)


def return_process(process: WorkerProcess) -> None:
    process.listener = None
    idle.append(process)
    if len(idle) > MOST_IDLE:
        idle.pop(0).kill()
