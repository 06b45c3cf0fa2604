"""How other panes open the trains' dialogs."""

from collections.abc import Sequence

from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.trains.editor import TrainEditor
from railsched_gui.views.trains.forms import NewTrainForm, RepeatForm, ReturnForm


def new_train(shell: Shell, stops: Sequence[str] = ()) -> None:
    """`stops` are the first station, any via and the last, as far as they are known."""
    NewTrainForm(shell, stops).open()


def edit_train(shell: Shell, name: str, call: int | None = None, column: str = "") -> None:
    """Given the name of one run, it changes that run alone."""
    document = shell.controller.session.document
    if train := document.scenario.train_named.get(name) or document.planned.train_named.get(name):
        editor = TrainEditor(shell, train)
        editor.point_to(call, column)
        editor.open()


def repeat_train(shell: Shell, name: str) -> None:
    if train := shell.controller.session.scenario.train_named.get(name):
        RepeatForm(shell, train).open()


def return_train(shell: Shell, name: str) -> None:
    if train := shell.controller.session.scenario.train_named.get(name):
        ReturnForm(shell, train).open()
