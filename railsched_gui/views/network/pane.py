"""The network map's place in the window: its pane, tools and menu entries."""

from functools import partial

from PySide6.QtCore import QObject, QPointF, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QMenu

from railsched_gui.controller.core.controller import Place
from railsched_gui.controller.core.preferences import preferences
from railsched_gui.controller.placement import Placement
from railsched_gui.model.base.refs import Kind
from railsched_gui.views.kit.text import ElidedLabel
from railsched_gui.views.kit.widgets import Pane, action_button, icon_button
from railsched_gui.views.network.canvas import MapCanvas
from railsched_gui.views.network.gestures import MapGestures
from railsched_gui.views.network.name_editor import NameEditor
from railsched_gui.views.network.painting.base_map import room_in
from railsched_gui.views.network.properties import new_station, new_track, open_properties
from railsched_gui.views.network.tools.links import JobTool, TrackTool, TrainTool
from railsched_gui.views.network.tools.select import SelectTool, selected_stations
from railsched_gui.views.network.tools.station import StationTool, YardTool
from railsched_gui.views.network.tools.tool import Board, Tool
from railsched_gui.views.shell.shell import DISPATCH, Shell
from railsched_gui.views.trains.dialogs import new_train

_TOOLS = SelectTool, StationTool, YardTool, TrackTool, TrainTool, JobTool
_LEAST_TOOL_WIDTH = 26
_NEXT_STEPS = "Then join stations with track, run a train and add jobs. The plan follows by itself."


class NetworkMap(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._controller = controller = shell.controller
        self.placement = Placement(controller)
        self.canvas = MapCanvas(controller, self.placement, shell.updates)
        name_editor = NameEditor(self.canvas)
        shell.typing_ends.connect(name_editor.finish)
        self.board = Board(shell, self.canvas, name_editor)
        self._tools: dict[type[Tool], Tool] = {kind: kind(self.board) for kind in _TOOLS}
        self._gestures = MapGestures(self.board, self._tools[SelectTool])
        self.hint = ElidedLabel(role="muted")
        footer = QHBoxLayout()
        footer.setContentsMargins(8, 2, 0, 2)
        footer.addWidget(self.hint)
        pane = Pane("Network", self.canvas)
        pane.setFocusProxy(self.canvas)
        pane.body.addLayout(footer)
        self._choices = self._add_tools(pane)
        self._add_actions(pane)
        shell.add_picture(pane, "Network")
        shell.fit_requested.connect(self._fit)
        shell.zoom_requested.connect(self._zoom)
        shell.context_menu_opening.connect(self._fill_menu)
        controller.session.changed.connect(self._gestures.follow_edit)
        controller.session.replaced.connect(self._start_afresh)
        controller.selection.changed.connect(self._show_state)
        controller.revealed.connect(self._reveal)
        self.placement.changed.connect(self._show_state)
        self.board.editor.toggled.connect(self._show_state)
        self._gestures.acted.connect(self._show_state)
        self._gestures.put_down.connect(self._choices[SelectTool].trigger)
        self._start_afresh()

    @property
    def tool(self) -> Tool:
        return self._gestures.tool

    def _add_tools(self, pane: Pane) -> dict[type[Tool], QAction]:
        group, choices = QActionGroup(self), {}
        for number, kind in enumerate(self._tools, 1):
            take_up = partial(self._take_up, kind, focus=True)
            choices[kind] = action = self._shell.add_action(
                "Edit/tools/Draw on the &Map",
                kind.title,
                take_up,
                f"Alt+{number}",
                kind.icon,
                DISPATCH,
            )
            action.setCheckable(True)
            group.addAction(action)
            button = action_button(action)
            action.setIconText(kind.label)
            button.setProperty("role", "tool")
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            button.setMinimumWidth(_LEAST_TOOL_WIDTH)
            pane.header.addWidget(button)
        return choices

    def _add_actions(self, pane: Pane) -> None:
        shell = self._shell
        add = partial(shell.add_action, workspace=DISPATCH)
        add("Edit/add", "New Station…", partial(new_station, shell), "Ctrl+Shift+N")
        add("Edit/add", "New Track…", partial(new_track, shell), "Ctrl+L")
        self._properties = add("Edit/records", "Pr&operties…", self._open_selected, "Alt+Return")
        self._rename = add("Edit/records", "Rename Station on the Map", self._rename_selected)
        self._snap = add("View/map", "Snap to &Grid", self._follow_snap, "Ctrl+G", "map-grid")
        self._snap.setCheckable(True)
        self._snap.setChecked(preferences().value("snap") in (True, "true"))
        self.board.snap = self._snap.isChecked()
        self._arrange = add(
            "View/map", "&Lay Out the Map", self._lay_out, "Ctrl+Shift+L", "map-layout"
        )
        pane.header.addStretch(1)
        pane.header.addWidget(icon_button("fit", "Fit the map", self.canvas.fit))

    def _take_up(self, kind: type[Tool], focus: bool = False) -> None:
        self.board.editor.finish()
        self._gestures.cancel()
        self.tool.pointer = None
        self._gestures.tool = self._tools[kind]
        self._choices[kind].setChecked(True)
        self.canvas.show_grid(self.tool.draws or self.board.snap)
        self._gestures.cancel()
        if focus:
            self.canvas.setFocus()

    def _start_afresh(self) -> None:
        self.board.editor.cancel()
        self.placement.start_afresh()
        self.canvas.fit()
        self._take_up(SelectTool if self._controller.session.scenario.stations else StationTool)

    def _show_state(self) -> None:
        naming = self.board.editor.active
        if self.placement.busy:
            self.hint.setText("Laying out the map…")
        else:
            self.hint.setText(
                "Type its name, then Enter. Esc cancels." if naming else self.tool.hint()
            )
        placing = isinstance(self.tool, StationTool)
        first = "Click here" if placing else "Choose the station tool (Alt+2)"
        invitation = "" if naming else f"{first} to place your first station.\n\n{_NEXT_STEPS}"
        if invitation != self.canvas.invitation:
            self.canvas.invitation = invitation
            self.canvas.update()
        ref = self._controller.selection.current
        kind = ref.kind if ref else None
        self._properties.setEnabled(kind in (Kind.STATION, Kind.TRACK, Kind.TRAIN))
        self._rename.setEnabled(kind is Kind.STATION)
        self._arrange.setEnabled(len(self.placement.positions) > 1 and not self.placement.busy)

    def _follow_snap(self) -> None:
        self.board.snap = self._snap.isChecked()
        preferences().setValue("snap", self.board.snap)
        self.canvas.show_grid(self.tool.draws or self.board.snap)

    def _lay_out(self) -> None:
        """The new picture fills the present view, so that neither it nor its undo moves that."""
        camera = self.canvas.camera
        room = room_in(camera)
        size = room.width() / camera.scale, room.height() / camera.scale
        self.placement.arrange(camera.to_map(room.center()), size)

    def _open_selected(self) -> None:
        if ref := self._controller.selection.current:
            open_properties(self._shell, ref)

    def _rename_selected(self) -> None:
        if stations := selected_stations(self.board):
            self.board.rename(stations[-1])

    def _fit(self) -> None:
        if self.canvas.isVisible():
            self.canvas.fit()

    def _zoom(self, factor: float) -> None:
        focus, pane = self._shell.window.focusWidget(), self.canvas.parentWidget()
        if self.canvas.isVisible() and focus and pane and pane.isAncestorOf(focus):
            self.canvas.look(self.canvas.camera.zoomed(factor, self.canvas.camera.rect.center()))

    def _reveal(self, place: Place) -> None:
        if place.ref and place.ref.kind is Kind.STATION:
            self.canvas.bring_into_view([place.ref.name])
        elif place.ref and place.ref.kind is Kind.TRACK:
            tracks = [track for track in self.canvas.chart.tracks if track.name == place.ref.name]
            self.canvas.bring_into_view([end for track in tracks for end in track[:2]])

    def _fill_menu(self, menu: QMenu, place: Place) -> None:
        ref, pixel, shell = place.ref, self._gestures.menu_pixel, self._shell
        if ref and ref.kind in (Kind.STATION, Kind.TRACK):
            menu.addAction("Properties…", partial(open_properties, shell, ref))
        if ref and ref.kind is Kind.STATION:
            if pixel is not None:
                menu.addAction("Rename", partial(self.board.rename, ref.name))
            menu.addAction("New Track from Here…", partial(new_track, shell, ref.name))
            menu.addAction("New Train from Here…", partial(new_train, shell, [ref.name]))
        elif pixel is not None and not (ref and ref.kind is Kind.TRAIN):
            verb = "Insert" if ref else "New"
            menu.addAction(f"{verb} Station Here", partial(self._place, StationTool, pixel))
            menu.addAction(f"{verb} Yard Here", partial(self._place, YardTool, pixel))
            if ref is None:
                menu.addSeparator()
                menu.addAction("Fit the Map", self.canvas.fit)
                menu.addActions([self._snap, self._arrange])
        menu.addSeparator()

    def _place(self, kind: type[StationTool], pixel: QPointF) -> None:
        self._take_up(kind)
        kind(self.board).place(pixel)
