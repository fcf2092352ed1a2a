"""A tiny raw piano roll, laid out as the scans of the SUPRA archive are."""

from midicsv_gui.song.kinds import Kind
from tests.support.songs import song_of

METADATA = (
    b"@ROLL_TYPE: \t\twelte-red",
    b"@LENGTH_DPI:\t\t300ppi",
    b"@FIRST_HOLE:\t\t17000px",
    b"@AVG_HOLE_WIDTH:\t20px",
    b"@BRIDGE_FACTOR:\t\t1.5",
    b"@COMPOSER: \t\tChopin, Fr&#xE9;d&#xE9;ric",
    b"@TITLE: \t\tBallade",
    b"@MIDIFILE_TYPE:\t\thole",
)


def holes(channel, pitch, *spans):
    """Each span is a start, an end and a velocity."""
    return [
        (time, Kind.NOTE_ON, channel, pitch, loudness)
        for start, end, velocity in spans
        for time, loudness in ((start, velocity), (end, 0))
    ]


def raw_roll(channels=(1, 2, 0, 3), soft=48, texts=METADATA):
    """Its notes are 100-180 and 240-300 in the bass, and 9000-9050 in the treble."""
    bass, treble, left, right = channels
    return song_of(
        [(0, Kind.TEMPO, 1_000_000), *[(0, Kind.TEXT, text) for text in texts]],
        holes(bass, 40, (100, 120, 96), (130, 150, soft), (160, 180, soft), (240, 300, 96)),
        holes(treble, 80, (9000, 9020, 96), (9030, 9050, soft)),
        [(0, Kind.CONTROL, bass, 10, 0), *holes(left, 15, (0, 30, 32))],
        holes(right, 110, (50, 80, 32)),
        [],
        division=600,
    )
