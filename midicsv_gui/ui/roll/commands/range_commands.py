"""Commands for the range in the ruler, across all tracks."""

from collections.abc import Callable

from midicsv_gui.editing.outcome import Outcome
from midicsv_gui.editing.ranges import operations as ranges
from midicsv_gui.errors import MidiCsvError
from midicsv_gui.song.timing.marks import loop_range, looseness, section_at
from midicsv_gui.ui.roll.commands.clipboard import copy_passage, pasted_passage
from midicsv_gui.ui.roll.commands.range_history import RangeHistory, RangeState
from midicsv_gui.ui.roll.view.grid import whole_tick
from midicsv_gui.ui.roll.workspace import Workspace


class RangeCommands:
    """An instance serves for one command, after which the range is where its music has gone."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._document = workspace.document
        self._song = workspace.song
        self._early = looseness(self._song)
        self._before = RangeState.of(self._document)

    def pick_section(self, tick: float) -> bool:
        """Returns whether there is a section there."""
        section = section_at(self._song, whole_tick(tick), self._workspace.part.track)
        if section is None:
            self._document.reported.emit("The song ends before this.")
        else:
            self._workspace.hold_range(section)
        return section is not None

    def loop_at_loop_points(self) -> None:
        if (span := loop_range(self._song, self._workspace.part.track)) is None:
            raise MidiCsvError("The song has no loop points.")
        self._document.loop.set(span)
        self._document.looping.set(True)

    def duplicate(self) -> None:
        first, last = self._range
        if self._apply(
            "Repeat", lambda: ranges.repeat_range(self._song, first, last, 1, self._early)
        ):
            self._hold(last, last - first)

    def copy(self) -> None:
        first, last = self._range
        copy_passage(
            self._workspace, lambda: ranges.copy_range(self._song, first, last, self._early)
        )
        self._document.reported.emit(
            f"Copied {ranges.span_text(self._song, first, last)} of all tracks."
        )

    def cut(self) -> None:
        first, last = self._range
        self.copy()
        if self._apply("Cut", lambda: ranges.cut_range(self._song, first, last, self._early)):
            self._drop(first)

    def delete(self) -> None:
        first, last = self._range
        self._apply("Clear", lambda: ranges.clear_range(self._song, first, last, self._early))

    def crop(self) -> None:
        first, last = self._range
        if self._apply("Keep", lambda: ranges.crop_range(self._song, first, last, self._early)):
            self._drop(0)
            self._workspace.viewport.frame_time(0, last - first)

    def move(self, to: int) -> None:
        first, last = self._range
        if self._apply("Move", lambda: ranges.move_range(self._song, first, last, to, self._early)):
            self._hold(to if to < first else to - (last - first), last - first)

    def paste(self, tick: int) -> None:
        """The cursor moves on, so that pasting again continues the passage."""
        from midicsv_gui.editing.merging.inserting import paste_range

        passage = pasted_passage(self._workspace)
        outcome, end = self._workspace.work(
            "Pasting", lambda: paste_range(self._song, tick, passage, self._early)
        )
        if self._apply("Paste", lambda: outcome):
            self._document.detect_encoding()
            self._document.cursor.set(end)
            self._hold(tick, end - tick)

    @property
    def _range(self) -> tuple[int, int]:
        if self._document.loop.value is None:
            raise MidiCsvError(
                "There is no range. Drag one in the ruler, or click between markers."
            )
        return self._document.loop.value

    def _apply(self, verb: str, edit: Callable[[], Outcome]) -> bool:
        return self._workspace.apply(lambda: edit().named(f"{verb} Range")) is not None

    def _hold(self, first: int, length: int) -> None:
        """Dragging the range made it loop, which would keep the new song from playing through."""
        if self._document.playhead.value is None:
            self._document.looping.set(False)
        self._workspace.hold_range((first, first + length))
        self._workspace.viewport.reveal_tick(first)
        self._record()

    def _drop(self, cursor: int) -> None:
        self._document.looping.set(False)
        self._document.loop.set(None)
        self._document.cursor.set(cursor)
        self._record()

    def _record(self) -> None:
        history = self._workspace.findChild(RangeHistory) or RangeHistory(self._workspace)
        history.record(self._before)
