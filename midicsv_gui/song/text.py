"""A song's text is bytes. This decodes it for display and encodes what the user types."""

from collections.abc import Iterable


def detect_encoding(texts: Iterable[bytes]) -> str:
    """The codec in which a song's texts read best."""
    try:
        for text in texts:
            text.decode("utf-8")
    except UnicodeDecodeError:
        return "latin-1"
    return "utf-8"


def decode(data: bytes, encoding: str) -> str:
    return data.decode(encoding, errors="replace")


def encode(text: str, encoding: str) -> bytes:
    """In the song's encoding where that can hold the text, else in UTF-8."""
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:
        return text.encode("utf-8")
