"""Export: what to write, in which form, and never an old plan unnoticed."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.core.preferences import preferences
from railsched_gui.controller.exchange.exporter import (
    ASSIGNMENTS,
    DECISION_LOG,
    OF_THE_PLAN,
    SCENARIO,
    Export,
    PlanState,
    Result,
)
from railsched_gui.model.base.wording import listing
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.scenario.schema import SCENARIO_TABLES
from railsched_gui.views.kit.questions import ask, choose_folder, choose_target
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.widgets import Choice, dialog_buttons
from railsched_gui.views.shell.shell import DISPATCH, Shell


class _FileKind(NamedTuple):
    label: str
    suffix: str
    separator: str | None


_FORMS = {
    "comma": _FileKind("CSV with commas", ".csv", ","),
    "semicolon": _FileKind("CSV with semicolons and decimal commas", ".csv", ";"),
    "tab": _FileKind("CSV with tabs", ".csv", "\t"),
    "xlsx": _FileKind("Excel workbook (.xlsx)", ".xlsx", None),
}
_ABOUT = {
    ASSIGNMENTS: "Which cars ride which trains: one row per ride, with the reason for any delay.",
    DECISION_LOG: "Station by station, what each train set out, picked up, kept and left behind.",
    **dict.fromkeys(DOCUMENT_TABLES, "The table with every column, to import again."),
    "allocation": "The gangs at each site by period, or on each arc, and the risk or penalty.",
    "roster": "Which gangs go where, by date and by gang number, to hand out.",
    SCENARIO: "Everything in the document, as a folder of CSV files or as one workbook.",
}
_WAIT = "Wait for the plan"
_UNFINISHED = {
    PlanState.OUT_OF_DATE: ("The plan on screen is from before your last change.", "Export it"),
    PlanState.SEARCHING: ("The search for a better plan is still running.", "Export best so far"),
}


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, labels: Mapping[str, str], subject: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        remembered = str(preferences().value("export form", ""))
        self.subjects = Choice("What to export", labels, self._describe)
        self.subjects.show_value(subject)
        self.forms = Choice("Form", {key: form.label for key, form in _FORMS.items()})
        self.forms.show_value(remembered if remembered in _FORMS else "comma")
        self._about = plain_label(role="muted", wrap=True)
        self._about.setMinimumSize(340, 2 * self.fontMetrics().lineSpacing() + 4)
        layout = QFormLayout(self)
        layout.addRow("&What", self.subjects)
        layout.addRow("", self._about)
        layout.addRow("&As", self.forms)
        layout.addRow(dialog_buttons(self, "Export…"))
        self._describe(subject)

    def _describe(self, subject: str) -> None:
        self._about.setText(_ABOUT.get(subject, ""))


class Exports(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self.exporter = shell.exporter
        self.exporter.exported.connect(self._announce)
        self.exporter.failed.connect(shell.controller.report_error)
        action = shell.add_action(
            "File/export", "&Export…", self.choose, "Ctrl+E", "export", DISPATCH
        )
        shell.add_tool("output", action, labelled=True)
        shell.export_requested.connect(self.choose_among)
        shell.close_guards.append(self._may_close)

    def choose(self, subject: str = ASSIGNMENTS) -> None:
        labels = {name: name.capitalize() for name in OF_THE_PLAN}
        labels |= {name: f"{name.capitalize()} table" for name in DOCUMENT_TABLES}
        export = self._ask(labels | {SCENARIO: "Whole scenario"}, subject)
        if export and export.subject in OF_THE_PLAN:
            self._export_plan(export)
        elif export:
            self.exporter.export(export)

    def choose_among(self, results: Mapping[str, Result]) -> None:
        """Export one of these tables and its rows; the first is offered first."""
        if export := self._ask({name: name.capitalize() for name in results}, next(iter(results))):
            self.exporter.export(export._replace(result=results[export.subject]))

    def _ask(self, labels: Mapping[str, str], subject: str) -> Export | None:
        dialog = ExportDialog(self._shell.window, labels, subject)
        accepted, subject, key = dialog.exec(), dialog.subjects.value, dialog.forms.value
        dialog.deleteLater()
        if not accepted:
            return None
        preferences().setValue("export form", key)
        path = self._target(subject, _FORMS[key])
        return Export(subject, path, _FORMS[key].separator) if path else None

    def _target(self, subject: str, form: _FileKind) -> Path | None:
        window = self._shell.window
        if subject == SCENARIO and form.separator:
            folder = choose_folder(window, "Export the scenario into a folder")
            names = [f"{table.name}.csv" for table in SCENARIO_TABLES]
            there = [name for name in names if folder and (folder / name).exists()]
            if there and not ask(window, f"Replace {listing(there)}?", str(folder), ["Replace"]):
                return None
            return folder
        name = subject.replace(" ", "-") + form.suffix
        kind = "CSV files" if form.separator else "Excel workbooks"
        path = choose_target(window, f"Export {subject}", name, [f"{kind} (*{form.suffix})"])
        if path and path.suffix.lower() != ".xlsx" and not form.separator:
            path = path.with_name(path.name + form.suffix)
            if path.exists() and not ask(window, f"Replace {path.name}?", "", ["Replace"]):
                return None
        return path

    def _export_plan(self, export: Export) -> None:
        # Asked only now, because the plan may have changed while the file was being chosen.
        state = self.exporter.plan_state
        answer: str | None = _WAIT
        if state in _UNFINISHED:
            warning, anyway = _UNFINISHED[state]
            detail = f"If you wait, {export.path.name} is written as soon as the plan is ready."
            answer = ask(self._shell.window, warning, detail, [_WAIT, anyway])
        if answer == _WAIT:
            if self.exporter.plan_state is not PlanState.CURRENT:
                self._shell.banner.say(f"{export.path.name} is written when the plan is ready.")
            self.exporter.export_when_planned(export)
        elif answer:
            self.exporter.export(export)

    def _may_close(self) -> bool:
        question, detail = "An export has not been written yet.", "If you close now, it is lost."
        wait, close = "Keep waiting", "Close anyway"
        return (
            not self.exporter.busy
            or ask(self._shell.window, question, detail, [wait, close]) == close
        )

    def _announce(self, export: Export, left_out: str) -> None:
        text = f"Exported the {export.subject} to {export.path}."
        if left_out:
            text += f" The plan leaves out {left_out}; see Problems."
        self._shell.banner.say(text, Tone.BAD if left_out else Tone.PLAIN)
