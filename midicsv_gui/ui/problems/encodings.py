"""View > Text Encoding, which belongs to the song in front."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup

from midicsv_gui.song.text.text import ENCODINGS
from midicsv_gui.ui.shell.shell import Shell

_MENU = "View/Text Encoding"


class EncodingMenu(QObject):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        menu = shell.commands.menu(_MENU, 50)
        menu.aboutToShow.connect(self._name_detected)
        menu.aboutToHide.connect(self._restore_names)
        self._actions: dict[str | None, QAction] = {}
        exclusive = QActionGroup(self)
        for codec, label in [(None, "Automatic"), *ENCODINGS.items()]:
            choose = partial(self._choose, codec)
            action = shell.commands.add(
                _MENU,
                f"view.encoding.{codec or 'automatic'}",
                label,
                choose,
                group=20 if codec else 10,
            )
            action.setCheckable(True)
            self._actions[codec] = exclusive.addAction(action)
        shell.currentChanged.connect(self._tick_chosen)
        self._tick_chosen()

    def _choose(self, codec: str | None) -> None:
        self._shell.document.choose_encoding(codec)

    def _tick_chosen(self) -> None:
        chosen = self._shell.document.song.chosen_encoding if self._shell.has_song else None
        self._actions.get(chosen, self._actions[None]).setChecked(True)

    def _name_detected(self) -> None:
        """Detection reads all of a song's text, so it waits until the menu opens."""
        song = self._shell.document.song if self._shell.has_song else None
        if song is not None and song.chosen_encoding is None and song.encoding in ENCODINGS:
            self._actions[song.encoding].setText(f"{ENCODINGS[song.encoding]} – detected")

    def _restore_names(self) -> None:
        """The command palette and the list of keys show these names too, for any song."""
        for codec, label in ENCODINGS.items():
            self._actions[codec].setText(label)
