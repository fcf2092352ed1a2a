"""The meaning of notes, controllers, programs and bends."""

from midicsv_gui.midi import controllers as cc
from midicsv_gui.midi import names
from midicsv_gui.midi.instruments.definition import Control, Sound
from midicsv_gui.midi.instruments.part_names import PartNames
from midicsv_gui.midi.messages import BEND_CENTRE
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.meaning.timing import note_value
from midicsv_gui.song.parts.history import UNSET
from midicsv_gui.song.parts.part_state import part_state
from midicsv_gui.song.parts.sound_names import keys_of_row, names_of_row
from midicsv_gui.song.records import MISSING, Record
from midicsv_gui.song.song import Song
from midicsv_gui.song.timing.keys import spelt_note
from midicsv_gui.words import counted

_ABOUT_A_PARAMETER = (*cc.DATA_ENTRIES, *cc.DATA_STEPS, cc.NRPN_LSB, cc.RPN_LSB)
"""Of the selectors only the LSBs: the MSB comes first, when the parameter is not known yet."""
_STANDARD = PartNames(None, Sound())


def channel_meaning(song: Song, row: int, record: Record, middle_c: int) -> str:
    _, first, *_ = record.params
    if record.kind is Kind.PITCH_BEND:
        return bend_text(first, part_state(song, row).bend_range.item())
    if not 0 <= first <= 127:
        return ""
    match record.kind:
        case Kind.CONTROL:
            return _controller(song, row, record)
        case Kind.PROGRAM:
            return _program(names_of_row(song, row).with_program(first))
        case Kind.CHANNEL_AFTERTOUCH:
            return "Pressure on all keys"
        case Kind.POLY_AFTERTOUCH:
            return f"Pressure on {key_text(song, row, middle_c)}"
    return key_text(song, row, middle_c) + note_ending(song, row)


def key_text(song: Song, row: int, middle_c: int) -> str:
    """The key of a note or of aftertouch, with the name that its part has for it."""
    records, key = song.records, song.records.p1.item(row)
    name = spelt_note(song, records.track.item(row), records.time.item(row), key, middle_c)
    drum = keys_of_row(song, row).get(key)
    return f"{drum} ({name})" if drum else name


def note_ending(song: Song, row: int) -> str:
    """What follows the key in the meaning of a note-on or a note-off."""
    records = song.records
    if records.kind.item(row) == Kind.NOTE_OFF or records.p2.item(row) == 0:
        return " off"
    start, off = records.time.item(row), song.partner.item(row)
    if off < 0:
        return "" if start == MISSING else ", never ends"
    return f", {note_value(records.time.item(off) - start, song.ticks_per_quarter)}"


def _program(own: PartNames) -> str:
    words = [own.patch_name]
    if not own.sound.bank_msb == own.sound.bank_lsb == UNSET:
        words.append("bank {}:{}".format(*own.sound.bank))
    if own.definition and own.patch_is_missing:
        words.append(f"not in {own.definition.name}")
    return ", ".join(words)


def bend_text(value: int, reach: float) -> str:
    if not 0 <= value < 2 * BEND_CENTRE:
        return ""
    if value == BEND_CENTRE:
        return "No bend"
    return f"Bend {(value / BEND_CENTRE - 1) * reach:+.2f} semitones of ±{reach:g}"


def _controller(song: Song, row: int, record: Record) -> str:
    _, number, value = record.params
    # Without a definition every part has the same controllers, and its state is not needed.
    own = names_of_row(song, row) if song.definitions.name_controllers else _STANDARD
    control = own.controllers.get(number, Control(f"Controller {number}"))
    name = control.name
    if not 0 <= value <= 127:
        return name
    if value_name := control.value_name(value):
        return f"{name}: {value_name}"
    if not _has_its_usual_job(number, name):
        return name
    if number in cc.SWITCHES:
        return f"{name} {'on' if value >= cc.ON else 'off'}"
    if number in cc.SIDEWAYS:
        return f"{name} {cc.pan_text(value)}"
    if number in _ABOUT_A_PARAMETER and (chosen := part_state(song, row).parameter.item()) != UNSET:
        parameter = names_of_row(song, row).parameter(chosen)
        named = parameter.value_name(value) if number == cc.DATA_MSB else ""
        amount = named or _amount(chosen, number, value)
        return f"{parameter.name}: {amount}" if amount else f"{name}: {parameter.name}"
    return name


def _has_its_usual_job(number: int, name: str) -> bool:
    """A synth may use a pedal's number for a knob, which is neither on nor off."""
    usual = names.CONTROLLERS.get(number, "")[:3].lower()
    return number in (cc.SUSTAIN, *cc.COMMANDS) or usual in name.lower()


def _amount(parameter: int, number: int, value: int) -> str:
    """What a data entry sets its parameter to, in the parameter's unit where that is known."""
    rpn = parameter - cc.REGISTERED
    if number == cc.DATA_LSB and rpn == cc.BEND_RANGE_RPN:
        return counted(value, "cent")
    if number != cc.DATA_MSB:
        return ""
    match rpn:
        case 0 | 5:
            return counted(value, "semitone")
        case 1:
            return f"{(value - 64) * 100 / 64:+.0f} cents"
        case 2:
            return f"{value - 64:+} semitones"
        case cc.MPE_RPN:
            return counted(value, "member channel")
    return str(value)
