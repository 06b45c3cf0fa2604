"""One small palette, light and dark. Its hues stay apart for colour-blind eyes."""

from enum import StrEnum
from functools import cache
from string import Template
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from railsched_gui.controller.core.marks import Tone
from railsched_gui.files.base.bundled import RESOURCES


class Colours(NamedTuple):
    """`loads` runs from an empty train to a full one; `selection` lights the chosen record."""

    window: str
    surface: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    accent_soft: str
    on_accent: str
    selection: str
    good: str
    warning: str
    bad: str
    loads: tuple[str, str, str, str]

    def tone(self, tone: Tone) -> str:
        return {Tone.GOOD: self.good, Tone.WARNING: self.warning, Tone.BAD: self.bad}.get(
            tone, self.text
        )


LIGHT = Colours(
    window="#f1f3f6",
    surface="#ffffff",
    stripe="#f7f8fa",
    line="#d5dae1",
    text="#1c2430",
    muted="#5d6877",
    accent="#1663b5",
    accent_soft="#dbe9f9",
    on_accent="#ffffff",
    selection="#a3309b",
    good="#0a7558",
    warning="#9a5b00",
    bad="#bb3412",
    loads=("#a5aeba", "#5aa9e0", "#17559e", "#df7f00"),
)
DARK = Colours(
    window="#191d24",
    surface="#222730",
    stripe="#262c36",
    line="#3a4250",
    text="#e5e9f0",
    muted="#9ba6b6",
    accent="#6cb2f5",
    accent_soft="#2a4362",
    on_accent="#101720",
    selection="#f090e6",
    good="#52cfa5",
    warning="#f2b84b",
    bad="#ff8b6b",
    loads=("#677283", "#3f86c4", "#a4d4ff", "#f5a031"),
)


class Appearance(StrEnum):
    SYSTEM = "As the system"
    LIGHT = "Light"
    DARK = "Dark"


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.appearance = Appearance.SYSTEM
        self.colours = LIGHT
        self._applied = False
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def apply(self, appearance: Appearance) -> None:
        self.appearance = appearance
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = system_is_dark if appearance is Appearance.SYSTEM else appearance is Appearance.DARK
        wanted = DARK if dark else LIGHT
        application = QApplication.instance()
        if not isinstance(application, QApplication) or (self._applied and wanted is self.colours):
            return
        if not self._applied:
            application.setStyle("Fusion")
        self.colours, self._applied = wanted, True
        application.setPalette(_palette(wanted))
        sheet = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
        icons = (RESOURCES / "icons").as_posix()
        application.setStyleSheet(sheet.substitute(wanted._asdict(), icons=icons))
        self.changed.emit()

    def _follow_system(self) -> None:
        self.apply(self.appearance)


@cache
def theme() -> Theme:
    return Theme()


def colours() -> Colours:
    return theme().colours


def faded(colour: str, alpha: int) -> QColor:
    made = QColor(colour)
    made.setAlpha(alpha)
    return made


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.surface), QColor(chosen.window))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), chosen.surface),
        ((role.AlternateBase,), chosen.stripe),
        ((role.Mid,), chosen.line),
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), chosen.text),
        ((role.HighlightedText,), chosen.text),
        ((role.PlaceholderText,), chosen.muted),
        ((role.Highlight,), chosen.accent_soft),
        ((role.Link, role.Accent), chosen.accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded(chosen.muted, 150))
    return palette
