"""Assembles the window from its features."""

from midicsv_gui.ui.compare.feature import CompareFeature
from midicsv_gui.ui.editing import EditingFeature
from midicsv_gui.ui.files.feature import FilesFeature
from midicsv_gui.ui.help.feature import HelpFeature
from midicsv_gui.ui.info.feature import InfoFeature
from midicsv_gui.ui.layout import LayoutFeature
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.problems.feature import ProblemsFeature
from midicsv_gui.ui.recovery.keeper import RecoveryKeeper
from midicsv_gui.ui.recovery.offer import RecoveryOffer
from midicsv_gui.ui.roll.feature import RollFeature
from midicsv_gui.ui.shell import Shell
from midicsv_gui.ui.style import use_style
from midicsv_gui.ui.table.feature import TableFeature
from midicsv_gui.ui.tabs import TabsFeature
from midicsv_gui.ui.theme import Theming
from midicsv_gui.ui.tracks.feature import TracksFeature
from midicsv_gui.ui.transforms.feature import TransformsFeature
from midicsv_gui.ui.welcome import Welcome

FEATURES = (
    Theming,
    FilesFeature,
    EditingFeature,
    TableFeature,
    RollFeature,
    PlaybackFeature,
    TracksFeature,
    ProblemsFeature,
    TransformsFeature,
    InfoFeature,
    CompareFeature,
    TabsFeature,
    HelpFeature,
    LayoutFeature,
    RecoveryKeeper,
    RecoveryOffer,
    Welcome,
)


def build_window() -> Shell:
    use_style()
    shell = Shell()
    for feature in FEATURES:
        feature(shell)
    return shell
