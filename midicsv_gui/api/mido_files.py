"""To and from mido, by way of the bytes of a MIDI file."""

from io import BytesIO
from typing import TYPE_CHECKING

from midicsv_gui.api.song import Song, _wrap
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import FileFormat, encode, read
from midicsv_gui.song import song as core
from midicsv_gui.song.records import Col

if TYPE_CHECKING:
    import mido


def to_mido(song: Song) -> "mido.MidiFile":
    """Raises MidiCsvError for a song that mido cannot hold, as it is stricter than the format."""
    import mido

    # Without wrappers, foreign chunks and unusual encodings, at which mido would stop.
    plain = core.Song(song._song.records.with_columns({Col.STYLE: 0}))
    data = encode(plain, FileFormat.MIDI)
    try:
        return mido.MidiFile(file=BytesIO(data))
    except Exception as error:
        raise MidiCsvError(f"mido cannot read this song: {error!r}") from error


def from_mido(file: "mido.MidiFile") -> Song:
    data = BytesIO()
    try:
        file.save(file=data)
    except ValueError as error:
        raise MidiCsvError(f"mido cannot write this song: {error}") from error
    return _wrap(read(data.getvalue(), "The mido file"))
