"""An open song. Views listen to the document, never to each other."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QWidget

from midicsv_gui.formats.disk.paths import same_file
from midicsv_gui.midi.instruments.definition import Definitions
from midicsv_gui.song.edit import Change, Edit
from midicsv_gui.song.finding import Finding
from midicsv_gui.song.parts.parts import usual_channel
from midicsv_gui.song.parts.ports import PartSet, ports
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.here import Here
from midicsv_gui.ui.document.large_edits import Prepared, prepare
from midicsv_gui.ui.document.origin import Origin
from midicsv_gui.ui.document.playhead_throttle import PlayheadThrottle
from midicsv_gui.ui.document.selection import Selection
from midicsv_gui.ui.document.take_view import TakeView
from midicsv_gui.ui.document.track_states import TrackStates
from midicsv_gui.ui.document.validation import Validation
from midicsv_gui.ui.settings.observable import Observable
from midicsv_gui.ui.widgets.notice import Notice, reporting


class Document(QObject):
    edited = Signal(object)
    """With the `Change`, when only the song has it yet. It is for what cannot wait for a check."""
    changed = Signal(object)
    """With the `Change`, after every edit, undo and redo."""
    readingChanged = Signal()
    """The same records now read otherwise: in another encoding, as drums, or by other names."""
    rescaled = Signal(float)
    """With the new ticks to each old one, just before `changed`, when the resolution changes."""
    cellRequested = Signal(int, object)
    """A row and a `Col` or None, to be shown and given the focus even if a filter hides it."""
    noticed = Signal(object)
    """A `Notice` for the song's banner."""
    reported = Signal(str)
    """A passing remark for the status bar."""

    settleRequested = Signal()
    """Enter what is on its way into the song, such as a typed cell or a recording, now."""

    auditionRequested = Signal(object)
    """Rows that the user has just picked, to be sounded if auditioning is on."""
    keyPressed = Signal(int, int, int, int)
    """Track, channel, pitch and velocity to sound now; velocity 0 releases the key."""
    instrumentTried = Signal(int, int, object)
    """Track, channel and tick of an instrument that the user has just chosen, to be sounded."""
    instrumentRequested = Signal(int, int)
    """The track and channel for which the user wants to pick an instrument."""
    seekRequested = Signal(object)
    """A tick that the user has chosen to play from. It may not fit Qt's int."""
    previewRequested = Signal(object, object)
    """A song to play in place of this one, and the tick to start from. None stops it."""
    liveRequested = Signal(object)
    """A `TrySysex` or a `Trim` for the engine, about a change that is not yet in the song."""

    def __init__(
        self,
        song: Song,
        path: Path | None = None,
        arrival: tuple[Finding, ...] = (),
        check_at_once: bool = True,
    ) -> None:
        """`arrival` is what the reader had to say about the file."""
        super().__init__()
        self.song = song
        self.path = Observable(path, self)
        self.untitled_name = "Untitled"
        self.origin = Origin()
        self._quarter = song.ticks_per_quarter
        self._prepared: Prepared | None = None
        """The edit that is about to be made, if it has been worked out on another thread."""
        self.undo_stack = QUndoStack(self)
        self._trial: _EditCommand | None = None
        self.settleRequested.connect(self.keep_trial)
        self.selection = Selection(song, self)
        self.tracks = TrackStates(song, self)
        self.validation = Validation(song, arrival, self, check_at_once)

        self.active_track = Observable(_first_track_with_notes(song), self)
        """Where new notes go, and in format 2 the sequence that plays."""
        self.active_channel = Observable(usual_channel(song, self.active_track.value), self)
        """The channel of new notes. Another track brings its own."""
        self._next_channel: int | None = None
        self.active_track.changed.connect(self._follow_track)
        self.cursor = Observable(0, self)
        """The tick where playing starts and pasting in the roll goes."""
        self.here = Here(song, self.selection, self.active_track, self.cursor)
        self.playhead = Observable[float | None](None, self)
        """The tick being played; None while stopped."""
        self.slow_playhead = PlayheadThrottle(self.playhead)
        self.loop = Observable[tuple[int, int] | None](None, self)
        self.looping = Observable(False, self)
        self.incoming = Observable[Callable[[], Records] | None](None, self)
        """Gives the events on their way into the song, such as a take so far, on any thread."""
        self.take = Observable[TakeView | None](None, self)
        """The recording that is under way, once there is something of it to show."""
        self.muted_parts = Observable[PartSet](frozenset(), self)
        self.solo_parts = Observable[PartSet](frozenset(), self)

    @property
    def name(self) -> str:
        return self.path.value.name if self.path.value else self.untitled_name

    @property
    def now(self) -> int:
        """The tick being played or, while stopped, that of the cursor."""
        return self.cursor.value if self.playhead.value is None else round(self.playhead.value)

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def silent_parts(self) -> PartSet:
        """The channels that are muted and, while any is solo, all that are not solo."""
        solo = self.solo_parts.value
        others = ports(self.song).parts_on(range(16)) - solo if solo else frozenset()
        return self.muted_parts.value | others

    def is_file(self, path: Path) -> bool:
        """Whether the path leads to this document's file, by whatever links or spelling."""
        own = self.path.value
        return own is not None and same_file(own, path)

    def apply(self, edit: Edit) -> Change | None:
        """Make the edit as one undo step; None if it changed nothing.

        One that takes long shows its progress, and raises Cancelled if the user stops it.
        """
        self.keep_trial()
        self._prepare(edit, edit.label or "Edit")
        change = self._make(edit)
        if not change.inverse:
            return None
        self.undo_stack.push(_EditCommand(self, change))
        self._announce(change)
        return change

    def try_out(self, edit: Edit) -> None:
        """Make the edit in place of the last one tried, as yet with no undo step to cost Redo."""
        self.drop_trial()
        self._prepare(edit, edit.label)
        if (change := self._make(edit)).inverse:
            self._trial = _EditCommand(self, change)
            self._announce(change)

    def keep_trial(self) -> None:
        trial, self._trial = self._trial, None
        if trial is not None:
            self.undo_stack.push(trial)

    def drop_trial(self) -> None:
        trial, self._trial = self._trial, None
        if trial is not None:
            trial.undo()

    def go_to_step(self, index: int) -> None:
        """Undo or redo until so many edits are made, with progress and Cancel as in `apply`."""
        self.drop_trial()
        stack = self.undo_stack
        while index != stack.index() and 0 <= index <= stack.count():
            back = index < stack.index()
            command = stack.command(stack.index() - back)
            assert isinstance(command, _EditCommand)
            # Not from inside the stack, which must not take another edit while it undoes one.
            self._prepare(command.other_way, f"{'Undo' if back else 'Redo'} {command.text()}")
            stack.undo() if back else stack.redo()

    def reload(self, edit: Edit, origin: Origin, arrival: tuple[Finding, ...]) -> None:
        """Become what the file now holds, in one undo step that includes its format."""
        self.keep_trial()
        edit = edit.named("Reload")
        self._prepare(edit, edit.label)
        change = self._make(edit)
        if change.inverse or origin.format is not self.origin.format:
            self.undo_stack.push(_ReloadCommand(self, change))
        self.origin = origin
        self.song.forget_encoding()
        if change.inverse:
            self._announce(change)
        self.readingChanged.emit()
        self.validation.set_arrival(arrival)
        self.undo_stack.setClean()

    def seek(self, tick: int) -> None:
        """Move the cursor and, while playing, the playhead."""
        self.cursor.set(max(tick, 0))
        self.here.follow_cursor()
        self.seekRequested.emit(self.cursor.value)

    def set_part(self, track: int, channel: int | None = None) -> None:
        """Make both active at once, so that no view passes through another part on the way."""
        self._next_channel = channel
        self.active_track.set(track)
        self._next_channel = None
        if channel is not None:
            self.active_channel.set(channel)

    def choose_encoding(self, encoding: str | None) -> None:
        self.song.chosen_encoding = encoding
        self.readingChanged.emit()

    def detect_encoding(self) -> None:
        """Work out the encoding anew, after texts from another file have come in."""
        self.song.forget_encoding()
        self.readingChanged.emit()

    def mark_drums(self, marks: Mapping[tuple[int, int], bool]) -> None:
        self.song.mark_drums(marks)
        self.readingChanged.emit()

    def use_definitions(self, definitions: Definitions) -> None:
        if definitions != self.song.definitions:
            self.song.definitions = definitions
            self.readingChanged.emit()

    def notify(self, notice: Notice) -> None:
        self.noticed.emit(notice)

    def reporting(self) -> AbstractContextManager[None]:
        """Show a `MidiCsvError` raised inside in the banner."""
        return reporting(self.notify)

    def _prepare(self, edit: Edit, title: str) -> None:
        parent = self.parent()
        page = parent if isinstance(parent, QWidget) else None
        self._prepared = prepare(page, self.song, self.selection.rows, edit, title)

    def _make(self, edit: Edit) -> Change:
        prepared, self._prepared = self._prepared, None
        if prepared is None:
            return self.song.apply(edit)
        self.song.become(prepared.song)
        return prepared.change

    def _follow_track(self) -> None:
        channel, track = self._next_channel, self.active_track.value
        self.active_channel.set(usual_channel(self.song, track) if channel is None else channel)

    def _time_notes(self) -> None:
        """The roll is about to ask, and the check of a large song runs on another core."""
        _ = self.song.notes.start, self.song.notes.end

    def _keep_bars(self, change: Change) -> None:
        """When all times are counted anew in another resolution, so are the cursor and the loop."""
        old, self._quarter = self._quarter, self.song.ticks_per_quarter
        if old != self._quarter and Col.TIME in change.columns:
            factor = self._quarter / old
            self.cursor.set(round(self.cursor.value * factor))
            if self.loop.value is not None:
                start, end = (round(tick * factor) for tick in self.loop.value)
                self.loop.set((start, max(end, start + 1)))
            self.rescaled.emit(factor)
            if self.playhead.value is not None:
                self.seekRequested.emit(round(self.playhead.value * factor))

    def _announce(self, change: Change, track_ids: Mapping[int, int] | None = None) -> None:
        active = self.tracks.id_of(self.active_track.value)
        self.edited.emit(change)
        self.selection.follow(change)
        self.validation.follow(change, self._time_notes)
        self.tracks.follow(change, track_ids)
        self._keep_bars(change)
        self.changed.emit(change)
        existing = [span.number for span in self.song.tracks] or [1]
        wanted = self.tracks.number_of(active) or self.active_track.value
        self.active_track.set(min(existing, key=lambda number: abs(number - wanted)))


class _EditCommand(QUndoCommand):
    """Holds only the edit that leads to the other side, so its size follows the change."""

    def __init__(self, document: Document, change: Change) -> None:
        super().__init__(change.edit.label or "Edit")
        self._document = document
        self.other_way = change.inverse
        self._other_track_ids = document.tracks.ids
        self._done = True

    def undo(self) -> None:
        self._switch()

    def redo(self) -> None:
        if not self._done:
            self._switch()

    def _switch(self) -> None:
        change = self._document._make(self.other_way)
        self.other_way = change.inverse
        self._done = not self._done
        track_ids, self._other_track_ids = self._other_track_ids, self._document.tracks.ids
        if change.inverse:
            self._document._announce(change, track_ids)


class _ReloadCommand(_EditCommand):
    """Also holds how the other side was read: its format, and what the reader said of it."""

    def __init__(self, document: Document, change: Change) -> None:
        super().__init__(document, change)
        self._path = document.path.value
        self._other_origin = document.origin
        self._other_arrival = document.validation.arrival

    def _switch(self) -> None:
        document = self._document
        origin, arrival = document.origin, document.validation.arrival
        # After Save As, the format is that of the new file.
        if document.path.value == self._path:
            on_disk = replace(self._other_origin, stamp=origin.stamp, repaired=origin.repaired)
            document.origin, self._other_origin = on_disk, origin
        super()._switch()
        document.detect_encoding()
        document.validation.restore_arrival(self._other_arrival)
        self._other_arrival = arrival


def _first_track_with_notes(song: Song) -> int:
    if len(song.notes):
        return int(song.records.track[song.notes.on_row[0]])
    return song.tracks[-1].number if song.tracks else 1
