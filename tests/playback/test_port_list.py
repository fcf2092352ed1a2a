import pytest

from midicsv_gui.errors import MidiCsvError
from midicsv_gui.playback.devices.port_list import BUILT_IN, VIRTUAL, PortList, lasting_names


def ports(*names):
    return PortList({name: f"{name} 2{n}:0" for n, name in enumerate((BUILT_IN, *names, VIRTUAL))})


@pytest.mark.parametrize(
    ("api", "today", "tomorrow"),
    [
        ("alsa", "UM-ONE:UM-ONE MIDI 1 24:0", "UM-ONE:UM-ONE MIDI 1 28:0"),
        (
            "alsa",
            "FLUID Synth (812):Synth input port (812:0) 128:0",
            "FLUID Synth (9):Synth input port (9:0) 129:0",
        ),
        ("jack", "a2j:UM-ONE [24] (playback): MIDI 1", "a2j:UM-ONE [28] (playback): MIDI 1"),
        ("winmm", "UM-ONE 1", "2- UM-ONE 3"),
    ],
)
def test_a_name_outlasts_the_ports_numbers(api, today, tomorrow):
    assert lasting_names([(api, today)]) == lasting_names([(api, tomorrow)])


def test_different_ports_keep_different_names():
    listed = [
        ("alsa", "Box:MIDI 1 24:0"),
        ("alsa", "Box:MIDI 2 24:1"),
        ("alsa", "Box:MIDI 1 28:0"),
        ("core", "Bus 1"),
    ]
    assert lasting_names(listed) == ["Box:MIDI 1", "Box:MIDI 2", "Box:MIDI 1 #2", "Bus 1"]


def test_the_automatic_output_is_a_real_synth_or_the_built_in_one_but_never_a_loop_back():
    loopbacks = "Midi Through:Midi Through Port-0", "IAC Driver Bus 1", "loopMIDI Port"
    assert ports(*loopbacks).automatic == BUILT_IN
    assert ports(*loopbacks, "UM-ONE").automatic == "UM-ONE"


def test_part_of_a_name_finds_a_port_and_an_exact_name_comes_first():
    listed = ports("Synth B2", "Synth B")
    assert [listed.matching(part) for part in ("b2", "synth b", "22:0")] == [
        "Synth B2",
        "Synth B",
        "Synth B",
    ]
    with pytest.raises(MidiCsvError, match=r'"piano".*"Synth B2"'):
        listed.matching("piano")


def test_a_silent_midi_system_is_no_reason_for_the_fault_of_a_port_that_was_listed():
    ports = PortList({BUILT_IN: BUILT_IN}, silent_systems=("No ALSA.",))
    assert ports.explained("input", "It is gone.") == "It is gone."
    assert ports.explained("synth:in", "It is gone.") == "It is gone."
    assert ports.explained(BUILT_IN, "No sound.") == "No sound. No ALSA."
    assert ports.explained(BUILT_IN, "") == ""
