"""Edits to a song's title, copyright notice and `@KEY: VALUE` metadata."""

from midicsv_gui.editing.labels import add_text, set_label, set_text
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song import facts
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.text.metadata import Entry, entry_text, metadata
from midicsv_gui.song.tracks import TrackSpan


def set_title(song: Song, text: str) -> Edit:
    if entry := facts.title(song).entry:
        return set_entry(song, entry, entry.key, text).named("Change Title")
    return set_label(song, Kind.TITLE, _first_track(song), text).named("Change Title")


def set_copyright(song: Song, text: str) -> Edit:
    row = facts.copyright_notice(song).row
    if row is None:
        edit = set_label(song, Kind.COPYRIGHT, _first_track(song), text)
    else:
        data = song.encode(text, song.records.data(row))
        edit = set_text(song, row, data) if text else Edit.remove(row)
    return edit.named("Change Copyright")


def set_entry(song: Song, entry: Entry, key: str, value: str) -> Edit:
    if (key, value) == (entry.key, entry.value):
        return Edit()
    return set_text(song, entry.row, entry_text(key, value, entry)).named("Change Metadata")


def add_entry(song: Song, key: str) -> Edit:
    """Add an empty entry after the last, or at the top of the first track."""
    data = entry_text(key, "")
    if entries := metadata(song):
        last = song.records[entries[-1].row]
        record = Record.of(last.track, last.time, Kind.TEXT, data=data)
        return Edit.insert(entries[-1].row + 1, Records.of([record]), "Add Metadata")
    return add_text(song, Kind.TEXT, _first_track(song), data).named("Add Metadata")


def remove_entry(entry: Entry) -> Edit:
    return Edit.remove(entry.row, "Remove Metadata")


def _first_track(song: Song) -> TrackSpan:
    if not song.tracks:
        raise MidiCsvError("The song has no track to hold this text.")
    return song.tracks[0]
