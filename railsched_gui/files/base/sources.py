"""Opens users' files and zip archives, within the stated limits."""

import io
import stat
import zipfile
from collections.abc import Callable
from pathlib import Path

from railsched_gui.files.base.inputs import note_inputs
from railsched_gui.model.base import limits
from railsched_gui.model.faults import Fault, InputError

# Tables pack to about a tenth of their size; only filler packs far tighter.
_MOST_PACKING = 200
_SMALL_ENTRY = 10_000_000


def refusal(file: str, text: str, remedy: str, row: int | None = None) -> InputError:
    return InputError([Fault(text, remedy, file, row)])


def too_large(file: str, most_bytes: int, what: str = "The file is") -> InputError:
    text = f"{what} larger than the limit of {most_bytes // 1_000_000:,} MB."
    return refusal(file, text, "Split it, or leave out what is not needed.")


def read_bytes(path: Path, most: int, name: str = "") -> bytes:
    name = name or str(path)
    note_inputs([path])
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise refusal(name, "This is a folder, not a file.", "Choose a file.")
        if status.st_size > most:
            raise too_large(name, most)
        with path.open("rb") as file:
            data = file.read() if stat.S_ISREG(status.st_mode) else file.read(most + 1)
    except FileNotFoundError:
        raise refusal(name, "There is no such file or folder.", "Check the name.") from None
    except OSError as error:
        text = f"The file cannot be read: {error.strerror or error}."
        raise refusal(name, text, "Check that it is yours to read and not in use.") from None
    if len(data) > most:
        raise too_large(name, most)
    return data


def open_zip(data: bytes, name: str, read: Callable[[str], bool] = bool) -> zipfile.ZipFile:
    """Check the entries that will be `read`. `zipfile` unpacks no more than an entry declares."""
    if data.count(b"PK\x01\x02") > limits.MAX_ZIP_ENTRIES:
        text = f"The archive holds more than the limit of {limits.MAX_ZIP_ENTRIES:,} files."
        raise refusal(name, text, "Leave out what is not needed.")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        text = "The file is damaged, or is not what its name says."
        raise refusal(name, text, "Save or download it again.") from None
    entries = [entry for entry in archive.infolist() if read(entry.filename)]
    if sum(entry.file_size for entry in entries) > limits.MAX_UNPACKED_BYTES:
        raise too_large(name, limits.MAX_UNPACKED_BYTES, "Unpacked, the file is")
    for entry in entries:
        if entry.file_size > max(_SMALL_ENTRY, entry.compress_size * _MOST_PACKING):
            text = f"{entry.filename} unpacks to over {_MOST_PACKING} times its size, the limit."
            raise refusal(name, text, "Save or download the file again.")
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            text = "The archive uses an unusual kind of compression."
            raise refusal(name, text, "Pack it again as an ordinary zip.")
    return archive
