"""Works out what importing one table into a document would do, without doing it."""

from railsched_gui.files.table_import.preview import preview_import
from railsched_gui.files.table_import.records import (
    BadRows,
    Cell,
    ImportRequest,
    Preview,
    Recipe,
    TableChange,
)

__all__ = ["BadRows", "Cell", "ImportRequest", "Preview", "Recipe", "TableChange", "preview_import"]
