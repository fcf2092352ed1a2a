"""MIDI files put together byte by byte."""

import struct

END = "00 ff2f00"
NOTE = "00 903c50 60 803c00"


def chunk(name, data, length=None):
    return name + struct.pack(">I", len(data) if length is None else length) + data


def track(events=NOTE + END, length=None):
    """From hexadecimal digits."""
    return chunk(b"MTrk", bytes.fromhex(events), length)


def header(tracks=1, format=1, division=96, extra=b""):
    return chunk(b"MThd", struct.pack(">HHH", format, tracks, division) + extra)


def smf(*tracks):
    """A well-formed file. Each track is given in hexadecimal, without its End_track."""
    return header(len(tracks)) + b"".join(track(events + END) for events in tracks)


def riff(midi, tail=b""):
    def piece(name, data):
        return name + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)

    return piece(b"RIFF", b"RMID" + piece(b"data", midi) + tail)


def text_event(text, code=0x01):
    assert len(text) < 128
    return f"00 ff{code:02x}{len(text):02x}{text.hex()}"


def vlq(value, padding=0):
    digits = [value >> shift & 0x7F for shift in range(0, value.bit_length() or 1, 7)]
    digits = (digits + [0] * padding)[:4]
    return bytes([digit | 0x80 for digit in digits[:0:-1]] + digits[:1])


def random_events(rng, count, tidy=False):
    """Events of every sort, for `smf`. Tidy ones are encoded as the C csvmidi would."""
    events, running = bytearray(), 0
    statuses = [0x90, 0x90, 0x81, 0xA2, 0xB3, 0xC4, 0xD5, 0xD5, 0xEF, 0xF0, 0xF7, 0xFF, 0xFF]

    def padding():
        return 0 if tidy or rng.random() < 0.95 else rng.randint(1, 3)

    for _ in range(count):
        delta = rng.getrandbits(rng.choice([1, 1, 7, 7, 7, 14, 14, 16]))
        events += vlq(delta, padding())
        status = running if running and rng.random() < 0.6 else rng.choice(statuses)
        if status < 0xF0:
            if status != running or (not tidy and rng.random() < 0.3):
                events.append(status)
            events += bytes(rng.getrandbits(7) for _ in range(1 if status >> 5 == 6 else 2))
        else:
            code, data = _random_data(rng)
            events += bytes([status, code] if status == 0xFF else [status])
            events += vlq(len(data), padding()) + data
        running = status if status < 0xF0 else 0
    return events.hex()


def _random_data(rng):
    fixed = {0x00: 2, 0x20: 1, 0x21: 1, 0x51: 3, 0x54: 5, 0x58: 4}
    code = rng.choice([*range(1, 10), *fixed, 0x59, 0x7F])
    if code == 0x59:
        return code, bytes([rng.randint(-7, 7) & 0xFF, rng.getrandbits(1)])
    return code, rng.randbytes(fixed.get(code, rng.choice([0, 1, 3, 8, 20, 20, 200])))
