"""Where the icons, example songs and manual are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# An installed package holds them; in a checkout they lie beside it.
_ROOT = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent

ICONS = _ROOT / "resources" / "icons"
EXAMPLES = _ROOT / "resources" / "examples"
MANUAL = _ROOT / "docs"


def example_songs() -> list[Path]:
    return sorted(path for path in EXAMPLES.glob("*") if path.suffix in (".csv", ".mid"))
