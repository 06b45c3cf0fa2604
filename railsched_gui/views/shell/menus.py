"""Menus that features fill in named groups, so that the order of installing them is free."""

from collections.abc import Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar, QToolBar

GROUPS = {
    "&File": ("open", "save", "import", "export", "print", "quit"),
    "&Edit": ("history", "clipboard", "records", "add", "tools", "trains"),
    "&View": ("workspaces", "panes", "zoom", "map", "appearance"),
    "&Plan": ("settings", "search", "analysis", "playback"),
    "&Day": ("now", "disruptions", "overrides", "issue", "next"),
    "&Help": ("help",),
}


class Grouped:
    """A menu or a toolbar, each of whose groups ends at a separator."""

    def __init__(self, holder: QMenu | QToolBar, groups: Sequence[str]) -> None:
        self.holder = holder
        self._ends = {group: holder.addSeparator() for group in groups}
        self._ends[groups[-1]].setVisible(False)

    def add(self, group: str, action: QAction) -> None:
        self.holder.insertAction(self._ends[group], action)


class Menus:
    def __init__(self, bar: QMenuBar) -> None:
        self._menus: dict[str, Grouped] = {}
        self._submenus: dict[tuple[str, str], QMenu] = {}
        for title, groups in GROUPS.items():
            menu = QMenu(title, bar)
            bar.addMenu(menu)
            self._menus[title.replace("&", "")] = Grouped(menu, groups)

    def add(self, place: str, action: QAction) -> None:
        """`place` is "Menu/group" or "Menu/group/Submenu title"."""
        menu, group, *submenu = place.split("/")
        if submenu:
            self.submenu(place).addAction(action)
        else:
            self._menus[menu].add(group, action)

    def submenu(self, place: str) -> QMenu:
        menu, group, title = place.split("/")
        key = menu, title.replace("&", "")
        if key not in self._submenus:
            self._submenus[key] = QMenu(title, self._menus[menu].holder)
            self._menus[menu].add(group, self._submenus[key].menuAction())
        return self._submenus[key]
