"""Finds text that no installed font can print."""

from collections.abc import Iterable

from PySide6.QtGui import QGuiApplication, QTextLayout

from railsched_gui.model.base.wording import listing
from railsched_gui.model.papers.scripts import script_of
from railsched_gui.model.scenario import Scenario


def font_warning(texts: Iterable[str]) -> str:
    """Names the scripts that would print as empty boxes; empty if there are none."""
    characters = {character for text in texts if not text.isascii() for character in text}
    scripts = sorted({script_of(c) for c in characters if c.isprintable() and _lacks_glyph(c)})
    if not scripts:
        return ""
    return (
        f"No font here has {listing(scripts)}, so empty boxes are printed instead. "
        "Install a font that does, such as one of the Noto family."
    )


def drawn_names(scenario: Scenario) -> list[str]:
    """Those that the pictures may show."""
    return [*scenario.station_named, *scenario.train_named]


def _lacks_glyph(character: str) -> bool:
    """Only laying it out tries every font that Qt would fall back on."""
    layout = QTextLayout(character, QGuiApplication.font())
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    # For a script that needs shaping, Qt falls back on no font at all.
    return any(
        0 in run.glyphIndexes() or not run.rawFont().familyName() for run in layout.glyphRuns()
    )
