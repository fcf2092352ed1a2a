"""The installed programs, run as a user runs them: on a real X screen, with real ports.

`packaging/try-install` points MIDICSV_GUI_PROGRAMS at each kind of installation in turn.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from midicsv_gui.assets import EXAMPLES
from midicsv_gui.formats.files import save
from midicsv_gui.version import __version__
from tests.support.commands import our_command
from tests.support.jack import PATIENCE, wait_until
from tests.support.parts import program
from tests.support.songs import melody, song_of
from tests.support.systems import skip_on_windows

PROGRAMS = os.environ.get("MIDICSV_GUI_PROGRAMS")


def installed(name):
    return [Path(PROGRAMS, name)] if PROGRAMS else our_command(name)


@pytest.fixture(scope="module")
def display():
    skip_on_windows("X server")
    command = [program("Xvfb"), "-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield f":{int(server.stdout.readline())}"
        server.terminate()


class Editor:
    def __init__(self, display, folder, arguments):
        self._env = os.environ | {
            "DISPLAY": display,
            "QT_QPA_PLATFORM": "xcb",
            "MIDICSV_GUI_HOME": str(folder / "home"),
        }
        self.process = subprocess.Popen(
            [*installed("midicsv-gui"), *arguments],
            env=self._env,
            cwd=folder,
            stderr=subprocess.PIPE,
        )
        search = ("search", "--all", "--onlyvisible", "--pid", str(self.process.pid), "midicsv")
        self.window = wait_until(lambda: self.x("xdotool", *search)).split()[0]

    def x(self, name, *arguments):
        assert self.process.poll() is None, self.process.stderr.read()
        command = [program(name), *arguments]
        return subprocess.run(command, env=self._env, capture_output=True, text=True).stdout

    @property
    def title(self):
        return self.x("xdotool", "getwindowname", self.window)

    def press(self, *keys):
        """There is no window manager to give the focus, or to give it back after a dialog."""
        self.x("xdotool", "windowfocus", "--sync", self.window)
        self.x("xdotool", "key", "--delay", "40", *keys)

    def end(self):
        """The exit status, once the editor and every process that it started are gone."""
        errors = self.process.communicate(timeout=PATIENCE)[1]
        assert b"Traceback" not in errors
        return self.process.returncode


@pytest.fixture
def launch(display, tmp_path):
    editors = []

    def launch(*arguments):
        editors.append(Editor(display, tmp_path, arguments))
        return editors[-1]

    yield launch
    for editor in editors:
        editor.process.kill()
        editor.process.communicate()


def test_an_example_opens_from_the_welcome_page_and_plays(listener, launch):
    editor = launch("--port", listener.name)
    assert "not found" not in editor.x("xprop", "-id", editor.window, "_NET_WM_ICON")
    editor.press("Tab", "Tab", "Tab", "Return")
    wait_until(lambda: editor.title.startswith("first-light.csv"))
    editor.press("space")
    wait_until(lambda: listener.notes)
    editor.press("ctrl+q")
    assert editor.end() == 0


@pytest.mark.parametrize("death", ["SIGKILL", "SIGTERM"], ids=["kill", "terminate"])
def test_a_killed_editor_falls_silent_and_gives_its_edits_back(listener, launch, tmp_path, death):
    path = tmp_path / "drone.csv"
    save(song_of(melody(60, length=480_000)), path)
    editor = launch(path, "--port", listener.name)
    editor.press("space")
    wait_until(lambda: listener.notes)
    editor.press("ctrl+Home", "Down", "Down", "Insert")
    wait_until(lambda: "*" in editor.title)
    if death == "SIGKILL":
        wait_until(lambda: list(tmp_path.glob("home/recovery/*/*.zip")))
    editor.process.send_signal(signal.Signals[death])
    editor.end()
    listener.wait_for([0x80, 60, 0])

    lines = len(path.read_text().splitlines())
    editor = launch()
    editor.press("alt+f", "r")
    wait_until(lambda: editor.title.startswith("drone.csv*"))
    editor.press("ctrl+s")
    wait_until(lambda: len(path.read_text().splitlines()) > lines)


def test_the_commands_convert_a_folder_and_a_pipe(tmp_path):
    convert = ["convert", "--to", "csv", "--out-dir", tmp_path, EXAMPLES]
    subprocess.run([*installed("midicsv-tool"), *convert], check=True, cwd=tmp_path)
    text = (tmp_path / "first-light.csv").read_bytes()
    midi = subprocess.check_output(installed("csvmidi"), input=text)
    back = subprocess.check_output(installed("midicsv"), input=midi)
    assert back.splitlines() == [line for line in text.splitlines() if not line.startswith(b"#")]


def test_the_version_is_told_without_a_screen_and_starting_says_what_is_missing():
    bare = {name: os.environ[name] for name in ("SYSTEMROOT",) if name in os.environ}

    def run(*arguments):
        command = [*installed("midicsv-gui"), *arguments]
        return subprocess.run(command, env=bare, capture_output=True, text=True)

    assert run("--version").stdout == f"midicsv-gui {__version__}\n"
    if sys.platform == "linux":
        assert "DISPLAY is not set" in run().stderr
