"""Checking, revalidating, fixing and expressions at a million records."""

import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

from midicsv_gui.checks.checking import check, find_again, find_all
from midicsv_gui.checks.fixing import Extent, plan_repair
from midicsv_gui.formats.files import save
from midicsv_gui.song.edit import Edit
from midicsv_gui.song.expressions import evaluate, select
from midicsv_gui.song.records import Col
from midicsv_gui.song.song import Song
from tests.benchmarks.measure import median_seconds, report
from tests.support.parts import program
from tests.support.songs import dense_song


def revalidation_seconds(song, edit):
    """The median over the edit and its undoing; applying them is not counted."""
    found, times = find_all(song), []
    for _ in range(10):
        change = song.apply(edit)
        start = time.perf_counter()
        found = find_again(song, found, change)
        times.append(time.perf_counter() - start)
        edit = change.inverse
    return median(times)


def revalidation(name, song):
    afresh = median_seconds(lambda: check(Song(song.records)), 3)
    row = int(song.notes.on_row[len(song.notes) // 3])
    edits = {
        "a velocity": Edit.set_cells(row, {Col.P2: 300}),
        "a pitch": Edit.set_cells(row, {Col.P1: song.records.p1[row] + 1}),
        "a time": Edit.set_cells(row, {Col.TIME: 2**27}),
        "an inserted row": Edit.insert(row, song.records.take(row)),
    }
    for what, edit in edits.items():
        seconds = revalidation_seconds(song, edit)
        report(f"Revalidate {what}, {name}", seconds, afresh, "checking afresh", "")


def whole_check(song):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "song.csv")
        save(song, path)
        command = [program("csvmidi"), path, path.with_suffix(".mid")]
        peer = median_seconds(lambda: subprocess.run(command, check=True), 3)
    report(
        "Check every rule", median_seconds(lambda: check(Song(song.records)), 5), peer, "C csvmidi"
    )


def expressions(song):
    columns = [song.records.columns[col].tolist() for col in (Col.KIND, Col.P0, Col.P2)]
    loop = median_seconds(
        lambda: [k < 2 and c == 9 and v < 40 for k, c, v in zip(*columns, strict=True)], 3
    )
    for text in ("channel == 9 and velocity < 40", "bar >= 17", "length > quarter / 8"):
        seconds = median_seconds(lambda text=text: select(song, text))
        report(f"Filter `{text}`", seconds, loop, "Python loop of the first", "100 ms")
    rows = song.notes.on_row
    velocities = song.notes.velocity.tolist()
    loop = median_seconds(lambda: [v * 0.8 + 10 for v in velocities], 3)
    seconds = median_seconds(lambda: evaluate(song, "velocity * 0.8 + 10", rows))
    report("Formula over all notes", seconds, loop, "Python loop", "300 ms")


def main():
    song = dense_song()
    whole_check(song)
    revalidation("16 tracks", song)
    revalidation("one track", dense_song(tracks=1))
    expressions(song)
    song.apply(Edit.set_cells(np.flatnonzero(song.partner >= 0), {Col.P0: 16}))
    revalidation("every row wrong", song)
    report("Fix a million errors", median_seconds(lambda: plan_repair(song, Extent.ERRORS), 1))


if __name__ == "__main__":
    main()
