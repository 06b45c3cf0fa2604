import pytest

from railsched_gui.files.documents.document_format import decode, encode
from railsched_gui.files.tables.writer import write_table
from railsched_gui.files.work import read_places, read_tasks, sample_crews, sample_yard
from railsched_gui.model.base.typed_text import BadText
from railsched_gui.model.document import Document
from railsched_gui.model.work.allocation import Aim
from railsched_gui.model.work.curves import Point
from railsched_gui.model.work.schema import ARCS, SITES, TASKS, parse_curve
from railsched_gui.model.work.yard import Task
from tests.support.yards import sample_in_periods


@pytest.mark.parametrize(("name", "separator"), [("t.csv", ","), ("t.csv", ";"), ("t.xlsx", None)])
def test_every_table_that_is_written_reads_back(tmp_path, name, separator):
    path, yard, crews = tmp_path / name, sample_in_periods(), sample_crews()
    odd = Task("=007", weight=1.5, cost=(Point(0, 1.125),))
    yard = yard._replace(tasks=(*yard.tasks, odd))
    write_table(path, TASKS, yard.tasks, separator)
    assert read_tasks(path, yard) == yard
    for table, aim in ((SITES, Aim.PENALTY), (ARCS, Aim.NETWORK)):
        path = tmp_path / f"{table.name}-{name}"
        write_table(path, table, getattr(crews, table.name), separator)
        assert read_places(path, crews._replace(aim=aim)) == crews._replace(aim=aim)


def test_both_workspaces_are_saved_in_the_document():
    document = Document(yard=sample_yard(), crews=sample_crews())
    assert decode(encode(document), "d") == document


@pytest.mark.parametrize("text", ["0=0.5 2=1", "0 = 0,5; 2 = 1", "0=0.5, 2=1", "0=0,5,2=1"])
def test_a_curve_as_people_type_it(text):
    assert parse_curve(text) == ((0, 0.5), (2, 1))


@pytest.mark.parametrize("text", ["1 2 3", "0=", "0=1 2", "05:10", "-1=2", "0=1,234", "0=nan"])
def test_what_is_not_clearly_a_curve_is_refused(text):
    with pytest.raises(BadText):
        parse_curve(text)
