import os
import signal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDockWidget, QLineEdit, QSpinBox

from midicsv_gui.playback.devices.port_list import BUILT_IN, VIRTUAL
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col
from midicsv_gui.ui.playback import export, settings
from midicsv_gui.ui.playback.controls.chooser import OutputChooser
from midicsv_gui.ui.playback.controls.readout import Readout
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.playback.monitor import Monitor
from midicsv_gui.ui.playback.preferences.port_box import PortBox
from tests.support.audio import pitch, read_wav, soundfont
from tests.support.jack import Listener
from tests.support.menus import menu_entry
from tests.support.names import key_names, patch_names
from tests.support.parts import program
from tests.support.songs import melody, song_of
from tests.support.soundfonts import tone_font, tones_in
from tests.support.synth import XG_RESET, ModelSynth

LONG = 480_000


def sounding(listener):
    return {pitch for _, pitch in ModelSynth(listener.messages).sounding}


def texts(banner):
    return " ".join(notice.text for notice in banner.notices)


def test_a_window_that_never_plays_starts_no_engine(window, open_song):
    document = open_song(song_of(melody(60))).document
    document.auditionRequested.emit([2])
    document.keyPressed.emit(1, 0, 60, 90)
    assert window.feature(PlaybackFeature).link.client is None


def test_space_plays_and_stops_and_pause_keeps_the_place(
    playback, window, open_song, listener, press, until
):
    document = open_song(song_of(melody(60, 62, length=LONG))).document
    press("Space")
    until(lambda: sounding(listener) == {60} and document.playhead.value > 50)
    assert menu_entry(window, "Playback/Play or Stop").isChecked()
    press("Space")
    until(lambda: not sounding(listener))
    assert (document.playhead.value, document.cursor.value) == (None, 0)

    press("Space")
    document.seek(LONG)
    until(lambda: sounding(listener) == {62} and document.playhead.value > LONG + 50)
    press("Ctrl+P")
    until(lambda: not sounding(listener))
    assert document.playhead.value is None
    assert document.cursor.value > LONG + 49


def test_edits_mutes_and_solos_are_heard_while_playing(
    playback, window, open_song, listener, press, until
):
    document = open_song(
        song_of(melody(60, length=LONG), melody(70, length=LONG, channel=1))
    ).document
    press("Space")
    until(lambda: sounding(listener) == {60, 70})
    document.apply(Edit.set_cells([2, 3], {Col.P1: 61}))
    until(lambda: sounding(listener) == {61, 70})
    document.tracks.update(1, muted=True)
    until(lambda: sounding(listener) == {70})
    document.tracks.update(1, muted=False)
    menu_entry(window, "Playback/Solo Channels/Channel 0").trigger()
    until(lambda: sounding(listener) == {61})
    window.remove_document(document)
    until(lambda: not sounding(listener))


def test_the_selection_plays_alone_or_loops_and_a_row_is_a_place_to_start(
    playback, open_song, listener, press, until
):
    document = open_song(song_of(melody(60, 62, 64, length=48), melody(70, length=144))).document
    document.selection.set([4])
    press("Ctrl+Shift+Space")
    until(lambda: document.playhead.value is None and listener.notes == [62])
    press("Shift+Space")
    until(lambda: document.playhead.value is None and listener.notes == [62, 62, 70, 64])
    listener.messages.clear()
    press("Ctrl+Shift+L")
    press("Space")
    until(lambda: listener.notes[:6] == [62, 70] * 3)


def test_picked_notes_sound_and_send_now_sends_sysex(
    playback, window, open_song, listener, press, until
):
    song = song_of(
        [(0, Kind.SYSEX, b"\x43\x01\xf7"), (0, Kind.PROGRAM, 0, 40), *melody(60, 62, length=48)]
    )
    document = open_song(song).document
    until(lambda: playback.outputs.names)
    document.auditionRequested.emit([5])
    until(lambda: listener.messages == [b"\xc0\x28", b"\x90\x3c\x5a", b"\x80\x3c\x00"])
    menu_entry(window, "Playback/Audition Selection").trigger()
    document.auditionRequested.emit([6])
    document.selection.set([2])
    press("Ctrl+Return")
    until(lambda: listener.messages[3:] == [b"\xf0\x43\x01\xf7"])
    document.keyPressed.emit(1, 0, 72, 80)
    until(lambda: sounding(listener) == {72})


def test_a_send_now_whose_song_has_closed_is_not_made_up_for_later(window, open_song, until):
    link = window.feature(PlaybackFeature).link
    document = open_song(song_of(melody(60))).document
    menu_entry(window, "Playback/Send Now").trigger()
    window.remove_document(document)
    document = open_song(song_of(melody(62))).document
    document.selection.set([2])
    reports = []
    document.reported.connect(reports.append)
    until(lambda: link.ready)
    assert reports == []


def test_a_preview_plays_another_song_and_then_the_document_again(
    playback, open_song, listener, press, until
):
    document = open_song(song_of(melody(60, length=LONG))).document
    document.previewRequested.emit(song_of(melody(70, 72, length=LONG)), LONG)
    until(lambda: sounding(listener) == {72})
    document.previewRequested.emit(None, 0)
    press("Space")
    document.previewRequested.emit(None, 0)
    until(lambda: sounding(listener) == {60})


def test_skipped_records_are_counted_in_the_banner(playback, open_song, press, until):
    page = open_song(song_of([(0, Kind.NOTE_ON, 0, 50, 300), *melody(60, length=LONG)]))
    press("Space")
    until(lambda: "Skipping 1 record" in texts(page.banner))
    page.banner.notices[-1].buttons["Show"]()
    assert page.document.selection.rows.tolist() == [2]


def test_outputs_change_and_come_and_go_while_playing(
    playback, window, open_song, listener, press, until
):
    page = open_song(song_of(melody(60, length=LONG), melody(70, length=LONG, channel=1)))
    press("Space")
    until(lambda: sounding(listener) == {60, 70})
    other = Listener("<b>other & co")
    try:
        until(lambda: other.name in playback.outputs.names)
        page.document.tracks.update(2, output=other.name)
        until(lambda: (sounding(listener), sounding(other)) == ({60}, {70}))
        menu_entry(window, f"Playback/Output/{other.name}").trigger()
        until(lambda: (sounding(listener), sounding(other)) == (set(), {60, 70}))
        assert window.findChild(OutputChooser).currentText() == settings.OUTPUT.value == other.name
        playback.choose_port(listener.name)
    finally:
        other.close()
    until(lambda: sounding(listener) == {60, 70})
    until(lambda: f'Not connected: "{other.name}"' in texts(page.banner))


def test_a_dead_engine_is_replaced_and_the_synth_silenced(
    playback, window, open_song, listener, press, until
):
    document = open_song(
        song_of([(0, Kind.CONTROL, 0, 64, 127), *melody(60, length=LONG)])
    ).document
    press("Space")
    until(lambda: sounding(listener))
    os.kill(playback.link.client.pid, signal.SIGKILL)
    until(lambda: not sounding(listener))
    assert "restarted, because it was killed by signal 9" in texts(window.banner)
    assert document.playhead.value is None
    press("Space")
    until(lambda: sounding(listener) == {60})


def test_a_silent_output_says_why_and_the_playhead_still_moves(window, open_song, press, until):
    program("fluidsynth")
    settings.OUTPUT.set(BUILT_IN)
    settings.SOUNDFONT.set("gone.sf2")
    document = open_song(song_of(melody(60, length=LONG))).document
    press("Space")
    until(lambda: "Cannot read the SoundFont gone.sf2" in texts(window.banner))
    until(lambda: document.playhead.value > 50)


def test_reconnecting_takes_back_what_was_said_of_a_port(window, open_song, press, until):
    program("fluidsynth")
    settings.OUTPUT.set(BUILT_IN)
    settings.SOUNDFONT.set("gone.sf2")
    open_song(song_of(melody(60, length=LONG)))
    press("Space")
    until(lambda: "gone.sf2" in texts(window.banner))
    menu_entry(window, "Playback/Output/Reconnect").trigger()
    assert "gone.sf2" not in texts(window.banner)
    press("Space")
    until(lambda: "gone.sf2" in texts(window.banner))


def test_an_engine_that_keeps_stopping_is_not_complained_of_once_it_runs(window, until):
    link = window.feature(PlaybackFeature).link
    link.start()
    while (client := link.client) is not None:
        os.kill(client.pid, signal.SIGKILL)
        until(lambda client=client: link.client is not client)
    assert "keeps stopping" in texts(window.banner)
    menu_entry(window, "Playback/Output/Reconnect").trigger()
    assert texts(window.banner) == ""


def test_the_monitor_shows_what_is_sent_and_received(
    keyboard, playback, window, open_song, press, until
):
    settings.INPUT.set(keyboard.name)
    settings.THRU.set("never")
    open_song(song_of(melody(60, length=LONG)))
    press("Ctrl+Shift+J")
    lines = window.findChild(QDockWidget, "MIDI Monitor").findChild(Monitor).lines
    press("Space")
    until(lambda: lines.rowCount() == 1)
    keyboard.send(b"\xb2\x07\x64")
    until(lambda: lines.rowCount() == 2)
    shown = [[lines.index(row, column).data() for column in (1, 3, 4, 5)] for row in range(2)]
    assert shown == [
        ["Out", "0", "Note_on_c, 60 C4, 90", "90 3C 5A"],
        ["In", "2", "Control_c, 7 Volume, 100", "B2 07 64"],
    ]


def test_the_toolbar_shows_the_cursor_in_bars_and_time(window, open_song, press, until):
    document = open_song(song_of([(0, Kind.TEMPO, 600_000)], melody(60, length=LONG))).document
    readout = window.findChild(Readout)
    document.seek(2500)
    until(lambda: readout.bars.text() == "2:2:100")
    assert (readout.time.text(), readout.tempo.text()) == ("0:03.1", "100 BPM")
    press("Ctrl+PgUp")
    assert document.cursor.value == 1920


def test_the_preferences_reach_the_engine(
    playback, window, open_song, listener, press, until, qtbot
):
    open_song(song_of([(0, Kind.MIDI_PORT, 9), *melody(60, length=LONG)]))
    until(lambda: playback.outputs.names)
    page = window.preference_pages["Outputs"]()
    qtbot.addWidget(page)

    def control(kind, name):
        return next(child for child in page.findChildren(kind) if child.accessibleName() == name)

    control(QCheckBox, f"Send MIDI clock to {listener.name}").click()
    control(QSpinBox, f"Offset of {listener.name}").setValue(-20)
    assert settings.stored_options().offsets == {listener.name: -0.02}
    route = control(PortBox, "Output for MIDI_port 9")
    qtbot.keyClick(route, Qt.Key.Key_End)
    assert settings.PORT_OUTPUTS.value == {"9": VIRTUAL}
    press("Space")
    until(lambda: listener.messages[:4] == [b"\xfa", b"\xf8", b"\xf8", b"\xf8"])


def test_a_file_that_is_no_soundfont_is_not_taken(window, song_file, qtbot):
    page = window.preference_pages["Playback"]()
    qtbot.addWidget(page)
    field = next(f for f in page.findChildren(QLineEdit) if f.accessibleName() == "SoundFont")
    for path, stored in ((song_file, ""), (soundfont(), str(soundfont()))):
        field.setText(str(path))
        qtbot.keyClick(field, "\r")
        assert settings.SOUNDFONT.value == stored


def test_export_renders_what_is_not_muted(window, open_song, tmp_path, monkeypatch):
    soundfont()
    monkeypatch.setattr(export, "choose_target", lambda *_: (tmp_path / "out.wav", ""))
    document = open_song(song_of(melody(57), melody(69, channel=1))).document
    document.tracks.update(1, muted=True)
    menu_entry(window, "File/Export/WAV Audio").trigger()
    assert round(pitch(*read_wav(tmp_path / "out.wav"))) == 69


def test_a_monitor_opened_in_mid_song_names_a_second_drum_parts_kit_and_keys(
    playback, window, open_song, press, until
):
    setup = [(0, Kind.SYSEX, XG_RESET[1:]), (0, Kind.CONTROL, 8, 0, 127)]
    later = [(LONG, Kind.PROGRAM, 8, 32), (LONG, Kind.NOTE_ON, 8, 38, 90)]
    document = open_song(song_of([*setup, *later, (2 * LONG, Kind.TEXT, b"end")])).document
    press("Space")
    until(lambda: document.playhead.value > 50)
    press("Ctrl+Shift+J")
    lines = window.findChild(Monitor).lines
    document.seek(LONG)

    def shown():
        return [lines.index(row, 4).data() for row in range(lines.rowCount())][-2:]

    kit = patch_names(document.song, 4)[0]
    until(
        lambda: (
            shown()
            == [f"Program_c, 32 {kit}", f"Note_on_c, 38 {key_names(document.song, 5)[0]}, 90"]
        )
    )
    assert "Jazz" in kit


def test_a_port_that_is_chosen_automatically_is_named_once(listener, window, open_song, until):
    playback = window.feature(PlaybackFeature)
    open_song(song_of(melody(60)))
    playback.warm_up()
    until(lambda: f'"{listener.name}"' in texts(window.banner))
    window.banner.notices[-1].buttons["Use Built-in Synth"]()
    assert (playback.outputs.main, texts(window.banner)) == (BUILT_IN, "")
    playback.outputs.choose("")
    assert (playback.outputs.main, texts(window.banner)) == (listener.name, "")


def test_export_gives_each_port_its_channels_however_the_tracks_are_routed(
    window, open_song, tmp_path, monkeypatch
):
    soundfont()
    (tmp_path / "tones.sf2").write_bytes(tone_font({(0, 0): 60, (0, 1): 67}))
    settings.SOUNDFONT.set(str(tmp_path / "tones.sf2"))
    monkeypatch.setattr(export, "choose_target", lambda *_: (tmp_path / "out.wav", ""))
    song = song_of([(0, Kind.PROGRAM, 0, 1)], melody(50), [(0, Kind.MIDI_PORT, 1), *melody(50)])
    open_song(song).document.tracks.update(2, output="Old piano")
    menu_entry(window, "File/Export/WAV Audio").trigger()
    assert tones_in(*read_wav(tmp_path / "out.wav")) == {60, 67}
