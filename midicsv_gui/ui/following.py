"""Whether the views keep the playhead in sight."""

from midicsv_gui.ui.settings import Setting

FOLLOW_PLAYHEAD = Setting("view/follow-playhead", True)
