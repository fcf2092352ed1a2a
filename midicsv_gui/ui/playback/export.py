"""File > Export > WAV Audio."""

from pathlib import Path

from midicsv_gui.playback.devices.port_list import BUILT_IN
from midicsv_gui.playback.synth.render import render
from midicsv_gui.playback.timeline.timeline import Timeline
from midicsv_gui.progress import Progress
from midicsv_gui.song.timing.tempo import format_seconds
from midicsv_gui.ui.playback.settings import SOUNDFONT
from midicsv_gui.ui.playback.timeline_sync import wanted_mix
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.file_dialogs import choose_target
from midicsv_gui.ui.widgets.notice import Notice
from midicsv_gui.ui.widgets.tasks import run_task
from midicsv_gui.words import counted


def export_wav(shell: Shell) -> None:
    """What is muted stays out. Everything else goes to the built-in synth, however it is routed."""
    document = shell.document
    suggested = (document.path.value or Path(document.name)).with_suffix(".wav")
    chosen = choose_target(shell, "Export WAV Audio", suggested, {"WAV audio (*.wav)": "wav"})
    if chosen is None:
        return
    path, song, soundfont = chosen[0], document.song.snapshot(), SOUNDFONT.value
    routing = wanted_mix(document).renamed(lambda _: BUILT_IN)
    warnings: list[str] = []

    def work(progress: Progress) -> str:
        timeline = Timeline(song, routing)
        seconds = render(timeline, path, soundfont, progress, warnings.append)
        text = f"Wrote {path.name}, {format_seconds(seconds, 0)} long."
        if routing.silent_tracks or routing.silent_parts:
            text += " What is muted was left out."
        if len(timeline.skipped):
            text += f" Skipped {counted(len(timeline.skipped), 'record')} that cannot be sent."
        return text

    document.reported.emit(run_task(shell, f"Rendering {path.name}", work, wait=True))
    for warning in warnings:
        document.notify(Notice(warning, "warning", topic="export"))
