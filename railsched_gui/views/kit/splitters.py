"""Splitters whose sizes are remembered between runs, by their names."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from railsched_gui.controller.core.preferences import preferences


def splitter(name: str, orientation: Qt.Orientation) -> QSplitter:
    made = QSplitter(orientation, childrenCollapsible=False, handleWidth=5)
    made.setObjectName(name)
    return made


def remember_splitters(inside: QWidget) -> None:
    for key, each in _by_key(inside).items():
        preferences().setValue(key, each.saveState())


def restore_splitters(inside: QWidget) -> None:
    for key, each in _by_key(inside).items():
        if isinstance(state := preferences().value(key), QByteArray):
            each.restoreState(state)


def _by_key(inside: QWidget) -> dict[str, QSplitter]:
    found = inside.findChildren(QSplitter)
    return {f"splitters/{each.objectName()}": each for each in found if each.objectName()}
