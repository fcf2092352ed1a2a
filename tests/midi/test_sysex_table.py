import random

import pytest

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats.files import load
from midicsv_gui.midi.makers import maker_name
from midicsv_gui.midi.modes import RESETS
from midicsv_gui.midi.numbering import Numbering
from midicsv_gui.midi.part_messages import for_channel, part_channel
from midicsv_gui.midi.sysex_frames import with_checksum
from midicsv_gui.midi.sysex_table import codec, gs, xg
from midicsv_gui.midi.sysex_table.catalogue import STANDARDS
from midicsv_gui.midi.sysex_table.gs_effects import EFX_TYPES, efx_parameters
from midicsv_gui.midi.sysex_table.values import Text, TimeCode, Whole
from midicsv_gui.midi.sysex_text import sysex_meaning
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.meaning import meaning
from tests.support.parts import SHARED
from tests.support.songs import song_of

EVERY_PARAMETER = [
    codec.initial_setting(standard, block, parameter)
    for standard in STANDARDS
    for block in standard.blocks
    for parameter in block.parameters
    if not block.read_only
]


def data_of(text):
    """With the checksum worked out where the text has __."""
    data = bytes.fromhex(text.replace("__", "00"))
    return with_checksum(data) if "__" in text else data


@pytest.mark.parametrize(
    ("data", "text"),
    [
        ("41 10 42 12 40 1A 15 02 0F F7", "GS part 11: rhythm part, map 2"),
        ("41 10 42 12 40 10 1C 00 __ F7", "GS part 10: pan, random"),
        ("41 10 42 12 50 11 19 64 __ F7", "GS part 1 of the other port: level 100"),
        ("41 10 42 12 40 21 10 4C __ F7", "GS part 1: bend range +12 semitones"),
        ("41 10 42 12 40 00 00 00 04 04 0F __ F7", "GS master tuning: +7.9 cents"),
        ("41 10 42 12 40 03 00 01 43 __ F7", "GS EFX type: Space D"),
        ("41 10 42 12 41 12 26 50 __ F7", "GS drum map 2, key 38 (Acoustic Snare): level 80"),
        ("41 10 42 12 40 01 33 50 20 __ F7", "GS reverb level: 80; reverb time: 32"),
        ("41 10 42 12 40 00 05 10 __ F7", "GS master key shift: -48 semitones (out of range)"),
        ("41 10 42 12 40 01 7A 12 __ F7", "GS address 40 01 7A: 12"),
        ("41 10 42 12 48 00 54 00 04 __ F7", "GS bulk dump reverb type: Hall 2"),
        ("41 10 42 12 48 00 10 04 08 06 09 __ F7", "GS bulk dump patch name: “Hi”"),
        (
            "41 10 42 12 48 01 1A 0B 00 __ F7",
            "GS bulk dump part 10: mode, poly, rhythm part, map 1",
        ),
        (
            "41 10 42 12 48 02 74 07 0F 0F 0F __ F7",
            "GS bulk dump part 1: receives, all but pitch bend",
        ),
        ("41 10 42 12 48 04 60 06 04 04 00 __ F7", "GS bulk dump part 2: level 100; pan, centre"),
        ("41 10 42 12 48 02 6E 00 00 __ F7", "GS bulk dump part 10: CC2 LFO 2 amplitude depth 0%"),
        (
            "41 10 42 12 49 12 4C 05 00 __ F7",
            "GS bulk dump drum map 2, key 38 (Acoustic Snare): level 80",
        ),
        ("43 10 4C 02 01 00 01 01 F7", "XG reverb type: Hall 2"),
        ("43 10 4C 02 01 40 4B 12 F7", "XG variation type: Amp Simulator, variant 18"),
        (
            "43 10 4C 02 01 00 02 00 30 F7",
            "XG reverb type: Room 1; reverb parameter 1 (time): 5.5 s",
        ),
        ("43 10 4C 02 40 12 34 F7", "XG EQ band 5 frequency: 8 kHz"),
        ("43 10 4C 08 02 09 08 05 F7", "XG part 3: detune +0.5 Hz"),
        ("43 10 4C 31 24 04 34 F7", "XG drum set-up 2, key 36 (Bass Drum 1): pan, left 12"),
        ("43 00 4C 00 01 08 00 0B 50 1C F7", "XG part 1: volume 80"),
        ("43 00 4C 00 01 08 00 0B 50 1D F7", "XG part 1: volume 80, wrong checksum"),
        ("41 10 16 12 10 00 01 01 __ F7", "MT-32 reverb mode: Hall"),
        (
            "7F 7F 04 05 01 01 01 01 01 00 08 01 28 F7",
            "GM2 reverb type: Plate; GM2 reverb time 1.00 s",
        ),
        ("7F 7F 09 03 02 01 00 4C F7", "Channel 2, controller 1: pitch control +12 semitones"),
        ("7F 7F 0A 01 09 26 0A 00 F7", "Channel 9, key 38 (Acoustic Snare): pan, left 64"),
        ("7F 7F 08 02 00 01 45 45 20 00 F7", "Tuning program 0, key A4: pitch, A4 +25.00 cents"),
        ("7F 7F 06 02 F7", "MMC play"),
        ("7F 7F 06 44 06 01 21 02 03 04 00 F7", "MMC locate 1:02:03:04, 25 fps"),
        ("7E 10 06 02 41 42 00 F7", "Identity reply from Roland"),
        ("00 20 29 02 0C F7", "Novation message"),
        ("00 7F 01 02 F7", "Message of unknown maker 00 7F 01"),
        ("7D 03 74 6F 20 42 00 F7", "Non-commercial message “to B”"),
    ],
)
def test_a_message_is_put_in_words(data, text):
    assert sysex_meaning(data_of(data)) == text


def test_channels_follow_the_numbering_and_parts_count_as_on_the_synth():
    message = data_of("43 10 4C 08 02 04 02 F7")
    assert sysex_meaning(message, Numbering(1)) == "XG part 3: receive channel 3"
    assert sysex_meaning(message, Numbering(0)) == "XG part 3: receive channel 2"


def test_the_makers_count_on_from_the_right_numbers():
    known = {
        "18": "E-mu",
        "33": "Clavia",
        "44": "Casio",
        "00 00 0E": "Alesis",
        "00 00 41": "Microsoft",
    }
    known |= {
        "00 00 66": "Mackie",
        "00 01 0C": "Line 6",
        "00 20 3C": "Elektron",
        "00 20 6B": "Arturia",
    }
    assert {number: maker_name(bytes.fromhex(number)) for number in known} == known


def test_every_parameter_is_read_as_it_was_written_in_any_place_and_with_any_value():
    chance = random.Random(1)
    for wanted in EVERY_PARAMETER:
        message = codec.encode(wanted)
        (found,) = filter(wanted.sets, codec.decode(message))
        value = wanted.parameter.value
        data = (
            value.write(chance.choice(value.numbers)) if isinstance(value, Whole) else wanted.data
        )
        places = tuple(chance.choice(index.value.numbers) for index in wanted.block.indexes)
        changed = codec.with_places(codec.with_value(message, found, data), found, places)
        assert changed == codec.encode(wanted._replace(places=places, data=data))
        (found,) = filter(wanted.sets, codec.decode(changed))
        assert (found.parameter, found.places, found.data) == (wanted.parameter, places, data)
        text = sysex_meaning(changed)
        assert not any(word in text for word in ("out of range", "checksum")), text


def test_the_table_writes_the_resets_that_playback_sends():
    assert {*RESETS.values()} <= {b"\xf0" + codec.encode(each) for each in EVERY_PARAMETER}


def test_damaged_messages_have_a_meaning_and_settings_that_lie_inside_them():
    chance = random.Random(2)
    for setting in chance.sample(EVERY_PARAMETER, 500) + EVERY_PARAMETER[:150] * 3:
        data = bytearray(codec.encode(setting))
        at = chance.randrange(len(data))
        data[at : at + chance.randrange(3)] = chance.choices(range(130), k=chance.randrange(4))
        assert sysex_meaning(bytes(data), whole=True)
        assert all(data[s.at :].startswith(s.data) for s in codec.decode(bytes(data)))


@pytest.mark.parametrize(
    ("value", "entry"), [(Text(4), "longer"), (Text(4), "é"), (TimeCode(), "1:00:00:25, 25 fps")]
)
def test_an_entry_that_cannot_be_sent_is_refused(value, entry):
    with pytest.raises(MidiCsvError):
        value.parse(entry)


def test_an_effect_parameter_is_named_by_the_type_that_the_song_has_chosen():
    first = "43 10 4C 02 01 42 00 19 F7"
    messages = [first, "43 10 4C 02 01 40 49 00 F7", first, RESETS["xg"][1:].hex(), first]
    song = song_of([(0, Kind.SYSEX, data_of(each)) for each in messages])
    assert [meaning(song, row) for row in (2, 4, 6)] == [
        "XG variation parameter 1: 25",
        "XG variation parameter 1 (drive): 25",
        "XG variation parameter 1 (left delay): 2.5 ms",
    ]


def test_nearly_all_messages_of_real_gs_and_xg_songs_are_decoded():
    patterns = ("irregular/not-enough-bytes-2[01]*", "irregular/unexpected-*-0[59]*", "styles/1*")
    paths = [path for each in patterns for path in SHARED.glob(f"corpus/{each}")]
    if not paths:
        pytest.skip("no reference files")
    tables = [load(path).song.records for path in paths]
    decoded = [bool(codec.decode(t.data(row))) for t in tables for row in t.rows_of(Kind.SYSEX)]
    assert sum(decoded) > 0.95 * len(decoded) > 400


def test_a_message_to_a_part_is_moved_to_any_other_as_the_table_would_write_it():
    for setting in EVERY_PARAMETER:
        message = b"\xf0" + codec.encode(setting)
        if setting.block in (gs.PART, xg.PART):
            moved = for_channel(message, 9)
            data = b"\x09" if setting.parameter.name == "receive channel" else setting.data
            assert moved[1:] == codec.encode(setting._replace(places=(9,), data=data))
            assert (part_channel(message), part_channel(moved)) == (0, 9)
        else:
            assert part_channel(message) is None


@pytest.mark.parametrize(
    ("effect", "write", "text"),
    [
        ("01 10", "04 01", "2 (amp): built-in"),
        ("01 40", "03 18", "1 (pre-delay): 2.4 ms"),
        ("01 40", "04 08", "2 (rate): 0.45 Hz"),
        ("01 50", "0A 7F", "8 (damping): bypass"),
        ("01 50", "03 7E", "1 (left delay): 500.0 ms"),
        ("02 01", "0B 68", "9 (flanger feedback): +80%"),
        ("04 00", "13 3C", "17 (delay time): 300 ms"),
        ("04 06", "15 01", "19 (tremolo switch): on"),
        ("11 04", "11 7F", "15 (rotary speed): fast"),
        ("11 08", "15 40", "19 (auto wah level): 64"),
        ("01 7F", "03 05", "1: 5"),
    ],
)
def test_a_gs_insertion_effect_names_its_parameters(effect, write, text):
    messages = (f"41 10 42 12 40 03 {each} __ F7" for each in (f"00 {effect}", write))
    song = song_of([(0, Kind.SYSEX, data_of(each)) for each in messages])
    assert meaning(song, 3) == f"GS EFX parameter {text}"


def test_every_gs_insertion_effect_has_up_to_twenty_parameters_with_a_text_for_any_byte():
    assert len(EFX_TYPES.numbers) == 65
    for number in EFX_TYPES.numbers[1:]:
        own = efx_parameters(number)
        assert (max(own), own[20][0]) == (20, "level")
        assert len({name for name, _ in own.values()}) == len(own)
        assert all(value.spell(n, Numbering(0)) for _, value in own.values() for n in (0, 127))
