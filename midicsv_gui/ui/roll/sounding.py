"""Which keys are down at the playhead."""

import numpy as np

from midicsv_gui.ui.roll.workspace import Workspace


def sounding_keys(workspace: Workspace) -> dict[int, str]:
    """Each key's colour. What is muted, hidden or in another sequence lights nothing."""
    document, scene, tick = workspace.document, workspace.scene, workspace.document.playhead.value
    if tick is None:
        return {}
    # Drum notes are often shorter than a frame, and would flash by unseen.
    afterglow = workspace.song.ticks_per_quarter / 16
    notes = scene.within(tick - afterglow, tick)
    notes = notes[(scene.end[notes] > tick) | (scene.start[notes] >= tick - afterglow)]
    if workspace.song.format == 2:
        notes = scene.in_active_track(notes)
    ons = workspace.song.records.take(scene.on_row[notes])
    heard = document.solo_channels.value or frozenset(range(16))
    audible = np.isin(ons.p0, list(heard - document.muted_channels.value))
    audible &= ~np.isin(ons.track, list(document.tracks.silent_tracks()))
    notes = notes[audible]
    numbers = scene.colour_numbers(scene.on_row[notes])
    keys = dict(zip(scene.pitch(notes).tolist(), numbers.tolist(), strict=True))
    return {pitch: scene.palette[number] for pitch, number in keys.items()}
