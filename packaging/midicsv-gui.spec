# PyInstaller recipe: one folder with the editor and its three commands. See docs/installing.md.
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

datas = collect_data_files("midicsv_gui", includes=["resources/**", "docs/**"])
datas += collect_data_files("qtawesome", includes=["fonts/materialdesignicons6-*"])
analysis = Analysis(
    [str(Path(SPECPATH) / "frozen.py")],
    datas=datas,
    hiddenimports=collect_submodules("midicsv_gui"),
    excludes=["qtawesome", "qtpy", "tkinter"],
)
# These have to match the user's sound system and the FluidSynth that is loaded from there.
from_system = ("libasound.so", "libjack.so", "libfluidsynth.so", "libglib-2.0.so", "libstdc++.so")
binaries = [entry for entry in analysis.binaries if not entry[0].startswith(from_system)]
modules = PYZ(analysis.pure)
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=name != "midicsv-gui")
    for name in ("midicsv-gui", "midicsv", "csvmidi", "midicsv-tool")
]
COLLECT(*programs, binaries, analysis.datas, name="midicsv-gui")
