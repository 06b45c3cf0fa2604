"""Counts and lists inside sentences, and the order in which people expect names."""

import re
from collections.abc import Sequence

_NOUN_TWICE = re.compile(r"\b(train|job|station|task|site|arc) (?=\1\b)", re.IGNORECASE)

_DIGITS = re.compile(r"([0-9]+)")
_PADDED = 18


def count(number: int, noun: str, plural: str = "") -> str:
    """`1 car`, `1,200 cars`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def nouns_once(sentence: str) -> str:
    """`Train 1 is full`, where a name that begins with its noun would give `Train Train 1`."""
    return _NOUN_TWICE.sub("", sentence)


def train_called(name: str) -> str:
    """`Local 2`, but `train 227`, where a bare number would read as an amount."""
    return f"train {name}" if name[:1].isdigit() else name


def listing(names: Sequence[str], most: int = 5) -> str:
    """`A, B and C`, or `A, B and 7 more` past `most` names."""
    shown = list(names) if len(names) <= most else [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join([", ".join(shown[:-1]), shown[-1]]) if len(shown) > 1 else "".join(shown)


def natural_keys(texts: Sequence[str]) -> list[str]:
    """Keys by which J2 precedes J10, whatever the letter case."""
    joined = "\0".join(texts)
    if joined.count("\0") >= len(texts) > 0:
        joined = "\0".join(text.replace("\0", "") for text in texts)
    pieces = _DIGITS.split(joined.casefold())
    pieces[1::2] = [digits.zfill(_PADDED) for digits in pieces[1::2]]
    return "".join(pieces).split("\0") if texts else []
