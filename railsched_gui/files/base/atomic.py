"""Writing that either succeeds whole or leaves the old files as they were."""

import errno
import os
import secrets
import stat
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO

from railsched_gui.files.base.inputs import refuse_input
from railsched_gui.model.faults import Fault, InputError

_MOST_LINKS = 8
_FULL = "The disk is full.", "Free some space, or save on another disk."
_READ_ONLY = "The file or its folder is read-only, or in use.", "Close it, or save somewhere else."
_NO_FOLDER = "A file is where a folder should be.", "Choose another place."
_CAUSES = {
    **dict.fromkeys((errno.ENOSPC, errno.EDQUOT, errno.EFBIG), _FULL),
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), _READ_ONLY),
    **dict.fromkeys((errno.ENOTDIR, errno.EEXIST), _NO_FOLDER),
    errno.ENOENT: ("The folder does not exist.", "Create it, or choose another."),
    errno.EISDIR: ("A folder has this name.", "Choose another name."),
}


def write_file(path: Path, data: bytes | Iterable[bytes]) -> None:
    """Replace one file, keeping its owner, permissions and any link to it. Raises `InputError`."""
    refuse_input(path)
    chunks = [data] if isinstance(data, bytes) else data
    try:
        if is_stream(path):
            with _open_stream(path) as file:
                file.writelines(chunks)
            return
        target = Path(os.path.realpath(path))
        draft = _draft(target, chunks)
        try:
            draft.replace(target)
        finally:
            _discard(draft)
        _flush_folder(target.parent)
    except OSError as error:
        raise not_written(path, error) from None


def write_folder(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """Write all the named files or none; `None` removes one. Other files are left alone."""
    for name in files:
        refuse_input(folder / name)
    missing: list[Path] = []
    drafts: dict[Path, Path | None] = {}
    try:
        missing = [place for place in (folder, *folder.parents) if not place.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            if data is not None:
                target = Path(os.path.realpath(folder / name))
                missing[:0] = [place for place in (folder / name).parents if not place.exists()]
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                drafts[target] = _draft(target, [data])
            elif (folder / name).is_file():
                drafts[folder / name] = None
        _swap_in(drafts)
        _flush_folder(folder)
        missing = []
    except OSError as error:
        raise not_written(folder, error) from None
    finally:
        for draft in filter(None, drafts.values()):
            _discard(draft)
        for place in missing:
            with suppress(OSError):
                place.rmdir()


def is_stream(path: Path) -> bool:
    """Whether it is a pipe, a device or an open descriptor: written to, but never replaced."""
    special = path.exists() and not path.is_file() and not path.is_dir()
    return special or _descriptor(path) is not None


def _descriptor(path: Path) -> int | None:
    """The number behind a name such as /dev/stdout, or a link to one."""
    own = {os.path.realpath(folder) for folder in ("/dev/fd", "/proc/self/fd")}
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) in own:
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def _open_stream(path: Path) -> IO[bytes]:
    if (descriptor := _descriptor(path)) is None:
        return path.open("wb")
    # Opened anew by its name, a file that the shell appends to would be emptied.
    sys.stdout.flush()
    return os.fdopen(os.dup(descriptor), "wb")


def not_written(path: Path, error: OSError) -> InputError:
    cause, remedy = _CAUSES.get(error.errno or 0, (f"{error.strerror or error}.", "Try elsewhere."))
    return InputError([Fault(f"Not saved; nothing was changed. {cause}", remedy, str(path))])


def _swap_in(drafts: Mapping[Path, Path | None]) -> None:
    old: dict[Path, Path | None] = {}
    try:
        for target, draft in drafts.items():
            old[target] = target.replace(_beside(target)) if target.exists() else None
            if draft is not None:
                draft.replace(target)
    except BaseException:
        for target, kept in old.items():
            if kept is None:
                _discard(target)
            else:
                kept.replace(target)
        raise
    for kept in filter(None, old.values()):
        _discard(kept)


def _draft(target: Path, chunks: Iterable[bytes]) -> Path:
    """The data, safely on disk beside the target and with its owner and permissions."""
    if target.is_dir():
        raise OSError(errno.EISDIR, "Is a folder")
    old = target.stat() if target.exists() else None
    if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise OSError(errno.EACCES, "Read-only")
    draft = _beside(target)
    try:
        with draft.open("xb") as file:
            if old:
                _inherit(draft, old)
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        _discard(draft)
        raise
    return draft


def _inherit(draft: Path, old: os.stat_result) -> None:
    """As far as is allowed: only root gives a file away, and some drives keep none of this."""
    if sys.platform != "win32":
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(draft, owner, group)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def _beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _flush_folder(folder: Path) -> None:
    # Windows cannot open a folder, and needs no flush for a rename to last.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
