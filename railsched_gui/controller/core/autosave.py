"""A copy of unsaved work that outlives a crash.

Each window holds a lock on its own copy. A copy whose lock can be taken was left by a process
that has died, so two open windows never take each other's.
"""

import contextlib
import os
import uuid
from pathlib import Path
from typing import NamedTuple, Self

from PySide6.QtCore import QLockFile

from railsched_gui.files.base.user_folder import user_folder
from railsched_gui.files.documents import load_document, save_document
from railsched_gui.model.document import Document


class Autosaved(NamedTuple):
    """`origin` is the file that the document was last saved as."""

    document: Document
    title: str
    origin: Path | None


class Autosave:
    def __init__(self, copy: Path | None = None) -> None:
        self.copy = copy or user_folder() / "autosave" / f"{uuid.uuid4().hex}.railsched"
        self._origin = self.copy.with_suffix(".origin")
        self._lock = QLockFile(str(self.copy.with_suffix(".lock")))
        # Otherwise Qt takes any lock older than half a minute for abandoned.
        self._lock.setStaleLockTime(0)

    @classmethod
    def claim_orphan(cls) -> Self | None:
        """The newest copy that no running window holds."""
        dated = []
        for copy in (user_folder() / "autosave").glob("[0-9a-f]*.railsched"):
            with contextlib.suppress(OSError):
                dated.append((copy.stat().st_mtime, copy))
        for _, copy in sorted(dated, reverse=True):
            orphan = cls(copy)
            if orphan._lock.tryLock(0):
                return orphan
        return None

    def write(self, work: Autosaved) -> None:
        self.copy.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        self._origin.write_bytes(os.fsencode(f"{work.origin or ''}\0{work.title}"))
        save_document(work.document, self.copy)

    def read(self) -> Autosaved:
        names = os.fsdecode(self._origin.read_bytes()) if self._origin.exists() else ""
        origin, _, title = names.partition("\0")
        return Autosaved(load_document(self.copy), title, Path(origin) if origin else None)

    def set_aside(self) -> Path:
        """Keep an unreadable copy without offering it again."""
        kept = self.copy.replace(self.copy.with_suffix(".damaged"))
        self.discard()
        return kept

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.copy.unlink(missing_ok=True)
            self._origin.unlink(missing_ok=True)
        self.release()
