"""Menus, docks and commands."""

from PySide6.QtCore import QObject, Signal

from midicsv_gui.song.song import Song
from midicsv_gui.ui.shell import Shell


class PlaybackFeature(QObject):
    outputsChanged = Signal()

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)

    def warm_up(self) -> None:
        """Start the engine ahead of need."""

    def choose_port(self, part_of_name: str) -> None:
        """Play to the output whose name holds this text, for this run only."""

    def output_names(self) -> list[str]:
        return []

    def preview(self, song: Song, from_tick: int) -> None:
        """Play another song in place of the one in front."""

    def stop_preview(self) -> None:
        """Does nothing unless a preview is playing."""
