"""Tab-separated text from the clipboard, split into its cells."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import count

import numpy as np

from midicsv_gui.progress import Progress
from midicsv_gui.song.arrays import Ints, Mask

ABSENT = -1
"""In place of a cell that its line is too short to have."""

_CELL = re.compile(r'(?:"((?:[^"]|"")*)"(?=[\t\n])|([^\t\n]*))([\t\n])')
_NUMBERS_WITH_COMMAS = re.compile(r"(?: *-?[0-9]+(?:, +-?[0-9]+){1,2} *\n){2,}")
_CELLS_AT_ONCE = 2**16


@dataclass(frozen=True)
class TextGrid:
    """With an object for each line, the garbage collector would stop the window to visit them."""

    texts: list[str]
    """Each different text once, and then the empty one that `ABSENT` picks."""
    cells: Ints
    """By line and column: places in `texts`."""

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return int(self.cells.shape[1])

    @property
    def first_line(self) -> list[str]:
        return [self.texts[at] for at in self.cells[0].tolist() if at != ABSENT]

    def column(self, across: int) -> list[str]:
        """Without the spaces around each text."""
        return [self.texts[at].strip() for at in self.cells[:, across].tolist()]

    def take(self, lines: Ints | Mask | slice) -> "TextGrid":
        return TextGrid(self.texts, self.cells[lines])


def split(text: str, most_columns: int, progress: Progress) -> TextGrid:
    """The cells beyond `most_columns` are dropped."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.endswith("\n"):
        text += "\n"
    if _NUMBERS_WITH_COMMAS.fullmatch(text):
        text = re.sub(", +", "\t", text)
    places: defaultdict[str, int] = defaultdict(count().__next__)
    parts: list[Ints] = []
    found: list[int] = []
    at = width = 0
    while at < len(text):
        stop = text.index("\n", at) + 1
        if '"' in (line := text[at : stop - 1]):
            cells, stop = _quoted_cells(text, at)
        else:
            cells = line.split("\t")
        del cells[most_columns:]
        found += map(places.__getitem__, cells)
        found += [ABSENT] * (most_columns - len(cells))
        at, width = stop, max(width, len(cells))
        if len(found) >= _CELLS_AT_ONCE or at == len(text):
            parts.append(np.array(found, dtype=np.int32))
            found.clear()
            progress(at / len(text))
    return TextGrid([*places, ""], np.concatenate(parts).reshape(-1, most_columns)[:, :width])


def _quoted_cells(text: str, at: int) -> tuple[list[str], int]:
    """The cells of the line that starts there, and where the next line starts."""
    cells = []
    for cell in _CELL.finditer(text, at):
        cells.append(cell[2] or (cell[1] or "").replace('""', '"'))
        if cell[3] == "\n":
            break
    return cells, cell.end()
