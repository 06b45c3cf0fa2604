from railsched_gui.model.document import Document
from railsched_gui.model.settings import Objective, Settings
from tests.benchmarks.generate import network
from tests.support.oracle import check_plan
from tests.support.window import PATIENCE_MS, press, settle


def test_stop_keeps_a_plan_as_good_as_the_best_announced(qtbot, window):
    crowded = network(12, 40, 1200, load=0.9)
    planner, strip = window.controller.planner, window.shell.dispatch.strip
    settings = Settings(Objective.TRANSIT, time_limit=3600.0)
    window.controller.storage.adopt(Document(crowded, settings), "Crowded")
    qtbot.waitUntil(
        lambda: bool(planner.outcome) and strip.stop_button.isVisible(), timeout=PATIENCE_MS
    )
    assert "Searching" in strip.text()
    announced = planner.progress.figures
    press(strip, "Stop")
    assert "Stopped" in strip.text()
    settle(qtbot, window)
    plan = window.controller.session.settled_plan
    assert plan.figures.score(settings.objective) >= announced.score(settings.objective)
    check_plan(crowded, "any", plan)
    assert not plan.proof.optimal
    assert "most" in strip.text()
