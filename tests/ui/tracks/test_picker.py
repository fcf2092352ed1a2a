"""The instrument picker lists a definition's patches by bank."""

import pytest
from PySide6.QtCore import Qt

from midicsv_gui.midi.modes import RESETS
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.parts import parts
from midicsv_gui.ui.tracks.instrument_preview import choose_instrument
from midicsv_gui.ui.tracks.lines import all_lines
from midicsv_gui.ui.tracks.picker import InstrumentPicker
from tests.support.instruments import GM2_ON, definition_in, patch, played_on, reset, written
from tests.support.songs import melody, song_of
from tests.support.transforming import events


def texts(listed):
    return [" ".join(listed.item(row).text().split()) for row in range(listed.count())]


@pytest.fixture
def pick(window, open_song):
    def pick(song, definition=None):
        document = open_song(song).document
        played_on(song, definition)
        choose_instrument(window, document, parts(song)[0][0])
        return window.findChildren(InstrumentPicker)[-1]

    return pick


def test_a_patch_brings_its_bank_and_one_of_the_first_bank_takes_it_away(pick, qtbot, tmp_path):
    song = song_of([*patch(0, 4), *melody(60)])
    picker = pick(song, definition_in(written(tmp_path)))
    assert texts(picker.families) == ["Preset", "Pads & <b>Bells"]
    assert picker.programs.currentItem().text().endswith("Tine Keys")
    qtbot.keyClicks(picker.search, "bell")
    assert texts(picker.programs) == ["4 Tower Bell", "0 Frost Pad", "4 Ember Pad"]
    qtbot.keyClick(picker.search, Qt.Key.Key_Down)
    assert events(song, Kind.CONTROL, Kind.PROGRAM) == patch(0, 4, 81, 3)
    picker.bank_lsb.setValue(2)
    assert picker.programs.currentItem().text().endswith("Ember Pad")
    picker.families.setCurrentRow(0)
    picker.programs.setCurrentRow(0)
    assert events(song, Kind.CONTROL, Kind.PROGRAM) == patch(0, 0)


@pytest.mark.parametrize(
    ("mode", "channel", "search", "expected"),
    [
        (GM2_ON, 0, "mandolin", (25, 121, 2)),
        (RESETS["xg"], 0, "symphony", (48, 127, 0)),
        (RESETS["gs"], 9, "tr808", (25,)),
    ],
)
def test_without_a_definition_the_mode_has_the_patches(
    pick, qtbot, mode, channel, search, expected
):
    song = song_of([*reset(mode), *patch(channel, 0), *melody(60, channel=channel)])
    picker = pick(song)
    qtbot.keyClicks(picker.search, search)
    qtbot.keyClick(picker.search, Qt.Key.Key_Return)
    assert events(song, Kind.CONTROL, Kind.PROGRAM) == patch(channel, *expected)


def test_a_kit_that_the_part_cannot_select_is_not_offered(pick):
    picker = pick(song_of([*reset(RESETS["gs"]), *melody(60)]))
    assert texts(picker.families)[-1] == "Sound Effects"


def test_a_number_finds_its_own_bank_and_not_those_that_contain_it(pick, qtbot, tmp_path):
    lists = "[Bank 4]\n9=Near\n[Bank 24]\n9=Far\n"
    text = f".Patch Names\n{lists}.Instrument Definitions\n[S]\nPatch[4]=Bank 4\nPatch[24]=Bank 24"
    picker = pick(song_of(melody(60)), definition_in(written(tmp_path, "s.ins", text)))
    qtbot.keyClicks(picker.search, "bank 4")
    assert texts(picker.programs) == ["9 Near"]


def test_a_kit_whose_name_does_not_say_so_is_listed_as_drums(tmp_path):
    text = ".Patch Names\n[Kits]\n0=Jazz\n.Instrument Definitions\n[S]\nPatch[*]=Kits\nDrum[*,*]=1"
    drums = [*patch(9, 0), *melody(36, channel=9)]
    song = song_of(drums, [(0, Kind.TITLE, b"Brushes"), *drums])
    played_on(song, definition_in(written(tmp_path, "s.ins", text)))
    assert [line.detail for line in all_lines(song)] == ["Jazz (drums)", "Jazz"]
