"""Tasks for worker processes, which must be able to import them."""

import os
import time


def echo(control, value):
    return value


def until_stopped(control):
    control.report("started")
    while not control.stop():
        time.sleep(0.005)
    return "stopped"


def process_id(control):
    return os.getpid()


def slow_to_finish(control):
    until_stopped(control)
    time.sleep(600)


def deaf(control):
    control.report("started")
    time.sleep(600)


def crash_once(control, marker):
    if not marker.exists():
        marker.touch()
        os._exit(1)
    return "recovered"


def crash(control):
    os._exit(1)


def divide(control, by):
    return 1 / by
