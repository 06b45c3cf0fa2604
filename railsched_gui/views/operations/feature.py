"""The Day menu, the Changes tab and the messages about a day in progress."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.exchange.exporter import ASSIGNMENTS, Export
from railsched_gui.controller.operations.editor import OperationsEditor
from railsched_gui.controller.operations.issuing import Issuing
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.document import Document
from railsched_gui.model.operations import OverrideKind
from railsched_gui.model.operations.wording import lapse_texts
from railsched_gui.model.plan.replay import Replay
from railsched_gui.views.kit.questions import choose_target
from railsched_gui.views.operations.changes_pane import ChangesPane
from railsched_gui.views.operations.context_menus import ContextMenus, refusing
from railsched_gui.views.operations.dialogs import Dialogs
from railsched_gui.views.operations.resuming import ContinueFromFile
from railsched_gui.views.papers.preview import PapersDialog
from railsched_gui.views.shell.shell import DISPATCH, Shell


class OperationsFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._controller = shell, shell.controller
        self.editor, self.issuing = (
            OperationsEditor(shell.controller),
            Issuing(shell.controller, shell.exporter),
        )
        self._dialogs = Dialogs(shell, self.editor)
        ContextMenus(shell, self.editor, self._dialogs)
        self._add("now", "Set &Now…", self._dialogs.set_now, "Ctrl+K")
        self._add("now", "Set Now at the Play&head", self._now_at_playhead)
        self._clear = self._add("now", "C&lear Now", partial(self.editor.set_now, None))
        self._add("now", "Continue &from Assignments…", ContinueFromFile(shell).ask)
        self._for_jobs = [*self._add_disruptions(), *self._add_overrides()]
        self._mark = self._add("issue", "Mark as &Issued", self.issuing.mark, icon="proven")
        self._for_issued = [
            self._add("issue", "E&xport Changes…", self._export, icon="export"),
            self._add("issue", "Reprint Ch&anged…", self.issuing.compare_papers, icon="print"),
        ]
        self.pane = ChangesPane(shell.controller, self.editor, [self._mark, *self._for_issued])
        shell.add_tab(self.pane, "Changes")
        self.editor.reported.connect(shell.banner.say)
        self.editor.past_guarded.connect(self._warn)
        self.issuing.papers_compared.connect(self._reprint)
        shell.plan_handed_out.connect(self._offer_to_mark)
        shell.exporter.exported.connect(self._follow_export)
        self._controller.selection.changed.connect(self._enable)
        self._controller.session.changed.connect(self._enable)
        self._controller.session.changed.connect(self._warn_of_lapses)
        self._controller.planner.state_changed.connect(self._enable)
        self._enable()

    def _add(
        self, group: str, text: str, act: Callable[[], object], shortcut: str = "", icon: str = ""
    ) -> QAction:
        shell = self._shell
        return shell.add_action(
            f"Day/{group}", text, refusing(shell, act), shortcut, icon, DISPATCH
        )

    def _add_disruptions(self) -> list[QAction]:
        add, dialogs = partial(self._add, "disruptions"), self._dialogs
        add("&Delay Train…", lambda: dialogs.delay(self._chosen(Kind.TRAIN)))
        add("&Cancel or End Train…", lambda: dialogs.cancel(self._chosen(Kind.TRAIN)))
        add("C&ut Capacity…", lambda: dialogs.cut(self._chosen(Kind.TRAIN)))
        self._cut_tonnage = add(
            "Cut Tonna&ge…", lambda: dialogs.cut_tonnage(self._chosen(Kind.TRAIN))
        )
        add("Close &Track…", lambda: dialogs.close_track(self._chosen(Kind.TRACK)))
        add("Add &Rush Job…", lambda: dialogs.rush(self._chosen(Kind.STATION)), "Ctrl+R")
        return [add("&Withdraw Job", lambda: self.editor.withdraw(self._jobs()))]

    def _add_overrides(self) -> list[QAction]:
        add, ask = partial(self._add, "overrides"), self._dialogs.override
        return [
            add("&Pin Job to Train…", lambda: ask(OverrideKind.PIN, self._jobs())),
            add("&Keep Job off Train…", lambda: ask(OverrideKind.KEEP_OFF, self._jobs())),
            add("H&old Job", lambda: self.editor.override(OverrideKind.HOLD, self._jobs())),
            add("R&elease Job", lambda: self.editor.release(self._jobs())),
        ]

    def _chosen(self, kind: Kind) -> str:
        name = next(reversed(self._controller.selection.names(kind)), "")
        return self._controller.session.in_hand(Ref(kind, name)).name

    def _jobs(self) -> list[str]:
        return self._dialogs.selected_jobs()

    def _enable(self) -> None:
        document, finished = self._controller.session.document, self._controller.planner.finished
        self._clear.setEnabled(document.operations.now not in (None, document.operations.opened_at))
        self._cut_tonnage.setVisible(self._dialogs.cars_are_weighed)
        any_jobs = bool(self._jobs())
        for action in self._for_jobs:
            action.setEnabled(any_jobs)
        self._mark.setEnabled(finished is not None)
        for action in self._for_issued:
            action.setEnabled(finished is not None and document.issued is not None)

    def _now_at_playhead(self) -> None:
        self.editor.set_now(int(self._controller.playback.time))

    def _export(self) -> None:
        filters = ["CSV files (*.csv)", "Excel workbooks (*.xlsx)"]
        if path := choose_target(self._shell.window, "Export Changes", "changes", filters):
            self.issuing.export(path)

    def _reprint(self, changed: list[Ref], day: int) -> None:
        if changed:
            PapersDialog(self._shell, changed, day).open()
        else:
            issued = self._controller.session.document.issued
            when = f"before “{issued.before}”" if issued and issued.before else "issued"
            self._shell.banner.say(f"Every manifest and switch list is as it was {when}.")

    def _follow_export(self, export: Export, left_out: str) -> None:
        if export.subject == ASSIGNMENTS and not left_out:
            news = f"Exported the assignments to {export.path}."
            self._offer_to_mark(self._controller.planner.finished, news, Tone.PLAIN)

    def _offer_to_mark(self, replay: Replay | None, news: str, tone: Tone) -> None:
        if replay and not self.issuing.is_issued(replay):
            self._shell.banner.say(
                news, tone, ("Mark as Issued", partial(self.issuing.mark, replay))
            )

    def _warn_of_lapses(self, before: Document, after: Document) -> None:
        known = lapse_texts(before.scenario, before.operations)
        if new := [t for t in lapse_texts(after.scenario, after.operations) if t not in known]:
            offer = "Show", partial(self._shell.show_pane, self.pane)
            self._shell.banner.say("\n".join(new), Tone.WARNING, offer)

    def _warn(self, objection: str) -> None:
        text = f"Not done, because it alters what happened before now. {objection}"
        self._shell.banner.say(text, Tone.WARNING, ("Change the past", self.editor.rewrite_past))
