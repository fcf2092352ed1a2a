"""The Standard MIDI File codec."""
