"""The document, its plan, the selection and the playback."""
