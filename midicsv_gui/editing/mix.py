"""Setting a part's volume, pan and effect sends, for the mixer and for `set-mix`."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi.part_messages import part_writes
from midicsv_gui.midi.sysex_frames import with_checksum
from midicsv_gui.song.arrays import Floats, Ints, as_rows, round_half_up
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.history import UNSET, row_of
from midicsv_gui.song.parts.mix import Curve
from midicsv_gui.song.parts.part_state import PartState
from midicsv_gui.song.parts.ports import ports
from midicsv_gui.song.records import Col, Records
from midicsv_gui.song.song import Song

_ALL_VALUES = np.arange(128)
_QUIETEST_HANDLE = 0.25
"""As a share of the peak. From a lower value, one step would move the peak too far."""


class Fader:
    """Moves all of a curve by one of its values, the `handle`, and keeps its shape.

    Volume and sends are scaled, as far as their peak has room. Pan is shifted, and a sweep gets
    narrower where it would pass a side.
    """

    def __init__(self, curve: Curve, tick: float, values: Ints | None = None) -> None:
        """`values` stand in for the curve's, if these were scaled from them and so are rounded."""
        self.curve = curve
        self.source = curve.values if values is None else values
        heard = self.source[curve.heard]
        self._low, self._high = int(heard.min()), int(heard.max())
        self.handle = curve.index_at(tick)
        """The index of the value at the tick or, where that has faded out, of the peak."""
        self._shifts = curve.controller == cc.PAN
        if not self._shifts and self.source[self.handle] < _QUIETEST_HANDLE * self._high:
            self.handle = curve.heard.start + int(heard.argmax())
        self._start = int(self.source[self.handle])
        has_limit = not self._shifts and self._high > 0
        self.highest = self._start * 127 // self._high if has_limit else 127
        """How far the handle can go."""

    def table(self, target: float) -> Ints:
        """What becomes of each value from 0 to 127 when the handle goes to the target."""
        target = min(max(target, 0), self.highest)
        if self._shifts:
            moved = self._shifted(target)
        elif self._start:
            # A fade that is still heard must not become silence.
            moved = np.maximum(_ALL_VALUES * target / self._start, (_ALL_VALUES * target) > 0)
        else:
            moved = np.where(_ALL_VALUES == 0, target, _ALL_VALUES)
        table: Ints = round_half_up(moved).clip(0, 127).astype(np.uint8)
        return table

    def values(self, target: float) -> Ints:
        """The curve's new values. Without automation, those replaced before the first note stay."""
        values = self.table(target)[self.source].astype(np.int32)
        if self._low == self._high:
            unheard = np.flatnonzero(self.source[: self.curve.heard.start] != self._start)
            values[unheard] = self.curve.values[unheard]
        return values

    def _shifted(self, target: float) -> Floats:
        reaches = (target, self._start - self._low), (127 - target, self._high - self._start)
        width = min([1.0, *(room / reach for room, reach in reaches if reach)])
        shifted: Floats = target + (_ALL_VALUES - self._start) * width
        return shifted


def mix_edit(song: Song, changes: Iterable[tuple[Curve, Ints]]) -> Edit:
    """Give the curves these values. One that was only assumed gets a Control_c of its own."""
    records = song.records
    rows, values = [as_rows([])], [as_rows([])]
    in_sysex: defaultdict[int, dict[tuple[int, int], int]] = defaultdict(dict)
    added: list[tuple[int, ...]] = []
    for curve, new in changes:
        channel, controller = curve.part.channel, curve.controller
        changed = (new != curve.values) & ~curve.assumed
        own_rows, own_values = row_of(curve.moments[changed]), new[changed]
        is_control = records.kind[own_rows] == int(Kind.CONTROL)
        rows.append(own_rows[is_control])
        values.append(own_values[is_control])
        for row, value in np.c_[own_rows, own_values][~is_control].tolist():
            # In these messages a pan of 0 is a random one.
            in_sysex[row][channel, controller] = max(value, controller == cc.PAN)
        for note, value in np.c_[curve.bare_notes, new[curve.assumed]].tolist():
            added.append((*_place_before(song, curve, note), channel, controller, value))
    order = np.argsort(all_rows := np.concatenate(rows))
    cells = Edit.set_cells(all_rows[order], {Col.P2: np.concatenate(values)[order]})
    return cells + _rewritten(records, in_sysex) + _inserted(added)


def _place_before(song: Song, curve: Curve, note: int) -> tuple[int, int, int]:
    """The row, track and tick for an opening value: with the part's set-up, and after any reset."""
    records, part = song.records, curve.part
    state = PartState.at(song, np.array([part.number]), np.array([note]))
    row = int(row_of(np.asarray(note)))
    if state.program_moment.item() != UNSET:
        program = records[program_row := int(row_of(state.program_moment)[0])]
        if program.kind is Kind.PROGRAM and program.track in part.tracks:
            return program_row + 1, program.track, program.time
    track, tick = records.track.item(row), records.time.item(row)
    span = next((span for span in song.tracks if span.start < row < span.stop), None)
    if span and state.reset_moment.item() == UNSET:
        first = span.start + 1 + int((records.time[span.start + 1 : row + 1] > 0).argmax())
        if tick > 0 and len(set(ports(song).synth_of(np.array([first - 1, row])).tolist())) == 1:
            return first, track, 0
    # A synth takes a while over a reset, and the song has left it that time by the first note.
    return row, track, tick


def _rewritten(records: Records, settings: dict[int, dict[tuple[int, int], int]]) -> Edit:
    """Put new values into GS and XG messages. They go by row, channel and controller."""
    rows, new = sorted(settings), []
    for row in rows:
        record = records[row]
        opening = b"\xf0" * (record.kind is Kind.SYSEX_PACKET)
        data = bytearray(record.data.removeprefix(opening))
        for channel, parameter, value, at in part_writes(b"\xf0" + data):
            data[at] = settings[row].get((channel, parameter.controller or 0), value)
        new.append(record.with_data(opening + with_checksum(bytes(data))))
    return Edit.set_records(rows, Records.of(new))


def _inserted(added: list[tuple[int, ...]]) -> Edit:
    """Each has the row to go in front of, and its track, tick, channel, controller and value."""
    rows, track, tick, *fields = np.array(sorted(added), dtype=np.int64).reshape(-1, 6).T
    controls = Records.build(track, tick, Kind.CONTROL, *fields)
    return Edit.insert_before(rows, controls)
