"""Starts the window as `railsched` does; prints a line when it shows, and one when trains do."""

import os
import sys
from pathlib import Path


def main():
    from railsched_gui.controller.tasks.warm_up import warm_up

    warm_up()
    from railsched_gui.views.app.application import make_application, open_window

    application = make_application()
    window = open_window(Path(sys.argv[1]) if sys.argv[1:] else None)
    window.repaint()
    print("shown", flush=True)
    planner = window.controller.planner

    def look():
        if planner.outcome or planner.timetable_only:
            window.repaint()
            print("drawn", flush=True)
            os._exit(0)

    planner.state_changed.connect(look)
    application.exec()


if __name__ == "__main__":
    main()
