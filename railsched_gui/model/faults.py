"""How bad input and refused edits are reported."""

from collections.abc import Iterable
from typing import NamedTuple

from railsched_gui.model.base.wording import nouns_once


class Fault(NamedTuple):
    """One thing wrong with a file or an argument. Rows count from 1, as a spreadsheet does.

    An import's preview adds the `cell`, by row and column index, and the name probably meant.
    """

    text: str
    remedy: str
    file: str = ""
    row: int | None = None
    column: str = ""
    value: str | None = None
    cell: tuple[int, int] | None = None
    suggestion: str | None = None

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column:
            place.append(f"column {self.column}")
        if self.value is not None:
            shown = self.value if len(self.value) <= 60 else f"{self.value[:57]}..."
            place.append(f'value "{shown}"')
        sentence = nouns_once(f"{self.text} {self.remedy}".strip())
        line = f"{', '.join(place)}: {sentence}" if place else sentence
        return "\\n".join(line.splitlines())


class InputError(Exception):
    """Input that cannot be used, with every fault found in it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class EditRefused(Exception):
    """An edit that was not made; the message tells the user why, and what to do."""

    def __str__(self) -> str:
        return nouns_once(super().__str__())
