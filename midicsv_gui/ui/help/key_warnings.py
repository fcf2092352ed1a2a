"""Warnings about shortcuts that the system, a keyboard layout or typing may need."""

import re
import sys

_RESERVED = {
    "darwin": (
        "macOS",
        "Ctrl+Space Ctrl+Alt+Space Meta+Space Meta+Alt+Space Meta+Ctrl+Space Ctrl+Tab "
        "Ctrl+Shift+Tab Ctrl+` Ctrl+H Ctrl+Alt+H Ctrl+M Ctrl+Alt+M Ctrl+Alt+D Ctrl+Alt+Esc "
        "Ctrl+Shift+Q Ctrl+Alt+Shift+Q Meta+Ctrl+Q Meta+Ctrl+F Ctrl+Shift+3 Ctrl+Shift+4 "
        "Ctrl+Shift+5 Ctrl+? Ctrl+F5 Meta+Left Meta+Right Meta+Up Meta+Down F11",
    ),
    "win32": (
        "Windows",
        "Alt+Tab Alt+Shift+Tab Alt+Space Alt+Esc Alt+F4 Ctrl+Esc Ctrl+Shift+Esc Ctrl+Alt+Del "
        "Ctrl+Space Ctrl+Alt+Left Ctrl+Alt+Right Ctrl+Alt+Up Ctrl+Alt+Down F10 Shift+F10",
    ),
    "linux": (
        "The desktop",
        "Alt+Tab Alt+Shift+Tab Alt+Space Alt+Esc Alt+F1 Alt+F2 Alt+F4 Alt+F7 Alt+F8 Ctrl+Alt+Del "
        "Ctrl+Alt+L Ctrl+Alt+T Ctrl+Space Ctrl+Shift+U Ctrl+Alt+Left Ctrl+Alt+Right Ctrl+Alt+Up "
        "Ctrl+Alt+Down F10 Shift+F10",
    ),
}
"""The keys are in Qt's spelling, in which Ctrl is Command on macOS, and Meta is Control."""

_OFTEN_ON_ALTGR = "[]{}\\|@#~`^"
_NAVIGATION = ("Left", "Right", "Up", "Down", "Home", "End", "PgUp", "PgDown")
_EDITING = ("Tab", "Return", "Enter", "Esc", "Backspace")


def key_warning(key: str, confined: bool, system: str = sys.platform) -> str:
    """A warning about the key, or "" if there is none. A `confined` key works in one view only."""
    modifiers = set(re.findall(r"(Ctrl|Alt|Shift|Meta)\+", key))
    name = re.sub(r"(Ctrl|Alt|Shift|Meta|Num)\+", "", key)
    keeper, reserved = _RESERVED.get(system, _RESERVED["linux"])
    character, commanding = len(name) == 1, modifiers - {"Shift"}
    if key in reserved.split() or (system != "darwin" and "Meta" in modifiers):
        return f"{keeper} may keep this key for itself."
    if character and system == "win32" and commanding == {"Ctrl", "Alt"}:
        return "Windows reports AltGr as Ctrl+Alt, so this may stop a character from being typed."
    if character and commanding == {"Alt"}:
        if system == "darwin":
            return "Option types a character with this key."
        return "Alt with a letter may open a menu instead."
    if character and name in _OFTEN_ON_ALTGR:
        return "Many keyboard layouts cannot reach this key."
    if not (confined or commanding) and (character or name in _NAVIGATION + _EDITING):
        return "This key would no longer type or move in the table, the roll and the lists."
    return ""
