import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from midicsv_gui.formats.files import load
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER
from midicsv_gui.ui.tracks.feature import TracksFeature
from midicsv_gui.ui.tracks.picker import InstrumentPicker
from midicsv_gui.ui.tracks.switches import Switch
from midicsv_gui.ui.widgets.theme import SERIES
from tests.support.menus import menu_entry
from tests.support.mischief import random_edit, victim
from tests.support.rolls import raw_roll
from tests.support.songs import melody, song_of
from tests.support.transforming import events, track

Key = Qt.Key
LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier


def part(name, channel, program):
    head = [(0, Kind.TITLE, name), (0, Kind.PROGRAM, channel, program)]
    return head + melody(60 + channel, 62, channel=channel)


def trio():
    return song_of(part(b"Flute", 0, 73), part(b"Harp", 1, 46), part(b"Bass", 2, 32))


def format_0():
    return song_of(track(part(b"Band", 0, 73), melody(36, channel=9)), format=0)


class User:
    def __init__(self, qtbot, window, song, open_song):
        self.qtbot, self.window = qtbot, window
        self.document = open_song(song).document
        self.song = song
        self.panel = window.feature(TracksFeature).panel
        self.list = self.panel.list

    def titles(self):
        self.panel.model.refresh()
        return [line.title for line in self.panel.model.lines]

    def point(self, row, place="text"):
        places = self.list.places(row)
        return (places.switches.get(place) or getattr(places, place)).center()

    def click(self, row, place="text", modifier=Qt.KeyboardModifier.NoModifier):
        self.list.setFocus()
        self.qtbot.mouseClick(self.list.viewport(), LEFT, modifier, self.point(row, place))

    def drag(self, row, to_row):
        """To just inside the top of that row, without letting go."""
        target = self.list.places(0).text
        target = QPoint(target.center().x(), target.top() + to_row * target.height() + 2)
        self.qtbot.mousePress(self.list.viewport(), LEFT, pos=self.point(row))
        self.qtbot.mouseMove(self.list.viewport(), target)
        return lambda: self.qtbot.mouseRelease(self.list.viewport(), LEFT, pos=target)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)

    def pick(self, text):
        menu = QApplication.activePopupWidget()
        action = next(action for action in menu.actions() if action.text() == text)
        self.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def picker(self):
        self.qtbot.mouseClick(self.panel.inspector.instrument, LEFT)
        picker = next(p for p in self.window.findChildren(InstrumentPicker) if p.isVisible())
        self.qtbot.waitUntil(picker.search.hasFocus)
        return picker


@pytest.fixture
def use(qtbot, window, open_song):
    return lambda song: User(qtbot, window, song, open_song)


def test_a_track_goes_by_its_name_its_instrument_or_what_it_holds_on_a_roll(use):
    song = song_of(part(b"<b>Solo\n</b>", 0, 1), [(0, Kind.PROGRAM, 1, 40)], [])
    assert use(song).titles() == ["<b>Solo </b>", "Violin", "Track 3"]
    assert use(raw_roll()).titles()[1:4] == ["Bass notes", "Treble notes", "Bass expression"]


def test_the_current_line_and_the_active_track_follow_each_other(use):
    user = use(trio())
    user.click(2)
    assert user.document.active_track.value == 3
    user.document.active_track.set(2)
    assert [line.name for line in user.list.selected_lines()] == ["Harp"]
    assert user.panel.inspector.instrument.value == "46  Orchestral Harp"


def test_the_panel_follows_edits_and_the_numbering_by_itself(use, qtbot):
    user = use(trio())
    user.document.apply(Edit.set_cells(3, {Col.P1: 40}))
    FIRST_NUMBER.set(1)
    qtbot.waitUntil(lambda: user.panel.inspector.instrument.value == "41  Violin")
    assert user.panel.inspector.channel.value == "Channel 1"


def test_switches_work_without_changing_the_song_or_the_active_track(use):
    user = use(trio())
    user.click(1, Switch.MUTE)
    user.click(2, Switch.SHOW)
    states = user.document.tracks
    assert (states.silent_tracks(), states[3].visible) == ({2}, False)
    assert (user.document.active_track.value, user.document.modified) == (1, False)
    user.click(0, Switch.SOLO)
    user.click(2, Switch.SOLO, CTRL)
    assert states.silent_tracks() == {1, 2}
    menu_entry(user.window, "Track/Hear All").trigger()
    assert not states.silent_tracks()


def test_keys_switch_every_selected_track(use):
    user = use(trio())
    user.click(0)
    user.press(Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    user.press(Key.Key_M)
    assert user.document.tracks.silent_tracks() == {1, 2}


def test_the_channels_of_a_format_0_song_have_switches_and_instruments(use, qtbot):
    user = use(format_0())
    assert user.titles() == ["Band", "Flute", "Standard Kit"]
    user.click(2, Switch.MUTE)
    user.click(1, Switch.SOLO)
    assert (user.document.muted_parts.value, user.document.solo_parts.value) == ({(0, 9)}, {(0, 0)})
    user.click(2)
    assert user.document.active_channel.value == 9
    picker = user.picker()
    qtbot.keyClicks(picker.search, "jazz")
    qtbot.keyClick(picker.search, Key.Key_Return)
    assert user.titles() == ["Band", "Flute", "Jazz Kit"]
    user.click(0, "arrow")
    assert user.titles() == ["Band"]


def test_a_muted_channel_is_released_when_its_line_goes(use, qtbot):
    user = use(format_0())
    user.click(2, Switch.MUTE)
    user.click(1)
    qtbot.mouseClick(user.panel.inspector.channel, LEFT)
    user.pick("9 (drums)")
    assert set(user.song.notes.channel) == {9}
    assert not user.document.muted_parts.value


def test_changing_a_tracks_channel_says_that_its_part_messages_stay(use, qtbot):
    volume = 0, Kind.SYSEX, bytes([0x43, 0x10, 0x4C, 8, 0, 11, 90, 0xF7])
    user, notices = use(song_of([volume, *melody(60)])), []
    user.document.noticed.connect(notices.append)
    user.click(0)
    qtbot.mouseClick(user.panel.inspector.channel, LEFT)
    user.pick("9 (drums)")
    assert [n.text for n in notices] == ["Left 1 GS or XG message addressed to the old channel."]


def test_a_channel_muted_from_the_menu_stays_muted_through_an_edit(use):
    user = use(trio())
    menu_entry(user.window, "Playback/Mute Channels/Channel 0").trigger()
    user.panel.model.invalidate()
    user.panel.model.refresh()
    assert user.document.muted_parts.value == {(0, 0)}


def test_f2_renames_and_an_untouched_name_keeps_its_bytes(use, qtbot):
    user = use(song_of(part(b"Odd\xff\0", 0, 1), []))
    user.click(0)
    user.press(Key.Key_F2)
    user.press(Key.Key_Return)
    qtbot.waitUntil(user.list.hasFocus)
    assert not user.document.modified
    user.click(1)
    user.press(Key.Key_F2)
    qtbot.keyClicks(user.list.findChildren(QLineEdit)[-1], "My sax")
    user.press(Key.Key_Return)
    qtbot.waitUntil(lambda: user.song.track_name(2) == "My sax")
    assert user.document.undo_stack.count() == 1


def test_dragging_reorders_and_a_track_keeps_its_colour(use):
    user = use(trio())
    colour = user.document.tracks[3].colour
    user.drag(2, 0)()
    assert user.titles() == ["Bass", "Flute", "Harp"]
    assert (user.document.tracks[1].colour, user.document.active_track.value) == (colour, 1)
    user.document.undo_stack.undo()
    assert list(user.song.records) == list(trio().records)


def test_several_tracks_drag_together_and_escape_calls_a_drag_off(use):
    user = use(trio())
    user.click(0)
    user.click(1, modifier=CTRL)
    user.drag(0, 3)()
    assert user.titles() == ["Bass", "Flute", "Harp"]
    release = user.drag(0, 3)
    user.press(Key.Key_Escape)
    release()
    assert user.document.undo_stack.count() == 1


@pytest.mark.parametrize(
    ("command", "titles", "active"),
    [
        ("Add Track", ["Flute", "Harp", "Acoustic Grand Piano", "Bass"], 3),
        ("Duplicate Track", ["Flute", "Harp", "Harp", "Bass"], 3),
        ("Delete Track", ["Flute", "Bass"], 2),
        ("Merge Tracks", ["Flute", "Harp", "Orchestral Harp", "Acoustic Bass"], 2),
        ("Move Up", ["Harp", "Flute", "Bass"], 1),
        ("Move Down", ["Flute", "Bass", "Harp"], 3),
    ],
)
def test_each_command_is_one_undo_step(use, command, titles, active):
    user = use(trio())
    user.click(1)
    menu_entry(user.window, f"Track/{command}").trigger()
    assert (user.titles(), user.document.active_track.value) == (titles, active)
    user.document.undo_stack.undo()
    assert list(user.song.records) == list(trio().records)


def test_del_in_the_list_deletes_the_track_and_says_when_the_tempo_went_too(use):
    user = use(song_of([(0, Kind.TEMPO, 400_000)], melody(60)))
    user.document.selection.set([5])
    user.click(0)
    user.press(Key.Key_Delete)
    assert events(user.song) == melody(60)
    assert "1 Tempo record" in user.window.page.banner.notices[0].text


def test_select_events_takes_one_channel_of_a_track(use):
    user = use(format_0())
    user.click(2)
    menu_entry(user.window, "Track/Select Events").trigger()
    assert user.song.records.p0[user.document.selection.rows].tolist() == [9, 9]


def test_browsing_instruments_is_heard_and_makes_one_undo_step(use, qtbot):
    user = use(trio())
    keys = []
    user.document.instrumentTried.connect(lambda *key: keys.append(key))
    picker = user.picker()
    assert picker.families.currentItem().text() == "Pipe"
    for _ in range(2):
        qtbot.keyClick(picker.search, Key.Key_Down)
    picker.bank_msb.setValue(8)
    qtbot.keyClick(picker.search, Key.Key_Return)
    assert events(user.song)[1:3] == [(0, Kind.CONTROL, 0, 0, 8), (0, Kind.PROGRAM, 0, 75)]
    assert user.document.undo_stack.count() == 1
    assert len(keys) == 3


def test_cancelling_the_picker_leaves_no_trace(use, qtbot):
    user = use(trio())
    picker = user.picker()
    qtbot.keyClicks(picker.search, "brass")
    qtbot.keyClick(picker.search, Key.Key_Down)
    assert user.song.records.p1[3] == 61
    qtbot.keyClick(picker.search, Key.Key_Escape)
    assert list(user.song.records) == list(trio().records)
    assert (user.document.undo_stack.count(), user.document.modified) == (0, False)


def test_an_undone_edit_can_be_redone_after_a_cancelled_picker(use, qtbot):
    user = use(trio())
    user.document.apply(Edit.set_cells(4, {Col.P2: 5}))
    user.document.undo_stack.undo()
    picker = user.picker()
    qtbot.keyClick(picker.search, Key.Key_Down)
    qtbot.keyClick(picker.search, Key.Key_Escape)
    user.document.undo_stack.redo()
    assert (user.song.records.p1[3], user.song.records.p2[4]) == (73, 5)


def test_an_edit_that_arrives_while_an_instrument_is_tried_is_undone_before_it(use, qtbot):
    user = use(trio())
    picker = user.picker()
    qtbot.keyClick(picker.search, Key.Key_Down)
    user.document.apply(Edit.remove(2))
    qtbot.keyClick(picker.search, Key.Key_Escape)
    user.document.go_to_step(1)
    assert user.song.records.p1[3] == 74
    user.document.go_to_step(0)
    assert list(user.song.records) == list(trio().records)


def test_the_swatch_offers_colours(use):
    user = use(trio())
    user.click(1, "swatch")
    user.pick("Slate")
    assert user.document.tracks[2].colour == SERIES[-1]


def test_an_output_that_is_gone_is_shown_as_such_and_can_be_given_up(use, qtbot):
    user = use(trio())
    user.document.tracks.update(1, output="Old & gone")
    assert user.panel.inspector.output.value == "Old & gone"
    qtbot.mouseClick(user.panel.inspector.output, LEFT)
    ticked = [a.text() for a in QApplication.activePopupWidget().actions() if a.isChecked()]
    assert ticked == ["Old && gone (not connected)"]
    user.pick("Default output")
    assert user.document.tracks[1].output is None


def test_meters_show_what_is_heard_at_the_playhead(use, qtbot):
    user = use(song_of(melody(60), melody(62, 64), melody(65, 67)))
    model = user.panel.model
    user.click(2, Switch.MUTE)
    user.document.playhead.set(700.0)
    qtbot.waitUntil(lambda: [model.level(line) > 0 for line in model.lines] == [False, True, False])
    user.document.playhead.set(None)
    qtbot.waitUntil(lambda: not any(map(model.level, model.lines)))


def test_a_song_without_rows_can_only_get_a_track(use):
    user = use(Song(Records.of()))
    menu_entry(user.window, "Track/Delete Track").trigger()
    assert "no tracks" in user.window.banner.notices[0].text
    menu_entry(user.window, "Track/Add Track").trigger()
    assert len(user.titles()) == 1


def test_the_panel_lists_every_track_however_wrong_the_song_gets(use):
    user, rng = use(victim()), random.Random(0)
    commands = ["Add Track", "Duplicate Track", "Merge Tracks", "Move Up", "Delete Track"]
    for _ in range(60):
        user.document.apply(random_edit(rng, user.song))
        menu_entry(user.window, f"Track/{rng.choice(commands)}").trigger()
        user.panel.model.refresh()
        user.panel.grab()
        assert sum(line.channel is None for line in user.panel.model.lines) == len(user.song.tracks)


def test_a_name_that_is_still_being_typed_is_saved(window, open_file, song_file, qtbot):
    open_file(song_file)
    menu_entry(window, "Track/Rename").trigger()
    qtbot.keyClicks(QApplication.focusWidget(), "Oboe")
    menu_entry(window, "File/Save").trigger()
    assert load(song_file).song.track_name(1) == "Oboe"


def test_a_name_that_is_being_typed_goes_with_its_track_when_that_moves(use, qtbot):
    user = use(trio())
    user.click(1)
    user.press(Key.Key_F2)
    qtbot.keyClicks(QApplication.focusWidget(), "Oboe")
    menu_entry(user.window, "Track/Move Up").trigger()
    user.list.setFocus()
    assert user.titles() == ["Oboe", "Flute", "Bass"]
