"""Which outputs are wanted, and which stand in for those that are not connected."""

from PySide6.QtCore import QObject, Signal

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.ui.playback.link import EngineLink
from midicsv_gui.ui.playback.settings import OUTPUT
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.notice import Notice


class Outputs(QObject):
    changed = Signal()

    def __init__(self, shell: Shell, link: EngineLink) -> None:
        super().__init__(link)
        self._shell = shell
        self._link = link
        self._sought: str | None = None
        """Part of a name from the command line. It counts for this run, until another choice."""
        self._found = ""
        link.ports.changed.connect(self._update)
        OUTPUT.changed.connect(self.changed)

    @property
    def names(self) -> list[str]:
        return list(self._link.ports.value.outputs)

    @property
    def wanted(self) -> str:
        """The name of the chosen output, or "" for the automatic choice."""
        return self._found or OUTPUT.value

    @property
    def main(self) -> str:
        ports = self._link.ports.value
        return self.wanted if self.wanted in ports.outputs else ports.automatic

    def standing_for(self, name: str) -> str:
        ports = self._link.ports.value
        name = ports.renamed.get(name, name)
        return name if name in ports.outputs else self.main

    def choices(self) -> dict[str, str]:
        """The label for each name that can be chosen as the main output."""
        ports = self._link.ports.value
        labels = {"": f"Automatic: {ports.automatic}" if ports.outputs else "Automatic"}
        labels |= {name: name for name in ports.outputs}
        absent = f"{self.wanted} (not connected)" if ports.outputs else self.wanted
        return labels if self.wanted in labels else labels | {self.wanted: absent}

    def choose(self, name: str) -> None:
        self._sought, self._found = None, ""
        self._tell("")
        OUTPUT.set(name)
        self.changed.emit()

    def choose_matching(self, part_of_name: str) -> None:
        self._sought, self._found = part_of_name, ""
        self._link.start()
        if self._link.ready:
            self._update()

    def _update(self) -> None:
        if self._sought is not None and not self._found:
            try:
                self._found = self._link.ports.value.matching(self._sought)
                self._tell("")
            except MidiCsvError as error:
                self._tell(str(error))
        self.changed.emit()

    def _tell(self, text: str) -> None:
        self._shell.notify(Notice(text, "warning", topic="playback port"))
