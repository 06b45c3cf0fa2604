"""A workspace's settings on the toolbar, with the same choices in the Plan menu."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtGui import QAction, QActionGroup, QStandardItemModel
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QListView, QWidget, QWidgetAction

from railsched_gui.controller.work import WorkspacePlanner
from railsched_gui.views.kit.text import plain_label, set_tooltip
from railsched_gui.views.kit.widgets import Choice
from railsched_gui.views.shell.shell import Shell


class SettingsBar(QWidget):
    """Each control edits the field of the workspace's settings that it is added for."""

    def __init__(self, shell: Shell, workspace: str, work: WorkspacePlanner) -> None:
        super().__init__()
        self.setAccessibleName(f"{workspace} settings")
        self._shell, self._workspace, self._work = shell, workspace, work
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(2, 0, 2, 0)
        self._choices: dict[str, Choice[Any]] = {}
        self._entries: dict[str, dict[Any, QAction]] = {}
        self._fields: dict[str, tuple[QLineEdit, Callable[[Any], str]]] = {}
        self._widgets: dict[str, tuple[QWidget, ...]] = {}
        self._settings: Any = None
        holder = QWidgetAction(shell)
        holder.setDefaultWidget(self)
        shell.add_tool("settings", holder)
        shell.bind(holder, workspace)

    def add_choice(
        self, title: str, field: str, labels: Mapping[Any, str], labelled: bool = True
    ) -> None:
        choose = partial(self._work.set, title.lower(), field)
        self._choices[field] = Choice(title, labels, choose)
        self._add(title if labelled else "", field, self._choices[field])
        place, group = f"Plan/settings/{self._workspace} &{title}", QActionGroup(self)
        self._entries[field] = {}
        for value, label in labels.items():
            action = self._shell.add_action(place, label, partial(choose, value))
            action.setCheckable(True)
            self._entries[field][value] = group.addAction(action)
        self._shell.bind(self._shell.menus.submenu(place).menuAction(), self._workspace)

    def add_field(
        self,
        title: str,
        field: str,
        hint: str,
        parse: Callable[[str], Any] = str.strip,
        text: Callable[[Any], str] = str,
        letters: int = 12,
        edit: Callable[[str], object] | None = None,
    ) -> QLineEdit:
        """With `edit`, the typed text is handed to that and not parsed here."""
        edit = edit or partial(self._work.set_typed, title.lower(), field, parse)
        box = QLineEdit()
        set_tooltip(box, hint)
        box.setAccessibleName(title)
        box.setFixedWidth(box.fontMetrics().horizontalAdvance("0" * letters) + 14)

        def enter() -> None:
            if box.isModified():
                box.setModified(False)
                edit(box.text())
                self.show_settings(self._settings)

        box.editingFinished.connect(enter)
        self._fields[field] = box, text
        self._add(title, field, box)
        return box

    def show_settings(self, settings: Any) -> None:
        self._settings = settings
        for field, choice in self._choices.items():
            choice.show_value(getattr(settings, field))
            self._entries[field][getattr(settings, field)].setChecked(True)
        for field, (box, text) in self._fields.items():
            if not box.isModified():
                box.setText(text(getattr(settings, field)))
                box.setCursorPosition(0)

    def show_only(self, *fields: str) -> None:
        for field, widgets in self._widgets.items():
            for widget in widgets:
                widget.setVisible(field in fields)

    def offer(self, field: str, values: tuple[Any, ...]) -> None:
        """Leave every other choice out, or disable it if it is the present one."""
        items, view = self._choices[field].model(), self._choices[field].view()
        assert isinstance(items, QStandardItemModel) and isinstance(view, QListView)
        for row, (value, action) in enumerate(self._entries[field].items()):
            action.setEnabled(value in values)
            items.item(row).setEnabled(value in values)
            action.setVisible(value in values or action.isChecked())
            view.setRowHidden(row, not action.isVisible())

    def _add(self, title: str, field: str, control: QWidget) -> None:
        self._widgets[field] = (plain_label(f" {title}", "muted"), control) if title else (control,)
        for widget in self._widgets[field]:
            self._row.addWidget(widget)
