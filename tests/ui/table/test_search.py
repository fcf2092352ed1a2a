import pytest

from midicsv_gui.editing.cells.columns import Column as C
from midicsv_gui.editing.cells.columns import columns_in
from midicsv_gui.progress import no_progress
from midicsv_gui.ui.settings.shared import PLAYING_ORDER
from midicsv_gui.ui.table.bars.find_bar import IN_COLUMN, IN_SELECTION, FindBar
from midicsv_gui.ui.table.commands.search import Query, find


def test_cells_are_found_by_text_number_name_or_meaning(user):
    for query, cells in {
        Query("D4"): [(7, C.FIELD_2), (8, C.FIELD_2)],
        Query("360"): [(16, C.TIME), (17, C.TIME)],
        Query("volume"): [(6, C.FIELD_2)],
        Query("snare"): [(15, C.FIELD_2), (16, C.FIELD_2)],
        Query("tune"): [(1, C.MEANING), (2, C.FIELD_1)],
        Query("tune", match_case=True): [],
        Query("7f 09"): [(13, C.FIELD_2)],
        Query("midi on"): [(13, C.MEANING)],
        Query("program"): [(14, C.TYPE)],
        Query("1/2"): [(9, C.DURATION)],
    }.items():
        found = find(user.document.song, query, no_progress)
        pairs = zip(found.rows.tolist(), found.bits.tolist(), strict=True)
        assert [(row, c) for row, bits in pairs for c in columns_in(bits)] == cells, query


def test_find_steps_through_the_matches_and_wraps_around(user):
    user.press("Ctrl+F")
    user.type("Note_off")
    visited = []
    for key in ("Return", "Return", "F3", "F3", "Shift+F3"):
        user.press(key)
        visited.append(user.current[0])
    assert (visited, user.pane.info.message) == ([5, 10, 16, 5, 16], "Match 3 of 3")
    user.press("Esc")
    assert user.view.hasFocus()


def test_find_follows_the_order_of_the_table(user):
    PLAYING_ORDER.set(True)
    user.press("Ctrl+F")
    user.type("Note_off")
    user.press("Return")
    assert user.current[0] == 16


def test_what_is_not_there_is_said_not_to_be(user):
    user.press("Ctrl+F")
    user.type("oboe")
    user.press("Return")
    assert user.pane.info.message == "“oboe” was not found."


def replace(user, old, new, scope, *keys):
    user.press("Ctrl+H")
    user.pane.prompt(FindBar).scope.setCurrentText(scope)
    user.type(old)
    user.press("Tab")
    user.type(new)
    user.press(*keys)


def test_replace_all_in_a_column_is_one_step(user):
    user.click(4, C.TIME)
    replace(user, "480", "500", IN_COLUMN, "Ctrl+Return")
    assert user.column(C.TIME)[5:8] == ["500"] * 3
    assert (user.lines[0][-3:], user.document.undo_stack.count()) == ("480", 1)


def test_replace_goes_one_match_at_a_time_within_the_selection(user):
    user.select(5, C.FIELD_1, 7, C.FIELD_1)
    replace(user, "0", "3", IN_SELECTION, "Return", "Return")
    assert user.column(C.FIELD_1)[5:8] == ["3", "3", "0"]


def test_part_of_a_text_is_replaced(user):
    user.click(2, C.FIELD_2)
    replace(user, "UN", "im", IN_COLUMN, "Return")
    assert user.text(2, C.FIELD_1) == "Time"


@pytest.mark.parametrize(
    ("typed", "row"),
    [("16", 15), ("999", 18), ("bar 2", 10), ("1:3", 8), ("0.5 s", 5), ("0:01", 8), ("tick 1", 5)],
)
def test_go_to_takes_a_row_a_bar_or_a_time(user, typed, row):
    user.press("Ctrl+G")
    user.type(typed)
    user.press("Return")
    assert (user.current[0], user.view.hasFocus()) == (row, True)
