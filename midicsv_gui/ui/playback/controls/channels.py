"""Muting and soloing by channel."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from midicsv_gui.song.parts.ports import PartSet, ports
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER, shown
from midicsv_gui.ui.settings.observable import Observable
from midicsv_gui.ui.shell.shell import Shell


class ChannelMenu(QObject):
    """A submenu with a tick for each channel that is in one of the document's sets, on any port."""

    def __init__(
        self,
        shell: Shell,
        id_prefix: str,
        title: str,
        group: int,
        channels: Callable[[Document], Observable[PartSet]],
    ) -> None:
        super().__init__(shell)
        self._shell = shell
        self._title = title
        self._channels = channels
        path = f"Playback/{title}"
        self._menu = shell.commands.menu(path, group)
        add = partial(shell.commands.add, path)
        add(f"{id_prefix}.none", "&None", self._clear, group=10)
        self._actions = [
            add(f"{id_prefix}.{channel}", "", partial(self._toggle, channel), group=20)
            for channel in range(16)
        ]
        for action in self._actions:
            action.setCheckable(True)
        shell.for_every_document(self._watch)
        shell.currentChanged.connect(self._show)
        FIRST_NUMBER.changed.connect(self._show)
        self._show()

    def _watch(self, document: Document) -> None:
        self._channels(document).changed.connect(self._show)

    def _clear(self) -> None:
        self._channels(self._shell.document).set(frozenset())

    def _toggle(self, channel: int) -> None:
        document = self._shell.document
        parts = self._channels(document)
        on = frozenset(part for part in parts.value if part[1] == channel)
        parts.set(parts.value ^ (on or ports(document.song).parts_on([channel])))

    def _show(self) -> None:
        parts = self._channels(self._shell.document).value if self._shell.has_song else ()
        chosen = {channel for _, channel in parts}
        for channel, action in enumerate(self._actions):
            action.setText(f"Channel {shown(channel)}")
            action.setChecked(channel in chosen)
        self._menu.setTitle(f"{self._title} ({len(chosen)})" if chosen else self._title)
