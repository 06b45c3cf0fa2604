"""Cell edits for jobs, trains, stations and tracks, which refer to each other."""

from collections.abc import Callable, Iterable
from typing import Any

from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.refs import Ref
from railsched_gui.model.base.typed_text import BadText, parse_time
from railsched_gui.model.document import Document
from railsched_gui.model.document_tables import DOCUMENT_TABLES
from railsched_gui.model.edits import records
from railsched_gui.model.edits.cells import RecordEdits
from railsched_gui.model.edits.scenario.jobs import FIRST_JOB, new_job
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario import Job, Scenario, Track, Train
from railsched_gui.model.scenario.calls import ONWARD_COLUMNS, shifted
from railsched_gui.model.scenario.schema import TRAIN_COLUMNS
from railsched_gui.model.scenario.validation import Flaw
from railsched_gui.model.scenario.week import pattern

DEPARTS = Column("depart", "depart", CellKind.TIME, required=True, label="Departs")


class ScenarioEdits(RecordEdits):
    def __init__(self, table: str, first_name: str = "") -> None:
        super().__init__(DOCUMENT_TABLES[table], first_name)
        self.delete, self.duplicate = records.delete, records.duplicate

    def rename(self, document: Document, position: int, name: str) -> Document:
        ref = Ref(self.kind, self.source.records(document)[position].name)
        return records.rename(document, ref, name, position)

    def repeats(self, record: Any) -> bool:
        return isinstance(record, Train | Job) and bool(pattern(record))

    def flaws_of(self, document: Document, records: tuple[Any, ...]) -> Iterable[Flaw]:
        scenario = document.scenario
        alone = Document(Scenario(start_date=scenario.start_date, units=scenario.units))
        return super().flaws_of(alone, records)


class JobEdits(ScenarioEdits):
    def __init__(self) -> None:
        super().__init__("jobs", FIRST_JOB)

    def new_record(self, document: Document, name: str) -> Job:
        return new_job(document, name)

    def parse(self, document: Document, record: Job, column: Column, text: str) -> Any:
        """A due time without a day is the first such time once the cars are ready."""
        if column.field == "due" and not column.is_blank(text.strip()):
            return parse_time(text.strip(), document.scenario.start_date).after(record.ready)
        return super().parse(document, record, column, text)


class TrackEdits(ScenarioEdits):
    def __init__(self) -> None:
        super().__init__("tracks", "Track")

    def new_record(self, document: Document, name: str) -> Track:
        return Track("", "", 0.0)


class TrainEdits(ScenarioEdits):
    """A row is a whole train here, not one call as in its file; its limits are the first call's."""

    def __init__(self) -> None:
        super().__init__("trains")
        name, capacity, min_cars, *others = TRAIN_COLUMNS
        self.columns = (name, DEPARTS, capacity, min_cars, *ONWARD_COLUMNS, *others)

    def getter(self, column: Column) -> Callable[[Any], Any]:
        if column is DEPARTS or column.onward:
            return lambda train: getattr(train.calls[0], column.field) if train.calls else None
        return super().getter(column)

    def new_record(self, document: Document, name: str) -> Train:
        raise EditRefused("There are more rows than trains. Add a train with New Train.")

    def with_value(self, record: Train, column: Column, value: Any) -> Any:
        if column.onward:
            if not record.calls:
                raise BadText("The train has no call to limit.", "Give it one in Edit Train.")
            first = record.calls[0]._replace(**{column.field: value})
            return record._replace(calls=(first, *record.calls[1:]))
        if column is not DEPARTS:
            return super().with_value(record, column, value)
        was = self.getter(DEPARTS)(record)
        if was is None:
            raise BadText("The train has no departure to move.", "Give it one in Edit Train.")
        return record._replace(calls=shifted(record.calls, value - was))
