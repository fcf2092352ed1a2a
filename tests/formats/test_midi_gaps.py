"""Songs are damaged at random, and what is read is compared with what was there."""

import random
from collections import Counter

import pytest

from midicsv_gui.formats.files import read
from midicsv_gui.formats.midi.gaps import find_gaps
from midicsv_gui.formats.midi.layout import find_layout
from midicsv_gui.progress import no_progress
from tests.formats.test_midi_repairs import assert_saves_as_a_sound_file
from tests.support.parts import shared_files
from tests.support.smf import END, chunk, header, vlq

NOTES = 300
SEEDS = range(8)


def performance(rng):
    """A track's events: notes on three channels and a pedal, with running status."""
    events, running = [], 0
    for _ in range(NOTES):
        channel, pitch = rng.choice([0, 0, 0, 1, 9]), rng.randint(36, 90)
        messages = [(0x90 | channel, pitch, rng.randint(40, 120)), (0x90 | channel, pitch, 0)]
        messages += [(0xB0, 64, rng.choice([0, 127]))] * (rng.random() < 0.1)
        for message in messages:
            delta = rng.choice([0, 0, 12, 24, 48, 96, 192])
            events.append(vlq(delta) + bytes(message[message[0] == running :]))
            running = message[0]
    return b"".join(events) + bytes.fromhex(END)


def song_with(events, claimed):
    return read(header() + chunk(b"MTrk", events, claimed), "song").song


def struck(song):
    return Counter(zip(song.notes.pitch.tolist(), song.notes.velocity.tolist(), strict=True))


DAMAGE = {
    "a lost byte": (lambda rng: b"", 1),
    "a gained byte": (lambda rng: rng.randbytes(1), 0),
    "a clock without a delta time": (lambda rng: b"\xf8", 0),
    "noise": (lambda rng: rng.randbytes(300), 0),
    "zeros": (lambda rng: bytes(200), 0),
}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", DAMAGE)
def test_damage_inside_a_track_costs_only_the_notes_beside_it(name, seed):
    rng = random.Random(seed)
    events, (gained, lost) = performance(rng), DAMAGE[name]
    at = rng.randrange(100, len(events) - 100)
    whole = song_with(events, len(events))
    song = song_with(events[:at] + gained(rng) + events[at + lost :], len(events))
    assert (struck(whole) - struck(song)).total() <= 2
    assert (struck(song) - struck(whole)).total() <= 4
    # A byte gained before a delta time makes one rest that cannot be told from a real one.
    assert abs(song.end_tick - whole.end_tick) < 2**14
    assert_saves_as_a_sound_file(song)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("tail", [b"\0", b"\x1a", b"\xff", b"<p>The page was not found.</p>\r\n"])
def test_what_fills_up_a_broken_download_is_not_taken_for_music(tail, seed):
    rng = random.Random(seed)
    events = performance(rng)
    start = events[: rng.randrange(100, len(events) - 100)]
    cut, filled = song_with(start, len(events)), song_with(start + tail * 100, len(events))
    assert not struck(cut) - struck(filled)
    assert len(filled) - len(cut) <= 2


@pytest.mark.parametrize("path", shared_files("corpus/songs/multi*"))
def test_a_sound_track_has_no_gaps(path):
    layout = find_layout(path.read_bytes(), 0)
    for track in layout.tracks[:3]:
        assert find_gaps(bytes(track.data), layout.division, no_progress) == []
