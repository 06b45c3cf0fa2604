"""Tables of records that edit like a spreadsheet."""
