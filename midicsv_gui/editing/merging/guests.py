"""Making a song fit another, its host: in division, in the encoding of text and in tracks."""

from collections.abc import Sequence

import numpy as np

from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.editing.ranges.pieces import NAMING
from midicsv_gui.editing.ranges.standing import standing
from midicsv_gui.editing.resolution import at_steady_tempo, in_resolution
from midicsv_gui.editing.retiming import usable
from midicsv_gui.editing.tracks import append_tracks, empty_track
from midicsv_gui.song.arrays import Ints, as_rows, distinct
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import TEXT_KINDS, Kind, is_event, is_kind
from midicsv_gui.song.parts.parts import parts
from midicsv_gui.song.records import Col, Record, Records
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.tempo import ticks_per_quarter
from midicsv_gui.song.tracks import first_row

SMPTE_BPM = 120
"""The tempo at which a quarter note is the half second that it is taken for under SMPTE."""
OWN_NAMES = set(NAMING) - {Kind.COPYRIGHT}
"""What describes the guest alone. Its copyright goes with its music."""


def in_division(song: Song, division: int) -> Outcome:
    """Count the song's time as another song does. Where either has SMPTE time, seconds are kept."""
    if song.division == division:
        return Outcome(Edit())
    if min(song.division, division) > 0:
        return in_resolution(song, division)
    baked = at_steady_tempo(song, SMPTE_BPM, ticks_per_quarter(division))
    return baked.then(
        Outcome(Edit.set_cells(baked.edit.follow(song.header_row or 0), {Col.P2: division}))
    )


def in_encoding_of(host: Song, guest: Song) -> Song:
    """The guest's text stays as it is unless the host has text of its own in another encoding."""
    if guest.encoding == host.encoding or not len(_foreign_texts(host)):
        return guest
    rows = _foreign_texts(guest)
    texts = (
        each.with_data(host.encode(guest.decode(each.data))) for each in guest.records.take(rows)
    )
    return guest.after(Edit.set_records(rows, Records.of(texts)))


def in_tracks_of(host: Song, guest: Song) -> tuple[Edit, Song]:
    """An edit that gives the host any tracks that it lacks, and the guest laid out in all of them.

    A track of the guest goes to one of the host with its name and channels, and the tempo and time
    signatures go to the first. Names stay behind.
    """
    records, state = guest.records, standing(guest)
    rows = np.flatnonzero(is_event(records.kind) & usable(records.time))
    rows = rows[~is_kind(records.kind[rows], *OWN_NAMES)]
    sources = state.tracks_of(rows)
    places, new = _places(host, guest, distinct(sources).tolist())
    adding = append_tracks(
        host, Records.of(each for index in new for each in _empty_track(guest, index))
    )
    host = host.after(adding)

    shared = [Kind.TEMPO, Kind.TIME_SIGNATURE]
    if len(guest.tracks) == 1:
        shared += Kind.KEY_SIGNATURE, Kind.MARKER
    targets = places[sources] * ~(is_kind(records.kind[rows], *shared) & (host.format != 2))
    ends = np.zeros(len(host.tracks), dtype=np.int64)
    stops = records.time[[min(span.stop, len(guest) - 1) for span in guest.tracks]]
    np.maximum.at(ends, places, stops * usable(stops))
    np.maximum.at(ends, targets, records.time[rows])
    count, numbers = len(host.tracks), as_rows(host.track_numbers)
    table = Records.concat(
        [
            Records.build(numbers, 0, Kind.START_TRACK),
            records.take(rows).with_columns({Col.TRACK: numbers[targets]}),
            Records.build(numbers, ends, Kind.END_TRACK),
        ]
    )
    order = np.lexsort((table.time, np.r_[np.arange(count), targets, np.arange(count)]))
    header = Records.build(0, 0, Kind.HEADER, host.format, count, host.division)
    return adding, Song(Records.concat([header, table.take(order)]), guest.container)


def _foreign_texts(song: Song) -> Ints:
    rows = song.records.rows_of(*TEXT_KINDS).tolist()
    return as_rows([row for row in rows if not song.records.data(row).isascii()])


def _places(host: Song, guest: Song, used: Sequence[int]) -> tuple[Ints, list[int]]:
    """The index in the host for each of the guest's tracks, and those that need a new track.

    The tracks keep their order, since a synth hears the events of one tick in that order.
    """
    own, others = _identities(guest), _identities(host)
    places, new = np.zeros(len(own), dtype=np.intp), list[int]()
    free = 0
    for index in used:
        name, channels = own[index]
        fitting = [
            at
            for at in range(free, len(others))
            if others[at][0] == name and channels & others[at][1]
        ]
        # In a range of the host itself, a track may have lost all its notes since, or had none.
        if len(own) == len(others) and index >= free and others[index][0] == name:
            fitting += [index] * (not (channels and others[index][1]))
        if index == 0 and (not channels or len(own) == len(others) == 1) and host.format != 2:
            fitting = [0]
        if fitting:
            places[index] = index if index in fitting else fitting[0]
        else:
            places[index] = len(others) + len(new)
            new.append(index)
        free = places[index] + 1
    return places, new


def _identities(song: Song) -> list[tuple[str, set[tuple[int, int]]]]:
    """Each track's name, and the ports and channels that it uses."""
    return [
        (song.track_name(span.number), {(part.port, part.channel) for part in own})
        for span, own in zip(song.tracks, parts(song), strict=True)
    ]


def _empty_track(guest: Song, index: int) -> list[Record]:
    row = first_row(guest.records, Kind.TITLE, guest.tracks[index])
    return empty_track(b"" if row is None else guest.records.data(row))
