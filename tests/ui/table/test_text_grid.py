import csv
import io
import random

import pytest

from midicsv_gui.progress import no_progress
from midicsv_gui.ui.table.commands import text_grid
from midicsv_gui.ui.table.commands.text_grid import ABSENT, split
from tests.support.seeds import seeds


@pytest.mark.parametrize("seed", seeds(20))
def test_lines_of_any_lengths_split_as_pythons_csv_wrote_them(seed, monkeypatch):
    monkeypatch.setattr(text_grid, "_CELLS_AT_ONCE", 9)
    rng, texts = random.Random(seed), ["", "60", " 60 ", 'a"b', "a\tb", "a\nb", "é"]
    lines = [rng.choices(texts, k=rng.randint(1, 6)) for _ in range(rng.randint(1, 12))]
    csv.writer(written := io.StringIO(), "excel-tab").writerows(lines)

    grid = split(written.getvalue(), 4, no_progress)

    found = [[grid.texts[at] for at in line if at != ABSENT] for line in grid.cells.tolist()]
    assert found == [line[:4] for line in lines]
    assert grid.first_line == lines[0][:4]
    last = min(max(map(len, lines)), 4) - 1
    assert grid.width == last + 1
    assert grid.column(last) == ["".join(line[last : last + 1]).strip() for line in lines]
