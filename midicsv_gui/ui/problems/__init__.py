"""The Problems list, fixes, and the choice of text encoding."""
