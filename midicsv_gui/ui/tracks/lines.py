"""What the Tracks panel lists: each track, and the channels of a track that has several."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from midicsv_gui.song.parts.parts import Part, parts
from midicsv_gui.song.player_piano import PianoRoll, is_roll
from midicsv_gui.song.song import Song
from midicsv_gui.ui.settings.numbering import shown
from midicsv_gui.words import counted

_SAYS_DRUMS = re.compile("kit|drum|perc", re.IGNORECASE)


class Line(NamedTuple):
    track: int
    """An index into `Song.tracks`."""
    number: int
    name: str
    """The track's name or, on a player-piano roll, what the track holds."""
    parts: list[Part]
    channel: int | None = None
    """None on the line of the track itself."""

    @property
    def key(self) -> tuple[int, int | None]:
        return self.track, self.channel

    @property
    def expandable(self) -> bool:
        return len(self.parts) > 1

    @property
    def part(self) -> Part | None:
        """The line's part, if it has just one."""
        return self.parts[0] if len(self.parts) == 1 else None

    @property
    def detail(self) -> str:
        if self.expandable:
            return counted(len(self.parts), "channel")
        if self.part is None:
            return ""
        # A SoundFont may call a kit no more than "Jazz", which says too little by itself.
        name, alone = self.part.instrument_name, self.channel is not None or not self.name
        unclear = alone and name and self.part.is_drum and not _SAYS_DRUMS.search(name)
        return f"{name} (drums)" if unclear else name

    @property
    def title(self) -> str:
        if self.channel is not None and not self.parts[0].notes:
            return f"{self.detail} (no notes)" if self.detail else "No notes"
        if self.channel is not None:
            return self.detail or f"Channel {shown(self.channel)}"
        return self.name or self.detail or f"Track {self.number}"

    @property
    def description(self) -> str:
        notes = counted(sum(part.notes for part in self.parts), "note")
        sentences = [f"Track {self.number}: {self.name[:200]}".removesuffix(": ")]
        if self.part:
            facts = (f"Channel {shown(self.part.channel)}", self.detail, notes)
            sentences.append(", ".join(filter(None, facts)))
            if self.part.later_programs:
                sentences.append(f"{counted(self.part.later_programs, 'program change')} later on")
        elif self.parts:
            sentences.append(f"{self.detail}, {notes}")
        return "\n".join(sentences)


def all_lines(song: Song) -> Iterator[Line]:
    labels = PianoRoll(song).track_labels() if is_roll(song) else {}
    for track, (span, own) in enumerate(zip(song.tracks, parts(song), strict=True)):
        name = " ".join(song.track_name(span.number).replace("\0", "").split())
        name = name or labels.get(span.number, "")
        if span.number in labels:
            # A roll's expression tracks also set the pan of the notes' channels.
            own = [part for part in own if part.notes]
        yield Line(track, span.number, name, own)
        if len(own) > 1:
            yield from (Line(track, span.number, name, [part], part.channel) for part in own)
