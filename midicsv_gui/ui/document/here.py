"""The one place where new events go: the last that the user chose, in whichever view."""

from PySide6.QtCore import QObject

from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.selection import Selection
from midicsv_gui.ui.settings.observable import Observable


class Here(QObject):
    """The current row until the cursor or the active track leaves it, and from then on those."""

    def __init__(
        self, song: Song, selection: Selection, track: Observable[int], cursor: Observable[int]
    ) -> None:
        super().__init__(selection)
        self._song = song
        self._selection = selection
        self._track = track
        self._cursor = cursor
        self.cursor_moved = False
        """Whether a time has been chosen that is not the current row's."""
        self.keeps_part = False
        """Whether the current row is the place although its part was not made the active one."""
        selection.changed.connect(self._follow_selection)
        track.changed.connect(self._follow_track)
        cursor.changed.connect(self.follow_cursor)

    @property
    def row(self) -> int | None:
        """The current row, or None if the user has gone elsewhere since choosing it."""
        row = self._selection.current
        if row is None or self.cursor_moved:
            return None
        track = self._song.records.track.item(row)
        in_a_track = track in self._song.track_numbers
        left = in_a_track and track != self._track.value and not self.keeps_part
        return None if left else row

    @property
    def tick(self) -> int:
        row = self.row
        if row is not None:
            track, time, *_ = self._song.records[row]
            if time >= 0 and track == self._track.value:
                return time
        return self._cursor.value

    def follow_cursor(self) -> None:
        row = self._selection.current
        self.cursor_moved = row is None or self._song.records.time.item(row) != self._cursor.value

    def _follow_track(self) -> None:
        self.keeps_part = False

    def _follow_selection(self) -> None:
        self.keeps_part = False
        if self._selection.current is not None:
            self.cursor_moved = False
