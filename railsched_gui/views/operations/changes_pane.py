"""The Changes tab: what was done to the day, and what that did to the issued plan."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QSizePolicy,
    QTreeView,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.controller import Controller, Place
from railsched_gui.controller.operations.editor import OperationsEditor
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.operations.changes import Change, Comparison, changes_between, side_by_side
from railsched_gui.views.kit.splitters import splitter
from railsched_gui.views.kit.text import ElidedLabel, plain_label
from railsched_gui.views.kit.widgets import action_button, named
from railsched_gui.views.operations.changes_table import ChangesTable
from railsched_gui.views.operations.log import Log

_NOT_ISSUED = (
    "What changes after a disruption, or after you mark the plan as issued, is listed here."
)


class ChangesPane(QWidget):
    """Compares only while it is on screen."""

    def __init__(
        self, controller: Controller, editor: OperationsEditor, actions: Sequence[QAction]
    ) -> None:
        super().__init__()
        self._controller = controller
        self.log = Log(controller, editor)
        self.summary = ElidedLabel()
        self.changes = ChangesTable(self)
        self.table = self._make_table()
        self.figures = _FigureTable()
        header = QHBoxLayout()
        header.setContentsMargins(8, 1, 2, 1)
        header.addWidget(self.summary, 1)
        for action in actions:
            button = action_button(action)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            header.addWidget(button)
        compared = QWidget()
        grid = QGridLayout(compared)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addLayout(header, 0, 0)
        grid.addWidget(self.table, 1, 0)
        grid.addWidget(self.figures, 0, 1, 2, 1)
        grid.setColumnStretch(0, 1)
        halves = splitter("changes", Qt.Orientation.Horizontal)
        halves.addWidget(self.log)
        halves.addWidget(compared)
        halves.setSizes([280, 980])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(halves)
        self.setFocusProxy(self.table)
        self.setStyleSheet("QAbstractItemView::item { padding: 2px 4px; }")
        controller.session.changed.connect(self._show)
        controller.planner.planned.connect(self._show)

    def _make_table(self) -> QTreeView:
        table = named(QTreeView(), "Changes since the plan was issued")
        table.setModel(self.changes)
        table.setRootIsDecorated(False)
        table.setUniformRowHeights(True)
        table.setAlternatingRowColors(True)
        header = table.header()
        header.setResizeContentsPrecision(50)
        for column in range(self.changes.columnCount()):
            modes = QHeaderView.ResizeMode
            header.setSectionResizeMode(
                column, modes.ResizeToContents if column < 3 else modes.Stretch
            )
        table.clicked.connect(self._reveal)
        table.activated.connect(self._reveal)
        return table

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show()

    def _show(self) -> None:
        if not self.isVisible():
            return
        self.log.follow()
        planner, document = self._controller.planner, self._controller.session.document
        issued, replay = document.issued, planner.replay
        self.figures.setVisible(bool(issued and replay))
        self.figures.setEnabled(not planner.stale)
        if issued is None or replay is None:
            self.changes.show_changes([], document.scenario.clock)
            self.summary.setText("Planning…" if issued else _NOT_ISSUED)
        elif planner.stale:
            self.summary.setText("Replanning…")
        else:
            changes = changes_between(issued.plan.parts, replay.plan.parts)
            self.changes.show_changes(changes, document.scenario.clock)
            earlier = "Before" if issued.before else "Issued"
            self.changes.call_the_earlier_plan(earlier)
            self.figures.compare(earlier, side_by_side(issued.plan, replay.plan))
            self.summary.setText(_summary(changes, issued.before))

    def _reveal(self, index: QModelIndex) -> None:
        self._controller.reveal(Place(Ref(Kind.JOB, self.changes.rows[index.row()].job)))


def _summary(changes: Sequence[Change], before: str) -> str:
    cars: dict[str, int] = {}
    for change in changes:
        cars[change.kind] = cars.get(change.kind, 0) + change.cars
    if not cars:
        when = f"had before “{before}”" if before else "was issued with"
        return f"Every car rides the trains it {when}."
    kinds = ", ".join(f"{number:,} {kind}" for kind, number in cars.items())
    return f"Cars: {kinds}" + (f" since “{before}”" if before else "")


class _FigureTable(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Figures, as issued and now")
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self._cells: dict[tuple[int, int], QLabel] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(12, 4, 10, 0)
        self._grid.setVerticalSpacing(0)
        self._grid.setHorizontalSpacing(12)

    def compare(self, earlier: str, rows: Sequence[Comparison]) -> None:
        rows = [Comparison("", earlier, "Now"), *rows]
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                if (row, column) not in self._cells:
                    label = plain_label(role="" if row and column else "muted")
                    side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
                    self._grid.addWidget(label, row, column, side)
                    self._cells[row, column] = label
                self._cells[row, column].setText(text)
        self._grid.setRowStretch(len(rows), 1)
