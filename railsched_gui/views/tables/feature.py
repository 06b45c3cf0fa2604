"""The Jobs, Trains, Stations, Tracks and Problems tabs."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from railsched_gui.controller.core.controller import Place
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.edits.cells import Cell
from railsched_gui.model.scenario.schema import JOBS
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.single_track.wording import CONFLICT
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.tables.dispatch_specs import dispatch_specs
from railsched_gui.views.tables.problems import ProblemsView
from railsched_gui.views.tables.record_actions import RecordActions
from railsched_gui.views.tables.records.record_table import RecordTable
from railsched_gui.views.tables.units_menu import UnitsMenu


class Tables(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._planner = shell, shell.controller.planner
        self._tabs, self._was_stale = shell.dispatch.tabs, False
        self.tables = {spec.edits.kind: RecordTable(shell, spec) for spec in dispatch_specs(shell)}
        self.problems = ProblemsView(self._planner)
        self._corner, self._no_filter = QStackedWidget(), QWidget()
        self._corner.addWidget(self._no_filter)
        for table in self.tables.values():
            shell.add_tab(table, table.accessibleName())
            self._corner.addWidget(table.filter_box)
        shell.add_tab(self.problems, "Problems")
        self._tabs.setCornerWidget(self._corner)
        self._tabs.currentChanged.connect(self._show_filter)
        self._show_filter()
        RecordActions(shell, list(self.tables.values()))
        shell.add_action("Edit/add", "Add &Job…", self.add_job, "Ctrl+J", "add", DISPATCH)
        UnitsMenu(shell)
        shell.context_menu_opening.connect(self._offer)
        self._planner.planned.connect(self._show_plan)
        self._planner.state_changed.connect(self._show_staleness)
        shell.problems_requested.connect(self._show_problems)
        self.problems.chosen.connect(self._go_to)

    def add_job(self, origin: str = "") -> None:
        """Start typing a job on the blank row: its origin or, given that, its destination."""
        table = self.tables[Kind.JOB]
        table.bring_forward()
        position = len(table.rows.records)
        if not origin:
            table.type_into(position, table.rows.column_named("origin"))
        elif table.enter_or_complain([Cell(position, JOBS.column("origin"), origin)], "Add"):
            table.type_into(position, table.rows.column_named("destination"))

    def _offer(self, menu: QMenu, place: Place) -> None:
        if place.ref and place.ref.kind is Kind.STATION:
            add = partial(self.add_job, place.ref.name)
            menu.addAction("Add Job from Here…").triggered.connect(lambda: add())

    def _show_problems(self) -> None:
        self._shell.show_pane(self.problems, focus=True)

    def _show_filter(self) -> None:
        page = self._tabs.currentWidget()
        boxes = (table.filter_box for table in self.tables.values() if table is page)
        self._corner.setCurrentWidget(next(boxes, self._no_filter))

    def _show_plan(self) -> None:
        for table in self.tables.values():
            table.show_results()
        self.problems.rows.refresh()
        found = self.problems.rows.rowCount()
        title = f"Problems ({found:,})" if found else "Problems"
        tab = self._tabs.indexOf(self.problems)
        if title != self._tabs.tabText(tab):
            self._tabs.setTabText(tab, title)

    def _show_staleness(self) -> None:
        if self._planner.dimmed != self._was_stale:
            self._was_stale = self._planner.dimmed
            for view in (*self.tables.values(), self.problems):
                view.viewport().update()

    def _go_to(self, flaw: Flaw) -> None:
        """A train's calls are put right in its editor, and everything else in its cell."""
        controller, table = self._shell.controller, self.tables[flaw.ref.kind]
        if flaw.column == CONFLICT:
            controller.reveal(Place(flaw.ref, time=int(flaw.value)))
            return
        if flaw.ref.kind is Kind.TRAIN and (flaw.call is not None or flaw.column == "train"):
            controller.reveal(Place(flaw.ref, flaw.call, column=flaw.column))
            return
        table.bring_forward()
        if flaw.column in (column.name for column in table.rows.shown.unused):
            table.show_all_columns(True)
        controller.reveal(Place(flaw.ref))
        there = [record.name for record in table.rows.records[flaw.position : flaw.position + 1]]
        moved = table.rows.positions_named([flaw.ref.name])
        for position in [flaw.position] if there == [flaw.ref.name] else moved:
            table.go_to(position, table.rows.column_named(flaw.column))
