"""Looking papers over, and printing them or saving them as a PDF."""

from collections.abc import Generator, Sequence
from pathlib import Path

from PySide6.QtCore import QLocale, Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.core.preferences import preferences
from railsched_gui.model.base.wording import count, listing
from railsched_gui.views.kit.questions import choose_target
from railsched_gui.views.kit.text import plain_label, set_tone, tooltip
from railsched_gui.views.kit.widgets import Choice
from railsched_gui.views.papers.output import missing_fonts, painting, saving
from railsched_gui.views.papers.page_view import PageView
from railsched_gui.views.papers.pages import Compositor, Imprint, Page
from railsched_gui.views.papers.stepwise import Steps, Stepwise
from railsched_gui.views.papers.typesetting import Paper
from railsched_gui.views.shell.shell import Shell

_PROGRESS_STEPS = 1000


def usual_paper() -> Paper:
    """The size chosen last, or else the one usual in the user's country."""
    remembered = str(preferences().value("paper", ""))
    letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return next((p for p in Paper if p == remembered), Paper.LETTER if letter else Paper.A4)


class PrintPreview(QDialog):
    """A subclass says where the papers come from, and calls `follow` whenever that may change.

    `scopes` are the selections on offer, and `nothing` is said when there are no pages.
    """

    def __init__(
        self, shell: Shell, title: str, scopes: Sequence[str], scope: str, nothing: str
    ) -> None:
        super().__init__(shell.window)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._controller, self._noun, self._nothing = shell.controller, title.lower(), nothing
        self._scope, self._paper, self._sending, self._outcome_text = (
            scope,
            usual_paper(),
            False,
            "",
        )
        self._shown: tuple[object, Imprint] | None = None
        self._compositor: Compositor | None = None
        self.pages: list[Page] = []
        self.work = Stepwise(self)
        self.view, self.list = PageView(), QListWidget()
        self.notice, self.status = plain_label(wrap=True), plain_label(wrap=True)
        self._progress = QProgressBar(textVisible=False, maximum=_PROGRESS_STEPS)
        self._build(scopes)
        self.work.progressed.connect(self._show_progress)
        self.work.failed.connect(self._show_failure)
        self.work.ended.connect(self._rest)

    def source(self) -> tuple[object, Imprint]:
        """What the papers are made from, and what stands on each of their pages."""
        raise NotImplementedError

    def laying_out(self, scope: str, compositor: Compositor) -> Generator[float, None, list[Page]]:
        raise NotImplementedError

    def may_go_out(self) -> bool:
        """Asks the user, if the source is not final."""
        raise NotImplementedError

    def went_out(self, pages: Sequence[Page], news: str) -> None:
        """These pages have been printed or saved."""
        self._outcome_text = news

    def done(self, result: int) -> None:
        self.work.cancel()
        super().done(result)

    def _build(self, scopes: Sequence[str]) -> None:
        which = Choice("Which papers", {scope: scope for scope in scopes}, self._take_scope)
        which.show_value(self._scope)
        size = Choice("Paper size", {p: p.capitalize() for p in Paper}, self._take_paper)
        size.show_value(self._paper)
        self.list.setAccessibleName("Papers")
        self.list.setFixedWidth(270)
        self.list.setUniformItemSizes(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentItemChanged.connect(self._show_sheet)
        self._progress.setAccessibleName("Progress")
        set_tone(self.notice, Tone.BAD)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        save = buttons.addButton("Save as P&DF…", QDialogButtonBox.ButtonRole.ActionRole)
        send = buttons.addButton("&Print…", QDialogButtonBox.ButtonRole.ActionRole)
        save.clicked.connect(self._save)
        send.clicked.connect(self._print)
        send.setDefault(True)
        self._senders = save, send
        self._choices: list[QWidget] = [which, size]
        side = self._side = QFormLayout()
        side.addRow("&Which", which)
        side.addRow("Pap&er", size)
        side.addRow(self.list)
        middle, foot, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        middle.addLayout(side)
        middle.addWidget(self.view, 1)
        foot.addWidget(self.status, 1)
        foot.addWidget(self._progress)
        foot.addWidget(buttons)
        layout.addWidget(self.notice)
        layout.addLayout(middle, 1)
        layout.addLayout(foot)
        self.resize(1020, min(900, self.screen().availableGeometry().height() - 70))

    def add_choice(self, label: str, choice: QWidget) -> None:
        self._side.insertRow(0, label, choice)
        self._choices.append(choice)

    def _take_scope(self, scope: str) -> None:
        self._scope = scope
        self._lay_out()

    def _take_paper(self, paper: Paper) -> None:
        self._paper = paper
        preferences().setValue("paper", paper.value)
        self._lay_out()

    def follow(self) -> None:
        now = self.source()
        same = self._shown and self._shown[0] is now[0] and self._shown[1] == now[1]
        if not same and not self._sending:
            self._lay_out()

    def _lay_out(self, news: str = "") -> None:
        self._shown, self._outcome_text = self.source(), news
        made_from, imprint = self._shown
        self.notice.setText(imprint.warning if made_from else "There is no plan yet.")
        self.notice.setVisible(bool(self.notice.text()))
        self.status.setText("Laying out the pages…")
        self.work.start(self._composing(Compositor(self._paper, imprint)))

    def _composing(self, compositor: Compositor) -> Steps:
        pages = yield from self.laying_out(self._scope, compositor)
        if warning := missing_fonts(pages, compositor.imprint):
            self.notice.setText(f"{self.notice.text()} {warning}".strip())
            self.notice.show()
        self._compositor, self.pages = compositor, pages
        self.view.show_pages(compositor, pages)
        self.list.clear()
        for number, page in enumerate(pages):
            if page.number == 1:
                item = QListWidgetItem(page.sheet.title, self.list)
                item.setToolTip(tooltip(f"{page.sheet.title}\n{count(page.of, 'page')}"))
                item.setData(Qt.ItemDataRole.UserRole, number)

    def _show_sheet(self, item: QListWidgetItem | None) -> None:
        if item:
            self.view.show_page(item.data(Qt.ItemDataRole.UserRole))

    def _show_progress(self, share: float) -> None:
        self._progress.setValue(round(share * _PROGRESS_STEPS))
        self._progress.show()
        set_tone(self.status, Tone.PLAIN)
        for button in self._senders:
            button.setEnabled(False)
        for choice in self._choices:
            choice.setEnabled(not self._sending)

    def _show_failure(self, text: str) -> None:
        self._outcome_text = text
        set_tone(self.status, Tone.BAD)

    def _rest(self) -> None:
        self._sending = False
        self._progress.hide()
        notices = sum(page.sheet.withdrawn for page in self.pages)
        kinds = (self.list.count() - notices, "paper"), (notices, "discard notice")
        what = listing([count(number, noun) for number, noun in kinds if number])
        totals = f"{what} on {count(len(self.pages), 'page')}"
        self.status.setText(self._outcome_text or (totals if self.pages else self._nothing))
        for button in self._senders:
            button.setEnabled(bool(self.pages))
        for choice in self._choices:
            choice.setEnabled(True)
        self.follow()

    def _save(self) -> None:
        # The pages that were looked at are the ones that go out, whatever plan arrives meanwhile.
        self._sending = True
        name = f"{self._noun.replace(' ', '-')}.pdf"
        if self.may_go_out() and (
            path := choose_target(self, f"Save the {self._noun}", name, ["PDF documents (*.pdf)"])
        ):
            self.status.setText(f"Writing {path.name}…")
            self.work.start(self._saving(path))
        else:
            self._rest()

    def _saving(self, path: Path) -> Steps:
        assert self._compositor is not None
        self._controller.storage.refuse_input(path)
        title = f"{self._controller.storage.title} {self._noun}"
        yield from saving(path, title, self._compositor, self.pages)
        self.went_out(self.pages, f"Saved {count(len(self.pages), 'page')} to {path}.")

    def _print(self) -> None:
        self._sending = True
        if self.may_go_out() and (printer := self._choose_printer()):
            self.status.setText("Printing…")
            self.work.start(self._printing(printer))
        else:
            self._rest()

    def _choose_printer(self) -> QPrinter | None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(f"{self._controller.storage.title} {self._noun}")
        printer.setPageSize(self._paper.page_size)
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(self.pages))
        accepted = dialog.exec()
        dialog.deleteLater()
        printer.setFullPage(True)
        return printer if accepted else None

    def _printing(self, printer: QPrinter) -> Steps:
        assert self._compositor is not None
        wanted = printer.pageRanges()
        pages = [p for n, p in enumerate(self.pages, 1) if wanted.isEmpty() or wanted.contains(n)]
        if printer.pageOrder() is QPrinter.PageOrder.LastPageFirst:
            pages.reverse()
        if not printer.supportsMultipleCopies():
            pages *= printer.copyCount()
        for done in painting(printer, self._compositor, pages):
            try:
                yield done / len(pages)
            except GeneratorExit:
                printer.abort()
                raise
        self.went_out(pages, f"Sent {count(len(pages), 'page')} to the printer.")
