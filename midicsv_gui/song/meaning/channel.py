"""The meaning of notes, controllers, programs and bends."""

from midicsv_gui.song import names
from midicsv_gui.song.kinds import DRUM_CHANNEL, Kind
from midicsv_gui.song.meaning import history
from midicsv_gui.song.meaning.history import UNSET, ChannelState, state_after
from midicsv_gui.song.meaning.timing import note_value
from midicsv_gui.song.records import MISSING, Record
from midicsv_gui.song.song import Song
from midicsv_gui.words import counted

BEND_CENTRE = 8192
SWITCHES = (64, 65, 66, 67, 68, 69, 122)
"""Controllers that are on from 64 up."""
SIDEWAYS = (8, 10)
"""Controllers that go from left through centre at 64 to right."""

_DRUM_BANKS = (120, 127)
"""The bank MSBs of drum kits in General MIDI 2 and XG."""
_DEFAULT_BEND_RANGE = 2
_DATA_STEPS = (96, 97)
_SELECTORS = (history.NRPN_LSB, history.RPN_LSB)
"""The MSB usually comes first, when the parameter is not known yet."""

_RPNS = {
    (0, 0): "Pitch bend range",
    (0, 1): "Fine tuning",
    (0, 2): "Coarse tuning",
    (0, 3): "Tuning program",
    (0, 4): "Tuning bank",
    (0, 5): "Modulation depth range",
    (0, 6): "MPE configuration",
    (127, 127): "No parameter",
}
# Makers are free to give NRPNs any meaning; these are the ones that GS and XG agree on.
_NRPNS = {
    (1, 8): "Vibrato rate",
    (1, 9): "Vibrato depth",
    (1, 10): "Vibrato delay",
    (1, 32): "Filter cutoff",
    (1, 33): "Filter resonance",
    (1, 99): "Attack time",
    (1, 100): "Decay time",
    (1, 102): "Release time",
}
_DRUM_NRPNS = {24: "pitch", 26: "level", 28: "pan", 29: "reverb", 30: "chorus"}


def channel_meaning(song: Song, row: int, record: Record, middle_c: int) -> str:
    channel, first, *_ = record.params
    if record.kind is Kind.PITCH_BEND:
        return _bend(first, state_after(song, row, record)) if 0 <= first < 2 * BEND_CENTRE else ""
    if not 0 <= first <= 127:
        return ""
    match record.kind:
        case Kind.CONTROL:
            return _controller(song, row, record)
        case Kind.PROGRAM:
            return _program(first, channel, state_after(song, row, record))
        case Kind.CHANNEL_AFTERTOUCH:
            return "Pressure on all keys"
    name = names.note_name(first, middle_c)
    if channel == DRUM_CHANNEL and first in names.DRUMS:
        name = f"{names.DRUMS[first]} ({name})"
    if record.kind is Kind.POLY_AFTERTOUCH:
        return f"Pressure on {name}"
    if record.kind is Kind.NOTE_OFF or record.params[2] == 0:
        return f"{name} off"
    off = song.partner.item(row)
    if off < 0:
        return name if record.time == MISSING else f"{name}, never ends"
    return (
        f"{name}, {note_value(song.records.time.item(off) - record.time, song.ticks_per_quarter)}"
    )


def _program(program: int, channel: int, state: ChannelState) -> str:
    drums = channel == DRUM_CHANNEL or state.bank_msb in _DRUM_BANKS
    name = names.program_name(program, drums)
    if state.bank_msb == state.bank_lsb == UNSET:
        return name
    return f"{name}, bank {max(state.bank_msb, 0)}:{max(state.bank_lsb, 0)}"


def _bend(value: int, state: ChannelState) -> str:
    if value == BEND_CENTRE:
        return "No bend"
    semitones = _DEFAULT_BEND_RANGE if state.bend_semitones == UNSET else state.bend_semitones
    reach = semitones + max(state.bend_cents, 0) / 100
    return f"Bend {(value / BEND_CENTRE - 1) * reach:+.2f} semitones of ±{reach:g}"


def _controller(song: Song, row: int, record: Record) -> str:
    _, number, value = record.params
    name = names.CONTROLLERS.get(number, f"Controller {number}")
    if not 0 <= value <= 127:
        return name
    if number in SWITCHES:
        return f"{name} {'on' if value >= 64 else 'off'}"
    if number in SIDEWAYS:
        side = "left" if value < 64 else "right"
        return f"{name} centre" if value == 64 else f"{name} {side} {abs(value - 64)}"
    if number in (history.DATA_ENTRY, history.DATA_ENTRY_LSB, *_DATA_STEPS, *_SELECTORS):
        state = state_after(song, row, record)
        if UNSET not in (state.parameter_msb, state.parameter_lsb):
            amount = _amount(state, number, value)
            return f"{_parameter(state)}: {amount}" if amount else f"{name}: {_parameter(state)}"
    return name


def _parameter(state: ChannelState) -> str:
    msb, lsb = key = state.parameter_msb, state.parameter_lsb
    if state.registered:
        return _RPNS.get(key, f"RPN {msb}:{lsb}")
    if msb in _DRUM_NRPNS and lsb in names.DRUMS:
        return f"{names.DRUMS[lsb]} {_DRUM_NRPNS[msb]} (GS/XG)"
    return f"{_NRPNS[key]} (GS/XG)" if key in _NRPNS else f"NRPN {msb}:{lsb}"


def _amount(state: ChannelState, number: int, value: int) -> str:
    """What a data entry sets its parameter to, in the parameter's unit where that is known."""
    rpn = state.parameter_lsb if state.registered and state.parameter_msb == 0 else None
    if number == history.DATA_ENTRY_LSB and rpn == 0:
        return counted(value, "cent")
    if number != history.DATA_ENTRY:
        return ""
    match rpn:
        case 0 | 5:
            return counted(value, "semitone")
        case 1:
            return f"{(value - 64) * 100 / 64:+.0f} cents"
        case 2:
            return f"{value - 64:+} semitones"
    return str(value)
