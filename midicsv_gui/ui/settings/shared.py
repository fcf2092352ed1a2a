"""Settings that several features read."""

from midicsv_gui.ui.settings.setting import Setting

CARRY_BENDS = Setting("editing/carry-bends", True)
"""Whether a note that is moved or copied takes its bend and pressure along."""
FOLLOW_PLAYHEAD = Setting("view/follow-playhead", True)
AUDITION = Setting("playback/audition", True)
PLAYING_ORDER = Setting("table/playing-order", False)
