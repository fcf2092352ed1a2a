import io
import json
import random
import tracemalloc
import zipfile

import pytest

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.formats import limits
from midicsv_gui.formats.files import FileFormat, encode, load, losses, read, save
from midicsv_gui.progress import Cancelled
from midicsv_gui.song.kinds import Kind
from tests.support.smf import NOTE, header, random_events, riff, smf, track
from tests.support.songs import dense_song, melody, song_of


def zipped(data):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("song.mid", data)
    return archive.getvalue()


@pytest.mark.parametrize(
    ("name", "data", "format"),
    [
        ("song.csv", smf(NOTE), FileFormat.MIDI),
        ("song.rmi", riff(smf(NOTE)), FileFormat.MIDI),
        ("song.mid", b'0, 0, Header, 0, 0, 96\n0, 0, Text_t, "MThd"\n', FileFormat.CSV),
        ("dump", b"\xf0\x41\x10\xf7", FileFormat.SYX),
    ],
)
def test_content_decides_the_format(tmp_path, name, data, format):
    (tmp_path / name).write_bytes(data)
    assert load(tmp_path / name).format is format


STRANGERS = {
    "ZIP archive": zipped(smf(NOTE)),
    "HTML page": b"\n<!DOCTYPE html><title>404</title>",
    "MIDI 2.0 clip": b"SMF2CLIP\0\x30\0\x60",
    "empty": b"",
    "WAV audio": b"RIFF\4\0\0\0WAVE",
    "zero bytes": bytes(100),
    "no track": header(),
    "not a MIDI file or midicsv text": b"name,age\nAda,36\n",
    "UTF-16 text": "0, 0, Header".encode("utf-16")[:-1],
    "no note list": b'{"name": 1}',
    r'tracks\[0\].notes\[0\] needs .* "end"': b'{"tracks": [{"notes": [{"start": 0}]}]}',
}


@pytest.mark.parametrize("cause", STRANGERS)
def test_what_is_no_song_is_refused_by_name(cause):
    with pytest.raises(MidiCsvError, match=f"^song.mid: .*{cause}"):
        read(STRANGERS[cause], "song.mid")


def test_a_file_that_cannot_be_opened_is_named(tmp_path):
    with pytest.raises(MidiCsvError, match=r"absent\.mid: No such file"):
        load(tmp_path / "absent.mid")


def test_sizes_that_a_file_only_claims_take_no_memory(tmp_path):
    with open(tmp_path / "huge.mid", "wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    tracemalloc.start()
    with pytest.raises(MidiCsvError, match="larger than 2 GiB"):
        load(tmp_path / "huge.mid")
    read(header(65535) + track("00 f0ffffff7f", length=2**32 - 1), "song")
    read(b"1, 0, System_exclusive, 268435455, 1\n", "song")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**26


@pytest.mark.parametrize("format", [FileFormat.MIDI, FileFormat.CSV])
def test_a_song_past_the_record_limit_is_refused(format, monkeypatch):
    data = encode(song_of(melody(60, 62)), format)
    monkeypatch.setattr(limits, "MAX_RECORDS", 8)
    assert len(read(data, "song").song) == 8
    monkeypatch.setattr(limits, "MAX_RECORDS", 7)
    with pytest.raises(MidiCsvError, match="more than 7 records"):
        read(data, "song")


@pytest.mark.parametrize("name", ["song.mid", "song.csv"])
def test_long_work_reports_progress_and_can_be_cancelled(tmp_path, name):
    def cancel_midway(done):
        if done > 0.3:
            raise Cancelled

    song, path, shares = dense_song(200_000), tmp_path / name, []
    with pytest.raises(Cancelled):
        save(song, path, progress=cancel_midway)
    assert not list(tmp_path.iterdir())
    save(song, path)
    assert len(load(path, shares.append).song) == len(song)
    assert len(shares) > 2
    assert shares == sorted(shares)


def test_syx_joins_packets_into_messages_in_time_order():
    split = "10 f003431200 30 f70343120030f7044312 00f7"
    song = read(smf(split + NOTE, "00 f0027ef7 00 f701f8"), "song").song
    assert encode(song, FileFormat.SYX) == bytes.fromhex("f07ef7 f0 431200 431200 431200 f7")
    assert losses(song, FileFormat.SYX) == ["3 events other than SysEx"]


@pytest.mark.parametrize("spell", [bytes.fromhex, str.encode])
def test_syx_comes_back_through_midi_with_time_between_its_messages(spell):
    dump = "F0 41 10 42 F7\nF0 7E 7F 09 01 F7\n"
    song = read(encode(read(spell(dump), "dump").song, FileFormat.MIDI), "song").song
    assert encode(song, FileFormat.SYX) == bytes.fromhex(dump)
    assert song.tempo_map().seconds(song.records[3].time) >= 0.05


def test_a_song_without_sysex_gives_no_syx_file():
    with pytest.raises(MidiCsvError, match="no SysEx"):
        encode(song_of(melody(60)), FileFormat.SYX)


def test_the_note_list_is_in_seconds_and_can_be_read_again():
    tempos = [(0, Kind.TEMPO, 1_000_000), (480, Kind.TEMPO, 250_000)]
    song = song_of(tempos, [(0, Kind.TITLE, 'Flûte "1"'.encode()), *melody(60, 64)])
    notes = [
        {"start": 0.0, "end": 1.0, "pitch": 60, "vel": 90},
        {"start": 1.0, "end": 1.25, "pitch": 64, "vel": 90},
    ]
    tracks = [{"name": "", "notes": []}, {"name": 'Flûte "1"', "notes": notes}]
    data = encode(song, FileFormat.JSON)
    assert json.loads(data) == {"duration": 1.25, "tracks": tracks}
    midi = encode(read(data, "notes").song, FileFormat.MIDI)
    assert encode(read(midi, "song").song, FileFormat.JSON) == data


def test_a_loaded_song_takes_under_60_bytes_a_record():
    data = smf(random_events(random.Random(0), 200) + NOTE * 20_000)
    read(data, "song")
    tracemalloc.start()
    song = read(data, "song").song
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held / len(song) < 60
