import os
import signal

import pytest

from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.ui.playback import settings
from midicsv_gui.ui.recovery.archive import read_archive
from midicsv_gui.ui.recovery.keeper import RecoveryKeeper
from tests.support.menus import menu_entry
from tests.support.modals import answering
from tests.support.songs import song_of
from tests.support.synth import ModelSynth


@pytest.fixture
def page(keyboard, playback, open_song):
    settings.INPUT.set(keyboard.name)
    return open_song(song_of([(0, Kind.PROGRAM, 3, 40)]))


@pytest.fixture
def connect(keyboard, playback, until):
    """Returns once the input is open: until then, what the keyboard sends goes nowhere."""

    def connect():
        received = []
        playback.link.received.connect(received.append)
        until(lambda: keyboard.send(b"\xf6") or received)
        return received

    return connect


def notes_of(song):
    notes = song.notes
    return list(zip(*(a.tolist() for a in (notes.start, notes.end, notes.pitch)), strict=True))


def test_a_recording_is_counted_in_heard_through_and_one_undo_step(
    page, keyboard, listener, press, until
):
    document = page.document
    document.cursor.set(960)
    settings.COUNT_IN.set(1)
    menu_entry(page.window(), "Playback/Speed/400 %").trigger()
    press("Ctrl+Shift+R")
    until(lambda: (document.playhead.value or 0) > 1000 and len(listener.notes) == 4)
    assert listener.notes == [76, 77, 77, 77]
    earliest = document.playhead.value
    keyboard.send(b"\x90\x3c\x50", b"\x80\x3c\x00", b"\x90\x3e\x51")
    until(lambda: b"\x93\x3e\x51" in listener.messages)
    heard = document.playhead.value
    until(lambda: document.playhead.value > heard + 500)
    latest = document.playhead.value
    press("Space")

    notes = document.song.notes
    assert (notes.pitch.tolist(), notes.channel.tolist()) == ([60, 62], [3, 3])
    assert earliest - 1 <= notes.start[0] < notes.end[1] == round(latest)
    until(lambda: not ModelSynth(listener.messages).sounding)
    press("Ctrl+Z")
    assert (len(document.song.notes), document.modified) == (0, False)


@pytest.fixture
def take(page, keyboard, connect, press, until):
    """A recording under way, with middle C played."""
    settings.COUNT_IN.set(0)
    press("Ctrl+Shift+R")
    until(lambda: page.document.playhead.value)
    received = connect()
    keyboard.send(b"\x90\x3c\x50")
    until(lambda: received[-1].message[0] == 0x93)


def test_a_take_survives_the_engines_death(page, playback, take, until):
    os.kill(playback.link.client.pid, signal.SIGKILL)
    until(lambda: page.document.song.notes.pitch.tolist() == [60])


def kept_songs(window, home):
    assert window.feature(RecoveryKeeper).flush()
    return [read_archive(path).song for path in home.glob("recovery/*/*.zip")]


def test_a_take_is_kept_for_recovery_while_it_is_recorded(page, window, home, take, until):
    until(lambda: list(home.glob("recovery/*/*.zip")))
    assert [song.notes.pitch.tolist() for song in kept_songs(window, home)] == [[60]]
    assert (len(page.document.song.notes), page.document.modified) == (0, False)
    menu_entry(window, "Playback/Stop").trigger()
    assert [song.notes.pitch.tolist() for song in kept_songs(window, home)] == [[60]]


def test_a_dump_is_kept_for_recovery_until_it_is_discarded(
    page, window, home, keyboard, connect, until
):
    menu_entry(window, "Record/Capture SysEx Dump").trigger()
    connect()
    keyboard.send(b"\xf0\x43\x01\xf7")
    until(lambda: "Discard" in page.banner.notices[-1].buttons)
    assert [len(song.records.rows_of(Kind.SYSEX)) for song in kept_songs(window, home)] == [1]
    page.banner.notices[-1].buttons["Discard"]()
    until(lambda: not list(home.glob("recovery/*/*.zip")))


def test_a_song_without_tracks_says_so_before_a_take_is_played(page, window, press, until):
    page.document.apply(Edit.remove(range(len(page.document.song))))
    press("Ctrl+Shift+R")
    until(lambda: window.banner.notices)
    assert "no track" in window.banner.notices[0].text
    assert page.document.playhead.value is None


def test_closing_in_mid_take_asks_to_save_it(page, window, take):
    with answering(lambda dialog: dialog.reject()):
        assert not window.close()
    assert page.document.song.notes.pitch.tolist() == [60]


def test_steps_go_in_at_the_cursor_as_chords_and_rests(page, keyboard, connect, press, until):
    press("F7")
    connect()
    chord = b"\x90\x3c\x50", b"\x90\x40\x50", b"\x80\x3c\x00", b"\x90\x40\x00"
    keyboard.send(*chord, b"\xb0\x40\x7f", b"\xb0\x40\x00", b"\x90\x43\x50", b"\x80\x43\x00")
    until(lambda: len(page.document.song.notes) == 3)
    assert notes_of(page.document.song) == [(0, 480, 60), (0, 480, 64), (960, 1440, 67)]
    assert page.document.cursor.value == 1440


def test_a_pedal_that_was_down_as_step_entry_ended_leaves_a_rest_next_time(
    page, keyboard, connect, press, until
):
    press("F7")
    connect()
    keyboard.send(b"\xb0\x40\x7f")
    until(lambda: page.document.cursor.value == 480)
    press("F7")
    received = connect()
    keyboard.send(b"\xb0\x40\x00")
    until(lambda: received[-1].message[1:] == b"\x40\x00")
    press("F7")
    keyboard.send(b"\xb0\x40\x7f")
    until(lambda: received[-1].message[1:] == b"\x40\x7f")
    assert page.document.cursor.value == 960


def test_a_dump_is_captured_and_not_echoed(page, window, keyboard, listener, connect, until):
    settings.THRU.set("always")
    menu_entry(window, "Record/Capture SysEx Dump").trigger()
    connect()
    dumps = [b"\xf0\x43" + bytes([n]) * 3000 + b"\xf7" for n in (1, 2)]
    keyboard.send(*dumps, b"\x90\x3c\x50")
    until(
        lambda: "2 SysEx messages, 6,006 bytes" in page.banner.notices[-1].text and listener.notes
    )
    page.banner.notices[-1].buttons["Insert at Cursor"]()
    records = page.document.song.records
    assert [b"\xf0" + records.data(row) for row in records.rows_of(Kind.SYSEX)] == dumps
    assert not set(dumps) & set(listener.messages)


def test_recording_without_an_input_says_so(page, window, press, until):
    settings.INPUT.set("Old piano")
    press("Ctrl+Shift+R")
    until(lambda: window.banner.notices)
    assert '"Old piano" is not connected' in window.banner.notices[0].text
    assert not menu_entry(window, "Record/Record").isChecked()
    assert page.document.playhead.value is None
