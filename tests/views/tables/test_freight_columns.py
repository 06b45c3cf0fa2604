from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QComboBox, QPushButton

from railsched_gui.model.base.refs import Kind, Ref
from railsched_gui.model.base.units import AMERICAN
from railsched_gui.views.network.properties import open_properties
from railsched_gui.views.trains.dialogs import new_train
from tests.support.drawing import canvas_of, fill, open_dialog
from tests.support.every_field import EVERY_FIELD
from tests.support.tables import click_cell, column, number_of, open_table, small_line, type_text
from tests.support.window import PATIENCE_MS, choose, click, menu, named, on_dialog, show


def titles(table):
    return [each.title for each in table.rows.columns]


def test_freight_columns_show_when_asked_for_and_stay_once_used(qtbot, window, qtmodeltester):
    table, session = open_table(qtbot, window, Kind.JOB), window.controller.session
    plain = titles(table)
    assert "Weight (t)" not in plain
    table.sortByColumn(number_of(table, "Status"), Qt.SortOrder.AscendingOrder)
    order = column(table, "Job")
    click(table.filter_box.more)
    assert table.horizontalHeader().sortIndicatorSection() == number_of(table, "Status")
    assert column(table, "Job") == order
    click_cell(table, order.index("J10"), "Marks")
    type_text("abc 1;ABC 2\t")
    type_text("Mill\n")
    click(table.filter_box.more)
    assert set(titles(table)) - set(plain) == {"Marks", "Customer"}
    assert session.scenario.jobs[0].marks == ("abc 1", "ABC 2")
    for wanted in ("abc 2", "mill"):
        table.filter_box.field.setText(wanted)
        assert column(table, "Job") == ["J10"]
    session.history.undo()
    session.history.undo()
    assert session.scenario == small_line()
    qtmodeltester.check(table.rows)


def test_units_switch_and_measures_paste_in_the_unit_on_show(qtbot, window):
    table, session = open_table(qtbot, window, Kind.TRAIN), window.controller.session
    click(table.filter_box.more)
    click_cell(table, 0, "Max length (m)")
    type_text("100\n")
    menu(window, "Edit", "Units", "American (miles, ft, tons)")
    assert column(table, "Max length (ft)") == ["328.08"]
    assert canvas_of(window).chart.units == AMERICAN
    QApplication.clipboard().setText("500\t1000\ttank; box")
    click_cell(table, 0, "Max length (ft)")
    menu(window, "Edit", "Paste")
    click_cell(table, 0, "Capacity")
    qtbot.keyClick(table, Qt.Key.Key_Backspace)
    (train,) = session.scenario.trains
    limits = train.calls[0].max_length_m, train.calls[0].max_weight_t
    assert (train.capacity, limits, train.takes) == (None, (152.4, 907.18474), ("tank", "box"))


def test_bad_freight_values_are_refused_in_their_cell(qtbot, window):
    table = open_table(qtbot, window, Kind.JOB)
    click(table.filter_box.more)
    for title, text, why in (("Weight (t)", "-1", "out of range"), ("Marks", "a;b;c", "3 marks")):
        click_cell(table, 0, title)
        type_text(f"{text}\n")
        assert why in table.editor.complaint.text()
        qtbot.keyClick(table.editor, Qt.Key.Key_Escape)
    assert window.controller.session.scenario == small_line()


def test_a_copied_job_is_pasted_with_every_field(qtbot, window):
    table, session = open_table(qtbot, window, Kind.JOB, EVERY_FIELD), window.controller.session
    table.selectAll()
    menu(window, "Edit", "Copy")
    assert "Length (ft)\tWeight (tons)" in QApplication.clipboard().text()
    menu(window, "Edit", "Delete")

    def accept(dialog):
        qtbot.waitUntil(dialog.confirm.isEnabled, timeout=PATIENCE_MS)
        click(dialog.confirm)

    on_dialog(accept)
    menu(window, "Edit", "Paste")
    assert session.scenario == EVERY_FIELD


def test_the_import_dialog_asks_for_the_unit_of_a_bare_weight(qtbot, window):
    table, session = open_table(qtbot, window, Kind.JOB), window.controller.session
    QApplication.clipboard().setText("job\tfrom\tto\tWeight\nOre\tWaldo\tOcala\t100\n")

    def answer(dialog):
        def wait():
            qtbot.waitUntil(lambda: not dialog.job.busy, timeout=PATIENCE_MS)
            # A layout shows its new widgets only in the next round of events.
            QApplication.processEvents()

        wait()
        choose(named(dialog, "The unit of Weight", QComboBox), "tons")
        wait()
        click(dialog.confirm)

    on_dialog(answer)
    menu(window, "Edit", "Paste")
    assert session.scenario.jobs[-1].weight_t == 90.718474
    assert column(table, "Weight (tons)")[-1] == "100"


def more_fields(dialog):
    click(next(b for b in dialog.findChildren(QPushButton) if b.text() == "M&ore Fields"))


def test_dialogs_keep_freight_fields_out_of_sight_until_asked(qtbot, window):
    show(qtbot, window, replace(small_line(), units=AMERICAN))
    session = window.controller.session
    open_properties(window.shell, Ref(Kind.TRACK, "Waldo – Starke"))
    dialog = open_dialog()
    assert not dialog.typed["max_car_weight_t"].isVisible()
    more_fields(dialog)
    fill(dialog, {"Heaviest car (tons)": "100"})
    assert session.scenario.tracks[0] == small_line().tracks[0]._replace(max_car_weight_t=90.718474)
    new_train(window.shell, ["Waldo", "Starke"])
    dialog = open_dialog()
    fill(dialog, {"Capacity (cars)": "", "Speed (mph)": "31.07"})
    assert "maximum length or weight" in dialog.message.text()
    more_fields(dialog)
    fill(dialog, {"Max length (ft)": "1000"})
    first, last = session.scenario.trains[-1].calls
    assert (first.max_length_m, last.arrive - first.depart) == (304.8, 60)
