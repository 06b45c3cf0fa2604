"""What a column means where its header leaves that open: a measure's unit, and a priority.

Release 1.0.0 ignored the columns that came with format 2, so a table is never refused merely for
having one. Where its meaning is in doubt, or none of its values can be read, it is left out.
"""

import re
from typing import NamedTuple

from railsched_gui.files.tables.cells import Cells, clean
from railsched_gui.files.tables.grid import ReadOptions
from railsched_gui.model.base import limits
from railsched_gui.model.base.columns import CellKind, Column
from railsched_gui.model.base.days.spellings import dates_in
from railsched_gui.model.base.typed_text import BadText, DecimalMark, UnclearDecimal, name_key
from railsched_gui.model.base.units import AMERICAN_FOR, READ_AS, Unit, unit_in
from railsched_gui.model.base.wording import listing
from railsched_gui.model.faults import Fault

FIRST_IS_HIGHEST, LARGER_IS_HIGHER = "1 is the most important", "Larger is more important"


class ColumnQuestion(NamedTuple):
    """A column in doubt. One of the `choices` may be given in `ReadOptions.answers`."""

    column: str
    text: str
    choices: tuple[str, ...]


def settle_column(
    cells: Cells,
    column: Column,
    options: ReadOptions,
    decimal: DecimalMark,
    questions: list[ColumnQuestion],
) -> Column:
    """The column as its cells are to be read. One that is left out is taken from `cells`."""
    if column.name not in cells.texts or not (column.held or column.since > 1):
        return column
    header = cells.headers[column.name]
    texts = dict.fromkeys(map(clean, dict.fromkeys(cells.texts[column.name])))
    filled = [text for text in texts if not column.is_blank(text)]
    if column.since > 1 and filled and not any(_reads(column, t, decimal) for t in filled):
        _leave_out(cells, column, "none of its values can be read", _why(column, filled[0]))
        return column
    answer = dict(options.answers).get(column.name)
    if column.held:
        measure = cells.measures.get(column.name)
        unit = _unit_of(column, column.held, measure.symbol if measure else header, filled)
        if unit is None and column.since == 1:
            unit = _presumed(cells, column, options.units.distance)
        if unit is None and filled:
            choices = tuple(map(str, READ_AS[column.held]))
            questions.append(ColumnQuestion(column.name, f"The unit of {header}", choices))
            unit = Unit(answer) if answer and answer in choices else None
        if unit is None:
            american = column._replace(unit=AMERICAN_FOR[column.held]).header
            remedy = f"For the {_measured(cells, column)}, head it {column.name} or {american}."
            _leave_out(cells, column, "it names no unit" if filled else "", remedy)
        return column._replace(unit=unit or column.unit)
    if column.name == "importance":
        return _importance(cells, column, filled, answer, questions)
    return column


def _reads(column: Column, text: str, decimal: DecimalMark) -> bool:
    if column.kind is CellKind.DAYS and any(dates_in(text)):
        return True
    try:
        column.parse(text, decimal=decimal)
    except BadText as bad:
        return isinstance(bad, UnclearDecimal)
    return True


def _why(column: Column, text: str) -> str:
    try:
        column.parse(text)
    except BadText as bad:
        return f'"{text[:60]}": {bad}'
    return ""


def _measured(cells: Cells, column: Column) -> str:
    return column.label.lower() + " of one car" * (cells.table.noun == "job")


def _leave_out(cells: Cells, column: Column, why: str, remedy: str) -> None:
    """Without a `why` the column is empty, and goes unremarked."""
    del cells.texts[column.name]
    if why:
        cells.unread.append(cells.headers[column.name])
        text = f"The column is left out, because {why}."
        cells.notes.append(Fault(text, remedy, cells.grid.name, None, cells.headers[column.name]))


def _unit_of(column: Column, held: Unit, header: str, filled: list[str]) -> Unit | None:
    """The unit in the header, even run into it as in `lengthft`, or else in every cell."""
    if unit := unit_in(header, held):
        return unit
    key = re.sub(r"[\W_]", "", name_key(header))
    for stem in (synonym.replace(" ", "") for synonym in column.synonyms):
        if key.startswith(stem) and (unit := unit_in(key.removeprefix(stem), held)):
            return unit
    return unit_in(filled[0], held) if filled and all(unit_in(t, held) for t in filled) else None


def _presumed(cells: Cells, column: Column, unit: Unit) -> Unit:
    if unit is not column.held:
        text, header = f"Read in {unit}, as the document is.", cells.headers[column.name]
        remedy = f"Head the column {column.name} if it is not."
        cells.notes.append(Fault(text, remedy, cells.grid.name, None, header))
    return unit


def _importance(
    cells: Cells,
    column: Column,
    filled: list[str],
    answer: str | None,
    questions: list[ColumnQuestion],
) -> Column:
    header, meanings = cells.headers[column.name], dict(column.meanings)
    words = {key: meanings[key] for key in map(name_key, filled) if key in meanings}
    if "importance" not in name_key(header) and any(name_key(t) not in words for t in filled):
        ranks = {text: int(text) for text in filled if re.fullmatch("[0-9]{1,4}", text)}
        if not ranks:
            _leave_out(cells, column, "not all of its words are known", "Write High or Low.")
            return column
        choices = FIRST_IS_HIGHEST, LARGER_IS_HIGHER
        questions.append(ColumnQuestion(column.name, f"The numbers under {header}", choices))
        if answer not in choices:
            remedy = (
                f"Head it importance if larger numbers, from 1 to {limits.MAX_IMPORTANCE}, "
                "matter more."
            )
            _leave_out(cells, column, "1 may be the highest or the lowest", remedy)
            return column
        if answer == FIRST_IS_HIGHEST:
            order = sorted(set(ranks.values()), reverse=True)
            words |= {text: order.index(rank) + 1 for text, rank in ranks.items()}
    if words:
        read = [f"{word} as {n}" for word, n in sorted(words.items(), key=lambda pair: pair[1])]
        text = f"Read as importance: {listing(read, 8)}."
        cells.notes.append(Fault(text, "", cells.grid.name, None, header))
    return column._replace(meanings=tuple(words.items()))
