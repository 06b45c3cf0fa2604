"""Asks what the columns of an import mean whose headers leave that in doubt."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from railsched_gui.files.tables.meanings import ColumnQuestion
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import Choice


class ColumnQuestions(QWidget):
    """`answered` carries all the answers so far, as `ReadOptions.answers` takes them."""

    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        self._asked: Sequence[ColumnQuestion] = ()
        self._answers: dict[str, str] = {}

    def ask(self, questions: Sequence[ColumnQuestion], answers: dict[str, str]) -> None:
        self._answers = answers
        self.setVisible(bool(questions))
        if questions == self._asked:
            return
        self._asked = questions
        while self._form.rowCount():
            self._form.removeRow(0)
        for question in questions:
            labels = {"": "Choose, or leave the column out"} | {c: c for c in question.choices}
            choice = Choice(question.text, labels, partial(self._answer, question.column))
            choice.show_value(answers.get(question.column, ""))
            self._form.addRow(plain_label(question.text), choice)

    def _answer(self, column: str, answer: str) -> None:
        self._answers[column] = answer
        self.answered.emit(tuple(self._answers.items()))
