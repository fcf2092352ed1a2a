"""Events on the clipboard, as the text that the table copies and pastes too."""

import json
import re
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from midicsv_gui.editing.notes.pasting import Rescaling, pasted_at
from midicsv_gui.editing.ranges.operations import Passage
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.arrays import Ints
from midicsv_gui.song.container import Container
from midicsv_gui.song.kinds import is_event
from midicsv_gui.song.records import Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.roll.workspace import Workspace
from midicsv_gui.ui.widgets.clipboard_division import note_division, noted_rescaling

_PASSAGE = "application/x-midicsv-gui-range"
_RESTS = "application/x-midicsv-gui-rests"


def copy_events(
    workspace: Workspace, rows: Callable[[], Ints], rests: tuple[int, int] | None
) -> None:
    """`rests` are the ticks before the first event, and the whole length, of a range's events."""
    from midicsv_gui.formats.clipboard import records_to_text

    song = workspace.song
    text = workspace.work("Copying", lambda: records_to_text(song.records.take(rows()), "\t"))
    data = QMimeData()
    data.setText(text)
    note_division(data, song)
    if rests:
        data.setData(_RESTS, b"%d %d" % rests)
    QGuiApplication.clipboard().setMimeData(data)


def pasted_events(workspace: Workspace, tick: int) -> tuple[Records, Rescaling, int | None]:
    """The clipboard's events from the tick on, and the length of their range if they have one."""
    from midicsv_gui.formats.clipboard import records_from_text

    data = QGuiApplication.clipboard().mimeData()
    song, part = workspace.song, workspace.part
    text, rescaling = data.text() if data else "", noted_rescaling(data, song)
    rests = re.fullmatch(rb"(\d{1,14}) (\d{1,14})", _bytes(_RESTS))
    rest, length = (round(int(n) * rescaling.factor) for n in (rests.groups() if rests else (0, 0)))

    def read() -> Records:
        rows = records_from_text(text)
        return pasted_at(song, rows, tick + rest, rescaling.factor, part.track, part.channel)

    return workspace.work("Pasting", read), rescaling, length or None


def copy_passage(workspace: Workspace, copy: Callable[[], Passage]) -> None:
    """Other programs, and the table, get the range's events as text."""
    from midicsv_gui.formats.clipboard import records_to_text

    def write() -> tuple[str, bytes]:
        song, first, last = copy()
        records, chunks = song.records, [chunk.hex() for _, chunk in song.container.chunks]
        events = records.take(is_event(records.kind) & (records.time >= first))
        whole = [first, last, chunks, records_to_text(records, "\t")]
        return records_to_text(events, "\t"), json.dumps(whole).encode()

    text, passage = workspace.work("Copying", write)
    data = QMimeData()
    data.setText(text)
    data.setData(_PASSAGE, passage)
    note_division(data, workspace.song)
    QGuiApplication.clipboard().setMimeData(data)


def holds_passage() -> bool:
    data = QGuiApplication.clipboard().mimeData()
    return data is not None and data.hasFormat(_PASSAGE)


def pasted_passage(workspace: Workspace) -> Passage:
    from midicsv_gui.formats.clipboard import records_from_text

    def read(data: bytes) -> Passage:
        try:
            first, last, chunks, text = json.loads(data)
            container = Container(chunks=tuple((0, bytes.fromhex(chunk)) for chunk in chunks))
            return Passage(Song(records_from_text(str(text)), container), int(first), int(last))
        except (ValueError, TypeError) as error:
            raise MidiCsvError("The range on the clipboard is damaged. Copy it again.") from error

    return workspace.work("Pasting", partial(read, _bytes(_PASSAGE)))


def _bytes(mime_type: str) -> bytes:
    data = QGuiApplication.clipboard().mimeData()
    return bytes(data.data(mime_type).data()) if data else b""
