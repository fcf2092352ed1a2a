"""Controller numbers, and what sort of thing each controller is."""

BANK_MSB, BANK_LSB = BANKS = 0, 32
DATA_MSB, DATA_LSB = DATA_ENTRIES = 6, 38
DATA_STEPS = 96, 97
"""Data Increment and Decrement, which count each time they are sent."""
NRPN_LSB, NRPN_MSB, RPN_LSB, RPN_MSB = SELECTORS = 98, 99, 100, 101
VOLUME, PAN, SUSTAIN, TIMBRE = 7, 10, 64, 74
MODULATION, EXPRESSION, SOFT_PEDAL, REVERB, CHORUS = 1, 11, 67, 91, 93
ALL_SOUND_OFF = 120
RESET_CONTROLLERS = 121
LOCAL_CONTROL = 122
ALL_NOTES_OFF = 123
OMNI_OFF, MONO, POLY = 124, 126, 127
CHANNEL_MODES = tuple(range(120, 128))

ON = 64
"""A switch is on from this value up."""
SWITCHES = (64, 65, 66, 67, 68, 69, LOCAL_CONTROL)
HOLDING_PEDALS = 64, 66, 69
"""Sustain, sostenuto and hold 2: those that keep a note sounding after its note-off."""
SIDEWAYS = 8, 10
"""Balance and pan, which go from left through centre at 64 to right."""
PORTAMENTO_CONTROL = 84
"""Its value is the key from which the next note glides."""
FOR_NEXT_NOTE = PORTAMENTO_CONTROL, 88
"""The other is High Resolution Velocity."""
LOOP_POINTS = 110, 111, 116, 117, 118, 119
"""Where game music loops: 110 and 111 in RPG Maker and HMI, 116 to 119 in XMIDI and EMIDI."""
EVENTS = (*DATA_STEPS, *FOR_NEXT_NOTE, *LOOP_POINTS)
"""Controllers that set no level, so that a repeat of one is not redundant."""
COMMANDS = (*BANKS, *DATA_ENTRIES, *DATA_STEPS, *SELECTORS, *CHANNEL_MODES)
"""Controllers whose order matters, because they change what others mean."""
LEVELS = tuple(number for number in range(128) if number not in COMMANDS + EVENTS)
"""Controllers that simply hold a value until the next."""
CLEARED_BY_RESET = (1, 11, 33, 43, 64, 65, 66, 67, *SELECTORS)
"""What Reset All Controllers resets, along with bend and pressure."""

_DEFAULTS = {7: 100, 8: 64, 10: 64, 11: 127, 91: 40, 122: 127} | dict.fromkeys(range(70, 80), 64)

REGISTERED = 1 << 14
"""Set in the number of an RPN. The bits below hold a parameter's MSB and LSB."""
BEND_RANGE_RPN, MPE_RPN = 0, 6
"""The LSBs of two registered parameters whose MSB is 0."""
LOWER_MANAGER = 0
MPE_MANAGERS = LOWER_MANAGER, 15
"""The channels on which an MPE zone is set up."""
DEFAULT_BEND_RANGE, MPE_BEND_RANGE = 2, 48
"""Semitones: on any channel, and on the member channels of an MPE zone."""
NO_PARAMETER = 127
"""Both selectors have this value while data entry goes nowhere."""
DRUM_NRPN_MSBS = (*range(0x14, 0x20), *range(0x30, 0x38))
"""In GS and XG these edit one drum of a kit. The LSB is the drum's key."""

_RPN_DEFAULTS = {0: (DEFAULT_BEND_RANGE, 0), 1: (64, 0), 2: (64, 0), 3: (0,), 4: (0,), 5: (0, 64)}
"""Bend range, fine and coarse tuning, tuning program and bank, and modulation depth."""
_RELATIVE_NRPN_MSBS = (0x01, *range(0x14, 0x1A))
"""In GS and XG these are offsets from the sound's own vibrato, filter, envelope and pitch."""


def pan_text(value: int) -> str:
    return "centre" if value == 64 else f"{'left' if value < 64 else 'right'} {abs(value - 64)}"


def default_value(controller: int) -> int:
    """The controller's value on a General MIDI synth that has just been switched on."""
    return _DEFAULTS.get(controller, 0)


def default_entries(parameter: int) -> tuple[int, ...]:
    """The data entry MSB and LSB of an RPN or NRPN, as far as a standard gives their defaults."""
    if parameter == REGISTERED | MPE_RPN:
        return (0,)
    if parameter & REGISTERED:
        return _RPN_DEFAULTS.get(parameter - REGISTERED, ())
    return (64, 0) if parameter >> 7 in _RELATIVE_NRPN_MSBS else ()
