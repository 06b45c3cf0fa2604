"""A scenario that uses every field of every record. New fields join it by themselves."""

from dataclasses import fields, replace
from datetime import date

from railsched_gui.model.base.columns import CellKind, columns_of
from railsched_gui.model.base.units import Unit, Units
from railsched_gui.model.scenario import Call, Job, Scenario, Station, Track, Train


def other_value(column, value):
    """A valid value that is neither this one nor the default. Each column has its own."""
    seed = sum(map(ord, column.field)) % 40 + 5
    candidates = {
        CellKind.TEXT: (f"Some {column.field}", "Other words"),
        CellKind.WHOLE: (seed, seed + 1),
        CellKind.DECIMAL: (seed + 0.25, seed + 0.5),
        CellKind.TIME: (seed, seed + 1),
        CellKind.YES_NO: (not value,),
        CellKind.LIST: ((f"A {column.field}", "Another"), ("Other words",)),
        CellKind.DAYS: ("Mon-Fri", "daily"),
        CellKind.CHOICE: column.choices,
    }[column.kind]
    return next(each for each in candidates if each != value)


def filled(record):
    """With a value in each field that is at its default."""
    return record._replace(
        **{
            column.field: other_value(column, column.default)
            for column in columns_of(type(record))
            if not column.required and getattr(record, column.field) == column.default
        }
    )


_CALLS = Call("Ash", None, 480), filled(Call("Birch", 530, 540)), Call("Cedar", 600)
EVERY_FIELD = Scenario(
    (filled(Station("Ash")), Station("Birch"), Station("Cedar")),
    (filled(Track("Ash", "Birch", 40.0)), Track("Birch", "Cedar", 12.5)),
    (filled(Train("Local", 60, _CALLS)),),
    (filled(Job("Coal", "Ash", "Cedar", due=700)),),
    date(2026, 3, 2),
    Units(Unit.MILE, Unit.FOOT, Unit.TON, ("tracks.max_length_m",)),
    horizon=5,
    days_closed=3,
)


def each_change(value):
    """Every way to change one field, however deep: its owner, its name and the changed value."""
    if isinstance(value, Scenario):
        for field in fields(value):
            for owner, name, changed in each_change(getattr(value, field.name)):
                yield owner or Scenario, name or field.name, replace(value, **{field.name: changed})
    elif hasattr(value, "_fields"):
        for field in value._fields:
            for owner, name, changed in each_change(getattr(value, field)):
                yield owner or type(value), name or field, value._replace(**{field: changed})
    elif isinstance(value, tuple) and value and hasattr(value[0], "_fields"):
        for owner, name, changed in each_change(value[0]):
            yield owner, name, (changed, *value[1:])
    else:
        yield None, None, object()
