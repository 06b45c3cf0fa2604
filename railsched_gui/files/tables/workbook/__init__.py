"""Reads the sheets of an xlsx, xls or ods workbook as the text that a spreadsheet shows."""

import re
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from html import unescape
from pathlib import Path

from railsched_gui.files.base.sources import open_zip, read_bytes, refusal
from railsched_gui.files.tables.grid import Grid
from railsched_gui.files.tables.workbook import ods, xls, xlsx
from railsched_gui.files.tables.workbook.sheet import Sheet
from railsched_gui.model.base import limits
from railsched_gui.model.faults import InputError

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(
    data: bytes, name: str, wanted: Callable[[str], bool] = lambda _: True
) -> dict[str, Grid]:
    """The sheets whose titles are `wanted`, by title. The content decides the format."""
    try:
        sheets = _sheets(data, name, wanted)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:
        # A damaged workbook fails with any kind of error, and calamine's panic is no Exception.
        text = "The file is damaged, password-protected or not a workbook."
        remedy = "Open it in a spreadsheet and save it as xlsx, without a password."
        raise refusal(name, text, remedy) from None
    return {sheet.title: sheet.grid(name) for sheet in sheets}


def _sheets(data: bytes, name: str, wanted: Callable[[str], bool]) -> list[Sheet]:
    if data.startswith(_COMPOUND_FILE):
        return xls.read_sheets(data, name, wanted)
    with open_zip(data, name) as archive:
        if ods.CONTENT in archive.namelist():
            return ods.read_sheets(data, archive, name, wanted)
        return xlsx.read_sheets(data, archive, name, wanted)


def sheet_titles(path: Path) -> list[str]:
    """A quick look that reads no cell; nothing for a file that is not a workbook."""
    unreadable = OSError, KeyError, RuntimeError, EOFError, ValueError, zipfile.BadZipFile
    with suppress(*unreadable, zlib.error, InputError):
        if not zipfile.is_zipfile(path) or path.suffix.lower() == ".xls":
            data = read_bytes(path, limits.MAX_TABLE_BYTES)
            if data.startswith(_COMPOUND_FILE):
                return xls.titles(data)
        with zipfile.ZipFile(path) as archive:
            if ods.CONTENT in archive.namelist():
                with open_zip(read_bytes(path, limits.MAX_TABLE_BYTES), path.name) as checked:
                    return ods.titles(checked)
            with archive.open(xlsx.BOOK) as listing:
                text = listing.read(100_000).decode("utf-8", "replace")
        return list(map(unescape, re.findall(r'sheet\s[^<>]*?name="([^"]*)"', text)))
    return []
