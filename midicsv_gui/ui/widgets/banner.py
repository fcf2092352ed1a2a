"""Notices that float over a corner of the song, in place of modal boxes.

They take no room from the views, so nothing moves when one comes or goes.
"""

from collections.abc import Callable
from functools import partial
from itertools import count

from PySide6.QtCore import QEvent, QObject, QRect, QRectF, Qt
from PySide6.QtGui import QCursor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget
from shiboken6 import isValid

from midicsv_gui.ui.widgets.buttons import icon_button
from midicsv_gui.ui.widgets.icons import icon
from midicsv_gui.ui.widgets.notice import Notice, reporting
from midicsv_gui.ui.widgets.severity_icons import LEVEL_ICONS
from midicsv_gui.ui.widgets.text import plain_caption, plain_label
from midicsv_gui.ui.widgets.theme import colours

_ICON_SIZE = 18
_MARGIN = 10
_WIDEST = 640
_FROM_SIDE = 22
"""Notices keep so many pixels from the side, to leave a scroll bar free."""
_GAP = 4
_TOOL_BAR = 40
"""Pixels at the top of the host that a notice should leave free."""

_arrivals = count()


class Banner(QWidget):
    """A stack of notices at the bottom right of its host. Each new one goes on top."""

    def __init__(self, host: QWidget, in_use: Callable[[], QWidget | None]) -> None:
        """`in_use` gives the view along the host's lower edge, if the user is working in it."""
        super().__init__(host)
        self._host = host
        self._in_use = in_use
        self._spared: QWidget | None = None
        """The view that was in use as it appeared. It stands above that, if there is room."""
        self._strips: dict[str, _Strip] = {}
        self._arrival = 0
        self._lift = 0
        """Pixels by which it keeps clear of where the pointer was as it appeared."""
        self.hide()
        host.installEventFilter(self)

    @property
    def notices(self) -> list[Notice]:
        return [strip.notice for strip in self._strips.values()]

    def show_notice(self, notice: Notice) -> None:
        if not notice.text:
            self.dismiss(notice.topic)
            return
        appearing = not self._strips
        if appearing:
            self._arrival, self._lift, self._spared = next(_arrivals), 0, self._in_use()
        _discard(self._strips.get(notice.topic))
        self._strips[notice.topic] = _Strip(notice, self)
        self._strips[notice.topic].show()
        self.show()
        self._arrange_all()
        pointer = self.mapFromGlobal(QCursor.pos())
        if appearing and self.rect().contains(pointer):
            # The next click, meant for the song, would land on one of the buttons.
            self._lift = self.height() - pointer.y() + 2 * _MARGIN
            self._arrange_all()

    def dismiss(self, topic: str) -> None:
        if strip := self._strips.pop(topic, None):
            _discard(strip)
            self.setVisible(bool(self._strips))
            self._arrange_all()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._arrange_all()
        return False

    def _arrange_all(self) -> None:
        """The window's banner and the song's share the corner. The later one stands higher."""
        window, taken = self.window(), _GAP
        shown = [banner for banner in window.findChildren(Banner) if banner.isVisibleTo(window)]
        for banner in sorted(shown, key=lambda banner: banner._arrival):
            taken = banner._arrange(taken)

    def _arrange(self, taken: int) -> int:
        """Stand so many pixels above the host's lower edge. Returns those taken afterwards."""
        strips, room = list(reversed(self._strips.values())), self._host.rect()
        wanted = max((strip.wanted_width for strip in strips), default=0)
        width, top = min(wanted, _WIDEST, room.width() - 2 * _FROM_SIDE), 0
        for strip in strips:
            strip.setGeometry(0, top, width, strip.heightForWidth(width))
            top += strip.height() + _GAP
        if self._spared and isValid(self._spared) and self._spared.isVisibleTo(self._host):
            above = self._spared.height() + _GAP
            taken = max(taken, above) if above + top <= room.height() - _TOOL_BAR else taken
        taken += self._lift + top
        left = room.width() - _FROM_SIDE - width
        self.setGeometry(QRect(left, max(room.height() - taken, 0), width, top))
        self.raise_()
        return taken


def _discard(strip: QWidget | None) -> None:
    if strip is not None:
        strip.hide()
        strip.deleteLater()


class _Strip(QWidget):
    def __init__(self, notice: Notice, banner: Banner) -> None:
        super().__init__(banner)
        self.notice = notice
        self._banner = banner
        self.setAccessibleName(notice.level.capitalize())
        layout = QHBoxLayout(self)
        layout.setContentsMargins(_ICON_SIZE + 2 * _MARGIN, 5, 5, 5)
        label = plain_label(notice.text)
        label.setMinimumWidth(1)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout.addWidget(label, 1)
        for caption, slot in notice.buttons.items():
            button = QPushButton(plain_caption(caption))
            button.clicked.connect(partial(self._press, slot))
            layout.addWidget(button)
        layout.addWidget(icon_button("close", "Dismiss", self._dismiss))
        self.wanted_width = layout.sizeHint().width() + _MARGIN
        """The width at which no line of the text has to be wrapped."""
        label.setWordWrap(True)

    def _dismiss(self) -> None:
        self._banner.dismiss(self.notice.topic)

    def _press(self, slot: Callable[[], object], _checked: bool = False) -> None:
        self._dismiss()
        with reporting(self._banner.show_notice):
            slot()

    def paintEvent(self, event: QPaintEvent) -> None:
        name, role = LEVEL_ICONS[self.notice.level]
        theme = colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(theme.tint(getattr(theme, role), 0.14))
            painter.setPen(theme.tint(getattr(theme, role), 0.7))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
            top = (self.height() - _ICON_SIZE) // 2
            icon(name, role).paint(painter, _MARGIN, top, _ICON_SIZE, _ICON_SIZE)
