"""What the window shows of dumps, ports and the log, with a stand-in for other systems' drivers."""

import sys
import threading

import pytest
from PySide6.QtWidgets import QApplication, QPushButton

from midicsv_gui.song.kinds import Kind
from midicsv_gui.ui.help.log_viewer import LogViewer
from midicsv_gui.ui.playback import settings
from midicsv_gui.ui.playback.controls.sysex_progress import SysexProgress
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.recovery.faults import FaultHandler
from tests.support.dumps import dump
from tests.support.menus import menu_entry
from tests.support.other_systems import NAME, stand_in
from tests.support.songs import melody, song_of


@pytest.mark.parametrize(("system", "encoding"), [("winmm", "latin-1"), ("core", "mac-roman")])
def test_port_names_that_were_stored_garbled_still_find_their_port(
    system, encoding, window, until, tmp_path, monkeypatch
):
    stand_in(system, tmp_path, monkeypatch)
    stored = NAME.encode().decode(encoding).strip()
    settings.OUTPUT.set(stored)
    settings.INPUT.set(stored)
    settings.PORT_OUTPUTS.set({"1": stored, "2": "Absent"})
    settings.OFFSETS.set({stored: 20})
    settings.CLOCKED.set([stored])
    playback = window.feature(PlaybackFeature)
    playback.warm_up()
    until(lambda: playback.link.ready)
    assert playback.outputs.wanted == settings.INPUT.value == NAME
    assert settings.PORT_OUTPUTS.value == {"1": NAME, "2": "Absent"}
    assert (settings.OFFSETS.value, settings.CLOCKED.value) == ({NAME: 20}, [NAME])
    playback.outputs.choose("Built-in synth")
    assert playback.outputs.standing_for(stored) == NAME


def test_a_long_dump_shows_its_progress_and_can_be_stopped_there(
    window, open_song, until, tmp_path, monkeypatch
):
    sent = stand_in("core", tmp_path, monkeypatch)
    open_song(song_of([(0, Kind.SYSEX, dump(400_000)[1:]), *melody(60)]))
    playback = window.feature(PlaybackFeature)
    progress = playback.parent().findChild(SysexProgress)
    assert not progress.isVisible()
    playback.transport.toggle()
    until(lambda: progress.isVisible() and progress.bar.value() > 0)
    assert progress.label.text().endswith("of 400,000 bytes")
    progress.button.click()
    until(lambda: any("cut off after" in notice.text for notice in window.banner.notices))
    assert not progress.isVisible()
    assert not playback.transport.playing
    assert sent() == dump(400_000)[: len(sent()) - 1] + b"\xf7"


def test_a_capture_counts_the_bytes_of_a_message_that_is_still_coming(
    window, open_song, until, tmp_path, monkeypatch
):
    stand_in("winmm", tmp_path, monkeypatch, dump(5000)[:3072])
    page = open_song(song_of(melody(60)))
    menu_entry(window, "Record/Capture SysEx Dump").trigger()

    def shows(text):
        return any(text in notice.text for notice in page.banner.notices)

    until(lambda: shows("3,072 bytes so far"))
    with (tmp_path / "in").open("ab") as file:
        file.write(dump(5000)[3072:])
    until(lambda: shows("1 SysEx message, 5,000 bytes") and not shows("so far"))


def test_help_shows_the_log_with_a_fault_of_the_window_in_it(window, qapp, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    FaultHandler(window).catch_exceptions()
    sys.excepthook(KeyError, KeyError("<b>lost</b>"), None)
    qapp.processEvents()
    menu_entry(window, "Help/Show Log").trigger()
    buttons = window.findChild(LogViewer).findChildren(QPushButton)
    next(button for button in buttons if button.text() == "Copy &Log").click()
    assert "KeyError: '<b>lost</b>'" in QApplication.clipboard().text()
