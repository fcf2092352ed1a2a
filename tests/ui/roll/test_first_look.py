"""What a song opens on, and how channels and drums are shown."""

import random
from itertools import pairwise

import numpy as np
import pytest

from midicsv_gui.formats.files import load
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col
from midicsv_gui.ui.roll.options import FOLD_DRUMS, MIX_DRUMS, Tool
from midicsv_gui.ui.settings.shared import PLAYING_ORDER
from midicsv_gui.ui.tracks import switches
from midicsv_gui.ui.tracks.feature import TracksFeature
from midicsv_gui.ui.tracks.switches import Switch
from tests.support.menus import menu_entry
from tests.support.parts import shared_files
from tests.support.roll import Hands, notes
from tests.support.songs import melody, song_of

KICK, SNARE, HAT = 36, 38, 42


def band(*hits):
    """A melody in track 1, and drums in track 2."""
    return song_of(melody(60, 62, 64, 65), notes(*hits, channel=9))


def shown_pitches(hands):
    scene = hands.roll.workspace.scene
    return set(scene.pitch(scene.shown).tolist())


@pytest.fixture
def drums_of(roll_of):
    def drums_of(*hits):
        hands = roll_of(band(*hits))
        hands.document.active_track.set(2)
        return hands

    return drums_of


def test_a_song_opens_where_its_first_part_begins_however_wide_the_others_are(open_song):
    tune = notes(*[(19_200 + 480 * n, 19_680 + 480 * n, 72 + n % 5) for n in range(200)])
    hands = Hands(open_song(song_of([(0, Kind.TEMPO)], tune, melody(21, 108, channel=1))))
    assert hands.document.active_track.value == 2
    assert hands.view.shows(19_200)
    assert {72, 76} <= set(hands.view.pitches)
    assert hands.view.row_height >= 12


def test_a_part_too_wide_to_fit_shows_where_most_of_its_notes_are(open_song):
    view = Hands(open_song(song_of(melody(108, 30, 34, 37, 30, 34, 37, 80)))).view
    assert {30, 34, 37} <= set(view.pitches)
    assert view.row_height >= 9


@pytest.mark.parametrize(
    "path", shared_files("corpus/rolls/bb*raw.mid", "corpus/songs/*comemai*", "corpus/styles/*.sty")
)
def test_a_real_song_opens_on_notes_that_can_be_edited(open_song, path):
    hands = Hands(open_song(load(path).song))
    view, scene = hands.view, hands.roll.workspace.scene
    seen = scene.within(view.left, view.right, view.pitches[-1], view.pitches[0])
    assert len(scene.in_active_track(seen))
    assert view.row_height >= 9


def test_a_lane_opens_in_the_next_song_only_if_it_has_something_to_show(window, open_song):
    pedalled = [*melody(60), (480, Kind.PITCH_BEND, 0, 0)]
    first = open_song(song_of(pedalled))
    menu_entry(window, "View/Lanes/Pitch Bend").trigger()
    assert list(open_song(song_of(melody(60))).roll.stack.lanes) == ["velocity"]
    assert not menu_entry(window, "View/Lanes/Pitch Bend").isChecked()
    assert list(first.roll.stack.lanes) == ["velocity", "bend"]
    assert list(open_song(song_of(pedalled)).roll.stack.lanes) == ["velocity", "bend"]


def test_format_0_is_dimmed_hidden_and_coloured_by_channel(window, roll_of):
    hands = roll_of(song_of(notes((0, 480, 60)) + notes((480, 960, 62), channel=1), format=0))
    panel = window.feature(TracksFeature).panel
    empty, active, dimmed = (hands.colour_at(*at) for at in [(400, 64), (400, 60), (880, 62)])
    hands.document.active_channel.set(1)
    assert (hands.colour_at(400, 60) != active, hands.colour_at(880, 62) != dimmed) == (True, True)
    assert panel.list.line.channel == 1
    hands.keys("A")
    assert hands.selected() == [(480, 960, 62)]
    before = hands.roll.workspace.colour
    hands.document.tracks.colour_channels({1: "#102030"})
    assert before.name() != hands.roll.workspace.colour.name() == "#102030"
    switches.isolate(hands.document, panel.list.line, Switch.SHOW)
    assert (hands.colour_at(400, 60), shown_pitches(hands)) == (empty, {62})
    menu_entry(window, "Track/Show All").trigger()
    assert shown_pitches(hands) == {60, 62}


def test_drums_and_pitched_notes_share_the_rows_only_when_asked(roll_of):
    hands = roll_of(band((0, 60, KICK), (480, 540, 100)))
    place = hands.view.pitch_place
    assert shown_pitches(hands) == {60, 62, 64, 65}
    hands.document.active_track.set(2)
    assert shown_pitches(hands) == {KICK, 100}
    assert hands.view.keys == sorted({*hands.roll.workspace.kit, 100}, reverse=True)
    hands.document.active_track.set(1)
    assert (hands.view.pitch_place, hands.roll.workspace.tool.value) == (place, Tool.SELECT)
    MIX_DRUMS.set(True)
    assert shown_pitches(hands) == {KICK, 100, 60, 62, 64, 65}


def test_a_bank_select_takes_a_part_off_the_pitched_rows(roll_of):
    kit = [(0, Kind.CONTROL, 1, 0, 0), (0, Kind.PROGRAM, 1, 0), *notes((0, 480, 64), channel=1)]
    hands = roll_of(song_of(melody(60), kit))
    empty, drawn = hands.colour_at(400, 62), hands.colour_at(400, 64)
    row = int(hands.song.records.rows_of(Kind.CONTROL)[0])
    hands.document.apply(Edit.set_cells(row, {Col.P2: 127}))
    assert hands.colour_at(400, 64) == empty != drawn
    hands.document.undo_stack.undo()
    assert hands.colour_at(400, 64) == drawn


def test_a_click_toggles_a_hit_one_grid_step_long(drums_of):
    hands = drums_of((0, 60, KICK))
    hands.roll.workspace.length = 960
    hands.click(hands.at(540, SNARE))
    assert hands.notes()[4:] == [(0, 60, KICK), (480, 600, SNARE)]
    hands.click(hands.at(580, SNARE))
    assert (hands.notes()[4:], hands.undo_steps) == ([(0, 60, KICK)], 2)


def test_a_short_or_early_hit_fills_its_step(drums_of):
    hands = drums_of((470, 471, SNARE))
    hands.click(hands.at(380, SNARE))
    assert hands.notes()[4:] == [(360, 470, SNARE), (470, 471, SNARE)]
    hands.click(hands.at(580, SNARE))
    assert hands.notes()[4:] == [(360, 470, SNARE)]


def test_a_drag_fills_the_empty_steps_of_a_row_or_moves_a_hit(drums_of):
    hands = drums_of((240, 300, HAT))
    hands.drag(hands.at(60, HAT), hands.at(420, SNARE))
    assert [start for start, *_ in hands.notes()[4:]] == [0, 120, 240, 360]
    hands.drag(hands.at(270, HAT), hands.at(270, SNARE))
    assert ((240, 300, SNARE) in hands.notes(), hands.undo_steps) == (True, 2)


def test_new_hits_never_overlap_old_ones(drums_of):
    rng = random.Random(1)
    starts = sorted(rng.sample(range(0, 3800, 50), 14))
    ends = [min(a + rng.randrange(1, 400), b) for a, b in pairwise(starts)]
    hands = drums_of(*[(start, end, HAT) for start, end in zip(starts, ends, strict=False)])
    old = set(hands.notes())
    hands.drag(hands.at(4000, HAT), hands.at(10, HAT))
    hits = np.array(hands.notes()[4:])
    assert old < set(hands.notes())
    assert (hits[1:, 0] >= hits[:-1, 1]).all()


def test_a_folded_kit_has_the_rows_in_use_and_keeps_them_while_it_is_edited(drums_of):
    hands = drums_of((0, 60, KICK), (480, 540, 81))
    FOLD_DRUMS.set(True)
    assert hands.view.pitches == [81, KICK]
    assert hands.colour_at(30, KICK) != hands.colour_at(270, KICK)
    hands.click(hands.at(500, 81))
    hands.click(hands.place(hands.roll.canvas, 200, hands.view.bottom + 10))
    assert (hands.notes()[4:], hands.view.pitches) == ([(0, 60, KICK)], [81, KICK])


@pytest.mark.parametrize(("cursor", "seen"), [(0, 96_000), (480, 480)])
def test_a_part_that_comes_in_later_is_shown_unless_a_place_was_chosen(roll_of, cursor, seen):
    hands = roll_of(band((96_000, 96_060, KICK)))
    hands.document.cursor.set(cursor)
    hands.document.active_track.set(2)
    assert hands.view.shows(seen)


def test_a_walk_through_a_format_0_table_keeps_the_pitched_rows_and_shows_each_hit(roll_of):
    hits = notes((10, 60, KICK), (490, 540, SNARE), (9600, 9660, HAT), channel=9)
    hands = roll_of(song_of(sorted(melody(60, 62) + hits, key=lambda e: e[0]), format=0))
    *walk, far = zip(hands.song.notes.on_row.tolist(), hands.song.notes.pitch.tolist(), strict=True)
    for row, pitch in walk:
        hands.document.selection.set([row])
        assert (len(hands.view.keys), shown_pitches(hands)) == (128, {60, 62, pitch})
    hands.document.selection.set([far[0]])
    assert shown_pitches(hands) == {KICK, SNARE, HAT}


def test_a_walk_in_playing_order_keeps_the_rows_until_only_drums_are_left(roll_of):
    PLAYING_ORDER.set(True)
    hands = roll_of(band((10, 60, KICK), (490, 540, SNARE), (2400, 2460, HAT), (4800, 4860, HAT)))
    document, records = hands.document, hands.song.records
    document.cellRequested.emit(int(hands.song.notes.on_row[0]), None)
    hands.page.table.setFocus()
    place = hands.view.pitch_place
    for _ in range(14):
        hands.keys("Down")
        assert (len(hands.view.keys), hands.view.pitch_place) == (128, place)
        assert document.here.row == document.selection.current
    assert records[document.selection.current][:2] == (2, 2400)
    hands.keys("Down", "Down")
    assert (document.active_track.value, shown_pitches(hands)) == (2, {KICK, SNARE, HAT})


def test_in_file_order_a_row_of_the_drum_track_shows_the_kit(roll_of):
    hands = roll_of(band((10, 60, KICK)))
    for row in hands.song.notes.on_row[[0, -1]].tolist():
        hands.document.cellRequested.emit(row, None)
    assert (hands.document.active_track.value, shown_pitches(hands)) == (2, {KICK})


def test_the_lowest_rows_still_fill_a_view_that_grows(roll_of):
    view = roll_of(band()).view
    view.resize(900, 110, 1.0)
    view.zoom_pitch(0.01, 0)
    view.resize(900, 240, 1.0)
    assert view.bottom >= 240
