"""New events go to the last place and track that the user chose, in whichever view."""

import pytest

from midicsv_gui.song.kinds import Kind
from midicsv_gui.ui.playback.input.step_entry import rest
from midicsv_gui.ui.settings.shared import PLAYING_ORDER
from midicsv_gui.ui.table.commands import clipboard, rows
from midicsv_gui.ui.table.model.cells import entry_text, shown_texts
from tests.support.roll import Hands
from tests.support.songs import melody, song_of

SECOND_NOTE = 4


@pytest.fixture
def hands(open_song):
    """With the note at 480 in track 1 chosen in the table."""
    hands = Hands(open_song(song_of(melody(60, 62, 64), melody(55, 57, 59, channel=3))))
    hands.document.cellRequested.emit(SECOND_NOTE, None)
    return hands


def inserted(hands, kind):
    """The track, time and first value of what Insert adds."""
    rows.insert(hands.page.table.table, kind=kind)
    record = hands.song.records[hands.document.selection.current]
    assert record.kind is kind
    for span in hands.song.tracks:
        times = hands.song.records.time[span.start : span.stop + 1].tolist()
        assert times == sorted(times)
    return record.track, record.time, record.params[0]


def test_insert_goes_below_the_row_that_was_chosen_last(hands):
    hands.click(hands.on_ruler(960))
    hands.document.cellRequested.emit(SECOND_NOTE, None)
    assert inserted(hands, Kind.CONTROL) == (1, 480, 0)
    assert hands.document.selection.current == SECOND_NOTE + 1


@pytest.mark.parametrize("kind", [Kind.CONTROL, Kind.NOTE_ON])
def test_insert_follows_the_ruler_and_the_active_track(hands, kind):
    hands.click(hands.on_ruler(960))
    assert inserted(hands, kind) == (1, 960, 0)
    hands.document.active_track.set(2)
    assert inserted(hands, kind) == (2, 960, 3)
    hands.document.seek(9600)
    hands.document.active_channel.set(5)
    assert inserted(hands, kind) == (2, 9600, 5)


def test_a_tempo_inserted_at_the_cursor_goes_to_the_first_track(hands):
    hands.document.active_track.set(2)
    assert inserted(hands, Kind.TEMPO)[:2] == (1, 480)


def test_a_click_on_a_note_makes_it_the_place(hands):
    hands.click(hands.at(1200, 59))
    document = hands.document
    assert (document.active_track.value, document.cursor.value) == (2, 960)
    assert inserted(hands, Kind.CONTROL) == (2, 960, 3)


def test_step_entry_follows_the_ruler(hands):
    rest(hands.document)
    step = hands.document.cursor.value - 480
    hands.document.cellRequested.emit(SECOND_NOTE, None)
    hands.click(hands.on_ruler(960))
    rest(hands.document)
    assert hands.document.cursor.value == 960 + step > 960


def test_the_table_pastes_into_the_active_track_and_at_the_cursor_once_that_has_moved(hands):
    table = hands.page.table.table
    table.cells.choose_rows([SECOND_NOTE, SECOND_NOTE + 1])
    clipboard.copy(table)

    def pasted():
        clipboard.paste(table)
        return [tuple(hands.song.records[row][:2]) for row in hands.document.selection.rows]

    hands.document.active_track.set(2)
    assert pasted() == [(2, 480), (2, 960)]
    hands.document.seek(1920)
    assert pasted() == [(2, 1920), (2, 2400)]


def test_spaces_at_the_ends_of_a_text_show_in_its_cell_but_are_edited_as_spaces():
    song = song_of([(0, Kind.LYRIC, b" a b  \r")])
    column = shown_texts(song, 2).index("␣a b␣␣↵")
    assert entry_text(song, 2, column) == " a b  \\015"


def test_insert_goes_beside_a_drum_hit_that_a_walk_in_playing_order_is_on(open_song):
    PLAYING_ORDER.set(True)
    hands = Hands(open_song(song_of(melody(60, 62), melody(36, 38, channel=9))))
    for row in hands.song.notes.on_row[[0, 3]].tolist():
        hands.document.cellRequested.emit(row, None)
    assert hands.document.active_track.value == 1
    assert inserted(hands, Kind.CONTROL) == (2, 480, 9)
