"""Retakes the pictures in docs/images. On a display: python docs/take_screenshots.py"""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.workers.worker import Worker
from railsched_gui.files.samples import SAMPLE_LIST
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.plan import ReasonKind, Status
from railsched_gui.views.advice.feature import Advice
from railsched_gui.views.app.application import make_application, open_window
from railsched_gui.views.kit.theme import Appearance, theme

IMAGES = Path(__file__).parent / "images"


def settle(window):
    controller, loop, timer = window.controller, QEventLoop(), QTimer(interval=500)

    def look():
        if not (controller.storage.activity or any(w.busy for w in window.findChildren(Worker))):
            loop.quit()

    timer.timeout.connect(look)
    timer.start()
    loop.exec()


def take(window, name):
    settle(window)
    window.grab().save(str(IMAGES / f"{name}.png"))


def open_sample(window, title):
    window.controller.storage.open_sample(next(s for s in SAMPLE_LIST if title in s.title))
    settle(window)


def main():
    make_application()
    window = open_window(None)
    controller = window.controller
    theme().apply(Appearance.LIGHT)
    window.showNormal()
    window.resize(1400, 840)
    window.shell.dispatch.reset_layout(1400, 840)
    settle(window)
    inspectors = window.shell.dispatch.inspectors
    titles = list(map(inspectors.tabText, range(inspectors.count())))
    loading = inspectors.widget(titles.index("Loading"))
    inspectors.setCurrentWidget(loading)
    controller.playback.set_notable_only(True)
    for _ in range(3):
        controller.playback.forward()
    left = controller.planner.outcome.steps[controller.playback.step].left_behind
    controller.reveal(Place(Ref(Kind.JOB, next(p for p in left if p.status is Status.ON_TIME).job)))
    take(window, "dispatch")

    controller.selection.clear()
    advice = next(each for each in window.features if isinstance(each, Advice))
    window.shell.show_pane(advice.improve)
    take(window, "remedies")

    open_sample(window, "Short line")
    inspectors.setCurrentWidget(loading)
    controller.playback.forward()
    take(window, "short-line")

    theme().apply(Appearance.DARK)
    open_sample(window, "Branching")
    parts = controller.planner.replay.plan.parts
    late = next(
        p for p in parts if p.status is Status.LATE and p.reason.kind is ReasonKind.TRAIN_FULL
    )
    controller.playback.seek(late.reason.leg.depart + 10)
    controller.reveal(Place(Ref(Kind.JOB, late.job)))
    take(window, "why-late")
    window.close_unasked()


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ["RAILSCHED_HOME"] = home
        main()
