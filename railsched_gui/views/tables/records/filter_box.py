"""The box that filters a table, with the button that shows its unused columns."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QTableView, QToolButton, QWidget

from railsched_gui.model.base.wording import count
from railsched_gui.views.kit.icons import set_icon
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.shell.subset import Subset
from railsched_gui.views.tables.records.record_model import RecordModel

_INTO_THE_TABLE = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down)


class FilterBox(QWidget):
    """Esc clears it; Enter goes to the first row that it lets through."""

    def __init__(self, model: RecordModel, view: QTableView) -> None:
        super().__init__()
        self._model, self._view = model, view
        title = f"Filter {model.kind}s"
        self.count = plain_label(role="muted")
        self.count.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.field = QLineEdit(placeholderText=title, clearButtonEnabled=True, maxLength=200)
        self.field.setAccessibleName(title)
        self.field.setFixedWidth(220)
        self.more = QToolButton()
        self.more.setText("More Columns")
        self.more.setCheckable(True)
        self.more.hide()
        self.more.setAccessibleName(f"More columns for {model.kind}s")
        self.subset = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.subset.setProperty("role", "subset")
        self.subset.setToolTip(f"Show all {model.kind}s")
        self.subset.clicked.connect(self.clear)
        self.subset.hide()
        set_icon(self.subset, "close")
        self.setFocusProxy(self.field)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 2)
        layout.addWidget(self.count, 1)
        layout.addWidget(self.subset)
        layout.addWidget(self.more)
        layout.addWidget(self.field)
        # Columns are indexed one at a time while the first letter is still being found.
        self._preparing = QTimer(self, singleShot=True, interval=0)
        self._preparing.timeout.connect(self._prepare)
        self.field.textChanged.connect(self._apply)
        self.field.installEventFilter(self)

    def clear(self) -> None:
        self.show_subset(Subset(self._model.kind))

    def show_subset(self, subset: Subset) -> None:
        self.field.clear()
        if subset != self._model.subset:
            self._model.set_subset(subset)
            self.subset.setText(f"Only {subset.title}")
            self.subset.setVisible(subset.keeps is not None)
            self.show_count()

    def show_count(self) -> None:
        total = count(len(self._model.records), self._model.kind)
        filtered = self.field.text().strip() or self._model.subset.keeps
        self.count.setText(f"{self._model.blank_row:,} of {total}" if filtered else total)
        unused = [column.label or column.title for column in self._model.shown.unused]
        self.more.setVisible(bool(unused) or self.more.isChecked())
        self.more.setToolTip(f"Also show: {', '.join(unused)}" if unused else "")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self._preparing.start()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Escape:
                self.clear()
            elif event.key() in _INTO_THE_TABLE:
                self._view.setCurrentIndex(self._model.index(0, 0))
            else:
                return False
            self._view.setFocus()
            return True
        return False

    def _prepare(self) -> None:
        if self._model.prepare_filter():
            self._preparing.start()

    def _apply(self, text: str) -> None:
        self._model.set_filter(text)
        self.show_count()
