"""Users' names inside printed sentences, whatever their script."""

import unicodedata

_FIRST_STRONG_ISOLATE, _POP_ISOLATE = "\u2068", "\u2069"
_FIRST_BEYOND_EUROPE = "\u0590"
_SCRIPT_NAMES = {"CJK": "Chinese characters", "HANGUL": "Korean", "HIRAGANA": "Japanese"}


def isolated(name: str) -> str:
    """Fenced off, unless it is in a European script.

    A name written from right to left would turn its sentence round, and one that no font has
    would take the figures after it into its row of boxes.
    """
    if not any(c >= _FIRST_BEYOND_EUROPE and c.isalpha() for c in name):
        return name
    return f"{_FIRST_STRONG_ISOLATE}{name}{_POP_ISOLATE}"


def script_of(character: str) -> str:
    """Unicode names a letter after its script, as in DEVANAGARI LETTER KA."""
    name = unicodedata.name(character, "")
    if not name or unicodedata.category(character)[0] not in "LM":
        return "some symbols"
    first = name.split()[0]
    return _SCRIPT_NAMES.get(first, first.capitalize())
