"""The tables of a document that can be imported and exported one at a time."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from railsched_gui.model.base.columns import Table
from railsched_gui.model.document import Document
from railsched_gui.model.scenario.schema import SCENARIO_TABLES
from railsched_gui.model.scenario.validation import Flaw, validate
from railsched_gui.model.work.clock_times.tables import Written, written_tasks
from railsched_gui.model.work.schema import ARCS, SITES, TASKS
from railsched_gui.model.work.validation import arc_flaws, site_flaws, yard_flaws


class DocumentTable(NamedTuple):
    """Where a table's records are in a document. Records have a `name` to be replaced by.

    `flaws` gives those of this table's records only. `written` is for a table whose columns in a
    file depend on the document.
    """

    table: Table
    records: Callable[[Document], tuple[Any, ...]]
    with_records: Callable[[Document, tuple[Any, ...]], Document]
    flaws: Callable[[Document], Iterable[Flaw]]
    written: Callable[[Document], Written] | None = None


def _in_scenario(table: Table) -> DocumentTable:
    def with_records(document: Document, records: Any) -> Document:
        return replace(document, scenario=replace(document.scenario, **{table.name: records}))

    return DocumentTable(
        table,
        lambda document: getattr(document.scenario, table.name),
        with_records,
        lambda document: (f for f in validate(document.scenario).flaws if f.ref.kind == table.noun),
    )


def _in_workspace(table: Table, part: str, flaws: Callable[[Any], Iterable[Flaw]]) -> DocumentTable:
    def records(document: Document) -> Any:
        return getattr(getattr(document, part), table.name)

    def with_records(document: Document, changed: Any) -> Document:
        return replace(
            document, **{part: getattr(document, part)._replace(**{table.name: changed})}
        )

    return DocumentTable(
        table, records, with_records, lambda document: flaws(getattr(document, part))
    )


DOCUMENT_TABLES = {
    entry.table.name: entry
    for entry in (
        *map(_in_scenario, SCENARIO_TABLES),
        _in_workspace(TASKS, "yard", yard_flaws)._replace(written=lambda d: written_tasks(d.yard)),
        _in_workspace(SITES, "crews", lambda crews: site_flaws(crews.sites)),
        _in_workspace(ARCS, "crews", lambda crews: arc_flaws(crews.arcs)),
    )
}
