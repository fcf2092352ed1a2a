"""The RIFF wrapper of an .rmi file."""

from midicsv_gui.song.container import Container


def find_data(data: bytes) -> tuple[int, int] | None:
    """Where the MIDI data lies in a sound wrapper."""
    if data[:4] != b"RIFF" or data[8:12] != b"RMID":
        return None
    at = 12
    while data[at : at + 4].strip(b"\0"):
        start = at + 8
        length = int.from_bytes(data[at + 4 : start], "little")
        if data[at : at + 4] == b"data":
            sound = start + length <= len(data) and data.startswith(b"MThd", start)
            return (start, start + length) if sound else None
        at = start + length + length % 2
    return None


def wrap(midi: bytes, container: Container) -> bytes:
    head, tail = container.riff_head, container.riff_tail
    if not head:
        return midi
    old_length = int.from_bytes(head[-4:], "little")
    if len(midi) != old_length:
        if old_length % 2:
            tail = tail.removeprefix(b"\0")
        tail = bytes(len(midi) % 2) + tail
        total = len(head) + len(midi) + len(tail) - 8
        head = b"RIFF" + total.to_bytes(4, "little") + head[8:-4] + len(midi).to_bytes(4, "little")
    return head + midi + tail
