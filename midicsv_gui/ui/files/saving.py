"""Saving and exporting a document, saying first what that would cost."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats import files
from midicsv_gui.formats.disk.streams import write_all
from midicsv_gui.formats.files import (
    FORMAT_BY_SUFFIX,
    MIDI_SUFFIXES,
    STYLE_SUFFIXES,
    FileFormat,
    extension_warnings,
    losses,
    repair_losses,
    unencodable_rows,
)
from midicsv_gui.progress import Cancelled
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.document.origin import Origin, stamp_of
from midicsv_gui.ui.files import recent
from midicsv_gui.ui.files.opening import REPAIR_TOPIC
from midicsv_gui.ui.shell.page import SongPage
from midicsv_gui.ui.widgets.file_dialogs import choose_target, name_filter
from midicsv_gui.ui.widgets.notice import Notice
from midicsv_gui.ui.widgets.question import Role, ask
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.words import counted

DISK_TOPIC = "disk"

_FILTERS = {
    FileFormat.MIDI: (name_filter("MIDI file", MIDI_SUFFIXES + STYLE_SUFFIXES), "mid"),
    FileFormat.CSV: ("CSV, safe in spreadsheets (*.csv)", "csv"),
    FileFormat.PLAIN_CSV: ("CSV, plain as from the C midicsv (*.csv)", "csv"),
    FileFormat.JSON: ("Note list (*.json)", "json"),
    FileFormat.SYX: ("SysEx dump (*.syx)", "syx"),
}
_WHOLE_SONG = (FileFormat.MIDI, FileFormat.CSV, FileFormat.PLAIN_CSV)
_NOTES = "Table of notes (*.csv)"
_SUSTAINED_NOTES = "Table of notes, lengthened by the sustain pedal (*.csv)"
_AS_OPENED = "CSV, laid out as it was opened (*.csv *.tsv *.txt)"


def save(page: SongPage) -> bool:
    """Save in the format that the file came in, and return whether the song was saved.

    A song made of a table of notes needs another file: the table may have the user's own columns.
    """
    path = page.document.path.value
    if path is None or page.document.origin.format is FileFormat.NOTE_TABLE:
        return save_as(page)
    return save_to(page, path, page.document.origin.format)


def save_as(page: SongPage, suggested: FileFormat | None = None) -> bool:
    suggested = suggested or page.document.origin.format
    target = _choose(page, "Save As", _WHOLE_SONG, suggested)
    return target is not None and save_to(page, *target)


def export(page: SongPage, format: FileFormat) -> None:
    document = page.document
    document.settleRequested.emit()
    if target := _choose(page, "Export", (format,), format):
        path = target[0]
        _write(page, path, format)
        document.reported.emit(f"Exported {path.name}")
        wrong = len(unencodable_rows(document.song))
        text = f"The song has {counted(wrong, 'row')} with errors, which {path.name} may lack."
        document.notify(Notice(text if wrong else "", "warning", topic="export"))


def export_note_table(page: SongPage) -> None:
    from midicsv_gui.formats.note_table.writer import write_note_table
    from midicsv_gui.song.notes.note_columns import omission_remarks

    document = page.document
    document.settleRequested.emit()
    name = document.path.value or Path(document.name)
    filters = dict.fromkeys([_NOTES, _SUSTAINED_NOTES], "csv")
    if chosen := choose_target(page, "Export", name.with_name(f"{name.stem}-notes.csv"), filters):
        path, pedal = chosen[0], chosen[1] == _SUSTAINED_NOTES
        rows = partial(write_note_table, document.song.snapshot(), document.name, pedal)
        title = f"Saving {path.name}"
        run_task(page, title, lambda progress: write_all(path, rows(progress)), wait=True)
        document.reported.emit(f"Exported {path.name}")
        document.notify(Notice("".join(omission_remarks(document.song)), "warning", topic="export"))


def save_to(page: SongPage, path: Path, format: FileFormat, anew: bool = False) -> bool:
    """Ask about any errors and losses, write the file, and return whether it was written.

    `anew` asks for a standard dialect of CSV, in place of the layout that was opened.
    """
    document = page.document
    document.settleRequested.emit()
    while format is FileFormat.MIDI and len(unencodable_rows(document.song)):
        from midicsv_gui.ui.fixes.saving import offer_fix

        answer = offer_fix(page, document)
        if answer != "fixed":
            return answer == "csv" and save_as(page, FileFormat.CSV)
    lost = _drawbacks(document, path, format)
    if not _confirmed(page, path, lost):
        return False
    records = document.song.records
    try:
        _write(page, path, format, anew)
    except Cancelled:
        return False
    except MidiCsvError as error:
        buttons = {"Save As…": lambda: save_as(page)}
        document.notify(Notice(f"{error} Your edits are still here.", "error", buttons, DISK_TOPIC))
        document.reported.emit(f"{path.name} was not saved")
        return False
    if anew:
        document.song.container = replace(document.song.container, csv_file=b"")
    document.notify(_dialect_notice(document, format))
    for topic in (DISK_TOPIC, REPAIR_TOPIC):
        document.notify(Notice("", topic=topic))
    document.origin = Origin(format, False, stamp_of(path), lost)
    document.path.set(path)
    document.validation.set_arrival(())
    # A recording may have ended, and added to the song, while the file was being written.
    if document.song.records is records:
        document.undo_stack.setClean()
    document.reported.emit(f"Saved {path.name}")
    recent.remember(path)
    return True


def _choose(
    page: SongPage, title: str, formats: tuple[FileFormat, ...], suggested: FileFormat
) -> tuple[Path, FileFormat, bool] | None:
    """The file, its format, and whether a standard dialect of CSV was chosen."""
    document = page.document
    suggested = suggested if suggested in formats else formats[0]
    first, suffix = _FILTERS[suggested]
    name = document.path.value or Path(document.name)
    if suggested is not document.origin.format or not name.suffix:
        name = name.with_suffix(f".{suffix}")
    is_own = document.is_file if formats == _WHOLE_SONG else None
    filters = dict(_FILTERS[f] for f in formats)
    if document.song.container.csv_file and formats == _WHOLE_SONG:
        filters[_AS_OPENED] = "csv"
        first = _AS_OPENED if suggested.is_csv else first
    chosen = choose_target(page, title, name, filters, first, is_own)
    if chosen is None:
        return None
    path, used_filter = chosen
    if used_filter == _AS_OPENED:
        return path, _format_of(path, suggested if suggested.is_csv else FileFormat.CSV), False
    filtered = next((f for f in formats if _FILTERS[f][0] == used_filter), suggested)
    format = _format_of(path, filtered)
    return path, format, filtered.is_csv and format.is_csv


def _format_of(path: Path, filtered: FileFormat) -> FileFormat:
    """The format of a known extension, else the filter's. The filter picks the dialect of CSV."""
    named = FORMAT_BY_SUFFIX.get(path.suffix.lower(), filtered)
    return filtered if _FILTERS[named][1] == _FILTERS[filtered][1] else named


def _drawbacks(document: Document, path: Path, format: FileFormat) -> tuple[str, ...]:
    """Paragraphs that warn of a misleading extension and of what the format loses."""
    lost = losses(document.song, format)
    listed = "\n• ".join([f"Saved as {format.label}, the song loses:", *lost])
    return (*extension_warnings(path, format), *[listed] * bool(lost))


def _confirmed(page: SongPage, path: Path, lost: tuple[str, ...]) -> bool:
    """Ask if saving would destroy anything. Losses already accepted for this file do not count."""
    document, origin = page.document, page.document.origin
    same_file = document.is_file(path)
    costs = []
    if same_file and stamp_of(path) not in (origin.stamp, None):
        costs.append("Another program has changed the file. Saving overwrites those changes.")
    if same_file and origin.format is FileFormat.NOTE_TABLE:
        costs.append("The file is your table of notes. Saving replaces it by another format.")
    if same_file and origin.repaired:
        repair = (
            "The file was damaged and was repaired as it opened. "
            "Saving replaces the original by the repaired song."
        )
        findings = (each for group in document.validation.arrival for each in group.findings)
        costs.append("\n• ".join([repair, *repair_losses(findings)]))
    if lost and not (same_file and lost == origin.accepted_losses):
        costs += lost
    buttons = {"&Save": Role.AcceptRole}
    return not costs or bool(ask(page, f"Save {path.name}?", "\n\n".join(costs), buttons))


def _write(page: SongPage, path: Path, format: FileFormat, anew: bool = False) -> None:
    work = partial(files.save, page.document.song.snapshot(), path, format, anew=anew)
    run_task(page, f"Saving {path.name}", work, wait=True)


def _dialect_notice(document: Document, format: FileFormat) -> Notice:
    differs = (document.origin.format, format) == (FileFormat.PLAIN_CSV, FileFormat.CSV)
    text = (
        "This song was opened as plain CSV. It is now saved with octal escapes for the text that "
        "a spreadsheet would change, which gives the same MIDI. Save As offers plain CSV too."
    )
    return Notice(text if differs else "", topic="dialect")
