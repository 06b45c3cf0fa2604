"""The window itself: its title, its remembered layout, dropped files and closing."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QObject, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QDialog, QMainWindow

from railsched_gui.controller.core.controller import Controller
from railsched_gui.controller.core.preferences import preferences
from railsched_gui.views.app.features import FEATURES
from railsched_gui.views.app.file_menu import open_path
from railsched_gui.views.kit.focus import ExportKey, needs_key, tab_stops
from railsched_gui.views.kit.icons import icon, recolour_icons
from railsched_gui.views.kit.splitters import remember_splitters, restore_splitters
from railsched_gui.views.kit.theme import Appearance, theme
from railsched_gui.views.shell.saving import after_saving
from railsched_gui.views.shell.shell import DISPATCH, Shell

_ROOMY = QSize(1500, 920)


class MainWindow(QMainWindow):
    def __init__(
        self, controller: Controller, features: Iterable[Callable[[Shell], QObject]] = FEATURES
    ) -> None:
        super().__init__()
        chosen = str(preferences().value("appearance", ""))
        theme().apply(Appearance.__members__.get(chosen, Appearance.SYSTEM))
        self.controller = controller
        controller.setParent(self)
        self.shell = Shell(self, controller)
        self.features = [feature(self.shell) for feature in features]
        self._may_close = False
        self.setWindowIcon(icon("railsched"))
        self.setAcceptDrops(True)
        ExportKey(self)
        add = self.shell.add_action
        add("View/panes", "&Next Pane", lambda: self._cycle_panes(1), "F6")
        add("View/panes", "&Previous Pane", lambda: self._cycle_panes(-1), "Shift+F6")
        add("View/panes", "&Turn Map and Timeline", self._rotate_pictures, workspace=DISPATCH)
        add("View/panes", "&Reset Layout", self._reset_layout, workspace=DISPATCH)
        controller.storage.changed.connect(self._show_title)
        theme().changed.connect(self._recolour)
        self._show_title()
        self._restore_layout()
        self.shell.dispatch.pictures.setFocus()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and needs_key(self.focusWidget(), event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            if self.shell.banner.isVisible():
                self.shell.banner.hide()
            else:
                self.controller.selection.clear()
        super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes in reading order, where Qt would take the order in which features were added."""
        focus, page = self.focusWidget(), self.shell.dispatch
        areas = self.shell.toolbar, *page.areas(), self.shell.banner
        stops = tab_stops(areas) if page.isVisible() else []
        if focus is None or focus not in stops:
            return super().focusNextPrevChild(forward)
        reason = Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason
        self.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
        stops[(stops.index(focus) + (1 if forward else -1)) % len(stops)].setFocus(reason)
        return True

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        event.accept()
        # A question asked inside the drop would hold up the application it came from.
        QTimer.singleShot(0, self, lambda: open_path(self.shell, path))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.shell.typing_ends.emit()
        if not (self._may_close or all(guard() for guard in self.shell.close_guards)):
            event.ignore()
            return
        if self.controller.storage.modified and not self._may_close:
            event.ignore()
            after_saving(self.shell, lambda: QTimer.singleShot(0, self, self.close_unasked))
            return
        preferences().setValue("geometry", self.saveGeometry())
        remember_splitters(self)
        # One that stayed open would be hidden while it is destroyed, and answer with dead widgets.
        for dialog in self.findChildren(QDialog):
            dialog.hide()
        self.controller.close()
        event.accept()

    def close_unasked(self) -> None:
        self._may_close = True
        self.close()

    def _show_title(self) -> None:
        storage = self.controller.storage
        title = storage.title.replace("[*]", "[*][*]") + " (sample)" * bool(storage.sample)
        self.setWindowTitle(f"{title}[*] – Railsched")
        self.setWindowModified(storage.modified)

    def _recolour(self) -> None:
        recolour_icons(self)

    def _restore_layout(self) -> None:
        geometry = preferences().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableGeometry()
            self.resize(_ROOMY.boundedTo(room.size()))
            if not room.contains(QRect(room.topLeft(), _ROOMY * 1.1)):
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self._reset_layout()
        restore_splitters(self)

    def _reset_layout(self) -> None:
        self.shell.dispatch.reset_layout(self.width(), self.height())

    def _cycle_panes(self, by: int) -> None:
        panes, focus = self.shell.workspace.panes(), self.focusWidget()
        if self.shell.banner.button.isVisible():
            panes.append(self.shell.banner)
        holding = (n for n, pane in enumerate(panes) if focus and pane.isAncestorOf(focus))
        panes[(next(holding, -1) + by) % len(panes)].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _rotate_pictures(self) -> None:
        pictures = self.shell.dispatch.pictures
        across = pictures.orientation() == Qt.Orientation.Horizontal
        pictures.setOrientation(Qt.Orientation.Vertical if across else Qt.Orientation.Horizontal)
