import re
from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication

from railsched_gui.controller.core.controller import Place
from railsched_gui.engines.solve import solve
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.papers.sheets import PICK_UP, Sheet, SheetStop, WorkLine, sheets
from railsched_gui.model.scenario import Job
from railsched_gui.model.settings import Settings
from railsched_gui.views.papers.feature import Papers
from railsched_gui.views.papers.fonts import font_warning
from railsched_gui.views.papers.pages import Compositor, Imprint
from railsched_gui.views.papers.preview import PapersDialog
from railsched_gui.views.papers.typesetting import Paper
from tests.support.freight_day import freight_day
from tests.support.scenarios import line, train
from tests.support.tables import STATIONS, small_line
from tests.support.window import (
    PATIENCE_MS,
    answering,
    choose,
    feature,
    keys,
    menu,
    named,
    naming,
    on_dialog,
    pick,
    press,
    settle,
    show,
)


class Recorder(QPainter):
    """Notes each piece of text with the box it takes on the page."""

    def __init__(self, image):
        super().__init__(image)
        self.texts = []

    def drawText(self, point, text):
        metrics = self.fontMetrics()
        box = QRectF(point.x(), point.y(), metrics.horizontalAdvance(text), -metrics.capHeight())
        self.texts.append((text, self.transform().mapRect(box.normalized())))


def text_of(path):
    return "\n".join(page.extract_text() for page in PdfReader(path).pages).replace("\t", " ")


def rested(qtbot, preview):
    qtbot.waitUntil(lambda: not preview.work.busy, timeout=PATIENCE_MS)
    return preview


@pytest.fixture
def preview(qtbot, window):
    feature(window, Papers)
    show(qtbot, window, small_line())
    keys(window, "Ctrl+P")
    yield rested(qtbot, window.findChild(PapersDialog))
    window.findChild(PapersDialog).reject()


@pytest.mark.parametrize("paper", Paper)
def test_every_line_is_printed_once_inside_the_margins_under_repeated_headers(qapp, paper):
    lines = [WorkLine(PICK_UP, f"J{n}", 1, "Paper rolls " * (n % 4), "To B") for n in range(120)]
    lines.append(WorkLine(PICK_UP, "<b>" + "Ж" * 150, 1_000_000, "¤" * 2500, "To 🚂 " * 30))
    stops = (
        SheetStop("Very long name " * 12, "leaves 08:00", tuple(lines), "9 cars"),
        SheetStop("B", "", ()),
    )
    compositor = Compositor(paper, Imprint("Source " * 40, "OUT OF DATE"))
    pages = compositor.pages(Sheet(Ref(Kind.TRAIN, "T & U"), "A to B.", stops))
    sheet, printed = QRectF(0, 0, paper.size.width(), paper.size.height()), []
    image = QImage(8, 8, QImage.Format.Format_RGB32)
    for number, page in enumerate(pages, 1):
        with Recorder(image) as painter:
            compositor.paint(painter, sheet, page)
        texts, boxes = zip(*painter.texts, strict=True)
        repeated = {"Manifest: T & U", "Commodity", "OUT OF DATE", f"Page {number} of {len(pages)}"}
        assert repeated <= set(texts)
        assert all(sheet.adjusted(160, 160, -160, -160).contains(box) for box in boxes)
        assert not any(a.intersects(b) for n, a in enumerate(boxes) for b in boxes[:n])
        printed += texts
    assert len(pages) > 3
    assert [text for text in printed if re.fullmatch(r"J\d+", text)] == [
        f"J{n}" for n in range(120)
    ]
    whole = "".join(printed)
    assert (whole.count("Ж"), whole.count("¤"), whole.count("🚂")) == (150, 2500, 30)
    assert "<b>" in whole


def test_a_manifest_of_marked_cars_fits_the_page(qapp):
    day = freight_day()
    wordy = {"car_type": "covered hopper " * 3, "commodity": "pellets " * 9, "weight_t": 0.1}
    marks = tuple(f"ABCD {100000 + n}" for n in range(70))
    day = replace(day, jobs=(*day.jobs, Job("Many", "A", "B", 70, marks=marks, **wordy)))
    sheet = sheets(day, solve(day, Settings()))[Ref(Kind.TRAIN, "Local")]
    compositor, image = Compositor(Paper.A4, Imprint("")), QImage(8, 8, QImage.Format.Format_RGB32)
    area, printed = QRectF(0, 0, Paper.A4.size.width(), Paper.A4.size.height()), []
    for page in compositor.pages(sheet):
        with Recorder(image) as painter:
            compositor.paint(painter, area, page)
        texts, boxes = zip(*painter.texts, strict=True)
        assert {"Car", "Type", "Weight", "Length", "Hazard"} <= set(texts)
        assert all(area.adjusted(160, 160, -160, -160).contains(box) for box in boxes)
        assert not any(a.intersects(b) for n, a in enumerate(boxes) for b in boxes[:n])
        printed += texts
    assert "Rules for placing hazardous cars have not been checked." in printed
    assert all(printed.count(mark) == 2 for mark in marks)
    assert all(mark.replace(" ", "\u00a0") in " ".join(printed) for mark in marks)


def test_the_chosen_papers_are_saved_as_a_pdf(qtbot, preview, tmp_path):
    assert preview.status.text() == "5 papers on 5 pages"
    choose(named(preview, "Which papers"), "Train manifests")
    rested(qtbot, preview)
    on_dialog(naming(tmp_path / "crew"))
    press(preview, "Save as PDF…")
    rested(qtbot, preview)
    text = text_of(tmp_path / "crew.pdf")
    assert "Manifest: Local 1" in text and "Switch list" not in text and text.count("J10") == 2


def test_printing_keeps_to_the_page_range(qtbot, preview, tmp_path, monkeypatch):
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printer.setFromTo(2, 3)
    monkeypatch.setattr(PapersDialog, "_choose_printer", lambda _: printer)
    press(preview, "Print…")
    rested(qtbot, preview)
    assert re.findall("Switch list: (.*)", text_of(tmp_path / "printed.pdf")) == ["Waldo", "Starke"]


def test_an_out_of_date_plan_is_asked_about_and_marked(qtbot, window, preview, tmp_path):
    planner = window.controller.planner
    window.controller.session.edit(
        "Clear", lambda d: replace(d, scenario=replace(d.scenario, jobs=()))
    )
    planner.worker.cancel()
    assert "OUT OF DATE" in rested(qtbot, preview).notice.text()
    on_dialog(answering("Use it anyway"), naming(tmp_path / "old.pdf"))
    press(preview, "Save as PDF…")
    rested(qtbot, preview)
    assert text_of(tmp_path / "old.pdf").count("OUT OF DATE") == 5
    planner.replan()
    settle(qtbot, window)
    assert not rested(qtbot, preview).notice.isVisible()
    assert not any(stop.lines for page in preview.pages for stop in page.sheet.stops)


def test_only_some_papers_can_be_asked_for(qtbot, window):
    show(qtbot, window, small_line())
    feature(window, Papers).preview([Ref(Kind.STATION, "Sparr"), Ref(Kind.TRAIN, "Gone")])
    preview = rested(qtbot, window.findChild(PapersDialog))
    titles = [preview.list.item(row).text() for row in range(preview.list.count())]
    assert titles == ["Switch list: Sparr", "Discard notice: Gone"]
    assert preview.status.text() == "1 paper and 1 discard notice on 2 pages"
    assert "no longer in the plan" in preview.pages[1].sheet.summary
    assert not preview.grab().isNull()
    preview.reject()


def test_one_manifest_is_saved_from_its_train(qtbot, window, tmp_path):
    show(qtbot, window, small_line())
    window.shell.show_context_menu(Place(Ref(Kind.TRAIN, "Local 1")), window.pos())
    on_dialog(naming(tmp_path / "local.pdf"))
    pick(QApplication.activePopupWidget(), "Save Manifest as PDF")
    window.close()
    assert re.findall("(?:Manifest|Switch list): .*", text_of(tmp_path / "local.pdf")) == [
        "Manifest: Local 1"
    ]


def test_a_script_that_no_font_has_is_named_before_printing(qtbot, window):
    # The script has been out of use for three thousand years, and few systems have a font for it.
    rare = "\U00012f90"
    assert font_warning(["Łódź", "Москва"]) == ""
    if not font_warning([rare]):
        pytest.skip("this system has a font for Cypro-Minoan")
    show(qtbot, window, line(["A", rare], [train("T", 1, ["A", rare])], []))
    keys(window, "Ctrl+P")
    preview = rested(qtbot, window.findChild(PapersDialog))
    assert preview.notice.isVisible() and "No font here has Cypro-minoan" in preview.notice.text()
    preview.reject()


def test_pictures_are_saved_from_the_file_menu(qtbot, window, tmp_path):
    show(qtbot, window, small_line())
    for entry, name in (("Save Timeline", "timeline.svg"), ("Save Map", "map.png")):
        on_dialog(naming(tmp_path / name))
        menu(window, "File", entry)
        settle(qtbot, window)
    assert "Starke" in (tmp_path / "timeline.svg").read_text(encoding="utf-8")
    assert QImage(str(tmp_path / "map.png")).pixelColor(2, 2).name() == "#ffffff"


def test_the_timelines_axes_are_to_scale_in_a_pdf(qtbot, window, tmp_path):
    show(qtbot, window, small_line())
    on_dialog(naming(tmp_path / "timeline.pdf"))
    menu(window, "File", "Save Timeline")
    settle(qtbot, window)
    assert {*STATIONS, "08:00", "11:00"} <= set(text_of(tmp_path / "timeline.pdf").split())
