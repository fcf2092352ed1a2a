"""The files used last."""

from pathlib import Path

from midicsv_gui.ui.settings.setting import list_setting

_KEPT = 10

RECENT = list_setting("files/recent")


def remember(path: Path) -> None:
    others = [name for name in RECENT.latest if name != str(path)]
    RECENT.set([str(path), *others][:_KEPT])


def recent_paths() -> list[Path]:
    return [Path(name) for name in RECENT.value]
