"""The import dialog: preview the rows, map the columns, settle every bad cell, then confirm."""

from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.exchange.importer import TableImport
from railsched_gui.files.table_import import BadRows, Preview, TableChange
from railsched_gui.files.tables.dating import DAY_OR_MONTH
from railsched_gui.files.tables.layouts.layout import REPEATED
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits.merging import Merge
from railsched_gui.views.exchange.column_questions import ColumnQuestions
from railsched_gui.views.exchange.file_questions import FileQuestions, labelled
from railsched_gui.views.exchange.preview_table import PreviewTable
from railsched_gui.views.exchange.remarks import Remarks
from railsched_gui.views.kit.text import ElidedLabel, plain_label, set_tone
from railsched_gui.views.kit.widgets import OK, Choice, dialog_buttons, named

_MERGES = {
    Merge.ADD: "Add as new rows",
    Merge.REPLACE_BY_NAME: "Replace by name, add the rest",
    Merge.REPLACE_ALL: "Replace the whole table",
}
_BAD_ROWS = {
    BadRows.REFUSE: "Correct them first",
    BadRows.LEAVE_OUT: "Leave them out",
    BadRows.KEEP: "Import them, to correct later",
}


def _row(*widgets: QWidget) -> QHBoxLayout:
    layout = QHBoxLayout()
    for widget in widgets:
        layout.addWidget(widget)
    layout.addStretch()
    return layout


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, job: TableImport, has_start_date: bool) -> None:
        super().__init__(parent)
        self.job = job
        self._shown: Preview | None = None
        source = job.request.source
        self.setWindowTitle(f"Import {source.name if isinstance(source, Path) else 'pasted rows'}")
        self.table, self.remarks, self.summary = PreviewTable(), Remarks(), ElidedLabel()
        self.table.mapped.connect(self._map)
        self.table.rows.corrected.connect(job.correct)
        self.remarks.selectionModel().currentRowChanged.connect(self._go_to_problem)
        self.remarks.clicked.connect(self._type_at_problem)
        self.remarks.activated.connect(self._type_at_problem)
        panes = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        panes.addWidget(self.table)
        panes.addWidget(self.remarks)
        panes.setSizes([280, 190])
        buttons = dialog_buttons(self, "Import")
        self.confirm = buttons.button(OK)
        foot = QHBoxLayout()
        foot.addWidget(self.summary, 1)
        foot.addWidget(buttons)
        layout = QVBoxLayout(self)
        layout.addLayout(self._source_controls())
        self._questions = FileQuestions(job, has_start_date)
        layout.addWidget(self._questions)
        self._meanings = ColumnQuestions()
        self._meanings.answered.connect(lambda answers: job.revise_options(answers=answers))
        layout.addWidget(self._meanings)
        layout.addWidget(panes, 1)
        layout.addLayout(self._problem_controls())
        layout.addLayout(foot)
        self.resize(960, 600)
        job.changed.connect(self._refresh)
        self._refresh()

    def _source_controls(self) -> QHBoxLayout:
        job = self.job
        self._sheet = named(QComboBox(), "Sheet")
        self._sheet.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._sheet.textActivated.connect(
            lambda title: job.revise(sheet=title, table=None, layout=None, corrections=())
        )
        self._sheet_field = labelled("&Sheet", self._sheet)
        tables = {name: name.capitalize() for name in DOCUMENT_TABLES}
        self._into = Choice("Import into", tables, lambda name: job.revise(table=name, layout=None))
        merges = Choice("How to import", _MERGES, lambda how: job.revise(merge=how))
        self._headed = named(QCheckBox("Has a &header row"), "Has a header row")
        self._headed.clicked.connect(self._take_header)
        into, how = labelled("&Into", self._into), labelled("Ho&w", merges)
        return _row(self._sheet_field, into, how, self._headed)

    def _problem_controls(self) -> QHBoxLayout:
        self._bad_rows = Choice(
            "Rows with problems", _BAD_ROWS, lambda chosen: self.job.revise(bad_rows=chosen)
        )
        self._bad_rows_field = labelled("&Rows with problems", self._bad_rows)
        self._suggest = QPushButton("&Use suggestions", autoDefault=False)
        self._suggest.clicked.connect(self._use_suggestions)
        hint = plain_label("Double-click a cell to correct it. The file is not changed.", "muted")
        return _row(self._bad_rows_field, self._suggest, hint)

    def _refresh(self) -> None:
        job, preview = self.job, self.job.preview
        self.confirm.setEnabled(bool(preview and preview.change and not job.busy))
        text, tone = self._summary()
        self.summary.setText(text)
        set_tone(self.summary, tone)
        if job.busy and preview:
            return
        problems = preview.problems if preview else job.faults
        notes = preview.notes if preview else ()
        self._shown = None
        self.remarks.show_remarks(problems, notes, preview.source if preview else "")
        self.table.show_preview(preview, dict(job.request.corrections))
        self._shown = preview
        options = preview.options if preview else job.request.options
        self._meanings.ask(preview.questions if preview else (), dict(options.answers))
        self._questions.ask(preview, (*problems, *notes))
        self._sheet_field.setVisible(bool(preview and len(preview.sheets) > 1))
        self._bad_rows_field.setVisible(bool(preview and preview.problems))
        self._suggest.setVisible(bool(preview and any(p.suggestion for p in preview.problems)))
        self._headed.setEnabled(preview is not None)
        if preview:
            self._show_choices(preview)

    def _show_choices(self, preview: Preview) -> None:
        self._sheet.clear()
        self._sheet.addItems(preview.sheets)
        self._sheet.setCurrentText(preview.sheet)
        self._into.show_value(preview.table)
        self._headed.setChecked(preview.layout.header is not None)

    def _summary(self) -> tuple[str, Tone]:
        preview, wanted = self.job.preview, self.job.request.bad_rows
        if self.job.busy:
            return "Reading…", Tone.PLAIN
        if preview is None:
            return "Nothing can be imported.", Tone.BAD
        if preview.change:
            return _outcome(preview.change), Tone.PLAIN
        if not preview.problems:
            return "There are no rows to import.", Tone.BAD
        rows = count(preview.row_count, "row")
        text = f"{count(preview.problem_count, 'problem')} in the {rows} read."
        if preview.problem_count > len(preview.problems):
            text += f" The first {len(preview.problems):,} are listed."
        if any(problem.text == DAY_OR_MONTH for problem in preview.problems):
            text += " Say under Dates whether the day or the month comes first."
        elif any("--capacity" in problem.remedy for problem in preview.problems):
            text = (
                "The table gives no capacity. Say under Cars per train how many each train takes."
            )
        elif any("--car-load" in problem.remedy for problem in preview.problems):
            text = "The table gives no cars. Say under Load of one car how much each holds."
        elif wanted not in preview.bad_row_choices:
            cells = BadRows.LEAVE_OUT in preview.bad_row_choices
            advice = (
                "Correct or leave out unreadable cells" if cells else "Set each column's Use as"
            )
            text += f" {advice}."
        return text, Tone.BAD

    def _take_header(self, headed: bool) -> None:
        if shown := self._shown:
            first = next(iter(shown.rows), 1) - 1
            layout = shown.layout._replace(
                header=first if headed else None, confirmed=True, stacked=False
            )
            self.job.revise(table=shown.table, sheet=shown.sheet, layout=layout)

    def _map(self, place: int, target: str) -> None:
        if shown := self._shown:
            layout = self.job.request.layout or shown.layout
            # Each meaning has one column, so choosing it here takes it from any other.
            repeats = target in REPEATED
            targets = ["" if other == target and not repeats else other for other in layout.targets]
            targets[place] = target
            layout = layout._replace(targets=tuple(targets), confirmed=True)
            self.job.revise(table=shown.table, sheet=shown.sheet, layout=layout)

    def _use_suggestions(self) -> None:
        problems = self._shown.problems if self._shown else ()
        self.job.correct({p.cell: p.suggestion for p in problems if p.cell and p.suggestion})

    def _go_to_problem(self, index: QModelIndex) -> bool:
        problems = self._shown.problems if self._shown else ()
        cell = problems[index.row()].cell if 0 <= index.row() < len(problems) else None
        if cell:
            self.table.go_to(cell)
        return cell is not None

    def _type_at_problem(self, index: QModelIndex) -> None:
        if self._go_to_problem(index):
            self.table.setFocus()


def _outcome(change: TableChange) -> str:
    noun = DOCUMENT_TABLES[change.table].table.noun
    numbers = {
        "removes": change.removed,
        "adds": change.added,
        "replaces": change.replaced,
        "leaves out": change.left_out,
    }
    parts = [f"{verb} {count(number, noun)}" for verb, number in numbers.items() if number]
    made = {"station": len(change.stations), "track": len(change.tracks)}
    also = listing([count(number, what) for what, number in made.items() if number])
    return f"This {listing(parts)}{', and makes ' if also else ''}{also}."
