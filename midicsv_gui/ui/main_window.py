"""Assembles the window from its features."""

from midicsv_gui.ui.editing import EditingFeature
from midicsv_gui.ui.info.feature import InfoFeature
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.problems.feature import ProblemsFeature
from midicsv_gui.ui.roll.feature import RollFeature
from midicsv_gui.ui.shell import Shell
from midicsv_gui.ui.table.feature import TableFeature
from midicsv_gui.ui.theme import Theming
from midicsv_gui.ui.tracks.feature import TracksFeature
from midicsv_gui.ui.transforms.feature import TransformsFeature

FEATURES = (
    Theming,
    EditingFeature,
    TableFeature,
    RollFeature,
    PlaybackFeature,
    TracksFeature,
    ProblemsFeature,
    TransformsFeature,
    InfoFeature,
)


def build_window() -> Shell:
    shell = Shell()
    shell.resize(1280, 720)
    for feature in FEATURES:
        feature(shell)
    return shell
