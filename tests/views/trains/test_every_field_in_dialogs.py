"""Each field of a station, a track and a train has a place in its dialog, and survives it."""

from PySide6.QtWidgets import QCheckBox

from railsched_gui.model.base.columns import columns_of
from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.scenario import Call
from railsched_gui.views.network.properties import open_properties
from railsched_gui.views.trains.calls_model import COLUMNS
from tests.support.drawing import fill, open_dialog
from tests.support.every_field import EVERY_FIELD, other_value
from tests.support.window import show


def test_each_dialog_changes_the_field_typed_in_and_no_other(qtbot, window):
    show(qtbot, window, EVERY_FIELD)
    session = window.controller.session
    for kind in (Kind.STATION, Kind.TRACK, Kind.TRAIN):
        record = getattr(EVERY_FIELD, f"{kind}s")[0]
        open_properties(window.shell, Ref(kind, record.name))
        dialog, columns = open_dialog(), columns_of(type(record))
        ticks = [box for box in dialog.findChildren(QCheckBox) if dialog.fields.indexOf(box) >= 0]
        assert len(dialog.typed) + len(ticks) == len(columns)
        for column in (c for c in columns if c.field in dialog.typed and not c.refers_to):
            value = other_value(column, getattr(record, column.field))
            field = dialog.typed[column.field]
            was, in_units = field.text(), column.in_units(EVERY_FIELD.units, f"{kind}s")
            fill(dialog, {field.accessibleName(): in_units.file_text(value)}, accept=False)
            after = getattr(dialog.step(session.document).document.scenario, f"{kind}s")[0]
            assert after == record._replace(**{column.field: value})
            field.setText(was)
        dialog.accept()
        assert not dialog.isVisible() and session.scenario == EVERY_FIELD


def test_the_train_editor_has_a_column_for_each_field_of_a_call():
    assert set(Call._fields) <= COLUMNS.keys()
