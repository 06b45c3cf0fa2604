"""Plans every sample with an installed Railsched, and opens its window on the first."""

import subprocess
import sys
from pathlib import Path


def main():
    from PySide6.QtWidgets import QApplication

    from railsched_gui.files.base.bundled import MANUAL, RESOURCES
    from railsched_gui.files.samples import SAMPLE_LIST
    from railsched_gui.views.app.application import open_window
    from railsched_gui.views.kit.icons import icon

    assert RESOURCES.is_relative_to(Path(sys.prefix).resolve()), RESOURCES
    command = Path(sys.executable).with_name("railsched")
    for sample in SAMPLE_LIST:
        subprocess.run([command, "solve", sample.folder, "--json"], check=True)
    application = QApplication([])
    window = open_window(None)
    window.controller.complained.connect(application.quit)
    window.controller.playback.step_changed.connect(
        lambda: window.controller.playback.count and application.quit()
    )
    application.exec()
    assert window.controller.planner.replay.plan.proof.optimal
    assert (MANUAL / "tutorial.md").is_file()
    picture = icon("railsched").pixmap(24).toImage()
    assert picture.pixelColor(12, 12).alpha() == 255
    window.close()


if __name__ == "__main__":
    main()
