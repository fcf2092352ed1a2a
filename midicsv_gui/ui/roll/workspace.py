"""What the parts of one song's roll share."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from midicsv_gui.editing.active_part import ActivePart, channels_of
from midicsv_gui.editing.notes.note_events import is_expression
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.midi.instruments.part_names import PartNames
from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints, IntsLike, as_rows, distinct
from midicsv_gui.song.edit import Change
from midicsv_gui.song.kinds import Family, Kind, in_family
from midicsv_gui.song.notes.pairing import is_note
from midicsv_gui.song.parts.part_state import drums_change
from midicsv_gui.song.parts.parts import names_when_playing, plays_drums, usual_channel
from midicsv_gui.song.records import Col
from midicsv_gui.song.timing.bars import BarMap
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.outcomes import apply_outcome
from midicsv_gui.ui.roll.lanes.lane_types import opening_lanes
from midicsv_gui.ui.roll.options import COLOUR_BY, DIM_OTHERS, FEEL, GRID, MIX_DRUMS, SNAP, Tool
from midicsv_gui.ui.roll.scene import Scene
from midicsv_gui.ui.roll.stale_pitches import (
    edited_pitches,
    keeps_timing,
    pitches_of,
    touched_records,
)
from midicsv_gui.ui.roll.view.grid import Grid, Rulings
from midicsv_gui.ui.roll.view.viewport import PITCHES, Viewport
from midicsv_gui.ui.settings.numbering import note_name
from midicsv_gui.ui.settings.observable import Observable
from midicsv_gui.ui.settings.shared import AUDITION
from midicsv_gui.ui.widgets.tasks import run_task

T = TypeVar("T")


class Workspace(QObject):
    sceneChanged = Signal(object)
    """With the only pitches whose notes may look different, or None."""
    partChanged = Signal()
    gridChanged = Signal()
    timingChanged = Signal()
    """Bars, tempo, markers or lyrics may be different."""

    def __init__(self, document: Document, pane: QWidget) -> None:
        super().__init__(pane)
        self._pane = pane
        self.document = document
        self.song = document.song
        self.viewport = Viewport(self.song, self)
        self.tool = Observable(Tool.SELECT if len(self.song.notes) else Tool.DRAW, self)
        self.channel = document.active_channel
        self.key = Observable(60, self)
        self.drums = self.plays_drums()
        """Whether the part is a drum part at the cursor."""
        self.lanes = Observable(opening_lanes(self.song, self.part), self)
        """The keys of the open lanes, from the top down."""
        self.velocity = 96
        """The velocity of new notes, which is that of the note last picked."""
        self.length: int | None = None
        """The length of new notes: that of the note last dragged out, until the grid changes."""
        self.pointed_tick = Observable[int | None](None, self)
        self.pointed_pitch = Observable[int | None](None, self)
        self.sounding = Observable[ActivePart | None](None, self)
        self.range_held = Observable(False, self)
        """Whether the Edit menu acts on the ruler's range, rather than on selected events."""
        self.dragging = False
        self.picking = False
        """Whether the part or the cursor is just now going to something picked in view."""
        self._lifted = False
        self._drums_changed = drums_change(self.song)
        self._scene: Scene | None = None
        self._names: PartNames | None = None
        self._rulings: Rulings | None = None
        self._selected_pitches = pitches_of(self.song, document.selection.rows)

        document.changed.connect(self._follow_edit)
        document.selection.changed.connect(self._follow_selection)
        document.active_track.changed.connect(self._follow_track)
        document.loop.changed.connect(self._follow_loop)
        document.rescaled.connect(self._rescale)
        document.cursor.changed.connect(self._follow_cursor)
        document.readingChanged.connect(self._follow_reading)
        for signal in (document.tracks.restyled, COLOUR_BY.changed, DIM_OTHERS.changed):
            signal.connect(self._restyle)
        for signal in (self.channel.changed, MIX_DRUMS.changed):
            signal.connect(self._restyle)
        for setting in (SNAP, GRID, FEEL):
            setting.changed.connect(self._follow_grid)
        self.viewport.timeChanged.connect(self._forget_rulings)
        self.channel.changed.connect(self.partChanged)
        self.key.changed.connect(self.partChanged)

    @property
    def scene(self) -> Scene:
        # The selection announces an edit before the document does.
        if self._scene is None or self._scene.records is not self.song.records:
            self._scene = Scene(self.document, self._lifted, self.drums)
        return self._scene

    @property
    def part(self) -> ActivePart:
        return ActivePart(self.document.active_track.value, self.channel.value, self.key.value)

    @property
    def colour(self) -> QColor:
        """The colour of the active part."""
        return QColor(self.scene.colour_of(self.part.track, self.part.channel))

    @property
    def bars(self) -> BarMap:
        return self.song.bar_map(self.part.track)

    def plays_drums(self, channel: int | None = None) -> bool:
        """Whether the part, or another channel of its track, is a drum part at the cursor."""
        channel = self.channel.value if channel is None else channel
        return plays_drums(self.song, self.part.track, channel, self.document.cursor.value)

    @property
    def names(self) -> PartNames:
        """What the part's synth calls things, at the cursor."""
        if self._names is None:
            self._names = names_when_playing(self.song, *self.part[:2], self.document.cursor.value)
        return self._names

    @property
    def kit(self) -> Mapping[int, str]:
        """The names of the part's keys. A definition may have some for a part that is not drums."""
        return self.names.keys if self.drums or self.song.definitions.name_pitched_keys else {}

    def key_name(self, pitch: int) -> str:
        return self.kit.get(pitch) or note_name(pitch)

    def seconds(self, tick: float) -> float:
        return self.song.tempo_map(self.part.track).seconds(tick)

    def grid(self, free: bool = False) -> Grid:
        return Grid(self.bars, self.song.ticks_per_quarter, SNAP.value and not free)

    def nudge_ticks(self, tick: int) -> int:
        """How far an arrow key moves something that is there."""
        return self.grid().step(tick) if SNAP.value else 1

    def new_note_end(self, start: int) -> int:
        grid = self.grid()
        if self.length is None and grid.snapping and grid.floor(start) == start:
            return grid.after(start)
        return start + (self.length or grid.step(start))

    @property
    def rulings(self) -> Rulings:
        if self._rulings is None:
            view = self.viewport
            self._rulings = self.grid().rulings(view.left, view.right, view.scale)
        return self._rulings

    def work(self, title: str, work: Callable[[], T]) -> T:
        """Run work, with progress and Cancel if it takes long.

        It reads the song itself, so Cancel waits.
        """

        def unless_cancelled(progress: Progress) -> T:
            result = work()
            progress(1)
            return result

        return run_task(self._pane, title, unless_cancelled, wait=True)

    def apply(self, build: Callable[[], Outcome], select_new: bool = False) -> Change | None:
        """Build and make an edit. What stands in its way goes to the banner."""
        with self.document.reporting():
            change = apply_outcome(self.document, self.work("Editing", build))
            if change is not None and select_new and len(rows := change.inserted_rows):
                new = change.after.take(rows)
                # Bends follow their notes unselected, and some only keep other notes in tune.
                self.select(rows[~is_expression(new)] if is_note(new).any() else rows)
            return change
        return None

    def select(self, rows: IntsLike, current: int | None = None, adding: bool = False) -> None:
        """The current row is the first of those given, unless another is named."""
        rows, selection = as_rows(rows), self.document.selection
        current = int(rows[0]) if current is None and len(rows) else current
        selection.set(np.r_[selection.rows, rows] if adding else rows, current, source=self)

    def hold_range(self, span: tuple[int, int]) -> None:
        """Make it the ruler's range, which takes the place of the selection."""
        self.select([])
        self.document.loop.set(span)
        self.range_held.set(True)

    def set_part(self, part: ActivePart, in_view: bool = True) -> None:
        """Unless the part is `in_view` already, the view may scroll to it."""
        self.picking = in_view
        self.document.set_part(part.track, part.channel)
        self.picking = False
        self.key.set(part.key)

    def adopt(self, row: int, in_view: bool = True) -> None:
        """Go on working where this event is: in its track and channel, with its key."""
        event = self.song.records.take(row)
        if not in_family(event.kind, Family.CHANNEL)[0]:
            return
        track, _, _, (channel, *_), *_ = event[0]
        if not any(span.number == track for span in self.song.tracks):
            track = self.part.track
        channel = channel if 0 <= channel < 16 else self.part.channel
        self.set_part(ActivePart(track, channel, self.key.value), in_view)
        self.take_after(row)

    def place_cursor(self, tick: int) -> None:
        """Move the cursor without scrolling to it, as a click in the roll does."""
        self.picking = True
        self.document.cursor.set(tick)
        self.document.here.follow_cursor()
        self.picking = False

    def take_after(self, row: int) -> None:
        """Give new notes this event's key and velocity, if it has them."""
        _, _, kind, params, *_ = self.song.records[row]
        if kind <= Kind.POLY_AFTERTOUCH and 0 <= params[1] < PITCHES:
            self.key.set(params[1])
        if kind is Kind.NOTE_ON and 0 < params[2] < 128:
            self.velocity = params[2]

    def lift(self, lifted: bool) -> None:
        if lifted != self._lifted:
            self._lifted = lifted
            self._restyle(self._selected_pitches)

    def audition(self, pitch: int) -> None:
        """Sound a note that is being placed or dragged."""
        if AUDITION.value:
            self.sound(pitch)

    def sound(self, pitch: int | None, velocity: int | None = None) -> None:
        """Hold one key of the part down, or with None let go."""
        held = self.sounding.value
        wanted = None if pitch is None else self.part._replace(key=pitch)
        if wanted != held:
            if held is not None:
                self.document.keyPressed.emit(*held, 0)
            if wanted is not None:
                self.document.keyPressed.emit(*wanted, velocity or self.velocity)
            self.sounding.set(wanted)

    def _follow_edit(self, change: Change) -> None:
        touched = touched_records(change)
        if touched is None or not keeps_timing(touched):
            self._retime()
        if touched is None or (touched.track == self.part.track).any():
            self._follow_channel(change)
        self._selected_pitches = pitches_of(self.song, self.document.selection.rows)
        pitches = edited_pitches(self.song, touched, self._drums_changed)
        if pitches is None:
            self._drums_changed = drums_change(self.song)
        self._restyle(pitches)

    def _follow_channel(self, change: Change) -> None:
        """Go along when an edit has given the track another channel, or its first one."""
        track = self.part.track
        own = change.after.take(change.after.rows_around(track))
        if Col.P0 not in change.columns or self.part.owns(own).any():
            return
        moved = self.part.owns(change.before).any() or not channels_of(change.before, track)
        if moved and channels_of(change.after, track):
            self.channel.set(usual_channel(self.song, track))

    def _follow_reading(self) -> None:
        self._drums_changed = drums_change(self.song)
        self._restyle()

    def _follow_loop(self) -> None:
        if self.document.loop.value is None:
            self.range_held.set(False)

    def _follow_selection(self) -> None:
        self.range_held.set(False)
        before = self._selected_pitches
        after = self._selected_pitches = pitches_of(self.song, self.document.selection.rows)
        self._restyle(None if before is None or after is None else distinct(np.r_[before, after]))

    def _rescale(self, factor: float) -> None:
        self.length = self.length and max(round(self.length * factor), 1)
        self.viewport.rescale(factor)

    def _retime(self) -> None:
        self._rulings = None
        self.timingChanged.emit()

    def _follow_track(self) -> None:
        self._retime()
        self._restyle()
        self.partChanged.emit()

    def _follow_cursor(self) -> None:
        kit, self._names = self.kit, None
        if kit != self.kit or (self._drums_changed and self.drums != self.plays_drums()):
            self._restyle()

    def _follow_grid(self) -> None:
        self.length = None
        self._rulings = None
        self.gridChanged.emit()

    def _forget_rulings(self) -> None:
        self._rulings = None

    def _restyle(self, pitches: Ints | None = None) -> None:
        were_drums = self.drums
        if pitches is None or self._drums_changed:
            self.drums = self.plays_drums()
        self._scene = self._names = None
        self.sceneChanged.emit(pitches if self.drums == were_drums else None)
