"""Reading a file into a document."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from midicsv_gui.assets import EXAMPLES
from midicsv_gui.formats.files import FileFormat, Loaded, load, reading_remarks, repair_losses
from midicsv_gui.progress import Progress
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.parts.part_state import drum_notes
from midicsv_gui.song.parts.parts import parts
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.origin import Origin, stamp_of
from midicsv_gui.ui.widgets.notice import Notice
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.words import counted

REPAIR_TOPIC = "repaired"


def read_document(parent: QWidget, path: Path) -> tuple[Document, Notice]:
    """The document, and what to tell about its repairs. An example opens as an untitled copy."""
    stamp = stamp_of(path)
    loaded = run_task(parent, f"Opening {path.name}", partial(_load_for_showing, path))
    is_example = path.resolve().parent == EXAMPLES
    # A window that is starting shows the song first, and its problems straight afterwards.
    document = Document(
        loaded.song, None if is_example else path, loaded.findings, check_at_once=parent.isVisible()
    )
    document.untitled_name = path.name
    document.origin = Origin(loaded.format, loaded.repaired, stamp)
    return document, _opening_notice(loaded)


def reload_document(parent: QWidget, document: Document, path: Path) -> None:
    """Reload by an edit, so that the place and selection stay and it can be undone."""
    from midicsv_gui.song.diff import edit_between

    stamp = stamp_of(path)
    old = document.song.records

    def work(progress: Progress) -> tuple[Loaded, Edit]:
        loaded = load(path, progress)
        return loaded, edit_between(old, loaded.song.records)

    loaded, edit = run_task(parent, f"Reloading {path.name}", work)
    if document.song.records is not old:
        edit = edit_between(document.song.records, loaded.song.records)
    edit += Edit.set_container(document.song.container, loaded.song.container)
    document.reload(edit, Origin(loaded.format, loaded.repaired, stamp), loaded.findings)
    document.notify(_opening_notice(loaded))
    document.reported.emit(f"Reloaded {path.name}")


def _load_for_showing(path: Path, progress: Progress) -> Loaded:
    loaded = load(path, progress)
    # Every view starts from these, and finding them is too slow for the interface thread.
    _ = loaded.song.notes.start, loaded.song.notes.end, drum_notes(loaded.song), parts(loaded.song)
    return loaded


def _opening_notice(loaded: Loaded) -> Notice:
    if loaded.format is FileFormat.NOTE_TABLE:
        notes = counted(len(loaded.song.notes), "note")
        text = f"Made a song of the {notes} in this table. Save asks for a file of its own."
        remarks = reading_remarks(loaded)
        return Notice(
            "\n".join([text, *remarks]), "warning" if remarks else "info", {}, REPAIR_TOPIC
        )
    text = (
        "This file is damaged and was repaired as it opened; the file itself is unchanged. "
        f"The Problems list has {counted(len(loaded.findings), 'entry', 'entries')} about it."
    )
    if lost := repair_losses(loaded.findings):
        text = "\n".join([text, *lost[:2], *["…"] * (len(lost) > 2)])
    return Notice(text if loaded.repaired else "", "warning", topic=REPAIR_TOPIC)
