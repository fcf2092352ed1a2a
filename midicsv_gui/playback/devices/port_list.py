"""The ports that there are, under names that stay the same when their numbers change."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from midicsv_gui.errors import MidiCsvError

BUILT_IN = "Built-in synth"
VIRTUAL = "Virtual port"
"""A port of the editor's own, for other programs to connect to."""

_CHANGING_NUMBERS = {
    # Client and port numbers, and the process number in a software synth's name.
    "alsa": re.compile(r" \d+:\d+$| \(\d+(:\d+)?\)"),
    # The ALSA client number, as a2jmidid shows it.
    "jack": re.compile(r" \[\d+\]"),
    # The place in the list, and the count that Windows adds for each new USB socket.
    "winmm": re.compile(r" \d+$|(?<![\w-])\d+- "),
}
_FORMER_ENCODINGS = {"winmm": "latin-1", "core": "mac-roman"}
"""By API: the encoding in which version 0.1 wrongly read port names, which are UTF-8."""
_LOOPBACK = re.compile(
    r"through|thru|loop(midi|be|back)|\biac\b|vir(tual raw )?midi", re.IGNORECASE
)


class PortList(NamedTuple):
    outputs: Mapping[str, str] = {}
    """The driver's name for each port, by its lasting name."""
    inputs: Mapping[str, str] = {}
    silent_systems: tuple[str, ...] = ()
    """For each MIDI system that does not answer, a sentence that says so."""
    renamed: Mapping[str, str] = {}
    """Each name that stored settings may have for a port here, and the port's name today."""
    binding: str = ""
    """The binding of RtMidi in use, and its APIs."""

    @property
    def automatic(self) -> str:
        """The first real synth, or else the built-in one."""
        devices = (name for name in self.outputs if name not in (BUILT_IN, VIRTUAL))
        return next((name for name in devices if not is_loopback(name)), BUILT_IN)

    def explained(self, port: str, fault: str) -> str:
        """The port's fault and, if the built-in synth is all there is, why there is no other.

        A MIDI system that does not answer has no part in the fault of a port that was listed.
        """
        alone = port == BUILT_IN and self.outputs.keys() <= {BUILT_IN, VIRTUAL}
        return " ".join((fault, *self.silent_systems)) if fault and alone else fault

    def matching(self, part: str) -> str:
        """The output with exactly that name, or else the first whose name contains it."""
        wanted = part.casefold()
        exact = [name for name in self.outputs if name.casefold() == wanted]
        partial = [
            name for name, full in self.outputs.items() if wanted in f"{name}\n{full}".casefold()
        ]
        if not partial:
            names = ", ".join(f'"{name}"' for name in self.outputs)
            sentences = f'No output has "{part}" in its name.', f"The outputs are: {names}."
            raise MidiCsvError(" ".join((*sentences, *self.silent_systems)))
        return (exact or partial)[0]


def is_loopback(name: str) -> bool:
    """Whether the port only hands messages on to other programs."""
    return _LOOPBACK.search(name) is not None


def lasting_names(ports: Iterable[tuple[str, str]]) -> list[str]:
    """Name each port from its API and the driver's name for it. Twins differ by their order."""
    seen = Counter((BUILT_IN, VIRTUAL))
    names = []
    for api, full_name in ports:
        numbers = _CHANGING_NUMBERS.get(api)
        name = (numbers.sub("", full_name) if numbers else full_name).strip() or "Unnamed port"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} #{seen[name]}")
    return names


def former_names(ports: Mapping[str, tuple[str, str]]) -> dict[str, str]:
    """For `PortList.renamed`, from each port's name, its API and the driver's name for it."""
    garbled = lasting_names(
        (api, full_name.encode().decode(_FORMER_ENCODINGS.get(api, "utf-8")))
        for api, full_name in ports.values()
    )
    return {old: name for old, name in zip(garbled, ports, strict=True) if old not in ports}
