"""The files of a feed, in a zip or a folder, read row by row."""

import codecs
import csv
import io
import re
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, dropwhile
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple
from zipfile import BadZipFile

from railsched_gui.files.base.inputs import note_inputs
from railsched_gui.files.base.sources import open_zip, read_bytes, refusal, too_large
from railsched_gui.files.tables.decoding import decode
from railsched_gui.model.base import limits
from railsched_gui.model.faults import Fault, InputError

_REQUIRED = ("stops.txt", "routes.txt", "trips.txt", "stop_times.txt")
_CALENDARS = ("calendar.txt", "calendar_dates.txt")
_TIMETABLE = (*_REQUIRED, *_CALENDARS, "frequencies.txt", "agency.txt", "transfers.txt")
SHAPES = "shapes.txt"
# Larger files are streamed, and taken to be the UTF-8 that the reference asks for.
_STREAMED_FROM = 20_000_000
_SHORTEST_ROW = 6
_AROUND_NAMES = codecs.BOM_UTF8 + b'" \r\n'
_BLOCK = 1 << 20
_UNREADABLE = BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError


class _Member(NamedTuple):
    size: int
    open: Callable[[], IO[bytes]]


def whole(text: str) -> str:
    """A whole number without the `.0` that data tools add."""
    return text.removesuffix(".0")


def is_feed(path: Path) -> bool:
    try:
        if path.is_dir():
            return (path / "stop_times.txt").exists()
    except OSError:
        return False
    return path.suffix.lower() == ".zip"


class Feed:
    """`notes` gathers what was guessed, rounded or left out along the way."""

    def __init__(self, path: Path) -> None:
        self.name = path.name
        self.notes: list[Fault] = []
        members = _in_folder if path.is_dir() else _in_zip
        try:
            self._members = members(path, (*_TIMETABLE, SHAPES))
        except InputError:
            self._members = members(path, _TIMETABLE)
            self.notes.append(Fault("It is too large, and was not read.", "", SHAPES))
        missing = [name for name in _REQUIRED if name not in self._members]
        if len(missing) == len(_REQUIRED):
            remedy = "Choose a zip that holds stops.txt, trips.txt and stop_times.txt."
            raise refusal(self.name, "This is not a GTFS feed.", remedy)
        if not any(name in self._members for name in _CALENDARS):
            missing.append(" or ".join(_CALENDARS))
        if missing:
            remedy = "Ask its publisher for the whole feed."
            raise InputError(Fault(f"The feed has no {n}.", remedy, self.name) for n in missing)

    def rows(
        self, file: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Each row's number and the named cells. A file that is absent has no rows."""
        if file not in self._members:
            return
        number = 1
        try:
            with self._members[file].open() as stream:
                lines: Iterator[str] = dropwhile(str.isspace, self._lines(file, stream))
                first = next(lines, "")
                separator = max(",;\t", key=first.count)
                lines = chain([first], lines)
                reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
                header = [name.strip().lower() for name in next(reader, ())]
                if header:
                    pick = _picker(file, header, required, optional)
                    padding = [""] * (len(header) + 1)
                    for number, row in enumerate(reader, 2):
                        if any(row):
                            cells = pick(row[: len(header)] + padding)
                            yield number, tuple(map(str.strip, cells))
        except csv.Error:
            text = "A cell is too long, or a quotation mark is not closed."
            raise refusal(file, text, "Correct the feed.", number + 1) from None
        except _UNREADABLE:
            text = f"{file} cannot be read: the feed is damaged or has a password."
            raise refusal(self.name, text, "Download it again.") from None

    def optional_rows(self, file: str, columns: Sequence[str]) -> Iterator[tuple[str, ...]]:
        """The cells of a file that a timetable can do without: a fault in it is only a note."""
        try:
            for _, cells in self.rows(file, (), columns):
                yield cells
        except InputError as error:
            self.notes += [
                f._replace(remedy=f"The rest of {file} was not read.") for f in error.faults
            ]

    def surely_more(self, file: str, column: str, values: Collection[str], most: int) -> bool:
        """Whether over `most` rows hold one of the values, by a glance at their plain cells.

        It may miss rows, and leaves whatever is wrong with the file for `rows` to report.
        """
        member = self._members[file]
        if member.size < most * _SHORTEST_ROW:
            return False
        wanted, found = {value.encode() for value in values}, 0
        with suppress(*_UNREADABLE), member.open() as stream:
            header = [name.strip(_AROUND_NAMES) for name in stream.readline(_BLOCK).split(b",")]
            before = header.index(column.encode())
            cell = re.compile(rb'\n(?:[^,\n]*,){%d}"?([^,"\r\n]*)' % before)
            while found <= most and (block := stream.read(_BLOCK) + stream.readline(_BLOCK)):
                found += sum(map(wanted.__contains__, cell.findall(b"\n" + block)))
        return found > most

    def _lines(self, file: str, stream: IO[bytes]) -> Iterable[str]:
        if self._members[file].size >= _STREAMED_FROM:
            return io.TextIOWrapper(stream, "utf-8-sig", "replace", newline="")
        text, notes = decode(stream.read(), file, remedy="Save it as UTF-8, as GTFS requires.")
        self.notes += notes
        return io.StringIO(text, newline="")


def _picker(
    file: str, header: list[str], required: Sequence[str], optional: Sequence[str]
) -> Callable[[list[str]], tuple[str, ...]]:
    if missing := [name for name in required if name not in header]:
        text, remedy = "The column is missing.", "GTFS requires the first row to name it."
        raise InputError(Fault(text, remedy, file, 1, name) for name in missing)
    places = (header.index(n) if n in header else len(header) for n in (*required, *optional))
    pick = itemgetter(*places)
    return pick if len(required) + len(optional) > 1 else lambda row: (pick(row),)


def _in_folder(folder: Path, names: Sequence[str]) -> dict[str, _Member]:
    note_inputs(folder.glob("*.txt"))
    paths = [folder / name for name in names if (folder / name).is_file()]
    members = {p.name: _Member(p.stat().st_size, partial(io.FileIO, p)) for p in paths}
    if sum(member.size for member in members.values()) > limits.MAX_UNPACKED_BYTES:
        raise too_large(folder.name, limits.MAX_UNPACKED_BYTES, "The feed is")
    return members


def _in_zip(path: Path, names: Sequence[str]) -> dict[str, _Member]:
    def place(entry: str) -> PurePosixPath:
        return PurePosixPath(entry.replace("\\", "/").lower())

    def wanted(entry: str) -> bool:
        return place(entry).name in names and "__macosx" not in place(entry).parts

    archive = open_zip(read_bytes(path, limits.MAX_FEED_BYTES), path.name, wanted)
    folders: dict[PurePosixPath, dict[str, _Member]] = {}
    for entry in archive.infolist():
        if wanted(entry.filename):
            where = place(entry.filename)
            member = _Member(entry.file_size, partial(archive.open, entry))
            folders.setdefault(where.parent, {})[where.name] = member
    if PurePosixPath() not in folders and sum("trips.txt" in f for f in folders.values()) > 1:
        raise refusal(path.name, "The zip holds several feeds.", "Unpack it and choose one folder.")
    return folders.get(PurePosixPath()) or max(folders.values(), key=len, default={})
