"""A lane's name and scale. Pressing it chooses what the lane shows."""

from functools import partial

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton

from midicsv_gui.ui.roll.drawing.painting import GUTTER, RIGHT, faded, small_font
from midicsv_gui.ui.roll.lanes import choice
from midicsv_gui.ui.roll.lanes.lane import Lane
from midicsv_gui.ui.settings.numbering import numbering
from midicsv_gui.ui.widgets.icons import icon
from midicsv_gui.ui.widgets.theme import colours

_NAME_WIDTH = 62


class Header(QToolButton):
    def __init__(self, lane: Lane, key: str) -> None:
        super().__init__()
        self._lane = lane
        self._key = key
        self.setFixedWidth(GUTTER)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setAccessibleName(f"Change the {lane.plot.title} lane")
        self.setToolTip("Choose what this lane shows, or close it")
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setMenu(QMenu(self))
        self.menu().aboutToShow.connect(self._fill_menu)
        lane.plotChanged.connect(self.update)
        lane.focusChanged.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, plot = colours(), self._lane.plot
        with QPainter(self) as painter:
            if self.underMouse() or self.isDown():
                painter.fillRect(self.rect(), faded(theme.line, 0.5))
            painter.fillRect(QRectF(GUTTER - 1, 0, 1, self.height()), theme.line)
            painter.setFont(small_font(10))
            painter.setPen(theme.accent if self._lane.hasFocus() else theme.text)
            box = QRect(6, 3, _NAME_WIDTH, self.height() - 6)
            flags = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
            title = plot.title
            taken = painter.boundingRect(box, flags, title)
            painter.drawText(
                box.adjusted(0, 0, max(taken.width() - _NAME_WIDTH, 0), 0), flags, title
            )
            arrow = QRect(taken.right() + 2, self.height() // 2 - 6, 12, 12)
            icon("chevron-down", "dim_text").paint(painter, arrow)
            painter.setFont(small_font(8))
            painter.setPen(theme.dim_text)
            for value, top in zip(plot.range, (self.height() - 11, 0), strict=True):
                text = f"{plot.quantity.number(value, numbering()):.0f}"
                painter.drawText(QRect(0, top, GUTTER - 5, 11), RIGHT, text)

    def _fill_menu(self) -> None:
        menu, workspace = self.menu(), self._lane.workspace
        replace = partial(choice.replace_lane, workspace, self._key)
        choice.empty(menu)
        menu.addAction(
            icon("close"), "Close Lane", partial(choice.toggle_lane, workspace, self._key)
        )
        menu.addSeparator()
        choice.add_named(menu, workspace, replace)
        menu.addSeparator()
        choice.add_controllers(menu, workspace, replace)
