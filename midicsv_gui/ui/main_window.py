"""Assembles the window from its features."""

from PySide6.QtCore import QCoreApplication, QEventLoop, Qt

from midicsv_gui.ui.compare.feature import CompareFeature
from midicsv_gui.ui.files.feature import FilesFeature
from midicsv_gui.ui.files.welcome import Welcome
from midicsv_gui.ui.help.feature import HelpFeature
from midicsv_gui.ui.info.feature import InfoFeature
from midicsv_gui.ui.mixer.feature import MixerFeature
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.recovery.keeper import RecoveryKeeper
from midicsv_gui.ui.recovery.offer import RecoveryOffer
from midicsv_gui.ui.roll.feature import RollFeature
from midicsv_gui.ui.roll.pane import RollPane
from midicsv_gui.ui.shell.page import SongPage
from midicsv_gui.ui.shell.shell import Placeholder, Shell
from midicsv_gui.ui.table.pane import TablePane
from midicsv_gui.ui.table.status import TableStatus
from midicsv_gui.ui.widgets.style import use_style
from midicsv_gui.ui.widgets.theme import Theming
from midicsv_gui.ui.window.edit_menu import EditingFeature
from midicsv_gui.ui.window.file_memory import FileMemoryFeature
from midicsv_gui.ui.window.layout import LayoutFeature
from midicsv_gui.ui.window.tabs import TabsFeature


def _add_side_docks(shell: Shell) -> None:
    left = Qt.DockWidgetArea.LeftDockWidgetArea
    shell.add_dock("panel.tracks", "Tracks", Placeholder(720), left)
    shell.add_dock("problems.show-list", "Problems", Placeholder(380), left, "Ctrl+Shift+M")


FEATURES = (
    Theming,
    FilesFeature,
    EditingFeature,
    TableStatus,
    RollFeature,
    PlaybackFeature,
    _add_side_docks,
    MixerFeature,
    InfoFeature,
    CompareFeature,
    TabsFeature,
    HelpFeature,
    LayoutFeature,
    FileMemoryFeature,
    RecoveryKeeper,
    RecoveryOffer,
    Welcome,
)


def build_window() -> Shell:
    shell = begin_window()
    complete_window(shell)
    return shell


def begin_window() -> Shell:
    """The song's views in their frame. The window takes no input until it is complete."""
    use_style()
    shell = Shell(lambda document: SongPage(document, RollPane(document), TablePane(document)))
    for feature in FEATURES:
        feature(shell)
    return shell


def complete_window(shell: Shell) -> None:
    """Fill the side docks, and then the menus, whose features load most of the code that edits."""
    from midicsv_gui.ui.problems.feature import ProblemsFeature
    from midicsv_gui.ui.tracks.feature import TracksFeature

    TracksFeature(shell)
    ProblemsFeature(shell)
    if shell.isVisible():
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    from midicsv_gui.ui.roll.commands.feature import RollEditingFeature
    from midicsv_gui.ui.table.feature import TableFeature
    from midicsv_gui.ui.transforms.feature import TransformsFeature

    shell.feature(PlaybackFeature).complete()
    for feature in (TableFeature, RollEditingFeature, TransformsFeature):
        feature(shell)
    shell.commands.keymap.follow_focus()
