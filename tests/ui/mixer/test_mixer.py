import json
import random
from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QDialog

from midicsv_gui.playback.timeline.timeline import Timeline
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.mixer.feature import MixerFeature
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.playback.timeline_sync import wanted_mix
from midicsv_gui.ui.tracks.lines import all_lines
from midicsv_gui.ui.tracks.switches import Switch, is_on, toggle
from midicsv_gui.ui.window.track_memory import restore_tracks, track_record
from tests.support.mischief import random_edit, victim
from tests.support.songs import melody, song_of

LEFT = Qt.MouseButton.LeftButton
FADE = [(0, Kind.CONTROL, 0, 7, 100), (480, Kind.CONTROL, 0, 7, 60), (960, Kind.CONTROL, 0, 7, 30)]


def band():
    lead = sorted([(0, Kind.PROGRAM, 0, 73), *FADE, *melody(60, 62, 64)], key=lambda e: e[0])
    return song_of(lead, melody(40, channel=1), melody(36, channel=9))


@pytest.fixture
def mixer_of(window, open_song, qapp, monkeypatch):
    monkeypatch.setattr(window.feature(PlaybackFeature).link, "start", lambda: None)

    def mixer_of(song):
        open_song(song)
        window.commands["track.mixer"].trigger()
        qapp.processEvents()
        return window.feature(MixerFeature).stack.panel

    return mixer_of


@pytest.fixture
def mixer(mixer_of):
    return mixer_of(band())


@pytest.fixture
def press(qtbot):
    def press(*keys):
        for key in keys:
            qtbot.keySequence(QApplication.focusWidget(), QKeySequence(key))

    return press


def controls(window):
    records = window.document.song.records
    rows = records.rows_of(Kind.CONTROL)
    return [records[row].params for row in rows.tolist()]


def volumes(window):
    return [value for _, controller, value in controls(window) if controller == 7]


def test_the_strips_show_the_values_at_the_cursor_and_then_at_the_playhead(window, mixer):
    lead, bass, _ = mixer.strips
    assert (lead.patch.name, lead.volume.value(), lead.volume.span) == ("Flute", 100, (30, 100))
    assert (bass.volume.assumed, bass.volume.accessibleName()) == (True, "Channel 1 volume")
    window.document.seek(500)
    assert (lead.volume.value(), lead.meter.level) == (60, 0)
    window.document.playhead.set(970.0)
    assert (lead.volume.value(), bass.meter.level) == (30, 0)
    assert lead.meter.level > 0.1
    window.document.playhead.set(None)
    assert (lead.volume.value(), lead.meter.level) == (60, 0)


def test_a_drag_is_sent_at_each_step_and_is_one_edit_at_the_end(window, mixer, qtbot):
    sent, pan = [], mixer.strips[1].pan
    window.document.liveRequested.connect(sent.append)
    qtbot.mousePress(pan, LEFT, pos=QPoint(30, 5))
    for x in (20, 10):
        qtbot.mouseMove(pan, QPoint(x, 5))
    assert [each.message for each in sent] == [b"\xb1\x0a\x36", b"\xb1\x0a\x2c"]
    assert not window.document.modified
    qtbot.mouseRelease(pan, LEFT, pos=QPoint(10, 5))
    assert controls(window)[-1] == (1, 10, 44)
    assert (window.document.undo_stack.count(), sent[-1].held) == (1, False)


def test_escape_takes_a_move_back_on_the_synth_too(window, mixer, press):
    sent = []
    window.document.liveRequested.connect(sent.append)
    press("PgDown", "Esc")
    assert [each.message[2] for each in sent] == [90, 100]
    assert (window.document.modified, mixer.strips[0].volume.value()) == (False, 100)


def test_steps_by_key_are_one_move_that_undo_finds(window, mixer, press):
    press("PgDown", "PgDown", "Ctrl+Z")
    assert (volumes(window), window.document.undo_stack.count()) == ([100, 60, 30], 1)
    window.document.undo_stack.redo()
    assert volumes(window) == [80, 48, 24]


def test_a_fade_survives_being_pulled_to_nothing_and_back(window, mixer, press):
    press("Home")
    mixer.gesture.finish()
    assert volumes(window) == [0, 0, 0]
    press("Del")
    assert volumes(window) == [100, 60, 30]


def test_the_keys_reach_every_strip_and_control_and_type_a_value(window, mixer, press):
    press("Right", "Shift+Tab", "-", "2", "0", "Return", "Shift+Tab", "9", "Esc", "Up", "Left")
    assert controls(window)[-2:] == [(1, 10, 44), (1, 93, 1)]
    assert QApplication.focusWidget() is mixer.strips[0].chorus


def test_a_screen_reader_can_set_a_value(window, mixer):
    mixer.strips[2].reverb.setValue(7)
    assert controls(window)[-1] == (9, 91, 7)


def test_mute_and_solo_are_those_of_the_tracks(window, mixer, press):
    document = window.document
    press("M", "Right", "S")
    assert (document.tracks[1].muted, document.tracks[2].solo) == (True, True)
    assert [strip.is_heard for strip in mixer.strips] == [False, True, False]
    document.muted_parts.set(frozenset([(0, 9)]))
    mixer.refresh()
    assert mixer.strips[2].mute.isChecked()
    press("Right", "M")
    assert not document.muted_parts.value


def test_parts_that_share_a_track_are_switched_by_channel(window, mixer_of, press):
    mixer = mixer_of(song_of(melody(60) + melody(60, channel=1), melody(60, channel=2)))
    press("S", "Left", "S")
    assert window.document.solo_parts.value == {(0, 0), (0, 2)}
    assert [strip.is_heard for strip in mixer.strips] == [True, False, True]


def test_one_channel_on_two_ports_has_two_strips_that_are_muted_apart(mixer_of, press):
    mixer = mixer_of(song_of(melody(60), [(0, Kind.MIDI_PORT, 1), *melody(60)]))
    press("M")
    assert [strip.is_heard for strip in mixer.strips] == [False, True]
    assert mixer.strips[1].accessibleName() == "Port 1, channel 0"


def test_the_patch_opens_the_picker(window, mixer):
    mixer.strips[2].patch.click()
    picker = window.findChild(QDialog)
    assert "Track 3, Channel 9" in picker.windowTitle()
    picker.reject()


def test_sixteen_parts_fit_a_small_screen(window, mixer_of, qapp):
    window.resize(1280, 690)
    mixer = mixer_of(song_of(*(melody(60, channel=n) for n in range(16))))
    qapp.processEvents()
    assert (window.width(), window.height(), len(mixer.strips)) == (1280, 690, 16)
    assert mixer.horizontalScrollBar().maximum() == mixer.verticalScrollBar().maximum() == 0


@pytest.mark.parametrize("parts", [3, 8, 9, 12])
def test_a_small_screen_has_low_strips_where_they_fit_and_a_drag_makes_them_tall(
    window, mixer_of, qapp, parts
):
    mixer = mixer_of(song_of(*(melody(60, channel=n) for n in range(parts))))
    qapp.processEvents()
    strip, dock = mixer.strips[0], window.feature(MixerFeature).dock
    assert mixer.horizontalScrollBar().maximum() == mixer.verticalScrollBar().maximum() == 0
    if parts != 9:
        assert strip.is_low == (parts < 9) == (dock.height() < 120)
    assert (strip.volume.y() < strip.pan.y()) == strip.is_low
    window.resizeDocks([dock], [220], Qt.Orientation.Vertical)
    qapp.processEvents()
    assert strip.volume.y() > strip.pan.y()
    boxes = [widget.geometry() for widget in (*strip.stops, strip.meter)]
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("other_tab", [False, True])
def test_the_mixer_gives_back_the_height_that_a_song_of_many_parts_took(
    window, mixer_of, open_song, qtbot, other_tab
):
    few, many = (song_of(*(melody(60, channel=n) for n in range(parts))) for parts in (3, 16))
    mixer_of(few)
    dock = window.feature(MixerFeature).dock
    qtbot.waitUntil(lambda: dock.height() < 120)
    if not other_tab:
        window.remove_document(window.document)
    open_song(many)
    qtbot.waitUntil(lambda: dock.height() > 120)
    window.remove_document(window.document)
    qtbot.wait(1)
    if not other_tab:
        open_song(few)
    qtbot.waitUntil(lambda: dock.height() < 120, timeout=1000)


def test_the_mixer_stays_low_for_the_next_song(window, mixer_of, open_song, qapp):
    song = song_of(*(melody(60, channel=n) for n in range(8)))
    mixer_of(song)
    window.resizeDocks([window.feature(MixerFeature).dock], [130], Qt.Orientation.Vertical)
    qapp.processEvents()
    window.remove_document(window.document)
    for _ in range(2):
        open_song(song.snapshot())
        qapp.processEvents()
        assert window.feature(MixerFeature).stack.panel.strips[0].is_low


def test_a_hidden_mixer_catches_up_only_when_it_is_shown(window, mixer, qtbot):
    dock = window.feature(MixerFeature).dock
    dock.hide()
    window.document.apply(Edit.set_cells(3, {Col.P2: 70}))
    window.document.playhead.set(1.0)
    qtbot.wait(80)
    assert mixer.strips[0].volume.value() == 100
    dock.show()
    assert mixer.strips[0].volume.value() == 70


def test_any_rows_at_all_can_be_shown_and_mixed(window, mixer_of):
    mixer, chance = mixer_of(victim()), random.Random(3)
    for _ in range(40):
        window.document.apply(random_edit(chance, window.document.song))
        mixer.refresh()
        for strip in mixer.strips[:1]:
            strip.chorus.setValue(value := chance.randrange(1, 128))
            mixer.refresh()
            assert strip.chorus.value() == value


def two_bands():
    """Channels 0 and 1 on ports 0 and 1, and a track that moves from port 1 to 2 in mid-note."""
    port = [(0, Kind.MIDI_PORT, 1)]
    moving = [*port, *melody(64, 65, channel=2), (240, Kind.MIDI_PORT, 2)]
    return song_of(
        melody(60) + melody(61, channel=1),
        port + melody(62) + melody(63, channel=1),
        sorted(moving, key=lambda event: event[0]),
    )


def test_whatever_is_clicked_the_strips_heard_are_exactly_those_switched_on(window, mixer_of):
    mixer, rng = mixer_of(two_bands()), random.Random(0)
    document, muted, solo = window.document, set(), set()
    lines = [line for line in all_lines(document.song) if line.channel is not None]
    for _ in range(60):
        place, is_mute = rng.randrange(6), rng.random() < 0.5
        (mixer.strips[place].mute if is_mute else mixer.strips[place].solo).click()
        (muted if is_mute else solo).symmetric_difference_update({place})
        heard = sorted((solo or set(range(6))) - muted)
        sent = Timeline(document.song, wanted_mix(document)).events(slice(None))
        for status in (0x90, 0x80):
            pitches = sorted(message[1] for _, message in sent if message[0] & 0xF0 == status)
            assert pitches == [60 + place for place in heard]
        assert [n for n, strip in enumerate(mixer.strips) if strip.is_heard] == heard
        for switch, on in ((Switch.MUTE, muted), (Switch.SOLO, solo)):
            assert [is_on(document, line, switch) for line in lines] == [n in on for n in range(4)]
    stored, record = document.silent_parts, json.loads(json.dumps(track_record(document)))
    assert restore_tracks(again := Document(two_bands()), record)
    assert again.silent_parts == stored != set()


def test_the_menu_mutes_a_channel_on_every_port_and_a_line_only_on_its_own(window, mixer_of):
    mixer, document = mixer_of(two_bands()), window.document

    def muted():
        mixer.refresh()
        return [n for n, strip in enumerate(mixer.strips) if strip.mute.isChecked()]

    window.commands["playback.mute-channel.1"].trigger()
    assert muted() == [1, 3]
    toggle(document, [list(all_lines(document.song))[2]], Switch.MUTE)
    assert muted() == [3]
    window.commands["playback.mute-channel.1"].trigger()
    assert muted() == []
