"""Lengths of time in words."""

from fractions import Fraction

from midicsv_gui.song.tempo import smpte_rate

_PLAIN_VALUES = (1, 2, 4, 8, 16, 32, 64, 128)
_NOTE_VALUES = (
    {Fraction(1, n): f"1/{n}" for n in _PLAIN_VALUES}
    | {Fraction(3, 2 * n): f"1/{n} dotted" for n in _PLAIN_VALUES}
    | {Fraction(2, 3 * n): f"1/{n} triplet" for n in _PLAIN_VALUES}
)


def note_value(ticks: int, ticks_per_quarter: int) -> str:
    """Such as "1/8 dotted" or "5/16"; in quarter notes where no simple fraction is exact."""
    share = Fraction(ticks, 4 * ticks_per_quarter)
    if share in _NOTE_VALUES:
        return _NOTE_VALUES[share]
    if ticks > 0 and share.denominator in (1, 2, 4, 8, 16):
        return f"{share.numerator}/{share.denominator}"
    return f"{ticks / ticks_per_quarter:.2f} quarters"


def division_text(division: int) -> str:
    if 0 < division <= 32767:
        return f"{division} ticks/quarter"
    if -32768 <= division < 0:
        frames, ticks = smpte_rate(division)
        return f"{frames:.4g} frames a second × {ticks} ticks"
    return ""
