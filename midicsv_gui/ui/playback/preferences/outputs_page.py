"""The Outputs page of Preferences: offsets, MIDI clock, definitions, and where ports play."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QGridLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSpinBox,
    QWidget,
)

from midicsv_gui.playback.devices.port_list import BUILT_IN
from midicsv_gui.song.arrays import distinct
from midicsv_gui.song.kinds import Kind
from midicsv_gui.ui.playback.definitions.output_definitions import (
    CHOICES,
    OutputDefinitions,
    choice_of,
)
from midicsv_gui.ui.playback.outputs import Outputs
from midicsv_gui.ui.playback.preferences.port_box import PortBox
from midicsv_gui.ui.playback.settings import CLOCKED, LONGEST_OFFSET_MS, OFFSETS, PORT_OUTPUTS
from midicsv_gui.ui.shell.shell import Shell
from midicsv_gui.ui.widgets.text import dim_label, plain_caption, plain_label, plain_tooltip

_ALWAYS_LISTED_PORTS = range(4)


class OutputsPage(QScrollArea):
    def __init__(self, shell: Shell, outputs: Outputs, definitions: OutputDefinitions) -> None:
        super().__init__(widgetResizable=True)
        self._shell = shell
        self._outputs = outputs
        self._definitions = definitions
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(620)
        outputs.changed.connect(self._fill)
        CHOICES.changed.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        content = QWidget()
        grid = QGridLayout(content)
        grid.setColumnStretch(0, 1)
        for column, title in enumerate(("Output", "Offset", "MIDI clock", "Instrument definition")):
            grid.addWidget(dim_label(title), 0, column)
        connected = self._outputs.names
        for name in dict.fromkeys((*connected, *OFFSETS.value, *CLOCKED.value, *CHOICES.value)):
            _add_output(grid, name, name in connected)
            grid.addWidget(self._definition_button(name), grid.rowCount() - 1, 3)
        _add_hint(grid, "A negative offset sends earlier, for a synth that is slow.")
        grid.setRowMinimumHeight(grid.rowCount(), 8)
        for port in self._port_numbers():
            self._add_route(grid, port)
        _add_hint(grid, "A track's own output, set in the Tracks panel, comes first.")
        grid.setRowStretch(grid.rowCount(), 1)
        self.setWidget(content)
        content.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)

    def _definition_button(self, output: str) -> QPushButton:
        name, metrics = choice_of(output).name, self.fontMetrics()
        short = metrics.elidedText(
            name, Qt.TextElideMode.ElideRight, metrics.averageCharWidth() * 36
        )
        button = QPushButton(plain_caption(short), autoDefault=False)
        button.setAccessibleName(f"Instrument definition of {output}")
        button.setToolTip(plain_tooltip(name))
        button.clicked.connect(lambda: self._definitions.ask(self, output))
        return button

    def _port_numbers(self) -> list[int]:
        numbers = {*_ALWAYS_LISTED_PORTS, *map(int, PORT_OUTPUTS.value)}
        for page in self._shell.pages:
            records = page.document.song.records
            numbers.update(distinct(records.p0[records.rows_of(Kind.MIDI_PORT)]).tolist())
        return sorted(number for number in numbers if 0 <= number <= 255)

    def _add_route(self, grid: QGridLayout, port: int) -> None:
        box = PortBox(
            "The main output", PORT_OUTPUTS.value.get(str(port), ""), partial(_route, port)
        )
        box.offer(self._outputs.names)
        box.setAccessibleName(f"Output for MIDI_port {port}")
        row = grid.rowCount()
        grid.addWidget(plain_label(f"Tracks on MIDI_port {port} play to"), row, 0)
        grid.addWidget(box, row, 1, 1, 3)


def _add_hint(grid: QGridLayout, text: str) -> None:
    grid.addWidget(dim_label(text), grid.rowCount(), 0, 1, 4)


def _add_output(grid: QGridLayout, name: str, connected: bool) -> None:
    label = plain_label(name) if connected else dim_label(f"{name} (not connected)")
    label.setToolTip(plain_tooltip(name))
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    offset = QSpinBox(minimum=-LONGEST_OFFSET_MS, maximum=LONGEST_OFFSET_MS, suffix=" ms")
    offset.setValue(OFFSETS.value.get(name, 0))
    offset.setAccessibleName(f"Offset of {name}")
    offset.valueChanged.connect(partial(_set_offset, name))
    row = grid.rowCount()
    grid.addWidget(label, row, 0)
    grid.addWidget(offset, row, 1)
    if name != BUILT_IN:
        clock = QCheckBox("Send")
        clock.setChecked(name in CLOCKED.value)
        clock.setAccessibleName(f"Send MIDI clock to {name}")
        clock.toggled.connect(partial(_set_clocked, name))
        grid.addWidget(clock, row, 2)


def _set_offset(name: str, offset: int) -> None:
    OFFSETS.set({output: ms for output, ms in (OFFSETS.latest | {name: offset}).items() if ms})


def _set_clocked(name: str, clocked: bool) -> None:
    others = set(CLOCKED.latest) - {name}
    CLOCKED.set(sorted(others | {name} if clocked else others))


def _route(port: int, output: str) -> None:
    PORT_OUTPUTS.set(
        {n: name for n, name in (PORT_OUTPUTS.latest | {str(port): output}).items() if name}
    )
