"""The Tracks dock and the Track menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from midicsv_gui.song.parts.parts import parts
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.shell.panels import PanelStack
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.tracks import menus, switches
from midicsv_gui.ui.tracks.editor import TrackEditor
from midicsv_gui.ui.tracks.panel import TrackPanel
from midicsv_gui.ui.tracks.switches import Switch
from midicsv_gui.ui.widgets.menus import pop_up_below

_EDITS = (
    ("track.add", "&Add Track", TrackEditor.add, "Ctrl+T", "plus", 10),
    ("track.add-drums", "Add Drum &Track", TrackEditor.add_drums, (), "", 10),
    (
        "track.duplicate",
        "Du&plicate Track",
        TrackEditor.duplicate,
        "Ctrl+Shift+T",
        "content-duplicate",
        10,
    ),
    ("track.delete", "&Delete Track", TrackEditor.delete, (), "delete-outline", 10),
    ("track.merge", "Mer&ge Tracks", TrackEditor.merge, (), "call-merge", 10),
    ("track.move-up", "Move &Up", TrackEditor.move_up, "Alt+Shift+Up", "arrow-up", 20),
    ("track.move-down", "Move Dow&n", TrackEditor.move_down, "Alt+Shift+Down", "arrow-down", 20),
    ("track.mark-drums", "Mark or Unmar&k as Drums", TrackEditor.toggle_drums, (), "", 30),
    ("track.select-events", "Select &Events", TrackEditor.select_records, (), "select-all", 60),
)


class TracksFeature(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self._stack = PanelStack(shell, self._new_panel, height=720)
        self._edits = {
            method: shell.commands.add(
                "Track",
                action_id,
                text,
                partial(self._edit, method),
                shortcut=keys,
                icon=icon,
                group=group,
            )
            for action_id, text, method, keys, icon, group in _EDITS
        }
        self._add("track.rename", "&Rename", self._rename, 30)
        self._instrument = self._add(
            "track.instrument", "&Instrument…", lambda: self.panel.choose_instrument(), 30
        )
        self._channels = self._add_menu("Channel", menus.fill_channels)
        self._outputs = self._add_menu(
            "Output", lambda menu, editor: menus.fill_outputs(menu, editor, shell.output_names)
        )
        self._colours = self._add_menu("Colour", menus.fill_colours)
        self._add_switches()
        shell.commands.add(
            "Track",
            "track.go-to-track-list",
            "Go to Track &List",
            self._focus,
            shortcut="Shift+F6",
            group=60,
        )
        self.dock = shell.fill_dock("panel.tracks", self._stack)
        shell.for_every_document(self._adopt)
        shell.currentChanged.connect(self._enable_menus)
        self._enable_menus()

    @property
    def panel(self) -> TrackPanel:
        return self._stack.panel

    def _adopt(self, document: Document) -> None:
        document.instrumentRequested.connect(self._choose_instrument_of)

    def _choose_instrument_of(self, track: int, channel: int) -> None:
        from midicsv_gui.ui.tracks.instrument_preview import choose_instrument

        document = self._shell.document
        for span, own in zip(document.song.tracks, parts(document.song), strict=True):
            for part in own:
                if (span.number, part.channel) == (track, channel):
                    choose_instrument(self._shell, document, part)
                    return

    def _add(self, action_id: str, text: str, slot: Callable[[], object], group: int) -> QAction:
        return self._shell.commands.add("Track", action_id, text, slot, group=group)

    def _add_menu(self, title: str, fill: Callable[[QMenu, TrackEditor], None]) -> QMenu:
        menu = QMenu(title, self._shell)

        def refill() -> None:
            menu.clear()
            if self._shell.document.song.tracks:
                fill(menu, self.panel.editor)

        menu.aboutToShow.connect(refill)
        self._shell.commands.add_menu("Track", menu, 30)
        return menu

    def _add_switches(self) -> None:
        self._add("track.mute-or-unmute", "&Mute or Unmute", partial(self._toggle, Switch.MUTE), 40)
        self._add("track.solo-or-unsolo", "&Solo or Unsolo", partial(self._toggle, Switch.SOLO), 40)
        self._add("track.show-or-hide", "Show or &Hide", partial(self._toggle, Switch.SHOW), 40)
        self._add("track.hear-all", "Hear All", self._hear_all, 50)
        self._add(
            "track.show-all",
            "Show All",
            lambda: switches.set_all(self._shell.document, Switch.SHOW, True),
            50,
        )

    def _edit(self, method: Callable[[TrackEditor], None]) -> None:
        method(self.panel.editor)

    def _toggle(self, switch: Switch) -> None:
        switches.toggle(self._shell.document, self.panel.editor.lines(), switch)

    def _hear_all(self) -> None:
        switches.set_all(self._shell.document, Switch.MUTE, False)
        switches.set_all(self._shell.document, Switch.SOLO, False)

    def _focus(self) -> None:
        self.dock.show()
        self.dock.raise_()
        self.dock.activateWindow()
        self.panel.setFocus()

    def _rename(self) -> None:
        self._focus()
        self.panel.model.refresh()
        self.panel.list.rename()

    def _enable_menus(self) -> None:
        for menu in (self._channels, self._outputs, self._colours):
            menu.menuAction().setEnabled(self._shell.has_song)

    def _new_panel(self, document: Document) -> TrackPanel:
        panel = TrackPanel(document)
        view, inspector = panel.list, panel.inspector
        view.deleteRequested.connect(self._edits[TrackEditor.delete].trigger)
        view.instrumentRequested.connect(self._instrument.trigger)
        view.colourRequested.connect(self._offer_colours)
        view.customContextMenuRequested.connect(self._offer_track_menu)
        inspector.add.clicked.connect(self._edits[TrackEditor.add].trigger)
        inspector.instrument.clicked.connect(self._instrument.trigger)
        inspector.channel.clicked.connect(partial(pop_up_below, self._channels, inspector.channel))
        inspector.output.clicked.connect(partial(pop_up_below, self._outputs, inspector.output))
        return panel

    def _offer_colours(self) -> None:
        view = self.panel.list
        corner = view.visualRect(view.currentIndex()).bottomLeft()
        self._colours.popup(view.viewport().mapToGlobal(corner))

    def _offer_track_menu(self, point: QPoint) -> None:
        self._shell.commands.menu("Track").popup(self.panel.list.viewport().mapToGlobal(point))
