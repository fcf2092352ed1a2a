"""Make the manual's pictures and the README's screenshot from the example songs.

Run `python packaging/pictures.py` in a checkout. It needs no display, and has settings of its own.
A folder given as its argument takes the pictures instead of the checkout.
"""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QContextMenuEvent, QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from midicsv_gui.assets import EXAMPLES
from midicsv_gui.folders import HOME_VARIABLE
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.records import Col
from midicsv_gui.ui.files.feature import FilesFeature
from midicsv_gui.ui.main_window import build_window
from midicsv_gui.ui.mixer.feature import MixerFeature
from midicsv_gui.ui.roll.drawing.painting import GUTTER
from midicsv_gui.ui.roll.pane import RollPane
from midicsv_gui.ui.roll.view.framing import frame_rows
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.table.options import NOTE_ROWS
from midicsv_gui.ui.tracks.picker import InstrumentPicker
from midicsv_gui.ui.widgets.theme import THEME

WIDTH = 680
"""Of the manual's pictures, so that they fit its window."""
BAR = 1920
CHORUS = 12 * BAR
GUITAR, DRUMS = 4, 7


def settle() -> None:
    QTest.qWait(250)


def open_example(shell: Shell, name: str, roll_share: float) -> RollPane:
    for page in shell.pages:
        shell.remove_document(page.document)
    shell.feature(FilesFeature).open(EXAMPLES / f"{name}.csv")
    settle()
    shell.page.roll_share = roll_share
    settle()
    return shell.page.view(RollPane)


def grab(widget: QWidget, area: QRect, menu_at: QPoint | None = None) -> QImage:
    """The area of the widget, with the open menu drawn over it where it hides least."""
    settle()
    image = widget.grab(area).toImage()
    if menu_at is not None:
        menu = QApplication.activePopupWidget()
        assert menu is not None
        with QPainter(image) as painter:
            painter.drawPixmap(menu_at, menu.grab())
        menu.close()
    return image


def show_mixer(shell: Shell, height: int) -> MixerFeature:
    feature = shell.feature(MixerFeature)
    feature.dock.show()
    settle()
    shell.resizeDocks([feature.dock], [height], Qt.Orientation.Vertical)
    settle()
    return feature


def fixing(shell: Shell) -> QImage:
    roll = open_example(shell, "mistakes-to-fix", 0.5)
    roll.workspace.lanes.set([])
    roll.workspace.viewport.frame_pitches(62, 76)
    song = shell.document.song
    row = next(row for row in song.notes.on_row.tolist() if song.records.p2[row] > 127)
    shell.document.cellRequested.emit(row, Col.P2)
    settle()
    shell.commands["problems.fix-this-row"].trigger()
    return grab(shell.page, QRect(0, 0, WIDTH, shell.page.height() - 14), QPoint(330, 395))


def mixer(shell: Shell) -> QImage:
    shell.resize(950, 720)
    open_example(shell, "first-light", 0.6)
    feature = show_mixer(shell, 195)
    image = grab(feature.stack, QRect(0, 0, 556, feature.stack.height()))
    feature.dock.hide()
    return image


def repeating(shell: Shell) -> QImage:
    roll = open_example(shell, "first-light", 0.55)
    view, ruler = roll.workspace.viewport, roll.ruler
    view.frame_time(CHORUS - 3 * BAR, CHORUS + 13 * BAR)
    view.frame_pitches(50, 88)
    settle()
    place = QPoint(round(view.x(CHORUS)) + 20, 27)
    click = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, ruler.mapToGlobal(place))
    QApplication.sendEvent(ruler, click)
    return grab(roll.stack, QRect(0, 0, WIDTH, 250), place + QPoint(GUTTER + 22, 8))


def instrument(shell: Shell) -> QImage:
    open_example(shell, "first-light", 0.6)
    shell.document.set_part(GUITAR)
    settle()
    shell.commands["track.instrument"].trigger()
    picker = shell.findChildren(InstrumentPicker)[0]
    QTest.keyClicks(picker.search, "guitar")
    image = grab(picker, picker.rect())
    picker.close()
    return image


def drums(shell: Shell) -> QImage:
    roll = open_example(shell, "first-light", 0.62)
    shell.document.set_part(DRUMS)
    shell.document.loop.set((CHORUS, CHORUS + 2 * BAR))
    shell.document.looping.set(True)
    roll.workspace.viewport.frame_time(CHORUS - BAR / 8, CHORUS + 2.25 * BAR)
    frame_rows(roll.workspace)
    return grab(roll, roll.rect())


def screenshot(shell: Shell) -> QImage:
    THEME.set("dark")
    NOTE_ROWS.set(True)
    shell.resize(1440, 960)
    show_mixer(shell, 130)
    roll = open_example(shell, "first-light", 0.64)
    notes, view = shell.document.song.notes, roll.workspace.viewport
    row = int(notes.on_row[np.argmax(notes.start >= CHORUS + 0.5 * BAR)])
    shell.document.apply(Edit.set_cells(row, {Col.P2: 140}))
    shell.document.undo_stack.setClean()
    shell.document.cellRequested.emit(row, Col.P2)
    view.frame_time(CHORUS - 2.1 * BAR, CHORUS + 5 * BAR)
    view.frame_pitches(57, 87)
    return grab(shell, shell.rect())


def with_256_colours(image: QImage) -> QImage:
    """A third of the bytes. Qt's own conversion has a fixed palette, which tints the greys."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    values, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    colours = values.view(np.uint8).reshape(-1, 4).astype(int)
    error, palette = np.full(len(values), 1e6), []
    for _ in range(256):
        worst = np.argmax(error * counts)
        palette.append(int(values[worst]))
        error = np.minimum(error, ((colours - colours[worst]) ** 2).sum(axis=1))
    return image.convertToFormat(QImage.Format.Format_Indexed8, palette)


PICTURES: dict[str, Callable[[Shell], QImage]] = {
    "docs/pictures/fixing.png": fixing,
    "docs/pictures/mixer.png": mixer,
    "docs/pictures/repeating.png": repeating,
    "docs/pictures/instrument.png": instrument,
    "docs/pictures/drums.png": drums,
    "resources/screenshot.png": screenshot,
}


def make_pictures(shell: Shell, root: Path) -> None:
    THEME.set("light")
    shell.show()
    shell.resize(950, 560)
    for name, make in PICTURES.items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with_256_colours(make(shell)).save(str(path), quality=0)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        app = QApplication(["pictures", "-platform", "offscreen"])
        shell = build_window()
        make_pictures(shell, Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1])
        shell.close()
        app.shutdown()


if __name__ == "__main__":
    main()
