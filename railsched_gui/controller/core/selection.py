"""The one selection that runs through all panes."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import entered_as, runs_of


class Selection(QObject):
    """Deleted records stay selected, so that undo brings them back lit; views pass over them.

    A train or job may be selected as it was entered, or as one of its runs. Tables ask for what is
    `entered`, and views of the plan for what is `planned`.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._refs: dict[Ref, None] = {}
        self.scenario = Scenario()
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

    def entered(self, kind: Kind) -> list[str]:
        """As `names`, with each run standing for its train."""
        if not self.scenario.repeats:
            return self.names(kind)
        refs = (entered_as(self.scenario, Ref(kind, name)) for name in self.names(kind))
        return list(dict.fromkeys(ref.name for ref in refs))

    @property
    def planned(self) -> tuple[Ref, ...]:
        """As `refs`, with each train or job that repeats standing for all its runs."""
        if not self.scenario.repeats:
            return self.refs
        return tuple(
            Ref(ref.kind, name) for ref in self._refs for name in runs_of(self.scenario, ref)
        )

    def covers(self, ref: Ref) -> bool:
        """Whether a run is selected, by itself or with its train."""
        return ref in self or entered_as(self.scenario, ref) in self

    def select(self, refs: Iterable[Ref]) -> None:
        chosen = dict.fromkeys(refs)
        if list(chosen) != list(self._refs):
            self._refs, self._names = chosen, {}
            self.changed.emit()

    def toggle(self, ref: Ref) -> None:
        self.select([r for r in self._refs if r != ref] if ref in self else [*self._refs, ref])

    def clear(self) -> None:
        self.select(())
