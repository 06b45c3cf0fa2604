"""Installs the Why late and Improve tabs, Improve the Timetable and Compare Methods."""

from functools import cached_property

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from railsched_gui.controller.advice import Comparer, Explainer, Improver, JobImprover
from railsched_gui.controller.improvement import ChosenChanges, TimetableSearch
from railsched_gui.views.advice.remedies import Improve, JobRemedies
from railsched_gui.views.advice.why_late import WhyLate
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.shell.watching import open_beside_map


class Advice(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, controller = shell, shell.controller
        self.explainer, self.improver = Explainer(controller), Improver(controller)
        self.comparer = Comparer(controller)
        self.why_late = WhyLate(
            self.explainer, JobRemedies(JobImprover(self.explainer), shell.banner)
        )
        self.improve = Improve(self.improver, shell.banner)
        self.improve.timetable_requested.connect(self._open_timetable)
        self._displaced: QWidget | None = None
        shell.add_inspector(self.why_late, "Why late")
        shell.add_inspector(self.improve, "Improve")
        for text, act, shortcut in (
            ("&Why Late", lambda: shell.show_pane(self.why_late, focus=True), ""),
            ("&Improve the Plan", lambda: shell.show_pane(self.improve, focus=True), "Ctrl+B"),
            ("Improve the Timeta&ble…", self._open_timetable, "Ctrl+Shift+B"),
            ("&Compare Methods…", lambda: open_beside_map(self.compare, shell.window), "Ctrl+M"),
        ):
            shell.add_action("Plan/analysis", text, act, shortcut, workspace=DISPATCH)
        controller.selection.changed.connect(self._follow_selection)
        controller.playback.time_changed.connect(self._follow_playback)
        shell.dispatch.inspectors.tabBarClicked.connect(self._stay)

    @cached_property
    def compare(self) -> QDialog:
        from railsched_gui.views.advice.compare import Compare

        return Compare(self.comparer, self._shell.window)

    @cached_property
    def timetable(self) -> QDialog:
        from railsched_gui.views.advice.timetable import ImproveTimetable

        chosen = ChosenChanges(TimetableSearch(self._shell.controller))
        return ImproveTimetable(chosen, self._shell.banner, self._shell.window)

    def _open_timetable(self) -> None:
        open_beside_map(self.timetable, self._shell.window)

    def _follow_selection(self) -> None:
        """Bring Why late forward for a late job, unless the user is at work in another tab."""
        controller, tabs = self._shell.controller, self._shell.dispatch.inspectors
        focus = QApplication.focusWidget()
        if focus is not None and tabs.isAncestorOf(focus):
            return
        if len(controller.selection.refs) != 1 or not self.explainer.job_is_late:
            self._give_way()
        elif tabs.currentWidget() is not self.why_late and not controller.playback.playing:
            self._displaced = tabs.currentWidget()
            tabs.setCurrentWidget(self.why_late)

    def _follow_playback(self) -> None:
        if not self._shell.controller.playback.loading:
            self._give_way()

    def _give_way(self) -> None:
        tabs, displaced = self._shell.dispatch.inspectors, self._displaced
        self._stay()
        if displaced and tabs.currentWidget() is self.why_late:
            tabs.setCurrentWidget(displaced)

    def _stay(self) -> None:
        self._displaced = None
