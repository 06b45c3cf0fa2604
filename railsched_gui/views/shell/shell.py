"""What a feature may add to the window."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QMainWindow,
    QMenu,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QToolBar,
    QWidget,
)

from railsched_gui.controller.core.controller import Controller, Place
from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.core.playback import Playback
from railsched_gui.controller.exchange.exporter import Exporter
from railsched_gui.views.kit.icons import set_icon
from railsched_gui.views.kit.widgets import ICON_SIZE
from railsched_gui.views.shell.banner import Banner
from railsched_gui.views.shell.dispatch_page import DispatchPage
from railsched_gui.views.shell.menus import Grouped, Menus
from railsched_gui.views.shell.update_queue import UpdateQueue

DISPATCH = "Dispatch"
Shortcut = str | QKeySequence.StandardKey
Panes = Callable[[], list[QWidget]]


class Workspace(NamedTuple):
    """One of the pages that the switcher offers, with its own playback."""

    name: str
    playback: Playback
    panes: Panes


class Shell(QObject):
    """`context_menu_opening` lets each feature add entries for the place that was clicked.

    A file that is opened or dropped is offered to `file_handlers` until one returns True.
    On `typing_ends`, a cell or a name that is still being typed is entered, so that it counts as
    work when the document is saved, exported or closed. The window stays open if one of
    `close_guards` returns False. A feature asks another for a dialog with `import_requested` (a
    table's name), `paste_requested` (text, and its `Table` or None) or `export_requested`,
    and for rows with `subset_requested` (a `Subset`) or `problems_requested`.
    `sample_offered` says that the window starts on a sample, for want of a document.
    `plan_handed_out` carries the `Replay` that was printed, and what was said of it in which tone.
    """

    context_menu_opening = Signal(QMenu, object)
    typing_ends = Signal()
    workspace_changed = Signal()
    zoom_requested = Signal(float)
    fit_requested = Signal()
    import_requested = Signal(str)
    paste_requested = Signal(str, object)
    export_requested = Signal(object)
    plan_handed_out = Signal(object, str, object)
    table_added = Signal(object)
    subset_requested = Signal(object)
    problems_requested = Signal()
    sample_offered = Signal()

    def __init__(self, window: QMainWindow, controller: Controller) -> None:
        super().__init__(window)
        self.window, self.controller = window, controller
        self.exporter = Exporter(controller)
        self.menus = Menus(window.menuBar())
        self.updates = UpdateQueue(self, controller.planner)
        self.file_handlers: list[Callable[[Path], bool]] = []
        self.close_guards: list[Callable[[], bool]] = []
        self.toolbar = QToolBar("Toolbar", movable=False, iconSize=ICON_SIZE)
        self.toolbar.toggleViewAction().setVisible(False)
        window.addToolBar(self.toolbar)
        self._tools = Grouped(self.toolbar, ("file", "history", "settings", "output"))
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.toolbar.addWidget(gap)
        self.switcher = QTabBar(drawBase=False, usesScrollButtons=False, expanding=False)
        self.switcher.setAccessibleName("Workspace")
        self.switcher.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.toolbar.addWidget(self.switcher)
        self._workspaces: list[Workspace] = []
        self._bound: list[tuple[QAction, str]] = []
        self._pages = QStackedWidget()
        window.setCentralWidget(self._pages)
        self.banner = Banner(window, controller.session)
        self.dispatch = DispatchPage(controller)
        self.banner.keep_clear(self.dispatch.foot)
        self.add_workspace(DISPATCH, self.dispatch, controller.playback, self.dispatch.panes)
        self.switcher.currentChanged.connect(self._switch)
        controller.complained.connect(self._complain)

    @property
    def workspace(self) -> Workspace:
        return self._workspaces[self._pages.currentIndex()]

    def add_action(
        self,
        place: str,
        text: str,
        triggered: Callable[[], object],
        shortcut: Shortcut = "",
        icon: str = "",
        workspace: str = "",
    ) -> QAction:
        """Add a menu entry; see `Menus.add`. With `workspace`, it shows only in that one."""
        action = QAction(text, self.window)
        if isinstance(shortcut, str):
            action.setShortcuts(QKeySequence.listFromString(shortcut) if shortcut else [])
        else:
            action.setShortcuts(shortcut)
        if shortcut:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} ({keys})")
        if icon:
            set_icon(action, icon)
        if place.startswith("File/"):
            action.triggered.connect(self.typing_ends)
        action.triggered.connect(lambda: triggered())
        self.menus.add(place, action)
        if workspace:
            self.bind(action, workspace)
        return action

    def add_tool(self, group: str, action: QAction, labelled: bool = False) -> None:
        """Put an action on the toolbar, in group file, history, settings or output."""
        self._tools.add(group, action)
        button = self.toolbar.widgetForAction(action)
        if not button.accessibleName():
            button.setAccessibleName(action.iconText())
        if labelled:
            button.setProperty("toolButtonStyle", Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def bind(self, action: QAction, workspace: str) -> None:
        """Show an action, and let its shortcut work, only in one workspace."""
        self._bound.append((action, workspace))
        action.setVisible(workspace == self.workspace.name)

    def add_workspace(self, name: str, page: QWidget, playback: Playback, panes: Panes) -> None:
        self._workspaces.append(Workspace(name, playback, panes))
        self._pages.addWidget(page)
        number = self.switcher.addTab(name) + 1
        self.add_action(
            "View/workspaces", name, lambda: self.show_workspace(name), f"Ctrl+{number}"
        )

    def show_workspace(self, name: str) -> None:
        self.switcher.setCurrentIndex([each.name for each in self._workspaces].index(name))

    def add_tab(self, pane: QWidget, title: str) -> None:
        """Add a tab to the tables under the transport bar."""
        self.dispatch.tabs.addTab(pane, title)
        self._list_pane(pane, title)

    def add_inspector(self, pane: QWidget, title: str) -> None:
        """Add a tab beside the decision panel."""
        self.dispatch.inspectors.addTab(pane, title)
        self._list_pane(pane, title)

    def show_pane(self, pane: QWidget, focus: bool = False) -> None:
        self.show_workspace(DISPATCH)
        for tabs in (self.dispatch.tabs, self.dispatch.inspectors):
            if tabs.indexOf(pane) >= 0:
                tabs.setCurrentWidget(pane)
        if focus:
            pane.setFocus()

    def add_picture(self, pane: QWidget, title: str) -> None:
        """Add the map, then the timeline."""
        self.dispatch.pictures.addWidget(pane)
        self._list_pane(pane, title)

    def show_context_menu(self, place: Place, position: QPoint) -> None:
        menu = QMenu(self.window)
        menu.aboutToHide.connect(menu.deleteLater)
        self.context_menu_opening.emit(menu, place)
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(position)

    def _list_pane(self, pane: QWidget, title: str) -> None:
        self.add_action("View/panes/&Go to", title, lambda: self.show_pane(pane, focus=True))

    def _switch(self, index: int) -> None:
        self.workspace.playback.pause()
        self._pages.setCurrentIndex(index)
        for action, workspace in self._bound:
            action.setVisible(workspace == self.workspace.name)
        self.workspace_changed.emit()

    def _complain(self, text: str) -> None:
        self.banner.say(text, Tone.BAD)
