"""What a header means: its column, in any of six languages, and its unit."""

from railsched_gui.files.tables.headers.vocabulary import (
    Meaning,
    NearMiss,
    file_columns,
    meaning,
    meanings,
    near_miss,
    recognised,
    table_titled,
)
from railsched_gui.files.tables.headers.words import header_key

__all__ = [
    "HEADER_ROWS",
    "Meaning",
    "NearMiss",
    "file_columns",
    "header_key",
    "meaning",
    "meanings",
    "near_miss",
    "recognised",
    "table_titled",
]

HEADER_ROWS = 40
