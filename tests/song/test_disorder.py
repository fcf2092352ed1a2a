from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from midicsv_gui.song.disorder import misplaced


def rises(values):
    return list(values) == sorted(values)


def fewest_to_remove(values):
    longest = []
    for index, value in enumerate(values):
        longest.append(1 + max((longest[i] for i in range(index) if values[i] <= value), default=0))
    return len(values) - max(longest, default=0)


@given(st.lists(st.integers(0, 5), max_size=8))
def test_of_the_smallest_answers_the_one_that_keeps_the_earliest_values_is_given(values):
    count = len(values) - fewest_to_remove(values)
    kept = next(c for c in combinations(range(len(values)), count) if rises([values[i] for i in c]))
    assert misplaced(np.array(values)).tolist() == sorted(set(range(len(values))) - set(kept))


@given(
    st.lists(st.tuples(st.integers(0, 199), st.integers(1, 30), st.integers(-200, 200)), max_size=3)
)
def test_shifted_stretches_of_a_long_sequence_cost_no_more_than_they_must(shifts):
    values = np.arange(200) // 2
    for start, length, amount in shifts:
        values[start : start + length] += amount
    out = misplaced(values)
    assert rises(np.delete(values, out).tolist())
    assert len(out) == fewest_to_remove(values.tolist())
