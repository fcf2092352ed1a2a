"""Each output has an instrument definition, whose names show all over the window."""

import threading

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QPushButton

from midicsv_gui.editing.cells.columns import Column
from midicsv_gui.formats import definition_files
from midicsv_gui.formats.definition_files import listings, load_definition
from midicsv_gui.formats.definition_folders import PATH_VARIABLE, imported_folder
from midicsv_gui.formats.midi.writer import write_midi
from midicsv_gui.midi.instruments.definition import Sound
from midicsv_gui.playback.devices.port_list import BUILT_IN, PortList
from midicsv_gui.playback.engine.protocol import Line, Traffic
from midicsv_gui.progress import no_progress
from midicsv_gui.song.kinds import Kind
from midicsv_gui.song.parts.parts import parts
from midicsv_gui.ui.document.document import Document
from midicsv_gui.ui.playback.definitions.dialog import DefinitionDialog
from midicsv_gui.ui.playback.definitions.output_definitions import BY_MODE, Choice
from midicsv_gui.ui.playback.feature import PlaybackFeature
from midicsv_gui.ui.playback.monitor import Monitor
from midicsv_gui.ui.playback.settings import OUTPUT
from midicsv_gui.ui.roll.lanes.lane import Lane
from midicsv_gui.ui.roll.widgets.keyboard import Keyboard
from midicsv_gui.ui.settings.setting import Setting
from midicsv_gui.ui.table.commands.search import Query, find
from midicsv_gui.ui.table.editors.cell_editor import CellEditor
from midicsv_gui.ui.tracks.feature import TracksFeature
from tests.support import modals
from tests.support.audio import soundfont
from tests.support.instruments import INS, patch, written
from tests.support.menus import menu_entry
from tests.support.songs import melody, song_of
from tests.support.soundfonts import chunk, tone_font
from tests.support.transforming import events


def band():
    keys = [*patch(0, 4, 81, 2), (0, Kind.CONTROL, 0, 70, 99), *melody(60)]
    return song_of(keys, [*patch(9, 0), *melody(36, channel=9), *patch(9, 1, time=480)])


def instruments(song):
    return [own[0].instrument_name for own in parts(song)]


def connect(window, *names):
    feature = window.feature(PlaybackFeature)
    feature.link.ports.set(PortList({name: name for name in (*names, BUILT_IN)}))
    return feature.definitions


@pytest.fixture(autouse=True)
def acme(tmp_path, monkeypatch):
    monkeypatch.setenv(PATH_VARIABLE, str(tmp_path / "installed"))
    return Choice("Acme Tone-1", str(written(tmp_path / "installed")))


@pytest.fixture
def dialog(window):
    connect(window, "Rack")
    menu_entry(window, "Playback/Output/Instrument Definition").trigger()
    return window.findChild(DefinitionDialog)


def test_a_definition_is_found_by_searching_and_is_remembered(
    dialog, open_song, qtbot, until, start_editor
):
    song = open_song(band()).document.song
    assert dialog.output.currentText() == "Rack"
    qtbot.keyClicks(dialog.search, "tone 1r")
    qtbot.keyClick(dialog.search, Qt.Key.Key_Down)
    until(lambda: dialog.about.text().startswith("7 patches, 2 lists of drum keys"))
    qtbot.keyClick(dialog.search, Qt.Key.Key_Return)
    until(lambda: instruments(song) == ["Ember Pad", "Garage"])

    OUTPUT.set("Rack")
    for setting in Setting.declared:
        setting.forget()
    window = start_editor()
    connect(window)
    window.add_document(Document(song := band()))
    until(lambda: instruments(song) == ["Ember Pad", "Garage"])


def test_importing_copies_a_good_file_and_names_the_line_of_a_bad_one(dialog, tmp_path):
    # Or it would be taken for one of the dialogs to answer.
    dialog.hide()
    for name, text in {"bad.midnam": "<a>\n</b>", "box.ins": INS}.items():
        with modals.answering(modals.type_path(written(tmp_path, name, text))):
            dialog.import_button.click()
        assert ("bad.midnam, line 2" in dialog.about.text()) == (name == "bad.midnam")
    assert dialog.choices == {"Rack": Choice("Box 2", str(imported_folder() / "box.ins"))}
    with modals.answering(modals.press("Remove")):
        dialog.remove_button.click()
    assert (dialog.choices, list(imported_folder().iterdir())) == ({"Rack": BY_MODE}, [])
    assert (tmp_path / "box.ins").exists()


def test_the_built_in_synth_has_its_soundfont_and_a_track_its_own_output(
    window, open_song, until, acme
):
    presets = load_definition(listings(soundfont())[0]).channels[0].patches
    piano = next(each.name for each in presets if each[1:3] == (4, 0))
    document = open_song(band()).document
    definitions = connect(window)
    definitions.choose({"Rack": acme})
    document.tracks.update(2, output="Rack")
    until(lambda: instruments(document.song) == [piano, "Garage"])
    definitions.choose({BUILT_IN: BY_MODE})
    assert instruments(document.song) == ["variation 81 of Electric Piano 1", "Garage"]


def test_a_file_that_has_moved_is_found_and_one_that_is_gone_is_reported(window, until, acme):
    definitions = connect(window, "Rack")
    definitions.choose({"Rack": acme._replace(path=f"{acme.path}.old")})
    until(lambda: definitions.of("Rack"))
    definitions.choose({"Rack": Choice("Lost", f"{acme.path}.old")})
    until(lambda: window.banner.notices)
    assert "Rack cannot be read" in window.banner.notices[0].text


def test_the_names_show_in_the_table_the_tracks_and_the_roll(window, open_song, until, acme):
    page = open_song(band())
    document, workspace = page.document, page.roll.workspace
    workspace.lanes.set(["cc70", "program"])
    connect(window, "Rack").choose({"Rack": acme})
    lines = window.feature(TracksFeature).panel.model
    until(lambda: [line.title for line in lines.lines] == ["Ember Pad", "Garage (drums)"])
    assert page.table.model.index(4, Column.MEANING).data() == "Ember Pad, bank 81:2"
    assert find(document.song, Query("oil dr"), no_progress).rows.tolist() == [11, 12]
    plots = {lane.plot.title: lane.plot for lane in page.findChildren(Lane)}
    assert plots["CC 70 Wave"].text(99) == "99 Pulse"
    assert plots["Program"].text(0, 0) == "0 Frost Pad"

    document.set_part(2, 9)
    for tick, drum in {0: "Oil Drum", 480: "Wok"}.items():
        document.cursor.set(tick)
        place = QPointF(5, workspace.viewport.y(36) + 1)
        assert page.findChild(Keyboard).describe(place) == f"{drum}, C2 (36)"


def test_a_patch_is_completed_and_typed_with_its_bank_in_one_step(
    window, open_song, until, qtbot, acme
):
    page = open_song(song_of([*patch(0, 0), *melody(60)]))
    song, view = page.document.song, page.table.view
    connect(window, "Rack").choose({"Rack": acme})
    until(lambda: instruments(song) == ["Felt Piano"])
    page.table.table.cells.choose_cell(2, Column.FIELD_2)
    qtbot.keyClick(view, "t")
    editor = view.findChild(CellEditor)
    qtbot.keyClicks(editor, "ow")
    assert (editor.text(), editor.accessibleName()) == ("tow", "Program")
    assert editor.completion.currentCompletion() == "Tower Bell"
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    assert events(song, Kind.CONTROL, Kind.PROGRAM) == patch(0, 4, 81, 3)
    assert page.document.undo_stack.count() == 1


def test_the_monitor_names_messages_as_their_port_does(window, until, acme):
    definitions, link = connect(window, "Rack"), window.feature(PlaybackFeature).link
    definitions.choose({"Rack": acme})
    until(lambda: definitions.of("Rack"))
    monitor = Monitor(link, definitions.of)
    traffic = {"C0 04": Sound(0, program=4), "B0 14 01": Sound(), "99 24 40": Sound(9, drums=True)}
    lines = [
        Line(0.0, False, port, sound, bytes.fromhex(message))
        for port in ("Rack", "Other")
        for message, sound in traffic.items()
    ]
    link.traffic.emit(Traffic(lines, 0))
    until(monitor.lines.rowCount)
    subjects = [monitor.lines.index(row, 4).data().split(", ")[1] for row in range(6)]
    assert subjects[:3] == ["4 Tine Keys", "20 Grit", "36 Oil Drum"]
    assert subjects[3:] == ["4 Electric Piano 1", "20", "36 Bass Drum 1"]


def test_an_rmi_has_the_names_of_its_own_bank(window, open_file, until, tmp_path):
    soundfont()
    song = song_of([*patch(0, 5, 8), *melody(60)], [*patch(1, 5), *melody(60, channel=1)])
    midi = chunk(b"data", write_midi(song.records, song.container, no_progress))
    bank = tone_font({(0, 5): 60})
    tags = chunk(b"LIST", b"INFO", chunk(b"DBNK", b"\x08\0"))
    path = written(tmp_path, "song.rmi", chunk(b"RIFF", b"RMID", midi, tags, bank))
    song = open_file(path).document.song
    connect(window)
    until(lambda: instruments(song)[0] == "tone")
    assert instruments(song)[1] != "tone"


def test_the_outputs_page_shows_and_changes_each_definition(window, qtbot):
    connect(window, "Rack")
    qtbot.addWidget(page := window.preference_pages["Outputs"]())

    def button():
        buttons = page.widget().findChildren(QPushButton)
        return next(each for each in buttons if each.accessibleName().endswith("of Rack"))

    button().click()
    dialog = page.findChild(DefinitionDialog)
    qtbot.keyClicks(dialog.search, "acme")
    dialog.accept()
    assert button().text() == "Acme Tone-1"


def test_the_chooser_answers_while_a_definition_is_being_read(dialog, qtbot, until, monkeypatch):
    started, free, load = threading.Event(), threading.Event(), definition_files.load_definition

    def slowly(listing):
        started.set()
        assert free.wait(20)
        return load(listing)

    monkeypatch.setattr(definition_files, "load_definition", slowly)
    qtbot.keyClicks(dialog.search, "tone 1r")
    qtbot.keyClick(dialog.search, Qt.Key.Key_Down)
    until(started.is_set)
    assert dialog.about.text() == "Reading…"
    free.set()
    until(lambda: dialog.about.text().startswith("7 patches"))
