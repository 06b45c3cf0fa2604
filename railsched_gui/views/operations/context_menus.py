"""One-gesture disruptions and overrides for the place that was clicked."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.operations.editor import OperationsEditor
from railsched_gui.model.base.refs import Kind
from railsched_gui.model.base.times import duration
from railsched_gui.model.edits import operations as edits
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import OverrideKind, orders_by_job
from railsched_gui.model.operations.past import calls_to_leave
from railsched_gui.model.scenario import Job, Train
from railsched_gui.views.kit.text import without_mnemonic
from railsched_gui.views.operations.dialogs import Dialogs
from railsched_gui.views.shell.shell import Shell

_DELAYS = (15, 30, 60, 120)


def refusing(shell: Shell, act: Callable[[], object]) -> Callable[[], None]:
    """`act`, with a refusal shown in the banner."""

    def attempt() -> None:
        try:
            act()
        except EditRefused as refusal:
            shell.controller.report_error(refusal)

    return attempt


class ContextMenus(QObject):
    def __init__(self, shell: Shell, editor: OperationsEditor, dialogs: Dialogs) -> None:
        super().__init__(shell)
        self._shell, self._editor, self._dialogs = shell, editor, dialogs
        self._session = shell.controller.session
        shell.context_menu_opening.connect(self._fill)

    @property
    def _now(self) -> int:
        return self._session.document.operations.now or 0

    def _add(self, menu: QMenu, text: str, act: Callable[[], object]) -> None:
        menu.addAction(without_mnemonic(text)).triggered.connect(refusing(self._shell, act))

    def _submenu(self, menu: QMenu, title: str) -> QMenu:
        submenu = QMenu(without_mnemonic(title), menu)
        menu.addMenu(submenu)
        return submenu

    def _fill(self, menu: QMenu, place: Place) -> None:
        ref = place.ref and self._session.in_hand(place.ref)
        running, (kind, name) = self._session.running, ref or (None, "")
        if not menu.isEmpty():
            menu.addSeparator()
        if ref != place.ref:
            menu.addAction(without_mnemonic(f"For {name} only:")).setEnabled(False)
        if kind is Kind.TRAIN and name in running.train_named:
            self._for_train(menu, running.train_named[name], place.call or 0)
        elif kind is Kind.JOB and name in running.job_named:
            self._for_job(menu, running.job_named[name])
        elif kind is Kind.TRACK:
            self._add(menu, "Close Track…", partial(self._dialogs.close_track, name))
        elif kind is Kind.STATION:
            self._add(menu, f"Add Rush Job from {name}…", partial(self._dialogs.rush, name))
        if place.time is not None:
            if not menu.isEmpty():
                menu.addSeparator()
            text = f"Set Now to {running.clock.show(place.time)}"
            self._add(menu, text, partial(self._editor.set_now, place.time))
            if self._session.document.operations.now is not None:
                self._add(menu, "Clear Now", partial(self._editor.set_now, None))

    def _for_train(self, menu: QMenu, train: Train, clicked: int) -> None:
        name, open_calls = train.name, calls_to_leave(train, self._now)
        if len(train.calls) < 2 or (train.calls[-1].arrive or 0) < self._now:
            return
        number = min(max(clicked, open_calls.start), len(train.calls) - 1)
        station = train.calls[number].station
        on_its_way = (train.calls[number].arrive or 0) >= self._now
        into = on_its_way and (clicked < number or number not in open_calls)
        delays = self._submenu(menu, f"Delay {'into' if into else 'from'} {station}")
        for minutes in _DELAYS:
            change = partial(edits.delay_train, name=name, call=clicked, minutes=minutes)
            self._add(delays, duration(minutes), partial(self._editor.act, f"Delay {name}", change))
        self._add(delays, "Other…", partial(self._dialogs.delay, name, clicked))
        if number in open_calls:
            cut = partial(self._dialogs.cut, name, number)
            self._add(menu, f"Cut Capacity from {station}…", cut)
            if self._dialogs.cars_are_weighed:
                cut = partial(self._dialogs.cut_tonnage, name, number)
                self._add(menu, f"Cut Tonnage from {station}…", cut)
        if number and number in open_calls:
            change = partial(edits.cancel_train, name=name, call=number)
            self._add(
                menu, f"End at {station}", partial(self._editor.act, f"End {name} short", change)
            )
        if 0 in open_calls:
            change = partial(edits.cancel_train, name=name)
            self._add(menu, f"Cancel {name}", partial(self._editor.act, f"Cancel {name}", change))

    def _for_job(self, menu: QMenu, job: Job) -> None:
        selected = self._dialogs.selected_jobs()
        jobs = selected if job.name in selected else [job.name]
        for kind, title in ((OverrideKind.PIN, "Pin to"), (OverrideKind.KEEP_OFF, "Keep off")):
            submenu = self._submenu(menu, title)
            for train in self._dialogs.likely_trains(kind, job):
                self._add(submenu, train, partial(self._editor.override, kind, jobs, train))
            self._add(submenu, "Other…", partial(self._dialogs.override, kind, jobs))
        operations = self._session.document.operations
        orders = orders_by_job(operations)
        if not all(name in orders and orders[name].held for name in jobs):
            self._add(menu, "Hold", partial(self._editor.override, OverrideKind.HOLD, jobs))
        if any(override.job in jobs for override in operations.overrides):
            self._add(menu, "Release", partial(self._editor.release, jobs))
        if not all(name in orders and orders[name].withdrawn for name in jobs):
            self._add(menu, "Withdraw", partial(self._editor.withdraw, jobs))
