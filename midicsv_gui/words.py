"""Wording shared by the window and the commands."""


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun, such as "1 note" or "1,200 notes"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def single_line(text: str) -> str:
    """The text with one space for each run of spaces, line breaks and unprintable characters."""
    printable = text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
    return " ".join(printable.split())


def excerpt(text: str, most: int) -> str:
    """The start of a file's text, with a space for each character that a terminal would obey."""
    shown = "".join(c if c.isprintable() else " " for c in text[:most])
    return shown + "..." if len(text) > most else shown
