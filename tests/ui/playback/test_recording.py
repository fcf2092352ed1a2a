"""Recording in loops, replacing, and hearing the keyboard, through real ports."""

import pytest

from midicsv_gui.editing.tracks import delete_tracks
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col
from midicsv_gui.ui.playback import settings
from midicsv_gui.ui.roll.widgets.canvas import Canvas
from midicsv_gui.ui.widgets.theme import colours
from tests.support.menus import menu_entry
from tests.support.songs import melody, song_of
from tests.support.synth import ModelSynth

BAR = 1920


@pytest.fixture
def received(playback):
    reports = []
    playback.link.received.connect(reports.append)
    return reports


@pytest.fixture
def page(keyboard, playback, open_song, received, until):
    """The second of two parts is active, and the keyboard is connected."""
    settings.INPUT.set(keyboard.name)
    settings.COUNT_IN.set(0)
    violin = [(0, Kind.PROGRAM, 3, 40), *melody(50, 52, length=BAR, channel=3)]
    page = open_song(song_of(melody(36, length=48), violin))
    page.document.active_track.set(2)
    until(lambda: keyboard.send(b"\xf6") or received)
    return page


@pytest.fixture
def play(keyboard, received, until):
    """Returns once the window has had the messages."""

    def play(*messages):
        count = sum(report.message != b"\xf6" for report in received) + len(messages)
        keyboard.send(*map(bytes.fromhex, messages))
        until(lambda: sum(report.message != b"\xf6" for report in received) == count)

    return play


@pytest.fixture
def record(page, press, until):
    def record(loop=None):
        page.document.loop.set(loop)
        page.document.looping.set(loop is not None)
        press("Ctrl+Shift+R")
        # Until the music starts, the playhead waits where it will do so.
        until(lambda: (page.document.playhead.value or 0) > (loop[0] if loop else 0))

    return record


def pitches(document, track):
    notes = document.song.notes
    return sorted(notes.pitch[notes.track == track].tolist())


def test_a_take_is_seen_as_it_is_played_and_heard_once_in_each_later_round(
    page, record, play, listener, press, until
):
    document, canvas = page.document, page.findChild(Canvas)
    record((0, BAR))
    play("90 60 50", "B0 40 7F")
    until(lambda: (document.take.value.end - document.take.value.start).item() > 200)
    view, image = canvas.view, canvas.grab().toImage()
    x, y = view.x(document.take.value.start.item() + 100), view.y(0x60) + view.row_height / 2
    painted = image.pixelColor(int(x), int(y)).getRgb()
    assert painted == pytest.approx(colours().error.getRgb(), abs=15)
    assert b"\xb3\x40\x00" not in listener.messages
    play("80 60 00", "B0 40 00")
    until(lambda: listener.notes.count(0x60) == 3)
    assert listener.notes[:9] == [36, 50, 0x60] * 3
    press("Space")
    assert (pitches(document, 2), document.undo_stack.count()) == ([50, 52, 0x60], 1)
    assert document.take.value is None
    until(lambda: not ModelSynth(listener.messages).sounding)


def test_replacing_silences_and_removes_the_notes_passed_over_and_not_those_skipped(
    page, window, record, play, listener, press, until
):
    document = page.document
    menu_entry(window, "Record/Recording Replaces Notes").trigger()
    record()
    assert "replacing" in page.banner.notices[-1].text
    play("90 3C 50", "80 3C 00")
    document.seek(3 * BAR)
    until(lambda: document.playhead.value > 3 * BAR + 50)
    press("Space")
    assert (pitches(document, 1), pitches(document, 2)) == ([36], [52, 60])
    assert 50 not in listener.notes
    press("Ctrl+Z")
    assert (pitches(document, 2), document.modified) == ([50, 52], False)


def test_the_roll_makes_room_for_a_wide_take(page, record, play):
    record()
    play("90 30 50", "90 5A 50")
    assert {0x30, 0x5A} <= set(page.findChild(Canvas).view.pitches)


def test_replacing_with_nothing_played_removes_nothing(page, record, listener, press, until):
    settings.REPLACE.set(True)
    record()
    press("Space")
    assert not page.document.modified
    press("Space")
    until(lambda: 50 in listener.notes)


def test_a_take_stays_with_its_track_when_another_is_deleted(page, record, play, press):
    document = page.document
    record()
    play("90 3C 50", "80 3C 00")
    document.apply(delete_tracks(document.song, [0]))
    assert "into track 1" in page.banner.notices[-1].text
    assert set(document.incoming.value().track) == {1}
    play("90 3E 50", "80 3E 00")
    press("Space")
    assert pitches(document, 1) == [50, 52, 60, 62]
    assert set(document.song.notes.channel) == {3}


def test_a_take_whose_own_track_is_deleted_is_kept_and_replaces_nothing(page, record, play, press):
    settings.REPLACE.set(True)
    record()
    play("90 3C 50", "80 3C 00")
    page.document.apply(delete_tracks(page.document.song, [1]))
    press("Space")
    assert pitches(page.document, 1) == [36, 60]


def test_while_stopped_the_keyboard_sounds_the_active_part_as_it_is_now(
    page, window, keyboard, listener, until
):
    def heard(program, channel):
        """Keys are struck until the engine has caught up."""

        def strike():
            keyboard.send(b"\x90\x3c\x50", b"\x80\x3c\x00")
            patch = ModelSynth(listener.messages).state.get((channel, "patch"), (0, 0, 0))
            return patch[2] == program and bytes([0x90 | channel, 60, 80]) in listener.messages

        until(strike)

    document = page.document
    heard(40, 3)
    keyboard.send(b"\xb0\x01\x30")
    document.apply(Edit.set_cells(document.song.records.rows_of(Kind.PROGRAM), {Col.P1: 41}))
    heard(41, 3)
    assert ModelSynth(listener.messages).state[3, "control", 1] == 0x30
    listener.messages.clear()
    document.active_track.set(1)
    heard(0, 0)
    menu_entry(window, "Record/Hear Keyboard When Stopped").trigger()
    assert settings.THRU.value == "entering"


def test_joining_in_just_as_the_loop_goes_round_stays_in_the_loop(page, press):
    document = page.document
    document.loop.set((BAR, 2 * BAR))
    document.looping.set(True)
    press("Space")
    document.playhead.set(2 * BAR - 0.25)
    menu_entry(page.window(), "Record/Record").trigger()
    assert document.now == BAR


def test_recording_from_outside_the_loop_starts_at_the_loop(page, record, play, press):
    record((8 * BAR, 10 * BAR))
    play("90 60 50", "80 60 00")
    press("Space")
    notes = page.document.song.notes
    assert 8 * BAR <= notes.start[notes.pitch == 0x60].item() < 10 * BAR
