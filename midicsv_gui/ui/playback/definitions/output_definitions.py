"""Remembers each output's instrument definition, and gives every song those of its outputs."""

import os
from collections.abc import Mapping
from concurrent.futures import Future
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.midi.instruments.definition import Definition, Definitions
from midicsv_gui.playback.devices.port_list import BUILT_IN
from midicsv_gui.song.container import Container
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.outputs import Outputs
from midicsv_gui.ui.playback.settings import PORT_OUTPUTS, SOUNDFONT
from midicsv_gui.ui.playback.timeline_sync import wanted_mix
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.notice import Notice, reporting
from midicsv_gui.ui.widgets.tasks import Background


class Choice(NamedTuple):
    name: str
    path: str = ""
    """Empty for the two choices that need no file."""


BY_MODE = Choice("General MIDI, GS and XG names")
BY_SOUNDFONT = Choice("The SoundFont’s own names")


def _are_choices(choices: Mapping[str, object]) -> bool:
    return all(
        isinstance(each, list) and [*map(type, each)] == [str, str] for each in choices.values()
    )


CHOICES = Setting[dict[str, list[str]]]("playback/definitions", {}, valid=_are_choices)
"""By output: a name and a path. With no path, the output has the names of the song's mode."""


def usual_choice(output: str) -> Choice:
    return BY_SOUNDFONT if output == BUILT_IN else BY_MODE


def choice_of(output: str) -> Choice:
    if output not in CHOICES.value:
        return usual_choice(output)
    choice = Choice(*CHOICES.value[output])
    return choice if choice.path else BY_MODE


class OutputDefinitions(QObject):
    """Files are read on a thread. Until one has been read, its output has the mode's names."""

    def __init__(self, shell: Shell, outputs: Outputs) -> None:
        super().__init__(outputs)
        self._shell = shell
        self._outputs = outputs
        self._readings: dict[Choice, Future[Definition | None]] = {}
        self._background = Background(self, self._take)
        for signal in (outputs.changed, PORT_OUTPUTS.changed, CHOICES.changed):
            signal.connect(self._update_all)
        SOUNDFONT.changed.connect(self._forget_soundfont)
        shell.documentAdded.connect(self._watch)
        shell.commands.add(
            "Playback/Output",
            "playback.output-definition",
            "Instrument &Definition…",
            lambda: self.ask(shell, self._active_output()),
            needs_song=False,
        )

    @property
    def outputs(self) -> list[str]:
        """The outputs that are connected, wanted or remembered."""
        named = (*self._outputs.names, self._outputs.wanted, BUILT_IN, *CHOICES.value)
        return list(filter(None, dict.fromkeys(named)))

    def of(self, output: str) -> Definition | None:
        choice = choice_of(output)
        if choice == BY_MODE:
            return None
        if choice not in self._readings:
            work = partial(_load, choice, SOUNDFONT.value)
            self._readings[choice] = self._background.start(work, output)
        reading = self._readings[choice]
        return reading.result() if reading.done() and not reading.exception() else None

    def choose(self, choices: Mapping[str, Choice]) -> None:
        """Store a choice for each output. Each file is read anew, in case it has been edited."""
        stored = dict(CHOICES.latest)
        for output, choice in choices.items():
            self._readings.pop(choice, None)
            self._shell.notify(Notice("", topic=f"definition {output}"))
            stored[output] = list(choice)
            if choice == usual_choice(output):
                del stored[output]
        CHOICES.set(stored)
        self._update_all()

    def ask(self, parent: QWidget, output: str) -> None:
        from midicsv_gui.ui.playback.definitions.dialog import DefinitionDialog

        with reporting(self._shell.notify):
            dialog = DefinitionDialog(parent, [*dict.fromkeys((*self.outputs, output))], output)
            dialog.accepted.connect(lambda: self.choose(dialog.choices))
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def _active_output(self) -> str:
        """The output that the active track plays to."""
        wanted = self._outputs.wanted or self._outputs.main
        if not self._shell.has_song:
            return wanted
        document = self._shell.document
        track, routing = document.active_track.value, wanted_mix(document)
        port = ports(document.song).port_at(track, document.cursor.value)
        return routing.track_outputs.get(track) or routing.port_outputs.get(port) or wanted

    def _standing_for(self, wanted: str) -> Definition | None:
        """A synth that is switched off keeps its names, if it has any of its own."""
        connected = self._outputs.names
        if wanted in CHOICES.value or wanted in connected or not connected:
            return self.of(wanted)
        main = self._outputs.wanted
        return self.of(main if main in CHOICES.value else self._outputs.main)

    def _watch(self, document: Document) -> None:
        document.tracks.changed.connect(self._update_all)
        self._update_all()

    def _update_all(self) -> None:
        # With no song open this starts the reading, so that the first song has its names at once.
        self._standing_for(self._outputs.wanted)
        for page in self._shell.pages:
            page.document.use_definitions(self._definitions_of(page.document))

    def _definitions_of(self, document: Document) -> Definitions:
        def of(output: str) -> Definition | None:
            definition = self._standing_for(output)
            container = document.song.container
            return (
                _with_own_bank(definition, container)
                if definition and container.riff_head
                else definition
            )

        routing = wanted_mix(document)
        by_port, by_track = (
            {number: of(name) for number, name in outputs.items()}
            for outputs in (routing.port_outputs, routing.track_outputs)
        )
        return Definitions(of(self._outputs.wanted), by_port, by_track)

    def _forget_soundfont(self) -> None:
        self._readings.pop(BY_SOUNDFONT, None)
        self._update_all()

    def _take(self, reading: Future[Definition | None], output: str) -> None:
        try:
            reading.result()
        except MidiCsvError as error:
            text = f"The instrument definition of {output} cannot be read. {error}"
            buttons = {"Choose Another…": partial(self.ask, self._shell, output)}
            self._shell.notify(Notice(text, "warning", buttons, f"definition {output}"))
        self._update_all()


@lru_cache(8)
def _with_own_bank(definition: Definition, container: Container) -> Definition:
    """The built-in synth plays the sounds that an .rmi file brings."""
    from midicsv_gui.midi.instruments.soundfont import with_own_bank
    from midicsv_gui.playback.synth.soundfonts import own_bank

    if (bank := own_bank(container)) and bank.path:
        with suppress(OSError), bank.path.open("rb") as file:
            return with_own_bank(definition, file, bank.offsets)
    return definition


def _load(choice: Choice, soundfont: str) -> Definition | None:
    from midicsv_gui.formats.definition_files import Listing, library, listings, load_definition
    from midicsv_gui.playback.synth.soundfonts import find_soundfont

    if choice == BY_SOUNDFONT:
        # Playing says what is wrong with a SoundFont.
        with suppress(MidiCsvError):
            return load_definition(listings(find_soundfont(soundfont))[0])
        return None
    listing = Listing(choice.name, Path(choice.path))
    if not os.path.exists(listing.path):
        # Each version of Ardour has a folder of its own.
        listing = next((each for each in library().listings if each.name == choice.name), listing)
    return load_definition(listing)
