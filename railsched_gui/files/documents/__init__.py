"""Opening and saving a document in any of its forms."""

from railsched_gui.files.documents.forms import *  # noqa: F403
