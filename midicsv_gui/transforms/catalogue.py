"""Every transform, in the groups and the order of the Transform menu."""

from typing import Any

from midicsv_gui.transforms.declaration import Transform

GROUPS: dict[str, tuple[Transform[Any], ...]] = {}

TRANSFORMS = {each.name: each for group in GROUPS.values() for each in group}
