"""The editable table that every workspace uses."""
