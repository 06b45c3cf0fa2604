"""Dragging a record out of its table."""

from PySide6.QtCore import QEvent, QMimeData, QObject, QPoint, Qt
from PySide6.QtGui import QDrag, QMouseEvent
from PySide6.QtWidgets import QApplication, QTableView

from railsched_gui.views.tables.records.linked_view import LinkedView

_GRIP = 20


class RowDrag(QObject):
    """A drag by the grip carries the row; any other selects, until it reaches a pane that
    takes drops."""

    def __init__(self, view: LinkedView) -> None:
        super().__init__(view)
        self._view = view
        self._pressed: tuple[QPoint, int, int] | None = None
        self._carried = False
        view.viewport().setMouseTracking(True)
        view.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        view, point = self._view, event.position().toPoint()
        holding = event.buttons() & Qt.MouseButton.LeftButton
        if event.type() == QEvent.Type.MouseButtonPress:
            row = view.indexAt(point).row()
            self._pressed, self._carried = None, False
            if 0 <= row < view.rows.blank_row and not event.modifiers():
                self._pressed = point, view.rows.position(row), view.verticalScrollBar().value()
        elif not holding:
            self._pressed = None
            shape = Qt.CursorShape
            on_grip = self._on_grip(point)
            view.viewport().setCursor(shape.OpenHandCursor if on_grip else shape.ArrowCursor)
        elif event.type() == QEvent.Type.MouseMove and self._pressed:
            start, position, scrolled = self._pressed
            gripped = self._on_grip(start)
            far = (point - start).manhattanLength() >= QApplication.startDragDistance()
            if far if gripped else self._over_target(event):
                self._pressed, self._carried = None, True
                view.go_to(position, max(view.columnAt(start.x()), 0))
                view.verticalScrollBar().setValue(scrolled)
                self._carry(view.rows.records[position].name)
                return True
            return gripped
        return self._carried and bool(holding) and event.type() == QEvent.Type.MouseMove

    def _on_grip(self, point: QPoint) -> bool:
        view = self._view
        index = view.indexAt(point)
        inside = point.x() - view.visualRect(index).x() < _GRIP
        return index.column() == 0 and index.row() < view.rows.blank_row and inside

    def _over_target(self, event: QMouseEvent) -> bool:
        window = self._view.window()
        under = window.childAt(window.mapFromGlobal(event.globalPosition().toPoint()))
        near = under is self._view.filter_box.field or self._view.isAncestorOf(under or window)
        return under is not None and under.acceptDrops() and not near

    def _carry(self, name: str) -> None:
        view, data = self._view, QMimeData()
        data.setData(view.spec.drag_type, name.encode())
        view.stopAutoScroll()
        view.setState(QTableView.State.NoState)
        drag = QDrag(view)
        drag.setMimeData(data)
        cell = view.visualRect(view.currentIndex().siblingAtColumn(0))
        drag.setPixmap(view.viewport().grab(cell))
        drag.setHotSpot(QPoint(-12, -4))
        drag.exec(Qt.DropAction.CopyAction | Qt.DropAction.MoveAction | Qt.DropAction.LinkAction)
