"""What the window asks and says whenever it reads tables."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.model.base.moments import DateOrder
from railsched_gui.model.base.wording import count
from railsched_gui.model.faults import Fault
from railsched_gui.views.exchange.file_questions import DATE_ORDERS
from railsched_gui.views.exchange.remarks import worded
from railsched_gui.views.kit.questions import ask, tell
from railsched_gui.views.shell.shell import Shell

TABLE_FILES = ("Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods)", "All files (*)")


def ask_date_order(parent: QWidget, ambiguous_date: Fault) -> DateOrder | None:
    orders = {label: order for order, label in DATE_ORDERS.items()}
    question = "Do these dates give the day or the month first?"
    return orders.get(ask(parent, question, worded(ambiguous_date), list(orders)) or "")


def say_with_notes(shell: Shell, news: str, notes: Sequence[Fault]) -> None:
    if not notes:
        shell.banner.say(f"{news}.")
        return
    heading = f"{count(len(notes), 'note')} on how the tables were read"
    show = partial(tell, shell.window, heading, "\n".join(map(worded, notes)))
    shell.banner.say(f"{news}, with {heading}.", Tone.PLAIN, ("Show", show))
