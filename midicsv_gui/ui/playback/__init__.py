"""The transport, and everything else in the window that talks to the playback engine."""
