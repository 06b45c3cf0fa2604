"""Stations that are placed by latitude and longitude."""

import math
import re

from railsched_gui.files.tables.cells import Cells, clean

_METRES_PER_DEGREE = 111_195
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([-+−nsew])? ?{_NUMBER} ?[°º: ]? ?(?:(?<=[°º: ]){_NUMBER} ?['\u2032’: ]? ?"
    rf"(?:(?<=['\u2032’: ]){_NUMBER} ?(?:[\"″”]|'')?)?)? ?([nsew])?"
)
_PAIR = re.compile(r"\s*[;/]\s*|,\s+|(?<=[NS]),?\s*|,(?=-?\d+\.)|(?<=\d) (?=-?\d)")
_MOST_DEGREES = {"latitude": 90, "longitude": 180}


def project(cells: Cells) -> None:
    """Latitude and longitude become x and y, in km from the middle of the stations, north up."""
    if "position" in cells.texts and cells.texts.keys().isdisjoint(_MOST_DEGREES):
        _split_positions(cells)
    if not all(column in cells.texts for column in _MOST_DEGREES):
        return
    angles = {
        column: [_degrees(text, most) for text in cells.cleaned(column)]
        for column, most in _MOST_DEGREES.items()
    }
    placed = {
        position: (north, east)
        for position, (north, east) in enumerate(zip(*angles.values(), strict=True))
        if north is not None and east is not None
    }
    drawn = any(cells.cleaned("x")) and any(cells.cleaned("y"))
    if drawn or not placed:
        for column in _MOST_DEGREES:
            cells.leave_out(
                column, "x and y place the stations" if drawn else "it gives no degrees"
            )
        return
    for column, most in _MOST_DEGREES.items():
        for position, text in enumerate(cells.texts[column]):
            if angles[column][position] is None and any(map(str.isalnum, clean(text))):
                remedy = f"Write degrees from -{most} to {most}, such as 30.25."
                cells.faults.append(cells.at(position, column, f"This is not a {column}.", remedy))
    first_east = next(iter(placed.values()))[1]
    norths = {position: north for position, (north, _) in placed.items()}
    # Measured from one station, a railway across the date line stays in one piece.
    easts = {position: (east - first_east + 180) % 360 for position, (_, east) in placed.items()}
    narrowing = math.cos(math.radians(_middle(norths)))
    cells.note("Latitude and longitude place the stations, in km from their middle.")
    for column, axis, degrees, scale in (
        ("longitude", "x", easts, narrowing),
        ("latitude", "y", norths, 1),
    ):
        cells.rename(column, axis)
        middle, metres = _middle(degrees), _METRES_PER_DEGREE * scale
        # Written without a decimal mark, the number reads the same in any file.
        cells.texts[axis] = [
            f"{round((degrees[position] - middle) * metres)}e-3" if position in placed else ""
            for position in range(len(cells.rows))
        ]


def _split_positions(cells: Cells) -> None:
    """`30.1, -81.9`: the latitude comes first, as maps give it."""
    pairs = [_PAIR.split(text.strip("()"), 1) for text in cells.cleaned("position")]
    for index, column in enumerate(_MOST_DEGREES):
        cells.texts[column] = [[*pair, ""][index] for pair in pairs]
        cells.headers[column] = cells.headers["position"]
    del cells.texts["position"]


def _middle(degrees: dict[int, float]) -> float:
    return (min(degrees.values()) + max(degrees.values())) / 2


def _degrees(text: str, most: int) -> float | None:
    """`-81.97`, `81,97 W` or `81°58'12"W`."""
    found = _ANGLE.fullmatch(text.lower())
    if not found:
        return None
    parts = (float((part or "0").replace(",", ".")) for part in found.group(2, 3, 4))
    angle = sum(part / 60**power for power, part in enumerate(parts))
    negative = {found[1], found[5]} & {"-", "−", "s", "w"}
    return None if angle > most else -angle if negative else angle
