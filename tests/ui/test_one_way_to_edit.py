"""One operation gives the same records through the roll, the table, a transform and Python."""

import random
import warnings

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

import midicsv_gui as mc
from midicsv_gui.editing.cells.columns import Column
from midicsv_gui.formats.clipboard import records_to_text
from midicsv_gui.formats.files import load, save
from midicsv_gui.song.draft import Draft
from midicsv_gui.song.expressions import select
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.records import Records
from midicsv_gui.transforms.catalogue import TRANSFORMS
from midicsv_gui.ui.roll.options import GRID, SNAP
from midicsv_gui.ui.settings.shared import CARRY_BENDS
from midicsv_gui.ui.table.commands import filling
from tests.support.bands import band
from tests.support.modals import answering, press
from tests.support.seeds import seeds
from tests.support.songs import melody, song_of
from tests.support.transforming import note, track

OPERATIONS = [
    ("roll.move-later", Column.TIME, "time", "time + 240", "shift", 240),
    ("roll.move-a-tick-earlier", Column.TIME, "time", "time - 1", "shift", -1),
    ("roll.move-down", Column.FIELD_2, "note", "note - 1", "transpose", -1),
]


def text_of(song):
    return records_to_text(song.records, ", ")


def gliding_band(seed):
    song = band(seed)
    draft, ons = Draft(song), song.records.take(song.notes.on_row[::3])
    times, keys = ons.time - ons.p1 % 2 * 5, ons.p1 - ons.time % 3
    draft.add(Records.build(ons.track, times, Kind.CONTROL, ons.p0, 84, keys))
    return song.after(draft.edit(""))


def set_in_table(page, rows, column, formula):
    table = page.table.table
    page.document.selection.set(rows)
    table.cells.choose_rows(rows)
    targets = filling.targets(table.song, table.cells.chosen(), Kind.NOTE_ON, column)
    filling.enter(table, targets, f"={formula}")


@pytest.mark.parametrize("seed", seeds(6))
def test_every_route_gives_the_same_records(window, open_song, tmp_path, seed):
    SNAP.set(True)
    GRID.set(8)
    rng, path, bends = random.Random(seed), tmp_path / "song.csv", bool(seed % 3)
    CARRY_BENDS.set(bends)
    save(gliding_band(seed), path)
    page = open_song(load(path).song)
    document, original = page.document, text_of(gliding_band(seed))
    for action, column, field, formula, transform, by in OPERATIONS * 2:
        step = rng.randrange(2, 9)
        where = f"is_on and row % {step} == {rng.randrange(step)}"
        rows, results = np.flatnonzero(select(document.song, where)), {}

        document.selection.set(rows)
        page.roll.setFocus()
        QApplication.processEvents()
        window.commands[action].trigger()
        results["roll"] = text_of(document.song)
        document.undo_stack.undo()

        set_in_table(page, rows, column, formula)
        results["table"] = text_of(document.song)
        document.undo_stack.undo()

        more = {"drums": True} if transform == "transpose" else {"leave_bends": not bends}
        song = document.song
        edit = TRANSFORMS[transform].plan(song, select(song, where), by=by, **more).edit
        results["transform"] = text_of(song.after(edit))

        scripted = mc.load(path)
        with warnings.catch_warnings(action="ignore"):
            scripted.where(where).set(**{field: formula}, leave_bends=not bends)
        scripted.save(tmp_path / "scripted.csv")
        results["python"] = text_of(load(tmp_path / "scripted.csv").song)

        assert results["roll"] != original == text_of(document.song)
        assert results == dict.fromkeys(results, results["roll"]), (action, where)


def test_a_formula_on_the_times_of_note_ons_leaves_no_error(open_song):
    page = open_song(
        song_of(track(melody(*range(60, 70), length=200), (450, Kind.CONTROL, 0, 7, 9)))
    )
    song = page.document.song
    set_in_table(page, song.notes.on_row, Column.TIME, "time + 240")
    assert song.notes.end.tolist() == list(range(440, 2400, 200))
    assert not len(page.document.validation.report)


def test_a_note_that_changes_program_gets_a_banner_until_the_next_edit(window, open_song):
    page = open_song(song_of(track(note(0, 100), (50, Kind.PROGRAM, 0, 40), note(60, 90, 70))))
    set_in_table(page, page.document.song.notes.on_row[:1], Column.TIME, "480")
    assert [notice.text for notice in page.banner.notices] == ["Left 1 note on another program."]
    page.document.undo_stack.undo()
    assert not page.banner.notices


def test_changing_the_resolution_keeps_the_cursor_and_the_loop_on_their_bars(open_song):
    document = open_song(song_of(melody(*range(60, 76)))).document
    document.cursor.set(1920)
    document.loop.set((1920, 5760))
    document.apply(TRANSFORMS["change-resolution"].plan(document.song, to=96).edit)
    assert (document.cursor.value, document.loop.value) == (384, (384, 1152))
    document.undo_stack.undo()
    assert (document.cursor.value, document.loop.value) == (1920, (1920, 5760))


@pytest.mark.parametrize(("answer", "tracks"), [("Cancel", 2), ("Merge Anyway", 1)])
def test_merging_tracks_of_different_ports_asks_first(window, open_song, answer, tracks):
    song = song_of(melody(60), [(0, Kind.MIDI_PORT, 1), *melody(36)])
    open_song(song)
    with answering(press(answer)):
        window.commands["track.merge"].trigger()
    assert len(song.tracks) == tracks


def test_a_part_marked_as_drums_is_one_everywhere_and_when_reopened(window, open_file, tmp_path):
    save(song_of(melody(38)), path := tmp_path / "sampler.mid")
    page = open_file(path)
    window.commands["track.mark-drums"].trigger()
    assert page.roll.keyboard.describe(page.roll.canvas.rect().center()).count(",") == 1
    assert not page.document.modified
    window.commands["file.close"].trigger()
    song = open_file(path).document.song
    assert "Spared 1 drum note" in TRANSFORMS["transpose"].plan(song, by=2).summary


def test_a_part_that_the_song_makes_drums_cannot_be_unmarked(window, open_song):
    open_song(song_of([(0, Kind.CONTROL, 0, 0, 127), (0, Kind.PROGRAM, 0, 0), *melody(38)]))
    window.commands["track.mark-drums"].trigger()
    assert "The song itself makes channel 0 a drum part" in window.banner.notices[0].text


def test_what_is_held_about_a_track_comes_back_with_it(window, open_song):
    document = open_song(song_of(melody(60), melody(62), melody(64))).document
    document.tracks.update(1, muted=True, colour="#123456")
    third = document.tracks.id_of(3)
    window.commands["track.delete"].trigger()
    assert (document.tracks.number_of(third), document.tracks[1].muted) == (2, False)
    document.undo_stack.undo()
    assert (document.tracks[1].muted, document.tracks[1].colour) == (True, "#123456")
