"""The Help menu: the manual, the welcome and the credits."""

from functools import partial

from PySide6.QtCore import QObject

from railsched_gui import __version__
from railsched_gui.controller.core.marks import Tone
from railsched_gui.controller.core.preferences import preferences
from railsched_gui.files.base.bundled import MANUAL
from railsched_gui.views.app.help.manual import Manual
from railsched_gui.views.app.help.welcome import Welcome
from railsched_gui.views.kit.questions import tell
from railsched_gui.views.shell.shell import Shell

_ABOUT = (
    "Railsched decides which freight car rides which train.\n\n"
    "Its loading rules and their guarantees are from L. A. Martin-Vega, Optimal Rules and "
    "Algorithms for Some Parallel Processor Scheduling Problems, dissertation, University of "
    "Florida, 1975. Its optimiser runs on HiGHS."
)


class Help(QObject):
    """The welcome stands in front of the Loading tab until the user starts on something."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell, self._controller = shell, shell.controller
        self._tabs = shell.dispatch.inspectors
        self.manual: Manual | None = None
        self.welcome: Welcome | None = None
        add = partial(shell.add_action, "Help/help")
        add("&Manual", self.open_manual, "F1")
        add("&Welcome", self.show_welcome)
        add("&About", partial(tell, shell.window, f"Railsched {__version__}", _ABOUT))
        shell.sample_offered.connect(self._greet)
        self._controller.session.replaced.connect(self._follow_document)
        self._controller.selection.changed.connect(self._dismiss)
        self._controller.playback.step_changed.connect(self._follow_step)

    def open_manual(self) -> None:
        if not any(MANUAL.rglob("*.md")):
            self._shell.banner.say("The manual is missing. Install Railsched again.", Tone.BAD)
            return
        self.manual = self.manual or Manual(self._shell.window, MANUAL)
        self.manual.show()
        self.manual.raise_()
        self.manual.activateWindow()

    def show_welcome(self) -> None:
        if self.welcome is None:
            self.welcome = Welcome(self._shell, self.open_manual)
            self.welcome.dismissed.connect(self._dismiss)
            self._tabs.insertTab(0, self.welcome, "Welcome")
        self._shell.show_pane(self.welcome)

    def _greet(self) -> None:
        if preferences().value("welcomed") not in (True, "true"):
            self.show_welcome()

    def _follow_document(self) -> None:
        if self._controller.storage.sample is None:
            self._dismiss()

    def _follow_step(self) -> None:
        playback = self._controller.playback
        if playback.step and not playback.loading:
            self._dismiss()

    def _dismiss(self) -> None:
        if welcome := self.welcome:
            self.welcome = None
            preferences().setValue("welcomed", True)
            if welcome.isAncestorOf(self._shell.window.focusWidget() or self._tabs):
                self._shell.dispatch.pictures.setFocus()
            self._tabs.removeTab(self._tabs.indexOf(welcome))
            welcome.deleteLater()
