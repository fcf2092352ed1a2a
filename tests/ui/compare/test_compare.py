import random
import threading

import pytest
from PySide6.QtCore import Qt

from midicsv_gui.formats.files import save
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Col, Record, Records
from midicsv_gui.ui.compare.differences import Differences, Verdict, record_text
from midicsv_gui.ui.compare.feature import CompareFeature
from tests.support.menus import menu_entry
from tests.support.mischief import random_edit, victim
from tests.support.modals import answering, type_path
from tests.support.seeds import seeds
from tests.support.songs import melody, song_of

MARKER = Records.of([Record.of(1, 0, Kind.MARKER, data="Café".encode())])


@pytest.fixture
def compare(window, qtbot):
    """Runs a command, and waits until the panel's summary says what is expected."""

    def compare(command, summary):
        if command:
            menu_entry(window, f"File/{command}").trigger()
        panel = window.feature(CompareFeature).stack.panel
        qtbot.waitUntil(lambda: summary in panel.summary.text())
        return panel

    return compare


@pytest.fixture
def edited(open_file, song_file):
    document = open_file(song_file).document
    document.apply(Edit.set_cells(6, {Col.P2: 100}) + Edit.remove(4) + Edit.insert(2, MARKER))
    return document


def listed(panel):
    model = panel.model
    return [[model.index(r, c).data().strip() for c in range(5)] for r in range(model.rowCount())]


def click(qtbot, panel, row):
    place = panel.table.visualRect(panel.model.index(row, 1)).center()
    qtbot.mouseClick(panel.table.viewport(), Qt.MouseButton.LeftButton, pos=place)


def test_unsaved_edits_are_listed_in_the_order_of_the_song(edited, compare):
    added, removed, changed = listed(compare("Compare with Saved", "3 differences"))
    assert added[:4] == ["Added", "3", "1:1:000", "1, 0, Marker_t, “Café”"]
    assert removed[:4] == ["Removed", "was 5", "1:2:000", "1, 480, Note_on_c, 0, 62, 90"]
    assert (changed[:2], changed[4]) == (["Changed", "7"], "Velocity 90 → 100")


def test_a_click_goes_to_the_record_even_right_after_another_edit(edited, compare, qtbot):
    panel = compare("Compare with Saved", "3 differences")
    edited.apply(Edit.insert(2, MARKER))
    with qtbot.waitSignal(edited.cellRequested) as asked:
        click(qtbot, panel, 2)
    assert (asked.args[0], edited.selection.current) == (7, 7)


def test_a_kind_of_difference_can_be_left_out(edited, compare):
    panel = compare("Compare with Saved", "3 differences")
    panel.filters[Verdict.ADDED].click()
    assert [row[0] for row in listed(panel)] == ["Removed", "Changed"]


def test_the_list_follows_edits_and_saving(edited, compare, window):
    compare("Compare with Saved", "3 differences")
    edited.apply(Edit.remove(2))
    compare(None, "2 differences")
    compare("Save", "The records are the same")
    edited.undo_stack.undo()
    assert listed(compare(None, "1 difference"))[0][0] == "Added"


def test_only_one_comparison_runs_at_a_time(edited, compare, qtbot, monkeypatch):
    compare("Compare with Saved", "3 differences")
    started, release = [], threading.Event()

    def slow(old, new):
        started.append(new)
        release.wait(10)
        return Differences(old, new)

    monkeypatch.setattr("midicsv_gui.ui.compare.comparison.Differences", slow)
    edited.apply(Edit.remove(2))
    qtbot.waitUntil(lambda: len(started) == 1)
    edited.go_to_step(0)
    qtbot.wait(400)
    release.set()
    assert len(started) == 1
    compare(None, "The records are the same")


def test_a_song_is_compared_with_a_file_of_another_format(open_file, song_file, tmp_path, compare):
    save(song_of(melody(60, 62, 65)), tmp_path / "other.csv")
    open_file(song_file)
    with answering(type_path(tmp_path / "other.csv")):
        panel = compare("Compare with File", "2 differences from other.csv")
    assert [row[4] for row in listed(panel)] == ["Note 65 → 64"] * 2


def test_the_panel_says_why_there_is_nothing_to_compare_with(open_song, compare, tmp_path):
    open_song(song_of(melody(60)))
    compare("Compare with Saved", "not been saved yet")
    (tmp_path / "junk.mid").write_bytes(b"\1\2\3")
    with answering(type_path(tmp_path / "junk.mid")):
        panel = compare("Compare with File", "junk.mid: ")
    assert not listed(panel)


def test_a_renumbered_track_is_one_difference():
    low, high = melody(40, 41), melody(80, 81)
    found = Differences(song_of(low, high), song_of(high))
    changes = [found.what_changed(at) for at in range(len(found.verdicts))]
    assert list(filter(None, changes)) == ["Tracks 2 → 1", "Track 2 → 1"]
    assert found.count(Verdict.REMOVED) == 6


def test_every_difference_between_broken_songs_has_words():
    for seed in seeds(60):
        rng, song = random.Random(seed), victim()
        for _ in range(5):
            song.apply(random_edit(rng, song))
        found = Differences(victim(), song)
        assert found.count(Verdict.ADDED) - found.count(Verdict.REMOVED) == len(song) - len(
            victim()
        )
        for at, verdict in enumerate(found.verdicts):
            assert record_text(*found.source(at))
            assert bool(found.what_changed(at)) == (verdict >= Verdict.CHANGED)


def test_both_songs_are_read_in_the_chosen_encoding(open_file, tmp_path, compare, qtbot):
    save(song_of([(0, Kind.LYRIC, "Катюша".encode("cp1251"))]), tmp_path / "song.mid")
    document = open_file(tmp_path / "song.mid").document
    document.apply(Edit.remove(2))
    panel = compare("Compare with Saved", "1 difference")
    document.choose_encoding("cp1252")
    qtbot.waitUntil(lambda: listed(panel)[0][3] == "1, 0, Lyric_t, “Êàòþøà”")


def test_a_removed_note_of_a_part_marked_as_drums_is_named_as_a_drum(open_file, song_file, compare):
    document = open_file(song_file).document
    document.mark_drums({(0, 0): True})
    document.apply(Edit.remove([2, 3]))
    assert "Bongo" in listed(compare("Compare with Saved", "2 differences"))[0][4]
