"""Several days in a row, with their papers and their record."""

import csv
from dataclasses import replace
from datetime import date

from pypdf import PdfReader

from railsched_gui.model.edits.operations import cancel_train
from railsched_gui.model.scenario import Job
from railsched_gui.views.operations.next_day.record import RecordDialog
from railsched_gui.views.papers.preview import PapersDialog
from tests.support.scenarios import line, train
from tests.support.window import PATIENCE_MS, keys, menu, naming, on_dialog, press, settle, show

COAL = Job("Coal", "A", "B", 2, due=600, customer="Works", repeats="daily")
DAILY = replace(
    line("AB", [train("Local", 4, "AB", 360)._replace(days="daily")], [COAL]),
    start_date=date(2026, 3, 2),
)


def start_next_day(qtbot, window):
    session = window.controller.session
    closed = len(session.document.record)
    menu(window, "Day", "Start Next Day")
    qtbot.waitUntil(lambda: len(session.document.record) > closed, timeout=PATIENCE_MS)
    settle(qtbot, window)


def edit(qtbot, window, change):
    window.controller.session.edit("Edit", change)
    settle(qtbot, window)


def printed(qtbot, window, path):
    keys(window, "Ctrl+P")
    preview = next(each for each in window.findChildren(PapersDialog) if each.isVisible())
    qtbot.waitUntil(lambda: not preview.work.busy, timeout=PATIENCE_MS)
    on_dialog(naming(path))
    press(preview, "Save as PDF…")
    qtbot.waitUntil(lambda: path.exists() and not preview.work.busy, timeout=PATIENCE_MS)
    preview.reject()
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_three_days_with_a_cancellation_on_the_second(qtbot, window, tmp_path):
    session = window.controller.session
    show(qtbot, window, DAILY)
    start_next_day(qtbot, window)
    edit(qtbot, window, lambda document: cancel_train(document, "Local, Tue"))
    start_next_day(qtbot, window)
    before = session.document
    start_next_day(qtbot, window)
    assert [(day.cars, day.on_time) for day in session.document.record] == [(2, 2), (0, 0), (4, 2)]
    menu(window, "Day", "Service Record")
    dialog = window.findChild(RecordDialog)
    assert dialog.total.text() == "3 days closed: 4 of 6 delivered cars on time (66%)"
    on_dialog(naming(path := tmp_path / "record.csv"))
    press(dialog, "Export…")
    qtbot.waitUntil(path.exists, timeout=PATIENCE_MS)
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert sorted(row["late_min"] for row in rows) == ["0", "0", "1260"]
    keys(window, "Ctrl+Z")
    assert (session.scenario, session.document.record) == (before.scenario, before.record)


def test_a_reprint_says_what_it_replaces_and_marks_what_changed(qtbot, window, tmp_path):
    show(qtbot, window, DAILY)
    first = printed(qtbot, window, tmp_path / "first.pdf")
    for page in first:
        assert all(text in page for text in ("Test", "Mon 2 Mar 2026", "Revision 1", "Printed"))
    more = replace(DAILY, jobs=(COAL, Job("Sand", "A", "B", due=600)))
    edit(qtbot, window, lambda document: replace(document, scenario=more))
    manifest, *_ = printed(qtbot, window, tmp_path / "second.pdf")
    assert "Revision 2, which replaces revision 1" in manifest
    assert manifest.count("*") > first[0].count("*") + 2
    manifest, *_ = printed(qtbot, window, tmp_path / "third.pdf")
    assert "Revision 2" in manifest and "unchanged since" in manifest
