import pytest
from PySide6.QtCore import Qt

from midicsv_gui.song.parts.part_state import drum_notes
from midicsv_gui.song.records import Col
from midicsv_gui.transforms.catalogue import TRANSFORMS
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.settings.numbering import FIRST_NUMBER
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.transforms.counts import CountsDialog
from midicsv_gui.ui.transforms.dialog import TransformDialog
from midicsv_gui.ui.transforms.form import LAST_VALUES
from tests.support.menus import menu_entries, menu_entry
from tests.support.modals import press
from tests.support.songs import melody, song_of


@pytest.fixture
def choose(qtbot, window):
    """Picks a transform from the menu and returns its dialog."""

    def choose(title):
        entries = menu_entries(window).items()
        next(a for path, a in entries if path.startswith("Transform") and title in path).trigger()
        dialog = next(d for d in window.findChildren(TransformDialog) if d.isVisible())
        qtbot.waitUntil(dialog.isActiveWindow, timeout=30_000)
        return dialog

    return choose


@pytest.fixture
def fill(qtbot):
    def fill(dialog, name, text):
        editor = dialog.form.fields[name].editor
        qtbot.keyClick(editor, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        qtbot.keyClicks(editor, text)

    return fill


@pytest.fixture
def apply(qtbot):
    def apply(dialog):
        with qtbot.waitSignal(dialog.accepted, timeout=30_000):
            qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)

    return apply


@pytest.fixture
def says(qtbot):
    return lambda dialog, words: qtbot.waitUntil(
        lambda: words in " ".join(dialog.remarks.sentences), timeout=30_000
    )


def test_the_selection_is_previewed_then_changed_in_one_step(qtbot, open_song, choose, says, apply):
    document = open_song(song_of(melody(60, 62, 64))).document
    document.selection.set(document.song.notes.off_row[1:])
    dialog = choose("Transpose")
    qtbot.keyClicks(dialog.focusWidget(), "-3")
    says(dialog, "Moved 2 notes 3 semitones down.")
    assert not document.modified
    apply(dialog)
    assert document.song.notes.pitch.tolist() == [60, 59, 61]
    assert (document.undo_stack.count(), document.undo_stack.undoText()) == (1, "Transpose")


def test_return_straight_after_typing_applies_what_was_typed(open_song, choose, fill, says, apply):
    document = open_song(song_of(melody(60))).document
    dialog = choose("Transpose")
    says(dialog, "12 semitones")
    fill(dialog, "by", "5")
    apply(dialog)
    assert document.song.notes.pitch.tolist() == [65]
    assert choose("Transpose").form.values()["by"] == 5


@pytest.mark.parametrize(
    ("scope", "pitches"), [("Track 1", [72, 74, 40]), ("The whole song", [72, 74, 52])]
)
def test_the_scope_can_be_widened(open_song, choose, apply, scope, pitches):
    document = open_song(song_of(melody(60, 62), melody(40))).document
    document.selection.set(2)
    dialog = choose("Transpose")
    dialog.scope.setCurrentText(scope)
    apply(dialog)
    assert document.song.notes.pitch.tolist() == pitches


def test_a_bad_value_is_explained_and_escape_changes_nothing(qtbot, open_song, choose, fill, says):
    document = open_song(song_of(melody(60, length=100))).document
    dialog = choose("Quantize")
    fill(dialog, "grid", "fast")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    says(dialog, "Grid: 'fast' is not a length.")
    with qtbot.waitSignal(dialog.rejected):
        qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert not document.modified


def test_what_was_left_out_can_be_selected_until_the_next_edit(open_song, choose, apply):
    page = open_song(song_of(melody(60, 5)))
    apply(choose("Double Notes (Chorus)"))
    assert "Did not double 1 note" in page.banner.notices[0].text
    page.banner.notices[0].buttons["Select Them"]()
    assert page.document.song.records.p1[page.document.selection.rows].tolist() == [5]
    page.document.undo_stack.undo()
    assert page.banner.notices == []


def test_channels_are_typed_as_the_preference_numbers_them(open_song, choose, fill, apply):
    FIRST_NUMBER.set(1)
    document = open_song(song_of(melody(60, channel=1), melody(62, channel=2))).document
    dialog = choose("Extract Channel")
    assert dialog.form.fields["channel"].editor.text() == "10"
    fill(dialog, "channel", "2")
    apply(dialog)
    assert document.song.notes.pitch.tolist() == [60]


def test_a_cut_starts_as_the_span_of_the_selection(open_song, choose, apply):
    document = open_song(song_of(melody(60, 62, 64))).document
    document.selection.set(document.song.notes.on_row[1])
    apply(choose("Cut Time"))
    assert document.song.notes.pitch.tolist() == [60, 64]
    assert document.song.notes.start.tolist() == [0, 480]


def test_a_generator_makes_a_song_when_none_is_open(window, choose, apply):
    apply(choose("Random Melody"))
    assert len(window.document.song.notes) == 32
    assert window.document.modified
    assert len(window.document.selection) == 64


def test_a_generator_is_heard_with_no_song_open_and_cancel_leaves_none(
    qtbot, window, listener, choose
):
    window.feature(PlaybackFeature).choose_port(listener.name)
    dialog = choose("Drum Pattern")
    dialog.form.fields["pattern"].set_value("Cowbell: x")
    press("Listen")(dialog)
    qtbot.waitUntil(lambda: not dialog.listen.isChecked(), timeout=30_000)
    qtbot.waitUntil(lambda: 56 in listener.notes, timeout=30_000)
    dialog.reject()
    assert not window.has_song


def test_every_dialog_fits_and_starts_with_its_defaults_despite_junk(open_song, choose):
    open_song(song_of(melody(60)))
    junk = {t.name: {a.name: [{}] for a in t.arguments} | {"gone": 1} for t in TRANSFORMS.values()}
    LAST_VALUES.set(junk)
    for transform in TRANSFORMS.values():
        dialog = choose(f"/{transform.title}")
        shown = {
            name: str(value).removesuffix(".0") for name, value in dialog.form.values().items()
        }
        for argument in transform.arguments:
            assert shown[argument.name] in (str(argument.initial), "1:1:000", "2:1:000")
        assert dialog.height() < 680
        dialog.reject()


def test_the_result_is_heard_before_it_is_applied(qtbot, window, listener, open_song, choose):
    document = open_song(song_of(melody(60, length=100_000))).document
    window.feature(PlaybackFeature).choose_port(listener.name)
    dialog = choose("Transpose")
    press("Listen")(dialog)
    qtbot.waitUntil(lambda: listener.notes == [72], timeout=30_000)
    dialog.reject()
    qtbot.waitUntil(lambda: any(m[:2] == b"\x80\x48" for m in listener.messages), timeout=30_000)
    assert not document.modified


def test_a_part_that_is_marked_as_drums_is_listened_to_as_drums(qtbot, open_song, choose):
    document, heard = open_song(song_of(melody(60))).document, []
    document.mark_drums({(0, 0): True})
    document.previewRequested.disconnect()
    document.previewRequested.connect(lambda song, _: heard.append(song))
    press("Listen")(choose("Humanize"))
    qtbot.waitUntil(lambda: bool(heard))
    assert drum_notes(heard[0]).all()


def test_events_are_counted_for_the_song_and_the_selection(qapp, window, open_song):
    open_song(song_of(melody(60, 62))).document.selection.set(2)
    menu_entry(window, "Transform/Count Events").trigger()
    press("Copy")(window.findChild(CountsDialog))
    lines = qapp.clipboard().text().splitlines()
    assert lines[0] == "Type\tIn the song\tSelected"
    assert "Note_on_c\t2\t1" in lines
    assert lines[-1] == "Total\t8\t1"


def test_what_is_being_typed_in_a_cell_is_entered_before_a_dialog_opens(qtbot, window, open_song):
    page = open_song(song_of(melody(60)))
    page.table.show_cell(2, Col.P1)
    qtbot.keyClick(page.table.view, "7")
    menu_entry(window, "Transform/Transpose").trigger()
    assert page.document.song.records.p1[2] == 7
    window.findChild(TransformDialog).reject()


def test_values_from_another_running_editor_are_kept(open_song, choose, apply, monkeypatch):
    monkeypatch.setattr(Setting, "declared", [])
    open_song(song_of(melody(60)))
    dialog = choose("Transpose")
    Setting(LAST_VALUES.key, {}).set({"quantize": {"grid": "1/4"}})
    apply(dialog)
    assert choose("Quantize").form.values()["grid"] == "1/4"
