"""A whole application that makes one edit and then waits, for tests to kill."""

import sys

if __name__ == "__main__":
    from PySide6.QtWidgets import QApplication

    from railsched_gui.model.base.refs import Kind, Ref
    from railsched_gui.model.edits.records import rename
    from railsched_gui.views.app.application import open_window

    application = QApplication([])
    window = open_window(None)
    session = window.controller.session
    waldo = Ref(Kind.STATION, "Waldo")
    session.replaced.connect(
        lambda: session.edit("Rename", lambda d: rename(d, waldo, sys.argv[1]))
    )
    application.exec()
