import numpy as np
import pytest

from midicsv_gui.editing.cells.scratch import Scratch
from midicsv_gui.song.records import Col
from tests.support.seeds import seeds
from tests.support.songs import dense_song


@pytest.mark.parametrize("seed", seeds(4))
def test_cells_read_as_last_written_however_many_there_are_and_the_song_keeps_its_own(seed):
    rng, records = np.random.default_rng(seed), dense_song(40, tracks=1).records
    scratch, first, wanted = Scratch(records), records.time.tolist(), records.time.copy()
    for _ in range(20):
        rows = rng.choice(len(records), rng.integers(1, 5), replace=False)
        scratch[Col.TIME][rows] = wanted[rows] = rng.integers(2**40, size=len(rows))
        assert scratch.take(np.arange(len(records))).time.tolist() == wanted.tolist()
    assert records.time.tolist() == first
