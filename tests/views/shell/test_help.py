"""The welcome and the manual."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from railsched_gui.files.base.bundled import MANUAL
from railsched_gui.model.scenario import Scenario
from railsched_gui.views.app.file_menu import resume
from railsched_gui.views.app.help.feature import Help
from railsched_gui.views.app.help.manual import Manual, pages_in
from railsched_gui.views.app.help.manual_page import anchor_of
from tests.support.window import click, feature, keys, menu, named, on_dialog, settle


def test_the_first_run_says_that_it_shows_a_sample_and_only_the_first(qtbot, window):
    resume(window.shell)
    settle(qtbot, window)
    helping = feature(window, Help)
    assert "(sample)" in window.windowTitle()
    assert helping.welcome.isVisible() and "sample" in helping.welcome.heading.text()
    keys(window, "Right")
    assert helping.welcome is None and named(window, "Loading decision")
    resume(window.shell)
    settle(qtbot, window)
    assert helping.welcome is None and "(sample)" in window.windowTitle()

    menu(window, "Help", "Welcome")
    asked = []
    on_dialog(lambda dialog: (asked.append(dialog.windowTitle()), dialog.reject()))
    click(named(window, "Import a spreadsheet…"))
    assert asked == ["Import a table"]
    assert window.controller.session.scenario == Scenario()
    assert "sample" not in window.windowTitle()


def test_f1_opens_the_manual(window):
    keys(window, "F1")
    manual = feature(window, Help).manual
    assert manual.isVisible() and manual.page.path.parent == MANUAL
    assert len(manual.page.toPlainText()) > 200
    manual.close()


def test_pages_in_folders_show_their_pictures_and_follow_links(qtbot, window, tmp_path):
    (tmp_path / "tasks").mkdir()
    picture = QImage(3000, 300, QImage.Format.Format_RGB32)
    picture.fill(0xFF00FF)
    picture.save(str(tmp_path / "wide.png"))
    (tmp_path / "README.md").write_text("# Start\n\n[Onward](tasks/far.md#cars-that-differ)\n")
    filler = "Words.\n\n" * 80
    far = f"# Far\n\n![Wide](../wide.png)\n\n{filler}## Cars that differ\n\nTonnage.\n\n{filler}"
    (tmp_path / "tasks" / "far.md").write_text(far)
    manual = Manual(window, tmp_path)
    manual.show()
    page = manual.page
    link = page.document().find("Onw")
    link.clearSelection()
    click(page.viewport(), page.cursorRect(link).center())
    assert page.path.name == "far.md"
    assert page.textCursor().block().text() == "Cars that differ"
    assert 0 <= page.cursorRect().top() < 40
    page.verticalScrollBar().setValue(0)
    assert page.horizontalScrollBar().maximum() == 0
    assert page.viewport().grab().toImage().pixelColor(300, 70).name() == "#ff00ff"
    manual.follow(QUrl("../run"))
    assert "not in this installation" in manual.note.text()
    click(manual.back)
    assert page.path.name == "README.md"
    QTest.keyClicks(manual.search, "tonnage\r")
    assert page.textCursor().selectedText() == "Tonnage"
    manual.close()


def test_every_link_in_the_manual_leads_somewhere():
    broken = []
    for path, text in pages_in(MANUAL).items():
        for file, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", text):
            target = path.parent / file if file else path
            sound = target.exists()
            if sound and anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                sound = anchor in map(anchor_of, headings)
            broken += [] if sound else [f"{path.name}: {file}#{anchor}"]
    assert broken == []
