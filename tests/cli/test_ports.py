import subprocess
import sys
from pathlib import Path

COMMAND = [Path(sys.executable).with_name("midicsv-tool"), "ports"]


def test_outputs_and_inputs_are_listed(listener, keyboard):
    listing = subprocess.run(COMMAND, capture_output=True, text=True, check=True).stdout
    outputs, inputs = listing.split("Inputs:")
    assert "Built-in synth" in outputs
    assert listener.name in outputs
    assert keyboard.name in inputs


def test_a_system_that_does_not_answer_is_named_in_plain_words_only():
    errors = subprocess.run(COMMAND, capture_output=True, text=True, check=True).stderr
    assert "No JACK server is running." in errors
    assert all(line.startswith(("No JACK", "The ALSA")) for line in errors.splitlines())
