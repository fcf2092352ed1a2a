"""A song's notes as the roll shows them: which, where and in what colour."""

from functools import cached_property

import numpy as np

from midicsv_gui.editing.notes.picked import Picked
from midicsv_gui.song.arrays import Ints, Mask, is_among, mask_of
from midicsv_gui.song.parts.part_state import (
    are_drums,
    drum_notes,
    drums_change,
    part_state_at,
)
from midicsv_gui.song.parts.parts import parts_are_channels, sounding_tick
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.roll.drawing.note_colours import (
    HOLLOW,
    MOST_COLOURS,
    VELOCITY_COLOURS,
    Layer,
    ink_of,
)
from midicsv_gui.ui.roll.drawing.raster import Glyphs
from midicsv_gui.ui.roll.options import COLOUR_BY, DIM_OTHERS, LOCK_OTHERS, MIX_DRUMS
from midicsv_gui.ui.roll.view.viewport import PITCHES
from midicsv_gui.ui.widgets.theme import SERIES


class Scene:
    """Good until the song, the selection or a setting changes. A "note" indexes `song.notes`.

    What has no place in the roll, a pitch of 300 or a time before 0, is shown at its edge.
    """

    def __init__(self, document: Document, lifted: bool, drums: bool) -> None:
        """While the selection is `lifted` by a drag, it is dimmed where it came from.

        `drums` says whether the active part plays drums.
        """
        self._document = document
        self._song = document.song
        self._lifted = lifted
        self._drums = drums
        self.records = self._song.records

    @cached_property
    def on_row(self) -> Ints:
        return self._song.notes.on_row

    @cached_property
    def start(self) -> Ints:
        start = self._song.notes.start
        return np.maximum(start, 0) if start.min(initial=0) < 0 else start

    @cached_property
    def end(self) -> Ints:
        notes = self._song.notes
        end = notes.end if self.start is notes.start else np.maximum(notes.end, 0)
        if notes.unfinished.any():
            # One that begins where its track ends would have no length to show.
            least = self.start + self._song.ticks_per_quarter
            end = np.where(notes.unfinished, np.maximum(end, least), end)
        return end

    def pitch(self, notes: Ints) -> Ints:
        return self._song.records.p1[self.on_row[notes]].clip(0, PITCHES - 1)

    @cached_property
    def picked(self) -> Picked:
        """The selected notes."""
        return Picked.among(self._song, self._document.selection.rows)

    @cached_property
    def selected(self) -> Mask:
        """By row: the note-ons of the selected notes."""
        return mask_of(self.picked.on, len(self._song))

    def picking(self, notes: Ints) -> Picked:
        return Picked.starting_at(self._song, self.on_row[notes])

    @cached_property
    def shown(self) -> Ints:
        """All notes but those that are hidden, or have no rows beside the active part."""
        return self.unhidden(np.arange(len(self.on_row)))

    @cached_property
    def active(self) -> Ints:
        """The notes shown of the active part."""
        own = np.flatnonzero(self._song.notes.track == self._document.active_track.value)
        return self.unhidden(self.in_active_track(own))

    def during(self, first: float, last: float) -> Mask:
        """By note: whether any of it lies between the ticks."""
        return (self.start <= int(last)) & (self.end >= int(first))

    def within(self, first: float, last: float, low: int = 0, high: int = PITCHES - 1) -> Ints:
        """The notes shown that touch a rectangle."""
        notes = np.flatnonzero(self.during(first, last))
        if (low, high) != (0, PITCHES - 1):
            pitch = self.pitch(notes)
            notes = notes[(pitch >= low) & (pitch <= high)]
        return self.unhidden(notes)

    def on_pitches(self, seen: Mask, pitches: Ints) -> Ints:
        """The notes shown in those few rows, of those that are `seen`."""
        if _is_dense(seen) and 0 < pitches.min() <= pitches.max() < PITCHES - 1:
            seen = seen & is_among(self._song.records.p1, pitches)[self.on_row]
        notes = np.flatnonzero(seen)
        return self.unhidden(notes[is_among(self.pitch(notes), pitches)])

    def as_long_as(self, seen: Mask, ticks: int) -> Ints:
        """The notes shown that are at least so long, of those that are `seen`."""
        if _is_dense(seen):
            seen = seen & (self.end - self.start >= ticks)
        notes = np.flatnonzero(seen)
        return self.unhidden(notes[self.end[notes] - self.start[notes] >= ticks])

    def editable(self, notes: Ints) -> Ints:
        return self.in_active_track(notes) if LOCK_OTHERS.value else notes

    def in_active_track(self, notes: Ints) -> Ints:
        """The notes of the active track or, where parts are channels, of the active channel."""
        own: Ints = notes[self._is_active(self.on_row[notes])]
        return own

    def uppermost(self, notes: Ints, tick: float) -> int | None:
        """Of notes near the tick, the one that the eye takes to be there."""
        if not len(notes):
            return None
        start, end = self.start[notes], self.end[notes]
        away = np.maximum(np.maximum(start - tick, tick - end), 0)
        return int(notes[np.lexsort((-start, -self._layers(self.on_row[notes]), away))[0]])

    @cached_property
    def all_glyphs(self) -> Glyphs:
        return self.glyphs(self.shown)

    def glyphs(self, notes: Ints, layer: Layer | None = None) -> Glyphs:
        """The notes, given in rising order, each in its own layer or all in the one given."""
        which = slice(None) if len(notes) == len(self.on_row) else notes
        rows = self.on_row[which]
        records = self._song.records
        layers = self._layers(rows) if layer is None else np.full(len(rows), layer, np.int32)
        shade = records.p2[rows].clip(0, 127) >> 4
        shade[self._song.notes.unfinished[which]] = HOLLOW
        ink = ink_of(self.colour_numbers(rows), layers, shade)
        pitch = records.p1[rows].clip(0, PITCHES - 1)
        return Glyphs(self.start[which], self.end[which], pitch, layers, ink)

    @property
    def palette(self) -> tuple[str, ...]:
        if self._colour_by == "track":
            return self._track_colours[0]
        by_channel = self._colour_by == "channel"
        return self._document.tracks.channel_colours if by_channel else VELOCITY_COLOURS

    def colour_numbers(self, rows: Ints) -> Ints:
        """For channel events, their places in the palette."""
        records = self._song.records
        if self._colour_by == "track":
            return self._track_colours[1].take(records.track[rows], mode="clip")
        if self._colour_by == "channel":
            return records.p0[rows] & 15
        steps: Ints = records.p2[rows].clip(0, 127) >> 2
        return steps

    def colour_of(self, track: int, channel: int) -> str:
        """The part's colour, for what has no velocity to go by."""
        tracks = self._document.tracks
        if self._colour_by == "velocity":
            return tracks.part_colour(track, channel).name()
        by_channel = self._colour_by == "channel"
        return tracks.channel_colours[channel & 15] if by_channel else tracks[track].colour

    @cached_property
    def _colour_by(self) -> str:
        if COLOUR_BY.value != "auto":
            return COLOUR_BY.value
        return "channel" if parts_are_channels(self._song) else "track"

    @cached_property
    def _track_colours(self) -> tuple[tuple[str, ...], Ints]:
        """The palette, and each track number's place in it. A track that is not there is grey."""
        numbers = [span.number for span in self._song.tracks if 0 <= span.number <= 0xFFFF]
        palette = {SERIES[-1]: 0}
        places = np.zeros(max(numbers, default=0) + 2, dtype=np.int32)
        for number in numbers:
            places[number] = palette.setdefault(self._document.tracks[number].colour, len(palette))
        return tuple(palette)[:MOST_COLOURS], places % MOST_COLOURS

    @cached_property
    def _hidden_tracks(self) -> list[int]:
        states = self._document.tracks
        return [span.number for span in self._song.tracks if not states[span.number].visible]

    def switched_on(self, notes: Ints) -> Ints:
        """The notes whose track and channel the user has not hidden."""
        records = self._song.records
        channels = list(self._document.tracks.hidden_channels)
        for column, hidden in ((records.track, self._hidden_tracks), (records.p0, channels)):
            if hidden:
                notes = notes[~np.isin(column[self.on_row[notes]], hidden)]
        return notes

    def unhidden(self, notes: Ints) -> Ints:
        """Drums are shown with a drum part and pitched notes with any other, unless they mix."""
        notes = self.switched_on(notes)
        if MIX_DRUMS.value or not len(notes):
            return notes
        alike = self._are_drums(notes) == self._drums
        if not self._drums and self.picked.size == 1:
            # A hit that the table is on has a row here too, though a pitch has none in a kit.
            alike |= self.selected[self.on_row[notes]]
        if drums_change(self._song):
            ons = self._song.records.take(self.on_row[notes])
            own_track = ons.track == self._document.active_track.value
            alike |= own_track & (ons.p0 == self._document.active_channel.value)
        return notes if alike.all() else notes[alike]

    def _are_drums(self, notes: Ints) -> Mask:
        song = self._song
        if len(notes) < len(self.on_row) // 8:
            return are_drums(song, self.on_row[notes])
        return drum_notes(song)[notes]

    @cached_property
    def _active_channels(self) -> Ints | None:
        """None for all. In MPE each note has a channel of its own, and a zone is one part."""
        song, document = self._song, self._document
        if not parts_are_channels(song):
            return None
        track, channel = document.active_track.value, document.active_channel.value
        tick, channels = sounding_tick(song, track, channel, 0), np.arange(16)
        managers = part_state_at(song, track, channels, tick).mpe_manager
        in_zone = (managers == managers[channel]) & (managers >= 0)
        return np.flatnonzero(in_zone | (channels == channel))

    def _is_active(self, rows: Ints) -> Mask:
        records = self._song.records
        active: Mask = records.track[rows] == self._document.active_track.value
        if self._active_channels is not None:
            active &= is_among(records.p0[rows], self._active_channels)
        return active

    def _layers(self, rows: Ints) -> Ints:
        layers = np.full(len(rows), Layer.PLAIN, dtype=np.int32)
        if DIM_OTHERS.value:
            layers -= ~self._is_active(rows)
        if self.picked.size:
            layers[self.selected[rows]] = Layer.DIMMED if self._lifted else Layer.SELECTED
        return layers


def _is_dense(seen: Mask) -> bool:
    """Whether a pass over all notes is quicker than picking out those that are seen."""
    return bool(np.count_nonzero(seen) > len(seen) // 8)
