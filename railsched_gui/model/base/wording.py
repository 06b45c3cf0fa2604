"""Counts and lists inside sentences."""

from collections.abc import Sequence


def count(number: int, noun: str, plural: str = "") -> str:
    """`1 car`, `1,200 cars`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], most: int = 5) -> str:
    """`A, B and C`, or `A, B and 7 more` past `most` names."""
    shown = list(names) if len(names) <= most else [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join([", ".join(shown[:-1]), shown[-1]]) if len(shown) > 1 else "".join(shown)
