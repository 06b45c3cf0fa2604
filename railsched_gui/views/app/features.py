"""Everything that is installed in the window, in the order of its tabs and menu entries."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from railsched_gui.views.advice.feature import Advice
from railsched_gui.views.app.common_actions import CommonActions
from railsched_gui.views.app.file_menu import FileMenu
from railsched_gui.views.app.help.feature import Help
from railsched_gui.views.exchange.exports import Exports
from railsched_gui.views.exchange.imports import Imports
from railsched_gui.views.fleet.feature import FleetSizing
from railsched_gui.views.network.pane import NetworkMap
from railsched_gui.views.operations.feature import OperationsFeature
from railsched_gui.views.operations.next_day.feature import NextDayFeature
from railsched_gui.views.papers.feature import Papers
from railsched_gui.views.plan.controls import PlanControls
from railsched_gui.views.plan.decisions.panel import DecisionPanel
from railsched_gui.views.plan.summary import PlanSummary
from railsched_gui.views.shell.shell import Shell
from railsched_gui.views.single_track.feature import SingleTrack
from railsched_gui.views.tables.feature import Tables
from railsched_gui.views.timeline.pane import Timeline
from railsched_gui.views.trains.feature import TrainActions
from railsched_gui.views.work.allocation.feature import CrewsWorkspace
from railsched_gui.views.work.yard.feature import YardWorkspace

FEATURES: tuple[Callable[[Shell], QObject], ...] = (
    FileMenu,
    CommonActions,
    PlanControls,
    PlanSummary,
    NetworkMap,
    TrainActions,
    Timeline,
    DecisionPanel,
    Imports,
    Exports,
    Tables,
    Papers,
    Advice,
    SingleTrack,
    FleetSizing,
    OperationsFeature,
    NextDayFeature,
    YardWorkspace,
    CrewsWorkspace,
    Help,
)
