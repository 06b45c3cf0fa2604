"""Paper, type and line breaks, the same on a screen, a printer and in a PDF."""

import re
from enum import StrEnum

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QPageSize, QTextLayout, QTextOption

UNITS_PER_POINT = 4
"""Pages are laid out in quarter points, because a font's pixel size must be whole."""
_BREAKING_SPACE = re.compile(r"[^\S\u00a0]+")


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"

    @property
    def page_size(self) -> QPageSize:
        sizes = QPageSize.PageSizeId
        return QPageSize(sizes.A4 if self is Paper.A4 else sizes.Letter)

    @property
    def size(self) -> QSizeF:
        return self.page_size.size(QPageSize.Unit.Point) * UNITS_PER_POINT


class Type:
    """A font of one size, which measures and wraps text."""

    def __init__(self, points: float, bold: bool = False) -> None:
        self.font = QFont(QGuiApplication.font().family())
        self.font.setPixelSize(round(points * UNITS_PER_POINT))
        self.font.setBold(bold)
        self.font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self.metrics = QFontMetricsF(self.font)
        self.height, self.ascent = self.metrics.lineSpacing(), self.metrics.ascent()
        self._wrapped: dict[tuple[str, float], list[str]] = {}

    def wrap(self, text: str, width: float) -> list[str]:
        """Lines that fit, broken between words or, where one is too long, inside it."""
        if (text, width) not in self._wrapped:
            flat = _BREAKING_SPACE.sub(" ", text).strip()
            fits = self.metrics.horizontalAdvance(flat) <= width
            self._wrapped[text, width] = [flat] if fits else self._broken(flat, width)
        return self._wrapped[text, width]

    def _broken(self, text: str, width: float) -> list[str]:
        layout, option = QTextLayout(text, self.font), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        # Qt counts in UTF-16.
        encoded, lines = text.encode("utf-16-le", "replace"), []
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            piece = encoded[2 * line.textStart() : 2 * (line.textStart() + line.textLength())]
            lines.append(piece.decode("utf-16-le", "replace").rstrip())
        layout.endLayout()
        return lines
