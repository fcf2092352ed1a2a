"""Keeping in view what the table selects, the cursor and the playhead."""

from PySide6.QtCore import QObject

from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import SPECS, Family, is_event
from midicsv_gui.song.notes.pairing import is_note, is_note_off
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.parts import plays_drums, usual_channel
from midicsv_gui.song.records import MISSING
from midicsv_gui.ui.roll.options import MIX_DRUMS
from midicsv_gui.ui.roll.view.framing import show_entry, show_part
from midicsv_gui.ui.roll.view.viewport import PITCHES
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.settings.shared import FOLLOW_PLAYHEAD, PLAYING_ORDER

_LOWEST_TAKE_ROW = 4


class Follower(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._document = workspace.document
        self._view = workspace.viewport
        self._last_playhead: float | None = None
        self._last_tick: int | None = None
        """The time of the event that was last chosen outside the roll, but for drums in passing."""
        self._document.selection.changed.connect(self._show_selection)
        self._document.changed.connect(self._show_edit)
        self._document.cursor.changed.connect(self._show_cursor)
        self._document.playhead.changed.connect(self._show_playhead)
        self._document.take.changed.connect(self._show_take)
        self._document.seekRequested.connect(self._resume)
        self._document.active_track.changed.connect(self._show_part)
        workspace.channel.changed.connect(self._show_part)
        FOLLOW_PLAYHEAD.changed.connect(self._resume)

    def _show_selection(self, source: object) -> None:
        row = self._document.selection.current
        if source is not self._workspace and row is not None:
            passing = self._document.here.keeps_part = self._passes_drums(row)
            if not passing:
                self._workspace.adopt(row, in_view=False)
            if not self._playback_leads():
                reveal_row(self._workspace, row, with_pitch=not passing)

    def _passes_drums(self, row: int) -> bool:
        """Whether a walk through the rows of many parts has only come upon a drum's row.

        Changing to the kit and back at every few rows would leave nothing to follow by eye.
        After a bar of nothing but drums, they are what the walk is about.
        """
        workspace, record = self._workspace, self._workspace.song.records[row]
        family, last = SPECS[record.kind].family, self._last_tick
        passing = (
            last is not None
            and abs(record.time - last) <= 4 * workspace.song.ticks_per_quarter
            and (record.track == workspace.part.track or PLAYING_ORDER.value)
            and not (workspace.drums or MIX_DRUMS.value)
            and self._leads_to_drums(row)
        )
        if not passing:
            timed = family is not Family.LINE and (
                PLAYING_ORDER.value or family is not Family.STRUCTURE
            )
            self._last_tick = record.time if timed else None
        return passing

    def _leads_to_drums(self, row: int) -> bool:
        """A record without a channel, such as a title, leads to the usual part of its track."""
        song = self._workspace.song
        track, time, kind, *_ = song.records[row]
        if SPECS[kind].family is Family.CHANNEL:
            return bool(part_state(song, [row]).is_drum[0])
        other = track != self._workspace.part.track and any(t.number == track for t in song.tracks)
        return other and plays_drums(song, track, usual_channel(song, track), time)

    def _show_edit(self, change: Change) -> None:
        """The current record stays in view when its time or pitch is changed."""
        row = self._document.selection.current
        if row is None or len(self._document.selection) > 2 or self._playback_leads():
            return
        old_row = int(change.inverse.follow(row)[0])
        if old_row >= 0:
            old, new = change.before[old_row], change.after[row]
            moved = (old.time, old.params[:2]) != (new.time, new.params[:2])
            if moved and self._view.shows(old.time):
                reveal_row(self._workspace, row)

    def _show_part(self) -> None:
        """A part that was chosen by picking its notes stays where the pointer found it."""
        if not self._workspace.picking:
            if self._document.playhead.value is None:
                show_entry(self._workspace)
            show_part(self._workspace)

    def _show_cursor(self) -> None:
        if not (self._workspace.dragging or self._workspace.picking or self._playback_leads()):
            self._view.reveal_tick(self._document.cursor.value)

    def _show_take(self) -> None:
        """A key beyond the view makes room for itself and the take's other notes on the page."""
        view, take = self._view, self._document.take.value
        if take is None or take.struck is None or self._workspace.dragging:
            return
        if not 0 <= view.y(take.struck) <= view.height - view.row_height:
            pitches = [take.struck, *take.pitch[take.end >= view.left].tolist()]
            view.frame_pitches(min(pitches), max(pitches), view.row_height, _LOWEST_TAKE_ROW)
            view.reveal_pitch(take.struck)

    def _playback_leads(self) -> bool:
        return FOLLOW_PLAYHEAD.value and self._document.playhead.value is not None

    def _resume(self) -> None:
        self._last_playhead = None

    def _show_playhead(self) -> None:
        """Turn the page when the playhead leaves it, unless the user has scrolled away."""
        view, tick, last = self._view, self._document.playhead.value, self._last_playhead
        view.playhead = tick or 0.0
        if self._workspace.dragging:
            self._last_playhead = None
            return
        self._last_playhead = tick
        watched = last is None or view.shows(last)
        if tick is not None and FOLLOW_PLAYHEAD.value and watched and not view.shows(tick):
            view.scroll_to(tick - view.width / 20 / view.scale)


def reveal_row(workspace: Workspace, row: int, with_pitch: bool = True) -> None:
    """Scroll to a record. For a note-off it is enough that some of its note is in view."""
    song, view = workspace.song, workspace.viewport
    event = song.records.take(row)
    if not is_event(event.kind)[0]:
        return
    tick = int(event.time[0])
    if is_note_off(event)[0] and song.partner[row] >= 0:
        start = int(song.records.time[song.partner[row]])
        tick = min(max(start, int(view.left) + 1), tick)
    if tick != MISSING:
        view.reveal_tick(max(tick, 0))
    if with_pitch and is_note(event)[0] and event.p1[0] != MISSING:
        view.reveal_pitch(min(max(int(event.p1[0]), 0), PITCHES - 1))
