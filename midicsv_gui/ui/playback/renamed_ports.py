"""Bringing the port names that an earlier version stored up to date."""

from collections.abc import Mapping

from midicsv_gui.ui.playback.settings import CLOCKED, INPUT, OFFSETS, OUTPUT, PORT_OUTPUTS


def rename_ports(renamed: Mapping[str, str]) -> None:
    """Apply `PortList.renamed` to the settings. It has only the ports that are connected."""

    def today(name: str) -> str:
        return renamed.get(name, name)

    for setting in (OUTPUT, INPUT):
        setting.set(today(setting.value))
    PORT_OUTPUTS.set({port: today(name) for port, name in PORT_OUTPUTS.value.items()})
    OFFSETS.set({today(name): offset for name, offset in OFFSETS.value.items()})
    CLOCKED.set([today(name) for name in CLOCKED.value])
