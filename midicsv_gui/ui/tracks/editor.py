"""What the Track menu does to the tracks selected in the panel."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QObject

from midicsv_gui.editing import tracks
from midicsv_gui.editing.instruments import part_messages_left, set_channel
from midicsv_gui.editing.notes.note_order import with_offs_first
from midicsv_gui.editing.notes.note_sound import with_sound_changes
from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi.messages import DRUM_CHANNEL
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Family, Kind, in_family, is_event
from midicsv_gui.song.parts.parts import plays_drums
from midicsv_gui.song.song import Song
from midicsv_gui.ui.document.outcomes import apply_outcome
from midicsv_gui.ui.settings.numbering import shown
from midicsv_gui.ui.tracks.lines import Line
from midicsv_gui.ui.tracks.model import TrackModel
from midicsv_gui.ui.tracks.view import TrackList
from midicsv_gui.ui.widgets.notice import Notice
from midicsv_gui.ui.widgets.question import Role, ask
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.words import counted


class TrackEditor(QObject):
    def __init__(self, model: TrackModel, view: TrackList) -> None:
        super().__init__(view)
        self._model = model
        self._view = view
        self.document = model.document
        self._song = model.document.song

    def lines(self) -> list[Line]:
        """The lines that a command acts on: the selected ones, or else the first."""
        self._view.commit_name()
        self._model.refresh()
        if not self._model.lines:
            raise MidiCsvError("The song has no tracks. Track > Add Track makes one.")
        return self._view.selected_lines() or self._model.lines[:1]

    def line(self) -> Line:
        first = self.lines()[0]
        return self._view.line or first

    def _selected(self) -> list[int]:
        return sorted({line.track for line in self.lines()})

    def _place_for_new(self) -> int:
        return self._selected()[-1] + 1 if self._song.tracks else 0

    def add(self) -> None:
        at = self._place_for_new()
        self._apply("Add Track", lambda song: tracks.add_track(song, at), [at])

    def add_drums(self) -> None:
        at = self._place_for_new()
        self._apply("Add Drum Track", lambda song: tracks.add_track(song, at, DRUM_CHANNEL), [at])

    def duplicate(self) -> None:
        chosen = self._selected()
        copies = range(chosen[-1] + 1, chosen[-1] + 1 + len(chosen))
        self._apply(
            _label("Duplicate", chosen), lambda song: tracks.duplicate_tracks(song, chosen), copies
        )

    def delete(self) -> None:
        chosen = self._selected()
        neighbour = min(chosen[0], len(self._song.tracks) - len(chosen) - 1)
        tempos = len(self._song.records.rows_of(Kind.TEMPO))
        self._apply(
            _label("Delete", chosen), lambda song: tracks.delete_tracks(song, chosen), [neighbour]
        )
        tempos -= len(self._song.records.rows_of(Kind.TEMPO))
        if tempos and self._song.format != 2:
            text = (
                f"{counted(tempos, 'Tempo record')} went with the deleted track. Undo restores it."
            )
            self.document.notify(Notice(text, "warning", topic="tracks"))

    def move_up(self) -> None:
        self.move_to(max(self._selected()[0] - 1, 0))

    def move_down(self) -> None:
        self.move_to(min(self._selected()[-1] + 2, len(self._song.tracks)))

    def move_to(self, to: int) -> None:
        chosen = self._selected()
        first = to - sum(track < to for track in chosen)
        moved = range(first, first + len(chosen))
        self._apply(
            _label("Move", chosen), lambda song: tracks.move_tracks(song, chosen, to), moved
        )

    def merge(self) -> None:
        """Merge the selected tracks or, if only one is selected, that one and the next."""
        chosen = self._selected()
        if len(chosen) == 1 and chosen[0] + 1 < len(self._song.tracks):
            chosen.append(chosen[0] + 1)
        if len(chosen) > 1 and not self._may_merge(chosen):
            return
        self._apply("Merge Tracks", lambda song: tracks.merge_tracks(song, chosen), chosen[:1])
        self.document.reported.emit(f"Merged {len(chosen):,} tracks into track {chosen[0] + 1}.")

    def _may_merge(self, chosen: list[int]) -> bool:
        ports = tracks.ports_of_tracks(self._song, chosen)
        outputs = {self.document.tracks[self._song.tracks[i].number].output for i in chosen}
        detail = "Merged, they play to only one, and parts on one channel share an instrument."
        if len(ports) > 1:
            detail = "Merged, the track switches between them, which many other players ignore."
            where = f"MIDI ports {', '.join(map(str, ports[:-1]))} and {ports[-1]}"
        elif len(outputs) > 1:
            where = "different outputs"
        else:
            return True
        return bool(
            ask(
                self._view,
                f"These tracks play to {where}.",
                detail,
                {"Merge Anyway": Role.DestructiveRole},
            )
        )

    def set_channel(self, channel: int) -> None:
        """Move the line's events to the channel. A track's line stands for all its channels."""
        line = self.line()
        edit = set_channel(self._song, line.track, [part.channel for part in line.parts], channel)
        outcome = Outcome(
            with_offs_first(self._song, edit), "", [part_messages_left(self._song, edit)]
        )
        apply_outcome(self.document, outcome.named("Change Channel"))
        self._model.refresh()
        keys = [other.key for other in self._model.lines]
        if line.channel is not None and (line.track, channel) in keys:
            self._view.setCurrentIndex(self._model.index(keys.index((line.track, channel))))

    def toggle_drums(self) -> None:
        """Mark or unmark the part as drums. That changes no record and sends nothing."""
        part = self.line().part
        if part is None:
            raise MidiCsvError("Select a track that has one channel, or one channel of a track.")
        marks = {**self._song.drum_marks, (part.port, part.channel): not part.is_drum}
        marked = self._song.snapshot()
        marked.mark_drums(marks)
        number, what = self.line().number, "a drum part" if part.is_drum else "melodic"
        if plays_drums(marked, number, part.channel, part.start) == part.is_drum:
            raise MidiCsvError(
                f"The song itself makes channel {shown(part.channel)} {what}, "
                "with a bank select, a SysEx message or an MPE zone."
            )
        self.document.mark_drums(marks)
        self._model.refresh()
        now = "is no longer treated" if part.is_drum else "is now treated"
        self.document.reported.emit(f"Channel {shown(part.channel)} {now} as drums.")

    def select_records(self) -> None:
        """Select the events of the selected tracks and channels, for a transform to act on."""
        records = self._song.records
        chosen = np.zeros(len(records), dtype=bool)
        for line in self.lines():
            rows = self._song.tracks[line.track].events
            kinds = records.kind[rows]
            on_channel = in_family(kinds, Family.CHANNEL) & (records.p0[rows] == line.channel)
            chosen[rows] |= is_event(kinds) if line.channel is None else on_channel
        self.document.selection.set(np.flatnonzero(chosen))

    def _apply(self, label: str, plan: Callable[[Song], Edit], select: Sequence[int]) -> None:
        song, format_before = self._song.snapshot(), self._song.format
        outcome = run_task(
            self._view, label, lambda _: with_sound_changes(song, Outcome(plan(song)))
        )
        if apply_outcome(self.document, outcome.named(label)):
            self._model.refresh()
            self._view.select_tracks(select)
        if self._song.format != format_before:
            self.document.reported.emit("The song is now in format 1, as format 0 has one track.")


def _label(verb: str, chosen: Sequence[int]) -> str:
    return f"{verb} Track" if len(chosen) == 1 else f"{verb} Tracks"
