"""Keeping unsaved edits through a crash."""
