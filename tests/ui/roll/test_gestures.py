import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col
from midicsv_gui.song.song import Song
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.roll.options import FEEL, GRID, LOCK_OTHERS, SNAP
from tests.support.roll import ALT, CTRL, SHIFT, notes
from tests.support.songs import melody, song_of

TUNE = [(0, 480, 60), (480, 960, 62), (960, 1440, 64)]
ON, OFF = Kind.NOTE_ON, Kind.NOTE_OFF


@pytest.fixture
def hands(roll_of):
    return roll_of(song_of(notes(*TUNE)))


def test_a_new_song_is_ready_to_draw_in(roll_of):
    hands = roll_of(Song.empty())
    hands.click(hands.at(500, 60))
    assert [r[:4] for r in hands.song.records][7:10] == [
        (2, 480, ON, (0, 60, 96)),
        (2, 600, OFF, (0, 60, 0)),
        (2, 600, Kind.END_TRACK, ()),
    ]
    assert hands.selected() == [(480, 600, 60)]


def test_a_drawn_note_takes_the_dragged_length_and_passes_it_on(roll_of):
    hands = roll_of(Song.empty())
    hands.drag(hands.at(10, 60), hands.at(200, 60), hands.at(450, 60))
    hands.click(hands.at(490, 60))
    assert (hands.notes(), hands.undo_steps) == ([(0, 480, 60), (480, 960, 60)], 2)


def test_a_drawn_note_has_the_channel_and_the_note_off_form_of_its_track(roll_of):
    hands = roll_of(song_of(melody(60), [(0, ON, 5, 64, 70), (100, ON, 5, 64, 0)]))
    hands.document.active_track.set(2)
    hands.keys("Ctrl+2")
    hands.click(hands.at(250, 60))
    assert hands.events(ON)[-2:] == [(240, 5, 60, 96), (360, 5, 60, 0)]


def test_a_double_click_draws_with_the_select_tool(hands):
    hands.double_click(hands.at(2000, 65))
    assert hands.notes() == [*TUNE, (1920, 2040, 65)]


@pytest.mark.parametrize(
    ("grid", "feel", "expected"),
    [(8, "triplet", (640, 800)), (8, "dotted", (360, 720)), (0, "straight", (0, 1920))],
)
def test_drawing_snaps_to_the_chosen_value(roll_of, grid, feel, expected):
    hands = roll_of(Song.empty())
    GRID.set(grid)
    FEEL.set(feel)
    hands.click(hands.at(700, 60))
    assert hands.notes() == [(*expected, 60)]


def test_clicks_select_add_and_take_away(hands):
    hands.click(hands.at(240, 60))
    assert hands.document.selection.rows.tolist() == [2, 3]
    hands.click(hands.at(1200, 64), SHIFT)
    assert hands.selected() == [TUNE[0], TUNE[2]]
    hands.click(hands.at(240, 60), CTRL)
    assert hands.selected() == [TUNE[2]]
    hands.click(hands.at(1930, 58))
    assert (hands.selected(), hands.document.cursor.value, hands.undo_steps) == ([], 1920, 0)


def test_in_low_rows_a_click_just_beside_a_note_picks_it(hands):
    hands.view.frame_pitches(56, 68, tallest=4)
    hands.click(hands.at(240, 60) + QPoint(0, 2))
    assert hands.selected() == TUNE[:1]


def test_the_rubber_band_selects_what_it_touches(hands):
    hands.drag(hands.at(1100, 66), hands.at(700, 61))
    assert hands.selected() == TUNE[1:]
    hands.drag(hands.at(100, 58), hands.at(200, 60), held=SHIFT)
    assert hands.selected() == TUNE


def test_hidden_and_locked_tracks_are_out_of_reach(roll_of):
    hands = roll_of(song_of(melody(60), melody(62), melody(64)))
    hands.document.tracks.update(2, visible=False)
    hands.drag(hands.at(900, 66), hands.at(10, 58))
    assert [pitch for *_, pitch in hands.selected()] == [60, 64]
    LOCK_OTHERS.set(True)
    hands.drag(hands.at(900, 66), hands.at(10, 58))
    assert [pitch for *_, pitch in hands.selected()] == [60]


def test_a_move_is_one_step_and_changes_only_the_notes_own_records(roll_of):
    events = [(0, ON, 0, 60, 90), (100, Kind.CONTROL, 0, 7, 99), (480, OFF, 0, 60, 33)]
    hands = roll_of(song_of(events))
    before = list(hands.song.records)
    hands.drag(hands.at(240, 60), hands.at(400, 61), hands.at(730, 63))
    assert [r[1:4] for r in hands.song.records][2:6] == [
        (100, Kind.CONTROL, (0, 7, 99)),
        (480, ON, (0, 63, 90)),
        (960, OFF, (0, 63, 33)),
        (960, Kind.END_TRACK, ()),
    ]
    hands.keys("Ctrl+Z")
    assert list(hands.song.records) == before


def test_dragging_straight_up_keeps_a_time_that_is_off_the_grid(roll_of):
    hands = roll_of(song_of(notes((37, 500, 60))))
    hands.drag(hands.at(240, 60), hands.at(250, 64))
    assert hands.notes() == [(37, 500, 64)]


def test_shift_keeps_a_drag_to_one_axis(hands):
    hands.drag(hands.at(1200, 64), hands.at(2160, 66), held=SHIFT)
    assert hands.notes()[2] == (1920, 2400, 64)


def test_alt_or_the_magnet_turns_snapping_off(hands):
    hands.drag(hands.at(1200, 64), hands.at(1235, 64), held=ALT)
    hands.keys("Ctrl+U")
    hands.drag(hands.at(1200, 64), hands.at(1220, 64))
    assert (hands.notes()[2], SNAP.value) == ((1015, 1495, 64), False)


def test_the_selection_stops_as_a_whole_at_time_0_and_at_pitch_127(roll_of):
    hands = roll_of(song_of(notes((240, 480, 125), (960, 1440, 60))))
    hands.keys("Ctrl+A")
    hands.drag(hands.at(1200, 60), hands.at(100, 67))
    assert hands.notes() == [(0, 240, 127), (720, 1200, 62)]


def test_dragging_with_ctrl_copies_and_selects_the_copies(hands):
    hands.keys("Ctrl+A")
    hands.drag(hands.at(240, 60), hands.at(2160, 61), held=CTRL)
    copies = [(start + 1920, end + 1920, pitch + 1) for start, end, pitch in TUNE]
    assert (hands.notes(), hands.selected(), hands.undo_steps) == (TUNE + copies, copies, 1)


def test_either_end_resizes(hands):
    hands.drag(hands.at(1430, 64), hands.at(1910, 64))
    hands.drag(hands.at(970, 64), hands.at(730, 64))
    assert hands.notes()[2] == (720, 1920, 64)


def test_a_note_cannot_be_resized_to_nothing(hands):
    hands.drag(hands.at(1430, 64), hands.at(100, 64))
    hands.drag(hands.at(490, 62), hands.at(2000, 62))
    assert hands.notes()[1:] == [(840, 960, 62), (960, 1080, 64)]


def test_dragging_the_end_of_an_unfinished_note_finishes_it(roll_of):
    hands = roll_of(song_of([(0, ON, 0, 60, 90), (1920, Kind.MARKER, b"end")]))
    hands.drag(hands.at(1910, 60), hands.at(950, 60))
    assert hands.events(OFF) == [(960, 0, 60, 0)]


def test_the_eraser_takes_what_a_quick_stroke_crosses(hands):
    hands.keys("Ctrl+3")
    hands.drag(hands.at(500, 61), hands.at(1400, 65))
    assert (hands.notes(), hands.undo_steps) == (TUNE[:1], 1)
    hands.click(hands.at(240, 60))
    assert hands.events(ON, OFF) == []


def test_the_halves_of_a_split_note_keep_its_release(roll_of):
    hands = roll_of(song_of([(0, ON, 0, 60, 90), (480, OFF, 0, 60, 33)]))
    hands.keys("Ctrl+5")
    hands.click(hands.at(250, 60))
    assert hands.events(ON, OFF) == [
        (0, 0, 60, 90),
        (240, 0, 60, 33),
        (240, 0, 60, 90),
        (480, 0, 60, 33),
    ]


@pytest.mark.parametrize("tool", ["Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+5"])
@pytest.mark.parametrize("start", [(240, 60), (470, 60), (240, 63)])
def test_esc_leaves_no_trace_of_a_drag(hands, tool, start):
    hands.click(hands.at(1200, 64))
    records = hands.song.records
    hands.keys(tool)
    hands.press(hands.at(*start))
    hands.move(hands.at(720, 62))
    hands.keys("Esc")
    hands.release(hands.at(720, 62))
    assert hands.song.records is records
    assert (hands.selected(), hands.undo_steps) == (TUNE[2:], 0)


def test_an_edit_from_elsewhere_ends_a_drag(hands):
    hands.press(hands.at(1200, 64))
    hands.move(hands.at(2000, 66))
    hands.document.apply(Edit.remove([2, 3]))
    hands.release(hands.at(2000, 66))
    assert hands.notes() == TUNE[1:]


def test_a_dragged_note_sounds_at_each_pitch_and_is_let_go(hands):
    heard = []
    hands.document.keyPressed.connect(lambda *key: heard.append(key[2:]))
    hands.drag(hands.at(240, 60), hands.at(240, 61), hands.at(400, 61))
    assert heard == [(60, 90), (60, 0), (61, 90), (61, 0)]


def test_a_drawn_note_is_heard_on_a_real_port(hands, listener, qtbot):
    playback = hands.window.feature(PlaybackFeature)
    playback.choose_port(listener.name)
    hands.keys("Space")
    qtbot.waitUntil(lambda: 64 in listener.notes, timeout=30_000)
    qtbot.waitUntil(lambda: hands.document.playhead.value is None, timeout=30_000)
    hands.keys("Ctrl+2")
    hands.click(hands.at(2000, 57))
    qtbot.waitUntil(lambda: 57 in listener.notes, timeout=30_000)


def test_a_drag_past_the_edge_scrolls(hands, qtbot):
    edge = hands.place(hands.roll.canvas, hands.view.width + 8, hands.view.y(64) + 4)
    hands.press(hands.at(1200, 64))
    hands.move(edge)
    qtbot.waitUntil(lambda: hands.view.left > 0)
    hands.release(edge)
    assert hands.notes()[2][0] > hands.view.width / hands.view.scale - 480


def test_the_middle_button_pans(hands):
    left, y = hands.view.left, hands.view.y(60)
    start = hands.at(2000, 60)
    hands.drag(start, start + QPoint(-100, 24), button=Qt.MouseButton.MiddleButton)
    assert (hands.view.left, hands.view.y(60)) == (pytest.approx(left + 500), y + 24)


def test_a_note_with_a_wrong_pitch_can_be_dragged_back_from_the_edge(hands):
    hands.document.apply(Edit.set_cells([2, 3], {Col.P1: 300}))
    hands.view.reveal_pitch(127)
    hands.drag(hands.at(240, 127), hands.at(240, 124))
    assert hands.notes()[0] == (0, 480, 124)


def test_the_right_button_offers_commands_for_the_note_under_it(hands):
    hands.click(hands.at(720, 62), button=Qt.MouseButton.RightButton)
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "&Delete").trigger()
    menu.close()
    assert hands.notes() == [TUNE[0], TUNE[2]]
