"""Opens, saves and autosaves the document, in order, on one background thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from railsched_gui.controller.core.autosave import Autosave, Autosaved
from railsched_gui.controller.core.preferences import remember_file
from railsched_gui.controller.core.session import Session
from railsched_gui.files.base.atomic import write_file
from railsched_gui.files.base.inputs import recording_inputs, refuse_input
from railsched_gui.files.documents import load_document, save_document
from railsched_gui.files.samples import Sample
from railsched_gui.model.document import Document
from railsched_gui.model.faults import Fault, InputError

SUFFIX = ".railsched"
_UNTITLED = "Untitled"
_AUTOSAVE_MS = 1000
_Result = TypeVar("_Result")


class Storage(QObject):
    """`path` is the `.railsched` file that Save writes; folders and samples have none.

    `inputs` are the files that the document came from, each with the table that it holds.
    """

    changed = Signal()
    noted = Signal(str)
    failed = Signal(str, Exception)
    _answered = Signal(object, object, str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.path: Path | None = None
        self.inputs: dict[Path, str] = {}
        self._stamp: tuple[int, int] | None = None
        self.title = _UNTITLED
        self.sample: Sample | None = None
        self.activity = ""
        self._pending = 0
        self._closed = False
        self._autosave = Autosave()
        self._autosave_works = True
        self._thread = ThreadPoolExecutor(max_workers=1)
        self._pause = QTimer(self, singleShot=True, interval=_AUTOSAVE_MS)
        self._pause.timeout.connect(self._autosave_now)
        self._answered.connect(self._conclude, Qt.ConnectionType.QueuedConnection)
        session.changed.connect(self._autosave_soon)
        session.history.cleanChanged.connect(self._autosave_soon)
        session.history.cleanChanged.connect(self.changed)

    @property
    def modified(self) -> bool:
        return not self._session.history.isClean()

    @property
    def changed_on_disk(self) -> bool:
        """Whether something else has written to `path` since it was opened or saved."""
        if self.path is None or self._stamp is None or self._pending:
            return False
        return _stamp_of(self.path) not in (None, self._stamp)

    def refuse_input(self, target: Path, table: str | None = None) -> None:
        """Only a `table` that came from an input may be written back to it."""
        others = [path for path, holds in self.inputs.items() if holds != table]
        refuse_input(target, [*others, *filter(None, [self.path])])

    def new(self) -> None:
        self.adopt(Document(), _UNTITLED)

    def adopt(
        self,
        document: Document,
        title: str,
        path: Path | None = None,
        modified: bool = False,
        sample: Sample | None = None,
    ) -> None:
        """Replace the open document. The caller has already asked about unsaved work."""
        self.path, self.title, self.sample = path, title, sample
        self.inputs, self._stamp = {}, None
        self._session.replace(document)
        if modified:
            self._session.history.resetClean()
        self.changed.emit()

    def open(self, path: Path, load: Callable[[Path], Document] = load_document) -> None:
        path, mark = path.absolute(), self._session.mark()

        inputs: dict[Path, str] = {}
        stamp = _stamp_of(path)

        def read() -> Document:
            with recording_inputs() as paths:
                document = load(path)
            inputs.update({each: each.stem.lower() if each != path else "" for each in paths})
            return document

        def opened(document: Document) -> None:
            if self.modified and self._session.mark() is not mark:
                self.noted.emit(f"{path.name} was not opened, to keep the edit you made meanwhile.")
                return
            remember_file(path)
            own = path.suffix.lower() == SUFFIX and not path.is_dir()
            self.adopt(document, path.name, path if own else None)
            self.inputs, self._stamp = inputs, stamp

        self._run(read, opened, "Opening", f"{path.name} could not be opened")

    def open_sample(self, sample: Sample) -> None:
        self._run(
            lambda: replace(load_document(sample.folder), settings=sample.settings),
            lambda document: self.adopt(document, sample.title, sample=sample),
            "Opening",
            "The sample could not be opened",
        )

    def save(self, path: Path, then: Callable[[], object] | None = None) -> None:
        """`then` runs only once the file is safely written."""
        document, mark = self._session.document, self._session.mark()

        def saved(_: None) -> None:
            self.path, self.title, self._stamp = path, path.name, _stamp_of(path)
            self.sample = None
            remember_file(path)
            if self._session.mark() is mark:
                self._session.history.setClean()
            else:
                self._session.history.resetClean()
            self.changed.emit()
            if then and not self.modified:
                then()

        self._run(lambda: save_document(document, path), saved, "Saving", "Nothing was saved")

    def write(self, path: Path, contents: Callable[[], bytes], news: str) -> None:
        """Make and write some other file, such as a picture, off the window's thread."""

        def write() -> None:
            self.refuse_input(path)
            write_file(path, contents())

        self._run(write, lambda _: self.noted.emit(news), "Saving", f"{path.name} was not saved")

    def can_restore(self) -> bool:
        if orphan := Autosave.claim_orphan():
            orphan.release()
        return orphan is not None

    def restore(self) -> bool:
        """Take over the work of a window that ended without closing, if there is any."""
        orphan = Autosave.claim_orphan()
        if orphan is None:
            return False

        def read() -> Autosaved:
            try:
                return orphan.read()
            except InputError as error:
                kept = Fault(f"The copy is kept as {orphan.set_aside()}.", "")
                raise InputError([*error.faults, kept]) from error

        def restored(work: Autosaved) -> None:
            self._thread.submit(self._autosave.discard)
            self._autosave = orphan
            self.adopt(work.document, work.title or _UNTITLED, work.origin, modified=True)
            self.noted.emit("Restored the unsaved work of a window that did not close properly.")

        self._run(read, restored, "Restoring", "Unsaved work could not be restored")
        return True

    def close(self) -> None:
        self._closed = True
        self._pause.stop()
        self._thread.shutdown()
        self._autosave.discard()

    def _autosave_soon(self) -> None:
        # Not restarted by later edits, so that steady editing cannot put it off for ever.
        if not (self._closed or self._pause.isActive()):
            self._pause.start()

    def _autosave_now(self) -> None:
        autosave, work = self._autosave, Autosaved(self._session.document, self.title, self.path)
        if self.modified:
            self._run(lambda: autosave.write(work), lambda _: None, "", "")
        else:
            self._thread.submit(autosave.discard)

    def _run(
        self,
        work: Callable[[], _Result],
        then: Callable[[_Result], object],
        activity: str,
        failure: str,
    ) -> None:
        if activity:
            self.activity = activity
            self._pending += 1
            self.changed.emit()
        future = self._thread.submit(work)
        future.add_done_callback(lambda done: self._answered.emit(done, then, failure))

    @Slot(object, object, str)
    def _conclude(self, future: Future[Any], then: Callable[[Any], object], failure: str) -> None:
        if self._closed:
            return
        error = future.exception()
        if not failure:
            if error and self._autosave_works:
                self.noted.emit(f"Autosave is not working, so save often. {error}")
            self._autosave_works = error is None
            return
        self._pending -= 1
        if not self._pending:
            self.activity = ""
        self.changed.emit()
        if error:
            self.failed.emit(failure, error)
        else:
            then(future.result())


def _stamp_of(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
