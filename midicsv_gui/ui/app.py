"""The midicsv-gui command."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from midicsv_gui.ui.document import Document
from midicsv_gui.ui.main_window import build_window


def main() -> int:
    from midicsv_gui.formats.files import load

    app = QApplication(sys.argv[:1])
    window = build_window()
    for name in sys.argv[1:]:
        loaded = load(Path(name))
        window.add_document(Document(loaded.song, Path(name), loaded.findings))
    window.show()
    return app.exec()
