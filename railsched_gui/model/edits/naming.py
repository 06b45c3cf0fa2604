"""Names for new records."""

import re
from collections.abc import Container, Iterable, Sequence

_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})", re.DOTALL)


def unused_name(taken: Container[str], stem: str) -> str:
    """`stem` if it is free, else counted on: J07 gives J08, and Waldo gives Waldo 2."""
    return unused_names(taken, [stem])[0]


def name_after(names: Sequence[str], first: str) -> str:
    """Count on from the last of the names if it ends in a number, else from `first`."""
    return unused_name(set(names), names[-1] if names and names[-1][-1:].isdecimal() else first)


def unused_names(taken: Container[str], stems: Iterable[str]) -> list[str]:
    """A different unused name for each stem."""
    given: dict[str, None] = {}
    reached: dict[tuple[str, int], int] = {}
    for name in stems:
        numbered = _NUMBERED.fullmatch(name)
        prefix, digits = numbered.groups() if numbered else (f"{name} ", "1")
        series = prefix, len(digits)
        number = max(int(digits), reached.get(series, 0))
        while name in taken or name in given:
            number += 1
            name = f"{prefix}{number:0{len(digits)}}"
        given[name], reached[series] = None, number
    return list(given)
