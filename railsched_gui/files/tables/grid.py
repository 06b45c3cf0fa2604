"""A sheet of text cells, before anything is known about its columns."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from railsched_gui.files.base.sources import refusal
from railsched_gui.model.base import limits
from railsched_gui.model.base.moments import DateOrder
from railsched_gui.model.base.typed_text import DecimalMark
from railsched_gui.model.base.units import METRIC, Units
from railsched_gui.model.faults import Fault, InputError


class ReadOptions(NamedTuple):
    """Answers to what a file may leave open.

    `answers` says, by column name, what a column in doubt means. `units` are those of the document
    that the table goes into. `capacity` is for trains that are given no limit. `horizon` is the
    number of days to plan. `car_load` is how much of a job's quantity one car holds.
    """

    date_order: DateOrder | None = None
    start_date: date | None = None
    encoding: str | None = None
    decimal_mark: str | None = None
    answers: tuple[tuple[str, str], ...] = ()
    units: Units = METRIC
    capacity: int | None = None
    horizon: int | None = None
    car_load: float | None = None


NO_OPTIONS = ReadOptions()


class Grid(NamedTuple):
    """`rows[0]` is row 1. `name` is how faults name the file or sheet.

    In `guarded` text, an apostrophe in front keeps a cell from being taken for a formula.
    `hidden_rows` has row numbers, `hidden_columns` indices, and `uncalculated` the text of each
    formula that stands in for a result that the workbook does not hold.
    """

    name: str
    rows: Sequence[Sequence[str]]
    notes: tuple[Fault, ...] = ()
    decimal: DecimalMark = DecimalMark()
    guarded: bool = False
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    uncalculated: frozenset[str] = frozenset()


def too_many(name: str, what: str) -> InputError:
    most = {"rows": limits.MAX_ROWS, "columns": limits.MAX_COLUMNS, "cells": limits.MAX_CELLS}[what]
    text = f"The table has more than the limit of {most:,} {what}."
    return refusal(name, text, f"Delete the {what} that are not needed, empty ones too.")


def column_letter(index: int) -> str:
    """A spreadsheet's name for the column at `index`."""
    ahead, letter = divmod(index, 26)
    return (column_letter(ahead - 1) if ahead else "") + chr(ord("A") + letter)
