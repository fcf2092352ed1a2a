"""The choices of colour, channel and output, as menus for the Track menu and the panel alike."""

from functools import partial

from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QColorDialog, QMenu

from midicsv_gui.midi.messages import CHANNELS
from midicsv_gui.song.parts.parts import parts_are_channels, plays_drums
from midicsv_gui.ui.settings.numbering import shown
from midicsv_gui.ui.tracks.editor import TrackEditor
from midicsv_gui.ui.tracks.switches import update_tracks
from midicsv_gui.ui.widgets.menus import add_ticked
from midicsv_gui.ui.widgets.theme import SERIES

DEFAULT_OUTPUT = "Default output"
_COLOUR_NAMES = (
    "Violet, Blue, Green, Orange, Pink, Cyan, Lime, Purple, Rust, Gold, Indigo, Leaf, Mauve, "
    "Teal, Brown, Slate"
)
"""The names of the colours in `SERIES`."""


def fill_colours(menu: QMenu, editor: TrackEditor) -> None:
    document, lines = editor.document, editor.lines()
    numbers = [line.number for line in lines if line.channel is None]
    by_channel = parts_are_channels(document.song)
    parts = [line.part for line in lines if by_channel or line.channel is not None]
    channels = [part.channel for part in parts if part is not None]

    def choose(colour: str) -> None:
        update_tracks(document, numbers, colour=colour)
        document.tracks.colour_channels(dict.fromkeys(channels, colour))

    def pick_other() -> None:
        start = document.tracks.part_colour(lines[0].number, channels[0] if channels else -1)
        colour = QColorDialog.getColor(start, menu.parentWidget(), "Track Colour")
        if colour.isValid():
            choose(colour.name())

    for colour, name in zip(SERIES, _COLOUR_NAMES.split(", "), strict=True):
        swatch = QPixmap(12, 12)
        swatch.fill(QColor(colour))
        menu.addAction(QIcon(swatch), name, partial(choose, colour))
    menu.addSeparator()
    menu.addAction("Other…", pick_other)


def fill_channels(menu: QMenu, editor: TrackEditor) -> None:
    document, line = editor.document, editor.line()
    used = {part.channel for part in line.parts}
    for channel in CHANNELS:
        drums = plays_drums(document.song, line.number, channel, document.cursor.value)
        text = f"{shown(channel)}{' (drums)' if drums else ''}"
        add_ticked(menu, text, partial(editor.set_channel, channel), channel in used)
    if line.part is not None:
        menu.addSeparator()
        add_ticked(menu, "Plays Drums", editor.toggle_drums, line.part.is_drum)


def fill_outputs(menu: QMenu, editor: TrackEditor, names: list[str]) -> None:
    document, numbers = editor.document, [line.number for line in editor.lines()]
    current = document.tracks[editor.line().number].output
    choices: dict[str | None, str] = {None: DEFAULT_OUTPUT} | {name: name for name in names}
    if current not in choices:
        choices[current] = f"{current} (not connected)"
    for output, text in choices.items():
        choose = partial(update_tracks, document, numbers, output=output)
        add_ticked(menu, text, choose, output == current)
