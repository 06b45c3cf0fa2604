"""Typing into a cell, and painting the cells that are pictures."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QObject,
    QPersistentModelIndex,
    QPoint,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QFont,
    QFontMetrics,
    QHideEvent,
    QKeyEvent,
    QPainter,
    QStaticText,
)
from PySide6.QtWidgets import (
    QCompleter,
    QLabel,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from railsched_gui.controller.core.session import Session
from railsched_gui.views.kit.icons import icon
from railsched_gui.views.kit.listing import Index
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.theme import colours
from railsched_gui.views.tables.records.column_widths import ICON
from railsched_gui.views.tables.records.ordering import naturally_sorted
from railsched_gui.views.tables.records.record_model import RecordModel
from railsched_gui.views.tables.records.spec import Derived

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
LEAVING_KEYS = (*ENTER_KEYS, Qt.Key.Key_Tab, Qt.Key.Key_Backtab, Qt.Key.Key_Up, Qt.Key.Key_Down)
_SELECTED = QStyle.StateFlag.State_Selected.value
_FOCUSED = QStyle.StateFlag.State_HasFocus.value
_PASSING_FOCUS = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
_NARROWEST = 110
_WIDEST_COMPLAINT = 520


class CellEditor(QLineEdit):
    """It completes what is typed from `choices`, and lists them on Alt+Down."""

    def __init__(
        self, parent: QWidget, index: Index, title: str, text: str, choices: Sequence[str]
    ) -> None:
        super().__init__(text, parent)
        self.setAccessibleName(title)
        self.index, self.original = QPersistentModelIndex(index), text
        self.complaint: QLabel | None = None
        self._list: QCompleter | None = None
        if choices:
            choices = naturally_sorted(choices)
            inline = QCompleter(choices, self)
            inline.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            inline.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            self.setCompleter(inline)
            self._list = QCompleter(choices, self)
            self._list.setWidget(self)
            self._list.activated.connect(self.setText)
            opener = self.addAction(icon("drop-down"), QLineEdit.ActionPosition.TrailingPosition)
            opener.setText("List the choices")
            opener.triggered.connect(self.list_choices)
        self._outline(colours().accent)
        self.textEdited.connect(self._withdraw_complaint)

    def list_choices(self) -> None:
        if self._list and (popup := self._list.popup()):
            popup.setStyleSheet(f"QListView {{ border: 1px solid {colours().accent}; }}")
            self._list.complete()

    def complain(self, why: str) -> None:
        """Say why the text was refused just above it, where a banner could hide it."""
        self._withdraw_complaint()
        self._outline(colours().bad)
        self.setAccessibleDescription(why)
        window = self.window()
        label = self.complaint = plain_label(why, wrap=True)
        label.setParent(window)
        label.setStyleSheet(
            f"background: {colours().surface}; border: 1px solid {colours().bad};border-radius: 4px"
        )
        label.ensurePolished()
        label.setMargin(4)
        width = min(label.fontMetrics().horizontalAdvance(why) + 32, _WIDEST_COMPLAINT)
        height, corner = label.heightForWidth(width), self.mapTo(window, QPoint())
        left = max(0, min(corner.x(), window.width() - width))
        label.setGeometry(left, corner.y() - height - 2, width, height)
        label.show()

    def hideEvent(self, event: QHideEvent) -> None:
        self._withdraw_complaint()
        super().hideEvent(event)

    def _withdraw_complaint(self) -> None:
        if self.complaint:
            self.complaint.hide()
            self.complaint.deleteLater()
            self.complaint = None
            self._outline(colours().accent)

    def _outline(self, colour: str) -> None:
        self.setStyleSheet(f"QLineEdit {{ border: 2px solid {colour}; }}")


class CellDelegate(QStyledItemDelegate):
    """The table, not the delegate, enters the text: a refusal must keep the editor open.

    `finishing` carries the key that ends the typing, and `leaving` says that the focus has gone.
    """

    opened = Signal(CellEditor)
    finishing = Signal(QKeyEvent)
    leaving = Signal()

    def __init__(self, model: RecordModel, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._model, self._session = model, session

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.editable(index.column())
        assert column is not None
        choices = self._model.spec.edits.choices(self._session.document, column)
        text = self._model.text(index.row(), index.column())
        editor = CellEditor(parent, index, column.title, text, choices)
        self.opened.emit(editor)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Qt calls this after every replan, and would wipe out what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        self.leaving.emit()

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        rect = option.rect
        editor.setGeometry(rect.x(), rect.y(), max(rect.width(), _NARROWEST), rect.height())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if not isinstance(editor, CellEditor):
            return False
        if isinstance(event, QFocusEvent) and event.lostFocus():
            if event.reason() not in _PASSING_FOCUS:
                self.leaving.emit()
            return False
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            alt = event.modifiers() & Qt.KeyboardModifier.AltModifier
            if event.key() == Qt.Key.Key_Down and alt:
                editor.list_choices()
                return True
            if event.key() in LEAVING_KEYS:
                self.finishing.emit(event)
                return True
        return super().eventFilter(editor, event)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """Asks the model directly: Qt's own painting makes seven calls into Python for a cell."""
        model, row, number = self._model, index.row(), index.column()
        state, box, column = option.state, option.rect, model.columns[number]
        flags = state.value
        if model.is_tick(number):
            option.state = state & ~QStyle.StateFlag.State_HasFocus
            super().paint(painter, option, index)
        elif flags & _SELECTED:
            painter.fillRect(box, colours().accent_soft)
        elif paper := model.paper(row, number):
            painter.fillRect(box, paper)
        if isinstance(column, Derived) and column.paint:
            if (value := model.value(row, number)) is not None:
                painter.save()
                painter.setOpacity(0.35 if model.dimmed(number) else 1.0)
                column.paint(painter, box.adjusted(4, 3, -4, -3), value)
                painter.restore()
        else:
            self._write(painter, box.adjusted(3, 0, -3, 0), row, number)
        if flags & _FOCUSED:
            painter.setPen(QColor(colours().accent))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.adjusted(0, 0, -1, -1))

    def _write(self, painter: QPainter, box: QRect, row: int, number: int) -> None:
        model = self._model
        if (picture := model.cell_icon(row, number)) is not None:
            picture.paint(painter, QRect(box.left(), box.top(), ICON, box.height()))
            box.setLeft(box.left() + ICON + 6)
        if text := model.display(row, number):
            shown, width, height = _laid_out(text, box.width(), painter.font())
            left = box.right() + 1 - width if model.is_numeric(number) else box.left()
            painter.setPen(model.ink(row, number) or QColor(colours().text))
            painter.drawStaticText(left, box.top() + (box.height() - height) // 2, shown)


@lru_cache(maxsize=2000)
def _laid_out(text: str, room: int, font: QFont) -> tuple[QStaticText, int, int]:
    metrics = QFontMetrics(font)
    line = metrics.elidedText(" ".join(text.splitlines()), Qt.TextElideMode.ElideRight, room)
    shown = QStaticText(line)
    shown.setTextFormat(Qt.TextFormat.PlainText)
    return shown, metrics.horizontalAdvance(line), metrics.height()
