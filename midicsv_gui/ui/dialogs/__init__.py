"""Dialogs of the application as a whole."""
