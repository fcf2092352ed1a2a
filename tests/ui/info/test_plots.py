import random

import numpy as np
import pytest
from PySide6.QtCore import Qt

from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.notes.distributions import distributions
from midicsv_gui.ui.info.feature import InfoFeature
from tests.support.menus import menu_entry
from tests.support.mischief import random_edit, victim
from tests.support.seeds import seeds
from tests.support.songs import melody, song_of

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def plots(window, open_song, qapp):
    """C, D and C in quarter notes from row 2, a soft C from row 10, and a drum."""
    soft, drum = melody(48, length=350, velocity=20), melody(36, length=5, channel=9)
    open_song(song_of(melody(60, 62, 72), soft, drum))
    menu_entry(window, "View/Panels/Song Info").trigger()
    panel = window.feature(InfoFeature).stack.panel
    panel.tabs.setCurrentIndex(2)
    qapp.processEvents()
    return panel.plots


def click(qtbot, chart, bar, *modifiers):
    qtbot.mouseClick(chart, LEFT, *modifiers, pos=chart.bar_rect(bar).center())


def test_each_note_is_in_the_bar_that_names_it(plots, window):
    named = [
        {name: count for name, count in zip(each.names, chart.counts, strict=True) if count}
        for each, chart in zip(distributions(window.page.document.song), plots.charts, strict=True)
    ]
    assert named == [
        {"C": 3, "D": 1},
        {"16 to 23": 1, "88 to 95": 4},
        {"1/64 or shorter": 1, "dotted 1/8": 1, "1/4": 3},
    ]


def test_a_bar_selects_its_notes_and_the_plots_stay(plots, window, qtbot):
    pitches, velocities, _ = plots.charts
    selection = window.page.document.selection
    click(qtbot, pitches, 0)
    assert selection.rows.tolist() == [2, 3, 6, 7, 10, 11]
    assert (sum(pitches.counts), velocities.selected[11], velocities.counts[11]) == (4, 2, 4)
    click(qtbot, pitches, 2, Qt.KeyboardModifier.ControlModifier)
    assert len(selection) == 8
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Return):
        qtbot.keyClick(velocities, key)
    assert selection.rows.tolist() == [10, 11]


def test_the_plots_are_of_the_selection_also_after_an_edit(plots, window, qtbot):
    document = window.page.document
    document.selection.set([4, 7])
    document.apply(Edit.remove([2, 3]))
    qtbot.waitUntil(lambda: plots.caption.text() == "2 of 4 notes")
    click(qtbot, plots.charts[0], 0)
    assert document.selection.rows.tolist() == [4, 5]
    plots.whole_song.click()
    assert (plots.caption.text(), plots.charts[0].counts[0]) == ("4 notes", 2)


@pytest.mark.parametrize("seed", seeds(5))
def test_any_song_has_distributions(seed):
    song, rng = victim(), random.Random(seed)
    for _ in range(40):
        song.apply(random_edit(rng, song))
        for each in distributions(song):
            counts = each.counts(np.ones(len(song.notes), dtype=bool))
            assert len(counts) == len(each.names) == len(each.marks)
            assert counts.sum() <= len(song.records.rows_of(Kind.NOTE_ON))
