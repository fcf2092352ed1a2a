"""File dialogs, which start in the folder last used."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Protocol, runtime_checkable

from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QFileDialog, QWidget

from midicsv_gui.formats.files import FORMAT_BY_SUFFIX, STYLE_SUFFIXES
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.widgets.question import Role, ask

LAST_FOLDER = Setting("files/last-folder", "")
LAST_OTHER_FOLDER = Setting("files/last-other-folder", "")
"""For files that are no songs, so that fetching one does not change where songs are saved."""

_RENAME = "Choose &Another Name…"


@runtime_checkable
class _Editor(Protocol):
    def has_open(self, path: Path) -> bool: ...


def name_filter(label: str, suffixes: Iterable[str]) -> str:
    return f"{label} ({' '.join(f'*{suffix}' for suffix in suffixes)})"


def dropped_paths(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def choose_songs(parent: QWidget, title: str, several: bool = False) -> list[Path]:
    kinds = {"Songs": FORMAT_BY_SUFFIX, "Yamaha styles": STYLE_SUFFIXES}
    return choose_files(parent, title, kinds, several, LAST_FOLDER)


def choose_files(
    parent: QWidget,
    title: str,
    kinds: Mapping[str, Iterable[str]],
    several: bool = False,
    folder: Setting[str] = LAST_OTHER_FOLDER,
) -> list[Path]:
    """`kinds` gives the extensions of each kind of file."""
    dialog = QFileDialog(parent, title, folder.value or LAST_FOLDER.value)
    dialog.setNameFilters([name_filter(*kind) for kind in {**kinds, "All files": [""]}.items()])
    modes = QFileDialog.FileMode
    dialog.setFileMode(modes.ExistingFiles if several else modes.ExistingFile)
    return _chosen(dialog, folder)


def choose_target(
    parent: QWidget,
    title: str,
    suggested: Path,
    suffixes: Mapping[str, str],
    first: str = "",
    is_own: Callable[[Path], bool] | None = None,
) -> tuple[Path, str] | None:
    """A file to write, and the filter in use. `suffixes` gives each filter's usual extension.

    No song that is open in the window can be chosen, and another extension is questioned. Save As
    gives `is_own`: it may replace the song's own file, and lets the extension choose the format.
    """
    window = parent
    while (owner := window.parentWidget()) is not None:
        window = owner
    while chosen := _ask_for_target(parent, title, suggested, suffixes, first):
        path, first = chosen
        suffix = f".{suffixes[first]}"
        buttons = {_RENAME: Role.AcceptRole}
        if isinstance(window, _Editor) and window.has_open(path) and not (is_own and is_own(path)):
            text, details = f"{path.name} is open in the editor.", "It cannot be replaced."
        elif is_own is None and path.suffix.lower() not in (suffix, ""):
            text = f"{path.name} does not end in {suffix}."
            details = f"Whatever its name, it will be of the type {first}."
            buttons["&Keep the Name"] = Role.DestructiveRole
        else:
            return chosen
        if (answer := ask(parent, text, details, buttons)) != _RENAME:
            return chosen if answer else None
        suggested = path.with_suffix(suffix)
    return None


def _ask_for_target(
    parent: QWidget, title: str, suggested: Path, suffixes: Mapping[str, str], first: str
) -> tuple[Path, str] | None:
    folder = suggested.parent if suggested.is_absolute() else LAST_FOLDER.value
    dialog = QFileDialog(parent, title, str(folder))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(suffixes))
    first = first or next(iter(suffixes))
    dialog.selectNameFilter(first)
    dialog.setDefaultSuffix(suffixes[first])
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(suffixes[name]))
    dialog.selectFile(suggested.name)
    paths = _chosen(dialog, LAST_FOLDER)
    return (paths[0], dialog.selectedNameFilter()) if paths else None


def _chosen(dialog: QFileDialog, folder: Setting[str]) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        folder.set(str(paths[0].parent))
    return paths
