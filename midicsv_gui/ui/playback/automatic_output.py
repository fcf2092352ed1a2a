"""Saying which port has been chosen to play to, the first time that nobody asked for it."""

from functools import partial

from PySide6.QtCore import QObject

from midicsv_gui.playback.devices.port_list import BUILT_IN
from midicsv_gui.ui.playback.outputs import Outputs
from midicsv_gui.ui.settings.setting import list_setting
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.notice import Notice

ANNOUNCED = list_setting("playback/announced-outputs")
_TOPIC = "automatic output"


class AutomaticOutput(QObject):
    """A USB keyboard is an output too. It takes the notes and stays silent."""

    def __init__(self, shell: Shell, outputs: Outputs) -> None:
        super().__init__(outputs)
        self._shell = shell
        self._outputs = outputs
        self._named = ""
        outputs.changed.connect(self._update)
        shell.currentChanged.connect(self._update)

    def _update(self) -> None:
        outputs = self._outputs
        port = "" if outputs.wanted or outputs.main == BUILT_IN else outputs.main
        if self._named not in ("", port):
            self._named = ""
            self._shell.notify(Notice("", topic=_TOPIC))
        if port and port not in ANNOUNCED.value and self._shell.has_song:
            self._named = port
            ANNOUNCED.set([*ANNOUNCED.latest, port])
            text = f'Songs play to "{port}". If it has no sounds of its own, you will hear nothing.'
            buttons = {"Use Built-in Synth": partial(outputs.choose, BUILT_IN)}
            self._shell.notify(Notice(text, buttons=buttons, topic=_TOPIC))
