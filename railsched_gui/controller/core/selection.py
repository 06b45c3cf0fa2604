"""The one selection that runs through all panes."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from railsched_gui.model.base.refs import Kind, Ref


class Selection(QObject):
    """Deleted records stay selected, so that undo brings them back lit; views pass over them."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._refs: dict[Ref, None] = {}
        self._names: dict[Kind, list[str]] = {}

    def __contains__(self, ref: Ref) -> bool:
        return ref in self._refs

    @property
    def refs(self) -> tuple[Ref, ...]:
        return tuple(self._refs)

    @property
    def current(self) -> Ref | None:
        """The record chosen last."""
        return next(reversed(self._refs), None)

    def names(self, kind: Kind) -> list[str]:
        if kind not in self._names:
            self._names[kind] = [ref.name for ref in self._refs if ref.kind is kind]
        return self._names[kind].copy()

    def select(self, refs: Iterable[Ref]) -> None:
        chosen = dict.fromkeys(refs)
        if list(chosen) != list(self._refs):
            self._refs, self._names = chosen, {}
            self.changed.emit()

    def toggle(self, ref: Ref) -> None:
        self.select([r for r in self._refs if r != ref] if ref in self else [*self._refs, ref])

    def clear(self) -> None:
        self.select(())
