"""The document, where it is stored, its plan, the selection and the playback."""
