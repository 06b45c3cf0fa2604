"""From the first screen to a printed manifest, with the gestures counted as they arrive."""

from pypdf import PdfReader
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from railsched_gui.views.app.file_menu import resume
from railsched_gui.views.papers.preview import PapersDialog
from tests.support.drawing import (
    canvas_of,
    choose_tool,
    join,
    open_dialog,
    place,
    spot,
    type_text,
)
from tests.support.window import PATIENCE_MS, click, named, on_dialog, press, settle


class Gestures(QObject):
    """A click, a drag or a key is one gesture, and so is a run of typed characters."""

    def __init__(self):
        super().__init__()
        self.count, self._typing = 0, False

    def eventFilter(self, watched, event):
        # An event that a widget passes on to its parent comes by again, no longer spontaneous.
        pressed = event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.KeyPress)
        if pressed and watched.isWidgetType() and event.spontaneous():
            key = event.text() if event.type() == QEvent.Type.KeyPress else ""
            typed = bool(key) and key.isprintable()
            self.count += not (typed and self._typing)
            self._typing = typed
        return False


def test_three_stations_two_trains_three_jobs_and_a_manifest(qtbot, window, tmp_path):
    resume(window.shell)
    settle(qtbot, window)
    gestures, printed = Gestures(), tmp_path / "printed.pdf"
    QApplication.instance().installEventFilter(gestures)
    try:
        click(named(window, "Draw a railway"))
        for name, x, y in (("Alder", 60, 40), ("Birch", 140, 130), ("Cedar", 220, 220)):
            place(window, name, x, y)
        join(window, "Alder", "Birch")
        join(window, "Birch", "Cedar")
        choose_tool(window, "train")
        for ends, departure in ((("Alder", "Cedar"), "850"), (("Cedar", "Alder"), "2 pm")):
            for station in ends:
                click(canvas_of(window), spot(window, station))
            open_dialog()
            type_text(departure)
        choose_tool(window, "job")
        for ends in (("Alder", "Cedar"), ("Alder", "Birch"), ("Cedar", "Birch")):
            join(window, *ends)
        settle(qtbot, window)
        click(named(window, "Print Papers"))
        papers = window.findChild(PapersDialog)
        qtbot.waitUntil(lambda: not papers.work.busy, timeout=PATIENCE_MS)

        def print_to_file(dialog):
            assert isinstance(dialog, QPrintDialog)
            dialog.findChild(QLineEdit, "filename").setText(str(printed))
            QTest.keyClick(dialog, Qt.Key.Key_Return)

        on_dialog(print_to_file)
        press(papers, "Print…")
        qtbot.waitUntil(lambda: not papers.work.busy, timeout=PATIENCE_MS)
    finally:
        QApplication.instance().removeEventFilter(gestures)
    papers.reject()
    pages = [page.extract_text().replace("\t", " ") for page in PdfReader(printed).pages]
    assert all(words in pages[0] for words in ("Manifest", "Train 1", "08:50", "J1", "J2"))
    assert all(words in pages[1] for words in ("Train 2", "14:00", "J3"))
    assert gestures.count == 28, "The goal is 45 or fewer."
