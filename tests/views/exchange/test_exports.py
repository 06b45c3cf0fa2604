from dataclasses import replace

import pytest
from PySide6.QtWidgets import QComboBox

from railsched_gui.controller.exchange.exporter import ASSIGNMENTS, Export, PlanState
from railsched_gui.files.assignments import read_assignments
from railsched_gui.files.documents import load_document
from railsched_gui.model.scenario import Job
from railsched_gui.views.exchange import exports as exports_module
from railsched_gui.views.exchange.exports import Exports
from tests.support.scenarios import line, train
from tests.support.window import (
    PATIENCE_MS,
    answering,
    choose,
    feature,
    menu,
    named,
    naming,
    on_dialog,
    press,
    show,
)

SCENARIO = line("ABC", [train("T", 2, "ABC")], [Job("Coal", "A", "C"), Job("Ore", "B", "C")])


@pytest.fixture
def exports(qtbot, window):
    show(qtbot, window, SCENARIO)
    return feature(window, Exports)


def written(qtbot, exports):
    qtbot.waitUntil(lambda: not exports.exporter.busy, timeout=PATIENCE_MS)


def choosing(subject, form):
    def handler(dialog):
        choose(named(dialog, "What to export", QComboBox), subject)
        choose(named(dialog, "Form", QComboBox), form)
        press(dialog, "Export…")

    return handler


def drop_the_ore(window):
    fewer = replace(SCENARIO, jobs=SCENARIO.jobs[:1])
    window.controller.session.edit("Delete", lambda document: replace(document, scenario=fewer))


def test_each_subject_is_written_in_the_chosen_form(qtbot, window, exports, tmp_path):
    on_dialog(answering("Export…"), naming(tmp_path / "plan"))
    menu(window, "File", "Export")
    for subject, form, name in (
        ("Decision log", "CSV with tabs", "log"),
        ("Jobs table", "CSV with semicolons and decimal commas", "jobs"),
        ("Whole scenario", "Excel workbook (.xlsx)", "all"),
    ):
        on_dialog(choosing(subject, form), naming(tmp_path / name))
        menu(window, "File", "Export")
    written(qtbot, exports)

    document = window.controller.session.document
    assert read_assignments(tmp_path / "plan.csv").parts == document.plan.parts
    assert "B\tT\t01:00\t01:00\tPick up\tOre" in (tmp_path / "log.csv").read_text("utf-8")
    assert "Coal;A;C;1;00:00;;;" in (tmp_path / "jobs.csv").read_text("utf-8")
    assert load_document(tmp_path / "all.xlsx") == document
    assert "all.xlsx" in window.shell.banner.label.text()


@pytest.mark.parametrize(
    ("answer", "jobs"),
    [("Wait for the plan", ["Coal"]), ("Export it", ["Coal", "Ore"]), ("Cancel", None)],
)
def test_a_plan_that_is_out_of_date_is_asked_about(
    qtbot, window, exports, tmp_path, monkeypatch, answer, jobs
):
    path = tmp_path / "plan.csv"

    def edit_while_choosing(*_):
        drop_the_ore(window)
        window.controller.planner.worker.cancel()
        return path

    monkeypatch.setattr(exports_module, "choose_target", edit_while_choosing)
    on_dialog(answering("Export…"), answering(answer))
    menu(window, "File", "Export")
    written(qtbot, exports)
    assert ([part.job for part in read_assignments(path).parts] if path.exists() else None) == jobs


def test_a_waiting_export_never_takes_another_documents_plan(qtbot, window, exports, tmp_path):
    drop_the_ore(window)
    assert exports.exporter.plan_state is PlanState.OUT_OF_DATE
    exports.exporter.export_when_planned(Export(ASSIGNMENTS, tmp_path / "plan.csv", None))
    show(qtbot, window, SCENARIO)
    assert not exports.exporter.busy
    assert not (tmp_path / "plan.csv").exists()


def test_a_failed_export_says_so(qtbot, window, exports, tmp_path):
    exports.exporter.export(Export(ASSIGNMENTS, tmp_path / "gone" / "plan.csv", None))
    written(qtbot, exports)
    assert "The folder does not exist" in window.shell.banner.label.text()


def test_closing_asks_while_an_export_waits(qtbot, window, exports, tmp_path):
    drop_the_ore(window)
    exports.exporter.export_when_planned(Export(ASSIGNMENTS, tmp_path / "plan.csv", ","))
    window.controller.session.history.setClean()
    on_dialog(answering("Keep waiting"))
    window.close()
    assert window.isVisible()
    written(qtbot, exports)
    assert "Coal" in (tmp_path / "plan.csv").read_text(encoding="utf-8")
